"""Codes, stuck channels and steps in the zero are left out, and sound readings are not."""

import numpy as np
import pytest
from logs import GAUGE, PERIOD, hourly, noisy, run, warned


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
