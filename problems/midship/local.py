"""Make a local check at every spot in every load set, and keep the worst of each member.

A member is a strake, or a longitudinal that is listed by name.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from operator import itemgetter
from typing import Any, Literal, NamedTuple, get_type_hints

import numpy as np

from hullwright.arrays import Array, Bundle, Indices, each
from hullwright.disciplines.midship import shear_flow, spots
from hullwright.disciplines.midship.spots import HoldAtStrakes, Hull, Spots
from hullwright.disciplines.solvers.repeats import leaves
from hullwright.formulas import Sheet
from hullwright.problems.core.declared import CheckSpec
from hullwright.problems.core.graph import Fields, Source
from hullwright.problems.core.model import Model
from hullwright.problems.midship.layout import Layout

Sort = Literal["plates", "longitudinals"]
SORTS: tuple[Sort, ...] = ("plates", "longitudinals")
AT_ONCE = 60_000  # spots times load sets: few enough to stay in the processor's cache


@dataclass(frozen=True, eq=False)
class LocalCheck:
    """One check of the plates or of the longitudinals.

    `rate(spots, hull, loads)` works element by element on arrays that broadcast as (designs, spots, sets), and holds no
    figures of its own for the spots. It returns a NamedTuple of `worked`, which starts with the demand and the
    capacity, named in `sides`; of `applies`; and of whatever else the sheet prints. `loads` is the source of its third
    argument, a NamedTuple that no thickness, profile or grade changes; `conditions` names its sets.
    """

    id: str
    label: str
    source: str
    sheet: Sheet | None
    on: Sort
    sides: Sequence[str]
    rate: Callable[[Spots, Hull, Any], Any]
    loads: Source
    conditions: Sequence[str] = ("",)
    in_hold: bool = False
    """Whether it reads the double bottom's own stresses."""

    @property
    def node(self) -> str:
        """The discipline that holds all that `rate` returns, at each member's worst spot and set."""
        return f"rule {self.id}"

    @property
    def loads_type(self) -> Any:
        """The NamedTuple of its loads."""
        hints = get_type_hints(self.rate.func if isinstance(self.rate, partial) else self.rate)
        return hints["loads"]

    def used(self, at: Spots, hull: Hull, loads: Any) -> tuple[Array, Any]:
        """Return the utilisations, −1 where the check does not apply and infinite if unknown; and all else."""
        rated = self.rate(at, hull, loads)
        used = np.nan_to_num(rated.worked[0] / rated.worked[1], nan=np.inf, posinf=np.inf)
        return np.where((rated.applies > 0.5) & (at.place.present > 0.5), used, -1.0), rated


class Members(NamedTuple):
    """The members of one sort: their names and strakes, the first spot of each, and the member of each spot."""

    names: list[str]
    strakes: Indices
    firsts: Indices
    of_spot: Indices


def members_of(layout: Layout, sort: Sort) -> Members:
    """Group the spots of one sort."""
    strakes = layout.plate_strakes if sort == "plates" else layout.longitudinal_strakes
    starts = np.diff(strakes, prepend=-1) > 0
    if sort == "plates":
        return Members(layout.names, strakes[starts], np.flatnonzero(starts), strakes)
    firsts = np.flatnonzero(starts := starts | (layout.slots.drawn >= 0))
    return Members([layout.slot_members[at] for at in firsts], strakes[firsts], firsts, starts.cumsum() - 1)


def add_places(model: Model, layout: Layout) -> None:
    """Add `places`, which the loads read, and the shear flow `unit_shear`."""
    model.add("places", partial(spots.places, layout.arranged), placed="placed")
    model.add("unit_shear", partial(shear_flow.shear_flow, layout.arranged), sizes="sizes")


def add_spots(model: Model, layout: Layout) -> None:
    """Add `plates` and `longitudinals`, and what the hull does at them, after any double bottom's `hold`."""
    none = Fields(**dict.fromkeys(HoldAtStrakes._fields, np.zeros((len(layout.names), 0, 0))))
    described = (spots.plate_spots, layout.plate_strakes), (spots.longitudinal_spots, layout.longitudinal_strakes)
    for sort, (describe, strakes) in zip(SORTS, described, strict=True):
        model.add(sort, partial(describe, layout.arranged), where=f"places.{sort}", sizes="sizes")
        model.add(
            f"hull at {sort}",
            partial(spots.hull_at, layout.lines, strakes),
            z_m=f"places.{sort}.z_m",
            shear_MPa_kN=f"unit_shear.{sort}_MPa_kN",
            net50="girder.net50",
            hold="hold" if "hold" in model.nodes else none,
        )


def for_sets(bundle: Bundle) -> Bundle:
    """Give arrays of (designs, spots, ...) an axis for the load sets."""
    return each(bundle, lambda array: array[:, :, None])


def _worst(check: LocalCheck, members: Members, at: Spots, hull: Hull, loads: Any) -> Any:
    count, found = len(members.of_spot), []
    step = max(AT_ONCE // (count * max(array.shape[2] for array in leaves(loads))), 1)
    for first in range(0, len(at.k), step):
        some = itemgetter(slice(first, first + step))
        used = check.used(each(for_sets(at), some), each(for_sets(hull), some), each(loads, some))[0]
        found.append((used.argmax(axis=2), used.max(axis=2)))
    sets, used = (np.vstack(arrays) for arrays in zip(*found, strict=True))
    greatest = np.maximum.reduceat(used, members.firsts, axis=1)
    tied = np.where(used >= greatest[:, members.of_spot], np.arange(count), count)
    spot = np.minimum.reduceat(tied, members.firsts, axis=1)
    governing, rows = np.take_along_axis(sets, spot, axis=1), np.arange(len(spot))[:, None]
    there = itemgetter((rows, spot))
    rated = check.rate(for_sets(each(at, there)), for_sets(each(hull, there)), loads_at(loads, rows, spot, governing))
    rated = each(rated, lambda array: np.broadcast_to(array, (*spot.shape, 1, *np.shape(array)[3:]))[:, :, 0])
    place = each(at.place, there)
    return _with_place(rated.__class__)(*rated._replace(applies=1.0 * (greatest >= 0)), place, spot, governing, used)


@cache
def _with_place(rated: Any) -> Any:
    """Widen what a check returns by its place, spot and set; and by `each`, the worst utilisation at every spot."""
    return NamedTuple("Worst", [(key, Any) for key in (*rated._fields, "place", "spot", "set", "each")])


def loads_at(loads: Any, design: Indices, spot: Indices, load_set: Indices) -> Any:
    """Pick one set at one spot for each element of some indices, keeping an axis for the sets."""

    def picked(array: Array) -> Array:
        array = array if array.ndim > 2 else array[:, :, None]
        at = np.broadcast_arrays(design, spot, load_set)
        return np.asarray(
            array[tuple(own * (size > 1) for own, size in zip(at, array.shape, strict=False))][:, :, None]
        )

    return each(loads, picked)


@cache
def _discipline(kind: Any) -> Callable[..., Any]:
    """Return `_worst` with the type of its loads declared, as the model wires a NamedTuple by its fields."""

    def worst(check: LocalCheck, members: Members, at: Spots, hull: Hull, loads: Any) -> Any:
        return _worst(check, members, at, hull, each(loads, lambda own: own if own.ndim > 2 else own[:, :, None]))

    worst.__annotations__["loads"] = kind
    return worst


def add_local(model: Model, layout: Layout, check: LocalCheck) -> None:
    """Make a check at every spot, and declare it for each member."""
    members, node = members_of(layout, check.on), check.node
    worst = partial(_discipline(check.loads_type), check, members)
    model.add(node, worst, at=check.on, hull=f"hull at {check.on}", loads=check.loads)
    demand, capacity = (f"{node}.worked.{side}" for side in check.sides)
    model.check(
        check.id,
        demand=demand,
        capacity=capacity,
        source=check.source,
        members=members.names,
        conditions=check.conditions,
        when=f"{node}.applies",
        governing=f"{node}.case",
        rule=check,
        label=check.label,
        sheet=check.sheet and check.sheet.on(node),
    )


class _Worst(NamedTuple):
    used: Array


def _of_strakes(strakes: Indices, used: Array) -> _Worst:
    return _Worst(np.maximum.reduceat(used.max(axis=2), np.flatnonzero(np.diff(strakes, prepend=-1)), axis=1))


class _Governing(NamedTuple):
    used: Array
    which: Array


def _governing(count: int, used: Array) -> _Governing:
    used = used.reshape(len(used), count, -1)
    return _Governing(used.max(axis=1), used.round(10).argmax(axis=1) * 1.0)


def declare_governing(model: Model, layout: Layout, checks: Sequence[CheckSpec]) -> None:
    """Give each strake the worst of some checks, of itself and of its longitudinals, and name that check."""
    worst = []
    for number, check in enumerate(checks):
        strakes = members_of(layout, check.rule.on if isinstance(check.rule, LocalCheck) else "plates").strakes
        model.add(f"strakes{number}", partial(_of_strakes, strakes), used=check.utilisation.output)
        worst.append(f"strakes{number}.used")
    model.add("governing", partial(_governing, len(checks)), used=worst)
    model.value("strakes.{}.utilisation", "governing.used", names=layout.names, label="Utilisation, {}")
    ids = [check.id for check in checks]
    model.value("strakes.{}.governing", "governing.which", names=layout.names, words=ids, label="Governing check, {}")
