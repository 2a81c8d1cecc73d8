import json

import numpy as np
import pytest
from pytest import approx
from typer.testing import CliRunner

from chromasn import InputError
from chromasn.cli.app import app
from tests.processing.traces import PATTERN, TIME, gaussian


@pytest.fixture
def noise(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    runs = {"peak": gaussian(3, 10) + PATTERN, "drift": PATTERN + 2 * TIME, "blank": 2 * PATTERN}
    for name, signal in runs.items():
        table = np.column_stack([TIME, signal])
        np.savetxt(f"{name}.csv", table, "%.7f", ",", header="Time (min),UV (mAU)", comments="")
    return lambda line: CliRunner().invoke(app, ["noise", *line.split()], catch_exceptions=False)


def test_drift_is_not_noise(noise):
    found = json.loads(noise("drift.csv --start 1 --end 2 --json").stdout)
    figures = [found[key] for key in ("peak_to_peak", "astm", "rms", "six_sigma", "drift")]
    assert figures == approx([0.1, 0.1, 0.05, 0.3, 2], rel=0.03)
    assert (found["format_version"], found["window"], found["unit"]) == (1, [[1, 2]], "mAU")


@pytest.mark.parametrize(("blank", "times"), [("", 1), ("--blank blank.csv", 2)])
def test_the_conventions_stand_side_by_side(noise, blank, times):
    found = json.loads(noise(f"peak.csv {blank} --json").stdout)
    ratios = {"2H/h": 20, "H/h": 10, "2H/ASTM": 20, "H/RMS": 20, "H/6SD": 3.33}
    (peak,) = found["peaks"]
    # An ASTM segment is so short that its own line tilts with the pattern's phase.
    assert peak["signal_to_noise"] == {
        name: approx(10 * ratio / times, rel=0.1 if name == "2H/ASTM" else 0.05)
        for name, ratio in ratios.items()
    }
    assert found["peak_to_peak"] == approx(0.1 * times, rel=0.03)
    text = noise(f"peak.csv {blank}").stdout
    assert all(name in text for name in (*ratios, "mAU", "ASTM segments"))


def test_a_peak_in_the_window_is_pointed_out(noise):
    assert "A peak lies within 2 to 10 min" in noise("peak.csv --start 2").stderr


def test_the_window_is_drawn_but_never_over_earlier_output(noise, tmp_path):
    noise("blank.csv --plot band.svg")
    assert "h = 0.20" in (tmp_path / "band.svg").read_text("utf-8")
    with pytest.raises(InputError, match="--overwrite"):
        noise("blank.csv --plot band.svg")


def test_a_window_beyond_the_run_is_refused(noise):
    with pytest.raises(InputError, match="within the run, 0 to 10 min"):
        noise("blank.csv --start 60 --end 120")


def test_a_volume_is_not_called_minutes(noise, tmp_path):
    file = tmp_path / "peak.csv"
    file.write_text(file.read_text().replace("Time (min)", "Volume (mL)"))
    text = noise("peak.csv").stdout
    assert all(words in text for words in ("Drift per mL", "Volume (mL)", "Window (mL)"))
    assert "min" not in text
