"""The design loads on the hull girder, and the rules' checks of it as a beam. Hogging and tension are positive."""

from typing import NamedTuple

import numpy as np

from hullwright.arrays import Array, Flags
from hullwright.disciplines.midship.design_load_sets import Permissible
from hullwright.disciplines.midship.hull_section import Properties
from hullwright.disciplines.midship.outline import Outline
from hullwright.disciplines.rules import RuleSet
from hullwright.disciplines.rules.girder import Form, GirderLimits, full_size
from hullwright.disciplines.rules.waves import Ship
from hullwright.units import KPA_PER_MPA

HARBOUR_FACTOR = 1.25  # on the least still-water moments; recalled from the CSR
SHEAR_FACTOR = 4.0  # the still-water shear force amidships over M/L; DNV's guidance, recalled
SITUATIONS = ("at sea, hogging", "at sea, sagging", "in harbour, hogging", "in harbour, sagging")


class Moments(NamedTuple):
    """Magnitudes of the design loads on the hull girder."""

    still_water_hogging_kNm: Array
    still_water_sagging_kNm: Array
    wave_hogging_kNm: Array
    wave_sagging_kNm: Array
    still_water_shear_kN: Array


def given_moments(given: Moments) -> Moments:
    """Take the loads as given, and 0 for those that are not."""
    return Moments(*(np.abs(np.nan_to_num(load)) for load in given))


class GirderRules(NamedTuple):
    """The design loads and the ship's proportions. `raised` is 1 for each load that was given too low."""

    loads: Permissible
    raised: Array
    length_ratio: Array
    breadth_ratio: Array


def girder_rules(
    rules: RuleSet, ship: Ship, form: Form, given: Permissible, conditions_kNm: Array, conditions_kN: Array
) -> GirderRules:
    """Fill in the loads that are not given, which are NaN.

    None is less than a loading condition's, and under the CSR no moment less than its own (4.4, recalled).
    """
    rule = rules.wave_loads(ship, form)

    def taken(own: Array, usual: Array, *others: Array) -> Array:
        load = np.where(np.isnan(own), usual, np.abs(own))
        return np.asarray(np.hstack([load, *map(np.nan_to_num, others)]).max(axis=1, keepdims=True))

    still = rule.still_hogging_kNm, rule.still_sagging_kNm
    by_rule = *still, *(HARBOUR_FACTOR * moment for moment in still), rule.hogging_kNm, rule.sagging_kNm
    least = Permissible._make([*(rules.design_waves * moment for moment in by_rule), *[0 * rule.shear_kN] * 2])
    hogging = taken(given.still_water_hogging_kNm, still[0], least.still_water_hogging_kNm, conditions_kNm)
    sagging = taken(given.still_water_sagging_kNm, still[1], least.still_water_sagging_kNm, -conditions_kNm)
    shear = SHEAR_FACTOR * np.maximum(hogging, sagging) / ship.length_m
    loads = Permissible(
        still_water_hogging_kNm=hogging,
        still_water_sagging_kNm=sagging,
        harbour_hogging_kNm=taken(given.harbour_hogging_kNm, hogging, hogging, least.harbour_hogging_kNm),
        harbour_sagging_kNm=taken(given.harbour_sagging_kNm, sagging, sagging, least.harbour_sagging_kNm),
        wave_hogging_kNm=taken(given.wave_hogging_kNm, rule.hogging_kNm, least.wave_hogging_kNm),
        wave_sagging_kNm=taken(given.wave_sagging_kNm, rule.sagging_kNm, least.wave_sagging_kNm),
        still_water_shear_kN=taken(given.still_water_shear_kN, shear, np.abs(conditions_kN)),
        wave_shear_kN=rule.shear_kN,
    )
    raised = 1.01 * np.abs(np.hstack(given)) < np.hstack(least)  # by more than rounding
    return GirderRules(loads, 1.0 * raised, ship.length_m / ship.breadth_m, ship.breadth_m / ship.depth_m)


class Stiffness(NamedTuple):
    """The moduli needed at the deck and the bottom, the inertia needed, and what they are worked out from."""

    modulus_m3: Array
    inertia_m4: Array
    k: Array
    wave_coefficient_m: Array
    block: Array
    moment_kNm: Array


def stiffness(
    limits: GirderLimits,
    lines: Outline,
    decks: Flags,
    bottoms: Flags,
    ship: Ship,
    loads: Permissible,
    deck_m: Array,
    k: Array,
) -> Stiffness:
    """Take k from the weakest steel of the bottom, and of the decks near the strength deck."""

    def largest_k(among: Flags) -> Array:
        largest = np.where(among, k, 0.0).max(axis=1, keepdims=True)
        return np.where(largest > 0, largest, 1.0)

    factors = np.hstack([largest_k(decks & (lines.heights_m[:, 1] >= 0.9 * deck_m)), largest_k(bottoms)])
    moment = np.maximum(
        loads.still_water_hogging_kNm + loads.wave_hogging_kNm, loads.still_water_sagging_kNm + loads.wave_sagging_kNm
    )
    size = full_size(ship)
    inertia = ship.length_m * (1e-8 * limits.inertia * size + 1e-7 * limits.inertia_by_moment * moment)
    return Stiffness(
        1e-6 * limits.modulus * factors * size, inertia, factors, ship.wave_coefficient_m, ship.block, moment
    )


class Stresses(NamedTuple):
    """Each strake's greatest bending stress in SITUATIONS, and its shear stress at sea and in harbour.

    `spare_kNm` is what the section could take on top of each situation's moment.
    """

    bending_MPa: Array
    allowable_MPa: Array
    still_kNm: Array
    wave_kNm: Array
    lever_m: Array
    mild_MPa: Array
    shear_MPa: Array
    allowable_shear_MPa: Array
    force_kN: Array
    mild_shear_MPa: Array
    sea_shear_MPa: Array
    greatest_shear_MPa: Array
    spare_kNm: Array


def stresses(
    limits: GirderLimits, lines: Outline, loads: Permissible, section: Properties, unit_MPa_kN: Array, k: Array
) -> Stresses:
    """Bend and shear the section. What depends on the strake and the situation is (designs, strakes, situations)."""
    still, none = np.hstack(loads[:4]), 0 * loads.wave_shear_kN
    wave = np.hstack([loads.wave_hogging_kNm, loads.wave_sagging_kNm, none, none])
    lever = np.abs(lines.heights_m - section.neutral_axis_m[..., None]).max(axis=2)
    per_kNm = (lever / section.inertia_m4 / KPA_PER_MPA)[..., None]
    bending = (still + limits.heading_factor * wave)[:, None] * per_kNm
    mild = none + np.repeat([limits.stress_MPa, limits.harbour_stress_MPa], 2)
    mild_shear = none + np.array([limits.shear_MPa, limits.harbour_shear_MPa])
    force = loads.still_water_shear_kN + np.hstack([loads.wave_shear_kN, none])
    allowable, shear = mild[:, None] / k[..., None], force[:, None] * unit_MPa_kN[..., None]
    return Stresses(
        *(bending, allowable, still, wave, lever, mild),
        *(shear, mild_shear[:, None] / k[..., None], force, mild_shear),
        sea_shear_MPa=shear[..., 0],
        greatest_shear_MPa=shear[..., 0].max(axis=1, keepdims=True),
        spare_kNm=((allowable - bending) / per_kNm).min(axis=1),
    )
