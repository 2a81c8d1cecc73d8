"""Our shorter compiler against Python itself, on what it treats otherwise than numba does."""

import gc
import math
import os
from itertools import product

import numpy as np
import pytest

from chromasn.kernels import cache
from chromasn.kernels.compiler import helper, kernel, record

pytestmark = pytest.mark.skipif("NUMBA_DISABLE_JIT" in os.environ, reason="nothing is compiled")


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_folders", lambda: [tmp_path])
    monkeypatch.setattr(cache, "_begin", lambda: None)


def test_extremes_and_arithmetic_are_pythons_with_nan_and_mixed_types():
    def figures(x, y, n):
        extremes = min(x, y), max(x, y), max(x, 0, y), min(n, x), max(n, -2)
        return *extremes, n // 2, n % 3, n / 2, x - n, x**2, x <= y, int(n / 2), int(n)

    compiled, values = kernel(figures), (-2.5, 0.0, 7.25, math.inf, math.nan)
    for case in product(values, values, (-7, 0, 5)):
        np.testing.assert_array_equal(compiled(*case), figures(*case))
    assert gc.isenabled()


def test_items_are_counted_from_either_end_in_columns_of_any_kind():
    def shuffle(values, marks, rows, strided, at):
        values[at] = values[-1] + values[1:][at] + strided[at]
        values[0] += at
        marks[at] = not marks[at]
        rows[at].count = rows[-1].count + 2
        rows[0] = rows[at]

    def made():
        rows = np.zeros(5, record(flag="?", count="i8"))
        rows["count"] = range(5)
        return np.arange(5.0) ** 2, np.zeros(5, bool), rows, np.arange(10.0)[::2]

    compiled = kernel(shuffle)
    for at in range(-4, 4):
        ours, pythons = made(), made()
        compiled(*ours, at)
        shuffle(*pythons, at)
        assert [one.tolist() for one in ours] == [one.tolist() for one in pythons]


@helper
def checked(value):
    if value < 0:
        raise ValueError("negative")
    return value, value > 1


@helper
def halved(value):
    whole, is_large = checked(value)
    return whole / 2 if is_large else None


def test_results_and_errors_pass_up_through_helpers_also_from_the_cache():
    def outer(value):
        half = halved(value)
        return checked(value)[0] if half is None else half

    fresh, stored = kernel(outer), kernel(outer)
    for compiled in fresh, stored:
        assert (compiled(6.0), compiled(1.0)) == (3, 1)
        with pytest.raises(ValueError, match="negative"):
            compiled(-1.0)
    assert stored.stats.cache_hits


def test_a_kernel_may_call_one_that_came_from_the_cache():
    def tripled(value):
        return 3 * value

    assert kernel(tripled)(2.0) == 6
    stored = kernel(tripled)
    assert stored(2.0) == 6
    assert stored.stats.cache_hits
    assert kernel(lambda value: stored(value) + 1)(2.0) == 7
