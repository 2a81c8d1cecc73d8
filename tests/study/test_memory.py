import gc
import os
import random
import weakref
from contextlib import suppress
from dataclasses import fields, is_dataclass

import numpy as np
import pytest

import chromasn
from chromasn.study.validation import Memory
from tests.study.lab import APEX, HEIGHT

SECOND = 8


@pytest.fixture
def series(lab):
    for amount in (0, 1, 2, 5, 10, 20, 0, 1):
        lab.inject(amount, lab.peak(SECOND, HEIGHT * amount))
    lab.sample(4)
    return lab


def figures(value):
    """Everything that a result shows, in a form that can be compared."""
    if is_dataclass(value):
        shown = (f.name for f in fields(value) if not f.name.startswith("_"))
        return [figures(getattr(value, name)) for name in shown]
    if isinstance(value, dict):
        return figures(list(value.items()))
    if isinstance(value, list | tuple):
        return list(map(figures, value))
    return value.tobytes() if isinstance(value, np.ndarray) else repr(value)


def change(lab, method, rng):
    row, at = rng.choice(lab.rows), rng.choice([APEX, SECOND])
    where = {"file": rng.choice([row["file"], row["file"], None])}
    edits = {
        "manual_peaks": {"start": at - rng.uniform(0.05, 0.2), "end": at + 0.15, **where},
        "splits": {"time": at + rng.uniform(0.03, 0.06), **where},
        "removed_peaks": {"time": at, "file": lab.rows[-1]["file"]},
        "noise_windows": {"start": rng.uniform(1, 2), "end": 4, **where},
    }
    match rng.choice([*edits, "undo", "exclude", "amount", "dilution", "name", "limits", "noise"]):
        case "undo":
            method.clear()
        case "exclude":
            lab.rows[6]["exclude"] = None if lab.rows[6].get("exclude") else "Bubble"
        case "amount":
            lab.rows[3]["amount"] = round(rng.uniform(4.9, 5.1), 2)
        case "dilution":
            lab.rows[-1]["dilution"] = rng.randint(2, 20)
        case "name":
            method["analytes"] = [{"name": f"A{rng.random():.3f}", "retention_time": at}]
        case "limits":
            method["acceptance"] = {"target_loq": rng.uniform(0.1, 2)}
        case "noise":
            method["noise"] = {"widths": rng.randint(5, 20)}
        case kind:
            method[kind] = [*method.get(kind, ()), edits[kind]]


@pytest.mark.parametrize("seed", range(2))
def test_after_any_changes_the_result_is_that_of_a_fresh_run(series, seed):
    rng, memory, sections = random.Random(seed), Memory(), {}
    for _ in range(8):
        change(series, sections, rng)
        given = series.sheet(), chromasn.Method(**sections)
        countdown = iter(range(rng.randrange(30)))
        with suppress(StopIteration):  # cancelled at some step
            chromasn.validate(*given, memory=memory, progress=lambda *_, c=countdown: next(c))
        again = chromasn.validate(*given, memory=memory)
        assert figures(again) == figures(chromasn.validate(*given))


def test_an_edit_repeats_only_its_own_file_and_analyte(series):
    memory, edit = Memory(), {"time": APEX + 0.03, "file": "run5.cdf"}
    before = chromasn.validate(series.sheet(), memory=memory)
    after = chromasn.validate(series.sheet(), chromasn.Method(splits=[edit]), memory=memory)
    kept = [now.result is was.result for now, was in zip(after.runs, before.runs, strict=True)]
    assert kept == [number != 4 for number in range(9)]
    assert after.analytes[1] is before.analytes[1]
    assert after.analytes[0].automatic is before.analytes[0]


def test_a_file_that_is_replaced_is_read_again_though_its_size_and_time_stay(series):
    memory, path = Memory(), series.folder / "run9.cdf"
    os.utime(path, (1e9, 1e9))
    chromasn.validate(series.sheet(), memory=memory)
    (series.folder / "new").write_bytes((series.folder / "run5.cdf").read_bytes())
    os.utime((series.folder / "new").replace(path), (1e9, 1e9))
    (sample,) = chromasn.validate(series.sheet(), memory=memory).analytes[0].samples
    assert sample.quantity.amount == pytest.approx(10, rel=0.02)


def test_a_file_that_leaves_the_sheet_is_forgotten(series):
    memory = Memory()
    trace = weakref.ref(chromasn.validate(series.sheet(), memory=memory).runs[-1].result.trace)
    series.rows.pop()
    chromasn.validate(series.sheet(), memory=memory)
    gc.collect()
    assert trace() is None


def test_steps_that_were_long_not_needed_are_still_known(series):
    memory, split = Memory(), chromasn.Method(splits=[{"time": APEX + 0.05}])
    before = [chromasn.validate(series.sheet(), memory=memory) for _ in range(4)][-1]
    assert chromasn.validate(series.sheet(), split, memory=memory).analytes[1] is before.analytes[1]


def test_a_file_that_is_renamed_is_sought_anew(series):
    series.rows[-1]["file"], memory = "run9", Memory()
    sheet = series.sheet()
    chromasn.validate(sheet, memory=memory).runs[-1].path.rename(series.folder / "run9.aia")
    assert chromasn.validate(sheet, memory=memory).runs[-1].path.name == "run9.aia"
