"""The shaft as a Timoshenko beam on elastic bearings. Signs are those of `timoshenko`, and reactions are upward."""

from typing import NamedTuple

import numpy as np

from hullwright.arrays import Array, Flags, Indices, running_sum, solve
from hullwright.disciplines.shaft.tubes import SAME_X_M, Tubes
from hullwright.disciplines.solvers import timoshenko
from hullwright.disciplines.solvers.timoshenko import Curves
from hullwright.units import GRAVITY_M_S2

LONGEST_PART_M = 0.25
LONGEST_SHAFT_M = 300.0

Piece = tuple[Array, Array]
"""The two cuts between which a part of the shaft stands alone."""


class Loads(NamedTuple):
    """Forces and moments, (designs, points, cases), at `x_m`. A positive moment pushes the shaft aft of it down.

    `weighed` and `buoyed`, (designs, cases), are 1 where the shaft's own weight acts, and the fluid round it.
    """

    x_m: Array
    force_kN: Array
    moment_kNm: Array
    weighed: Array
    buoyed: Array

    @classmethod
    def weightless(cls, x_m: Array, force_kN: Array, moment_kNm: Array) -> "Loads":
        """Load a shaft that has no weight."""
        none = np.zeros(force_kN.shape[::2])
        return cls(x_m, force_kN, moment_kNm, none, none)

    def case(self, number: int) -> "Loads":
        """Keep one case."""
        return Loads(self.x_m, *(array[..., [number]] for array in self[1:]))

    def then(self, other: "Loads") -> "Loads":
        """Append the cases of other loads at the same points."""
        return Loads(self.x_m, *(np.concatenate(pair, axis=-1) for pair in zip(self[1:], other[1:], strict=True)))


class Supports(NamedTuple):
    """Where the shaft rests, and how far each seat sinks under a load on each: (designs, supports, supports)."""

    x_m: Array
    flexibility_mm_kN: Array

    def with_rigid(self, x_m: Array) -> "Supports":
        """Add rigid supports, after the others."""
        more = (0, x_m.shape[1])
        return Supports(np.hstack([self.x_m, x_m]), np.pad(self.flexibility_mm_kN, ((0, 0), more, more)))


def stations(tubes: Tubes, *points_m: Array) -> Array:
    """Cut the shaft at its segment ends and these points, and each gap into the fewest equal parts short enough.

    A design with fewer stations than another repeats its last.
    """
    end = np.minimum(np.fmax(tubes.end_m[:, -1:], 0), LONGEST_SHAFT_M)
    nodes = np.concatenate([0 * end, tubes.end_m, *points_m], axis=1)
    nodes = np.sort(np.minimum(np.fmax(nodes, 0), end), axis=1)
    before = running_sum(np.ceil(np.maximum(nodes[:, 1:] - nodes[:, :-1] - SAME_X_M, 0) / LONGEST_PART_M))
    numbers = np.arange(before.max() + 1)
    # Offsetting each design's numbers lets one interpolation serve them all.
    lane = np.arange(len(nodes))[:, None] * (len(numbers) + 1)
    return np.asarray(np.interp(np.minimum(numbers, before[:, -1:]) + lane, (before + lane).ravel(), nodes.ravel()))


def nearest_station(stations_m: Array, x_m: Array) -> Indices:
    """Return the station at each x; the first for NaN."""
    return np.asarray(np.abs(stations_m[:, None, :] - x_m[:, :, None]).argmin(axis=2))


def pick(array: Array, at: Indices) -> Array:
    """Take each design's own items along the second axis."""
    return np.asarray(array[np.arange(len(at))[:, None], at])


def within(x_m: Array, piece_m: Piece) -> Flags:
    """Tell which points are on a piece of the shaft. One on a cut belongs to the piece aft of it."""
    return (x_m > piece_m[0] + SAME_X_M) & (x_m <= piece_m[1] + SAME_X_M)


def march(tubes: Tubes, stations_m: Array, loads: Loads, piece_m: Piece | None = None) -> Curves:
    """March the shaft for (designs, stations, cases). With a piece, only that has weight."""
    h = stations_m[:, None, 1:] - stations_m[:, None, :-1]
    at = np.arange(len(stations_m))[:, None], tubes.at(stations_m[:, :-1])
    intervals = timoshenko.Intervals(h, tubes.bending_kNm2[at][:, None], tubes.shear_kN[at][:, None])
    heavy = GRAVITY_M_S2 * h * (within(stations_m[:, 1:], piece_m)[:, None] if piece_m else 1)
    per_part = heavy * np.stack([tubes.mass_t_m[at], -tubes.displaced_t_m[at]], axis=1)
    weight = np.stack([loads.weighed, loads.buoyed], axis=2) @ per_part
    landing = 1.0 * (nearest_station(stations_m, loads.x_m)[:, :, None] == np.arange(stations_m.shape[1]))
    forces, moments = loads.force_kN.swapaxes(1, 2) @ landing, loads.moment_kNm.swapaxes(1, 2) @ landing
    return Curves(*(curve.swapaxes(1, 2) for curve in timoshenko.march(intervals, weight, forces, moments)))


def with_unit_forces(loads: Loads, x_m: Array, piece_m: Piece | None = None) -> Loads:
    """Append a case for each x, with 1 kN up there and nothing else. With a piece, keep only the loads on it."""
    (designs, points, cases), count = loads.force_kN.shape, x_m.shape[1]
    force, moment = np.zeros((2, designs, points + count, cases + count))
    weighed, buoyed = np.zeros((2, designs, cases + count))
    on = within(loads.x_m, piece_m)[:, :, None] if piece_m else 1
    force[:, :points, :cases], moment[:, :points, :cases] = on * loads.force_kN, on * loads.moment_kNm
    force[:, points:, cases:], weighed[:, :cases], buoyed[:, :cases] = np.eye(count), loads.weighed, loads.buoyed
    return Loads(np.concatenate([loads.x_m, x_m], axis=1), force, moment, weighed, buoyed)


def superposed(free: Curves, stations_m: Array, shares: Array, height_mm: Array, slope_mrad: Array) -> Curves:
    """Add marched curves up by `shares`, (designs, curves, cases), and move the aft end, (designs, 1, cases)."""
    curves = Curves(*(curve @ shares for curve in free))
    curves.slope_mrad[...] += slope_mrad
    curves.height_mm[...] += height_mm + stations_m[:, :, None] * slope_mrad
    return curves


class Response(NamedTuple):
    """The line with every support in contact, as a linear function of the seat heights.

    The last axis holds each distinct load case with level seats, and then the change for 1 mm of rise at each seat.
    `same` tells which of them each case is.
    """

    stations_m: Array
    reactions_kN: Array
    curves: Curves
    same: Indices

    @property
    def influence_kN_mm(self) -> Array:
        """The load that support i gains when seat j rises (equation 3.3.4)."""
        return self.per_seat(self.reactions_kN)

    def per_seat(self, linear: Array) -> Array:
        """Return the seats' part of a linear quantity."""
        return linear[:, :, -self.reactions_kN.shape[1] :]

    def given(self, linear: Array, seats_mm: Array) -> Array:
        """Evaluate a linear quantity for seat heights of (designs, supports, cases)."""
        return np.asarray(linear.take(self.same, axis=2) + self.per_seat(linear) @ seats_mm)

    def at(self, linear: Array, x_m: Array) -> Array:
        """Read one of the curves at points that are stations."""
        return pick(linear, nearest_station(self.stations_m, x_m))


def respond(tubes: Tubes, supports: Supports, loads: Loads, *marks_m: Array, piece_m: Piece | None = None) -> Response:
    """Solve the line (equations 3.3.2 and 3.3.3), with stations at `marks_m` too; or only a piece between two cuts."""
    x = stations(tubes, supports.x_m, loads.x_m, *marks_m)
    # Conditions mostly differ in their seats alone, and those with the same loads share a march.
    keys = [b"".join(array[..., at].tobytes() for array in loads[1:]) for at in range(loads.force_kN.shape[2])]
    distinct = list(dict.fromkeys(keys))
    firsts, same = [keys.index(key) for key in distinct], np.array([distinct.index(key) for key in keys])
    loads = Loads(loads.x_m, *(array[..., firsts] for array in loads[1:]))
    count, cases = supports.x_m.shape[1], len(firsts)
    free = march(tubes, x, with_unit_forces(loads, supports.x_m, piece_m), piece_m)

    # The unknowns are the reactions and the aft end's height and slope; the shaft meets each seat and is in balance.
    heights = pick(free.height_mm, nearest_station(x, supports.x_m))
    equations = np.concatenate([heights, free.forward_shear_kN[:, -1:], free.forward_moment_kNm[:, -1:]], axis=1)
    matrix, right = np.zeros((len(x), count + 2, count + 2)), -equations
    matrix[:, :, :count] = equations[:, :, cases:]
    matrix[:, :count, :count] += supports.flexibility_mm_kN
    matrix[:, :count, count], matrix[:, :count, count + 1] = 1, supports.x_m
    right[:, :, cases:] = np.eye(count + 2, count)
    if piece_m:
        absent = np.pad(~within(supports.x_m, piece_m), ((0, 0), (0, 2)))[:, :, None]
        matrix, right = np.where(absent, np.eye(count + 2), matrix), np.where(absent, 0.0, right)
    unknowns = solve(matrix, right)
    reactions, height, slope = unknowns[:, :count], unknowns[:, count : count + 1], unknowns[:, count + 1 :]

    # Each case is its own free curve, plus the unit forces' curves times the reactions, plus a rigid movement.
    shares = np.empty((len(x), cases + count, cases + count))
    shares[:, :cases], shares[:, cases:] = np.eye(cases, cases + count), reactions
    return Response(x, reactions, superposed(free, x, shares, height, slope), same)


def lift_off(influence_kN_mm: Array, reactions_kN: Array) -> Array:
    """Return how far the shaft stands off each seat, (designs, supports, cases), given the reactions in full contact.

    A bearing cannot pull: lifts and reactions are both at least zero, and one of each pair is zero. Dropping every
    bearing that pulls would be wrong, as one may land again; principal pivoting lets it. NaN if the shaft tips over.
    """
    count = reactions_kN.shape[1]
    lifts = np.where(np.isnan(reactions_kN), np.nan, 0.0)
    noise = 1e-11 * np.abs(reactions_kN).sum(axis=1)
    design, case = np.nonzero((reactions_kN < -noise[:, None]).any(axis=1))
    if not len(design):
        return lifts
    pulls, noise = reactions_kN[design, :, case, None], noise[design, case, None, None]
    # The matrix is singular, as seats moved along a straight line change no load; a trace of stiffness mends that.
    matrix = influence_kN_mm[design]
    matrix = matrix + 1e-11 * np.abs(matrix).max(axis=(1, 2), keepdims=True) * np.eye(count)
    lifted = pulls < -noise
    for attempt in range(50 + 10 * count**2):
        lift = solve(np.where(lifted, matrix, np.eye(count)), np.where(lifted, -pulls, 0.0))
        wrong = np.where(lifted, lift < -1e-12, pulls + matrix @ lift < -noise)
        if not wrong.any():
            break
        lifted ^= wrong if attempt < 4 else wrong & (wrong.cumsum(axis=1) == 1)  # one at a time cannot cycle
    failed = wrong.any(axis=1, keepdims=True) | ((~lifted).sum(axis=1, keepdims=True) < 2)
    lifts[design, :, case] = np.where(failed, np.nan, np.where(lifted, lift, 0.0))[:, :, 0]
    return lifts


def resting(response: Response, seats_mm: Array) -> tuple[Array, Array]:
    """Return the lifts and the reactions of a shaft that rests on its seats."""
    lifts = lift_off(response.influence_kN_mm, response.given(response.reactions_kN, seats_mm))
    return lifts, np.where(lifts > 0, 0.0, response.given(response.reactions_kN, seats_mm + lifts))


def tips_over(reactions_kN: Array, x_m: Array, present: Flags | bool = True) -> Flags:
    """Tell, for each case, whether the loads' resultant fails to press down between the end supports."""
    aft, forward = (
        end(np.where(present, x_m, far), axis=1, keepdims=True) for end, far in ((np.min, 1e9), (np.max, -1e9))
    )
    about_ends = (reactions_kN * arm[:, :, None] for arm in (x_m - aft, forward - x_m))
    return np.asarray(np.minimum(*(moments.sum(axis=1) for moments in about_ends)) < -1e-9)
