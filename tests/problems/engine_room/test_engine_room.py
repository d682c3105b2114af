"""The engine room's fields, framing and mass, against closed forms and the rules' worked example."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
from sheets import assert_sheets
from sterns import BOX, MR, TANKER, fields_of
from support import CASES, TESTS, assert_same_values, command, refusal

import hullwright
from hullwright.problems.core.candidates import Candidates
from hullwright.problems.kinds import read_case
from hullwright.studies.example import find

ORDINARY = TESTS / "faults" / "shafting" / "mr-engine-room.toml"
STATED = {"ship.length_m": 176, "shell.casing_share": 0.3, "shell.casing_beams": True}


def worst(result, check_id, member=None):
    return max((c for c in result.checks if c.id == check_id and member in (None, c.member)), key=lambda c: c.severity)


@pytest.mark.slow
@pytest.mark.parametrize("deck_mm", [10, 70], ids=["axis in the lower side", "axis in the upper side"])
def test_the_shear_flow_is_the_first_moment_summed_strip_by_strip(deck_mm):
    overrides = BOX | {"fields.deck.thickness_mm": deck_mm}
    state = hullwright.build_model(TANKER, overrides=overrides | {"fields.upper-side.thickness_mm": 16}).written
    smeared, side = state.one("smeared.lengthwise_mm") / 1000, np.arange(0.0005, 40.3, 0.001)
    z = np.array([0, 5, *side, 40.3])
    area = np.array([*40 * smeared[:2], *0.002 * np.where(side < 20, smeared[2], smeared[3]), 40 * smeared[4]])
    arm = z - np.average(z, weights=area)
    flow = 2e5 * -np.cumsum(area * arm)[1:-1] / (2 * (area * arm**2).sum())  # kN/m, up the side from the bilge
    assert (arm[2:-1][side < 20].max() > 0) == (deck_mm == 10)
    wanted = [[flow[0] / 30, flow[:20001].max() / 30], [flow[20000:].max() / 16, flow[-1] / 16]]
    np.testing.assert_allclose(state.one("loaded.loads.shear_stress_MPa")[2:4, ::2], wanted, rtol=1e-4)


def test_a_thin_side_fails_under_the_shear_flow_even_if_a_format_1_case_asks_for_the_mean():
    thin = {"fields.lower-side.thickness_mm": 40, "fields.upper-side.thickness_mm": 18}
    case = TESTS / "formats" / "1" / "cases" / f"{TANKER}.toml"
    result = hullwright.check(case, overrides=thin | {"hull_girder.shear_stress": "mean"})
    assert not worst(result, "plate-yield", "upper-side").holds
    assert any("hull_girder.shear_stress: is dropped" in warning for warning in result.warnings)


def test_the_least_sizes_of_a_200_m_ship_with_a_9000_kW_diesel():
    """The rules' formulas, worked by hand for 90 rpm and a bolted length of 8 m."""
    engine = {"seating.power_kW": 9000, "seating.speed_rpm": 90, "seating.length_m": 8, "shell.flat_thickness_mm": 9}
    hull = read_case(find(MR))[1].hull.model_dump(exclude={"frame_spacing_mm"})
    result = hullwright.check(MR, overrides={"hull": hull, "ship.length_m": 200, **engine})
    assert (result.values["frame_spacing_mm"], result.values["flats.min_thickness_mm"]) == (850, 8.5)
    plates = {"bottom": 13, "lower-side": 13, "upper-side": 13, "deck": 8.5, "inner-bottom": 11.4}
    assert {name: worst(result, "plate-minimum", name).demand for name in plates} == pytest.approx(plates)
    least = {"floor-minimum": 10.94, "girder-minimum": 12.56, "web-minimum": 8.49, "flat-minimum": 8.5}
    least |= {"seating-area": 91500, "seating-plate": 49.3, "seating-girder": 54.8, "seating-floor": 23.6}
    assert {key: worst(result, key).demand for key in least} == pytest.approx(least, rel=2e-3)
    net = {
        "floor-minimum": 18,
        "girder-minimum": 30,
        "seating-girder": 60,
        "seating-area": 1800 * 60,
        "flat-minimum": 7,
    }
    assert {key: worst(result, key).capacity for key in net} == pytest.approx(net)
    assert worst(result, "web-spacing").capacity == pytest.approx(3.4)
    assert worst(result, "shell-stress", "flats")


def test_the_cases_own_least_thickness_can_only_raise_the_rules():
    low, high = (hullwright.check(MR, overrides={"hull.min_thickness_mm": least}) for least in (0, 14))
    assert worst(low, "plate-minimum", "deck").demand == pytest.approx(4.5 + 0.02 * 176)
    assert worst(high, "plate-minimum", "deck").demand == worst(high, "floor-minimum").demand == 14


@pytest.mark.slow
def test_an_ordinary_case_of_format_1_gives_its_figures_but_no_pass_and_no_search():
    result = hullwright.check(ORDINARY)
    assert not result.feasible
    assert {"ship.length_m", "shell.casing_share", "shell.casing_beams", "seating"} <= {x.key for x in result.lacking}
    assert result.values["mass_t"] > 0 < result.values["buoyancy_kN.laden"]
    refused = command("optimise", ORDINARY)
    assert (refused.status, "ship.length_m: is missing" in refused.err) == (2, True)


def test_what_a_search_once_made_of_that_case_fails():
    thin = {f"fields.{name}.thickness_mm": 8 for name in ("upper-side", "deck")}
    sparse = {"double_bottom.girder_thickness_mm": 3, "floors.count": 5}
    result = hullwright.check(ORDINARY, overrides=STATED | thin | sparse)
    failed = {(check.id, check.member) for check in result.checks if not check.holds}
    wanted = {("plate-minimum", "upper-side"), ("plate-minimum", "deck"), ("web-spacing", "side web")}
    assert wanted | {("girder-minimum", "girder"), ("shell-stress", "girder"), ("girder-shear", "girder")} <= failed


@pytest.mark.slow
@pytest.mark.parametrize(
    "key", ["hull.wave_head_m", "hull.corrosion_mm", "ship.length_m", "shell.casing_share", "shell.casing_beams"]
)
def test_without_a_load_an_allowance_or_the_casing_a_design_is_not_judged(key):
    table, _, name = key.partition(".")
    rest = getattr(read_case(find(MR))[1], table).model_dump(exclude={name}, exclude_none=True)
    result = hullwright.check(MR, overrides={table: rest})
    assert (result.verdict, [lack.key for lack in result.lacking]) == ("not judged", [key])


def test_with_no_casing_its_beams_need_not_be_stated():
    assert not hullwright.check(MR, overrides={"shell": {"casing_share": 0}}).lacking


@pytest.mark.parametrize("bare", [["upper-side"], ["deck"], ["upper-side", "deck"]])
def test_an_upper_field_without_web_frames_is_not_judged(bare):
    fields = [{k: v for k, v in f.items() if f["name"] not in bare or "frame_" not in k} for f in fields_of(MR)]
    result = hullwright.check(MR, overrides={"fields": fields})
    assert [lack.key for lack in result.lacking] == [f"fields.{name}.frame_span_m" for name in bare]
    assert {c.member for c in result.checks if c.id == "frame-modulus"} == {"upper-side", "deck"} - set(bare)


def test_the_mass_of_a_box_by_hand():
    """Three floors would stand between main floors under the 6 m engine, and one elsewhere."""
    box = {
        f"stations.{s.name}.{level}_m": 10.0
        for s in read_case(find(MR))[1].stations
        for level in ("bottom", "flat", "deck")
    }
    values = hullwright.check(MR, overrides=box).values
    least, under = 1.7 * 176 ** (1 / 3) + 1 + 2, 6 / 3.2
    between, seating = 3 * under + (7 - under), np.sqrt(55 + 40 * 7600 / 88 / 6) + 2
    wanted = {
        "floors": 6 * 20 * 2 * 20,
        "intermediate_floors": between * 20 * 2 * least,
        "double_bottom": 22.4 * 2 * 128,
        "web_stiffeners": ((6 + between) * 20 * 2 + 4 * 22.4 * 2) * 150 * 12 / 900,
        "seating": 2 * 6 * 1.8 * 62 + under * 2 * 4 * (seating - 20 + 3 * (seating - least)),
    }
    assert {part: values[f"{part}.mass_t"] / 7.85e-3 for part in wanted} == pytest.approx(wanted)
    parts = [mass for key, mass in values.items() if key.endswith(".mass_t") and key != "arrangement.mass_t"]
    assert values["mass_t"] == pytest.approx(sum(parts))


def test_intermediate_floors_shorten_the_span_of_the_double_bottom_alone():
    np.testing.assert_allclose(hullwright.build_model(MR).written.one("pitch.spans_m"), [1.6, 1.6, 3.2, 3.2, 3.2])


def test_floors_webs_and_girders_are_checked_net_of_corrosion():
    new, worn = (hullwright.check(MR, overrides={"hull.corrosion_mm": loss}) for loss in (0, 4))
    for check in ("frame-stress", "floor-stress", "floor-shear", "girder-shear", "web-panel", "flange-buckling"):
        assert worst(worn, check).utilisation > 1.1 * worst(new, check).utilisation, check
    assert worst(worn, "shell-stress", "floor").demand == pytest.approx(worn.values["shell_stress_MPa.floor"] * 20 / 16)


@pytest.mark.slow
def test_transverse_frames_add_mass_but_no_hull_girder_area_and_their_plating_buckles_sooner():
    across = {"fields.lower-side.framing": "transverse"}
    along, framed = hullwright.check(MR), hullwright.check(MR, overrides=across)
    heavier = hullwright.check(MR, overrides=across | {"fields.lower-side.profile": "HP 400x14"})
    assert framed.values["fields.mass_t"] == pytest.approx(along.values["fields.mass_t"])  # both 800 mm apart
    assert heavier.values["inertia_m4"] == framed.values["inertia_m4"] < along.values["inertia_m4"]
    assert worst(framed, "plate-pressure-across").utilisation > worst(along, "plate-pressure", "lower-side").utilisation
    assert worst(framed, "web-spacing").capacity == pytest.approx(5 * 0.8)
    assert worst(heavier, "web-depth").demand == pytest.approx(800)
    deck = hullwright.check(MR, overrides={"fields.deck.framing": "transverse"})
    assert worst(deck, "plate-buckling", "deck").utilisation > 1.5 * worst(along, "plate-buckling", "deck").utilisation
    assert assert_sheets(MR, across | {"shell.flat_thickness_mm": 10, "shell.casing_wall_mm": 16})


def test_a_short_span_of_frames_is_paid_for_in_stringers():
    across = {"fields.lower-side.framing": "transverse"}
    long, short = (hullwright.check(MR, overrides=across | {"fields.lower-side.span_m": span}) for span in (50, 0.5))
    assert (
        worst(short, "stiffener-modulus", "lower-side").demand
        < worst(long, "stiffener-modulus", "lower-side").demand / 50
    )
    assert long.values["stringers.mass_t"] == 0
    assert short.values["stringers.mass_t"] > short.values["webs.mass_t"]


def test_no_steel_is_free_to_a_search():
    usual, close = (hullwright.check(MR, overrides={"floors.stiffener_spacing_mm": b}).values for b in (900, 90))
    assert close["web_stiffeners.mass_t"] == pytest.approx(10 * usual["web_stiffeners.mass_t"])
    varied = hullwright.check(MR, overrides={'vary."shell.casing_wall_mm"': {"min": 0, "max": 30}}).values
    assert varied["mass_t"] == pytest.approx(usual["mass_t"] + usual["arrangement.mass_t"])
    with pytest.raises(hullwright.CaseError, match="does not weigh it"):
        hullwright.optimise(MR, overrides={'vary."fields.deck.frame_span_m"': {"min": 1, "max": 6}})


def test_an_upper_frame_spans_at_least_from_flat_to_flat():
    """A span of 7 m leaves the 10.1 m of the upper side as one tier."""
    spans = hullwright.build_model(MR, overrides={"fields.upper-side.frame_span_m": 7}).written.one("upper.span_m")
    assert spans[0] == pytest.approx(np.hypot(10.1, 1.1))


def test_the_order_of_the_fields_and_a_station_on_a_straight_line_change_nothing():
    stations = [station.model_dump() for station in read_case(find(MR))[1].stations]
    middle = {key: (stations[2][key] + stations[3][key]) / 2 for key in stations[2] if key != "name"}
    stations.insert(3, middle | {"name": "between"})
    other = hullwright.check(MR, overrides={"fields": fields_of(MR)[::-1], "stations": stations})
    assert_same_values(other.values, hullwright.check(MR).values, rel=1e-6, absolute=1e-5)


def test_a_longitudinal_too_deep_for_its_frames_fails():
    result = hullwright.check(MR, overrides={"fields.deck.frame_web_height_mm": 300})
    assert not worst(result, "stiffener-depth", "deck").holds


def test_no_lighter_stiffening_passes_than_the_inner_solve_chose():
    document, case = read_case(find(MR))
    model = Candidates(document, case).model
    costly = model.costly["solved"]
    fit = costly.fitted(model.written.read(costly.features), costly.answer(model.written)[None], 0)
    candidates = Candidates(document, case, fits={"solved": fit})
    with np.errstate(all="ignore"):
        (sized,), _ = candidates.inner_solve(2).complete(candidates.space.written())
    (chosen,) = candidates.summaries(sized[None])
    assert chosen.feasible
    profile, spacing = (candidates.space.column(f"fields.bottom.{key}") for key in ("profile", "spacing_mm"))
    grid = np.stack(np.meshgrid(*(candidates.space.variables[at].levels for at in (profile, spacing))), axis=-1)
    others = np.tile(sized, (grid.size // 2, 1))
    others[:, [profile, spacing]] = grid.reshape(-1, 2)
    state = candidates.model.state(others)
    own = (check for check in model.checks if check.members[0] == "bottom")
    used = np.hstack([state.read(check.utilisation)[:, 0] for check in own])
    assert state["weight.total_t"][used.max(axis=1) <= 1].min() == pytest.approx(chosen.values["mass_t"], rel=5e-4)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"bearings.intermediate.x_m": 45}, "bearings.intermediate.x_m: 45 m is off the shaft"),
        (
            {"hull.forward_bulkhead_m": 30},
            "bearings.gear-forward.x_m: is 31.035 m, but must be at or aft of the forward bulkhead",
        ),
        (
            {"hull.forward_bulkhead_m": 60},
            "hull.forward_bulkhead_m: is 60 m, but must be at or aft of the last station",
        ),
        ({"hull.aft_bulkhead_m": 50}, "hull.aft_bulkhead_m: is 50 m, but must be aft of the forward bulkhead"),
        (
            {"stations.aft-end.x_m": 5},
            "bearings.tube-aft.x_m: is 3.8 m, but must be at or forward of the first station",
        ),
        ({"stations.frame-25.x_m": 5}, "stations.frame-25.x_m: is not forward of the station before"),
        ({"hull.main_flat_m": 41}, "hull.main_flat_m: is 41 m, but must be below the deck"),
        ({"double_bottom.height_m": 20}, "must be below the main flat"),
        ({"conditions.full.draught_m": 45}, "conditions.full.draught_m: is 45 m, but must be at or below the deck"),
        ({"floors.count": 400}, "floors.count: frame spaces from the first station to the last"),
        (
            {"fields.upper-side.frame_span_m": 0.1},
            "hull.lower_flats: with the upper side's frame_span_m, gives 207 tiers",
        ),
        ({"machinery.aft_end_m": 48, "machinery.length_m": 5}, "passes a bulkhead"),
        ({"fields.bottom.span_m": 0.5}, 'is only for framing = "transverse"'),
        ({"seating": {"length_m": 8, "top_plate_width_mm": 900, "top_plate_mm": 50}}, "seating.power_kW: is missing"),
        ({"fields.deck.name": "decks"}, "fields.decks"),
        (
            {"fields.bottom.frame_span_m": 5, "fields.bottom.frame_web_height_mm": 900},
            "is only for upper-side and deck",
        ),
        ({"alignment.balance": "full"}, "alignment.balance: must be the first condition, mid"),
        (
            {"conditions.full": {"name": "full", "draught_m": 29, "hull_factor": 2}},
            "conditions.full.hull_factor: is computed",
        ),
    ],
)
def test_refusals(overrides, message):
    assert message in refusal(TANKER, overrides)


def test_a_seating_needs_its_girders():
    assert "double_bottom.girder_count: is 2, but" in refusal(MR, {"double_bottom.girder_count": 2})
    assert "seating.girders: one under each top plate" in refusal(MR, {"seating.girders": 1})


@pytest.mark.parametrize(
    ("after", "line"), [("[hull]\n", "flexibility_mm_kN = [[0]]"), ("format = 2\n", "hull_curves = []")]
)
def test_a_given_hull_is_refused(after, line):
    Path("case.toml").write_text(
        find(TANKER).read_text(encoding="utf-8").replace(after, f"{after}{line}\n"), encoding="utf-8"
    )
    assert "is computed from the structure" in refusal("case.toml")


@pytest.mark.slow
def test_the_slope_in_the_stern_tube_is_checked_though_the_case_does_not_name_the_tube():
    text = CASES["engine-room-700k"].read_text(encoding="utf-8")
    Path("bare.toml").write_text(re.sub(r"(?s)\[stern_tube\].*?\n\n", "", text), encoding="utf-8")
    solved = hullwright.check("bare.toml")
    names = [bearing["name"] for bearing in tomllib.loads(text)["bearings"]]
    fixed = {f"bearings.{name}.offset_mm": own for name, own in zip(names, solved.values["offsets_mm"], strict=True)}
    fixed["alignment"] = {"solve": "none", "min_margin_mm": 0}
    bored = {"stern_tube": {"bearing": "tube-aft", "bore_slope_mrad": solved.values["bore_slope_mrad"]}}
    assert solved.feasible
    assert hullwright.check("bare.toml", overrides=fixed | bored).feasible
    straight = hullwright.check("bare.toml", overrides=fixed)
    assert {check.id for check in straight.checks if not check.holds} == {"relative-slope"}


@pytest.mark.parametrize("name", ["mr-engine-room", "vlcc-engine-room"])
def test_a_bundled_shaft_is_thick_enough_for_the_engine_on_its_seating(name):
    engine = hullwright.build_model(name).case.seating
    drive = {"power_kW": engine.power_kW, "speed_rpm": engine.speed_rpm, "tensile_MPa": 600, "propeller": "propeller"}
    assert hullwright.check(name, overrides={"drive": drive}).values["utilisation.shaft-diameter"] <= 1
