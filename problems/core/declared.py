"""What a model keeps of each check, value, warning and refusal that a kind declares."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullwright.arrays import Array, Flags
from hullwright.formulas import Sheet
from hullwright.problems.core.graph import Feed, State


class CheckSpec(NamedTuple):
    """A declared check. Its feeds are all (designs, members, conditions)."""

    id: str
    source: str
    unit: str
    members: Sequence[str]
    conditions: Sequence[str]
    demand: Feed
    capacity: Feed
    applies: Feed
    utilisation: Feed
    rule: object = None
    label: str = ""
    sheet: Sheet | None = None
    part: tuple[str, ...] = ()
    """The included models, outermost first, whose sources the sheet names."""
    governing: Feed | None = None
    """Each member's own condition, as an index; the feeds then have a single column of conditions."""

    def condition(self, state: State, member: int, column: int, row: int = 0) -> str:
        """Name the condition at one place in the feeds."""
        if self.governing is None:
            return self.conditions[column]
        index = np.broadcast_to(state.read(self.governing)[row].ravel(), len(self.members))[member]
        return self.conditions[int(index)] if np.isfinite(index) else ""


class ValueSpec(NamedTuple):
    """A declared value: the whole feed or, with a `slot`, that slice of its last axis."""

    unit: str
    feed: Feed
    applies: Feed
    slot: int | None
    listed: bool
    words: Sequence[str] | None = None
    optional: bool = False
    facets: Feed | None = None
    label: str = ""

    def pick(self, array: Array) -> Array:
        """Take this value's part of an array shaped like its feed, or of one that all names share."""
        return array if self.slot is None else array[..., min(self.slot, array.shape[-1] - 1)]


class Notice(NamedTuple):
    """A warning or a refusal, given for each member to which it applies."""

    message: str
    applies: Feed
    members: Sequence[str]
    numbers: dict[str, Feed]

    def raised(self, state: State) -> Flags:
        """Return (designs, members), true where the notice applies."""
        applies = state.read(self.applies)
        return applies.reshape(state.size, applies[0].size) > 0.5

    def messages(self, state: State, row: int) -> list[str]:
        """Word the notice for one design."""
        if not np.count_nonzero(state.read(self.applies)[row] > 0.5):
            return []
        raised = self.raised(state)[row]
        numbers = {key: np.broadcast_to(state.read(f)[row].ravel(), raised.shape) for key, f in self.numbers.items()}
        return [
            self.message.format(
                member=self.members[at] if self.members else "", **{k: v[at] for k, v in numbers.items()}
            )
            for at in np.flatnonzero(raised).tolist()
        ]
