"""Fill in the calculation sheets of a design's checks. Nothing here runs unless a sheet is asked for."""

import ast
import math
from collections.abc import Iterable
from functools import cache

import numpy as np

from hullwright import units, words
from hullwright.arrays import Array
from hullwright.formulas import Entry, Given, Worked, branch_taken, evaluate, parsed, script, symbols
from hullwright.problems.core.declared import CheckSpec
from hullwright.problems.core.graph import State
from hullwright.problems.core.model import Model
from hullwright.results import Check, Result

EXACT = 1e-6
"""How nearly a sheet must give its check from unrounded inputs."""
CLOSE = 2e-3
"""How nearly it should from the printed ones, or else they get a fifth figure."""
PER_MEMBER, MOST_SHEETS = 2, 400


def governing_checks(result: Result) -> list[Check]:
    """Choose the checks for a report to work: the worst of each id, and each member's most used and failing ones."""
    own = [
        check
        for checks in result.by_member().values()
        for rank, check in enumerate(sorted(checks.values(), key=lambda check: -check.severity))
        if not check.holds or (rank < PER_MEMBER and check.severity > 0)
    ]
    return list(dict.fromkeys([*result.governing(), *sorted(own, key=lambda check: -check.severity)[:MOST_SHEETS]]))


class Drift(ValueError):
    """A sheet does not give the demand and the capacity of its check."""


class Working:
    """The sheets of the first design of a state."""

    def __init__(self, model: Model, state: State) -> None:
        self._states: dict[tuple[str, ...], State] = {(): state}
        self._specs: dict[str, list[CheckSpec]] = {}
        self._arrays: dict[tuple[int, str], tuple[Array, words.Term]] = {}
        for spec in model.checks:
            self._specs.setdefault(spec.id, []).append(spec)

    def sheets(self, checks: Iterable[Check]) -> list[Worked]:
        """Work the checks that have a sheet. One that drifts from its check is left out: it would mislead."""
        worked: list[Worked] = []
        for check in checks:
            try:
                worked += filter(None, [self.sheet(check)])
            except Drift:
                continue
        return worked

    def sheet(self, check: Check) -> Worked | None:
        """Work one check; None if it has no sheet or could not be computed.

        Raises:
            Drift: If the formulas do not give the check's demand and capacity.
        """
        spec, at = self._place(check)
        if spec.sheet is None or check.demand is None or check.capacity is None:
            return None
        name = ", ".join(filter(None, (check.id, check.member, check.condition)))
        try:
            worked, factor = self._work(spec, at, check)
            found = worked.sides
            wanted = check.demand * factor, check.capacity * factor
            if not _agree(found, wanted, EXACT):
                raise Drift(f"its sheet gives {found}, the check {wanted}; {worked.inputs}; {worked.steps}")
            return worked if _agree(worked.redone(4), wanted, CLOSE) else worked.model_copy(update={"digits": 5})
        except (ArithmeticError, LookupError, ValueError) as error:
            raise Drift(f"{name}: {error!r}") from error

    def _place(self, check: Check) -> tuple[CheckSpec, tuple[int, int]]:
        for spec in self._specs[check.id]:
            if check.member in spec.members and check.condition in spec.conditions:
                at = spec.members.index(check.member), 0 if spec.governing else spec.conditions.index(check.condition)
                if self._states[()].read(spec.applies)[0][at] > 0.5:
                    return spec, at
        raise KeyError(check.id)

    def _work(self, spec: CheckSpec, at: tuple[int, int], check: Check) -> tuple[Worked, float]:
        assert spec.sheet is not None
        text, given = script(spec.sheet.text), spec.sheet.given

        @cache
        def value_of(symbol: str) -> float:
            if symbol in text.steps:
                return evaluate(text.steps[symbol][0], value_of)
            return float(self._input(spec, symbol)[0][at])

        entries: dict[str, Entry] = {}

        def enter(expression: ast.expr) -> tuple[str, list[str]]:
            formula, since = branch_taken(expression, value_of)
            for symbol in (symbol for part in (formula, *since) for symbol in symbols(part) if symbol not in entries):
                if symbol in text.steps:
                    own, why = enter(text.steps[symbol][0])
                    label, unit = words.split(text.steps[symbol][1])
                    rest = {"formula": own, "since": why, "unit": words.trade_unit(unit), "label": label}
                else:
                    term = self._input(spec, symbol)[1]
                    rest = {"solver": Given(*given[symbol]).solver, "unit": term.unit, "label": term.label}
                if not math.isfinite(value_of(symbol)):
                    raise ValueError(f"{symbol} is not a number")
                entries[symbol] = Entry(symbol=symbol, value=value_of(symbol) + 0.0, **rest)  # type: ignore[arg-type]
            return formula, since

        demand, capacity = enter(text.demand)[0], enter(text.capacity)[0]
        sides = [entries[side].unit for side in (demand, capacity) if side in entries]
        shown = words.term(spec.label, spec.unit)
        unit = next(filter(None, sides), shown.unit)
        factor = units.factor(spec.unit, words.suffix_shown(unit)) if spec.unit else 1.0
        if factor is None:
            raise ValueError(f"its sheet ends in {unit}, and the check is in {spec.unit}")
        return Worked(
            id=check.id,
            member=check.member,
            condition=check.condition,
            inputs=[entry for entry in entries.values() if not entry.formula],
            steps=[entries[symbol] for symbol in text.steps if symbol in entries],
            demand=demand,
            capacity=capacity,
            sides=(evaluate(parsed(demand), value_of) + 0.0, evaluate(parsed(capacity), value_of) + 0.0),
            unit=unit,
        ), factor

    def _input(self, spec: CheckSpec, symbol: str) -> tuple[Array, words.Term]:
        """Return an input over the check's members and conditions, in the unit that the sheet gives it."""
        assert spec.sheet is not None
        if (id(spec), symbol) not in self._arrays:
            given = Given(*spec.sheet.given[symbol])
            array, unit = self._read(spec, given.source)
            term = words.term(given.label, unit)
            if array.ndim == 1:
                array = array[None] if given.per_condition or len(spec.members) == 1 else array[:, None]
            shape = self._states[()].read(spec.applies).shape[1:]
            self._arrays[id(spec), symbol] = np.broadcast_to(array * term.factor, shape), term
        return self._arrays[id(spec), symbol]

    def _read(self, spec: CheckSpec, source: object) -> tuple[Array, str]:
        if isinstance(source, str) and source in ("demand", "capacity"):
            return self._states[()].read(getattr(spec, source))[0], spec.unit
        state = self._state(spec.part)
        named = source if isinstance(source, list | tuple) else [source]
        unit = next((units.suffix_of(each) for each in named if isinstance(each, str)), "")
        try:
            feed = state.graph.feed(source, unit)  # type: ignore[arg-type]
        except KeyError:
            cuts = [(str(source)[:at], str(source)[at + 1 :]) for at, sign in enumerate(str(source)) if sign == "."]
            nodes = state.graph.nodes
            feeds = [nodes[name].feeds[rest] for name, rest in cuts if name in nodes and rest in nodes[name].feeds]
            if not feeds:
                raise KeyError(f"{spec.id}: {source} is no output, argument or key") from None
            feed = feeds[0]
        return state.read(feed)[0], unit

    def _state(self, part: tuple[str, ...]) -> State:
        if part not in self._states:
            whole = self._state(part[:-1])
            self._states[part] = whole.graph.parts[part[-1]][0].state(whole.part_designs(part[-1]))
        return self._states[part]


def _agree(found: tuple[float, float], wanted: tuple[float, float], share: float) -> bool:
    """Tell whether each side is right to within a share of the larger, which is what a utilisation feels."""
    allowed = share * max(map(abs, wanted)) + 1e-12
    return all(abs(a - b) <= allowed for a, b in zip(found, wanted, strict=True))
