"""The checks and values of an aligned line, and what keeps it from a pass when a table is missing."""

from functools import partial

import numpy as np

from hullwright.arrays import Flags
from hullwright.case.tables import names
from hullwright.disciplines.shaft.line import LONGEST_BEARING
from hullwright.formulas import Given, Sheet
from hullwright.problems.core.graph import Source
from hullwright.problems.core.model import Model
from hullwright.problems.shaft_line.plan import ALIGNMENT, NOT_GIVEN, PAPER, LinePlan
from hullwright.problems.shaft_line.tables import LineCase

BEAM = "beam solution"
LABELS = {
    "bearing-pressure": "Bearing pressure",
    "bearing-load": "Least bearing load",
    "shaft-bending": "Bending stress",
    "gear-load-difference": "Load difference of the gear's bearings",
    "relative-slope": "Slope of shaft against bore",
    "engine-flange": "Shear and moment at the engine's flange",
    "local-pressure": "Peak pressure on the lining",
    "oil-film": "Least oil film",
}
PRESSURE = Sheet(
    f"""
    L_e = min(L, {LONGEST_BEARING:g} * D)  # Length that counts [mm]
    p = 1000 * sqrt(R_z**2 + R_y**2) / (L_e * D)  # Bearing pressure [MPa]
    p <= p_a
    """,
    R_z=("aligned.reactions_kN", "Vertical load", BEAM),
    R_y=("aligned.lateral_reactions_kN", "Sideways load", BEAM),
    L=("bearings.length_m", "Length of the bearing [mm]"),
    D=("seated.diameter_mm", "Diameter of the journal"),
    p_a=("capacity", "Permissible pressure"),
)
LOAD = Sheet(
    "R_min <= R",
    R_min=("demand", "Least load"),
    R=("capacity", "Load; if lifted, minus the load that closes the gap", BEAM),
)
BENDING = Sheet(
    """
    sigma = 1000 * M / Z  # Bending stress [MPa]
    sigma <= sigma_a
    """,
    M=("summary.moment_kNm", "Greatest moment of both planes, referred to the least section", BEAM),
    Z=("line.outline.modulus_m3", "Least section modulus [cm3]"),
    sigma_a=("capacity", "Permissible stress"),
)
DIFFERENCE = Sheet(
    "abs(R_d) <= R_a",
    R_d=("aligned.gear_difference_kN", "Aft bearing's load less the forward one's", BEAM),
    R_a=("capacity", "Permissible difference"),
)
SLOPE = Sheet(
    """
    theta = sqrt(theta_z**2 + theta_y**2)  # Slope against the bore [mrad]
    theta <= theta_a
    """,
    theta_z=("aligned.relative_slope_mrad", "Shaft's slope less the hull's and the bore's", BEAM),
    theta_y=("aligned.lateral_slope_mrad", "The same sideways", BEAM),
    theta_a=("capacity", "Permissible slope"),
)
FLANGE = Sheet(
    "u <= u_a",
    u=Given("demand", "Distance from the envelope's centre over that to its edge", BEAM),
    u_a=("capacity", "Edge of the envelope"),
)
MARGIN = Sheet(
    "e_min <= e",
    e_min=("demand", "Least margin"),
    e=("capacity", "Setting error at which the first limit is reached", "linear programme"),
)


def bending_limits(case: LineCase) -> list[str | float]:
    """Return the source of each segment's bending limit."""
    keys = (f"segments.{own.name}" if own.max_bending_MPa else "shaft" for own in case.segments)
    return [
        f"{key}.max_bending_MPa" if own.checked else NOT_GIVEN for key, own in zip(keys, case.segments, strict=True)
    ]


def declare_checks(model: Model, plan: LinePlan) -> None:
    """Declare the checks that the offsets can move, each where its limit applies."""
    case, applies = plan.case, plan.layout.applies

    def check(check_id: str, when: Flags, members: list[str], sheet: Sheet, source: str, **sides: Source) -> None:
        if when.any():
            model.check(
                check_id,
                demand=sides["demand"],
                capacity=sides["capacity"],
                utilisation=sides.get("utilisation"),
                when=1.0 * when,
                members=members,
                conditions=plan.conditions,
                source=source,
                rule=ALIGNMENT,
                label=LABELS[check_id],
                sheet=sheet,
            )

    usual = f"{PAPER}, Table 3.3.1, unless the case gives its own limit"
    pressure = {"demand": "aligned.pressures_MPa", "capacity": "seated.max_pressure_MPa"}
    check("bearing-pressure", applies.pressure, plan.bearings, PRESSURE, usual, **pressure)
    load = {"demand": "bearings.min_load_kN", "capacity": "aligned.net_load_kN", "utilisation": "aligned.load_usage"}
    source = f"{PAPER}: no bearing unloaded. Rated as 1 + shortfall/mean load"
    check("bearing-load", applies.load, plan.bearings, LOAD, source, **load)
    bent = applies.bending & np.array([[segment.checked] for segment in case.segments])
    segments, limits = names(case.segments), bending_limits(case)
    check("shaft-bending", bent, segments, BENDING, usual, demand="aligned.bending_MPa", capacity=limits)
    gear = {"demand": "summary.difference_kN", "capacity": "gear.max_load_difference_kN"}
    check("gear-load-difference", applies.gear, ["gear"], DIFFERENCE, f"{PAPER}; the limit is the maker's", **gear)
    slope = {"demand": "aligned.slope_mrad", "capacity": "stern_tube.max_relative_slope_mrad"}
    source = "ClassNK, Guidelines on Shafting Alignment, Table 1.3.1-2, unless the case gives its own limit"
    check("relative-slope", applies.slope, [plan.bearings[plan.layout.stern_tube or 0]], SLOPE, source, **slope)
    source = "the engine maker's envelope, from its centre along a ray"
    check("engine-flange", applies.flange, ["flange"], FLANGE, source, demand="aligned.flange_usage", capacity=1.0)
    if case.adjustments:
        model.check(
            "installation-margin",
            demand="alignment.min_margin_mm",
            capacity="aligned.margin.margin_mm",
            utilisation="aligned.margin.usage",
            source="worst combination of setting errors, derived",
            members=["line"],
            when="aligned.margin.checked",
            rule=ALIGNMENT,
            label="Installation margin",
            sheet=MARGIN,
        )
    _declare_lacks(model, plan)
    _declare_scope(model, plan)


def _declare_lacks(model: Model, plan: LinePlan) -> None:
    case, roles = plan.case, {bearing.role for bearing in plan.case.bearings}
    if "gear" in roles and not case.gear:
        model.lacks("gear-load-difference", "gear", "name the main wheel's two bearings, and give the maker's limit")
    if case.gear and not case.gear.max_load_difference_kN:
        model.lacks("gear-load-difference", "gear.max_load_difference_kN", "the maker gives it; SR152's was 108 kN")
    if "main" in roles and not case.engine:
        model.lacks("engine-flange", "engine", "the engine's maker gives the envelope of shear and moment")
    if not plan.layout.bored:
        way_out = "the slope would pass its limit within the margin; give 0 for a straight bore, or solve_bore_slope"
        model.lacks("relative-slope", "stern_tube.bore_slope_mrad", way_out, "aligned.margin.needs_boring")
    if not (plan.checked * ~plan.running).any():
        model.lacks("bearing-load", "conditions", "the limits at rest need a checked condition with no speed_rpm")


def _declare_scope(model: Model, plan: LinePlan) -> None:
    case = plan.case
    pairs = [f"{bearing} in condition {condition}" for bearing in plan.bearings for condition in plan.conditions]
    model.warn("the shaft lifts off bearing {member}", "summary.lifted", pairs)
    model.assume(
        "A bearing is a point support that cannot pull. One with a clearance is a round bore with an upper shell; one "
        "without holds the shaft sideways. Seats are as stiff sideways as vertically.",
        "Hull deflections count from the condition in which the offsets are set.",
    )
    if case.shaft.supports == "rigid":
        model.method("rigid bearing seats")
    for condition in {own.name: own for own in plan.written}.values():
        if not condition.checked:
            model.omit(f"Condition {condition.name}, which the case marks as only reported.")
        model.omit(*(f"{LABELS[own]} in condition {condition.name}, which the case waives." for own in condition.waive))
    if unchecked := [segment.name for segment in case.segments if not segment.checked]:
        model.omit(f"The strength of the segments that the case marks as stand-ins: {', '.join(unchecked)}.")
    if not case.stern_tube:
        model.omit("The shaft's slope in a stern tube: by the bearings' roles, the line has none.")
    if not (case.gear or case.engine):
        model.omit("The loads on a gear or on an engine's flange: the case has neither [gear] nor [engine].")
    if not plan.running.any():
        model.omit("The line under way: no condition gives a speed, so each is judged by the limits at rest.")
    model.omit("Axial vibration, crank-web deflection, ice loads, and the strength of couplings and their bolts.")


def declare_values(model: Model, plan: LinePlan, deflection: Source, sideways: list[int]) -> None:
    """Declare the results of the alignment. Sideways reactions are listed for the conditions in `sideways`."""
    case, value, series = plan.case, model.value, model.series
    each_value, each_series = partial(value, names=plan.conditions), partial(series, names=plan.conditions)
    if case.gear:
        label, facets = LABELS["gear-load-difference"], "summary.difference_kN"
        value("load_difference_kN", "summary.load_difference_kN", largest_of=facets, label=label)
        value(
            "load_difference_sensitivity_kN_mm", "summary.sensitivity_kN_mm", label="Load difference per mm of scatter"
        )
        each_value("gear_difference_kN.{}", "aligned.gear_difference_kN", label="Gear's aft load less forward, {}")
    series("offsets_mm", "aligned.offsets_mm")
    if case.adjustments:
        limits = [f"{limit}, {plan.conditions[at]}" for limit in plan.limit_names for at in plan.layout.checked]
        series("adjustments_mm", "aligned.adjustments_mm")
        value("margin_mm", "aligned.margin.margin_mm", when="aligned.margin.finite", label="Installation margin")
        value("margin_limit", "aligned.margin.limit", words=limits, optional=True, label="Limit that sets the margin")
    each_series("reactions_kN.{}", "aligned.reactions_kN", label="Bearing loads, {}")
    each_series("pressures_MPa.{}", "aligned.listed_pressures_MPa", label="Bearing pressures, {}")
    each_series("lift_mm.{}", "aligned.lift_mm")
    each_series("bending_MPa.{}", "aligned.listed_bending_MPa", label="Bending stresses, {}")
    each_series("hull_deflection_mm.{}", deflection)
    each_series("shaft_height_mm.{}", "aligned.heights_mm")
    if sideways:
        listed = [plan.conditions[at] for at in sideways]
        series("lateral_reactions_kN.{}", "summary.lateral_reactions_kN", names=listed, label="Sideways loads, {}")
    value("max_bending_MPa", "summary.max_bending_MPa", label="Greatest bending stress")
    value("max_influence_kN_mm", "summary.max_influence_kN_mm", label="Greatest influence number")
    value("max_load_range_kN", "summary.max_load_range_kN", label="Greatest change of a bearing's load")
    value("min_reaction_kN", "summary.min_reaction_kN", label="Least bearing load")
    series("load_range_kN", "summary.load_range_kN")
    series("influence_kN_mm", "aligned.influence_kN_mm", label="Influence numbers")
    value("shaft_mass_t", "line.mass_t", label="Mass of the shafts")
    if case.gauges:
        each_series("moments_kNm.{}", "aligned.gauge_moments_kNm", label="Moments at the gauges, {}")
        series("moment_influence_kNm_mm", "aligned.gauge_influence_kNm_mm", label="Influence numbers of the gauges")
    if case.stern_tube:
        each_value("relative_slope_mrad.{}", "aligned.relative_slope_mrad", label="Slope of shaft against bore, {}")
        if sideways:
            each_value("lateral_slope_mrad.{}", "aligned.lateral_slope_mrad", label="Sideways slope against bore, {}")
        value("bore_slope_mrad", "aligned.bore_slope_mrad")
        value("best_bore_slope_mrad", "aligned.best_bore_slope_mrad", label="Middle of the shaft's range of slopes")
    if case.engine:
        each_value("flange_shear_kN.{}", "aligned.flange_shear_kN")
        each_value("flange_moment_kNm.{}", "aligned.flange_moment_kNm")
