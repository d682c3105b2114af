"""Hull tables, weight lists, profiles and logs as offices and loggers write them: the right value, or a refusal."""

import subprocess
import sys
import zipfile
from pathlib import Path

import openpyxl
import pytest
from support import TESTS, command, refusal

import hullwright
from hullwright.errors import nearest
from hullwright.problems.core.tables import tidy_profile
from hullwright.problems.kinds import read_case

FILES = TESTS / "faults" / "files"
G, PANEL = 9.80665, "panel-tanker-bottom"
GRID = {"file": "a.csv", "layout": "grid", "unit": "m"}


@pytest.mark.parametrize(
    ("case", "overrides", "wanted"),
    [
        ("offsets-grid/a", {"hull.offsets": GRID}, {"hull.volume_m3": 1211.25}),
        ("bonjean-as-printed/a", {}, {"hull.volume_m3": 90 * 15 * 4, "draught_mid_m.c": 3}),
        ("weight-list/a", {}, {"lightship_t": 1200, "moment_mid_kNm.c": 1000 * G}),
        ("weight-list/c", {}, {"lightship_t": 1240, "moment_mid_kNm.c": -450 * G}),
        ("limits-signed/a", {}, {"utilisation.still-water-hogging": 0.7515, "utilisation.still-water-shear": 0.7845}),
        ("profile-names/a", {}, {"stiffeners.mass_t": 9 * 12 * 3700e-6 * 7.85}),
    ],
)
def test_a_table_is_read_as_it_stands(case, overrides, wanted):
    values = hullwright.check(FILES / f"{case}.toml", overrides=overrides).values
    assert {key: values[key] for key in wanted} == pytest.approx(wanted, rel=1e-4)


@pytest.mark.parametrize(
    ("case", "message"),
    [
        ("offsets-no-base", "the station at x = 0 m starts at z = 0.5 m"),
        ("totals-counted", "a.csv: row 4 is the total of rows 2 to 3"),
        ("offsets-grid", 'layout = "grid", unit = "m"'),
    ],
)
def test_a_table_that_would_be_misread_is_refused(case, message):
    assert message in refusal(FILES / case / "a.toml")


@pytest.mark.parametrize(
    ("log", "stress", "nights", "invalid"),
    [
        ("fill-value/a.csv", 61.2, 2, 6),
        ("dead-gauge/a.csv", 61.2, 1, 152),
        ("rate-change/a.csv", 77.68, 5, 0),
        ("toa5/a.dat", 61.2, 2, 0),
        ("elapsed-time/a.lvm", 61.2, 2, 0),
    ],
)
def test_a_loggers_file_gives_the_true_stress(log, stress, nights, invalid):
    values = hullwright.monitor((FILES / log).with_name("case.toml"), FILES / log).values
    found = [values[key] for key in ("still_water_MPa.deck.all", "nights.deck.all", "invalid_samples.deck", "gaps")]
    assert found == pytest.approx([stress, nights, invalid, 0])


def test_campbell_downloads_may_be_joined():
    lines = (FILES / "toa5/a.dat").read_text(encoding="utf-8").splitlines(keepends=True)
    again = "".join(lines[:4]).replace('"1","Half"', '"4711","Half"')
    Path("a.dat").write_text(
        "".join([*lines[:50], again, '"2025-06-02 11:10:00",9,12.9,"NAN"\n', *lines[48:]]), "utf-8"
    )
    assert hullwright.monitor(FILES / "toa5/case.toml", "a.dat").values["still_water_MPa.deck.all"] == pytest.approx(
        61.2
    )


def hull(text, key="offsets", **form):
    """Read a grid for a hull of 50 x 12 x 4 m."""
    Path("a.csv").write_text(text, encoding="utf-8")
    case = (FILES / "offsets-grid/a.toml").read_text(encoding="utf-8")
    Path("a.toml").write_text(case.replace("offsets =", f"{key} ="), encoding="utf-8")
    return hullwright.check("a.toml", overrides={f"hull.{key}": GRID | form}).values["hull.volume_m3"]


BOX = "x,WL 0,WL 2,WL 4\n0,6,6,6\n40,6,6,6\n50,-,,–\n"


@pytest.mark.parametrize(
    ("text", "form"),
    [
        (BOX, {}),
        (BOX.replace("40,", "x,WL 0,WL 2,WL 4\n40,"), {}),
        ("WL 4,x_m,WL 0\n6,0,6\n6,40,6\n0,50,0\n", {}),
        ("Half-breadths\nLpp,50,B,12\n,,,,\n" + BOX + "All in metres\n", {}),
        ("WL,St 0,St 8,St 10\nBL,6,6,\n2,6,6,\n4,6,6,\n", {"station_spacing_m": 5}),
        ("Station;Base;1,5 m WL;4 m WL;Deck\nAP;6;6;6;6\n9½;6;6;6,0;6\nFP;0;0;0;1\n", {"station_spacing_m": 40 / 9.5}),
        ("St,x (m),WL0,WL2000,WL4000\n0,0,6000,6000,6000\n8,40,6000,6000,6000\n10,50,0,0,0\n", {"unit": "mm"}),
        ("x_m,WL 0,WL 1,WL 8\n0,600,600,600\n40,600,600,600\n50,,,\n", {"unit": "cm", "waterline_spacing_m": 0.5}),
        (",0,40,50\n0,6,6,0\n4,6,6,0\n", {"stations": "across"}),
        ("x,WL 0,WL 2,WL 4\n0,6,6,6\n20,6,6,\n40,6,6,6\n50,,,\n", {}),
        ("x,0.5,2,3,3.5,4\n0,6,24,36,35.9,48\n40,6,24,36,42,\n50,-,-,-,-,-\n", {"key": "bonjean", "unit": "m2"}),
    ],
)
def test_a_grid_is_read_as_it_is_printed(text, form):
    assert hull(text, **form) == pytest.approx(12 * 3 * (40 + 10 / 2))


@pytest.mark.parametrize(
    ("text", "form", "message"),
    [
        (BOX, {"unit": "mm"}, "do not fit hull.depth_m"),
        (BOX.replace("40,", "20,6,,6\n40,"), {}, "x = 20 m, z = 2 m is blank amid the hull"),
        (BOX.replace("\n0,6,6,6", "\n0,6,,6"), {}, "x = 0 m, z = 2 m is blank amid the hull"),
        (BOX.replace("WL 0", "WL 0.5"), {}, "starts at z = 0.5 m"),
        (BOX.replace("40,6,6", "40,6,6-1-2"), {}, "row 3: '6-1-2', not a number"),
        (BOX.replace("40,", "Transom,"), {}, "row 3: 'Transom', which is no station"),
        (BOX.replace("40,", "8,").replace("50,", "10,"), {}, "station_spacing_m"),
        (",0,2,4\n0,6,6,6\n50,6,6,6\n", {}, 'add stations = "down" or "across"'),
        (BOX.replace("WL 2,WL 4", "WL 1,WL 2"), {}, "up to z = 2 m, do not fit"),
        (BOX.replace("WL 2", "WL 4"), {}, "two waterlines at z = 4 m"),
        (BOX.replace("6", "1"), {}, "2 m wide at most"),
        ("x,0,2,4\n0,0,12,24\n50,0,12,24\n", {"key": "bonjean", "unit": "m2"}, "areas of both sides"),
        (BOX, {"unit": "m2"}, "m2 is not a unit of offsets"),
        (BOX + "Heights\nx,B 1,B 2\n5,1,1\n", {}, "row 6: 'x', which is no station"),
        (BOX, {"unit": None}, "hull.offsets.unit"),
    ],
)
def test_a_grid_that_is_in_doubt_is_refused(text, form, message):
    with pytest.raises(hullwright.CaseError, match=message):
        hull(text, **form)


def test_a_stem_may_be_one_point():
    rows = [(0, 0, 6), (0, 4, 6), (40, 0, 6), (40, 4, 6), (50, 4, 0)]
    offsets = [dict(zip(("x_m", "z_m", "half_breadth_m"), row, strict=True)) for row in rows]
    found = hullwright.check(FILES / "offsets-grid/a.toml", overrides={"hull.offsets": offsets})
    assert found.values["hull.volume_m3"] == pytest.approx(12 * 3 * 45)


def listed(text, key="lightship", **overrides):
    Path("a.csv").write_text(text, encoding="utf-8")
    return hullwright.check(FILES / "weight-list/a.toml", overrides={key: str(Path("a.csv").resolve()), **overrides})


def test_a_weight_list_may_repeat_names_and_hold_columns_that_are_not_needed():
    result = listed(
        "No.,Group,Item,Weight (t),From frame,To frame,LCG (m),VCG (m),TCG (m),L.Mom (tm)\n"
        "1,Hull,steel,500,0,50,,2,0,7500\n2,Hull,steel,500,50,100,,2,0,22500\n3,Deck,,100,,,30,6,1,3000\n",
        frames=[{"frame": 0, "x_m": 0}, {"frame": 100, "x_m": 60}],
    )
    assert result.values["moment_mid_kNm.c"] == pytest.approx(-100 * G * 60 / 8, rel=1e-5)
    assert result.warnings == ["a.csv: these columns are passed over: No., Group, VCG (m), TCG (m), L.Mom (tm)"]


@pytest.mark.parametrize(
    ("rows", "row"),
    [
        ("Hull,700,0,60,\na,500,0,60,\nb,200,0,60,\n", 2),
        ("a,500,0,60,\nb,120,4,14,\nc,80,50,58,\nOutfit,200,,,27\n", 5),
        ("a,500,0,60,\nb,120,4,14,\nc,80,50,58,\nOutfit,200,0,60,\n", 5),
        ("a,500.4,0,30,\nb,200.4,30,60,\nLightship,701,0,60,\n", 4),
        ("a,500,0,60,\nb,-20,10,20,\nTotal steel,480,,,\n", 4),
    ],
)
def test_a_total_is_refused_under_any_name(rows, row):
    with pytest.raises(hullwright.CaseError, match=f"row {row} is (the|named as a) total"):
        listed("name,mass_t,from_m,to_m,lcg_m\n" + rows)


@pytest.mark.parametrize(
    ("head", "first", "second"),
    [("Include", "Y", "N"), ("Status", "ok", "deleted"), ("Unit", "t", "kg"), ("Sign", "+", "-"), ("Side", "A", "F")],
)
def test_a_column_of_words_that_changes_what_a_weight_means_is_not_passed_over(head, first, second):
    with pytest.raises(hullwright.CaseError, match=f"row 1: {head}: unknown key"):
        listed(f"name,mass_t,from_m,to_m,{head}\na,700,0,60,{first}\nb,500,0,60,{second}\n")


def test_a_summary_below_the_items_is_refused():
    items = "a,500,0,60\nb,120,4,14\nc,200,0,60\nd,80,50,58\nSteel,700,0,60\nOutfit,200,4,58\n"
    with pytest.raises(hullwright.CaseError, match=r"rows? (from )?6 .* would count twice"):
        listed("name,mass_t,from_m,to_m\n" + items)


def test_a_strip_that_happens_to_weigh_as_much_as_its_neighbours_is_no_total():
    assert listed("from_m,to_m,mass_t\n0,20,100\n20,40,100\n40,60,200\n").values["lightship_t"] == 400


def test_limits_are_read_as_a_manual_prints_them():
    text = "Frame,Hog (t·m),Sag (t·m),SF+ (t),SF- (t)\n0,2000,-1500,400,-300\n100,2000,-1500,400,-300\n"
    values = listed(text, "limits", frames=[{"frame": 0, "x_m": 0}, {"frame": 100, "x_m": 60}]).values
    used = [values[f"utilisation.still-water-{load}"] for load in ("hogging", "shear")]
    assert used == pytest.approx([1000 / 2000, 60 / 300])


@pytest.mark.parametrize(
    ("title", "head", "cell"), [("Harbour limits", "notes", ""), ("", "name", "In port"), ("", "Valid for", "Harbor")]
)
def test_limits_for_harbour_are_never_taken_for_the_sea(title, head, cell):
    text = f"{title}\nx_m,hogging_kNm,sagging_kNm,shear_kN,{head}\n30,9e4,9e4,9e3,{cell}\n"
    with pytest.raises(hullwright.CaseError, match="service"):
        listed(text, "limits")
    said = listed("x_m,hogging_kNm,sagging_kNm,shear_kN,Condition\n30,9e4,9e4,9e3,Harbour\n", "limits")
    assert {lack.key for lack in said.lacking} == {"limits"}


def test_a_frame_number_and_an_x_must_agree():
    frames, text = [{"frame": 0, "x_m": 0}, {"frame": 100, "x_m": 60}], "Frame,x_m,Hog (kNm),Sag (kNm),SF (kN)\n"
    assert listed(text + "50,30.3,9e4,9e4,9e3\n", "limits", frames=frames).feasible
    with pytest.raises(hullwright.CaseError, match="50 is not at x = 0 m"):
        listed(text + "50,0,9e4,9e4,9e3\n", "limits", frames=frames)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("L 250x90x10x15", "L 235x10+90x15"),
        ("L300×90×11/16", "L 284x11+90x16"),
        ("L 100x75x8", "L 92x8+75x8"),
        ("T 400x150x12/20", "T 380x12+150x20"),
        ("200x10 HP", "HP 200x10"),
        ("400x100x11,5/16 L", "L 384x11.5+100x16"),
    ],
)
def test_a_profile_is_read_as_a_mill_names_it(written, name):
    assert tidy_profile(written) == name


@pytest.mark.parametrize(
    ("written", "message"),
    [("FB 14x220", "swapped"), ("T 400x12+20x150", "swapped"), ("T 400x12x150x20", "is not overall height")],
)
def test_a_profile_with_its_sizes_out_of_order_is_refused(written, message):
    assert message in refusal(PANEL, {"stiffeners.profile": written})


def test_a_catalogue_may_list_sizes_in_columns():
    Path("stock.csv").write_text(
        "Type,h [mm],b [mm],tw [mm],tf [mm],Mass [kg/m]\nL,250,90,10,15,29.4\nHP,200,,10,,20.1\n", encoding="utf-8"
    )
    _, case = read_case(FILES / "profile-names/a.toml", {"catalogue.profiles": str(Path("stock.csv").resolve())})
    assert case.catalogue.profile_families() == {"L 235x10+90x15": "L", "HP 200x10": "HP"}


def workbook(pressure, calculation):
    """Write loads whose pressure is a formula, with a stored result and the workbook's word on whether it holds."""
    made = openpyxl.Workbook()
    for row in (["name", "pressure_kPa"], ["sea", 12345]):
        made.active.append(row)
    made.save("plain.xlsx")
    with zipfile.ZipFile("plain.xlsx") as plain, zipfile.ZipFile("loads.xlsx", "w") as patched:
        for name in plain.namelist():
            text = plain.read(name).replace(b"<v>12345</v>", b"<f>175*2</f><v>%d</v>" % pressure)
            patched.writestr(name, text.replace(b'fullCalcOnLoad="1"', calculation))
    return {"loads": str(Path("loads.xlsx").resolve())}


def test_a_formula_is_read_only_if_the_workbook_has_worked_it_out():
    assert read_case(FILES / "escape.toml", workbook(350, b""))[1].loads[0].pressure_kPa == 350
    assert "row 2: pressure_kPa is '0', a formula" in refusal(PANEL, workbook(0, b'fullCalcOnLoad="1"'))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,pressure_kPa,shear_stress_MPa\na,175,\nb,,20\n", "row 3: pressure_kPa is empty"),
        ("name,pressure_kPa,shear_stress_MPa\na,1,9\nb,1,\nc,1,9\n", "row 3: shear_stress_MPa is empty"),
    ],
)
def test_an_empty_cell_where_a_load_belongs_is_refused(text, message):
    Path("loads.csv").write_text(text, encoding="utf-8")
    assert message in refusal(PANEL, {"loads": str(Path("loads.csv").resolve())})


def test_what_would_exhaust_memory_is_refused_at_once():
    assert "merged or linked cells" in refusal(PANEL, {"loads": str(FILES / "merged.xlsx")})
    Path("deep.toml").write_text("format = 2\n" + ".".join("a" * 40_000) + " = 1\n", encoding="utf-8")
    assert "over 20 deep" in refusal("deep.toml")


def test_control_characters_never_reach_the_terminal():
    for settings in (["loads.laden-hogging.name=\x1b[2Jx\x9b"], ["\x1b[2J=1"]):
        done = command("check", FILES / "escape.toml", "--no-report", "--set", *settings)
        assert not {"\x1b", "\x9b"} & set(done.out + done.err)
        assert "[31mred" in done.out or done.status == 2


@pytest.mark.parametrize(
    ("written", "other"),
    [("vcg_m", "lcg_m"), ("sleeve_density", "fluid_density"), ("lateral_moment", "moment"), ("weight", "height")],
)
def test_a_hint_never_names_another_quantity(written, other):
    assert nearest(written, [other]) is None


@pytest.mark.slow
def test_a_check_of_a_toml_case_does_not_load_pandas():
    code = "import sys, hullwright; hullwright.check('monitor-capesize'); sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
