import numpy as np
import pytest
from pytest import approx

from chromasn import InputError, Method, Trace, process

TIME = np.arange(3000) / 300
HEIGHTS = {3: 2, 5: 1000, 7: 1, 8: 0.3}
ANALYTES = [
    {"name": "Impurity A", "retention_time": 3, "relative_response_factor": 0.5},
    {"name": "Drug", "retention_time": 5},
    {"name": "Absent", "retention_time": 9},
]


def peaks(**integration):
    signal = sum(h * np.exp(-0.5 * ((TIME - at) / 0.05) ** 2) for at, h in HEIGHTS.items())
    trace = Trace(TIME, np.random.default_rng(1).normal(signal, 0.002))
    return process(trace, Method(analytes=ANALYTES, integration=integration)).peaks


def test_areas_are_divided_by_their_response_factors():
    sizes = np.array([4, 1000, 1, 0.3])
    assert [one.area_percent for one in peaks()] == approx(100 * sizes / sizes.sum(), rel=0.02)
    assert [one.relative_response_factor for one in peaks()] == [0.5, None, None, None]


def test_the_threshold_is_on_corrected_areas():
    assert [one.area_percent for one in peaks(least_area_percent=0.3)] == approx(
        [400 / 1004, 100_000 / 1004], rel=0.01
    )


@pytest.mark.parametrize(("reference", "time"), [(None, 5), ("impurity a", 3)])
def test_relative_retention(reference, time):
    found = [one.relative_retention for one in peaks(reference_peak=reference)]
    assert found == approx([at / time for at in HEIGHTS], abs=0.002)


def test_no_other_peak_stands_in_for_the_reference():
    assert {one.relative_retention for one in peaks(reference_peak="Absent")} == {None}
    with pytest.raises(InputError, match="none of the analytes"):
        peaks(reference_peak="Drugs")
