import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.stats import norm

import chromasn
from tests.processing.editing.runs import area, near, run, tailing, trace
from tests.processing.traces import TIME, gaussian, words

PAIR = gaussian(5) + gaussian(5.2)
WHOLE = {"start": 4.7, "end": 5.5}


def large(result):
    return [peak for peak in result.peaks if abs(peak.area) > 5]


@pytest.mark.parametrize("drawn", [[], [WHOLE]])
@pytest.mark.parametrize("time", [5.1, 5.13])
def test_a_split_moves_a_drop_line_or_cuts_one_peak_in_two(time, drawn):
    first, second = run(PAIR, sd=0, splits=[{"time": time}], manual_peaks=drawn).peaks
    share = norm.cdf(time, 5, 0.05) + norm.cdf(time, 5.2, 0.05)
    assert [first.area, second.area] == approx([share * area(), (2 - share) * area()], rel=3e-4)
    assert first.end == second.start == approx(time)
    assert {"manual", "fused"} <= words(first) & words(second)


def test_two_splits_between_two_tops_make_three_peaks():
    peaks = large(run(PAIR, splits=[{"time": 5.07}, {"time": 5.13}]))
    assert [peak.end for peak in peaks[:-1]] == approx([5.07, 5.13])
    assert sum(peak.area for peak in peaks) == approx(2 * area(), rel=0.001)


def test_manual_limits_merge_the_peaks_within_them():
    (peak,) = large(run(PAIR + 2 * TIME, manual_peaks=[WHOLE]))
    assert (peak.start, peak.end) == approx((4.7, 5.5))
    assert peak.area == approx(2 * area(), rel=0.003)


def test_a_neighbour_makes_room_and_a_carrier_gives_up_its_rider():
    first, second = large(run(PAIR, manual_peaks=[{"start": 4.7, "end": 5.13}]))
    assert first.end == second.start == approx(5.13)
    hump = gaussian(5, 50, 0.4)
    result = run(hump + gaussian(5.4, 10, 0.02), manual_peaks=[{"start": 5.33, "end": 5.47}])
    assert near(result, 5.4).area == approx(area(10, 0.02), rel=0.03)
    assert near(result, 5).area == approx(area(50, 0.4), rel=0.005)


def test_a_manual_peak_is_reported_whatever_the_filters_and_is_no_noise():
    method = {"manual_peaks": [{"start": 5.4, "end": 5.7}], "integration": {"least_height": 50}}
    clear, faint = run(gaussian(5) + gaussian(5.55, 0.03), **method).peaks
    assert "manual" in faint.flags
    assert all(end < 5.401 or start > 5.699 for start, end in clear.noise_window)


def test_the_area_sd_of_a_manual_peak_is_its_scatter_and_the_area_is_unbiased():
    method = {"manual_peaks": [{"start": 4.8, "end": 5.2}]}
    peaks = [near(run(gaussian(5, 1), seed=seed, **method), 5) for seed in range(100)]
    areas = [peak.area for peak in peaks]
    assert np.mean(areas) == approx(area(1), rel=0.01)
    assert np.mean([peak.area_sd for peak in peaks]) == approx(np.std(areas), rel=0.25)


def test_an_edit_that_cannot_be_made_is_said():
    edits = {"splits": [{"time": 8}], "manual_peaks": [{"start": 9, "end": 12}]}
    result = run(gaussian(5), sd=0, **edits)
    assert len(result.peaks) == 1
    assert "not within the run" in result.warnings[0]
    assert "no peak to split at 8 min" in result.warnings[1]


@pytest.mark.parametrize(
    ("scope", "applies"),
    [
        ({"file": "run07.cdf"}, True),
        ({"file": "Day1\\RUN07", "channel": "uv"}, True),
        ({"file": "D:\\moved\\run07.cdf"}, True),
        ({"file": "07.cdf"}, False),
        ({"file": "day2/run07.cdf"}, False),
        ({"channel": "RI"}, False),
    ],
)
def test_an_edit_may_be_for_one_file_or_channel(scope, applies):
    one = trace(gaussian(5), sd=0, channel="UV", metadata={"file": "study/day1/run07.cdf"})
    result = chromasn.process(one, chromasn.Method(splits=[{"time": 5.05, **scope}]))
    assert len(result.peaks) == 1 + applies


TIMES = st.floats(3.5, 6)


@given(st.lists(st.tuples(TIMES, st.floats(0.001, 1)), max_size=3), st.lists(TIMES, max_size=3))
def test_any_edits_give_finite_figures(limits, splits):
    result = run(
        tailing(4, 3000, 0.04, 0.2) + gaussian(4.6, 8, 0.03) + PAIR,
        manual_peaks=[{"start": start, "end": start + span} for start, span in limits],
        splits=[{"time": time} for time in splits],
    )
    assert np.isfinite(result.baseline).all()
    for peak in result.peaks:
        assert np.isfinite([v for v in vars(peak).values() if isinstance(v, float)]).all()
        assert peak.start - 1e-9 <= peak.retention_time <= peak.end + 1e-9
