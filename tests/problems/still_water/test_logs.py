"""Logs as loggers and people write them: the clean log's result, or a refusal by line."""

from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest
from logs import CLEAN, GAUGE, at_line_six, hourly, run, warned

import hullwright
from hullwright.problems.still_water.monitor import log as log_reader
from hullwright.problems.still_water.monitor.stamps import read_stamps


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
