"""Evaluate the designs that a sizing tries: a few in full, and many by estimates near one of those."""

from typing import NamedTuple

import numpy as np

from hullwright.arrays import Array
from hullwright.disciplines.midship.hull_section import Scantlings
from hullwright.disciplines.midship.ultimate import Ultimate, near_peak
from hullwright.problems.core.declared import CheckSpec
from hullwright.problems.core.graph import State
from hullwright.problems.core.model import Model
from hullwright.problems.midship.collapse import collapses
from hullwright.problems.midship.frame_checks import STRENGTH
from hullwright.problems.midship.variables import Members
from hullwright.problems.midship.wiring import PROFILE_COUNT, THICKNESS_STEP
from hullwright.results import Goal
from hullwright.search import HOLDS, UNUSABLE

AT_ONCE, KEPT_STATES = 192, 4  # designs that are estimated together; checked designs that are remembered
SAFE = 0.8  # no one member takes an ultimate check from this to failing
VARIETY = PROFILE_COUNT, THICKNESS_STEP


def _summed_checks(model: Model) -> list[tuple[CheckSpec, float]]:
    """List the checks in which the members' effects add up, each with the utilisation that it may reach.

    No one member can lower the worst of many, so a required `utilisation.ID` is put on each of those checks instead.
    """
    caps = {key: own.max for key, own in model.case.require.items() if key.startswith("utilisation.") and own.max}
    return [
        (check, min(1.0, caps.get(f"utilisation.{check.id}", 1.0), caps.get("utilisation.max", 1.0)))
        for check in model.checks
        if not (check.id == "requirement" and check.members[0] in caps and check.conditions[0] == "max")
    ]


class Judged(NamedTuple):
    """Designs evaluated: their goals, and each check's worst utilisation of each member over what it may reach.

    The last utilisation is UNUSABLE for a design that is refused, and otherwise 0.
    """

    goals: Array
    used: Array


class Judge:
    """`of_frames` and `of_variety` mark the utilisations of the frames' strength, and of the yard's limits."""

    def __init__(self, members: Members, aims: list[Goal]) -> None:
        self.members, self.aims, self.model = members, aims, members.model
        model, self._summed = self.model, _summed_checks(self.model)
        ids = np.repeat([*(check.id for check, _ in self._summed), ""], [*(len(c.members) for c, _ in self._summed), 1])
        self.of_frames, self.of_variety = np.isin(ids, STRENGTH), np.isin(ids, VARIETY)
        self._states: dict[bytes, State] = {}
        everywhere = {check.node for _, check in members.probes.checks}
        self._quick_bars = [bar for bar in model.bars if everywhere.isdisjoint(model.upstream([bar]))]
        aimed = model.upstream([*model.goals, *(own.utilisation for own in model.checks if own.id == "requirement")])
        sources = [(check, model.upstream([check.utilisation])) for check in model.checks]
        # The checks that read each ultimate moment; None if a goal or a requirement does, which always needs it.
        self._collapses = {
            node: (kept, None if node in aimed else [check for check, nodes in sources if node in nodes])
            for node, kept in collapses(members.case, members.layout).items()
        }

    def state(self, design: Array) -> State:
        """Check one design everywhere, and learn what governs it."""
        if (key := design.tobytes()) not in self._states:
            state = self.model.state(design[None])
            self._states = dict([*self._states.items(), (key, state)][-KEPT_STATES:])
            self.members.probes.learn(state)
        return self._states[key]

    def in_full(self, design: Array) -> Judged:
        """Judge one design as `check` would."""
        return self._read(self.state(design), in_full=True)

    def near(self, known: Array, designs: Array, *, exact: bool = False) -> Judged:
        """Judge designs at the probes. Unless `exact`, their ultimate moments are estimated from the `known` one's."""
        members, base, parts = self.members, self.state(known), []
        distinct, back = np.unique(designs, axis=0, return_inverse=True)
        for some in np.array_split(distinct, -(-len(distinct) // AT_ONCE)):
            state = self.model.state(some)
            for node, (kept, readers) in self._collapses.items():
                peak = base.bundle(Ultimate, node)
                if readers is not None and all(self._is_safe(base, check) for check in readers):
                    peak = Ultimate(*(np.repeat(array, len(some), axis=0) for array in peak))
                elif exact:
                    continue
                else:
                    sizes = state.bundle(Scantlings, "sizes")
                    peak = near_peak(members.layout.arranged, members.case.ultimate.curves, sizes, peak, kept)
                state.learn({f"{node}.{key}": array for key, array in peak._asdict().items()})
            members.probes.estimate(base, state, some, known)
            parts.append(self._read(state))
        return Judged(*(np.concatenate(arrays)[back] for arrays in zip(*parts, strict=True)))

    def _is_safe(self, state: State, check: CheckSpec) -> bool:
        limit = min(limit for own, limit in self._summed if own is check)
        return bool(state.read(check.utilisation).max() < SAFE * limit)

    def _read(self, state: State, *, in_full: bool = False) -> Judged:
        signed = zip(self.aims, self.model.goals, strict=False)
        goals = np.hstack([state.read(feed) * (-1 if aim.maximise else 1) for aim, feed in signed])
        barred = ~np.isfinite(goals).all(axis=1)
        for bar in self.model.bars if in_full else self._quick_bars:
            barred |= (state.read(bar) > 0.5).reshape(state.size, -1).any(axis=1)
        checks = (state.read(check.utilisation).max(axis=2) / limit for check, limit in self._summed)
        used = np.nan_to_num(np.column_stack([*checks, UNUSABLE * barred]), nan=UNUSABLE, posinf=UNUSABLE)
        # A frame's own plates are chosen to just pass, so its utilisations tell nothing until they fail.
        return Judged(np.where(np.isfinite(goals), goals, 1e30), np.where(self.of_frames & (used <= HOLDS), SAFE, used))
