"""Find the readings that are no measurement of the hull: a logger's codes, a stuck channel and a shifted zero.

The thresholds are assumed. A record with no noise at night is a calculated one: only its codes are looked for.
"""

import numpy as np

from hullwright.arrays import Array, Flags, Indices
from hullwright.problems.still_water.monitor.clocks import DAY, HOUR, MINUTE, Instants
from hullwright.problems.still_water.monitor.nights import Record

_NINES = [10**whole - 0.1**decimals for whole in range(2, 7) for decimals in range(5)]
CODES = np.unique(np.round([0, *_NINES, 999.25, 888, 888.8, 888.88, 8888, 6999, 7999, 32767, 32768, 65535], 4))
"""What loggers write for no data, with either sign. A dead channel reads 0."""
JUMP_MPA = 5.0
SPIKE_MPA = 20.0
DRIFT_MPA_PER_DAY = 1.0
FEWEST = 6
SLICE = 10 * MINUTE


def _changes(column: Array | Instants) -> Flags:
    """Flag the first entry, and each that differs from the one before it."""
    return np.append(np.ones(min(len(column), 1), bool), column[1:] != column[:-1])


def coded(logged: Array, reading_MPa: Array) -> Flags:
    """Flag each code that the readings round it do not bear out."""
    size = abs(logged)
    codes, large = size == 0, size >= CODES[1]
    codes[large] = CODES.take(np.searchsorted(CODES, size[large]), mode="clip") == size[large]
    return _not_borne_out(codes, reading_MPa)


def recurring(record: Record, reading_MPa: Array) -> Flags:
    """Flag the nights' commonest reading wherever the others do not bear it out: a code that is not listed."""
    night = reading_MPa[record.at_night & np.isfinite(reading_MPa)]
    values, counts = np.unique(night, return_counts=True)
    commonest = values[counts.argmax()] if counts.max(initial=0) >= FEWEST else np.nan
    changes = _changes(night[night != commonest])[1:]
    return _not_borne_out((reading_MPa == commonest) & (2 * changes.sum() > len(changes)), reading_MPa)


def _not_borne_out(suspects: Flags, reading_MPa: Array) -> Flags:
    """Keep the suspects that lie far from the other readings round them."""
    if suspects.any() and len(others := np.flatnonzero(~suspects & np.isfinite(reading_MPa))) > 1:
        usual = np.median(abs(np.diff(reading_MPa[others[:100_000]])))
        expected = np.interp(np.flatnonzero(suspects), others, reading_MPa[others])
        suspects[suspects] = abs(reading_MPa[suspects] - expected) > JUMP_MPA + 5 * usual
    return suspects


def spikes(reading_MPa: Array) -> Flags:
    """Flag one or two readings that stand far from those round them: an unknown code, or a true peak."""
    valid = np.isfinite(reading_MPa)
    readings = reading_MPa[valid]
    steps, flags = np.diff(readings), np.zeros_like(valid)
    np.abs(steps, out=steps)
    if len(steps) >= FEWEST and steps.max() > (least := SPIKE_MPA + 10 * np.median(steps[:: 1 + len(steps) // 10**5])):
        from scipy.ndimage import median_filter  # slow to load, and seldom needed

        flags[valid] = abs(readings - median_filter(readings, 5, mode="mirror")) > least
    return flags


def stuck(record: Record, reading_MPa: Array) -> Flags:
    """Flag each run of one value that lasts an hour or more, in a gauge that otherwise changes with most readings."""
    valid, flags = np.isfinite(reading_MPa), np.zeros(len(reading_MPa), bool)
    changes = _changes(reading_MPa[valid])
    if (changes[1:-2] | changes[2:-1] | changes[3:]).all():  # no four are alike, as is usual
        return flags
    rows, starts = np.flatnonzero(valid), np.flatnonzero(changes)
    counts = np.diff(starts, append=len(rows))
    long = counts >= FEWEST
    long[long] = record.utc[rows[(starts + counts - 1)[long]]] - record.utc[rows[starts[long]]] >= HOUR
    if long.any():
        lively = ~long & record.at_night[rows[starts]]
        whole_days = long & (record.utc[rows[starts + counts - 1]] - record.utc[rows[starts]] >= DAY)
        if lively.sum() >= FEWEST and counts[lively].mean() < 2:
            flags[rows] = np.repeat(long, counts)
        elif (~long).sum() >= FEWEST:
            flags[rows] = np.repeat(whole_days, counts)
    return flags


def zero_shift(record: Record, reading_MPa: Array, period: Indices) -> Array:
    """Return by how much the zero has moved at each row: by jumps, within a `period`, that the nights bear out."""
    rows, shift = np.flatnonzero(np.isfinite(reading_MPa)), np.zeros(len(reading_MPa))
    starts = np.flatnonzero(_changes(record.utc[rows] // SLICE))
    if len(starts) < FEWEST:
        return shift
    level = np.add.reduceat(reading_MPa[rows], starts) / np.diff(starts, append=len(rows))
    rows = rows[starts]
    dark, own = np.flatnonzero(record.at_night[rows] & (period[rows] >= 0)), period[rows]
    if len(dark) < FEWEST or not (noise := np.median(abs(np.diff(level[dark])))):
        return shift
    least = JUMP_MPA + 3 * noise + DRIFT_MPA_PER_DAY * np.diff(record.utc[rows]) / DAY
    moved, origin = 0.0, dict[int, float]()
    for at in np.flatnonzero((abs(np.diff(level)) > least - noise) & (np.diff(own) == 0) & (own[1:] >= 0)):
        nights = dark[own[dark] == own[at]]
        sides = level[nights[nights <= at][-3 * FEWEST :]], level[nights[nights > at][: 3 * FEWEST]]
        before, after = sides[0][-FEWEST:], sides[1][:FEWEST]
        jump, *others = np.sort(abs(np.diff(level[max(at - 2, 0) : at + 4])))[::-1]
        sudden = not len(before) and jump == abs(level[at + 1] - level[at]) > 3 * max(others)  # the sun is not
        if sudden and abs(level[at + 1]) < JUMP_MPA / 2:  # zeroed again before the first night
            before = level[at : at + 1]
        elif sudden and abs(level[at]) > JUMP_MPA:  # the same hour a day later must bear it out
            later = level[(abs(record.utc[rows] - record.utc[rows[at]] - DAY) < SLICE) & (own == own[at])]
            before, after = level[at : at + 1], later[abs(later - level[at + 1]) < least[at] / 2]
        if not (len(before) and len(after)):
            continue
        rough = max(np.median(abs(np.diff(side))) if len(side) >= FEWEST else 0 for side in sides)  # as in a gale
        if abs(np.median(after) - np.median(before)) > max(least[at], JUMP_MPA + 3 * rough):
            moved = np.median(after) - origin.setdefault(own[at], np.median(before) - moved)
            shift[rows[at + 1] :] = moved = moved if abs(moved) > least[at] else 0.0
    return shift
