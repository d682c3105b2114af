"""Still-water stress from a log: the calculated stress when the gauges were zeroed, plus the night mean (Kawajiri)."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from hullwright import units
from hullwright.arrays import Array, Flags, Indices
from hullwright.case.tables import names
from hullwright.disciplines.solvers.beam_grid import along
from hullwright.disciplines.still_water.afloat import Girder, Points, stress_per_moment
from hullwright.errors import CaseError, naming
from hullwright.exhibits import plain
from hullwright.formulas import Entry, Worked
from hullwright.problems.core.graph import State
from hullwright.problems.core.model import Model
from hullwright.problems.core.monitored import Corrected
from hullwright.problems.still_water.monitor.clocks import DAY, HOUR, SECOND, instant, stamp, time_of_day, zone_named
from hullwright.problems.still_water.monitor.log import Log, Wanted, read_log
from hullwright.problems.still_water.monitor.nights import (
    Record,
    night_means,
    record_of,
    solar_time,
    to_local,
    usable_rows,
)
from hullwright.problems.still_water.monitor.screening import coded, recurring, spikes, stuck, zero_shift
from hullwright.problems.still_water.monitor.tables import LONGITUDE, Gauge, Monitor
from hullwright.problems.still_water.monitor.traces import Trace, labels, monitor_pages, nights_listing
from hullwright.problems.still_water.wiring import FIRST_GAUGE
from hullwright.results import Check, Lack, Result
from hullwright.words import Glossary

if TYPE_CHECKING:
    from hullwright.problems.still_water.kind import StillWaterCase

CLOCK = 'local_time = "longitude"'
BETWEEN = "outside the periods"
BEYOND_STEEL_MPA = 1000  # a lower max_reading_MPa keeps a reading out of the means, but not out of the check
NEAR_NEUTRAL_AXIS = 0.1  # of the depth
DAYLIGHT = 7 * HOUR, 19 * HOUR

ASSUMPTIONS = [
    "Still-water stress is the stress when the gauges were zeroed plus the mean of the night readings (Kawajiri).",
    "Readings are changes since the zeroing, from uniaxial, temperature-compensated gauges. Tension is positive.",
    "The loading does not change within a period, and each counted night weighs the same. Gaps are never filled.",
]
NOT_CHECKED = [
    "Gauge drift, and a ship's steady wave at speed: the method cannot tell them from a change of loading.",
    "Peaks between samples: a log of mean values hides the wave stress, so its extremes are not the hull's.",
    "The loading conditions' own limits and curves, which the check command reports.",
]


def correct(case: "StillWaterCase", model: Model, path: Path, encoding: str | None) -> Corrected:
    """Correct a log, for the ship as written."""
    missing = [key for key in ("monitor", "gauges", "sections") if not getattr(case, key)]
    if missing or case.monitor is None:
        raise CaseError(*(f"{key}: is missing; a log cannot be read without it, so add it" for key in missing))
    settings, state = case.monitor, model.written
    wanted = {f"gauge {own.name}": Wanted(own.column or own.name, ("MPa", "microstrain")) for own in case.gauges}
    if settings.local_time == LONGITUDE:
        wanted[CLOCK] = Wanted(LONGITUDE, ("deg",))
    log = read_log(path, wanted, zone_named(settings.log_time_zone) if settings.log_time_zone else None, encoding)
    if CLOCK in log.columns:
        log.columns[CLOCK] *= units.factor(log.suffixes[CLOCK], "deg") or 1
    rows = usable_rows(log.utc, instant(settings.zero_time))
    with naming(str(path)):
        record = _record(settings, log, rows)
    periods = _periods(settings, record)
    warnings = [message for notice in model.warnings for message in notice.messages(state, 0)] + log.warnings
    warnings += [*_zeroing_warnings(case, settings, log), *_record_warnings(settings, log, rows, record, periods)]

    values: dict[str, float] = {"rows_used": len(record.utc), "rows_dropped": len(log.utc) - len(record.utc)}
    values |= {"interval_s": record.interval_s, "gaps": len(record.gaps())}
    columns = {"time_utc": record.utc.view("datetime64[us]"), "local_time": record.local.view("datetime64[us]")}
    columns["night"] = record.at_night
    calculated = {each.name: state.one(f"afloat{n}.stress_MPa")[FIRST_GAUGE:] for n, each in enumerate(case.conditions)}
    loading = {period.name: calculated[period.condition] for period in settings.periods if period.condition}
    period_of = np.full(len(record.utc), -1)
    for number, span in enumerate(periods.values()):
        period_of[span] = number
    judged: dict[str, slice | Flags] = {**periods, BETWEEN: period_of < 0}
    traces, checks, sheets, lacking = [], [], [], []
    for at, (gauge, moment_per_stress) in enumerate(zip(case.gauges, _moment_per_stress(state), strict=True)):
        logged, odd, shift, losses = _screened(log, rows, record, gauge, state, period_of, settings.max_reading_MPa)
        change = np.where((abs(logged) > settings.max_reading_MPa) | (shift != 0), np.nan, logged)
        zero = calculated[settings.zero_condition][at] if gauge.zero_stress_MPa is None else gauge.zero_stress_MPa
        stress = columns[f"{gauge.name}_MPa"] = zero + change
        values |= {f"zero_stress_MPa.{gauge.name}": zero, f"invalid_samples.{gauge.name}": int(np.isnan(change).sum())}
        warnings += losses
        if (wild := (spikes(change) | odd) & record.at_night).any():
            warnings.append(f"gauge {gauge.name}: {wild.sum():,} night readings are spikes: checked, but not averaged")
        steady = np.where(wild, np.nan, change)
        for period, span in periods.items():
            nights = night_means(record.part(span), steady[span], settings.min_coverage)
            expected = loading[period][at] if period in loading else None
            figures = _figures(zero, change[span], nights.mean_MPa[nights.counted], moment_per_stress, expected)
            values |= {f"{key}.{gauge.name}.{period}": value for key, value in figures.items()}
            traces.append(Trace(gauge.name, period, record.part(span), stress[span], nights, figures))
        if gauge.allowable_MPa is not None:
            for period, among in judged.items():
                if np.isfinite(logged[among]).any() or (period != BETWEEN and len(logged[among])):
                    # A jump may be the gauge's or the hull's, so both readings of it are checked.
                    either = logged[among], logged[among] - shift[among]
                    extremes = [np.fmin.reduce(own) for own in either] + [np.fmax.reduce(own) for own in either]
                    worst = max(extremes, key=lambda reading: abs(zero + reading))
                    checks.append(_check(gauge.name, period, abs(zero + worst), gauge.allowable_MPa))
                    sheets += [_sheet(checks[-1], zero, worst, gauge.allowable_MPa)] * math.isfinite(zero + worst)
        elif any(other.allowable_MPa for other in case.gauges):
            lacking.append(Lack(id="gauge-stress", key=f"gauges.{gauge.name}.allowable_MPa", usual="175/k is usual"))
    warnings += [
        f"gauge {trace.gauge}: no night counts in period {trace.period}, so it has no still-water stress"
        for trace in traces
        if not trace.figures["nights"]
    ]
    result = Result(
        kind=case.kind,
        feasible=not lacking and all(check.holds for check in checks) and all(map(math.isfinite, values.values())),
        values={key: plain(value) for key, value in values.items()},
        checks=checks,
        lacking=lacking,
        glossary=Glossary(values=labels(values), checks={"gauge-stress": "Measured stress"}, keys=model.glossary.keys),
        warnings=list(dict.fromkeys(warnings)),
        not_checked=[*NOT_CHECKED, *model.not_checked],
    )
    headline = [key for key in values if key.startswith("still_water_MPa.")] + ["rows_used", "gaps"]
    tables = [nights_listing(traces)]
    return Corrected(result, columns, tables, monitor_pages(traces), headline, ASSUMPTIONS, NOT_CHECKED, sheets)


def _record(settings: Monitor, log: Log, rows: Indices | slice) -> Record:
    """Find the local time of the rows used, and their nights."""
    utc = log.utc[rows]
    if len(utc) < 2:
        cause = f"{len(utc)} of {len(log.utc)} are distinct and not before monitor.zero_time"
        raise CaseError(f"has fewer than two usable rows: {cause}; check that time and the log")
    if settings.local_time == LONGITUDE:
        longitude = _within(log.columns[CLOCK], 360)[rows]
        if np.isnan(longitude).all():
            raise CaseError("longitude_deg: holds no longitude; give degrees, east positive")
        local = solar_time(utc, longitude)
    else:
        local = to_local(utc, zone_named(settings.local_time))
    return record_of(utc, local, time_of_day(settings.night_from), time_of_day(settings.night_to))


def _within(column: Array, most: float) -> Array:
    """Blank, in place, what is larger than `most` either way: loggers write such codes as 9999 for a fault."""
    column[(column > most) | (column < -most)] = np.nan
    return column


def _screened(
    log: Log, rows: Indices | slice, record: Record, gauge: Gauge, state: State, period_of: Indices, most_MPa: float
) -> tuple[Array, Flags, Array, list[str]]:
    """Return a gauge's readings in MPa, NaN where they are none; those in doubt; the shift of its zero; the losses."""
    what = f"gauge {gauge.name}"
    logged, suffix = log.columns.pop(what)[rows], log.suffixes[what]
    per_strain = (units.factor(suffix, "strain") or 0) * state.number("material.youngs_modulus_MPa")
    reading = _within(logged * (units.factor(suffix, "MPa") or per_strain), max(most_MPa, BEYOND_STEEL_MPA))
    losses = {f"are empty, not numbers or over {most_MPa:g} MPa": ~(abs(reading) <= most_MPa)}
    codes = losses["are 0 or a code for no data, unlike those round them"] = coded(logged, reading) & np.isfinite(
        reading
    )
    reading[codes] = np.nan
    still = losses["do not change, as from a stuck channel"] = stuck(record, reading)
    reading[still] = np.nan
    odd = recurring(record, reading)
    shift = zero_shift(record, np.where((abs(reading) <= most_MPa) & ~odd, reading, np.nan), period_of)
    losses["follow a step in the zero (if the loading changed, start a period there)"] = shift != 0
    notes = [
        f"{what}: {lost.sum():,} readings {cause}, and are left out; "
        f"the first is at {stamp(record.utc[lost.argmax()])} UTC"
        for cause, lost in losses.items()
        if lost.any()
    ]
    if len(reading) > 2 and np.fmin.reduce(reading) == np.fmax.reduce(reading):
        notes.append(f"{what}: every reading is the same; check that its channel is not stuck")
    return reading, odd, shift, notes


def _periods(settings: Monitor, record: Record) -> dict[str, slice]:
    spans = {
        period.name: slice(*np.searchsorted(record.utc, [instant(period.start), instant(period.to)]))
        for period in settings.periods
    }
    return spans or {"all": slice(None)}


def _moment_per_stress(state: State) -> list[float | None]:
    """Return I/(z − z_n) for each gauge, in kNm for each MPa; None for one too near the neutral axis to tell."""
    gauges, girder = state.bundle(Points, "gauges"), state.argument("afloat0", "girder", Girder)
    near = (
        abs(gauges.z_m - along(gauges.x_m, girder.x_m, girder.neutral_axis_m))
        <= NEAR_NEUTRAL_AXIS * state["hull.depth_m"]
    )
    return [
        None if close else 1 / each for close, each in zip(near[0], stress_per_moment(gauges, girder)[0], strict=True)
    ]


def _figures(
    zero_MPa: float, change_MPa: Array, means_MPa: Array, moment_per_stress: float | None, calculated_MPa: float | None
) -> dict[str, float]:
    """Work out one gauge's values in one period, leaving out those that its data cannot give."""
    figures: dict[str, float] = {"nights": len(means_MPa)}
    if calculated_MPa is not None:
        figures["calculated_MPa"] = calculated_MPa
    if len(means_MPa):
        still_water = zero_MPa + float(means_MPa.mean())
        figures |= {"night_mean_MPa": float(means_MPa.mean()), "still_water_MPa": still_water}
        if len(means_MPa) > 1:
            figures["night_scatter_MPa"] = float(means_MPa.std(ddof=1))
        if moment_per_stress is not None:
            figures["measured_moment_kNm"] = still_water * moment_per_stress
        if calculated_MPa is not None:
            figures["difference_MPa"] = still_water - calculated_MPa
    invalid = np.isnan(change_MPa)
    if len(valid := change_MPa[~invalid] if invalid.any() else change_MPa):
        figures["all_hours_mean_MPa"] = float(valid.mean())
        figures |= {"max_MPa": zero_MPa + float(valid.max()), "min_MPa": zero_MPa + float(valid.min())}
    return figures


def _check(gauge: str, period: str, greatest: float, allowable_MPa: float) -> Check:
    return Check(
        id="gauge-stress",
        member=gauge,
        condition=period,
        demand=plain(greatest),
        capacity=allowable_MPa,
        unit="MPa",
        utilisation=plain(greatest / allowable_MPa),
        source="the gauge's allowable stress; zero-setting after Kawajiri",
    )


def _sheet(check: Check, zero_MPa: float, reading_MPa: float, allowable_MPa: float) -> Worked:
    entry = partial(Entry, unit="N/mm²")
    return Worked(
        id=check.id,
        member=check.member,
        condition=check.condition,
        inputs=[
            entry(symbol="sigma_0", value=zero_MPa, label="Stress when the gauge was zeroed"),
            entry(symbol="sigma_r", value=reading_MPa, label="Worst reading", solver="the log"),
            entry(symbol="sigma_perm", value=allowable_MPa, label="Allowed stress"),
        ],
        steps=[],
        demand="abs(sigma_0 + sigma_r)",
        capacity="sigma_perm",
        sides=(abs(zero_MPa + reading_MPa), allowable_MPa),
        unit="N/mm²",
    )


def _zeroing_warnings(case: "StillWaterCase", settings: Monitor, log: Log) -> Iterator[str]:
    """Warn of zeroing by day. A linear profile is no cure, as it adds no stress to the calculated zero."""
    local = _local_zero_time(settings, log)
    heated = case.conditions[names(case.conditions).index(settings.zero_condition)].temperatures
    if local is not None and DAYLIGHT[0] < local % DAY < DAYLIGHT[1] and not heated:
        yield (
            f"monitor.zero_time: the gauges were zeroed by day, at {stamp(local)[11:16]} local time, when the sun "
            f"stresses the hull; zero them at night, or give the condition {settings.zero_condition} its temperatures"
        )


def _local_zero_time(settings: Monitor, log: Log) -> int | None:
    """Tell the local time of the zeroing: by the zone, by a longitude logged within a day, or by its own offset."""
    zeroed = instant(settings.zero_time)
    if settings.local_time != LONGITUDE:
        return int(to_local(np.array([zeroed]), zone_named(settings.local_time))[0])
    longitude = log.columns[CLOCK]
    if len(near := np.flatnonzero((log.utc > zeroed - DAY) & (log.utc < zeroed + DAY) & np.isfinite(longitude))):
        return zeroed + round(float(longitude[near[abs(log.utc[near] - zeroed).argmin()]]) * DAY / 360)
    offset = datetime.fromisoformat(settings.zero_time).utcoffset()
    return zeroed + offset // timedelta(seconds=1) * SECOND if offset else None


def _record_warnings(
    settings: Monitor, log: Log, rows: Indices | slice, record: Record, periods: dict[str, slice]
) -> Iterator[str]:
    if settings.local_time == LONGITUDE and (lacking := np.isnan(log.columns[CLOCK][rows]).sum()):
        yield f"log: {lacking:,} rows have no valid longitude; it is interpolated in time"
    if dropped := len(log.utc) - len(record.utc):
        early = int((log.utc < instant(settings.zero_time)).sum())
        yield f"log: {dropped:,} rows are dropped: {early:,} from before the zeroing and {dropped - early:,} repeated"
    if len(gaps := record.gaps()):
        lengths = record.utc[gaps + 1] - record.utc[gaps]
        start = stamp(record.utc[gaps[lengths.argmax()]])
        yield f"log: {len(gaps):,} gaps are left unfilled; the longest is {lengths.max() / HOUR:.4g} h from {start} UTC"
    outside = np.ones(len(record.utc), dtype=bool)
    for span in periods.values():
        outside[span] = False
    if outside.any():
        yield f"log: {outside.sum():,} rows are in no period, so they are checked but not averaged"
