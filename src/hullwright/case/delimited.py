"""Cut text into cells: the one CSV reader, for lists and logs. Importing it loads pandas, which is slow."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from hullwright.arrays import Indices
from hullwright.case.cells import Cell, Grid
from hullwright.errors import CaseError

MOST_CELLS = 10_000_000


def read_table(text: str, separator: str, first: int, wide: int, **options: Any) -> tuple[pd.DataFrame, Indices]:
    """Return the rows, numbered from `first` and at least `wide`, and their counts of cells, which pandas hides."""
    quote = f'"(?<![^{separator}\n ]")'
    bare = re.sub(f'{quote}(?:[^"]++|"")*+" *(?![^{separator}\n])', "", text) if '"' in text else text
    if ("\0" in bare or '"' in bare) and (stray := re.search("\0", bare) or re.search(quote, bare)):
        cause = "an unclosed quote; check its quotes" if stray[0] == '"' else "a NUL; remove it, or name the --encoding"
        raise CaseError(f"line {first + bare.count(chr(10), 0, stray.start())} has {cause}")
    letters = np.frombuffer(bare.removesuffix("\n").encode() + b"\n", np.uint8)
    marks, ends = (np.flatnonzero(letters == ord(mark)) for mark in (separator, "\n"))
    widths = np.diff(np.searchsorted(marks, ends), prepend=0) + 1
    if (wide := max(wide, int(widths.max()))) * len(widths) > MOST_CELLS:
        raise CaseError(f"line {first + widths.argmax()} has {wide:,} cells; delete the columns not needed")
    heads = separator * wide  # wider than any row, so that no cell is dropped or taken for an index
    options |= {"sep": separator, "header": 0, "names": range(wide + 1), "skipinitialspace": True}
    table = pd.read_csv(io.BytesIO(f"{heads}\n{text}".encode()), skip_blank_lines=False, low_memory=False, **options)
    if len(table) != len(widths):
        raise CaseError(f"lines {first} to {first + len(widths) - 1} hold a stray quote; check its quotes")
    return table.set_axis(range(first, first + len(table))), widths


def cut(text: str, separator: str) -> Grid:
    """Cut text into rows of cells, the empty rows too. A fault is kept, as the separator may be the wrong one."""
    try:
        table, widths = read_table(text or "\n", separator, 1, 1, dtype=object, na_filter=False)
    except CaseError as error:
        return Grid([], fault=str(error))
    rows = zip(table.index, table.to_numpy().tolist(), widths, strict=True)
    return Grid([(row, [Cell(cell.strip()) for cell in cells[:width]]) for row, cells, width in rows], separator)


def cuts(text: str) -> list[Grid]:
    """Cut text at each separator that it holds. The right one is the one under which the heads are found."""
    return [cut(text, separator) for separator in ",;\t|" if separator in text or separator == ","]
