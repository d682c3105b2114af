"""Read a list of tables that is kept as CSV or XLSX. Whatever could be read in two ways is refused, by row."""

import re
from collections import Counter
from collections.abc import Callable
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any, get_origin

from hullwright import units
from hullwright.case.cells import ERROR, Cell, Grid, Row, decimal_mark, read_head, read_number, read_value
from hullwright.case.faults import unknown_key
from hullwright.case.tables import MOST_NAMED, MOST_ROWS, Table, keys_of, own_key
from hullwright.case.texts import read_text
from hullwright.errors import CaseError, naming

MOST_TITLE_ROWS = 200
_REMARKS = re.compile(r"notes?|remarks?|comments?|備考", re.IGNORECASE)
_TOTAL = re.compile(r"(?:(?:sub|grand)?[ -]?totals?|sum|summe|合計|小計|計):?", re.IGNORECASE)
_ALTERS = re.compile(r"(?i)[-+\d., ]*\d ?%?|\+|[afn]|aft|fwd|no|false|kg|lbs?|(?:remov|deduct|delet|exclu|harbo).*")
"""A cell that may change what its row means: a figure, a sign, aft or forward, a unit, "leave out", "harbour"."""
_SPLIT = re.compile(r"-?[1-9]\d{0,2},0\d\d(?:\.\d+)?")  # an unquoted 1,055 is two cells
_ANY_SPLIT = re.compile(r"-?\d+,\d+(?:\.\d+)?")  # so may any pair be, in a long row, if its second cell is not read
_LOAD_UNITS = ("kPa", "MPa", "kN", "kNm", "t", "t_m")
_TOO_LONG = "has over {:,} rows, the limit for a list; thin it out"
_Columns = dict[int, tuple[str, str]]
Rows = tuple[list[dict[str, Any]], tuple[str, ...]]
"""The items of a list, and warnings about how its file was read."""


def read_rows(path: Path, table: type[Table], key: str = "", encoding: str | None = None) -> Rows:
    """Read a list of tables from a sheet whose column heads are their keys. An empty cell leaves its key out."""
    with naming(str(path)):
        items, cautions = rows_of(read_grids(path, key, encoding), table, key)
    return items, tuple(f"{path.name}: {caution}" for caution in cautions)


def read_grids(path: Path, key: str, encoding: str | None) -> list[Grid]:
    """List the ways to read a file, less its comments. Of a workbook's sheets, one named `key` counts alone."""
    if path.suffix.lower() == ".xlsx":
        from hullwright.case.workbooks import worksheets

        grids = worksheets(path, key)
    elif path.suffix.lower() in (".csv", ".tsv", ".txt"):
        from hullwright.case.delimited import cuts

        if (text := read_text(path, encoding)).count("\n") > 4 * MOST_ROWS:
            raise CaseError(_TOO_LONG.format(MOST_ROWS))
        odd = [row for row, line in enumerate(text.split("\n"), 1) if re.match(rf"#\d|{ERROR}", line)]
        cautions = tuple(f"row {row} starts with #, so it is a comment; quote a name" for row in odd[:1])
        grids = [grid._replace(cautions=cautions) for grid in cuts(re.sub(r"(?m)^#.*", "", text))]
    else:
        raise CaseError("a list must be written in the case, or be a .csv or .xlsx file")
    return [grid._replace(rows=list(filter(_is_data, grid.rows))) for grid in grids]


def find_heads(grids: list[Grid], score: Callable[[list[Row]], int], key: str, wanted: str) -> tuple[Grid, int]:
    """Return the grid and the index of the first row that scores most. `score` takes a row with the one below it."""
    scores = [[score(grid.rows[at : at + 2]) for at in range(len(grid.rows[:MOST_TITLE_ROWS]))] for grid in grids]
    most = max(chain(*scores), default=0)
    if most < 2 and (faults := [grid.fault for grid in grids if grid.fault]):
        raise CaseError(faults[0])
    if not most:
        raise CaseError(f"{'has no head row' if any(scores) else 'is empty'}; {wanted}")
    (grid, at), *others = ((grid, own.index(most)) for grid, own in zip(grids, scores, strict=True) if most in own)
    if grid.title and others:
        raise CaseError(f"the sheets {grid.title!r} and {others[0][0].title!r} could both be it; name one {key!r}")
    return grid, at


def rows_of(grids: list[Grid], table: type[Table], key: str = "") -> Rows:
    """Read a list from whichever of the `grids` has its heads."""
    wanted = f"one row must name keys among {', '.join(keys_of(table))}{table.habits.other_form}"
    grid, at = find_heads(grids, lambda rows: _as_heads(rows, table)[0], key, wanted)
    _, heads, used = _as_heads(grid.rows[at : at + 2], table)
    body = grid.rows[at + used :]
    if len(body) > (most := MOST_NAMED if "name" in keys_of(table) else MOST_ROWS):
        raise CaseError(_TOO_LONG.format(most))
    columns, passed = _columns(grid.rows[at][0], heads, body, table)
    rows = _items(heads, body, columns, table, grid.separator)
    table.habits.vet(rows, " ".join([grid.title, *(cell for _, cells in grid.rows[:at] for cell in cells)]))
    if table.habits.named_by_row:
        counts = Counter(item.get("name") for item in rows.values())
        for row, item in rows.items():
            if (name := item.get("name")) is None or counts[name] > 1:
                rows[row] = {"name": "", **item} | {"name": f"{name or ''} row {row}".strip()}
    cautions = [f"these columns are passed over: {', '.join(passed)}"] * bool(passed)
    cautions += ["has no rows below its heads, so the list is empty"] * (not rows)
    return list(rows.values()), (*grid.cautions, *cautions)


def _is_data(row: Row) -> bool:
    """Tell a row from an empty one, and from a comment that a spreadsheet has put in a cell."""
    filled = list(filter(None, row[1]))
    return len(filled) > 1 or any(not cell.startswith("#") for cell in filled)


def _key(head: str, table: type[Table]) -> str | None:
    spellings = (re.sub(f"(?i)^(?:{words})", stem, head, count=1) for stem, words in table.habits.heads.items())
    keys = (read_head(text, keys_of(table)) for text in (*filter(head.__ne__, spellings), head) if text[:1].isalpha())
    return next(filter(None, keys), None)


def _as_heads(rows: list[Row], table: type[Table]) -> tuple[int, list[Cell], int]:
    """Take a row as heads, alone or with the units below it. Return how many keys they name, them, and their rows."""
    cells, below = rows[0][1], rows[1][1] if rows[1:] else []
    options = [(cells, 1)]
    if below and not any(re.match(r"[-+.]?\d", cell) for cell in below):
        pairs = zip_longest(cells, below, fillvalue=Cell())
        joined = [h if u in ("", "-", h) or h.endswith(f"_{u}") else Cell(f"{h} {u}".strip()) for h, u in pairs]
        options.insert(joined != cells, (joined, 2))
    counted = ((len({_key(head, table) for head in heads} - {None}), heads, used) for heads, used in options)
    return max(counted, key=lambda option: option[0])


def _columns(row: int, heads: list[Cell], body: list[Row], table: type[Table]) -> tuple[_Columns, list[str]]:
    """Return each column's key, as written and as ours, and the heads passed over. One that may be a key is refused."""
    columns, unneeded = _Columns(), table.habits.unneeded
    passed, faults = [], []
    for column, head in enumerate(heads):
        cells = [cell for _, own in body for cell in own[column : column + 1] if cell]
        if (key := _key(head, table)) and (found := own_key(table, key)):
            if twin := next((heads[at] for at, (_, own) in columns.items() if own == found[0]), None):
                faults.append(f"two columns, {twin} and {head}, give one key; keep one")
            columns[column] = key, found[0]
        elif head and cells and not _REMARKS.fullmatch(head):
            cause, meant = unknown_key(table, re.sub(r"\W+", "_", head[:1].lower() + head[1:]).strip("_"))
            words = not any(map(_ALTERS.fullmatch, cells))
            if unneeded and not meant and (words or re.match(rf"(?i)(?:{unneeded})(?![a-z])", head)):
                passed.append(str(head))
            else:
                faults.append(f"{head}: {cause}" + ("" if meant else "; a column headed notes is passed over"))
    if faults and table.habits.other_form and len(faults) > len(columns):
        faults = [f"the heads are not {', '.join(keys_of(table))}{table.habits.other_form}"]
    if faults:
        raise CaseError(*(f"row {row}: {fault}" for fault in faults))
    return columns, passed


def _items(heads: list[Cell], body: list[Row], columns: _Columns, table: type[Table], separator: str) -> dict[int, Any]:
    kinds = {at: keys_of(table)[own] for at, (_, own) in columns.items()}
    numbers = (cell for _, cells in body for at, cell in enumerate(cells) if kinds.get(at) in (int, float))
    mark, widths = decimal_mark(numbers, separator), {len(cells) for _, cells in body if separator}
    fields = {field.alias or name: field for name, field in table.model_fields.items()}
    needed = {at for at, (_, own) in columns.items() if own != "name" and fields[own].is_required()}
    for at, (_, own) in columns.items():  # a load that most rows give is not 0 for being left out of one
        most = 2 * sum(any(cells[at : at + 1]) for _, cells in body) > len(body)
        if own == "pressure_kPa" or (most and fields[own].default == 0 and units.split(own)[1] in _LOAD_UNITS):
            needed.add(at)
    items = {}
    for row, cells in body:
        if any(cell and not head for cell, head in zip_longest(cells, heads)):
            way_out = "put quotes round a cell that holds a comma" if separator == "," else "head its column"
            raise CaseError(f"row {row} has a cell under no head; {way_out}")
        if len(widths) > 1 and len(cells) > len(heads):
            raise CaseError(f"row {row} has more cells than the head row; check that each is under its head")
        if _TOTAL.fullmatch(first := next(filter(None, cells))):
            raise CaseError(f"row {row} looks like a total, which would count twice; delete it, or rename {first!r}")
        item = {}
        for at, (key, own) in columns.items():
            try:
                if at < len(cells) and (cell := cells[at]) and (cell.strip("-–—") or kinds[at] is not float):
                    split = _ANY_SPLIT if len(cells) > min(widths, default=0) and at + 1 not in columns else _SPLIT
                    if separator == "," and kinds[at] is float and split.fullmatch(",".join(cells[at : at + 2])):
                        raise ValueError(f"and the next cell {cells[at + 1]}: one number, perhaps; write no commas")
                    item[key] = _read_cell(cell, own, kinds[at], mark)
            except ValueError as error:
                raise CaseError(f"row {row}: {heads[at]} is {cell!r:.60}, {error}") from None
        if item and (empty := [heads[at] for at in sorted(needed) if columns[at][0] not in item]):
            raise CaseError(f"row {row}: {empty[0]} is empty; write its value, 0 included, or delete the row")
        if item:
            items[row] = item
    return items


def _read_cell(cell: Cell, key: str, annotation: Any, mark: str) -> Any:
    if cell.shared and key == "mass_t":
        raise ValueError("merged down, so it may be each row's or their sum; unmerge it")
    if key.endswith(("frame", "shear_kN")) and not (cell.stored or cell.doubt):
        cell = Cell(re.sub(r"(?i)^(?:fr(?:ame)?\.?|#|±) ?", "", cell))
    if annotation in (int, float) or cell.doubt or re.fullmatch(ERROR, cell):
        return read_number(cell, mark)
    if get_origin(annotation) is list and mark == "," and re.search(r"\d,\d", cell):
        raise ValueError("in a file with decimal commas; write a list with points and spaces, as [0, 3.4]")
    return read_value(str(cell), annotation)
