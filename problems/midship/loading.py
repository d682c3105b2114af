"""Wire a section's loads.

The local checks read the sets `on plates` and `on longitudinals`. The frames read `loads`, of (designs, strakes, sets).
"""

from functools import partial
from itertools import product

import numpy as np

from hullwright.case.tables import names
from hullwright.disciplines.midship import duties, hull_rules, loading_conditions, spot_loads
from hullwright.disciplines.midship.bottom_grillage import PLACES
from hullwright.disciplines.midship.design_load_sets import Permissible
from hullwright.disciplines.midship.loading_conditions import ALONE, STATES
from hullwright.disciplines.midship.spot_loads import Cases
from hullwright.problems.core.graph import Fields
from hullwright.problems.core.model import Model
from hullwright.problems.midship import hold, local
from hullwright.problems.midship.basis import Basis, one_by_one
from hullwright.problems.midship.layout import Layout
from hullwright.problems.midship.spaces import listed, unloaded
from hullwright.problems.midship.tables import SectionCase

LOADS = "girder_rules.loads"
LOADING = Fields(
    ship="ship",
    tanks="tanks",
    conditions="conditions",
    contents=Fields("conditions.contents", repose_rad="conditions.contents.repose_deg"),
)
LABELS = (
    *(
        f"Still-water moment {where}, {sense} [MNm]"
        for where in ("at sea", "in harbour")
        for sense in ("hogging", "sagging")
    ),
    "Wave moment, hogging [MNm]",
    "Wave moment, sagging [MNm]",
    "Still-water shear force [MN]",
    "Wave shear force [MN]",
)
MOST_UNBEATEN = 64  # of a plate's cases, if the loads differ from one design to the next


def state_names(case: SectionCase) -> list[str]:
    """Name each loading condition in still water, on a crest and in a trough or, with none, each space alone."""
    return [", ".join(words) for words in product(names(case.conditions), STATES)] or ALONE


def sailing(case: SectionCase) -> Fields:
    """Return the sources of what the CSR's loads depend on."""
    in_grillage = case.grillage and case.rules.hold_length_m is None
    return Fields(
        "rules",
        loading=LOADING,
        air_pipe_m="tanks.air_pipe_m",
        hold_length_m="grillage.hold_length_m" if in_grillage else "rules.hold_length_m",
        loads=LOADS,
    )


def add_moments(model: Model, case: SectionCase, basis: Basis) -> str:
    """Add the hull girder's design moments, and return their source."""
    if case.ship is None:
        _without_ship(model, case)
        return "moments"
    model.add(
        "girder_rules",
        partial(hull_rules.girder_rules, basis.rules),
        ship="ship",
        form="rules",
        given=Fields("hull_girder", wave_shear_kN=np.nan),
        conditions_kNm="conditions.still_water_kNm",
        conditions_kN="conditions.still_water_shear_kN",
    )
    for key, label in zip(Permissible._fields, LABELS, strict=True):
        model.value(key, f"{LOADS}.{key}", label=label)
    model.value("rules.set", 0.0, words=[basis.name], label="Rule set")
    model.assume(f"The rules are {basis.rules.title}. A pass is not compliance: no class has seen these figures.")
    _check_scope(model, case, basis)
    model.refuse("ship.draught_m: is above ship.depth_m; lower it", ("ship.draught_m", ">", "ship.depth_m"))
    for key in ("ship.ballast_draught_m", "rules.heavy_ballast_draught_m"):
        model.refuse(f"{key}: is above ship.draught_m; lower it", (key, ">", "ship.draught_m"))
    return LOADS


def _without_ship(model: Model, case: SectionCase) -> None:
    model.add("moments", hull_rules.given_moments, given="hull_girder")
    model.omit("With no [ship] table: the hull girder's elastic strength, and every plate, stiffener and frame.")
    given = {key: getattr(case.hull_girder, key) for key in hull_rules.Moments._fields[:4]}
    if not any(given.values()):
        return
    for key in (key for key, moment in given.items() if moment is None):
        model.lacks(f"ultimate-{key[-11:-8]}", f"hull_girder.{key}", "give 0 if there is none, or a [ship] table")
    if any(strake.left_space or strake.right_space for strake in case.strakes):
        model.lacks("plate-pressure", "ship", "the main dimensions give the pressures in the spaces that are named")
    if bare := [own.name for own in case.strakes if {own.corrosion_mm, own.left_space, own.right_space} == {None}]:
        model.lacks("ultimate-hog", f"strakes.{min(bare)}.corrosion_mm", "2 to 4 mm is usual; write 0 for none")


def _check_scope(model: Model, case: SectionCase, basis: Basis) -> None:
    """Say where the formulas for the loads are stretched, and ask for what they cannot give."""
    outside, ratios = "is outside the range of the wave-load formulas", "girder_rules"
    model.warn(f"the length {outside}, up to 500 m", ("ship.length_m", ">", 500.0))
    slender, flat = f"{ratios}.length_ratio", f"{ratios}.breadth_ratio"
    model.warn(f"L/B = {{ratio:.2f}} {outside}, above 5", (slender, "<", 5.0), ratio=slender)
    model.warn(f"B/D = {{ratio:.2f}} {outside}, below 2.5", (flat, ">", 2.5), ratio=flat)
    assert case.ship is not None
    if case.ship.length_m < 90:
        model.assume("Below 90 m the wave coefficient is 0.0856 L, as the classes take it; the IACS rules stop there.")
    if basis.rules.design_waves:
        message = "hull_girder.{member} is below the least that the rules design for, so that least is used"
        model.warn(message, "girder_rules.raised", Permissible._fields)
        if basis.parts.ship_type == "tanker" and not basis.long:
            model.assume("The Common Structural Rules are written for tankers of 150 m or more, and are used below it.")
    if basis.containers:
        for table, key, usual in (
            ("rules", "waterplane_coefficient", "0.8 to 0.9 is usual"),
            ("rules", "bow_flare", "1 to 2 is usual"),
            ("hull_girder", "still_water_hogging_kNm", "take it from the loading manual"),
            ("hull_girder", "still_water_sagging_kNm", "0 will do for a ship that always hogs"),
        ):
            if getattr(getattr(case, table), key) is None:
                model.lacks("hull-stress", f"{table}.{key}", usual)
        model.warn(f"L/B = {{ratio:.2f}} {outside}, up to 9", (slender, ">", 9.0), ratio=slender)
        model.omit("Whipping and warping, which UR S11A leaves to each class above a breadth of 32.26 m.")


def add_loads(model: Model, case: SectionCase, layout: Layout, basis: Basis) -> Cases:
    """Add the ship's own loads, which frames and floors take, and the load sets of plates and longitudinals."""
    parts, states = basis.parts, state_names(case)
    hogs = np.array([own.sense == "hogging" or (own.still_water_kNm or 0) > 0 for own in case.conditions], dtype=bool)
    dynamic = loading_conditions.dynamic_states(len(hogs))
    local.add_places(model, layout)
    demands = partial(duties.duties, parts, layout.roles, basis.rules)
    model.add("minima", demands, ship="ship", own_mm="strakes.min_thickness_mm", grab_t="rules.grab_t")
    girder = partial(loading_conditions.girder_loads, hogs)
    model.add("girder_loads", girder, loads=LOADS, given="conditions", draught_m="ship.draught_m")
    model.add("pressures", one_by_one(loading_conditions.at_ends, parts, basis.filling), loading=LOADING)
    model.add(
        "loads",
        partial(loading_conditions.load_sets, layout.lines, dynamic),
        girder="girder_loads",
        net50="girder.net50",
        unit_MPa_kN="unit_shear.stress_MPa_kN",
        pressure_kPa="pressures.pressure_kPa",
    )
    if solved := hold.is_solved(case):
        loading = LOADING
        if case.grillage and case.grillage.dynamic_factor:
            tanks = Fields("tanks", dynamic_factor=["grillage.dynamic_factor"] * len(case.tanks))
            loading = Fields(**LOADING.sources | {"tanks": tanks})
        model.add("on_hold", one_by_one(loading_conditions.on_hold, parts, basis.filling), loading=loading)
        hold.add_grillage(model, case, layout, "on_hold", states, dynamic)
    cases = spot_loads.cases(states, hogs, tuple(PLACES) if solved else (), design_waves=basis.rules.design_waves)
    model.add("cases", one_by_one(spot_loads.girder_cases, parts, cases), sailing=sailing(case), own="girder_loads")
    count = MOST_UNBEATEN if model.nodes["cases"].columns else None
    for sort, strakes in zip(local.SORTS, (layout.plate_strakes, layout.longitudinal_strakes), strict=True):
        load = one_by_one(spot_loads.spot_loads, parts, basis.filling, cases, strakes, count, sort == "plates")
        model.add(f"on {sort}", load, where=f"places.{sort}", sailing=sailing(case), girder="cases", duties="minima")
    for key, hint in unloaded(layout):
        model.lacks("plate-pressure", key, hint)
    _check_conditions(model, case, layout, basis)
    _describe(model, case, basis)
    return cases


def _check_conditions(model: Model, case: SectionCase, layout: Layout, basis: Basis) -> None:
    """Give no verdict while a load that the case describes reaches nothing."""
    if not case.conditions:
        return
    message = "conditions.{member}.draught_m: is above ship.depth_m; lower it"
    model.refuse(message, ("conditions.draught_m", ">", "ship.depth_m"), names(case.conditions))
    or_lower = "" if basis.rules.design_waves else ", or lower hull_girder.still_water_{}_kNm to theirs"
    wanted = (
        *(f'add one with sense = "{sense}"{or_lower.format(sense)}' for sense in ("hogging", "sagging")),
        "add one at ship.draught_m, which none reaches",
    )
    for at, usual in enumerate(wanted):
        model.lacks("plate-buckling", "conditions", usual, ("girder_loads.unreached", ">", 1.5 - np.eye(3)[at]))
    filled = {filling.name for condition in case.conditions for filling in condition.contents}
    boxes = any(condition.containers_t for condition in case.conditions)
    named = [tank for at, tank in enumerate(case.tanks) if at in layout.spaces]
    if empty := [
        t.name for t in named if t.name not in filled and not (t.content == "dry" and (boxes or not t.density_t_m3))
    ]:
        model.lacks("plate-pressure", "conditions", f"add one that fills {listed(empty)}")
    if case.grillage is None:
        usual = "containers rest on the floors and girders; give hold_length_m and floor_thickness_mm"
        model.lacks("floor-yield", "grillage", usual, ("conditions.containers_t", ">", 0.0))


def _describe(model: Model, case: SectionCase, basis: Basis) -> None:
    model.assume("Shear flows round the cells of the net50 section, and each panel is checked for its greatest.")
    own = (
        "the named loading conditions, each in still water, on a crest and in a trough"
        if case.conditions
        else "each space alone"
    )
    sea = "The sea's pressure on them is the envelope of the design waves. Cargo has a level surface."
    if basis.rules.design_waves:
        model.assume(
            f"Plates and longitudinals take the rules' load sets for a {basis.parts.ship_type}, at mid-hold.",
            "A bulk carrier's framed side buckles under the mean stress over its height.",
            f"Frames and the double bottom take {own}. {sea}",
        )
        model.omit("Torsion; flooding, sloshing and steel coils; the rules' finite-element analysis.")
    else:
        model.assume(f"Plates, longitudinals and frames take {own}. {sea}")
        model.omit("Torsion and horizontal bending; flooding and tank tests.")
