"""What is the same in every design of a section: its lines, joints, slots for longitudinals, roles and spaces."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from hullwright.arrays import Flags, Indices
from hullwright.case.paths import Steps
from hullwright.case.tables import names
from hullwright.disciplines.midship import bottom_grillage, voyage
from hullwright.disciplines.midship.outline import Outline, outline
from hullwright.disciplines.midship.placement import Arrangement
from hullwright.disciplines.midship.runs import runs, stubs
from hullwright.disciplines.midship.walls import butts, walls
from hullwright.errors import CaseError
from hullwright.problems.core.space import Space
from hullwright.problems.midship.member_tables import Role, Strake
from hullwright.problems.midship.members import Slots, spaced_count
from hullwright.problems.midship.tables import SEA, SectionCase

SHELL: tuple[Role, ...] = ("bottom", "bilge", "side")
MOST_SLOTS = 20_000
STUB = 1 / 6  # of the frame spacing: a plate that ends free within this is too slight to support another; assumed


@dataclass(frozen=True)
class Layout:
    """A section's strakes. `spaces` holds the space on the plate side, then that on the stiffeners' side."""

    names: list[str]
    roles: list[Role]
    arranged: Arrangement
    slots: Slots
    slot_members: list[str]
    """What the checks call each slot's longitudinal: its strake's name, followed by its own if it has one."""
    spaces: Indices
    has_stubs: bool
    """Whether the frame spacing decides, in some design, if a plate that ends free is a support."""

    @classmethod
    def of(cls, case: SectionCase, space: Space | None = None) -> Self:
        """Lay out a case, with room for the longitudinals of every design that its variables allow."""
        strakes, space = case.strakes, space or Space(case, {})
        start, end = np.array(case.ends_m(), dtype=float).swapaxes(0, 1)
        heights = np.concatenate([start[:, 1], end[:, 1]])
        lines = outline(
            start,
            end,
            np.array([strake.radius_m or np.inf for strake in strakes]),
            np.array([1.0 if strake.side == "left" else -1.0 for strake in strakes]),
            case.ship.depth_m / 2 if case.ship else (heights.min() + heights.max()) / 2,
            symmetric=case.section.symmetric,
        )
        cut, spacing = walls(lines), case.section.frame_spacing_m
        slight, fewest, most = (
            stubs(lines, cut, STUB * own) for own in (spacing, *_range(space, ("section", "frame_spacing_m"), spacing))
        )
        owners, slots, members = _slots(strakes, lines, space)
        numbers = {None: voyage.VOID, SEA: voyage.SEA} | {tank.name: at for at, tank in enumerate(case.tanks)}
        spaces = np.array([[numbers[space] for space in _faces(strake)] for strake in strakes])
        if case.ship:
            spaces = _with_sea(lines, [strake.role for strake in strakes], spaces, case.ship.depth_m)
        return cls(
            names=names(strakes),
            roles=[strake.role for strake in strakes],
            arranged=Arrangement(lines, cut, runs(lines, cut, slight), owners),
            slots=slots,
            slot_members=members,
            spaces=spaces,
            has_stubs=bool((fewest != most).any()),
        )

    @property
    def lines(self) -> Outline:
        """The strakes' mid-thickness lines."""
        return self.arranged.lines

    @cached_property
    def plate_strakes(self) -> Indices:
        """The strake of each spot on a plate."""
        return np.repeat(self.arranged.plates, 2)

    @property
    def longitudinal_strakes(self) -> Indices:
        """The strake of each spot on a longitudinal."""
        return self.arranged.slots

    @cached_property
    def butts(self) -> list[tuple[int, int]]:
        """The pairs of strakes that carry on from each other, the earlier name first."""
        pairs = butts(self.lines).tolist()
        return [(a, b) if self.names[a] < self.names[b] else (b, a) for a, b in pairs]

    @property
    def deck_m(self) -> float:
        """The height at its side of the highest deck; `deck` strakes that touch are one deck."""
        cut = self.arranged.cut
        own, size = self.of_role("deck")[cut.strake], cut.joints.max() + 1
        links = coo_array((cut.length_m[own], tuple(cut.joints[own].T)), shape=(size, size))
        deck = connected_components(links, directed=False)[1][cut.joints[own].ravel()]
        y, z = np.abs(cut.y_m[own]).ravel(), cut.z_m[own].ravel()
        order = np.lexsort((z, y, deck))
        return float(z[order][np.diff(deck[order], append=-1) != 0].max(initial=-np.inf))

    def of_role(self, *roles: Role) -> Flags:
        """Tell which strakes have one of these roles."""
        return np.array([role in roles for role in self.roles])

    def double_bottom(self) -> bottom_grillage.DoubleBottom:
        """Find the double bottom of a section that has one."""
        bottoms, inners, girders = self.of_role("bottom"), self.of_role("inner-bottom"), self.of_role("girder")
        return bottom_grillage.double_bottom(self.lines, bottoms, inners, girders)

    def named(self, chosen: Flags) -> list[str]:
        """Return the names of some strakes."""
        return [name for name, wanted in zip(self.names, chosen, strict=True) if wanted]


def _range(space: Space, steps: Steps, written: float) -> tuple[float, float]:
    """Return the least and the most that a key is in any design."""
    limits = space.variables[space.columns[steps]].limits if steps in space.columns else ()
    return min([written, *limits]), max([written, *limits])


def _slots(strakes: list[Strake], lines: Outline, space: Space) -> tuple[Indices, Slots, list[str]]:
    """Return the strake of each slot, what fills it, and its name."""
    counts = []
    for at, strake in enumerate(strakes):
        most = _range(space, ("strakes", at, "stiffeners"), strake.stiffeners)[1]
        if strake.spacing_mm:
            closest = _range(space, ("strakes", at, "spacing_mm"), strake.spacing_mm)[0]
            most = spaced_count(lines.length_m[at], np.array(closest)).item()
        at_end = strake.end_stiffener or ("strakes", at, "end_stiffener") in space.columns
        counts.append(len(strake.longitudinals) or max(round(most) + at_end, 1))
    if sum(counts) > MOST_SLOTS:
        raise CaseError(f"strakes: have, or may have, {sum(counts)} longitudinals; give at most {MOST_SLOTS}")
    owners = np.repeat(np.arange(len(strakes)), counts)
    drawn, members = np.array([bool(strake.longitudinals) for strake in strakes])[owners], []
    sense = np.ones(len(owners))
    sense[drawn] = [1 if own.side in (None, s.side) else -1 for s in strakes for own in s.longitudinals]
    for strake, count in zip(strakes, counts, strict=True):
        members += [f"{strake.name}.{own.name}" for own in strake.longitudinals] or [strake.name] * count
    number = np.arange(len(owners)) - np.searchsorted(owners, owners) + 1
    return owners, Slots(number, np.where(drawn, drawn.cumsum() - 1, -1), sense), members


def _with_sea(lines: Outline, roles: list[Role], spaces: Indices, depth_m: float) -> Indices:
    """Put the sea on the outer face of the shell and of the weather deck, where the case names no space there."""
    (y, z), (across, upward) = (np.hstack(own(np.full(1, 0.5))).T for own in (lines.point, lines.normal))
    role, (inboard, outboard) = np.array(roles), np.sort([lines.start_m[:, 0], lines.end_m[:, 0]], axis=0)
    covered = ((inboard < y[:, None]) & (y[:, None] < outboard) & (lines.heights_m[:, 0] > z[:, None] + 0.5)).any(
        axis=1
    )
    weather = (role == "deck") & (z > 0.95 * depth_m) & ~covered
    middle = 0.0 if (lines.copies > 1).any() else (inboard.min() + outboard.max()) / 2
    outward = np.select([weather, role == "side"], [upward, across * (y - middle)], -upward)
    outer = np.column_stack([outward < 0, outward > 0]) & (weather | np.isin(role, SHELL))[:, None]
    return np.where(outer & (spaces == voyage.VOID) & (spaces != voyage.SEA).all(axis=1)[:, None], voyage.SEA, spaces)


def _faces(strake: Strake) -> tuple[str | None, str | None]:
    left, right = strake.left_space, strake.right_space
    return (right, left) if strake.side == "left" else (left, right)
