"""Lines that once passed, or failed, for the wrong reason; and lines as their makers draw them."""

import copy

import numpy as np
import pytest
from lines import BUSH, DRIVE, TORSION, random_line, two_stroke, under_way, uniform_line, write
from support import TESTS, assert_same_values, command, refusal

import hullwright
from hullwright.case import migration

G = 9.80665
FAULTS = TESTS / "faults"
MR_DRIVE = {"power_kW": 7600, "speed_rpm": 88, "tensile_MPa": 600, "propeller": "prop"}


def fault(name, overrides=None):
    return hullwright.check(FAULTS / f"{name}.toml", overrides=overrides)


def lacking(case, overrides=None):
    result = hullwright.check(case if isinstance(case, str) else write(case), overrides=overrides)
    assert not result.feasible
    return [lack.key for lack in result.lacking]


def test_a_line_with_no_limits_takes_the_usual_ones():
    result = fault("unsafe/shaft-no-limits", {"segments.a.diameter_mm": 40})
    bending = next(check for check in result.governing() if check.id == "shaft-bending")
    assert (bending.demand, bending.capacity) == pytest.approx(
        (5 * G * 1 / (np.pi * 0.04**3 / 32) / 1000, 2 * G), rel=0.01
    )
    limits = {check.member: check.capacity for check in result.checks if check.id == "bearing-pressure"}
    assert limits == pytest.approx({"aft": 0.06 * G, "fwd": 0.07 * G})
    assert result.verdict == "fails"


@pytest.mark.parametrize("name", ["unsafe/shaft-no-limits", "shafting/thin"])
def test_a_varied_diameter_needs_the_power(name):
    done = command("optimise", FAULTS / f"{name}.toml", "--no-report")
    assert done.status == 2
    assert "a varied diameter needs the power" in done.err


@pytest.mark.parametrize(("share", "verdict"), [(0.5, "not judged"), (0.99, "not judged"), (1.01, "passes")])
def test_a_shaft_that_is_thin_for_its_propeller_needs_the_power_though_it_is_not_varied(share, verdict):
    usual = 100 * np.cbrt(50 * 15.2 * np.pi / 30 * 560 / 760)
    result = fault("shafting/thin", {"vary": {}, "segments.inter.diameter_mm": share * usual})
    assert result.verdict == verdict
    assert [lack.key for lack in result.lacking] == ["drive"] * (share < 1)


def test_with_the_power_the_thinnest_shaft_is_the_rules():
    best = hullwright.optimise(
        FAULTS / "shafting/thin.toml", overrides={"drive": MR_DRIVE, "segments.tube.diameter_mm": 490}
    )
    rule = 100 * np.cbrt(7600 / 88 * 560 / 760)
    assert best.feasible
    assert best.design["segments.inter.diameter_mm"] == 10 * np.ceil(rule / 10) == 400
    assert best.values["rule_diameter_mm"][:3] == pytest.approx([0, rule, 1.22 * rule])  # the nut carries no torque


def test_a_curve_or_a_thermal_rise_that_nothing_uses_is_refused():
    path, used = FAULTS / "unsafe/curve-unused.toml", {"conditions.laden.hull_curve": "laden"}
    assert "hull_curves.laden: bends the line in no checked condition" in refusal(path)
    assert "bends the line in no" in refusal(path, used | {"conditions.laden.hull_factor": 0})
    assert "bearings.mid.thermal_rise_mm: no checked condition is hot" in refusal(path, used)
    values = hullwright.check(path, overrides=used | {"bearings.mid.thermal_rise_mm": 0}).values
    assert values["utilisation.shaft-bending"] == pytest.approx(2.96, abs=0.005)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"bearings.tube-aft.length_m": 11}, "bearings.tube-aft.length_m: 11 m does not fit"),
        ({"bearings.tube-aft.length_m": 6}, "bearings.tube-aft.length_m: 6 m does not fit"),
        ({"bearings.main-3.length_m": 1.5}, "bearings.main-3.length_m: 1.5 m does not fit"),
        ({"bearings.intermediate.x_m": 8.2}, "bearings.intermediate.x_m: the bearing is on a flange"),
        ({"bearings.intermediate.x_m": 15.25}, "bearings.intermediate.x_m: the bearing is on a flange"),
        ({"couplings.tail.x_m": 11.3}, "is on a flange or a coupling"),
        ({"stern_tube.contact": BUSH | {"aft_end_x_m": 0.8}, "masses.propeller.x_m": 1}, "does not fit"),
        ({"stern_tube.contact": BUSH, "bearings.tube-aft.clearance_mm": 1}, "is not that of [stern_tube.contact]"),
        ({"stern_tube.film.viscosity_Pas": 0.1}, "stern_tube.contact: is missing"),
        ({"torsion": TORSION}, "drive: is missing; [torsion] needs"),
        ({"conditions.laden-hot.propeller.moment_share": 0.3}, "conditions.laden-hot.speed_rpm: is missing"),
        ({"conditions.*.waive": ["bearing-load"]}, "bearing-load is waived everywhere"),
        ({"segments.cone.aft_diameter_mm": 450}, "segments.cone.diameter_mm: is given beside the end of a cone"),
        ({"drive": DRIVE | {"min_speed_rpm": 100}}, "drive.min_speed_rpm: is above speed_rpm"),
        ({"drive": DRIVE, "torsion": TORSION | {"firing_order": [1, 2, 3]}}, "torsion.firing_order: must list once"),
        ({"drive": DRIVE, "torsion": TORSION | {"engine_x_m": 0.2}}, "is not forward of the propeller"),
        ({"drive": DRIVE, "torsion": TORSION | {"harmonics": [{"order": 1.5, "torque_kNm": 9}]}}, "order 1.5 does not"),
    ],
)
def test_what_cannot_be_built_or_solved_is_refused(overrides, message):
    assert message in refusal("shaft-two-stroke", overrides)


def test_length_beyond_four_diameters_lowers_no_pressure():
    values = hullwright.check("shaft-two-stroke", overrides={"bearings.tube-aft.length_m": 5}).values
    assert values["pressures_MPa.laden-hot"][0] == pytest.approx(
        1000 * values["reactions_kN.laden-hot"][0] / 4 / 520**2
    )


def test_no_pass_where_a_check_applies_and_its_table_is_missing():
    line = two_stroke()
    line["bearings"][0]["role"], line["bearings"][-1]["role"] = "stern-tube", "main"
    assert hullwright.check(write(line)).feasible
    assert lacking({key: own for key, own in line.items() if key != "engine"}) == ["engine"]
    assert lacking(line, {"drive": DRIVE | {"blades": 4}}) == ["whirling", "torsion"]
    assert lacking(line, {"gear.bearings": ["main-4", "main-3"]}) == ["gear.max_load_difference_kN"]
    assert lacking(line, {"conditions.*.speed_rpm": 90}) == ["conditions"]
    assert lacking(line, {"hull_curves.light-to-laden.degree": 1}) == ["hull_curves.light-to-laden.degree"]
    assert lacking(line, {"hull_curves.light-to-laden.origin_x_m": 4}) == ["hull_curves.x_m"]
    varied = {"drive": DRIVE | {"type": "electric"}, 'vary."segments.crank.diameter_mm"': {"min": 100, "max": 400}}
    assert lacking(line, varied) == ["segments.crank.checked"]
    thrust = {"drive": DRIVE, "torsion": TORSION, "conditions.laden-running.speed_rpm": 95}
    assert lacking(line, thrust | {"conditions.laden-running.propeller.force_share": 0.01}) == ["drive.thrust_kN"]


def test_a_real_lining_gives_a_converged_pressure_near_hertz():
    result = fault("shafting/lining", {"stern_tube.contact.lining_thickness_mm": 3})
    values, x = result.values, np.array(result.values["contact.x_m"])
    assert result.feasible
    assert values["contact.bedding_MPa_mm"] == pytest.approx(1 / (3 / 52000 + 0.06 * 480 / 1e5 + 0.3 * 480 / 206000))
    # Hertz's line contact of steel in iron, under the load per length that gives the bedding's peak.
    peak, k, play = values["contact.peak_pressure_MPa"], values["contact.bedding_MPa_mm"], 0.4
    per_mm = 4 / 3 * peak * 240 * np.sqrt(2 * peak / k / play)
    hertz = np.sqrt(per_mm * play / 240**2 / (np.pi * 0.91 * (1 / 206000 + 1 / 1e5)))
    assert peak == pytest.approx(hertz, rel=0.35)
    assert x[[0, -1]] == pytest.approx([1.57, 2.55])


def test_the_number_of_slices_is_dropped_from_an_old_case():
    given = fault("shafting/lining", {"stern_tube.contact.slices": 20})
    assert given.values == fault("shafting/lining").values
    assert any("stern_tube.contact.slices: is dropped" in warning for warning in given.warnings)
    for kind in ("shaft-line", "engine-room"):
        edits, notes = migration.upgrade({"format": 1, "kind": kind, "stern_tube": {"contact": {"slices": 30}}})
        assert (edits[-1][0], len(notes)) == (("stern_tube", "contact", "slices"), 1)


def test_the_contact_and_the_checks_have_one_set_of_reactions():
    bush = {"aft_end_x_m": 1.57, "clearance_mm": 0.8, "lining_modulus_MPa": 52000, "lining_thickness_mm": 50}
    result = fault("shafting/running", {"stern_tube.contact": bush})
    for check in result.checks:
        if (check.id, check.member) == ("bearing-load", "aft"):
            assert check.capacity == pytest.approx(result.values[f"contact.load_kN.{check.condition}"])


def test_an_alignment_exists_once_the_limits_under_way_apply():
    assert fault("shafting/running").values["margin_mm"] < 0
    bush = {"aft_end_x_m": 1.57, "clearance_mm": 0.8, "lining_modulus_MPa": 52000, "lining_thickness_mm": 3}
    running = {f"conditions.{name}.speed_rpm": 88 for name in ("ahead", "turn")} | {"bearings.fwd.clearance_mm": 0.8}
    tube = {"stern_tube.contact": bush, "stern_tube.film.viscosity_Pas": 0.09, "segments.tube.diameter_mm": 490}
    result = fault("shafting/running", running | tube | {"drive": MR_DRIVE})
    assert result.feasible
    assert result.values["margin_mm"] > 0.1
    under_way = {(check.id, check.member) for check in result.checks if check.condition == "turn"}
    assert under_way >= {("oil-film", "aft"), ("bearing-load", "int"), ("bearing-pressure", "fwd")}
    assert not under_way & {("relative-slope", "aft"), ("bearing-pressure", "aft"), ("bearing-load", "fwd")}


def test_the_bore_follows_the_hulls_own_slope():
    x, z = [1.9, 5.8, 10, 14.4, 18.8], [0, 0, -0.22, -0.7, -1.35]
    tangent = np.polyval(np.polyder(np.polyfit(x, z, 3)), 1.9)
    shares = {"ballast": 0.35, "laden": 1, "ahead": 1}
    typed = fault("shafting/chord", {f"conditions.{name}.hull_slope_mrad": s * tangent for name, s in shares.items()})
    result = fault("shafting/chord")
    assert_same_values(result.values, typed.values, absolute=1e-4, rel=1e-5)
    assert result.verdict == "fails"

    chord = np.diff(np.polyval(np.polyfit(x, z, 3), [1.9, 12])).item() / 10.1
    for slope, used in ((chord, 0.98), (0, 1.05)):  # to the far intermediate bearing; and between the first two points
        other = fault("shafting/chord", {f"conditions.{name}.hull_slope_mrad": s * slope for name, s in shares.items()})
        assert other.values["utilisation.relative-slope"] == pytest.approx(used, abs=0.01)


def test_the_whirling_mode_that_fails_is_listed():
    result = fault("shafting/longline")
    for sense in ("forward", "backward"):
        (check,) = (check for check in result.checks if check.condition == f"{sense} whirl")
        listed = np.array(result.values[f"whirling.{sense}_Hz"])
        assert np.abs(listed / 20 - 1).min() == pytest.approx(check.capacity)
        assert len(listed) >= 6
    assert not result.feasible


def test_a_jack_moves_with_its_bearing():
    moved = {"bearings.intermediate.x_m": 13}
    old = write({key: own for key, own in two_stroke().items() if key != "open"})
    factor = hullwright.check(old, overrides=moved).values["jack_factor.intermediate"]
    placed = hullwright.check(old, overrides=moved | {"bearings.intermediate.jack_x_m": 12.5}).values
    swept = hullwright.sweep(old, {"bearings.intermediate.x_m": [13]}).points[0].values
    assert factor == pytest.approx(placed["jack_factor.intermediate"]) == swept["jack_factor.intermediate"]
    assert factor == pytest.approx(1, abs=0.2)


def test_a_cone_weighs_what_a_frustum_does():
    values = fault("files/shaft-table/a").values
    cone, body = np.pi / 12 * (0.09 + 0.12 + 0.16), np.pi / 4 * 0.16 * 5
    fore = (cone * (0.09 + 2 * 0.12 + 3 * 0.16) / (4 * 0.37) + body * 3.5) / 6
    assert values["reactions_kN.static"] == pytest.approx(7.85 * G * np.array([cone + body - fore, fore]), rel=1e-5)


def test_an_overhung_cone_droops_as_the_closed_form_says():
    """A weightless cone with a load at its tip droops P l³/(3 E I) × D/d more than its root's slope gives."""
    line = uniform_line([2, 6], 4, 0.4) | {
        "masses": [{"name": "tip", "x_m": 0, "mass_t": 1}, {"name": "m", "x_m": 6, "mass_t": 1}]
    }
    cone = {"name": "cone", "length_m": 2, "aft_diameter_mm": 250, "forward_diameter_mm": 400}
    line["segments"] = [own | {"mass_t_m": 0} for own in (cone, *line["segments"])]
    state = hullwright.build_model(write(line)).written
    bending = 206e6 * np.pi * 0.4**4 / 64
    wanted = G * (2**3 / 3 * 400 / 250 + 2**2 * 4 / 3) / bending
    assert -state.one("aligned.aft_end")[0, 0] / 1000 == pytest.approx(wanted, rel=1e-3)


def test_a_sleeve_of_the_shafts_own_metal_is_a_thicker_shaft():
    bronze = {"youngs_modulus_MPa": 110000, "density_t_m3": 8.5, "fluid_density_t_m3": 1.025}
    sleeved, solid = (uniform_line([0, 3, 8], 8, diameter) for diameter in (0.3, 0.34))
    sleeved["segments"][0] |= bronze | {
        "sleeve_thickness_mm": 20,
        "sleeve_density_t_m3": 8.5,
        "sleeve_modulus_MPa": 110000,
    }
    solid["segments"][0] |= {"fluid_density_t_m3": 1.025}
    solid["material"] = {"youngs_modulus_MPa": 110000, "density_t_m3": 8.5}
    got, wanted = (hullwright.check(write(line)).values for line in (sleeved, solid))
    for key in ("reactions_kN.static", "pressures_MPa.static", "influence_kN_mm", "shaft_mass_t"):
        np.testing.assert_allclose(got[key], wanted[key])
    assert got["max_bending_MPa"] == pytest.approx(wanted["max_bending_MPa"] * 300 / 340)


def test_in_dry_dock_the_bearings_carry_the_whole_dry_weight():
    values = hullwright.check("shaft-two-stroke", overrides={"conditions.ballast-cold.dry_dock": True}).values
    weight = G * (values["shaft_mass_t"] + 19.5 + 4.2 + 2 + 4 * 12.5)
    assert sum(values["reactions_kN.ballast-cold"]) == pytest.approx(weight)
    buoyancy = G * (1.025 * (2.57 + 1.25 * np.pi * 0.245**2) + 0.9 * 5.6 * np.pi * 0.26**2)
    assert sum(values["reactions_kN.ballast-hot"]) == pytest.approx(weight - buoyancy)


@pytest.mark.parametrize("seed", range(4))
def test_a_line_split_and_reordered_gives_one_result(seed):
    line = random_line(seed, "timoshenko") if seed else under_way() | {"torsion": TORSION}
    other, random = copy.deepcopy(line), np.random.default_rng(seed)
    for key in ("bearings", "masses", "conditions"):
        other[key] = [other[key][at] for at in random.permutation(len(other[key]))]
    other["segments"] = [
        segment | {"name": f"{segment['name']}{at}", "length_m": share * segment["length_m"]}
        for segment in line["segments"]
        for at, share in enumerate((0.3, 0.7))
    ]
    first, second = (hullwright.check(write(own)) for own in (line, other))
    worst = [{check.id: check.utilisation for check in result.governing()} for result in (first, second)]
    for own in worst:
        own.pop("installation-margin", None)  # it rests on the stations, which the cuts move
    assert worst[0] == pytest.approx(worst[1], rel=5e-3)
