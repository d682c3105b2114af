"""Turn a log's times into instants. A stamp with no offset is never taken as UTC."""

from datetime import tzinfo

import numpy as np
import pandas as pd

from hullwright.arrays import Flags
from hullwright.errors import CaseError
from hullwright.problems.still_water.monitor.clocks import DAY, SECOND, YEARS, Instants

SHORTEST = len("20240305T1430")
_NOT_ISO = "is not ISO 8601; write year, month, day and time, as 2024-03-05T14:30:00+09:00"
_DATE = r"(\d+[-/.]\d+[-/.]\d+)"
_CLOCK = r'(\d+:\d\d(?::\d\d(?:[.,]\d+)?)?[^\t,;|"]*)'  # to the cell's end, so that no JST or pm is dropped


def _refuse(column: pd.Series, where: Flags, cause: str) -> None:
    if where.any():
        raise CaseError(f"line {column.index[where][0]}: the time {str(column[where].iloc[0])!r:.60} {cause}")


def read_stamps(texts: pd.Series, zone: tzinfo | None) -> Instants:
    """Read ISO 8601 stamps, indexed by their lines. `zone` is that of those that carry no offset."""
    times = pd.to_datetime(texts, format="ISO8601", utc=True, errors="coerce").to_numpy("datetime64[us]", copy=True)
    if (odd := np.isnat(times)).any():  # pandas takes neither the end of a day, a decimal comma nor the word UTC
        plain = texts[odd].str.strip(" \t").str.replace(",", ".").str.replace(r" ?UTC$", "Z", regex=True)
        early = plain.str.replace(r"(?<=[T ])24(?=:00(?::00(?:\.0+)?)?(?![\d:.]))", "00", regex=True)
        again = pd.to_datetime(early, format="ISO8601", utc=True, errors="coerce").to_numpy("datetime64[us]")
        times[odd] = again + DAY * (early != plain).to_numpy()
    _refuse(texts, ~((times >= np.datetime64(str(YEARS.start))) & (times < np.datetime64(str(YEARS.stop)))), _NOT_ISO)
    letters = np.asarray(texts, "S40")
    _refuse(texts, np.strings.str_len(letters) < SHORTEST, _NOT_ISO)
    bare = np.strings.str_len(np.strings.rstrip(letters, b"0123456789:., \t")) < SHORTEST
    if zone is None:
        _refuse(texts, bare, 'has no time zone; set monitor.log_time_zone, such as "UTC" or "Asia/Tokyo"')
    elif bare.any():
        zoned = pd.DatetimeIndex(times[bare]).tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
        times[bare] = zoned.tz_convert(None).to_numpy()
        _refuse(texts, np.isnat(times), f"is ambiguous, as the clocks of {zone} repeat or skip it; give its offset")
    return times.view(np.int64)


def read_elapsed(seconds: pd.Series, starts: dict[int, str], zone: tzinfo | None) -> Instants:
    """Count each row's time from the last date and time of day in the lines of `starts` above it."""
    said = pd.Series({0: "", **starts}).str.replace(r"(?<=[.,]\d{6})\d+", "", regex=True)  # LabVIEW writes 19 decimals
    if (named := said.str.contains(r"(?i)start.*\d[-/.:]\d")).any():  # a line headed Date may then be the export's
        said = said.where(named, "")
    date, clock = (said.str.extract(form)[0].ffill() for form in (_DATE, _CLOCK))
    stamps, elapsed = (date + " " + clock).iloc[said.index.searchsorted(seconds.index) - 1], seconds.to_numpy() * SECOND
    _refuse(seconds, stamps.isna().to_numpy(), "is elapsed, with no start; put a line Start 2024-03-05 14:30 above")
    start = read_stamps(stamps, zone)
    doubtful = np.append(False, np.where(np.diff(start), np.diff(elapsed) > 0, np.diff(elapsed) < 0))
    _refuse(seconds, doubtful | ~(abs(elapsed) < 3000 * DAY), "does not count from the start above it; log stamps")
    return np.asarray(start + np.rint(elapsed).astype(np.int64))
