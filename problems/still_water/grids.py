"""Read offsets or Bonjean areas as they are printed: stations one way, and waterlines the other."""

import re
from fractions import Fraction
from itertools import pairwise, zip_longest
from typing import Any

from hullwright import units
from hullwright.case.cells import Cell, Grid, Row, decimal_mark, read_head, read_number
from hullwright.case.document import Document
from hullwright.case.faults import validate
from hullwright.case.sheets import find_heads, read_grids
from hullwright.errors import CaseError, naming
from hullwright.problems.still_water.manual import number_in
from hullwright.problems.still_water.tables import Printed, PrintedHull

NARROWEST = 0.6  # of the breadth; the areas of one side give 0.5
_WATERLINE = r"(?:[dl]?w\.?l\.?|water ?lines?|draughts?|drafts?|heights?|z|t)"
_STATION = r"(?:st[an]?\.?|stations?|sections?|frames?|fr\.?|ord\.?|x)"
_NUMBER = r"([-+−]?\d*[.,]?\d+)?(?:[ -]?(\d/[1-9]\d?))? ?(mm|cm|m|ft|in)?"
_FRACTIONS = str.maketrans({"½": " 1/2", "¼": " 1/4", "¾": " 3/4"})
_Figures = dict[float, dict[float, float | None]]  # by x and z; None is a blank


def with_grids(document: Document) -> Document:
    """Replace a grid that the hull names by its rows."""
    hull = own if isinstance(own := document.data.get("hull"), dict) else {}
    for key in ("offsets", "bonjean"):
        if isinstance(hull.get(key), dict):
            printed = getattr(validate(PrintedHull, {"hull": {key: hull[key]}}).hull, key)
            with naming(str(path := document.beside(printed.file))):
                wanted = "one row must list the waterlines or the stations"
                grid, at = find_heads(read_grids(path, key, document.encoding), _lists_positions, key, wanted)
                grid = grid._replace(rows=grid.rows[at:])
                found, passed = _stations(grid, printed, number_in(hull, "length_m"))
                _refuse_misfit(found, key, printed.unit, hull)
                rows = _filled(found, f"{'area' if key == 'bonjean' else 'half_breadth'}_{printed.unit}")
            cautions = [*grid.cautions, *[f"these are no waterlines, and are passed over: {passed}"] * bool(passed)]
            document = document.edited([(("hull", key), key, rows)]).cautioned(f"{path.name}: {c}" for c in cautions)
    return document


def _label(cell: str, words: str) -> re.Match[str] | None:
    """Match a head such as `WL 1.5`, `1500 mm WL`, `St. 9 1/2` or a bare number."""
    text = re.sub(r"(?i)\(?[AF]\.?P\.?\)?$|[][()]", "", cell.translate(_FRACTIONS)).strip()
    text = re.sub(r"(?i)^(?:b\.?l\.?|base(?: ?line)?)$", "0", text)
    found = re.fullmatch(rf"(?:{words}[ _=:]*)?{_NUMBER}(?: ?{words})?", text, re.IGNORECASE)
    return found if found and (found[1] or found[2]) else None


def _lists_positions(rows: list[Row]) -> int:
    """Score a row that names waterlines, or has no number in its first cell and positions in most others."""
    first, *others = rows[0][1]
    count = sum(bool(_label(cell, f"(?:{_WATERLINE}|{_STATION})")) for cell in others)
    named = sum(bool(_label(cell, _WATERLINE)) and not _label(cell, "") for cell in (first, *others))
    return 2 * (named > 1 or (count > 1 and count >= 0.7 * sum(map(bool, others)) and not _label(first, "")))


def _is_across(top: list[Cell], side: list[Cell]) -> bool:
    """Tell whether the stations run across, by the words along the top and then by those down the side."""
    for cells, sign in ((top[not _label(top[0], _WATERLINE) :], 1), (side, -1)):
        stations, waterlines = (
            sum(bool(re.search(rf"(?i)(?:^|\d ?m? ?){words}(?![a-z])", cell)) for cell in cells)
            for words in (_STATION, _WATERLINE)
        )
        if stations != waterlines:
            return sign * (stations - waterlines) > 0
    raise CaseError('its heads do not tell stations from waterlines; add stations = "down" or "across"')


def _stations(grid: Grid, printed: Printed, length_m: float) -> tuple[_Figures, str]:
    """Return the figures, and the heads that are passed over."""
    numbers, rows = zip(*grid.rows, strict=True)
    columns = [list(cells) for cells in zip_longest(*rows, fillvalue=Cell()) if any(cells)]
    table = [list(cells) for cells in zip(*columns, strict=True)]
    across = printed.stations == "across" if printed.stations else _is_across(table[0], columns[0])
    heads, *stations = columns if across else table
    mark, unit = decimal_mark((cell for cells in rows for cell in cells), grid.separator), printed.unit.rstrip("2")

    def position(cell: Cell, words: str, spacing_m: float | None, unit: str) -> float | None:
        if not (found := _label(cell, words)):
            return None
        whole = read_number(cell if cell.stored or cell.doubt else Cell(found[1] or "0"), mark)
        number = whole + float(Fraction(found[2] or 0)) * (-1 if cell.startswith("-") else 1)
        return number * ((not found[3] and spacing_m) or units.factor((found[3] or unit).lower(), "m") or 1)

    x_at, x_key = next(((at, own) for at, head in enumerate(heads) if (own := read_head(head, ["x_m"]))), (0, None))
    z_key = read_head(heads[0], ["z_m"]) or f"z_{unit}"
    ends = {"AP": 0.0, "FP": length_m}
    found, cell = _Figures(), Cell()
    try:
        heights = [position(cell := head, _WATERLINE, printed.waterline_spacing_m, z_key[2:]) for head in heads]
        for cells in stations:
            spacing_m = None if x_key else printed.station_spacing_m
            x = position(cell := cells[x_at], _STATION, spacing_m, x_key[2:] if x_key else unit)
            x = ends.get(cell.upper().replace(".", "")) if x is None else x
            other_heads = bool(found) and sum(map(bool, cells)) > 1 and cells != heads
            if x is None and not other_heads and not any(re.match(r"\d", own) for own in cells):
                continue  # a row of units, or a remark
            if x is None or x in found:
                raise ValueError("which is no station, or one given twice; write its number or its x")
            found[x] = {
                z: read_number(cell, mark) if (cell := own).strip("-–—") else None
                for z, own in zip(heights, cells, strict=True)
                if z is not None
            }
    except ValueError as error:
        row = next((row for row, cells in zip(numbers, rows, strict=True) if any(cell is own for own in cells)), 0)
        raise CaseError(f"row {row}: {cell!r:.60}, {error}") from None
    if list(found) not in (sorted(found), sorted(found)[::-1]) and any(cells[x_at] in ends for cells in stations):
        raise CaseError("its stations are out of order with AP and FP; number them from aft, or give their x")
    if twice := [z for z in heights if z is not None and heights.count(z) > 1]:
        raise CaseError(f"it has two waterlines at z = {twice[0]:g} m; keep one")
    passed = [
        head for at, (head, z) in enumerate(zip(heads, heights, strict=True)) if z is None and at not in (0, x_at)
    ]
    return found, ", ".join(passed)


def _refuse_misfit(found: _Figures, key: str, unit: str, hull: dict[str, Any]) -> None:
    """Hold a grid against the main dimensions, since its heads do not say what its figures are."""
    depth, draught, breadth = (number_in(hull, own) for own in ("depth_m", "design_draught_m", "breadth_m"))
    top = max((z for station in found.values() for z in station), default=depth)
    if top < 0.2 * depth or top < 0.95 * draught or top > 1.5 * depth:
        cause = f"its waterlines, up to z = {top:g} m, do not fit hull.depth_m and design_draught_m"
        raise CaseError(f"{cause}; check unit, or give waterline_spacing_m for what 1 in their heads stands for")
    if not (factor := units.factor(unit, "m2" if key == "bonjean" else "m")):
        raise CaseError(f"{unit} is not a unit of {key}; write unit = " + ('"m2"' if key == "bonjean" else '"m"'))
    curves = [sorted({0: 0, **{z: factor * own for z, own in each.items() if own}}.items()) for each in found.values()]
    rises = ((more - less) / (z - below) for curve in curves for (below, less), (z, more) in pairwise(curve))
    widths = rises if key == "bonjean" else (2 * half for curve in curves for _, half in curve)
    if (widest := max(widths, default=breadth)) < NARROWEST * breadth:
        way_out = "give the areas of both sides" if key == "bonjean" else "give half-breadths as lengths, not shares"
        raise CaseError(f"the hull is {widest:.3g} m wide at most, far less than hull.breadth_m; {way_out}")


def _filled(found: _Figures, key: str) -> list[dict[str, Any]]:
    """Take a blank as no hull, except above the deck. One with hull all round it is a figure that is missing."""
    rows, widest = [], max((given or 0 for station in found.values() for given in station.values()), default=0)
    for x, station in found.items():
        top = max((z for z, given in station.items() if given is not None), default=None)
        wide = [z for z, given in station.items() if (given or 0) > widest / 5]  # a bulb's neck may be a true gap
        for z, given in station.items():
            wet = [] if given is not None else [other for other, own in found.items() if own[z]]
            enclosed, above = bool(wet) and min(wet) < x < max(wet), top is not None and z > top
            if (enclosed and not above) or (given is None and wide and min(wide) < z < max(wide)):
                raise CaseError(f"the cell at x = {x:g} m, z = {z:g} m is blank amid the hull; write its figure, or 0")
            if not (above and (enclosed or key.startswith("area"))):
                rows.append({"x_m": x, "z_m": z, key: given or 0})
    return rows
