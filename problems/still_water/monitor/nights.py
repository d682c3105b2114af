"""Put a log in order, find its nights, and average them.

Kawajiri takes the mean of the night readings, which the sun does not disturb. The rules for doing so are assumed.
"""

from datetime import tzinfo
from typing import NamedTuple

import numpy as np
import pandas as pd

from hullwright.arrays import Array, Flags, Indices
from hullwright.problems.still_water.monitor.clocks import DAY, SECOND, Instants

GAP_INTERVALS = 3
STEADY_STEPS = 6  # so many equal steps in a row set a sampling rate


class Record(NamedTuple):
    """The rows used, in order. `night` is the local date on which a row's night starts, in days from 1970.

    Each row covers the sampling interval of its own part of the log.
    """

    utc: Instants
    local: Instants
    at_night: Flags
    night: Instants
    before_gap: Flags
    covers_s: Array
    interval_s: float
    night_s: float

    def part(self, rows: slice) -> "Record":
        """Return some of the rows."""
        return Record._make([*(column[rows] for column in self[:-2]), *self[-2:]])

    def gaps(self) -> Indices:
        """Return the rows that a gap follows."""
        return np.flatnonzero(self.before_gap[:-1])


def usable_rows(utc: Instants, zeroed: int) -> Indices | slice:
    """Return, in order of time, the rows from the zeroing on; of rows with one time, the first in the file."""
    if (utc[1:] > utc[:-1]).all():  # a slice copies nothing
        return slice(np.searchsorted(utc, zeroed), None)
    order = np.argsort(utc, kind="stable")
    times = utc[order]
    return np.asarray(order[(times >= zeroed) & np.append(True, times[1:] != times[:-1])])


def to_local(utc: Instants, zone: tzinfo) -> Instants:
    """Return what a zone's clock showed at each instant."""
    local = pd.DatetimeIndex(utc.view("datetime64[us]"), tz="UTC").tz_convert(zone).tz_localize(None)
    return local.to_numpy().view(np.int64)


def solar_time(utc: Instants, longitude_deg: Array) -> Instants:
    """Return local mean time. Longitude is unwrapped, so the date line cuts no night, and interpolated where NaN."""
    known = np.isfinite(longitude_deg)
    east = longitude_deg[known]
    turns = np.diff(east)
    np.rint(np.divide(turns, 360, out=turns), out=turns)  # in place: np.unwrap takes five times as long
    east[1:] -= np.multiply(np.cumsum(turns, out=turns), 360, out=turns)
    if not known.all():
        east = np.interp(utc, utc[known], east)
    east *= DAY / 360
    return np.asarray(np.rint(east, out=east).astype(np.int64) + utc)


def record_of(utc: Instants, local: Instants, night_from: int, night_to: int) -> Record:
    """Mark the rows whose local time of day is from `night_from` up to, but not at, `night_to`."""
    length = (night_to - night_from) % DAY
    night = local - night_from
    at_night = night % DAY < length
    night //= DAY
    steps = np.diff(utc)
    interval = float(np.median(steps))
    starts = np.flatnonzero(np.append(True, abs(np.diff(steps)) > 0.1 * steps[1:]))
    starts = starts[np.diff(starts, append=len(steps)) >= STEADY_STEPS]
    rates = np.where(abs(steps[starts] - interval) > 0.1 * interval, steps[starts], interval)
    covers = np.repeat(np.append(rates[0] if len(rates) else interval, rates), np.diff([0, *starts, len(utc)]))
    before_gap = np.append(steps > GAP_INTERVALS * covers[:-1], False)
    return Record(utc, local, at_night, night, before_gap, covers / SECOND, interval / SECOND, length / SECOND)


class Nights(NamedTuple):
    """One gauge's nights: each that has a row in the log."""

    date: Instants
    samples: Indices
    coverage: Array
    mean_MPa: Array
    counted: Flags


def night_means(record: Record, reading_MPa: Array, min_coverage: float) -> Nights:
    """Average each night's valid readings over the time that they cover; an invalid one is NaN."""
    night, reading = record.night[record.at_night], reading_MPa[record.at_night]
    first, valid = night.min() if len(night) else 0, np.isfinite(reading)
    night -= first
    rows = np.bincount(night)
    logged = np.flatnonzero(rows)
    samples = (rows - np.bincount(night[~valid], minlength=len(rows)))[logged]
    reading[~valid] = 0
    covers = record.covers_s[record.at_night] * valid
    total, covered = np.bincount(night, reading * covers)[logged], np.bincount(night, covers)[logged]
    coverage, mean = covered / record.night_s, total / np.where(samples > 0, covered, np.nan)
    return Nights(first + logged, samples, coverage, mean, (samples > 0) & (coverage >= min_coverage - 1e-12))
