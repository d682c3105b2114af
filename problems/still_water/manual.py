"""Weight lists and limits as a loading manual has them: its column heads, its totals and its frame numbers."""

import re
from typing import Any

import numpy as np

from hullwright.case.tables import Fault, Habits, Table, own_key, tables_of
from hullwright.errors import CaseError
from hullwright.units import respelling

ROUNDING = 0.002  # by which a printed total may differ from the sum of its printed parts
NEAR_M = 0.1
_TOTAL = re.compile(r"(?i)(?<![a-z])(?:(?:sub)?totals?|sum|(?:carried|brought) forward)(?![a-z])|[合小]計")
_HARBOUR = re.compile(r"(?i)harbou?r|in.port|sheltered|港内")
_PLACE = {"name": "item|description|compartment|tank|point", "frame": r"(?:frame|fr)\b\.?(?: no\b\.?| number)?"}
_EXTENT = {
    "from_frame": r"(?:aft|from|start)\W+(?:frame|fr)\b[.)\]]*",
    "to_frame": r"(?:fwd|fore|forward|to|end)\W+(?:frame|fr)\b[.)\]]*",
    "from": r"(?:x[ _]?)?(?:aft|start)(?: end| limit)?",
    "to": r"(?:x[ _]?)?(?:fwd|forward|fore|end)(?: end| limit)?",
    "mass": "weight",
    "lcg": r"l\.c\.g\.?|xg|xcg|x",
}
_UNNEEDED = r"[vtyzk]\.?c?\.?g|[lvt]\W*mom|.*moment|fsm|free surface|volume|density|fill"
_UNNEEDED += r"|group|category|class|location|zone|deck|swbs|sfi|no|id|nr"


def number_in(data: dict[str, Any], key: str) -> float:
    """Read a key that is written in any unit, before it is validated; NaN if it is absent or no number."""
    found = ((value, respelling(written, key)) for written, value in data.items() if type(value) in (int, float))
    return next((float(value * factor) for value, factor in found if factor), np.nan)


def refuse_totals(rows: dict[int, dict[str, Any]], titles: str) -> None:
    """Refuse a row, or a block of summary rows, that has the mass of other rows and lies where they do."""
    numbers, keys = list(rows), ("mass_t", "from_m", "to_m", "lcg_m")
    mass, aft, fore, lcg = (np.array([number_in(item, key) for item in rows.values()]) for key in keys)
    centre = np.where(np.isnan(lcg), (aft + fore) / 2, lcg)
    aft, fore, every = np.fmin(aft, centre), np.fmax(fore, centre), np.arange(len(mass))
    for at in np.flatnonzero(mass > 0):
        above, below = every[:at], every[at + 1 :]
        twins = every[(aft == aft[at]) & (fore == fore[at]) & (every != at)]
        # Sums often agree by chance, so rows that are not next to it must have its very ends.
        for run, beside in ((above[::-1], True), (below, True), (above, False), (below[::-1], False), (twins, False)):
            miss, middle = abs(np.cumsum(mass[run]) - mass[at]), np.cumsum((mass * centre)[run]) / mass[at]
            first, last = np.fmin.accumulate(aft[run]) - aft[at], np.fmax.accumulate(fore[run]) - fore[at]
            rounded = miss < min(0.5 if mass[at] % 1 == 0 else 0.05, 0.02 * mass[at])
            near = miss < ROUNDING * mass[at]
            ends, covers = abs(first) + abs(last) < NEAR_M, (first > -NEAR_M) & (last < NEAR_M)
            found = ends & (rounded | (near & beside))
            if beside and np.isnan(lcg[at]):
                found |= (rounded & covers) | ((miss < 1e-9) & (aft[at] < middle) & (middle < fore[at]))
            elif beside:
                found |= (rounded | near) & (abs(middle - lcg[at]) < (0.5 if lcg[at] % 1 == 0 else NEAR_M))
            if (found := found & (np.cumsum(mass[run] != 0) > 1)).any():
                parts = sorted([numbers[run[0]], numbers[run[found.argmax()]]])
                cause = f"row {numbers[at]} is the total of rows {parts[0]} to {parts[1]}, which would count twice"
                raise CaseError(f"{cause}; delete it or, if it is an item of its own, split it into two rows")
    for at in np.flatnonzero(abs(2 * np.cumsum(mass) - mass.sum()) < ROUNDING * mass.sum() / 2) + 1:
        upper, lower = ([aft[own].min(initial=1e9), fore[own].max(initial=0)] for own in (np.s_[:at], np.s_[at:]))
        lever = (mass * centre)[:at].sum() - (mass * centre)[at:].sum()
        alike = np.allclose(upper, lower, atol=NEAR_M) or abs(lever) < NEAR_M * mass.sum() / 2
        if alike and 1 < min(at, len(mass) - at) < len(mass) / 2:
            cause = f"the rows from {numbers[at]} on weigh what those above do, and lie where they do"
            raise CaseError(f"{cause}; delete the summary, which would count twice, or else reorder the rows")
    if 0 < len(named := [row for row in rows if _TOTAL.search(str(rows[row].get("name")))]) < len(rows):
        raise CaseError(f"row {named[0]} is named as a total, which would count twice; delete it, or rename it")


def refuse_unsaid_service(rows: dict[int, dict[str, Any]], titles: str) -> None:
    """Refuse limits that may be for harbour and do not say so in each row: a blank would be taken as sea."""
    blank = [row for row in rows if "service" not in rows[row]]
    if blank and {"sea", "harbour"} <= {item.get("service") for item in rows.values()}:
        raise CaseError(f"row {blank[0]}: service is empty, and may mean the one above; write it in every row")
    if said := [row for row in blank if _HARBOUR.search(f"{titles} {rows[row].get('name')}")]:
        cause = "has no service, but its name or the title speaks of harbour"
        raise CaseError(f"row {said[0]} {cause}; write sea or harbour in a column headed service")


TANKS = Habits(_PLACE | _EXTENT, _UNNEEDED)
WEIGHTS = TANKS._replace(named_by_row=True, vet=refuse_totals)
_MOMENT, _SHEAR = "(?:(?:sw)?bm|moment)", "(?:(?:sw)?sf|shear(?: force)?)"
_LOADS = {
    "x": r"(?:position|distance|x)(?: from a\.?p\.?)?",
    "hogging": rf"(?:{_MOMENT}[ _])?hog(?:ging)?\.?(?:[ _]{_MOMENT})?",
    "sagging": rf"(?:{_MOMENT}[ _])?sag(?:ging)?\.?(?:[ _]{_MOMENT})?",
    "min_shear": rf"{_SHEAR}[ _]?(?:min|neg[a-z]*|\(?-\)?)|(?:min|neg)[a-z.]*[ _]{_SHEAR}",
    "max_shear": rf"{_SHEAR}[ _]?(?:max|pos[a-z]*|\(?\+\)?)|(?:max|pos)[a-z.]*[ _]{_SHEAR}",
    "shear": _SHEAR,
    "service": "condition|mode",
}
LIMITS = Habits(_PLACE | _LOADS, "no|id|nr", named_by_row=True, vet=refuse_unsaid_service)
_BY_FRAME = {"frame": "x_m", "from_frame": "from_m", "to_frame": "to_m"}


def placed(table: type[Table], data: Any, frames: list[tuple[float, float]], path: str = "") -> Any:
    """Give an x to each item of a case that has only a frame number. `frames` is (number, x), in order."""
    if not isinstance(data, dict):
        return data
    path += f"{data['name']}." if "name" in data else ""
    numbers, places = [frame for frame, _ in frames], [x for _, x in frames]
    data, given = dict(data), {found[0] for key in data if (found := own_key(table, key))}
    for key, place in _BY_FRAME.items():
        if key not in given or type(number := data[key]) not in (int, float):
            continue
        if place not in given:
            if not (frames and numbers[0] <= number <= numbers[-1]):
                cause = "is not within frames; list there the end frames and each at which the spacing changes"
                raise Fault(path + key, f"{number:g} {cause}, as {{ frame = 0, x_m = 0 }}")
            data[place] = float(np.interp(number, numbers, places))
        elif frames and numbers[0] <= number - 1 and number + 1 <= numbers[-1]:
            aft, fore = np.interp([number - 1, number + 1], numbers, places)
            if not aft <= (x := number_in(data, place)) <= fore:
                raise Fault(path + key, f"{number:g} is not at x = {x:g} m by frames; mend one, or give only one")
    for key, (inner, listed) in tables_of(table).items():
        if listed and key != "frames" and isinstance(items := data.get(key), list):
            data[key] = [placed(inner, item, frames, f"{path}{key}.") for item in items]
    return data
