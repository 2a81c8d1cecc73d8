import numpy as np
import pytest

from chromasn.study import flags
from tests.study.lab import APEX, AREA, HEIGHT, SIGMA

WIDTH = 2.355 * SIGMA


def test_a_lone_peak_beside_the_place_is_foreign_if_other_samples_have_not_moved(lab):
    lab.calibrate()
    lab.sample(5)
    lab.sample(0, lab.peak(APEX + 1.8 * WIDTH, 6 * HEIGHT))
    lab.sample(5)
    analyte = lab.analyte()
    foreign = analyte.injections[-2]
    assert not foreign.detected and abs(foreign.area / AREA) < 0.3
    assert flags.NEARBY in foreign.flags


def test_faint_peaks_are_integrated_at_their_own_tops_where_the_apex_wanders(lab):
    shifts = iter(WIDTH * np.array([0, 0.4, -0.3, 0.3, -0.4, 0.2, -0.2, 0.3, -0.3, 0.1, 0, 0.9]))
    for amount in (0, 1, 2, 5, 10, 20, 1, 2, 5, 10, 20):
        lab.inject(amount, apex=APEX + next(shifts))
    lab.sample(0.33, apex=APEX + next(shifts))
    assert lab.analyte().injections[-1].area / AREA == pytest.approx(0.33, abs=0.12)
