import pickle

import numpy as np
import pytest

from chromasn import InputError, Trace


def test_a_trace_cannot_be_changed_through_its_input_or_a_pickled_copy():
    signal = np.array([1.0, 2.0, 1.0])
    trace = Trace([0, 1, 2], signal, "mAU", "UV", {"sample_name": "A"}, ("told",))
    signal[0] = 9
    copy = pickle.loads(pickle.dumps(trace))
    assert copy.signal.tolist() == [1, 2, 1]
    assert (copy.metadata, copy.warnings) == ({"sample_name": "A"}, ("told",))
    assert repr(copy) == "Trace(3 points, 0 to 2 min, UV, mAU)"
    with pytest.raises(ValueError, match="read-only"):
        copy.signal[0] = 9


@pytest.mark.parametrize(
    ("time", "signal", "message"),
    [
        ([0, 1, 2], [1, 2], "3 times but 2"),
        ([0, 1], [1, 2], "only 2 points"),
        ([0, 1, 1], [1, 2, 3], "point 3: The time repeats"),
        ([0, 1, 2], [1, np.nan, 3], "point 2: The signal is missing"),
        ([0, 1, 2], ["a", "b", "c"], "not all numbers"),
        ([0, 1, 2], [[1, 2, 3]], "shape"),
    ],
)
def test_bad_arrays_are_refused(time, signal, message):
    with pytest.raises(InputError, match=message):
        Trace(time, signal)
