"""Turn what the user does in a form or a table into edits of the case."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from hullwright import units
from hullwright.case.cells import Cell, list_items, read_number, read_value
from hullwright.case.document import files_under
from hullwright.case.edits import REMOVED, Edit, Inserted
from hullwright.case.paths import Steps, locate
from hullwright.disciplines import catalogues
from hullwright.errors import CaseError
from hullwright.problems.core.patterns import matches
from hullwright.problems.core.tables import tidy_profile
from hullwright.studies.editing.outline import Outline, Slot


def entered(outline: Outline, steps: Steps, text: str) -> list[Edit]:
    """Set a key to what was typed, in the unit that it is written in. Nothing typed leaves the key out."""
    slot, text = _slot(outline, steps), text.strip()
    if not text:
        return [] if slot.value is None else [((*steps[:-1], slot.spelling), "", REMOVED)]
    return assigned(outline, slot, _read(slot, text))


def in_cell(outline: Outline, steps: Steps, text: str, column: str) -> list[Edit]:
    """Set a key from a table. A number is in the unit of its column, unless the key's own unit follows it."""
    slot = _slot(outline, steps)
    if (bare := text.removesuffix(f" {slot.unit}")) != text or not text.strip():
        return entered(outline, steps, bare)
    return assigned(outline, slot._replace(spelling=column), _read(slot, text.strip()))


def _read(slot: Slot, text: str) -> Any:
    """Read what was typed. Words that are listed need no brackets or quotes."""
    if slot.key.annotation in (list[str], list[Any]) and not text.startswith("["):
        item = str if slot.key.annotation == list[str] else float
        return [read_value(word, item) for word in list_items(f"[{text}]") or ()]
    value = text if slot.key.table else read_value(text, slot.key.annotation)
    if isinstance(value, float) and not math.isfinite(value):
        return text
    if slot.key.annotation in (int, float) and isinstance(value, str):
        with suppress(ValueError):  # it stays text, and the check says what is wrong
            return read_number(Cell(text), mark="")
    return value


def assigned(outline: Outline, slot: Slot, value: Any) -> list[Edit]:
    """Set a key, and keep `[vary]` in step with a new name or a value that it pins."""
    edits: list[Edit] = [(slot.steps, slot.spelling, value)]
    if slot.key.name == "name" and isinstance(slot.steps[-2], int):
        old, new = f"{outline.path(slot.steps[:-1])}.", f"{outline.path(slot.steps[:-2])}.{value}."
        for entry in own_ranges(outline, slot.steps[:-1]) if old != new else ():
            edits += [
                (("vary", entry), "", REMOVED),
                (("vary", entry.replace(old, new, 1)), "", outline.data["vary"][entry]),
            ]
    elif slot.steps[0] != "vary" and outline.is_pinned(slot.steps):
        edits += [(("vary", outline.ranges[slot.steps]), "", REMOVED), _range(outline, slot, {"choices": [value]})]
    return edits


def varied(outline: Outline, steps: Steps, on: bool) -> list[Edit]:
    """Let a search vary a key, over a first guess at its range; or stop that. A pattern still covers the others."""
    slot, entry = _slot(outline, steps), outline.ranges.get(steps, "*")
    edits: list[Edit] = [] if "*" in entry else [(("vary", entry), "", REMOVED)]
    patterns = [str(other) for other in outline.items(("vary",)) if "*" in str(other)]
    if on == (steps in matches(outline.schema, outline.inputs, patterns).owners):
        return edits
    value = slot.key.default if slot.value is None else slot.value
    return [*edits, _range(outline, slot, _first_range(slot, value) if on else {"choices": [value]})]


def added(outline: Outline, steps: Steps, item: Mapping[str, Any], at: int | None = None) -> list[Edit]:
    """Put an item into a list, at its end unless `at` says where."""
    refuse_sheet(outline, steps)
    if not (size := len(outline.items(steps))):
        return [(steps, str(steps[-1]), [dict(item)])]
    return [((*steps, size if at is None else at), "", Inserted(dict(item)))]


def new_row(outline: Outline, steps: Steps, like: int | None) -> list[Edit]:
    """Add a row: a copy of another, after it and with a name of its own; or else an empty one."""
    row = {} if like is None else dict(outline.at((*steps, like)) or {})
    if outline.slot((*steps, 0, "name")):
        row["name"] = free_name(outline, steps, str(row.get("name", "new")))
    return added(outline, steps, row, None if like is None else like + 1)


def new_entry(outline: Outline, steps: Steps, path: str) -> list[Edit]:
    """Add an empty row to a mapping, such as `[require]`."""
    return [] if path in outline.items(steps) else [((*steps, path), "", {})]


def free_name(outline: Outline, steps: Steps, wanted: str, taken: Iterable[str] = ()) -> str:
    """Return a name that no item of a list has."""
    names = {outline.name((*steps, at)) for at in outline.items(steps)} | set(taken)
    return next(name for number in count(1) if (name := wanted + f"-{number}" * (number > 1)) not in names)


def removed(outline: Outline, steps: Steps) -> list[Edit]:
    """Take out a table or an item, with the ranges of its keys."""
    if outline.at(steps) is None:
        return []
    last = isinstance(steps[-1], int) and len(outline.items(steps[:-1])) == 1
    ranges: list[Edit] = [(("vary", entry), "", REMOVED) for entry in own_ranges(outline, steps)]
    return [(steps[:-1] if last else steps, "", REMOVED), *ranges]


def adopted(outline: Outline, design: Mapping[str, Any]) -> list[Edit]:
    """Write a search's design into the case. A key whose value is the design's already is left as it is."""
    edits: list[Edit] = []
    for path, value in design.items():
        place = locate(outline.schema, outline.data, path)
        slot = _slot(outline, place.steps)
        if (factor := place.factor / (units.respelling(slot.spelling, slot.key.name) or 1)) != 1:
            value = float(f"{value * factor:.15g}")
        if value != (slot.key.default if slot.value is None else slot.value):
            edits.append((place.steps, slot.spelling, value))
    return edits


def taken_in(outline: Outline, steps: Steps, root: Path) -> list[Edit]:
    """Copy the rows of a list from its own file into the case."""
    with files_under(root):
        return [edit for edit in outline.document.with_sheets(outline.schema).edits if edit[0] == steps]


def _slot(outline: Outline, steps: Steps) -> Slot:
    slot = outline.slot(steps)
    items = [steps[: at + 1] for at, step in enumerate(steps) if isinstance(step, int)]
    if slot is None or any(outline.at(item) is None for item in items):
        raise CaseError("That row has gone from the case; pick another")
    return slot


def refuse_sheet(outline: Outline, steps: Steps) -> None:
    """Refuse to edit a list that is kept in a file of its own."""
    if isinstance(file := outline.at(steps), str):
        raise CaseError(f"{steps[-1]}: is kept in {file}; edit that, or copy its rows into the case under Inputs")


def own_ranges(outline: Outline, steps: Steps) -> list[str]:
    """List the entries of `[vary]` that name a key of one table or item, and no other's."""
    return [entry for place, entry in outline.ranges.items() if place[: len(steps)] == steps and "*" not in entry]


def _range(outline: Outline, slot: Slot, allowed: dict[str, Any]) -> Edit:
    return ("vary", f"{outline.path(slot.steps[:-1])}.{slot.spelling}"), "", allowed


def _first_range(slot: Slot, value: Any) -> dict[str, Any]:
    if slot.choices:
        return {"choices": slot.choices}
    if slot.key.annotation is str:
        if slot.key.name.endswith("grade"):
            return {"family": grade.family} if (grade := catalogues.grades().get(value)) else {"choices": [value]}
        with suppress(ValueError):
            return {"family": tidy_profile(str(value)).split()[0]}
    if isinstance(value, str | bool | list | dict):
        raise CaseError(f"{slot.label}: mend its value first")
    form, factor = slot.key.form, units.respelling(slot.spelling, slot.key.name) or 1
    low, high = sorted((0.75 * value, 1.25 * value)) if value else (0, 1)
    plate = slot.spelling.endswith("thickness_mm") and value >= 2
    if plate or slot.key.annotation is int:
        low, high = min(round(low), int(value) - 1), max(round(high), int(value) + 1)
    low = max(low, form.get("minimum", low * factor) / factor)
    high = min(high, form.get("maximum", high * factor) / factor)
    bounds = (round(bound) if float(bound).is_integer() else float(f"{bound:.4g}") for bound in (low, high))
    return dict(zip(("min", "max"), bounds, strict=True)) | ({"step": 0.5} if plate else {})
