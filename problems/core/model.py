"""A case's model: its disciplines, and the checks, values, warnings and goals that are read from them."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, Literal

import numpy as np

from hullwright import units
from hullwright.arrays import Array
from hullwright.errors import CaseError, suggest
from hullwright.formulas import Sheet
from hullwright.problems.core import rating
from hullwright.problems.core.costly import Costly, Fit
from hullwright.problems.core.declared import CheckSpec, Notice, ValueSpec
from hullwright.problems.core.graph import Feed, Graph, Source, with_unit
from hullwright.problems.core.kind import Case, labels_of
from hullwright.problems.core.patterns import pattern_cautions
from hullwright.problems.core.space import Space
from hullwright.results import Goal, Lack
from hullwright.words import Glossary, named, unit_of, within

Comparison = Literal["<", "<=", ">", ">="]
When = Source | tuple[Source, Comparison, Source] | None
"""A source that is 1 where something applies and 0 where not, or a comparison of two; None is always."""
Names = Sequence[str] | Mapping[str, str]
"""The names in the keys of some values; or each of those with the words that its label has instead."""

_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Model(Graph):
    """The one model of a case, which serves `check`, every search and OpenMDAO's own drivers."""

    def __init__(
        self,
        case: Case,
        space: Space | None = None,
        design: Array | None = None,
        fits: Mapping[str, Fit] | None = None,
        *,
        brief: bool = False,
    ) -> None:
        space = space or Space(case)
        super().__init__(case, space, space.written() if design is None else design)
        self.costly: dict[str, Costly] = {}
        self.fits = fits or {}
        """What stands in for each costly discipline, in every design but the written one; only a search gives any."""
        self.checks: list[CheckSpec] = []
        self.values: dict[str, ValueSpec] = {}
        self.warnings: list[Notice] = []
        self.refusals: list[Notice] = []
        self.lacking: list[tuple[Lack, Feed]] = []
        self.comparisons: dict[str, tuple[Feed, Feed]] = {}
        """For each flag that compares two sources: the one that is greater where it is raised, and the other."""
        self.methods: list[str] = []
        self.assumptions: list[str] = []
        self.not_checked: list[str] = []
        self._fixed: set[int] = set()
        self._brief = brief
        case.build(self)
        self.structural = sorted(set(range(len(self.space.variables))) - self.read_columns | self._fixed)
        """The columns that change the wiring, and so need a model of their own for each value."""
        self._add_utilisations()
        self._add_requirements()
        self.goals = [self._goal(number, goal.key) for number, goal in enumerate(case.goals())]
        self.facets = [self._facets(goal, feed) for goal, feed in zip(case.goals(), self.goals, strict=True)]

    @property
    def bars(self) -> list[Feed]:
        """The flags that bar a design from passing whatever its checks say: its refusals, and what it lacks."""
        return [*(rule.applies for rule in self.refusals), *(applies for _, applies in self.lacking)]

    @cached_property
    def problem(self) -> Any:
        """An `openmdao.Problem` for one design, with `[vary]`, the checks and the goals declared for a driver."""
        from hullwright.problems.core.driveable import driveable_problem

        return driveable_problem(self)

    @cached_property
    def cautions(self) -> list[str]:
        """The warnings about the case as it is written."""
        return self.case.cautions() + pattern_cautions(self.case)

    @cached_property
    def glossary(self) -> Glossary:
        """The labels that are declared."""
        return Glossary.model_construct(
            values={key: spec.label for key, spec in self.values.items() if spec.label},
            checks={check.id: check.label for check in reversed(self.checks) if check.label},
            keys=labels_of(type(self.case)),
        )

    def add_costly(
        self,
        name: str,
        function: Callable[..., tuple[Any, ...]],
        features: Source,
        stresses: Sequence[str] = (),
        /,
        **sources: Source,
    ) -> None:
        """Add a discipline that takes one design at a time, after the refusals that keep bad ones from it.

        A search fits its outputs to `features`, the few numbers that they mostly depend on. See `Costly`, `Kriging`.
        """
        call, arguments = self._wired(name, function, sources)
        bars = {f"bar{at}": rule.applies for at, rule in enumerate(self.refusals) if self.columns(rule.applies)}
        costly = self.costly[name] = Costly(function, call, arguments, bars, self.feed(features, ""), stresses, {})
        self.add_node(name, costly.__call__, arguments | bars)
        outputs = (output for output, producer in self._producers.items() if producer == name)
        costly.shapes.update({output.removeprefix(f"{name}."): self.written[output].shape[1:] for output in outputs})
        if name in self.fits and self.nodes[name].columns:
            self.nodes[name] = self.nodes[name]._replace(
                function=self.fits[name].__call__, feeds={"features": costly.features}
            )

    def fits_of(self, part: str) -> dict[str, Fit]:
        """Return the fits that belong to a model which this one will adopt."""
        return {name.removeprefix(f"{part} "): fit for name, fit in self.fits.items() if name.startswith(f"{part} ")}

    def adopt(self, name: str, part: "Model", bindings: Sequence[Feed]) -> None:
        """Take in another model whole, with `name` before its checks, values and notices. See `include`."""
        ours = self.include(name, part, bindings)

        def notice(joint: str, own: Notice) -> Notice:
            numbers = {key: ours(feed) for key, feed in own.numbers.items()}
            return Notice(name + joint + own.message, ours(own.applies), own.members, numbers)

        for check in part.checks:
            feeds = {key: ours(feed) for key, feed in check._asdict().items() if isinstance(feed, Feed)}
            check = check._replace(id=f"{name}.{check.id}", part=(name, *check.part), **feeds)  # type: ignore[arg-type]
            self.checks.append(check._replace(label=check.label and within(name, check.label)))
        for key, spec in part.values.items():
            facets = ours(spec.facets) if spec.facets else None
            self.values[f"{name}.{key}"] = spec._replace(
                feed=ours(spec.feed),
                applies=ours(spec.applies),
                facets=facets,
                label=spec.label and within(name, spec.label),
            )
        self.costly |= {f"{name} {inner}": costly.wired(ours) for inner, costly in part.costly.items()}
        self.warnings += [notice(": ", warning) for warning in part.warnings]
        self.refusals += [notice(".", refusal) for refusal in part.refusals]
        self.lacking += [
            (Lack(id=f"{name}.{lack.id}", key=f"{name}.{lack.key}", usual=lack.usual), ours(applies))
            for lack, applies in part.lacking
        ]
        self.comparisons |= {ours(Feed(flag)).output: (ours(a), ours(b)) for flag, (a, b) in part.comparisons.items()}
        self.methods += [f"{name}: {method}" for method in part.methods]
        self.assume(*(f"{name}: {statement}" for statement in part.assumptions))
        self.omit(*(f"{name}: {subject}" for subject in part.not_checked))
        for column, feed in enumerate(bindings):
            (self._fixed if column in part.structural else self.read_columns).update(self.columns(feed))

    def wants(self, prefix: str) -> bool:
        """Tell whether to declare some slow values that no check reads. A `brief` model has only those it aims at."""
        aims = (*self.case.goals(), *self.case.required())
        return not self._brief or any(aim.key.startswith(prefix) for aim in aims)

    def fixed(self, path: str) -> None:
        """Declare that `build` also reads this key itself, to decide the wiring."""
        self._fixed |= {self.space.columns[steps] for steps in self.steps(path) if steps in self.space.columns}

    def check(
        self,
        check_id: str,
        *,
        demand: Source,
        capacity: Source,
        source: str,
        members: Sequence[str] = ("",),
        conditions: Sequence[str] = ("",),
        when: When = None,
        utilisation: Source | None = None,
        rule: object = None,
        label: str = "",
        sheet: Sheet | None = None,
        governing: Source | None = None,
    ) -> str:
        """Declare a check of each member in each condition, and return the source of its utilisations.

        Arrays are (designs, members, conditions); trailing axes may be left off, and so may a single member's.
        The utilisation is demand over capacity unless it is given, and 0 where the check does not apply.
        `rule` is the object that works the check out; an inner solve that applies the same one names it.
        `label` is its name in the trade's words, and `sheet` how a checker redoes it by hand.
        With `governing`, each member is checked in one condition alone, the one of that index.
        """
        unit, name = _unit_of(demand) or _unit_of(capacity), f"check{len(self.checks)} {check_id}"
        sides = with_unit("demand", unit), with_unit("capacity", unit)
        feeds = {sides[0]: self.feed(demand, unit), sides[1]: self.feed(capacity, unit), "applies": self._when(when)}
        if utilisation is not None:
            feeds["utilisation"] = self.feed(utilisation, "")
        self.add_node(
            name, partial(rating.rate, sides, (len(members), len(conditions) if governing is None else 1)), feeds
        )
        demanded, offered, applied, used = (
            self.feed(f"{name}.{key}", units.suffix_of(key)) for key in (*sides, "applied", "used")
        )
        spec = CheckSpec(
            check_id, source, unit, members, conditions, demanded, offered, applied, used, rule, label, sheet
        )
        self.checks.append(spec if governing is None else spec._replace(governing=self.feed(governing, "")))
        return f"{name}.used"

    def value(
        self,
        key: str,
        source: Source,
        *,
        names: Names | None = None,
        when: When = None,
        words: Sequence[str] | None = None,
        optional: bool = False,
        largest_of: Source | None = None,
        label: str = "",
    ) -> None:
        """Declare a single number, in the unit that `key` names; with `words`, the number picks one.

        With `names`, the last axis is split into a value for each, and the name replaces `{}` in the key. The key is
        left out where `when` is false and, if it is `optional`, where the number is not finite. If it is the
        `largest_of` some smooth quantities, naming them helps a search to minimise it.
        `label` is its name in the trade's words; each of the `names` replaces a `{}` in it, or else follows it.
        """
        facets = None if largest_of is None else self.feed(largest_of, units.suffix_of(key))
        spec = ValueSpec("", Feed(), self._when(when), None, False, words, optional, facets, label)
        self._declare(key, source, names, spec)

    def series(
        self, key: str, source: Source, *, names: Sequence[str] | None = None, keep: When = None, label: str = ""
    ) -> None:
        """Declare a list or a matrix, as `value` does a number. `keep` drops padding; with none kept, the key."""
        self._declare(key, source, names, ValueSpec("", Feed(), self._when(keep), None, listed=True, label=label))

    def warn(self, message: str, when: When = None, members: Sequence[str] = (), **numbers: Source) -> None:
        """Warn of a likely slip where `when` holds, if the answer is safe either way; a warning changes no verdict.

        The message is a format string that may use `{member}` and the numbers.
        """
        self.warnings.append(self._notice(message, when, members, numbers))

    def refuse(self, message: str, when: When, members: Sequence[str] = (), **numbers: Source) -> None:
        """Refuse the written design as bad input, and a candidate as infeasible, where `when` holds.

        The message is as for `warn`, and starts with the key to blame.
        """
        notice = self._notice(message, when, members, numbers)
        if faults := notice.messages(self.written, 0):
            raise CaseError(*faults)
        self.refusals.append(notice)

    def lacks(self, check_id: str, key: str, usual: str, when: When = None) -> None:
        """Declare that a check applies where `when` holds, but needs a key that the case leaves out.

        The design then gets no pass, and a search is refused. `usual` ends the message: "2 to 4 mm is usual".
        """
        self.lacking.append((Lack(id=check_id, key=key, usual=usual), self._when(when)))

    def method(self, name: str) -> None:
        """Name, in the verdict, a paper's own method that the case chose in place of the usual one."""
        self.methods += [name] * (name not in self.methods)

    def assume(self, *statements: str) -> None:
        """Say, for the report, what the model assumes."""
        self.assumptions += [statement for statement in statements if statement not in self.assumptions]

    def omit(self, *subjects: str) -> None:
        """Say which subjects are outside this kind. A check that applies but has no input `lacks` it instead."""
        self.not_checked += [subject for subject in subjects if subject not in self.not_checked]

    def _notice(self, message: str, when: When, members: Sequence[str], numbers: dict[str, Source]) -> Notice:
        feeds = {key: self.feed(source, units.suffix_of(key)) for key, source in numbers.items()}
        return Notice(message, self._when(when), members, feeds)

    def _when(self, when: When) -> Feed:
        if not (isinstance(when, tuple) and len(when) == 3 and when[1] in _COMPARISONS):
            return self.feed(1.0 if when is None else when, "")  # type: ignore[arg-type]
        left, sign, right = when
        unit = _unit_of(left) or _unit_of(right)
        feeds = {with_unit("left", unit): self.feed(left, unit), with_unit("right", unit): self.feed(right, unit)}
        name = f"test{len(self.nodes)}"
        self.add_node(name, lambda flat: {"holds": _COMPARISONS[str(sign)](*(flat[key] for key in feeds))}, feeds)
        first, second = feeds.values()
        self.comparisons[f"{name}.holds"] = (first, second) if ">" in str(sign) else (second, first)
        return self.feed(f"{name}.holds", "")

    def _declare(self, key: str, source: Source, names: Names | None, spec: ValueSpec) -> None:
        unit = unit_of(key)
        spec = ValueSpec(unit, self.feed(source, unit), *spec[2:])
        shape = self.written.read(spec.feed).shape
        count = 1 if names is None else len(names)
        if (names is not None and shape[-1] != count) or not (spec.listed or math.prod(shape) == count):
            raise ValueError(f"{key} does not fit an array of shape {shape}")
        if names is None:
            self.values[key] = spec
        else:
            spoken = names.values() if isinstance(names, Mapping) else names
            self.values |= {
                key.replace("{}", name): spec._replace(slot=at, label=spec.label and named(spec.label, words))
                for at, (name, words) in enumerate(zip(names, spoken, strict=True))
            }

    def _add_utilisations(self) -> None:
        for check_id in dict.fromkeys(check.id for check in self.checks):
            self._add_worst(check_id, [check for check in self.checks if check.id == check_id])
        if self.checks:
            self._add_worst("max", self.checks)

    def _add_worst(self, name: str, checks: list[CheckSpec]) -> None:
        feeds = {f"used{at}": check.utilisation for at, check in enumerate(checks)}
        feeds |= {f"applied{at}": check.applies for at, check in enumerate(checks)}
        node = f"worst{len(self.nodes)} {name}"
        self.add_node(node, rating.worst, feeds)
        self.values[f"utilisation.{name}"] = ValueSpec(
            "", Feed(f"{node}.used"), Feed(f"{node}.applied"), None, listed=False, facets=Feed(f"{node}.each")
        )

    def _add_requirements(self) -> None:
        for key, limits in self.case.require.items():
            value = self.extract(f"required{len(self.nodes)}", key, f'require."{key}"')
            count = self.written[value].shape[1]
            members = [f"{key}[{at + 1}]" for at in range(count)] if self.values[key].listed else [key]
            for side, limit in (("min", limits.min), ("max", limits.max)):
                if limit is None:
                    continue
                name = f"excess{len(self.nodes)}"
                self.add_node(name, partial(rating.excess, limit, side), {value.rpartition(".")[2]: Feed(value)})
                demand, capacity = (value, limit) if side == "max" else (limit, value)
                self.check(
                    "requirement",
                    demand=demand,
                    capacity=capacity,
                    source="the case's [require] table",
                    members=members,
                    conditions=[side],
                    when=f"{value.rpartition('.')[0]}.kept",
                    utilisation=f"{name}.used",
                )
        if self.case.require:
            self._add_worst("requirement", [check for check in self.checks if check.id == "requirement"])
            self._add_worst("max", self.checks)

    def _goal(self, number: int, key: str) -> Feed:
        if key not in self.values and not self.case.goal.in_order():
            return Feed(constant=np.full((1, 1), np.nan))
        if key in self.values and self.values[key].listed:
            raise CaseError(f"goal: {key} is a list; name a single value")
        return Feed(self.extract(f"goal{number}", key, "goal"))

    def _facets(self, goal: Goal, whole: Feed) -> Feed:
        spec = self.values.get(goal.key)
        # Each wiring may have facets of its own, which could not be compared.
        return spec.facets if spec and spec.facets and not goal.maximise and not self.structural else whole

    def extract(self, name: str, key: str, blame: str) -> str:
        """Give one declared value an output of its own: (designs, items), NaN where a single value does not exist."""
        numeric = [known for known, spec in self.values.items() if not spec.words]
        if key not in numeric:
            raise CaseError(f"{blame}: {key} is not a number among this case's values; {suggest(key, numeric)}")
        spec = self.values[key]
        given, output = with_unit("given", spec.unit), with_unit("value", spec.unit)

        def extract(flat: dict[str, Array]) -> dict[str, Array]:
            value = spec.pick(flat[given]).reshape(len(flat[given]), -1)
            applies = flat["applies"] if spec.listed else spec.pick(flat["applies"]).reshape(len(value), -1)
            kept = np.broadcast_to(applies if spec.listed else 1.0, value.shape)
            return {output: np.where(applies > 0.5, value, np.nan), "kept": kept}

        self.add_node(name, extract, {given: spec.feed, "applies": spec.applies})
        return f"{name}.{output}"


def _unit_of(source: Any) -> str:
    if isinstance(source, str):
        return units.suffix_of(source)
    parts = source if isinstance(source, list | tuple) else ()
    return next((units.suffix_of(part) for part in parts if isinstance(part, str)), "")
