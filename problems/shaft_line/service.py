"""Wire what the line has to bear in service: its torque, and the contact and the oil in its aft bearing."""

from functools import partial
from typing import Any

import numpy as np

from hullwright.case.tables import names
from hullwright.disciplines.shaft import drive, film
from hullwright.formulas import Sheet
from hullwright.problems.core.graph import Fields, Source
from hullwright.problems.core.model import Model
from hullwright.problems.core.space import Space
from hullwright.problems.shaft_line.checks import BEAM, LABELS
from hullwright.problems.shaft_line.plan import ALIGNMENT, KR, NOT_GIVEN, PAPER, LinePlan
from hullwright.problems.shaft_line.running_tables import Drive
from hullwright.problems.shaft_line.wiring import oil_of

SECTION_KEYS = ("diameter_mm", "aft_diameter_mm", "forward_diameter_mm", "bore_mm")
DIAMETER = Sheet(
    f"""
    m = d_i / D if d_i > {drive.SMALL_BORE} * D else 0  # Bore ratio that counts
    d = F * k * (P / n * 560 / (R_m + 160) / (1 - m**4))**(1 / 3)  # Rule diameter [mm]
    d <= D
    """,
    F=("sized.installation", "Factor for the drive"),
    k=("sized.factor", "Factor for the design feature"),
    P=("drive.power_kW", "Rated power"),
    n=("drive.speed_rpm", "Rated speed"),
    R_m=("sized.tensile_MPa", "Tensile strength, as far as it counts"),
    d_i=("segments.bore_mm", "Bore"),
    D=("capacity", "Diameter"),
)
LENGTH = Sheet(
    """
    L_req = 4 * d if water else min(2 * d, max(1.5 * D, 1000 * R / (p * D)))  # Required length [mm]
    L_req <= L
    """,
    d=("long_enough.rule_diameter_mm", "Rule diameter"),
    D=("seated.diameter_mm", "Diameter of the journal"),
    R=("long_enough.load_kN", "Greatest load at rest", BEAM),
    L=("capacity", "Length of the bearing"),
)
LOCAL_PRESSURE = Sheet(
    """
    p = -k * g if g < 0 else 0  # Peak pressure [MPa]
    p <= p_a
    """,
    k=("lining.bedding_MPa_mm", "Bedding modulus of lining, bush, journal and boss"),
    g=("aligned.journal.gap_mm", "Least gap; below zero, the indentation", "contact solution"),
    p_a=("capacity", "Permissible pressure"),
)
FILM = Sheet(
    "h_min <= h",
    h_min=("demand", "Least film allowed"),
    h=("capacity", "Least film; 0 if the shaft touches", "Reynolds' equation with the beam"),
)


def varied_sections(model: Model, plan: LinePlan) -> list[str]:
    """Name the segments whose section the case's own `[vary]` changes."""
    if not (plan.case.vary and any(steps[0] == "segments" for steps in model.space.columns)):
        return []
    varied = (steps for steps in Space(plan.case).columns if steps[0] == "segments" and steps[-1] in SECTION_KEYS)
    return [plan.case.segments[int(steps[1])].name for steps in varied]


def add_drive(model: Model, plan: LinePlan) -> None:
    """Check the diameters and the aft bearing's length, or say that the power is missing."""
    case, varied = plan.case, varied_sections(model, plan)
    for segment in case.segments:
        if segment.name in varied and not segment.checked:
            way_out = "a segment that is varied must be checked, so write true, or do not vary it"
            model.lacks("shaft-bending", f"segments.{segment.name}.checked", way_out)
    if case.drive:
        _add_sizes(model, plan, case.drive)
    elif varied:
        way_out = "a varied diameter needs the power: give power_kW, speed_rpm, tensile_MPa and propeller"
        model.lacks("shaft-diameter", "drive", way_out)
    else:
        model.omit("Torque, and so the shafts' least diameters and the aft bearing's length: the case has no [drive].")
        if case.masses:
            _ask_power_if_thin(model, plan)


def _steel(plan: LinePlan, tensile_MPa: str | float) -> Fields:
    segments = plan.case.segments
    return Fields(
        "segments",
        feature=[drive.NUMBERS.get(segment.feature or "", NOT_GIVEN) for segment in segments],
        tensile_MPa=[f"segments.{own.name}.tensile_MPa" if own.tensile_MPa else tensile_MPa for own in segments],
        checked=[float(segment.checked) for segment in segments],
    )


def _ask_power_if_thin(model: Model, plan: LinePlan) -> None:
    aftmost = int(np.argmin([bearing.x_m for bearing in plan.case.bearings]))
    model.add(
        "doubted",
        partial(drive.doubt, aft=aftmost if plan.layout.stern_tube is None else plan.layout.stern_tube),
        outline="line.outline",
        steel=_steel(plan, drive.WET_TENSILE_MPA),
        x_m="masses.x_m",
        mass_t="masses.mass_t",
        aft_end_m="placed.aft_end_m",
        forward_end_m="placed.forward_end_m",
    )
    way_out = "the shaft is thin for so heavy a propeller: give power_kW, speed_rpm, tensile_MPa and propeller"
    model.lacks("shaft-diameter", "drive", way_out, "doubted.thin")


def _add_sizes(model: Model, plan: LinePlan, table: Drive) -> None:
    case, segments = plan.case, plan.case.segments
    model.add(
        "sized",
        partial(drive.sizes, stern_tube=plan.layout.stern_tube, diesel=table.type == "diesel"),
        outline="line.outline",
        steel=_steel(plan, "drive.tensile_MPa"),
        drive="drive",
        propeller_x_m=f"masses.{table.propeller}.x_m",
        aft_end_m="placed.aft_end_m",
        forward_end_m="placed.forward_end_m",
    )
    model.check(
        "shaft-diameter",
        demand="sized.required_mm",
        capacity="sized.offered_mm",
        source=f"{KR}, Chapter 3, 203 to 205",
        members=names(segments),
        when="sized.driven",
        rule=ALIGNMENT,
        label="Shaft diameter",
        sheet=DIAMETER,
    )
    pressure = drive.LINING_PRESSURE_MPA[case.stern_tube.type if case.stern_tube else "white-metal"]
    at_rest = np.flatnonzero(plan.checked * ~plan.running).tolist()
    model.add(
        "long_enough",
        partial(drive.bearing_length, at_rest=at_rest, pressure_MPa=pressure),
        outline="line.outline",
        rule_diameter_mm="sized.required_mm",
        x_m="bearings.x_m",
        journal_mm="seated.diameter_mm",
        reactions_kN="aligned.reactions_kN",
    )
    lining = {"water": (float(np.isnan(pressure)), "In water"), "p": (pressure, "Nominal pressure of the lining [MPa]")}
    model.check(
        "bearing-length",
        demand="long_enough.required_mm",
        capacity="bearings.length_m",
        source="IACS UR M52 Rev.3, with the greatest load at rest",
        members=plan.bearings,
        when="sized.aftmost",
        rule=ALIGNMENT,
        label="Length of the aft bearing",
        sheet=LENGTH.on("", **lining),
    )
    model.value("torque_kNm", "propulsion.torque_kNm", label="Rated torque")
    model.series("rule_diameter_mm", "sized.listed_mm", label="Rule diameters")
    shares = [f"{path}.{side}force_share" for path in plan.paths(".propeller") for side in ("", "lateral_")]
    if table.thrust_kN is None:
        for sign in ("<", ">"):
            way_out = "a share of the thrust needs it; about 100 kN for each MW is usual"
            model.lacks("bearing-load", "drive.thrust_kN", way_out, (shares, sign, 0.0))
    if table.min_speed_rpm:
        above = "drive.min_speed_rpm: is above speed_rpm; give the least speed at which the shaft turns"
        model.refuse(above, ("drive.min_speed_rpm", ">", "drive.speed_rpm"))


def add_contact(model: Model, plan: LinePlan) -> None:
    """Check the lining wherever it carries the shaft dry."""
    each_value = partial(model.value, names=plan.conditions)
    model.check(
        "local-pressure",
        demand="aligned.journal.peak_MPa",
        capacity="stern_tube.contact.max_pressure_MPa",
        source=f"{PAPER}.2, on a derived elastic bedding; ClassNK's 40 MPa, unless the case gives its own limit",
        members=[plan.bearings[plan.layout.stern_tube or 0]],
        conditions=plan.conditions,
        when=1.0 * (plan.judged("local-pressure") & plan.dry),
        rule=ALIGNMENT,
        label=LABELS["local-pressure"],
        sheet=LOCAL_PRESSURE,
    )
    model.value("contact.bedding_MPa_mm", "lining.bedding_MPa_mm", label="Aft bearing: bedding modulus")
    model.series("contact.x_m", "lining.x_m", label="Aft bearing: stations")
    pressures = "aligned.journal.pressures_MPa"
    model.series("contact.pressures_MPa.{}", pressures, names=plan.conditions, label="Aft bearing: pressures, {}")
    each_value("contact.load_kN.{}", "aligned.journal.load_kN", label="Aft bearing: load, {}")
    each_value("contact.support_x_m.{}", "aligned.journal.support_x_m", label="Aft bearing: centre of load, {}")
    dry = ("aligned.journal.afloat", "<", 0.5)
    each_value("contact.peak_MPa.{}", "aligned.journal.peak_MPa", when=dry, label="Aft bearing: peak pressure, {}")
    model.value("contact.peak_pressure_MPa", "aligned.journal.dry_peak_MPa", label=LABELS["local-pressure"])
    model.assume(
        "The aft bearing is an elastic bedding of lining, bush, journal and boss, in a housing that does not tilt. "
        "The stress raiser at a sharp edge is left out.",
        "The installation margin covers neither the lining's pressure nor the oil film.",
    )


def add_film(model: Model, plan: LinePlan, table: Drive) -> None:
    """Check the oil film under way and at the least speed, and find the lowest speed that it allows."""
    aft, checked = plan.layout.stern_tube or 0, plan.checked > 0
    slow = checked & ~plan.running & (table.min_speed_rpm is not None)
    filmed, judged = plan.running | slow, plan.judged("oil-film") & (plan.running | slow)
    seated: dict[str, Source] = {"tubes": "line.tubes", "line": "seated", "lining": "lining", "aligned": "aligned"}
    numbers: dict[str, Any] = {"slow": np.flatnonzero(slow).tolist(), "judged": np.flatnonzero(judged).tolist()}
    model.add(
        "oiled",
        partial(film.films, aft=aft, **numbers),
        **seated,
        oil=oil_of(plan),
        journal="aligned.journal",
        min_speed_rpm="drive.min_speed_rpm",
    )
    model.add(
        "slowest",
        partial(film.lowest_speed, aft=aft, filmed=np.flatnonzero(checked | plan.running).tolist()),
        **seated,
        oil=oil_of(plan),
        speed_rpm=[f"conditions.{own.name}.speed_rpm" if own.speed_rpm else "drive.speed_rpm" for own in plan.written],
    )
    each_value = partial(model.value, names=plan.conditions)
    if judged.any():
        model.check(
            "oil-film",
            demand="stern_tube.film.min_film_mm",
            capacity="oiled.least_mm",
            utilisation="oiled.usage",
            source=f"Reynolds' equation; the usual limit is from {KR}, Annex 5-12-1. Rated as 2 − film/least film",
            members=[plan.bearings[aft]],
            conditions=plan.conditions,
            when=1.0 * judged,
            rule=ALIGNMENT,
            label=LABELS["oil-film"],
            sheet=FILM,
        )
        model.value("film.least_mm", "oiled.thinnest_mm", label=LABELS["oil-film"])
    each_value("film.least_mm.{}", "oiled.least_mm", when=1.0 * filmed, label="Least oil film, {}")
    afloat, speeds = "aligned.journal.afloat", plan.paths(".speed_rpm")
    model.add(
        "pressed", film.oil_pressure, lining="lining", oil=oil_of(plan), found="oiled", afloat=afloat, speed_rpm=speeds
    )
    each_value("film.peak_MPa.{}", "pressed.peak_MPa", when=afloat, label="Peak oil pressure, {}")
    known = 1.0 * (checked | plan.running)
    each_value("film.lowest_speed_rpm.{}", "slowest.speed_rpm", when=known, label="Lowest speed for the oil film, {}")
    model.warn(
        "the oil film in condition {member} is still too thin at {speed_rpm:.0f} rpm, given as its lowest speed",
        "slowest.beyond",
        plan.conditions,
        speed_rpm="slowest.speed_rpm",
    )
    model.assume(
        "The oil film is steady, of one viscosity, and on a rigid lining. Under way it takes the place of the limit on "
        "slope; the Korean Register allows that only for a 3-D model of oil and structure, which this is not."
    )
    if not table.min_speed_rpm:
        model.omit("The oil film at low speed: [drive] gives no least speed.")
