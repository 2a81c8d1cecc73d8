import math

import numpy as np
import pytest

from chromasn.formats.output import csv_text
from chromasn.report.batch import csv_cells


@pytest.mark.parametrize("fast", [True, False])
def test_numbers_have_the_digits_that_python_writes(fast, monkeypatch):
    if not fast:
        monkeypatch.setattr(csv_cells, "orjson", None)
    rng = np.random.default_rng(0)
    values = rng.normal(size=(5000, 2)) * 10.0 ** rng.integers(-8, 19, (5000, 2))
    odd = [None, math.nan, -math.inf], [0.0, -0.0, 3.0, np.float64(0.1)], [1e-4, 1e15], [1e16, 1e-5]
    rows = [*values.tolist(), *values.round(2).tolist(), *odd]
    assert csv_cells.numbers(rows) == csv_text([], rows).splitlines()[1:]


def test_text_is_quoted_and_is_never_a_formula():
    assert csv_cells.texts(None) == csv_cells.texts("") == ""
    assert csv_cells.texts('a, "b"', None, "=1+1", "c\nd") == '"a, ""b""",,\'=1+1,c d'
