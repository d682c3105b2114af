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
from logs import CLEAN, GAUGE, PERIOD, START, ZERO_MPA, at_line_six, case, hourly, run, warned
from support import command

import hullwright
from hullwright.problems.still_water.monitor import log as log_reader
from hullwright.reports.records import record_csv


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
