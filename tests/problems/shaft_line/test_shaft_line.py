"""Static alignment against closed forms, PyNite, HiGHS and SR152."""

from itertools import combinations

import numpy as np
import pytest
from lines import pynite_reactions, random_line, uniform_line, write
from scipy.optimize import linprog
from support import command, refusal

import hullwright
from hullwright.disciplines.solvers.programmes import minimise

G = 9.80665
TF = G


@pytest.mark.parametrize("seed", range(8))
def test_reactions_agree_with_pynite_and_sum_to_the_load(seed):
    line = random_line(seed)
    values = hullwright.check(write(line)).values
    reactions, lifts = values["reactions_kN.only"], values["lift_mm.only"]
    weight = G * (values["shaft_mass_t"] + sum(mass["mass_t"] for mass in line["masses"]))
    assert sum(reactions) == pytest.approx(weight - line["conditions"][0]["loads"][0]["force_kN"], rel=1e-9)
    # PyNite's supports also pull, so it is given those that the shaft rests on; then no other may be penetrated.
    wanted, heights = pynite_reactions(line, resting=[lift == 0 for lift in lifts])
    np.testing.assert_allclose(reactions, wanted, atol=1e-5 * weight)
    np.testing.assert_allclose(values["shaft_height_mm.only"], heights, atol=1e-4)
    assert min(reactions) >= 0
    assert min(lifts) >= 0


@pytest.mark.parametrize("seed", range(4))
def test_influence_numbers_are_symmetric_and_blind_to_a_straight_line(seed):
    line = random_line(seed, theory="timoshenko")
    influence = np.array(hullwright.check(write(line)).values["influence_kN_mm"])
    x = [bearing["x_m"] for bearing in line["bearings"]]
    noise = 1e-8 * np.abs(influence).max()
    np.testing.assert_allclose(influence, influence.T, atol=noise)
    np.testing.assert_allclose(influence @ np.column_stack([np.ones(len(x)), x]), 0, atol=100 * noise)
    assert (np.diag(influence) > 0).all()


def test_two_spans_with_shear_match_the_closed_form():
    diameter, span, bore = 0.5, 2.0, 0.3
    line = uniform_line([0, span, 2 * span], 2 * span, diameter)
    line["segments"][0]["bore_mm"] = 1000 * bore
    line["shaft"] = {"theory": "timoshenko"}
    area, inertia, m2 = (
        np.pi * (diameter**2 - bore**2) / 4,
        np.pi * (diameter**4 - bore**4) / 64,
        (bore / diameter) ** 2,
    )
    cowper = 7.8 * (1 + m2) ** 2 / (8.8 * (1 + m2) ** 2 + 23.6 * m2)
    bending, shear, w, length = 206e6 * inertia, cowper * 206e6 / 2.6 * area, 7.85 * G * area, 2 * span
    # The middle bearing cancels the sag of one simply supported span.
    sag, per_kN = (
        5 * w * length**4 / (384 * bending) + w * length**2 / (8 * shear),
        length**3 / (48 * bending) + length / (4 * shear),
    )
    values = hullwright.check(write(line)).values
    assert values["reactions_kN.static"][1] == pytest.approx(sag / per_kN, rel=1e-9)
    assert values["influence_kN_mm"][1][1] == pytest.approx(1e-3 / per_kN, rel=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_lift_off_is_the_one_contact_set_that_neither_pulls_nor_penetrates(seed):
    random = np.random.default_rng(seed)
    names = ["tube-aft", "tube-forward", "intermediate", "gear-aft", "gear-forward"]
    level = hullwright.check("shaft-700k").values
    moves = random.normal(0, 6, 5)
    offsets = {
        f"bearings.{name}.offset_mm": offset for name, offset in zip(names, level["offsets_mm"] + moves, strict=True)
    }
    result = hullwright.check("shaft-700k", overrides=offsets)
    influence = np.array(level["influence_kN_mm"])
    pulls, answers = level["reactions_kN.mid"] + influence @ moves, []
    for lifted in (list(group) for count in range(4) for group in combinations(range(5), count)):
        lifts = np.zeros(5)
        lifts[lifted] = np.linalg.solve(influence[np.ix_(lifted, lifted)], -pulls[lifted])
        if min(lifts) >= 0 and min(pulls + influence @ lifts) > -1e-6:
            answers.append(lifts)
    (lifts,) = answers
    np.testing.assert_allclose(result.values["lift_mm.mid"], lifts, atol=1e-6)
    for name, lift in zip(names, lifts, strict=True):
        assert (f"the shaft lifts off bearing {name} in condition mid" in result.warnings) == (lift > 0)
    assert not result.feasible


def test_batched_programmes_agree_with_highs():
    random = np.random.default_rng(1)
    rows, limits = random.normal(size=(60, 40, 5)), random.normal(1.2, 1, (60, 40))
    rows[:, 20:30], cost = rows[:, :10] * 3, np.array([1.0, 0, 0, -2, 0])  # parallel rows and idle costs make ties
    solved = minimise(cost, rows, limits, np.full((60, 5), -4.0), np.full((60, 5), 3.0))
    answers = [linprog(cost, a, b, bounds=(-4, 3)) for a, b in zip(rows, limits, strict=True)]
    wanted = [answer.fun if answer.success else np.nan for answer in answers]
    assert 0 < np.isnan(wanted).sum() < 60
    np.testing.assert_allclose(solved @ cost, wanted, atol=1e-7)


@pytest.mark.parametrize("seed", [0, 2, 3, 4])
def test_the_solved_offsets_reach_the_optimum_of_a_programme_written_out_for_highs(seed):
    line = random_line(seed, "timoshenko")
    bearings = line["bearings"] = sorted(line["bearings"], key=lambda bearing: bearing["x_m"])
    moved, hog = [bearing["name"] for bearing in bearings[2:]], [-0.002 * b["x_m"] ** 2 for b in bearings]
    line["conditions"].append({"name": "hogged", "hull_deflection_mm": hog})
    line["shaft"]["max_bending_MPa"] = 1e6
    for bearing in bearings:
        bearing |= {"max_pressure_MPa": 1e6, "role": "line"}
    line["adjustments"] = [{"name": name, "bearings": [name]} for name in moved]
    line["gear"] = {"bearings": [bearing["name"] for bearing in bearings[-2:]]}
    written = hullwright.check(write(line)).values
    influence = np.array(written["influence_kN_mm"])
    loads = [written[f"reactions_kN.{c}"] - influence @ written[f"lift_mm.{c}"] for c in ("only", "hogged")]
    # The variables are the adjustments, the margin and the load difference.
    gain, gear = influence[:, 2:], influence[-2, 2:] - influence[-1, 2:]
    rows = [[*-row, np.abs(row).sum(), 0] for row in gain] * 2 + [[*s * gear, 0, -1] for s in (1, -1) for _ in loads]
    limits = [*np.concatenate(loads), *(-s * (load[-2] - load[-1]) for s in (1, -1) for load in loads)]

    def best(cost, least_margin):
        bounds = [(-50, 50)] * len(moved) + [(least_margin, None), (0, None)]
        return abs(linprog([0] * len(moved) + cost, rows, limits, bounds=bounds).fun)

    def solved(**alignment):
        return hullwright.check(write(line | {"alignment": alignment})).values

    margin = best([-1, 0], 0)
    assert solved(solve="margin")["margin_mm"] == pytest.approx(margin, abs=1e-5)
    found = solved(solve="load-difference", min_margin_mm=0.9 * margin)["load_difference_kN"]
    assert found == pytest.approx(best([0, 1], 0.9 * margin), abs=0.01)


def test_the_margin_is_the_setting_error_at_which_the_named_limit_breaks():
    solved = hullwright.check("shaft-two-stroke", overrides={"alignment.solve": "margin"}).values
    names = ["tube-aft", "tube-forward", "intermediate", *(f"main-{number}" for number in range(8, 2, -1))]

    def failures(error):
        found = set()
        for signs in ((1, 1), (1, -1), (-1, 1), (-1, -1)):
            offsets = solved["offsets_mm"] + error * np.repeat([0, *signs], [2, 1, 6])
            result = hullwright.check(
                "shaft-two-stroke",
                overrides={f"bearings.{n}.offset_mm": o for n, o in zip(names, offsets, strict=True)},
            )
            found |= {
                (check.id, check.condition) for check in result.checks if not check.holds and check.member != "line"
            }
        return found

    assert not failures(0.995 * solved["margin_mm"])
    named = solved["margin_limit"].split(", ")
    assert (named[0], named[-1]) in failures(1.005 * solved["margin_mm"])


def test_a_sweep_of_the_intermediate_bearing_gives_the_published_trend():
    """An independent calculation of SR152 3.3.2 (2), to its printed digits. L/D is to the aft gear bearing."""
    ratios = np.array([7.35, 9, 11, 13, 13.8, 15, 16, 16.2])
    over = {"bearings.intermediate.x_m": 28.74 - 0.868 * ratios}
    table = hullwright.sweep("shaft-700k", over, overrides={"alignment.solve": "margin"}).table()
    np.testing.assert_allclose(
        table["load_difference_kN"] / TF, [0.19, 2.64, 3.40, 2.21, 1.85, 1.73, 1.68, 1.64], atol=0.006
    )
    np.testing.assert_allclose(
        table["max_load_range_kN"] / TF, [17.1, 19.5, 22.5, 25.3, 26.9, 31.2, 36.6, 37.9], atol=0.06
    )
    np.testing.assert_allclose(table["max_influence_kN_mm"] / TF, [101, 84, 70, 59, 56, 51, 61, 65], atol=0.6)
    np.testing.assert_allclose(table["margin_mm"], [1.22, 1.46, 1.14, 0.71, 0.52, 0.25, 0.03, -0.03], atol=0.006)
    assert list(table["feasible"]) == [True] * 7 + [False]
    assert np.interp(0, table["margin_mm"][:-3:-1], ratios[:-3:-1]) == pytest.approx(
        16.08, abs=0.03
    )  # the paper's limit


def test_a_solved_bore_slope_frees_the_offsets_from_the_slope_that_was_typed():
    def solved(typed, free):
        overrides = {
            "alignment.solve": "margin",
            "stern_tube.bore_slope_mrad": typed,
            "stern_tube.solve_bore_slope": free,
        }
        return hullwright.check("shaft-two-stroke", overrides=overrides).values

    bent, first, second = solved(0.0, False), solved(0.0, True), solved(1.5, True)
    assert first["margin_mm"] > bent["margin_mm"] + 0.05
    np.testing.assert_allclose(first["offsets_mm"], second["offsets_mm"], atol=1e-4)
    assert first["bore_slope_mrad"] == pytest.approx(second["bore_slope_mrad"], abs=1e-4)
    slopes = [value for key, value in first.items() if key.startswith("relative_slope") and "afloat" not in key]
    assert max(slopes) == pytest.approx(-min(slopes))


def test_two_bearings_have_no_margin_to_lose():
    line = uniform_line([1, 5], 6, 0.3) | {"adjustments": [{"name": "up", "bearings": ["b1"]}]}
    line["bearings"][0]["role"] = "line"
    result = hullwright.check(write(line | {"alignment": {"solve": "margin", "min_margin_mm": 0.3}}))
    assert result.feasible
    assert result.values["offsets_mm"] == pytest.approx([0, 0], abs=1e-6)
    assert "margin_mm" not in result.values


@pytest.mark.parametrize(("span", "verdict"), [(4, "passes"), (6, "fails")])
def test_the_slope_in_the_aftmost_bearing_is_checked_with_no_table_for_it(span, verdict):
    line = uniform_line([0, span], span, 0.3) | {"shaft": {"theory": "euler"}}
    line["bearings"].reverse()
    result = hullwright.check(write(line))
    (slope,) = (check for check in result.checks if check.id == "relative-slope")
    weight, stiffness = 7.85 * G * np.pi * 0.3**2 / 4, 206e6 * np.pi * 0.3**4 / 64
    assert slope.demand == pytest.approx(1000 * weight * span**3 / (24 * stiffness))
    assert (slope.member, slope.capacity, result.verdict) == ("b0", 0.3, verdict)
    line["bearings"][1]["role"] = "line"
    assert any("has none" in subject for subject in hullwright.check(write(line)).not_checked)


def test_a_curve_that_stops_short_of_a_bearing_is_warned_of():
    short = {"hull_curves.mid-to-full.x_m": [3.8, 10, 20], "hull_curves.mid-to-full.deflection_mm": [0, 0, -1]}
    assert any("beyond its ends" in warning for warning in hullwright.check("shaft-700k", overrides=short).warnings)
    assert not hullwright.check("shaft-700k").warnings


def test_a_list_of_deflections_cannot_follow_a_bearing():
    done = command("sweep", "shaft-ferry", "--over", "bearings.line-1.x_m=22:24:3")
    assert done.status == 2
    assert "conditions.hogged.hull_deflection_mm: cannot follow" in done.err
    varied = {'vary."bearings.line-1.x_m"': {"min": 22, "max": 24}}
    assert "give a hull_curve" in refusal("shaft-ferry", varied)


@pytest.mark.parametrize(
    ("case", "overrides", "message"),
    [
        (
            "700k",
            {"bearings.intermediate.x_m": 40},
            "bearings.intermediate.x_m: 40 m is off the shaft; give an x from 0",
        ),
        ("700k", {"masses.propeller.x_m": -1}, "masses.propeller.x_m: -1 m is off the shaft"),
        ("700k", {"gauges.aft-flange.x_m": 99}, "gauges.aft-flange.x_m: 99 m is off"),
        (
            "ferry",
            {"conditions.turning.loads.propeller.x_m": -2},
            "conditions.turning.loads.propeller.x_m: -2 m is off",
        ),
        ("two-stroke", {"engine.flange_x_m": 30}, "engine.flange_x_m: 30 m is off"),
        (
            "two-stroke",
            {"bearings.intermediate.jack_x_m": 11.4},
            "bearings.intermediate.jack_offset_m: is on a bearing",
        ),
        ("700k", {"bearings.intermediate.x_m": 10.44}, "bearings.intermediate.x_m: another bearing is at the same x"),
        ("700k", {"segments.thrust.bore_mm": 994}, "segments.thrust.bore_mm: 994 mm is not below the diameter"),
        ("700k", {"segments.thrust.length_m": 7765}, "check the unit of length_m"),
        (
            "700k",
            {"gear.bearings": ["gear-aft", "gear-fwd"]},
            "gear.bearings: no bearing is named 'gear-fwd'; ",
        ),
        ("700k", {"gear.bearings": ["gear-aft", "gear-aft"]}, "gear.bearings: lists gear-aft twice"),
        ("700k", {"conditions.full.hull_curve": "x"}, "conditions.full.hull_curve: no hull curve is named"),
        ("700k", {"alignment.balance": "half"}, "alignment.balance: no condition is named"),
        (
            "700k",
            {"conditions.mid.hull_deflection_mm": [0, 1]},
            "conditions.mid.hull_deflection_mm: has 2 items; give 5",
        ),
        ("700k", {"conditions.full.hull_deflection_mm": [0] * 5}, "has both hull_curve and hull_deflection_mm"),
        ("700k", {"adjustments.gear-aft.weights": [1, 2]}, "adjustments.gear-aft.weights: has 2 items; give 1"),
        ("700k", {"adjustments.gear-aft.min_mm": 60}, "adjustments.gear-aft.min_mm: is above max_mm"),
        ("700k", {"hull_curves.mid-to-full.degree": 8}, "degree: must be below the number of points"),
        ("700k", {"hull.flexibility_mm_kN": np.eye(4)}, "hull.flexibility_mm_kN: needs 5 rows and columns"),
        ("700k", {"hull.flexibility_mm_kN": np.triu(np.ones((5, 5)))}, "hull.flexibility_mm_kN: is not symmetric"),
        ("700k", {"hull.flexibility_mm_kN": 1 - np.eye(5)}, "hull.flexibility_mm_kN: has a negative eigenvalue"),
        ("two-stroke", {"engine.envelope_shear_kN": [-20, 120, 0, -20]}, "the envelope is not convex"),
        ("two-stroke", {"engine.envelope_shear_kN": [120, -20, 60, -20]}, "the envelope is not convex"),
        ("two-stroke", {"alignment.solve": "load-difference"}, 'alignment.solve: "load-difference" needs a [gear]'),
        ("two-stroke", {"alignment.balance": "laden-hot"}, "alignment.balance: needs a [gear]"),
        ("700k-relief", {"alignment.solve": "margin"}, "alignment.solve: has nothing to move"),
        ("700k", {"stern_tube.solve_bore_slope": True}, "stern_tube.solve_bore_slope: is solved with the offsets"),
        ("700k", {"stern_tube.bearing": "gear-forward"}, "stern_tube.bearing: has no bearing forward of it"),
        ("700k", {"masses.propeller.mass_t": 3000}, "the shaft tips over in condition ballast"),
        ("700k-relief", {"stern_tube.contact.aft_end_x_m": 0.1}, "must contain its own x_m"),
        ("two-stroke", {"open.supports": []}, "the piece aft of coupling engine has fewer than two supports"),
        ("two-stroke", {"open.loads.jack-down.force_kN": 90}, "the piece aft of coupling tail tips over"),
        ("two-stroke", {"open.supports.temporary.x_m": 11.4}, "open.supports.temporary.x_m: is at another support"),
        ("two-stroke", {"open.condition": "dry"}, "open.condition: no condition is named"),
        (
            "700k",
            {"alignment.solve": "margin", "bearings.gear-aft.offset_mm": 200},
            "alignment.balance: is out of the adjustments' reach",
        ),
        (
            "700k",
            {"adjustments.gear-aft.weights": [0.0]},
            "alignment.balance_with: that adjustment does not change the gear's load difference",
        ),
    ],
)
def test_refusals_name_the_item(case, overrides, message):
    assert message in refusal(f"shaft-{case}", overrides)
