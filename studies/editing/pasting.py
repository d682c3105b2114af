"""Paste a spreadsheet's cells into a list. They are read as a list's own file would be."""

from hullwright import units
from hullwright.case.cells import Cell, read_head
from hullwright.case.delimited import cut
from hullwright.case.edits import Edit, Inserted
from hullwright.case.paths import Steps
from hullwright.case.sheets import rows_of
from hullwright.errors import CaseError
from hullwright.studies.editing import changes
from hullwright.studies.editing.outline import Outline, Slot


def pasted(outline: Outline, steps: Steps, text: str, row: int | None, columns: list[str]) -> list[Edit]:
    """Paste from a row on, or else at the end, into keys that may be spelt in any unit. An empty cell changes nothing.

    If the first line holds heads, they name the keys. Each row then changes the item of its name, or else is added.
    """
    changes.refuse_sheet(outline, steps)
    table, slots = outline.table(steps), outline.slots((*steps, 0))
    if not text.strip() or table is None or isinstance(outline.at(steps), dict):
        raise CaseError("There is nothing to paste here; copy some cells of a spreadsheet, and paste them into a list")
    grid = cut(text.replace("\r\n", "\n").rstrip("\n"), "\t")
    if grid.fault:
        raise CaseError(grid.fault)
    (number, first), *rest = grid.rows
    heads = [_key(cell, slots) for cell in first]
    if headed := 2 * sum(map(bool, heads)) > len(heads):
        lines = [(number, [Cell(head or cell) for head, cell in zip(heads, first, strict=True)]), *rest]
    elif max(len(cells) for _, cells in grid.rows) > len(columns):
        raise CaseError("The cells run past the last column; start further left, or copy their heads too")
    elif not all(any(cells) for _, cells in grid.rows):
        raise CaseError("One of the rows is empty, which would shift those below it; copy the others")
    else:
        heads = list(columns[: len(first)])
        lines = [(0, list(map(Cell, heads))), *grid.rows]
    items, _ = rows_of([grid._replace(rows=[line for line in lines if any(line[1])])], table)

    size, edits, new = len(outline.items(steps)), list[Edit](), []
    named = {outline.name((*steps, at)): at for at in range(size)} if "name" in heads else {}
    for offset, item in enumerate(items):
        at = named.get(item.get("name", ""), size) if headed else size if row is None else row + offset
        if at >= size:
            new.append(item)
            continue
        for slot in outline.slots((*steps, at)):
            for key in item:
                if units.respelling(key, slot.key.name) is not None and (key != "name" or "name" in heads):
                    edits += changes.assigned(outline, slot._replace(spelling=key), item[key])
    if new and not size:
        return [(steps, str(steps[-1]), new)]
    return edits + [((*steps, size + at), "", Inserted(item)) for at, item in enumerate(new)]


def _key(head: str, slots: list[Slot]) -> str | None:
    """Read a head that is a key, or a label as the table shows it."""
    labelled = (
        units.split(slot.key.name)[0] + head[len(slot.label) :] for slot in slots if head.startswith(slot.label)
    )
    return next(filter(None, (read_head(text, (slot.key.name for slot in slots)) for text in (head, *labelled))), None)
