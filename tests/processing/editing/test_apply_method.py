import numpy as np
import pytest
from pytest import approx

import chromasn
from tests.processing.editing.runs import near, run, tailing, trace
from tests.processing.traces import PATTERN, TIME, gaussian, words

THREE = gaussian(2, 100) + gaussian(5, 2) + gaussian(5.8, 30)


def times(result):
    return [round(peak.retention_time, 1) for peak in result.peaks]


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ({"integration": {"start": 3}}, [5, 5.8]),
        ({"integration": {"end": 5.5}}, [2, 5]),
        ({"integration": {"least_height": 3}}, [2, 5.8]),
        ({"integration": {"least_area": 300}}, [2]),
        ({"integration": {"least_signal_to_noise": 100}}, [2, 5.8]),
        ({"events": [{"type": "off", "start": 4, "end": 5.5}]}, [2, 5.8]),
    ],
)
def test_leaving_peaks_out_changes_no_figure_of_the_others(method, expected):
    whole, result = run(THREE + PATTERN, sd=0), run(THREE + PATTERN, sd=0, **method)
    assert times(result) == expected
    for peak in result.peaks:
        same = near(whole, peak.retention_time)
        assert (peak.area, peak.noise, peak.noise_window) == (
            same.area,
            same.noise,
            same.noise_window,
        )
        assert peak.noise == approx(0.1, rel=0.1)
    assert result.baseline == approx(whole.baseline)


def test_resolution_is_from_the_peak_before_in_the_table():
    result = run(THREE, integration={"least_height": 3})
    assert result.peaks[1].resolution == approx(1.18 * 3.8 / (2 * 2.3548 * 0.05), rel=0.01)


def test_a_peak_with_no_signal_to_noise_is_not_filtered_by_it():
    assert times(run(gaussian(5), sd=0, integration={"least_signal_to_noise": 10})) == [5]


def test_a_range_beyond_the_run_is_pointed_out():
    result = run(THREE, integration={"start": 120})
    assert not result.peaks
    assert "misses the run" in result.warnings[0]


def test_analytes_are_named_or_missed_aloud():
    named = [{"name": "A", "retention_time": 2.05}, {"name": "B", "retention_time": 8}]
    result = run(THREE, analytes=named, integration={"least_height": 1, "hold_up_time": 0.5})
    assert [peak.name for peak in result.peaks] == ["A", None, None]
    assert result.peaks[0].retention_factor == approx(3, rel=0.001)
    assert result.warnings == ("B was not found at 8 min.",)


def test_a_second_peak_in_a_window_is_flagged_unless_it_has_its_own_name():
    first = {"name": "A", "retention_time": 5.1, "window": 1}
    assert "rival-in-window" in words(near(run(THREE, analytes=[first]), 5))
    result = run(THREE, analytes=[first, {"name": "B", "retention_time": 5.7, "window": 1}])
    assert [(p.name, p.flags) for p in (near(result, 5), near(result, 5.8))] == [
        ("A", ()),
        ("B", ()),
    ]


@pytest.mark.parametrize(
    ("convention", "ratio"), [("2H/h", 20), ("H/h", 10), ("H/RMS", 20), ("H/6SD", 3.33)]
)
def test_the_method_chooses_the_convention_and_the_window(convention, ratio):
    rule = {"convention": convention, "start": 1, "end": 3}
    peak = near(run(gaussian(5, 10) + PATTERN, sd=0, noise=rule), 5)
    assert peak.signal_to_noise == approx(10 * ratio, rel=0.03)
    assert np.ravel(peak.noise_window) == approx([1, 3], abs=0.01)


def test_gain_offset_and_a_shift_in_time_change_nothing():
    signal = trace(tailing(2, 6000, 0.04, 0.2) + gaussian(2.6, 8, 0.03) + THREE[::-1]).signal

    def areas(gain, offset, shift):
        method = chromasn.Method(
            events=[{"type": "exponential-skim", "end": 3.5 + shift}],
            manual_peaks=[{"start": 4.8 + shift, "end": 5.2 + shift}],
            splits=[{"time": 8.02 + shift}],
            integration={"least_height": gain},
        )
        result = chromasn.process(chromasn.Trace(TIME + shift, gain * signal + offset), method)
        return [peak.area / gain for peak in result.peaks]

    assert areas(1e-4, 3, 17) == approx(areas(1, 0, 0), rel=1e-6)


def test_a_path_is_no_method():
    with pytest.raises(chromasn.InputError, match="read_method"):
        chromasn.process(trace(THREE), "method.toml")
