import json

import pytest
from pytest import approx
from scipy import stats

import chromasn
from tests.processing.traces import TIME, gaussian, peaks, white


@pytest.mark.parametrize("shape", range(5))
def test_the_figures_of_exact_peaks(shared, shape):
    entries = json.loads((shared / "tables" / "reference.json").read_text())["entries"]
    want = entries["peak_shapes_analytic"]["results"]["peaks"][shape]
    curve = stats.exponnorm(want["tau"] / 0.05, 5, 0.05) if want["tau"] else stats.norm(5, 0.05)
    (peak,) = peaks(curve.pdf(TIME))
    assert peak.retention_time == approx(want["t_apex"], abs=2e-4)
    got = peak.height, peak.width_half, peak.plates, peak.tailing, peak.asymmetry
    names = "height", "w_half", "plates_half", "tailing_5", "asymmetry_10"
    assert got == approx([want[name] for name in names], rel=0.003)
    assert (peak.area, peak.width_base) == approx((60, want["w_tangent"]), rel=0.005)


def test_resolution_and_retention_factor():
    method = chromasn.Method(integration={"hold_up_time": 1})
    first, second = peaks(gaussian() + gaussian(5.5) + white(sd=0.01), method=method)
    assert (first.resolution, first.retention_factor) == (None, approx(4, rel=1e-3))
    assert second.resolution == approx(1.18 * 0.5 / (2 * 0.11774), rel=0.002)


def test_the_minor_peak_has_the_peak_to_valley_ratio():
    signal = gaussian() + gaussian(5.2, 40)
    major, minor = peaks(signal + white(sd=0.01))
    assert major.peak_to_valley is None
    assert minor.peak_to_valley == approx(signal[3100:].max() / signal[3000:3120].min(), rel=0.01)


def test_a_width_that_a_valley_hides_is_not_given():
    assert [peak.width_half for peak in peaks(gaussian() + gaussian(5.15))] == [None, None]


@pytest.mark.parametrize("name", ["STD3-1", "STD4-1", "STD5-1"])
def test_plates_and_tailing_are_those_of_labsolutions(shared, name):
    path = shared / "real" / "Analysis_Lab" / f"{name}.txt"
    lines = path.read_text(errors="replace").split("[Peak Table(Detector B)]")[1].splitlines()
    table = [dict(zip(lines[2].split("\t"), row.split("\t"), strict=False)) for row in lines[3:12]]
    found = chromasn.process(chromasn.read(path)).peaks
    for time in 10.95, 18.15, 26.53:  # the peaks that stand alone
        (want,) = (row for row in table if abs(float(row.get("R.Time", 0)) - time) < 0.1)
        (peak,) = (peak for peak in found if abs(peak.retention_time - time) < 0.1)
        plates = 16 * (peak.retention_time / peak.width_base) ** 2  # its method uses tangents
        assert plates == approx(float(want["Plate #"]), rel=0.05)
        assert peak.tailing == approx(float(want["Tailing"]), rel=0.01)
