"""The rule sets on whole sections: a worked tanker, closed forms, and what must never pass."""

import importlib.metadata
import itertools
import re
import sys
from pathlib import Path

import numpy as np
import pytest
from sections import bundled, checked, named, saved, strake
from sheets import assert_sheets
from support import TESTS, refusal

import hullwright
from hullwright.disciplines.rules import cargo, rule_set
from hullwright.problems.core import reading

SHIP = {"length_m": 264, "breadth_m": 48, "depth_m": 23.2, "draught_m": 17, "block_coefficient": 0.83}


def tanker(**tables):
    """A double hull with a J-shaped ballast tank and one cargo tank on each side."""
    tee, bulb = {"spacing_mm": 860, "profile": "T 500x11.5+150x22"}, {"spacing_mm": 820, "profile": "HP 400x14"}
    rows = [
        ("bottom", "bottom", [0, 0], [24, 0], "ballast", "sea", 19, tee),
        ("side", "side", [24, 0], [24, 23.2], "ballast", "sea", 18, bulb),
        ("stringer-plate", "deck", [24, 23.2], [21.5, 23.2], "ballast", "sea", 20, bulb),
        ("inner-side", "inner-side", [21.5, 23.2], [21.5, 2.6], "ballast", "cargo", 17, bulb),
        ("inner-bottom", "inner-bottom", [21.5, 2.6], [0, 2.6], "ballast", "cargo", 19, tee),
        ("keelson", "girder", [0, 2.6], [0, 0], "ballast", None, 18, bulb),
        ("deck", "deck", [21.5, 23.2], [0, 23.2], "cargo", "sea", 20, bulb),
        ("bulkhead", "bulkhead", [0, 23.2], [0, 2.6], "cargo", "other", 17, bulb),
    ]
    strakes = [
        strake(name, role, start, end, thickness, left_space=left, **({"right_space": right} if right else {}), **bars)
        for name, role, start, end, left, right, thickness, bars in rows
    ]
    tanks = [{"name": name, "content": "oil", "top_m": 23.2} for name in ("cargo", "other")]
    return {
        "format": 2,
        "kind": "midship",
        "material": {"grade": "AH32"},
        "ship": SHIP | {"ballast_draught_m": 7.5},
        "section": {"frame_spacing_m": 4.8},
        "rules": {"hold_length_m": 30},
        "hull_girder": {"still_water_shear_kN": 45000},
        "tanks": [{"name": "ballast", "content": "ballast", "top_m": 23.2}, *tanks],
        "strakes": strakes,
    } | tables


def worst(result, check_id, member):
    return result.by_member()[member][check_id]


@pytest.fixture(scope="module")
def worked(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("worked"))
        body, centroid = cargo.body, np.array([17.5, 6.5])
        patch.setattr(cargo, "body", lambda *given, **more: body(*given, **more)._replace(centroid_m=centroid))
        return worked_example()


def worked_example():
    """The example's section properties, shear stresses and tank's centroid are given, and not computed."""
    data = tanker()
    for own, at_m, spacing in zip(data["strakes"], (12, 14), (0.86, 0.82), strict=False):
        del own["spacing_mm"]
        own["longitudinals"] = [{"name": f"L{at}", "at_m": at_m + at * spacing} for at in (-1, 0, 1)]
    data["strakes"][1] |= {"corrosion_mm": 3.5, "stiffener_corrosion_mm": 3}  # as at the waterline
    model = hullwright.build_model(saved(data))
    state = model.state(np.zeros((1, 0)))
    given = {"neutral_axis_m": 10.2, "inertia_m4": 560.0, "horizontal_inertia_m4": 1750.0}
    state.learn({f"girder.net50.{key}": np.full((1, 1), value) for key, value in given.items()})
    shear = np.where(model.written["places.longitudinals.z_m"] > 0, 9e-4, 3e-4)
    hull = {key: value + 0 * shear for key, value in given.items()} | {"shear_MPa_kN": shear}
    hull |= {f"hold.{key}_MPa": np.zeros((*shear.shape, 0)) for key in ("along", "across", "shear")}
    state.learn({f"hull at longitudinals.{key}": value for key, value in hull.items()})
    return reading.result(model, state)


@pytest.mark.parametrize(
    ("check_id", "member", "utilisation", "condition"),
    [
        ("stiffener-modulus", "bottom.L0", 1.1960, "WB-1 HSM-1 sag"),
        ("stiffener-modulus", "side.L0", 0.7491, "SEA-1 BSP-1P sag"),
        ("stiffener-shear", "bottom.L0", 0.6761, "WB-3"),
        ("stiffener-shear", "side.L0", 0.4368, "SEA-1 BSP-1P"),
        ("stiffener-buckling", "bottom.L0", 0.7801, "WB-1 HSM-2 hog"),
        ("stiffener-buckling", "side.L0", 0.3262, "SEA-1 OST-1S sag"),
        ("stiffener-fatigue", "bottom.L0", 1.1888, "normal ballast HSM"),
        ("stiffener-fatigue", "side.L0", 3.9247, "full load BSP-P"),
    ],
)
def test_the_worked_tankers_longitudinals(worked, check_id, member, utilisation, condition):
    check = worst(worked, check_id, member)
    assert check.utilisation == pytest.approx(utilisation, rel=1e-4, abs=6e-5)
    assert check.condition.startswith(condition)


def test_the_worked_tankers_loads_lives_and_corrosion(worked):
    wanted = {
        "wave_sagging_kNm": 5941.8e3,
        "harbour_hogging_kNm": 4578.2e3,
        "harbour_sagging_kNm": 3483.1e3,
        "rules.ballast.roll_deg": 21.823,
        "strakes.bottom.L0.fatigue_life_years": 22.41,
        "strakes.side.L0.fatigue_life_years": 9.236,
        "strakes.side.L0.fatigue_range_MPa": 126.91,
        "strakes.bottom.corrosion_mm": 3,
        "strakes.inner-side.corrosion_mm": 4,
        "strakes.inner-bottom.corrosion_mm": 4,
        "strakes.deck.corrosion_mm": 4,
    }
    assert {key: worked.values[key] for key in wanted} == pytest.approx(wanted, rel=3e-4)


def test_the_hull_girder_is_checked_on_its_net50_section():
    result = checked(tanker())
    values, k = result.values, 0.78
    moment = values["still_water_hogging_kNm"] + 1.05 * values["wave_hogging_kNm"]
    assert worst(result, "hull-stress", "deck").utilisation == pytest.approx(
        moment / values["net50.modulus_deck_m3"] / 1000 / (190 / k)
    )
    assert worst(result, "hull-modulus", "deck").demand == pytest.approx(0.9 * k * 10.534 * 264**2 * 48 * 1.53e-6, 1e-4)
    assert worst(result, "hull-inertia", "").demand == pytest.approx(2.7 * 10.534 * 264**3 * 48 * 1.53e-8, 1e-4)
    ultimate = worst(result, "ultimate-hog", "")
    assert ultimate.demand == pytest.approx(values["still_water_hogging_kNm"] + 1.26 * values["wave_hogging_kNm"])
    assert ultimate.capacity == pytest.approx(values["ultimate_hog_kNm"] / 1.21)
    assert worst(result, "fender-thickness", "side").demand == pytest.approx(26 * 1.5 * (48 * 17 / 315**2) ** 0.25)
    assert all(re.search("read|recalled|assumed|own|geometry", check.source) for check in result.checks)


def test_damage_takes_steel_from_one_side():
    result = checked(tanker())
    by_sense = {(check.id, check.condition[:7]): check for check in result.checks if check.id.startswith("residual")}
    demand = 1.1 * result.values["still_water_sagging_kNm"] + 0.67 * result.values["wave_sagging_kNm"]
    assert by_sense["residual-collision", "sagging"].demand == pytest.approx(demand)
    # A collision takes about a seventh of the deck's flange, and a grounding 0.6 of one of the bottom's two skins.
    assert 0.75 < 1.1 * by_sense["residual-collision", "sagging"].capacity / result.values["ultimate_sag_kNm"] < 0.92
    assert 0.65 < by_sense["residual-grounding", "hogging"].capacity / result.values["ultimate_hog_kNm"] < 0.92


@pytest.mark.parametrize(
    ("changes", "wanted"),
    [
        ({}, "csr"),
        ({"ship.length_m": 85}, "general"),
        ({"tanks.cargo.content": "ballast", "tanks.other.content": "ballast"}, "general"),
        ({"conditions": [{"name": "boxes", "draught_m": 17, "sense": "hogging", "containers_t": 900}]}, "s11a"),
        ({"rules.set": "general"}, "general"),
    ],
)
def test_the_ship_chooses_its_rules(changes, wanted):
    result = checked(tanker(), changes)
    assert result.values["rules.set"] == wanted
    assert ("fatigue_life_years" in result.values) == (wanted == "csr")
    assert ("rules.bow_flare" in {lack.key for lack in result.lacking}) == (wanted == "s11a")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"rules.set": "cs"}, "did you mean csr"),
        ({"rules.set": "csr", "ship.length_m": 80}, "write general"),
        ({"fatigue.toe_mm": 960}, "a fifth of the span"),
        ({"fatigue.design_life_years": 20}, "25"),
        ({"rules.heavy_ballast_draught_m": 18}, "is above ship.draught_m"),
    ],
)
def test_bad_rule_keys_are_refused(changes, words):
    assert words in refusal(saved(tanker()), changes)


def test_a_45_mm_deck_of_grade_a_fails_and_of_grade_e_does_not():
    def used(grade):
        result = checked(tanker(), {"strakes.deck.thickness_mm": 45, "strakes.deck.grade": grade})
        return [worst(result, check_id, "deck").utilisation for check_id in ("material-class", "material-grade")]

    assert used("A") == pytest.approx([45 / 15, 1.5])  # class III, as it lies over a bulkhead
    assert max(used("EH36")) < 1 < used("DH36")[0]


def test_the_keel_and_the_sheer_strake():
    data = tanker()
    bottom = data["strakes"][0]
    data["strakes"].insert(0, bottom | {"name": "keel", "to_m": [0.86, 0]})
    bottom |= {"from_m": [0.86, 0], "thickness_mm": 17}
    result = checked(data, {"strakes.stringer-plate.thickness_mm": 32})
    assert worst(result, "plate-minimum", "keel").demand == pytest.approx(7.5 + 0.03 * 264)
    assert worst(result, "keel-breadth", "keel").utilisation == pytest.approx((0.8 + 264 / 200) / 1.72)
    assert worst(result, "sheer-thickness", "side").utilisation == pytest.approx(0.75 * 32 / 18)


def test_a_shell_that_names_no_space_has_the_sea_outside_and_is_corroded():
    named, bare = tanker(), tanker()
    for own in bare["strakes"]:
        if own.get("right_space") == "sea":
            del own["right_space"]
    assert checked(bare).values == checked(named).values
    del bare["strakes"][5]["left_space"]
    assert checked(bare).values["strakes.keelson.corrosion_mm"] == 2


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda own: own.update(draught_m=min(own["draught_m"], 13)), "ship.draught_m"),
        (lambda own: own.update(sense="hogging"), "sagging"),
        (
            lambda own: own.update(contents=[c for c in own.get("contents", []) if c["name"] != "ballast"]),
            "fills ballast",
        ),
    ],
)
def test_what_no_condition_reaches_gets_no_verdict(change, words):
    data = bundled("kamsarmax", "vary")
    for condition in data["conditions"]:
        change(condition)
    result = checked(data)
    assert not result.feasible
    assert any(words in lack.usual for lack in result.lacking)


def test_the_still_water_shear_force_is_never_nothing():
    values = checked(tanker(hull_girder={})).values
    assert values["still_water_shear_kN"] == pytest.approx(4 * values["still_water_hogging_kNm"] / 264)


def test_no_moment_is_below_the_least_of_the_csr():
    """The least follow from Cw = 10.534 and M0 = 0.171 Cw L² B (Cb + 0.7), by hand."""
    least_MNm = {"still_water_hogging_kNm": 3662.5, "still_water_sagging_kNm": 2786.5}
    least_MNm |= {"harbour_hogging_kNm": 1.25 * 3662.5, "harbour_sagging_kNm": 1.25 * 2786.5}
    least_MNm |= {"wave_hogging_kNm": 5557.4, "wave_sagging_kNm": 5941.8}
    low = dict.fromkeys(least_MNm, 1e6)
    raised, usual = checked(tanker(hull_girder=low)), checked(tanker(hull_girder={}))
    assert {key: raised.values[key] / 1000 for key in low} == pytest.approx(least_MNm, rel=1e-4)
    assert raised.checks == usual.checks
    assert sum("that least is used" in warning for warning in raised.warnings) == 6
    general = checked(tanker(hull_girder=low, rules={"set": "general"}))
    assert {key: general.values[key] for key in low} == low


def test_a_bracket_lengthens_the_life_and_is_weighed_and_priced():
    plain, soft = (checked(tanker(fatigue=own)).values for own in ({}, {"detail": "soft-bracket", "toe_mm": 400}))
    assert soft["fatigue_life_years"] > 1.5 * plain["fatigue_life_years"]
    count = 2 * (27 + 28 + 3 + 25 + 24 + 26) + 3 + 25  # longitudinals in the whole section
    tees = 2 * (27 + 24)
    brackets = 7.85 * 0.4**2 * (tees * 0.0115 + (count - tees) * 0.014) / 4.8
    assert soft["mass_t_m"] - plain["mass_t_m"] == pytest.approx(brackets)
    assert soft["cost_per_metre"] - plain["cost_per_metre"] > 800 * brackets + 40 * count / 4.8


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "key"),
    [
        ("kamsarmax", "hogging"),
        ("kamsarmax", "sagging"),
        ("kamsarmax", "harbour_hogging"),
        ("rules-coaster", "sagging"),
        ("ultimate-8000teu", "hogging"),
    ],
)
def test_a_permissible_moment_is_the_most_that_the_section_passes_with(case, key):
    data = bundled(case, "vary", "goal")
    values = checked(data).values
    # The others stay as they are, though their defaults would follow this one.
    held = ("still_water_shear_kN", "harbour_hogging_kNm", "harbour_sagging_kNm")
    data["hull_girder"] = data.get("hull_girder", {}) | {own: values[own] for own in held}
    given = f"hull_girder.{'' if 'harbour' in key else 'still_water_'}{key}_kNm"
    under, over = (checked(data, {given: share * values[f"permissible.{key}_kNm"]}) for share in (0.999, 1.003))
    assert [check for check in under.checks if not check.holds and not check.id.startswith("frame")] == []
    assert not over.feasible


@pytest.mark.slow
def test_a_search_finds_the_enumerated_optimum_with_fatigue():
    data = bundled("kamsarmax", "vary")
    data["vary"] = {
        "strakes.bottom-outer.profile": {"choices": ["HP 280x11", "HP 300x11", "HP 340x12", "T 400x11.5+150x18"]},
        "strakes.bottom-outer.fatigue_detail": {"choices": ["flat-bar-heel", "soft-bracket"]},
        "strakes.bottom-outer.fatigue_toe_mm": {"choices": [0, 300]},
    }
    named(data, "bottom-outer")["fatigue_detail"] = "flat-bar-heel"
    found = hullwright.optimise(saved(data))
    options = {key: own["choices"] for key, own in data["vary"].items()}
    every = [checked(data, dict(zip(options, own, strict=True))) for own in itertools.product(*options.values())]
    assert found.proved
    assert found.values["mass_t_m"] == pytest.approx(min(own.values["mass_t_m"] for own in every if own.feasible))
    assert any(own.governing()[0].id == "stiffener-fatigue" and not own.feasible for own in every)


@pytest.mark.parametrize("rules", ["csr", "general", "s11a"])
def test_every_check_has_a_sheet_that_gives_it(rules):
    assert_sheets(saved(tanker()), {"rules.set": rules})


def test_the_manuals_own_rule_set_is_found_through_its_entry_point(monkeypatch):
    manual = (TESTS.parent / "docs" / "rules.md").read_text(encoding="utf-8")
    Path("owner_rules.py").write_text(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], encoding="utf-8")
    Path("owner-1.dist-info").mkdir()
    Path("owner-1.dist-info/METADATA").write_text("Name: owner\nVersion: 1\n", encoding="utf-8")
    Path("owner-1.dist-info/entry_points.txt").write_text(
        "[hullwright.rules]\nowner = owner_rules:RULES\n", encoding="utf-8"
    )
    monkeypatch.syspath_prepend(Path.cwd())
    importlib.metadata.MetadataPathFinder().invalidate_caches()
    try:
        for case in (saved(tanker()), "panel-tanker-bottom"):
            values = hullwright.check(case, overrides={"rules.set": "owner"}).values
            assert values["utilisation.owners-modulus"] == pytest.approx(1.2 * values["utilisation.stiffener-modulus"])
        found = hullwright.optimise("panel-tanker-bottom", overrides={"rules.set": "owner"})
        assert (found.proved, round(found.values["mass_t"], 2)) == (True, 46.25)  # as enumerated
    finally:
        rule_set.rule_set.cache_clear()
        sys.modules.pop("owner_rules", None)
