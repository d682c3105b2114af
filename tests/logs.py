"""A barge with a gauge, and synthetic logs for it."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import numpy as np
import tomlkit

import hullwright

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


def noisy(changed=lambda hour, reading: reading, minutes=30):
    """Four days at 40 MPa, with noise of 0.5 MPa and 15 MPa of sun."""
    random, hours = np.random.default_rng(2), np.arange(0, 96, minutes / 60)
    readings = 40 - 15 * np.maximum(np.cos(hours * np.pi / 12), 0) + random.normal(0, 0.5, len(hours))
    rows = zip(hours.tolist(), readings.round(2).tolist(), strict=True)
    return "time,g_MPa\n" + "".join(f"{START + timedelta(hours=h)},{changed(h, own)}\n" for h, own in rows)


def at_line_six(time="2024-03-05T16:00:00Z", reading="-5.0"):
    return CLEAN.replace("2024-03-05T16:00:00Z,-5.0", f"{time},{reading}")


PERIOD = {"name": "p", "from": "2024-03-05T00:00:00Z", "to": "2024-03-09T00:00:00Z"}
