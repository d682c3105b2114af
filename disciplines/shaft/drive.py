"""What the power asks of a shaft line: its torque, least diameters, aft bearing's length and propeller loads.

The diameters follow the Korean Register's Rules, Part 5 (2025), Chapter 3, 203 to 205, and the length IACS UR M52.
"""

from typing import NamedTuple

import numpy as np

from hullwright.arrays import Array
from hullwright.disciplines.shaft.beam import pick
from hullwright.disciplines.shaft.line import Forces
from hullwright.disciplines.shaft.tubes import SAME_X_M, Outline
from hullwright.units import MM_PER_M, N_PER_KN


class Feature(NamedTuple):
    """A shaft's design feature: its factor on the diameter, that on the torsional limit (4/202), and 1 if wet."""

    diameter: float
    torsion: float
    wet: float = 0


FEATURES = {
    "flange": Feature(1.0, 1.0),
    "keyway-taper": Feature(1.1, 0.6),
    "keyway": Feature(1.1, 0.45),
    "hole": Feature(1.1, 0.5),
    "slot": Feature(1.2, 0.3),
    "thrust": Feature(1.1, 0.85),
    "tube": Feature(1.15, 0.8, 1),
    "propeller": Feature(1.22, 0.55, 1),
    "propeller-keyed": Feature(1.26, 0.55, 1),
}
NUMBERS = {name: number for number, name in enumerate(FEATURES)}
WET_TENSILE_MPA, CARBON_TENSILE_MPA, ALLOY_TENSILE_MPA = 600.0, 760.0, 800.0
SMALL_BORE = 0.4
HUB_REACH = 2.0  # diameters forward of the propeller that a segment may run and still be only the hub's seat
USUAL_TORQUE_KNM_T = 50.0  # for each tonne of propeller, as both grow with its diameter cubed; assumed
LINING_PRESSURE_MPA = {"white-metal": 0.8, "synthetic": 0.6, "water": float("nan")}


class Drive(NamedTuple):
    """The rated power and speed, and the thrust there or NaN."""

    power_kW: Array
    speed_rpm: Array
    thrust_kN: Array


class Shares(NamedTuple):
    """The propeller's forces as shares of its thrust, and its moments of its torque: (designs, conditions)."""

    force_share: Array
    moment_share: Array
    lateral_force_share: Array
    lateral_moment_share: Array


class Propulsion(NamedTuple):
    """The rated torque, and the propeller's loads in each condition."""

    torque_kNm: Array
    loads: Forces


def propulsion(drive: Drive, speed_rpm: Array, shares: Shares) -> Propulsion:
    """Scale thrust and torque with the square of the speed, by the propeller law."""
    torque, square = 30 * drive.power_kW / (np.pi * drive.speed_rpm), (speed_rpm / drive.speed_rpm) ** 2
    rated = (np.nan_to_num(drive.thrust_kN), torque) * 2
    return Propulsion(torque, Forces(*(share * square * whole for share, whole in zip(shares, rated, strict=True))))


class Steel(NamedTuple):
    """Each segment as written. A `feature` of NaN follows from where the segment lies."""

    feature: Array
    tensile_MPa: Array
    alloy: Array
    bore_mm: Array
    fluid_density_t_m3: Array
    checked: Array


class Sizes(NamedTuple):
    """Each segment's rule diameter with its factors, and what torsion needs. `aftmost` is 1 at the aft bearing.

    A segment aft of the propeller carries no torque, and is not `driven`.
    """

    driven: Array
    feature: Array
    installation: Array
    factor: Array
    tensile_MPa: Array
    offered_mm: Array
    required_mm: Array
    listed_mm: Array
    torsion_factor: Array
    torsion_tensile_MPa: Array
    aftmost: Array


def sizes(
    outline: Outline,
    steel: Steel,
    drive: Drive,
    propeller_x_m: Array,
    aft_end_m: Array,
    forward_end_m: Array,
    *,
    stern_tube: int | None,
    diesel: bool,
) -> Sizes:
    """Find d = F k ∛[P/n × 560/(Rm + 160)/(1 − m⁴)]. A cone offers its least diameter forward of the propeller."""
    number = aft_end_m.argmin(axis=1)[:, None] if stern_tube is None else np.full((len(aft_end_m), 1), stern_tube)
    start, end = outline.start_m, outline.end_m
    along = np.clip((propeller_x_m - start) / (end - start), 0, 1)
    offered = np.minimum(outline.aft_mm + along * (outline.forward_mm - outline.aft_mm), outline.forward_mm)
    seat = (start < propeller_x_m - SAME_X_M) & (
        end <= np.minimum(pick(aft_end_m, number) + SAME_X_M, propeller_x_m + HUB_REACH * offered / MM_PER_M)
    )
    ahead = start >= pick(forward_end_m, number) - SAME_X_M
    usual = np.select(
        [ahead & (steel.fluid_density_t_m3 > 0), ahead | seat],
        [NUMBERS["tube"], NUMBERS["flange"]],
        NUMBERS["propeller"],
    )
    feature = np.where(np.isnan(steel.feature), usual, steel.feature).astype(int)
    factor, torsion, wet = np.moveaxis(np.array(list(FEATURES.values()))[feature], 2, 0)
    alloy, bore = (steel.alloy > 0) & (wet == 0), steel.bore_mm / offered
    tensile = np.minimum(
        steel.tensile_MPa, np.select([wet > 0, alloy], [WET_TENSILE_MPA, ALLOY_TENSILE_MPA], CARBON_TENSILE_MPA)
    )
    installation = np.where((wet > 0) | diesel, 100.0, 95.0)
    cube = drive.power_kW / drive.speed_rpm * 560 / (tensile + 160) / np.where(bore > SMALL_BORE, 1 - bore**4, 1)
    required, driven = installation * factor * np.cbrt(cube), steel.checked * (end > propeller_x_m + SAME_X_M)
    return Sizes(
        driven=driven,
        feature=1.0 * feature,
        installation=installation,
        factor=factor,
        tensile_MPa=tensile,
        offered_mm=offered,
        required_mm=required,
        listed_mm=required * driven,
        torsion_factor=torsion,
        torsion_tensile_MPa=np.minimum(tensile, np.where(alloy, ALLOY_TENSILE_MPA, WET_TENSILE_MPA)),
        aftmost=1.0 * (np.arange(aft_end_m.shape[1]) == number),
    )


class Doubt(NamedTuple):
    """1 for each segment that is too thin for the usual torque of its propeller."""

    thin: Array


def doubt(
    outline: Outline, steel: Steel, x_m: Array, mass_t: Array, aft_end_m: Array, forward_end_m: Array, *, aft: int
) -> Doubt:
    """With no power given, take the masses aft of the `aft` bearing for the propeller, and size the line for it."""
    overhung_t = mass_t * (x_m < forward_end_m[:, [aft]])
    torque = USUAL_TORQUE_KNM_T * overhung_t.sum(axis=1, keepdims=True)
    usual = Drive(np.pi * torque / 30, np.ones_like(torque), np.nan * torque)
    propeller_x_m = pick(np.broadcast_to(x_m, overhung_t.shape), overhung_t.argmax(axis=1)[:, None])
    sized = sizes(outline, steel, usual, propeller_x_m, aft_end_m, forward_end_m, stern_tube=aft, diesel=True)
    return Doubt(sized.driven * (sized.required_mm > sized.offered_mm))


class BearingLength(NamedTuple):
    """The length that each bearing would need as the aft one, with the rule diameter and the load that it rests on."""

    rule_diameter_mm: Array
    load_kN: Array
    required_mm: Array


def bearing_length(
    outline: Outline,
    rule_diameter_mm: Array,
    x_m: Array,
    journal_mm: Array,
    reactions_kN: Array,
    *,
    at_rest: list[int],
    pressure_MPa: float,
) -> BearingLength:
    """Ask for two rule diameters, or less down to 1.5 journals if the pressure allows; in water, with NaN, for four."""
    rule = pick(rule_diameter_mm, (x_m[:, :, None] >= outline.end_m[:, None, :-1] - SAME_X_M).sum(axis=2))
    load = reactions_kN[:, :, at_rest].max(axis=2, initial=0)
    short = np.minimum(2 * rule, np.maximum(1.5 * journal_mm, N_PER_KN * load / (pressure_MPa * journal_mm)))
    return BearingLength(rule, load, 4 * rule if np.isnan(pressure_MPa) else short)
