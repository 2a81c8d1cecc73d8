import numpy as np
import pytest
from pytest import approx

import chromasn
from tests.processing.editing.runs import area, near, run, tailing
from tests.processing.traces import TIME, gaussian, words

TAIL = tailing(4, 6000, 0.04, 0.3)
RIDER = gaussian(4.7, 10, 0.03)
NEGATIVE = {"type": "negative-peaks"}


def rule(kind, signal=TAIL + RIDER, **times):
    return run(signal, events=[{"type": kind, **times}])


def test_a_drop_line_divides_the_area_at_the_valley():
    result = rule("drop")
    parent, rider = near(result, 4.07), near(result, 4.69)
    between = slice(2460, 2820)
    assert (
        parent.end
        == rider.start
        == approx(TIME[between][(TAIL + RIDER)[between].argmin()], abs=0.01)
    )
    assert rider.area == approx((TAIL + RIDER)[rider.start < TIME].sum() / 10, rel=0.02)
    assert parent.area + rider.area == approx(6000 + area(10, 0.03), rel=0.002)
    assert "fused" in words(rider) - {"skimmed"}


def test_valley_to_valley_stands_each_peak_on_a_line_between_its_limits():
    signal = gaussian(5) + gaussian(5.2)
    result = rule("valley", signal)
    for peak in near(result, 5), near(result, 5.2):
        inside = (peak.start - 1e-9 < TIME) & (peak.end + 1e-9 > TIME)
        net = signal[inside] - np.linspace(*signal[inside][[0, -1]], inside.sum())
        assert peak.area == approx(net.sum() / 10, rel=0.005)
        assert net.min() > -0.4
        assert "by-event: valley" in peak.flags
    assert near(result, 5).end == approx(5.1, abs=0.002)


@pytest.mark.parametrize("side", [1, -1])
def test_an_exponential_skim_finds_the_true_areas_on_a_tail_or_a_front(side):
    signal = tailing(5, 6000, 0.04, side * 0.3)
    signal += gaussian(5 + side * 0.4, 30, 0.03) + gaussian(5 + side * 0.9, 5, 0.03)
    result = rule("exponential-skim", signal)
    assert near(result, 5 + side * 0.07).area == approx(6000, rel=0.003)
    assert near(result, 5 + side * 0.4).area == approx(area(30, 0.03), rel=0.02)
    assert near(result, 5 + side * 0.9).area == approx(area(5, 0.03), rel=0.06)


def test_a_tangent_skim_is_straight_and_gives_the_rest_to_the_parent():
    signal = gaussian(5) + gaussian(5.22, 40)
    result = rule("tangent-skim", signal)
    parent, rider = near(result, 5), near(result, 5.22)
    assert "skimmed" in rider.flags
    assert np.diff(rider.baseline, 2) == approx(0, abs=1e-3)
    assert rider.baseline[0] == approx(np.interp(rider.start, TIME, signal), abs=0.3)
    assert parent.area + rider.area == approx(area(140), rel=0.002)


def test_an_event_acts_only_in_its_range_and_the_later_one_holds():
    signal = gaussian(2) + gaussian(2.2) + gaussian(7) + gaussian(7.2)
    result = run(signal, events=[{"type": "valley"}, {"type": "drop", "start": 5}])
    assert near(result, 2).area < 0.8 * area()
    assert near(result, 7).area == approx(area(), rel=0.002)


def test_negative_peaks_are_integrated_only_where_asked():
    heights = {2: 100, 2.25: 80, 4: -20, 6: -50, 6.25: -40, 7.5: 5}
    signal = sum(gaussian(at, height) for at, height in heights.items()) + 0.5 * TIME
    result = run(signal, events=[NEGATIVE], integration={"least_height": 1})
    assert [p.area for p in result.peaks] == approx([area(h) for h in heights.values()], rel=0.02)
    dip = near(result, 4)
    assert dip.height == approx(-20, rel=0.01)
    assert dip.signal_to_noise == approx(40 / dip.noise, rel=0.01)
    assert dip.noise < 0.5
    assert "negative" in dip.flags
    early = run(signal, events=[{**NEGATIVE, "end": 5}], integration={"least_height": 1})
    assert [round(p.retention_time) for p in early.peaks if p.area < 0] == [4]


@pytest.mark.parametrize("kind", ["drop", "valley", "tangent-skim", "exponential-skim"])
@pytest.mark.parametrize("file", ["openchrom/SPA.CDF", "shimadzu-example/standard 1.00mM.txt"])
def test_no_event_leaves_a_real_peak_without_area(shared, file, kind):
    real = chromasn.read_all(shared / "real" / file)[0]
    peaks = chromasn.process(real, chromasn.Method(events=[{"type": kind}])).peaks
    assert len(peaks) == len(chromasn.process(real).peaks)
    assert min(min(peak.area, peak.height) for peak in peaks) > 0


def test_a_real_dip_does_not_swallow_the_peak_beside_it(shared):
    real = chromasn.read(shared / "real" / "Analysis_Lab" / "STD3-2.txt")
    result = chromasn.process(real, chromasn.Method(events=[NEGATIVE]))
    assert near(result, 7.52).height == approx(real.signal.min() + 0.08, rel=0.02)
    assert near(result, 8.92).area == approx(near(chromasn.process(real), 8.92).area, rel=0.03)
