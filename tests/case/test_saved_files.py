"""Cases, lists and logs as people and their programs save them: the clean file's result, or a message."""

import codecs
import re
import unicodedata
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font
from support import CASES, command, edited, refusal

import hullwright
from hullwright.case.faults import validate
from hullwright.case.sheets import read_rows
from hullwright.problems.kinds import read_case
from hullwright.problems.shaft_line.tables import Condition
from hullwright.problems.still_water.monitor.log import Wanted, read_log
from hullwright.problems.still_water.tables import Weight

PANEL = "panel-tanker-bottom"
CLEAN = "name,mass_t,from_m,ballast\nhold,2000.5,-1.25,false\npeak,1250,,true\n"
WEIGHTS = [
    Weight(name="hold", mass_t=2000.5, from_m=-1.25, ballast=False),
    Weight(name="peak", mass_t=1250, ballast=True),
]
HEADS, *BODY = (line.split(",") for line in CLEAN.splitlines())
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")


def read(content, table=Weight):
    """Read text or bytes as CSV, and a workbook as XLSX."""
    if isinstance(content, openpyxl.Workbook):
        content.save(path := Path("list.xlsx"))
    else:
        (path := Path("list.csv")).write_bytes(content if isinstance(content, bytes) else content.encode())
    items, cautions = read_rows(path, table, "weights")
    return [validate(table, item) for item in items], " ".join(cautions)


def book(**sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for title, rows in sheets.items():
        sheet = made.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return made


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_case_is_read_with_any_line_ends(encoding, line_end):
    text = CASES[PANEL].read_text(encoding="utf-8").replace("Bottom shell", "船底の表 ソ")
    Path("case.toml").write_bytes(text.replace("\n", line_end).encode(encoding))
    clean = read_case(CASES[PANEL])[1]
    title = clean.title.replace("Bottom shell", "船底の表 ソ")
    assert read_case(Path("case.toml"))[1] == clean.model_copy(update={"title": title})


def test_a_case_that_is_not_utf_8_is_refused():
    Path("case.toml").write_bytes("format = 2\n# é\n".encode("cp1252"))
    assert "is not UTF-8 text; save it as UTF-8" in refusal("case.toml")


def with_loads(name, title="Kühlraum"):
    text = re.sub(r"\[\[loads\]\][^[]*", "", CASES[PANEL].read_text(encoding="utf-8")).replace("Bottom shell", title)
    Path("case.toml").write_text(text.replace("format = 2", f'format = 2\nloads = "{name}"'), encoding="utf-8")


@pytest.mark.parametrize(("encoding", "name"), [("cp1252", "Kühl"), ("cp932", "満載の表"), ("utf-16", "Kühl")])
def test_a_table_is_read_in_the_encoding_that_is_named_and_none_is_guessed(encoding, name):
    Path("loads.csv").write_bytes(f"name,pressure_kPa\n{name},100\n".encode(encoding))
    with_loads("loads.csv")
    assert "loads.csv: is not UTF-8 text; save as CSV UTF-8, or add --encoding cp1252" in refusal("case.toml")
    case = read_case(Path("case.toml"), encoding=encoding)[1]
    assert (case.loads[0].name, case.title[:8]) == (name, "Kühlraum")


@pytest.mark.parametrize("encoding", ["ansi-ish", "base64"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(hullwright.CaseError, match="is not an encoding"):
        hullwright.check(PANEL, encoding=encoding)


@pytest.mark.parametrize("written", ["荷重 データ/my loads.CSV", "荷重 データ\\my loads.CSV"])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_a_path_may_have_spaces_japanese_and_backslashes(written, form):
    folder = Path("船 1", unicodedata.normalize(form, "荷重 データ"))
    folder.mkdir(parents=True)
    (folder / "my loads.CSV").write_text("name,pressure_kPa\n満載,175\n", encoding="utf-8")
    case = edited(PANEL, to="船 1/船底 外板.toml")
    assert {check.condition for check in hullwright.check(case, overrides={"loads": written}).checks} >= {"満載"}


MESSY = {
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": SEMICOLONS,
    "a separator line": "sep=;\n" + SEMICOLONS,
    "quoted decimal commas": CLEAN.replace("2000.5", '"2000,5"').replace("-1.25", '"-1,25"'),
    "thousands with a decimal": CLEAN.replace("2000.5", '"2,000.5"').replace("1250", "1 250"),
    "German thousands": SEMICOLONS.replace("2000,5", "2.000,5"),
    "titles": "Weights; rev. B\nName,M/V Example\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,,\n  \n"),
    "comments": CLEAN.replace("\n", '\n# a 5" pipe\n"# saved, by a spreadsheet",,,\n'),
    "capitals": CLEAN.replace("name,mass_t,from_m", "NAME,MASS_T,From_M")
    .replace("true", "TRUE")
    .replace("false", "No"),
    "units in brackets": CLEAN.replace("mass_t,from_m,ballast", "Mass [t],From (m),Ballast [-]"),
    "other units": CLEAN.replace("from_m", "From / mm").replace("-1.25", "-1250"),
    "spaces": CLEAN.replace(",", " , "),
    "typeset numbers": CLEAN.replace("-1.25", "−1.25").replace("1250", "１２５０"),
    "exponents": CLEAN.replace("1250", "1.25E+03"),
    "units on a row of their own": CLEAN.replace("mass_t,from_m,ballast", "Mass,From,Ballast\n,t,[m],-"),
    "a manual's heads": CLEAN.replace("name,mass_t,from_m", 'Item,"Weight\n(t)",Aft end (m)'),
    "units said twice": CLEAN.replace("ballast", "ballast\n,t,m,-"),
    "remarks": CLEAN.replace("\n", ",Remarks\n"),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "workbook": book(A=[HEADS, ["hold", 2000.5, -1.25, False], ["peak", 1250, None, True]]),
    "numbers stored as text": book(A=[HEADS, *BODY]),
    "a cover sheet and a margin": book(Cover=[["Name", "M/V Example"]], A=[[], *([None, *r] for r in [HEADS, *BODY])]),
    "a sheet named after the list": book(Old=[HEADS, ["hold", 1]], Weights=[HEADS, *BODY]),
}


@pytest.mark.parametrize("form", MESSY)
def test_a_messy_list_gives_the_clean_items_and_no_warning(form):
    assert read(MESSY[form]) == (WEIGHTS, "")


def test_three_decimals_are_read_where_the_file_shows_its_mark():
    assert read(SEMICOLONS.replace("1250", "1,250"))[0][1].mass_t == 1.25
    assert read("name,mass_t\na,1.250\n")[0][0].mass_t == 1.25
    assert read(book(A=[HEADS, ["a", 1.025], ["b", "2,5"]]))[0][0].mass_t == 1.025


@pytest.mark.parametrize("written", ["1 234,567", "1'234.567", "1.234,567", "1,234.567"])
def test_thousands_are_set_apart_by_one_mark_and_the_other_is_the_decimal_mark(written):
    assert read(f"name\tmass_t\na\t{written}\n")[0][0].mass_t == 1234.567


def test_a_cell_may_hold_a_list_and_heads_may_have_compound_units():
    (condition,), _ = read('Name,Lateral deflection [cm],Hull slope (°)\na,"[0, 3.4]",1\n', Condition)
    assert condition.lateral_deflection_mm == [0, 34]
    assert condition.hull_slope_mrad == pytest.approx(17.45329)
    with pytest.raises(hullwright.CaseError, match="write a list with points"):
        read("name;immersion;lateral_deflection_mm\na;0,5;[0,5]\n", Condition)


def test_cells_merged_downward_share_their_value():
    merged = book(A=[HEADS, ["a", 1, 20], ["b", 2]])
    merged.active.merge_cells("C2:C3")
    assert [weight.from_m for weight in read(merged)[0]] == [20, 20]


def test_a_formatted_cell_far_below_the_list_costs_nothing():
    sprawling = book(A=[HEADS, *BODY])
    sprawling.active["XFD1048576"].number_format = "0.0"
    assert read(sprawling)[0] == WEIGHTS


def altered(change):
    made = book(A=[HEADS, *BODY])
    change(made.active)
    return made


@pytest.mark.parametrize(
    ("content", "caution"),
    [
        (CLEAN.replace("ballast", "Group"), "these columns are passed over: Group"),
        (CLEAN.replace("peak", "#1 peak"), "row 3 starts with #"),
        ("name,mass_t\n", "the list is empty"),
        (altered(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)), "row 3 is hidden"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_may_have_been_misread_is_warned_of(content, caution):
    assert caution in read(content)[1]


@pytest.mark.slow
@pytest.mark.parametrize(
    "words", [["check"], ["optimise"], ["pareto"], ["sweep", "--over", "frames.count=4:5:2"], ["compare", PANEL]]
)
def test_every_command_takes_an_encoding_and_passes_on_a_warning_about_a_list(words):
    Path("loads.csv").write_bytes("name,pressure_kPa\n#2 Kühl,50\nKühl,100\n".encode("cp1252"))
    with_loads("loads.csv")
    done = command(*words, "case.toml", "--json", "--encoding", "cp1252")
    assert "loads.csv: row 2 starts with #" in done.json["warnings"][-1]
    assert "loads.csv: row 2 starts with #" in done.err
    for page in Path().glob("*/report.html"):
        assert "loads.csv: row 2 starts with #" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN.replace("1250", '"1,250"'), "row 3: mass_t is '1,250', which may mean 1250 or 1.250"),
        (SEMICOLONS.replace("1250", "1.250"), "row 3: mass_t is '1.250', which may mean"),
        ("name;mass_t\na;1.250\n", "which may mean"),
        ("name;mass_t\na;1,250\n", "which may mean"),
        ("name\tmass_t\na\t1,250E+03\n", "which may mean"),
        (CLEAN.replace("2000.5", "2000,5"), "row 2 has a cell under no head"),
        (CLEAN.replace("1250", "1250 t"), "row 3: mass_t is '1250 t', not a number"),
        (CLEAN.replace("1250", "12 50"), "not a number"),
        (CLEAN.replace("1250", "1250 # or 5"), "not a number"),
        (CLEAN.replace("-1.25", "(1.25)"), "not a number"),
        (CLEAN.replace("-1.25", "?"), "leave the cell empty"),
        (CLEAN.replace("1250", "-"), "row 3: mass_t is empty"),
        (CLEAN.replace("mass_t", "Mass"), "Mass: needs a unit, such as mass_t"),
        (CLEAN.replace("mass_t", "Mass [kN]"), "kN does not convert to t"),
        (CLEAN.replace("from_m", "form_m"), "did you mean from_m?"),
        (CLEAN.replace("from_m", "Quantity"), "a column headed notes is passed over"),
        ("name,mass_t,from_m\na,12,5,\nb,12,5\n", "row 2 has more cells"),
        ("name,mass_t,notes\na,1,155\nb,45\n", "row 2: mass_t is '1', and the next cell 155"),
        ("name,mass_t,vcg_m\na,12,5\nb,45\n", "row 2: mass_t is '12', and the next cell 5"),
        (altered(lambda sheet: setattr(sheet["B3"], "font", Font(strike=True))), "row 3: mass_t is '1250', struck"),
        (CLEAN.replace("1250", ""), "row 3: mass_t is empty"),
        (book(A=[HEADS, *BODY], B=[HEADS, *BODY]), "'A' and 'B' could both be it; name one 'weights'"),
        (
            altered(lambda sheet: setattr(sheet.column_dimensions["C"], "hidden", True)),
            "row 2: from_m is '-1.25', in a hid",
        ),
        (altered(lambda sheet: sheet.merge_cells("B3:C3")), "row 3: mass_t is '1250', merged across"),
        (altered(lambda sheet: sheet.merge_cells("B2:B3")), "row 2: mass_t is '2000.5', merged down"),
        (altered(lambda sheet: setattr(sheet.parent.create_sheet("Weights"), "sheet_state", "hidden")), "is hidden"),
        (CLEAN.replace("from_m", "Mass (kg)"), "give one key; keep one"),
        (CLEAN + "Total,3250.5,,\n", "row 4 looks like a total"),
        (CLEAN.replace("peak", '"peak'), "check its quotes"),
        ("a,1\nb,2\n", "has no head row"),
        ("", "is empty"),
        ("name,mass_t\n" + "a,1\n" * 2001, "over 2,000 rows"),
        (b"PK\x03\x04", "is a workbook"),
        (book(A=[HEADS, ["#REF!", 1]]), "a spreadsheet's error"),
        (book(A=[HEADS, ["a", 1, "=1+1"]]), "row 2: from_m is '=', a formula with no stored result"),
    ],
    ids=lambda value: value[-20:] if isinstance(value, str) else "",
)
def test_a_list_that_is_in_doubt_is_refused_by_file_and_row(content, message):
    with pytest.raises(hullwright.CaseError, match=r"^list\.") as error:
        read(content)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("file", "message"),
    [("absent.csv", "check the path"), ("old.xls", ".csv or .xlsx"), ("text.xlsx", "cannot be read as a workbook")],
)
def test_a_list_in_a_file_that_cannot_be_opened_is_refused(file, message):
    Path("text.xlsx").write_text(CLEAN, encoding="utf-8")
    assert message in refusal(edited(PANEL), {"loads": file})


@pytest.mark.parametrize(("encoding", "gauge"), [("cp932", "上甲板"), ("cp1252", "Brücke")])
def test_a_log_is_read_in_a_windows_encoding_that_is_named(encoding, gauge):
    Path("log.csv").write_bytes(f"Time;{gauge} (MPa)\r\n2024-03-05T00:00Z;-5,5\r\n".encode(encoding))
    log = read_log(Path("log.csv"), {"gauge": Wanted(gauge, ("MPa",))}, None, encoding)
    assert log.columns["gauge"].tolist() == [-5.5]
