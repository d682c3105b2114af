"""The monitor command, on synthetic logs whose answers are known by construction or by a plain loop."""

import csv
import statistics
from collections import defaultdict
from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest
import tomlkit
from support import command

import hullwright
from hullwright.problems.still_water.monitor import log as log_reader
from hullwright.problems.still_water.monitor.stamps import read_stamps
from hullwright.reports.records import record_csv

START = datetime(2024, 3, 5, 12, tzinfo=UTC)
MOMENT_KNM = -9.80665 * 6000 * (100 - 50) / 8  # of the barge, in closed form
ZERO_MPA = MOMENT_KNM * 4 / 12 / 1000
GAUGE = {"name": "g", "x_m": 50, "z_m": 8}


def case(tables=None, **monitor):
    """Write a box barge with a gauge on deck, zeroed in sag."""
    data = {
        "format": 2,
        "kind": "still-water",
        "hull": {"length_m": 100, "breadth_m": 20, "depth_m": 8},
        "lightship": [{"name": "hull", "mass_t": 2000, "from_m": 0, "to_m": 100}],
        "sections": [{"name": "mid", "x_m": 50, "inertia_m4": 12, "neutral_axis_m": 4, "shear_area_m2": 0.2}],
        "conditions": [
            {"name": "sag", "weights": [{"name": "cargo", "mass_t": 6000, "from_m": 25, "to_m": 75}]},
            {"name": "light"},
        ],
        "gauges": [GAUGE],
        "monitor": {"zero_condition": "sag", "zero_time": "2024-03-01T04:00:00Z", "local_time": "UTC"} | monitor,
    } | (tables or {})
    data["hull"]["offsets"] = [{"x_m": x, "z_m": z, "half_breadth_m": 10} for x in (0, 100) for z in (0, 8)]
    Path("case.toml").write_text(tomlkit.dumps({k: v for k, v in data.items() if v is not None}), encoding="utf-8")
    return "case.toml"


def hourly(reading=lambda hour: -1.25 * hour, hours=48):
    rows = (f"{START + timedelta(hours=hour):%Y-%m-%dT%H:%M:%SZ},{reading(hour)}\n" for hour in range(hours))
    return "time,g_MPa\n" + "".join(rows)


CLEAN = hourly()


def run(text=CLEAN, tables=None, out=None, **monitor):
    Path("log.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return hullwright.monitor(case(tables, **monitor), "log.csv", out=out, report=False)


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_still_water_stress_is_the_zero_stress_plus_the_mean_of_the_nights():
    period = {"name": "p", "from": "2024-03-05T12:00:00Z", "to": "2024-03-07T20:00:00+09:00", "condition": "light"}
    result = run(tables={"gauges": [GAUGE | {"allowable_MPa": 150}]}, periods=[period])
    nights = -1.25 * 13, -1.25 * 37  # the middles of hours 10 to 16 and 34 to 40
    still_water = ZERO_MPA + statistics.mean(nights)
    assert result.values == pytest.approx(
        {
            "rows_used": 48,
            "rows_dropped": 0,
            "interval_s": 3600,
            "gaps": 0,
            "zero_stress_MPa.g": ZERO_MPA,
            "invalid_samples.g": 0,
            "nights.g.p": 2,
            "night_mean_MPa.g.p": statistics.mean(nights),
            "still_water_MPa.g.p": still_water,
            "night_scatter_MPa.g.p": statistics.stdev(nights),
            "measured_moment_kNm.g.p": still_water * 1000 * 12 / 4,
            "all_hours_mean_MPa.g.p": -1.25 * 23,
            "max_MPa.g.p": ZERO_MPA,
            "min_MPa.g.p": ZERO_MPA - 1.25 * 46,
            "calculated_MPa.g.p": 0,
            "difference_MPa.g.p": still_water,
        }
    )
    used = {check.condition: check.utilisation for check in result.checks}
    assert used == pytest.approx(
        {"p": (1.25 * 46 - ZERO_MPA) / 150, "outside the periods": (1.25 * 47 - ZERO_MPA) / 150}
    )
    assert not result.feasible
    assert result.warnings == ["log: 1 rows are in no period, so they are checked but not averaged"]


@pytest.mark.parametrize(
    ("zone", "start", "end"), [("America/New_York", 22, 5), ("Asia/Kathmandu", 1, 4), ("Australia/Lord_Howe", 20, 0)]
)
def test_a_shuffled_log_with_holes_agrees_with_a_plain_loop(zone, start, end, monkeypatch):
    monkeypatch.setattr(log_reader, "BLOCK_CHARACTERS", 5000)
    random, zeroed = np.random.default_rng(3), START + timedelta(days=1)
    steps = random.integers(0, 35 * 48, 2500).tolist()
    rows = [(START + timedelta(minutes=30 * step), random.normal(0, 400)) for step in steps]
    offsets = [timezone(timedelta(minutes=minutes)) for minutes in (0, 540, -210)]
    text = "".join(
        f"{reading},{when.astimezone(offsets[n % 3]).isoformat()}\n" for n, (when, reading) in enumerate(rows)
    )
    window = {"night_from": f"{start:02}:00", "night_to": f"{end:02}:00", "min_coverage": 0.7}
    result = run("g_MPa,time\n" + text, local_time=zone, zero_time=zeroed.isoformat(), **window)

    used, nights, length = {when: reading for when, reading in reversed(rows) if when >= zeroed}, defaultdict(list), 0
    for when, reading in used.items():
        since, length = (
            when.astimezone(ZoneInfo(zone)).replace(tzinfo=None) - timedelta(hours=start),
            (end - start) % 24,
        )
        if since.hour < length and abs(reading) <= 1000:
            nights[since.date()].append(reading)
    means = [statistics.mean(night) for night in nights.values() if len(night) / 2 >= 0.7 * length]
    assert 2 < len(means) < len(nights)
    wanted = {
        "rows_dropped": len(rows) - len(used),
        "gaps": sum(step > timedelta(minutes=90) for step in np.diff(sorted(used))),
        "invalid_samples.g": sum(abs(reading) > 1000 for reading in used.values()),
        "nights.g.all": len(means),
        "night_mean_MPa.g.all": statistics.mean(means),
    }
    assert {key: result.values[key] for key in wanted} == pytest.approx(wanted)
    assert all(warned(result, words) for words in ("are dropped", "gaps are left", "are left out"))


@pytest.mark.parametrize("heading", [1, -1])
def test_crossing_the_date_line_cuts_no_night_and_a_missing_longitude_is_interpolated(heading):
    east = [(heading * (179.9 + 0.01 * (hour - 14)) + 180) % 360 - 180 for hour in range(48)]
    east[24], east[25] = "", 999
    later = hourly(lambda hour: f"{hour},{east[hour]}").replace("g_MPa", "g_MPa,longitude_deg")
    result = run(later, local_time="longitude", night_from="21:30", night_to="04:30", min_coverage=1)
    assert (result.values["nights.g.all"], result.values["night_mean_MPa.g.all"]) == (1, 25)
    assert warned(result, "2 rows have no valid longitude")


def test_strain_becomes_stress_before_it_is_judged_and_faults_spoil_only_their_own_gauge():
    faults = dict(enumerate(["", "ERR", "inf", "nan", "#DIV/0!", "4900", "True"]))
    text = hourly(lambda hour: f"{faults.get(hour, 2000)},7").replace("g_MPa", "g_microstrain,axis_MPa")
    values = run(text, {"gauges": [GAUGE, {"name": "axis", "x_m": 50, "z_m": 4.7, "zero_stress_MPa": 3}]}).values
    assert (values["invalid_samples.g"], values["invalid_samples.axis"]) == (7, 0)
    assert values["all_hours_mean_MPa.g.all"] == pytest.approx(412)
    assert values["still_water_MPa.axis.all"] == 10
    assert "measured_moment_kNm.axis.all" not in values


def test_with_no_night_there_is_a_warning_and_no_still_water_stress():
    result = run(hourly(hours=13))
    assert result.values["nights.g.all"] == 0
    assert not any(key.startswith(("still_water", "night_", "measured")) for key in result.values)
    assert warned(result, "no night counts")


def test_a_zero_stress_that_cannot_be_computed_fails():
    Path("log.csv").write_text(CLEAN, encoding="utf-8")
    soft = {"hull.flexible": True, "sections.mid.inertia_m4": 1e-7}
    result = hullwright.monitor(case(), "log.csv", overrides=soft, out="run")
    assert (result.feasible, result.values["still_water_MPa.g.all"]) == (False, None)
    assert warned(result, "did not converge")


@pytest.mark.parametrize(
    ("zero_time", "local_time", "by_day"),
    [
        ("2024-03-01T04:00:00Z", "Asia/Tokyo", True),
        ("2024-03-01T13:00:00+09:00", "UTC", False),
        ("2024-03-05T02:00:00Z", "longitude", True),
        ("2024-03-05T11:00:00Z", "longitude", False),
        ("2024-03-01T12:00:00+09:00", "longitude", True),
        ("2024-03-01T12:00:00Z", "longitude", False),
    ],
)
def test_zeroing_by_day_is_warned_of_when_that_can_be_told(zero_time, local_time, by_day):
    text = hourly(lambda hour: "1,135").replace("g_MPa", "g_MPa,longitude_deg")
    assert warned(run(text, zero_time=zero_time, local_time=local_time), "zeroed by day") == by_day


def test_temperatures_at_a_zeroing_by_day_enter_the_zero_stress():
    Path("log.csv").write_text(CLEAN, encoding="utf-8")
    monitor = {"zero_condition": "sun", "zero_time": datetime(2024, 3, 1, 12, tzinfo=UTC), "local_time": "UTC"}
    result = hullwright.monitor("still-water-barge", "log.csv", overrides={"monitor": monitor, "gauges": [GAUGE]})
    assert result.values["zero_stress_MPa.g"] == pytest.approx(-8.06087, abs=1e-4)  # the barge's closed form
    assert not result.warnings


def test_a_stamps_own_offset_wins_over_the_logs_zone():
    mixed = CLEAN.replace("2024-03-05T22:00:00Z", "2024-03-06 07:00")
    assert run(mixed, log_time_zone="Asia/Tokyo").values == run(mixed, log_time_zone="+09:00").values == run().values


def test_stamps_agree_with_the_standard_library():
    random, texts = np.random.default_rng(1), []
    for n in range(600):
        zone = timezone(timedelta(minutes=15 * int(random.integers(-48, 56))))
        moment = datetime.fromtimestamp(random.uniform(0, 4e9), zone)
        text = moment.isoformat("T "[n % 2], ["minutes", "seconds", "milliseconds", "microseconds"][n % 4])
        texts.append(f"{moment:%Y%m%dT%H%M%S%z}" if n % 7 == 0 else text)
    stamps = read_stamps(pd.Series(texts), None)
    epoch, tick = datetime.fromtimestamp(0, UTC), timedelta(microseconds=1)
    assert stamps.tolist() == [(datetime.fromisoformat(text) - epoch) // tick for text in texts]


SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
MESSY = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "units on a row of their own": CLEAN.replace("g_MPa", "g\n,N/mm²"),
    "heads that come back": CLEAN.replace("2024-03-06T00", "\nLogger restarted\ntime,g_MPa\n2024-03-06T00"),
    "24:00:00": CLEAN.replace("2024-03-06T00", "2024-03-05T24"),
    "a column of dates": CLEAN.replace("T", ",").replace("time", "Date,Time"),
    "UTC in the head": CLEAN.replace("Z", "").replace("time", "Time (UTC)"),
    "UTC in the stamps": CLEAN.replace("Z", " UTC"),
    "elapsed hours": "Start: 2024-03-05 21:00:00+09:00\nTime [h],g [kPa]\n"
    + "".join(f"{hour},{-1250 * hour}\n" for hour in range(48)),
    "other dates beside the start": "Started,2024-03-05,12:00Z\nDate,2024-04-01\n# 2024-04-02 09:30\ntime_h,g_MPa\n"
    + "".join(f"{hour},{-1.25 * hour}\n" for hour in range(48)),
    "elapsed seconds that start again": "".join(
        f"Date\t2024/03/0{5 + day}\nTime\t12:00:00,0000000000000000001Z\nY_Unit_Label\tMPa\nX_Value\tg\tComment\n"
        + "".join(f"{3600 * hour}\t{-1.25 * (24 * day + hour)}\n" for hour in range(24))
        for day in range(2)
    ),
    "a column of time for each channel": "Date\t2024/03/05\nTime\t12:00:00Z\nY_Unit_Label\tV\t\tMPa\n"
    + "X_Value\tbattery\tX_Value\tg\n"
    + "".join(f"{3600 * hour}\t12\t{3600 * hour}\t{-1.25 * hour}\n" for hour in range(48)),
    "a unit in brackets": CLEAN.replace("g_MPa", "G [MPa]"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": SEMICOLONS,
    "a title": "Hull stress; voyage 12\ntime,ship's\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,\n  \n"),
    "comments": CLEAN.replace("\n", '\n# a 5" gauge, renewed, #2\n'),
    "quotes": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "spaces": CLEAN.replace(",", " , ").replace("time", "Time"),
    "capitals": CLEAN.upper(),
    "trailing commas": CLEAN.replace("\n", ",\n").replace("g_MPa,", "g_MPa"),
    "remarks": CLEAN.replace("\n", ',"25 °C, calm"\n'),
    "minus signs": CLEAN.replace(",-", ",−"),
    "no last newline": CLEAN.rstrip(),
}


@pytest.mark.parametrize("form", MESSY)
def test_a_messy_log_gives_the_clean_result(form):
    assert run(MESSY[form]) == run()


def test_what_may_have_been_misread_is_warned_of():
    assert warned(run(CLEAN.replace(",-5.0\n", "\n")), "fewer cells than the others are left out, first at line 6")
    assert warned(run(hourly(lambda hour: 7)), "every reading is the same")


def test_a_gauge_names_its_column():
    assert run(CLEAN.replace("g_MPa", "Ch 1 (MPa)"), {"gauges": [GAUGE | {"column": "Ch 1"}]}) == run()
    assert run(CLEAN.replace("g_MPa", "Ch 1 (MPa)"), {"gauges": [GAUGE | {"column": "Ch 1 (MPa)"}]}) == run()


def noisy(changed=lambda hour, reading: reading, minutes=30):
    """Four days at 40 MPa, with noise of 0.5 MPa and 15 MPa of sun."""
    random, hours = np.random.default_rng(2), np.arange(0, 96, minutes / 60)
    readings = 40 - 15 * np.maximum(np.cos(hours * np.pi / 12), 0) + random.normal(0, 0.5, len(hours))
    rows = zip(hours.tolist(), readings.round(2).tolist(), strict=True)
    return "time,g_MPa\n" + "".join(f"{START + timedelta(hours=h)},{changed(h, own)}\n" for h, own in rows)


@pytest.mark.parametrize("minutes", [1, 30])
@pytest.mark.parametrize(
    ("hours", "fault", "words"),
    [
        *(((11, 13), lambda own, code=code: code, "code for no data") for code in (-999, 999.9, -99.9, 0, 888.8)),
        ((11, 13), lambda own: "NAN", "not numbers"),
        ((27, 60), lambda own: 29.37, "stuck channel"),
        ((36, 40), lambda own: 47.0, "stuck channel"),
        ((37, 96), lambda own: round(own - 40, 2), "step in the zero"),
        ((3, 96), lambda own: round(own - 29.4, 2), "step in the zero"),
        ((50, 96), lambda own: round(own + 12, 2), "step in the zero"),
        ((28, 68), lambda own: round(own + 25, 2), "step in the zero"),
    ],
)
def test_a_code_a_stuck_channel_or_a_shifted_zero_is_never_averaged_in(hours, fault, words, minutes):
    result = run(noisy(lambda hour, own: fault(own) if hours[0] <= hour < hours[1] else own, minutes))
    assert warned(result, words)
    if hours == (3, 96):
        assert result.values["nights.g.all"] == 0
    else:
        assert result.values["night_mean_MPa.g.all"] == pytest.approx(40, abs=0.4)  # three standard errors of a night


@pytest.mark.parametrize("code", [-1, -555, 200])
@pytest.mark.parametrize("every", [2, 3, 5])
def test_a_code_that_is_not_listed_is_known_by_coming_back(code, every):
    result = run(noisy(lambda hour, own: own if round(6 * hour) % every else code, 10), min_coverage=0.4)
    assert result.values["night_mean_MPa.g.all"] == pytest.approx(40, abs=0.4)
    assert warned(result, "checked, but not averaged")


def test_sound_readings_are_kept_though_they_pass_through_a_code_or_the_sun_comes_out_at_once():
    assert not run(noisy(lambda hour, own: 99.9 if hour == 12 else round(own + 60, 2))).warnings
    assert not run(noisy(lambda hour, own: own - 20 * (hour % 24 < 4))).warnings
    periods = [PERIOD | {"to": "2024-03-07T12:00:00Z"}, PERIOD | {"name": "q", "from": "2024-03-07T12:00:00Z"}]
    loaded = run(noisy(lambda hour, own: own - 30 * (hour >= 48)), periods=periods)
    assert loaded.values["night_mean_MPa.g.q"] == pytest.approx(10, abs=0.4)


@pytest.mark.parametrize("seed", range(6))
def test_a_gale_is_no_step_in_the_zero(seed):
    random = np.random.default_rng(seed)
    result = run(noisy(lambda hour, own: round(own + (30 < hour < 45) * random.normal(0, 15), 2), 10))
    assert not warned(result, "step in the zero")


def test_the_commonest_value_of_a_calculated_record_is_no_code():
    steps = run(hourly(lambda hour: 40 + hour // 24 if 10 <= hour % 24 < 17 else hour % 3, hours=240)).values
    assert (steps["night_mean_MPa.g.all"], steps["nights.g.all"]) == (44.5, 10)
    assert run(noisy(lambda hour, own: 40 + 8 * (-1) ** round(2 * hour))).values["night_mean_MPa.g.all"] == 40


def test_no_setting_or_fault_takes_a_gauge_out_of_the_verdict():
    judged = {"gauges": [GAUGE | {"allowable_MPa": 100, "zero_stress_MPa": 0}]}
    assert run(noisy(), judged).verdict == "passes"
    assert run(noisy(lambda hour, own: own + 70 * (hour > 50)), judged).verdict == "fails"
    assert run(noisy(lambda hour, own: 150 if hour == 5 else own), judged, max_reading_MPa=90).verdict == "fails"
    assert run(noisy(lambda hour, own: -9999), judged).verdict == "fails"
    assert run(noisy()).verdict == "calculation"
    both = noisy(lambda hour, own: f"{own},{own}").replace("g_MPa", "g_MPa,h_MPa")
    assert run(both, {"gauges": [*judged["gauges"], GAUGE | {"name": "h"}]}).verdict == "not judged"


def at_line_six(time="2024-03-05T16:00:00Z", reading="-5.0"):
    return CLEAN.replace("2024-03-05T16:00:00Z,-5.0", f"{time},{reading}")


@pytest.mark.parametrize(
    ("text", "settings", "message"),
    [
        (CLEAN.replace("Z", ""), {}, "line 2: the time '2024-03-05T12:00:00' has no time zone"),
        (at_line_six("2024-03-05 16:00"), {}, "line 6: the time '2024-03-05 16:00' has no time zone"),
        (at_line_six("2024-10-27 01:30"), {"log_time_zone": "Europe/London"}, "line 6: the time .* is ambiguous"),
        (at_line_six("2024-03-31 01:30"), {"log_time_zone": "Europe/London"}, "line 6: the time .* is ambiguous"),
        (at_line_six("03/04/2024 16:00"), {"log_time_zone": "UTC"}, "line 6: the time .* is not ISO 8601"),
        (at_line_six("2023-02-29T16:00:00Z"), {}, "line 6: .* is not ISO 8601"),
        (at_line_six("2024-13-05T16:00:00Z"), {}, "line 6: .* is not ISO 8601"),
        (at_line_six("2024-03-05T25:00:00Z"), {}, "line 6: .* is not ISO 8601"),
        (at_line_six("45356.6667"), {}, "line 6: .* is not ISO 8601"),
        (at_line_six(""), {}, "line 6: .* is not ISO 8601"),
        (CLEAN.replace("g_MPa", "g"), {}, "the column g has no unit; head it g_MPa or g_microstrain"),
        (CLEAN.replace("g_MPa", "h_MPa"), {}, "gauge g has no column"),
        (CLEAN.replace("g_MPa", "g_MPa,g_microstrain"), {}, "gauge g has 2 columns"),
        (CLEAN.replace("time", "date"), {}, "a column headed time"),
        (CLEAN + "time,h_MPa,g_MPa\n", {}, "line 50: the heads or the units differ"),
        (CLEAN + ",microstrain\n", {}, "line 50: the heads or the units differ"),
        (CLEAN.replace("g_MPa", "g_MPa\n,microstrain"), {}, "has two units"),
        ("X_Value\tg_MPa\n\t1\n\t2\n", {}, "line 2: .* set LabVIEW's X_Columns to One"),
        ("X_Value\th\tX_Value\tg_MPa\n0\t1\t0\t1\n5\t1\t6\t1\n", {}, "line 3: its 2 columns of time differ"),
        *(
            (f"Start 2024-03-05 9:00 {word}\ntime_s,g_MPa\n0,1\n", {"log_time_zone": "UTC"}, "line 1: .* not ISO 8601")
            for word in ("JST", "UTC+09:00", "pm")
        ),
        ("time_s,g_MPa\n0,1\n5,2\n", {}, "line 2: the time '0.0' is elapsed, with no start"),
        ("Start 2024-03-05 12:00Z\ntime_s,g_MPa\n0,1\n5,2\n0,3\n", {}, "line 5: the time '0.0' does not count from"),
        (
            hourly(lambda hour: "950" if hour else "1.055").replace(",", "\t").replace(".", ","),
            {},
            "line 2: .*may mean",
        ),
        (CLEAN, {"local_time": "longitude"}, "head it longitude_deg"),
        (CLEAN.replace("g_MPa", "g_MPa,longitude_deg"), {"local_time": "longitude"}, "holds no longitude"),
        ("", {}, "a column headed time"),
        (hourly(hours=0), {}, "fewer than two usable rows"),
        (CLEAN, {"zero_time": "2024-03-07T11:00:00Z"}, "fewer than two usable rows"),
        (at_line_six(reading="-5,0"), {}, "line 6 has more cells"),
        (at_line_six(reading='"-5,000"'), {}, "line 6: g_MPa is '-5,000'"),
        (at_line_six(reading="(5.0)"), {}, "line 6: g_MPa is"),
        (at_line_six(reading="-5.0 MPa"), {}, "line 6: g_MPa is"),
        (at_line_six(reading='"5'), {}, "line 6 has an unclosed quote"),
        (SEMICOLONS.replace("-5,0", "-5.000"), {}, "line 6: g_MPa is '-5.000'"),
        (at_line_six(reading="5\0"), {}, "line 6 has a NUL"),
        (at_line_six(reading="5°").encode("cp1252"), {}, "is not UTF-8"),
    ],
    ids=lambda value: "log" if isinstance(value, bytes) or "\n" in value else None,
)
def test_a_bad_log_is_refused_by_file_and_line(text, settings, message, monkeypatch):
    monkeypatch.setattr(log_reader, "BLOCK_CHARACTERS", 60)
    monkeypatch.setattr(log_reader, "TOP_LINES", 5)
    with pytest.raises(hullwright.CaseError, match=rf"^log\.csv: .*{message}"):
        run(text, **settings)


PERIOD = {"name": "p", "from": "2024-03-05T00:00:00Z", "to": "2024-03-09T00:00:00Z"}


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"zero_time": "2024-03-01T04:00:00"}, "monitor.zero_time: must be an ISO 8601 time with its offset"),
        ({"zero_condition": "sagg"}, "monitor.zero_condition: .*did you mean sag"),
        ({"local_time": "Asia/Tokio"}, "monitor.local_time: .*did you mean Asia/Tokyo"),
        ({"log_time_zone": "localtime"}, "monitor.log_time_zone: 'localtime' is not a time zone"),
        ({"night_from": "10pm"}, "monitor.night_from: must be a time of day"),
        ({"night_from": "05:00"}, "monitor.night_to: equals night_from"),
        ({"periods": [PERIOD | {"from": "2024-03-05"}]}, "monitor.periods.p.from: must be an ISO 8601"),
        ({"periods": [PERIOD | {"to": PERIOD["from"]}]}, "monitor.periods.p.to: must be later"),
        ({"periods": [PERIOD | {"condition": "x"}]}, "monitor.periods.p.condition: no condition"),
        ({"tables": {"gauges": None}}, "gauges: is missing"),
        ({"tables": {"sections": None}}, "sections: is missing"),
        ({"tables": {"monitor": None}}, "monitor: is missing"),
        ({"tables": {"gauges": [GAUGE | {"x_m": 50000}]}}, "gauges.g.x_m: x = 50000 m"),
    ],
)
def test_a_bad_case_is_refused_by_key(settings, message):
    with pytest.raises(hullwright.CaseError, match=rf"^case\.toml: {message}"):
        run(**settings)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["monitor-capesize", "monitor-capesize-trial.csv", "--set", "monitor.local_time=+09:00"], "has no time zone"),
        (["monitor-capesize", "absent.csv"], "absent.csv: cannot be read"),
        (["panel-strength-deck", "absent.csv"], "a panel case has no gauges"),
    ],
)
def test_bad_input_exits_with_2_and_leaves_nothing(words, message):
    done = command("monitor", *words)
    assert (done.status, list(Path().iterdir())) == (2, [])
    assert message in done.err


def test_the_run_folder_holds_the_corrected_record_and_the_nights():
    run(at_line_six(reading="ERR"), out="run", local_time="+03:00")
    rows = list(csv.reader(Path("run/corrected.csv").read_text(encoding="utf-8").splitlines()))
    assert rows[0] == ["time_utc", "local_time", "night", "g_MPa"]
    assert rows[5] == ["2024-03-05T16:00:00Z", "2024-03-05T19:00:00", "false", ""]
    assert rows[8] == ["2024-03-05T19:00:00Z", "2024-03-05T22:00:00", "true", f"{ZERO_MPA - 8.75:.4f}"]
    assert len(rows) == 49
    assert Path("run/nights.csv").read_text(encoding="utf-8").splitlines() == [
        "gauge,period,date,samples,coverage,mean_MPa,counted",
        "g,all,2024-03-05,7,1.0,-12.5,true",
        "g,all,2024-03-06,7,1.0,-42.5,true",
    ]


@pytest.mark.parametrize("size", [1, 300, 1e7])
def test_a_written_record_reads_back_in_pandas(size):
    random = np.random.default_rng(1)
    times = np.datetime64("2024-02-28", "us") + np.cumsum(random.integers(0, 10**9, 10_000))
    numbers = np.where(random.random(10_000) < 0.1, np.nan, random.normal(0, size, 10_000))
    Path("record.csv").write_bytes(b"".join(record_csv({"time": times, "up": numbers > 0, "stress": numbers})))
    table = pd.read_csv("record.csv", parse_dates=["time"])
    assert (table["time"] == times).all()
    assert (table["up"] == (numbers > 0)).all()
    np.testing.assert_allclose(table["stress"], numbers, rtol=0, atol=5.1e-5)


def test_the_report_is_written_again_without_the_log():
    hullwright.example("monitor-capesize", "mine")
    done = command("monitor", "mine/monitor-capesize.toml", "mine/monitor-capesize-voyage.csv", "--out", "run")
    assert done.status == 0
    assert "Still-water stress, deck5, home" in done.out
    page = Path("run/report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("<svg", "Period home", "gauge drift", "Worst reading"))
    Path("run/report.html").unlink()
    Path("mine/monitor-capesize-voyage.csv").unlink()
    assert command("report", "run").status == 0
    assert Path("run/report.html").read_text(encoding="utf-8") == page


def test_the_gauge_check_of_the_bundled_voyage_agrees_with_an_independent_calculation():
    (worst,) = hullwright.monitor("monitor-capesize", "monitor-capesize-voyage.csv").governing()
    assert (worst.member, worst.condition) == ("deck5", "home")
    assert worst.utilisation == pytest.approx(0.39754, rel=3e-3)
