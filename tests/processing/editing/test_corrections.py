import pytest
from pytest import approx

import chromasn
from chromasn.method.edits import Split
from tests.processing.editing.runs import area, trace
from tests.processing.traces import gaussian

PAIR = gaussian(5) + gaussian(5.2)


def processed(signal, sd=0, **method):
    plain = trace(signal, sd)
    named = chromasn.Trace(plain.time, plain.signal, metadata={"file": "day1/run.cdf"})
    return chromasn.process(named, chromasn.Method(**method))


@pytest.mark.parametrize(
    ("levels", "mean"), [({"start_level": 6, "end_level": 5}, 5.5), ({"end_level": 5}, 6)]
)
def test_a_lower_baseline_adds_a_trapezium(levels, mean):
    (peak,) = processed(gaussian(5) + 7, manual_peaks=[{"start": 4.5, "end": 5.5, **levels}]).peaks
    assert peak.area == approx(area() + 60 * (7 - mean), rel=1e-3)
    assert peak.baseline[-1] == approx(5)


def test_a_removed_peak_leaves_its_neighbour_as_it_was():
    (peak,) = processed(PAIR, removed_peaks=[{"time": 5.25}]).peaks
    assert (peak.retention_time, peak.area, peak.area_percent) == approx((5, area(), 100), rel=2e-3)


def test_a_removal_that_misses_warns_only_if_it_names_the_file():
    assert not processed(PAIR, removed_peaks=[{"time": 2}]).warnings
    assert (
        "no peak to remove"
        in processed(PAIR, removed_peaks=[{"time": 2, "file": "run"}]).warnings[0]
    )


def test_one_file_s_edit_outranks_those_for_all():
    own = {"start": 4.7, "end": 5.5, "start_level": 0, "file": "run"}
    (peak,) = processed(
        PAIR, manual_peaks=[own], splits=[{"time": 5.1}], removed_peaks=[{"time": 5}]
    ).peaks
    assert peak.area == approx(2 * area(), rel=1e-3)
    first, _ = processed(PAIR, splits=[{"time": 5.13, "file": "run"}, {"time": 5.1}]).peaks
    assert first.end == approx(5.13)


def test_a_noise_window_may_be_one_analyte_s():
    windows = [{"start": 1, "end": 2, "analyte": "b", "file": "run"}, {"start": 2, "end": 3}]
    analytes = [{"name": "B", "retention_time": 7}]
    peaks = processed(
        gaussian(5) + gaussian(7), 0.05, noise_windows=windows, analytes=analytes
    ).peaks
    by_time = {round(peak.retention_time, 1): peak for peak in peaks}
    assert by_time[5].noise_window[0] == approx((2, 3), abs=0.01)
    assert by_time[7].noise_window[0] == approx((1, 2), abs=0.01)
    assert by_time[7].name == "B"


@pytest.mark.parametrize(
    ("text", "fits"),
    [
        ("RUN.D", True),
        ("run", True),
        ("../day1/run", True),
        ("C:\\old\\run.D", True),
        ("day2/run", False),
        ("un", False),
    ],
)
def test_how_a_file_may_be_named(text, fits):
    assert Split(time=1, file=text).applies_to("/data/day1/run.D", "") == fits


def test_a_manual_peak_takes_the_name_that_it_is_given():
    method = {"analytes": [{"name": "A", "retention_time": 5}]}
    method["manual_peaks"] = [{"start": 6.7, "end": 7.3, "analyte": "a"}]
    assert [p.name for p in processed(gaussian(5) + gaussian(7), **method).peaks] == [None, "A"]
