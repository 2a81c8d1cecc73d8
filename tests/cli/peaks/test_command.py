import csv
import io
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from chromasn import Trace
from chromasn.formats.andi_writer import andi_bytes
from tests.batch.runs import AREA, NOISE, TIME, gaussian, write_run, write_runs

HERE = Path()


def rows(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def test_the_table_gives_units_and_says_what_was_assumed(peaks):
    write_run(Path("a.csv"), gaussian(100) + NOISE, time="Time")
    status, out, _ = peaks("a.csv", "--suitability")
    assert status == 0
    for words in "Area (mAU·s)", "Time (min)", "minutes were assumed", "S/N is 2H/h", "Plates":
        assert words in out
    time, height, area = next(line for line in out.splitlines() if "5.000" in line).split()[1:4]
    assert [float(time), float(height), float(area)] == pytest.approx([5, 100, AREA], 0.005)


def test_json_and_csv_agree_and_list_every_channel_and_file(peaks):
    write_run(Path("a.csv"), gaussian(100) + NOISE, NOISE, names=["=UV", "RID"])
    status, out, messages = peaks("a.csv", "missing.cdf", "--json", "-o", "out/peaks.csv")
    document, table = json.loads(out), rows(Path("out/peaks.csv").read_text(encoding="utf-8"))
    assert (status, document["format_version"], document["finished"]) == (2, 1, True)
    uv, rid, missing = document["results"]
    assert uv["peaks"][0]["area"] == float(table[0]["area"]) == pytest.approx(AREA, 0.005)
    assert uv["peaks"][0]["plates"] == pytest.approx((5 / 0.05) ** 2, 0.02)
    assert (rid["peaks"], table[1]["warnings"], table[1]["area"]) == ([], "No peaks.", "")
    assert missing["peaks"] is None
    assert missing["error"] == table[2]["error"]
    assert f"Error: {missing['error']}" in messages
    assert (uv["channel"], table[0]["channel"]) == ("=UV", "'=UV")  # no formula in a spreadsheet


def test_every_table_has_area_percent_the_range_and_what_is_no_peak(peaks):
    write_run(Path("a.csv"), gaussian(100) + np.roll(gaussian(25), 300) + 30 * (TIME > 2) + NOISE)
    table, text = rows(peaks("a.csv", "--csv")[1]), peaks("a.csv")[1]
    (result,) = json.loads(peaks("a.csv", "--json")[1])["results"]
    assert [float(row["area_percent"]) for row in table] == pytest.approx([80, 20], 0.005)
    low, high = result["peaks"][0]["area_range"]
    assert float(table[0]["area_low"]) == low < AREA < high == float(table[0]["area_high"])
    assert result["notes"] == [table[0]["notes"]] == ["Not integrated: step at 2.00 min."]
    assert all(words in text for words in ("Area %", "Area range", "step at 2.00"))


def test_channel_blank_and_method_options_take_effect(peaks):
    write_run(Path("a.csv"), NOISE, gaussian(100) + NOISE, names=["UV", "RID"])
    write_run(Path("blank.csv"), NOISE, 2 * NOISE, names=["UV", "RID"])
    options = "--channel rid --blank blank.csv --analyte G=5 --sn-convention H/h --csv"
    (row,) = rows(peaks("a.csv", *options.split())[1])
    assert (row["name"], row["blank"], row["convention"]) == ("G", "blank.csv", "H/h")
    assert float(row["signal_to_noise"]) == pytest.approx(100 / 0.2, 0.03)


def test_the_vendors_peaks_stand_beside_ours_and_alone_where_we_have_none(peaks):
    from chromasn import process

    theirs = process(Trace(TIME, gaussian(110) + np.roll(gaussian(5), 300) + NOISE)).peaks
    Path("a.cdf").write_bytes(andi_bytes(Trace(TIME, gaussian(100) + NOISE, "mAU"), theirs))
    both, alone = rows(peaks("a.cdf", "--compare", "--csv")[1])
    assert float(both["vendor_area"]) == pytest.approx(1.1 * AREA, 0.005)
    assert (alone["area"], float(alone["vendor_retention_time"])) == ("", pytest.approx(7.5, 0.01))
    assert " -9.1" in peaks("a.cdf", "--compare")[1]
    (result,) = json.loads(peaks("a.cdf", "--compare", "--json")[1])["results"]
    assert [peak["peak"] for peak in result["vendor_peaks"]] == [1, None]


def test_a_volume_axis_is_not_called_minutes(peaks, fixtures):
    export = (fixtures / "formats" / "unicorn.csv").read_text(encoding="utf-16")
    Path("a.csv").write_text(export.replace("min", "ml"), encoding="utf-16")
    out = peaks("a.csv")[1]
    assert "Volume (m" in out
    assert "(min)" not in out


def test_pictures_of_runs_with_one_name_do_not_collide(peaks):
    write_runs(Path("data/monday"), 1)
    write_runs(Path("data/friday"), 1)
    assert peaks("data", "--plot", "plots")[0] == 0
    drawn = {path.as_posix(): path.read_bytes()[:4] for path in Path("plots").rglob("*.png")}
    assert drawn == {f"plots/{day}/run1.csv.png": b"\x89PNG" for day in ("monday", "friday")}
    assert peaks("data/monday", "--plot", "g.svg", "--analyte", "G=5", "--peak", "g")[0] == 0
    assert "<svg" in Path("g.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("missing.cdf -o peaks.csv", "no such file"),
        (". -o run1.csv --overwrite", "inputs are never changed"),
        ("run1.csv -o run2.csv", "exists already"),
        ("run1.csv -o peaks.xlsx", "End it in .csv or .json"),
        ("run1.csv -o run2.csv/peaks.csv", "written"),
        ("run1.csv --channel 7", "There is no channel '7'"),
        ("run1.csv --blank missing.cdf", "no such file"),
        ("--plot run1.csv run2.csv", "no place for a picture"),
        (". --plot one.png", "cannot hold 2 files"),
        ("run1.csv --plot one.png --peak 2", "no peak '2'"),
        ("run1.csv --peak 1", "Add --plot"),
        ("run1.csv --resume", "Add -o"),
        ("run1.csv --json --csv", "Only one"),
    ],
)
def test_bad_input_is_explained_and_changes_nothing(peaks, arguments, words):
    before = {path: path.read_bytes() for path in write_runs(HERE, 2)}
    status, _, messages = peaks(*arguments.split())
    assert status == 2
    assert words in messages
    assert {path: path.read_bytes() for path in HERE.iterdir()} == before


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["--help"], {"numpy", "numba", "matplotlib"}),
        (
            ["peaks", "run1.csv"],
            {"matplotlib", "scipy.linalg", "scipy.signal", "multiprocessing.pool"},
        ),
    ],
)
def test_a_command_loads_only_what_it_needs(peaks, arguments, unwanted):
    peaks(*write_runs(HERE, 1))  # so that the kernels are compiled
    command = [sys.executable, "-X", "importtime", "-m", "chromasn", *arguments]
    log = subprocess.run(command, capture_output=True, check=True).stderr.decode()
    loaded = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "typer" in loaded
    assert not loaded & unwanted
