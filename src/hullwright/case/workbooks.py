"""Read the cells of an XLSX workbook, marking those that may not hold what they seem to."""

import io
import re
import unicodedata
import warnings
import zipfile
from pathlib import Path
from typing import Any

from openpyxl import load_workbook
from openpyxl.worksheet.cell_range import CellRange

from hullwright.case.cells import Cell, Grid, read_head
from hullwright.case.texts import MOST_BYTES, read_bytes
from hullwright.errors import CaseError

MOST_COLUMNS = 500
MOST_MERGED = 100_000
_RANGE = re.compile(rb"""[<:](?:mergeCell|hyperlink)\s[^>]*?ref\s*=\s*["']([^"']*)""")
_NOT_WORKED_OUT = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calcMode=["']manual""")


def worksheets(path: Path, key: str) -> list[Grid]:
    """Read the worksheet that is named `key`, or else all that are shown."""
    packed = io.BytesIO(read_bytes(path))
    try:
        with zipfile.ZipFile(packed) as archive, warnings.catch_warnings(action="ignore"):  # about styles
            parts = [part for part in archive.infolist() if part.filename.endswith((".xml", ".rels"))]
            if sum(part.file_size for part in parts) > MOST_BYTES:
                raise CaseError(f"unpacks to over {MOST_BYTES // 10**6} MB; copy the list to a workbook of its own")
            xml = b"".join(map(archive.read, parts))
            sizes = [CellRange(cells.decode()).size for cells in _RANGE.findall(xml)]  # openpyxl makes each cell
            if sum(size["rows"] * size["columns"] for size in sizes) > MOST_MERGED:
                raise CaseError(f"has over {MOST_MERGED:,} merged or linked cells; unmerge them")
            values, sheets = load_workbook(packed, read_only=True, data_only=True), load_workbook(packed).worksheets
            named = [sheet for sheet in sheets if key and read_head(sheet.title, [key])]
            if named and named[0].sheet_state != "visible":
                raise CaseError(f"the sheet {named[0].title!r} is hidden; show it, or rename it if another is the list")
            shown = (sheet for sheet in named or sheets if sheet.sheet_state == "visible")
            stale = bool(_NOT_WORKED_OUT.search(xml))
            return [_grid(values[sheet.title], sheet, stale) for sheet in shown]
    except CaseError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise CaseError(f"cannot be read as a workbook ({error}); save it as .xlsx, with no password") from None


def _grid(values: Any, sheet: Any, stale: bool) -> Grid:
    values.reset_dimensions()  # one formatted cell can make a sheet a million rows long
    hidden = [range(own.min, own.max + 1) for own in sheet.column_dimensions.values() if own.hidden]
    rows: dict[int, dict[int, Cell]] = {}
    for read in (cell for cells in values.iter_rows() for cell in cells[:MOST_COLUMNS] if hasattr(cell, "row")):
        stored, text = type(read.value) in (int, float), "" if read.value is None else str(read.value)
        cell = Cell(f"{read.value:.15g}" if stored else unicodedata.normalize("NFC", text).strip())
        cell.stored = stored
        if sheet.cell(read.row, read.column).data_type == "f" and (stale or not (text or read.data_type == "str")):
            cell = Cell(text or "=")
            cell.doubt = "a formula with no stored result to trust; recalculate the workbook and save it"
        elif any(read.column in columns for columns in hidden):
            cell.doubt = "in a hidden column; show the column, or delete it"
        elif cell and read.font.strike:
            cell.doubt = "struck through; delete its row, or clear the stroke"
        if cell:
            rows.setdefault(read.row, {})[read.column] = cell
    for merged in sheet.merged_cells.ranges:
        if cell := rows.get(merged.min_row, {}).get(merged.min_col, Cell()):
            cell.shared = merged.max_row > merged.min_row
            if merged.max_col > merged.min_col:
                cell.doubt = "merged across columns; unmerge it, and give each column its value"
            for row in rows.keys() & range(merged.min_row, merged.max_row + 1):
                rows[row][merged.min_col] = cell
    table = [(row, [own.get(at + 1, Cell()) for at in range(max(own))]) for row, own in sorted(rows.items())]
    unseen = [row for row in rows if sheet.row_dimensions[row].hidden]
    cautions = tuple(f"row {row} is hidden, and was read; delete what should not count" for row in unseen[:1])
    return Grid(table, title=sheet.title, cautions=cautions)
