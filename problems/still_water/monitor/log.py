"""Read a monitoring log as loggers and spreadsheets write it, in blocks. What could be read in two ways is refused."""

import re
from collections.abc import Mapping
from datetime import UTC, tzinfo
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from hullwright import units
from hullwright.arrays import Array, Flags
from hullwright.case.cells import Cell, Row, decimal_mark, read_head, read_number
from hullwright.case.delimited import cuts, read_table
from hullwright.case.sheets import find_heads
from hullwright.case.texts import codec, opening
from hullwright.errors import CaseError, naming
from hullwright.problems.still_water.monitor.clocks import Instants
from hullwright.problems.still_water.monitor.stamps import read_elapsed, read_stamps

BLOCK_CHARACTERS, TOP_LINES = 1 << 21, 1000
_KEPT_IN = r"[ _\[(]*(?:m?s|sec|seconds|min|h|utc|gmt|local)?[\])]?"
_TIME = re.compile(rf"(?i)(?:(?:date\W?)?time(?:.?stamp)?|elapsed(?:.time)?|x_value){_KEPT_IN}")
_START = re.compile(r"(?i)\W*(?:(?:date|time)(?:time|\W)*\d|(?:\w+[ _])?start)")
_COMMENT = re.compile(r'(?m)^[ \t]*"?#.*')


class Wanted(NamedTuple):
    """A column: its head, less any unit, and the units of the quantities that it may hold."""

    head: str
    suffixes: tuple[str, ...]


class Log(NamedTuple):
    """The rows of a log, in the file's order, and the unit of each column. A cell that is not a number is NaN."""

    utc: Instants
    columns: dict[str, Array]
    suffixes: dict[str, str]
    warnings: list[str]


class _Layout(NamedTuple):
    separator: str
    mark: str
    line: int
    heads: list[Cell]
    titles: list[Cell]
    twins: list[int]  # more columns of time, as LabVIEW may write one for each channel
    places: dict[str, int]
    suffixes: dict[str, str]  # the time has one only if it is elapsed


def read_log(path: Path, wanted: Mapping[str, Wanted], zone: tzinfo | None, encoding: str | None = None) -> Log:
    """Read the times and the `wanted` columns. `zone` is that of stamps that carry no offset."""
    if path.suffix.lower() in (".xlsx", ".xls"):
        raise CaseError("is a workbook; save the log as CSV", file=str(path))
    with naming(str(path)), opening(path, encoding), path.open(encoding=codec(encoding)) as file:
        text = "".join(islice(iter(lambda: file.readline(BLOCK_CHARACTERS), ""), TOP_LINES))
        layout, first, starts, short = _layout(_COMMENT.sub("", text), wanted), 1, dict[int, str](), list[int]()
        times, blocks = [], []
        while text:
            table, whole = _rows(_COMMENT.sub("", text) if "#" in text else text, first, layout)
            if "time" in layout.suffixes:
                starts |= {line: own for line, own in enumerate(text.split("\n"), first) if _START.match(own)}
            times.append(_times(table, layout, starts, zone))
            blocks.append({what: np.where(whole, _numbers(table, what, layout), np.nan) for what in wanted})
            short += table.index[~whole][:1].tolist()
            first, text = first + text.count("\n"), file.read(BLOCK_CHARACTERS) + file.readline()
    warnings = [f"log: rows with fewer cells than the others are left out, first at line {line}" for line in short[:1]]
    columns = {what: np.concatenate([block.pop(what) for block in blocks]) for what in wanted}
    return Log(np.concatenate(times), columns, layout.suffixes, warnings)


def _matches(cells: list[Cell], wanted: Wanted) -> list[int]:
    """Find the columns whose head is the wanted one, alone or with a unit."""
    keys = [f"{wanted.head}_{suffix}" for suffix in wanted.suffixes]
    found = [at for at, cell in enumerate(cells) if cell.lower() == wanted.head.lower() or read_head(cell, keys)]
    return [at for at in found if cells[at].startswith(wanted.head)] or found


def _layout(top: str, wanted: Mapping[str, Wanted]) -> _Layout:
    """Find the heads, and each column's unit in its head or on a row of units above or below."""

    def score(rows: list[Row]) -> int:
        cells = rows[0][1]
        return any(map(_TIME.fullmatch, cells)) and 2 + sum(bool(_matches(cells, own)) for own in wanted.values())

    example = ",".join(["time", *(f"{own.head}_{own.suffixes[0]}" for own in wanted.values())])
    grid, row = find_heads(cuts(top), score, "", f"one row must have a column headed time, as {example}")
    line, heads = grid.rows[row]
    above, below = [cells for _, cells in grid.rows[:row]], [cells for _, cells in grid.rows[row + 1 :]]
    clocks = [at for at, head in enumerate(heads) if _TIME.fullmatch(head)]
    time, *twins = [at for at in clocks if heads[at].lower() in ("time", "timestamp")] or clocks
    labels = [cells for cells in above if re.match("(?i)(?:y.)?unit", cells[0])]
    labels += [cells for cells in below[:3] if not re.search(r"\d", "".join(cells[time : time + 1]))]
    places, suffixes, faults = {}, {}, []
    for what, own in {**wanted, "time": Wanted(heads[time], ("s",))}.items():
        keys = [f"{own.head}_{suffix}" for suffix in own.suffixes]
        found, hint = [time] if what == "time" else _matches(heads, own), f"head it {' or '.join(keys)}"
        if len(found) != 1:
            hint += ", or name it in gauges.column" * ("MPa" in own.suffixes)
            faults.append(f"{what} has {len(found)} columns; keep one" if found else f"{what} has no column; {hint}")
            continue
        at = places[what] = found[0]
        named = read_head(heads[at], keys) or ""
        texts = [named.removeprefix(f"{own.head}_"), *(cell for cells in labels for cell in cells[at : at + 1])]
        texts += [] if named else re.findall(r"[\[(_ ]([^\[(_ \])]+)[\])]?$", heads[at].replace("X_Value", " s"))
        said = {units.typed(text.strip("[]()"), suffix) for text in texts for suffix in own.suffixes} - {None}
        if len(said) == 1:
            suffixes[what] = str(said.pop())
        elif what != "time":
            faults.append(f"the column {heads[at]} has {'two units' if said else 'no unit'}; {hint}")
    if faults:
        raise CaseError(*faults)
    mark = decimal_mark((cell for cells in below for cell in cells), grid.separator)
    titles = [cells[0] for cells in above + labels if cells[0]]
    return _Layout(grid.separator, mark, line, heads, titles, twins, places, suffixes)


def _rows(text: str, first: int, layout: _Layout) -> tuple[pd.DataFrame, Flags]:
    """Return a block's rows that have a time, and which are whole: in a short one, any cell may be the lost one."""
    wide, kind = len(layout.heads), None if layout.mark else object
    options = {"decimal": layout.mark or ".", "dtype": kind, "na_values": "NAN"}
    table, widths = read_table(text, layout.separator, first, wide, **options)
    starts = np.strings.lstrip(np.asarray(table[layout.places["time"]], "U2"), "+-").astype("U1")
    below, timed = table.index > layout.line, np.strings.isdigit(starts)
    for line, *cells in table[below & ~timed].dropna(how="all").itertuples():
        _refuse_change(["" if pd.isna(cell) else str(cell).strip() for cell in cells], line, layout)
    table, widths = table[below & timed], widths[below & timed]
    if (beyond := table.iloc[:, wide:].notna().any(axis=1)).any():
        cause = f"has more cells than the {wide} of the head row"
        raise CaseError(f"line {beyond.idxmax()} {cause}; write decimals with a point, and quote any text")
    return table, widths >= (np.median(widths) if len(widths) else 0)


def _refuse_change(cells: list[str], line: int, layout: _Layout) -> None:
    """Pass over a line with no time, unless it holds a reading, or heads or units that differ from the first."""
    own = {what: cells[at] for what, at in layout.places.items() if what != "time"}
    said = ((what, units.typed(cell.strip("[]()"), unit)) for what, cell in own.items() for unit in ("MPa", "strain"))
    changed = any(unit not in (None, layout.suffixes[what]) for what, unit in said)
    known = cells[0] in layout.titles or list(filter(None, cells)) == list(filter(None, layout.heads))
    if changed or (not known and any(map(_TIME.fullmatch, cells))):
        raise CaseError(f"line {line}: the heads or the units differ from those at the top; split the file there")
    if not known and any(re.match(r"[-+.]?\d", cell) for cell in own.values()):
        way_out = "set LabVIEW's X_Columns to One" if "X_Value" in layout.heads else "write it as 2024-03-05T14:30:00Z"
        raise CaseError(f"line {line}: the time of its readings is missing, or is not ISO 8601; {way_out}")


def _times(table: pd.DataFrame, layout: _Layout, starts: dict[int, str], zone: tzinfo | None) -> Instants:
    """Read elapsed times, or stamps, whose dates may have a column of their own."""
    time, heads = layout.places["time"], [head.lower() for head in layout.heads]
    if (apart := table[layout.twins].ne(table[time], axis=0).any(axis=1)).any():
        raise CaseError(f"line {apart.idxmax()}: its {1 + len(layout.twins)} columns of time differ; keep one")
    zone = UTC if re.search("utc|gmt", heads[time]) else zone
    if per_unit := units.factor(layout.suffixes.get("time", ""), "s"):
        return read_elapsed(pd.Series(per_unit * _numbers(table, "time", layout), table.index), starts, zone)
    stamps = table[time].astype(str)
    dated = "date" in heads and stamps.head(1).str.match(r"\d\d?:").any()
    return read_stamps(table[heads.index("date")].astype(str).fillna("") + " " + stamps if dated else stamps, zone)


def _numbers(table: pd.DataFrame, what: str, layout: _Layout) -> Array:
    """Read a column. A logger's word for a fault is NaN; a number that is misspelt, or in doubt, is refused."""
    column, head = table[layout.places[what]], layout.heads[layout.places[what]]
    if column.dtype.kind in "fiu":
        return column.to_numpy(dtype=float)
    codes, distinct = pd.factorize(column)
    numbers = np.full(len(distinct) + 1, np.nan)
    for at, text in enumerate(str(own).strip() for own in distinct):
        try:
            numbers[at] = read_number(Cell(text), layout.mark) if re.fullmatch(r"[^\w#]*\d[^#]*", text) else np.nan
        except ValueError as error:
            raise CaseError(f"line {column.index[codes == at][0]}: {head} is {text!r:.60}, {error}") from None
    return np.asarray(numbers[codes])
