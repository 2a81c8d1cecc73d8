import json

from pytest import approx

from chromasn import validate
from tests.study.lab import Lab


def test_from_two_injections_to_a_sheet_that_validate_reads(command, tmp_path):
    lab = Lab(tmp_path / "two")
    lab.inject(0)
    lab.inject(10)
    status, out, _ = command("plan", lab.sheet(), "--precision", "50", "-o", "study", "--json")
    plan = json.loads(out)
    assert status == 0 and "leaves out preparation" in plan["basis"]
    assert plan["hours"] == approx(len(plan["injections"]) * 12 / 60, 0.01)
    bench = Lab(tmp_path / "study", seed=2)
    for row in plan["injections"]:
        bench.inject(row["amount"])
        (bench.folder / bench.rows[-1]["file"]).rename(bench.folder / row["file"])
    (analyte,) = validate(bench.folder / "sheet.csv").analytes
    assert analyte.limits.recommended.lod == approx(plan["lod"], 0.5)
    assert analyte.limits["curve-intercepts"].applies
    assert analyte.limits.levels[-1].signal_to_noise > 10

    status, _, err = command("plan", lab.folder, "-o", lab.folder, "--overwrite")
    assert status == 2 and "inputs are never changed" in err


def test_from_a_guess(command, tmp_path):
    status, out, _ = command("plan", "--lod", "5 ng/mL", "--stock", "1 mg/mL", "-o", "study")
    assert status == 0 and "Intermediate 1" in out and "±" in out
    assert "Level 5,60,600,Intermediate 2,10" in (tmp_path / "study/dilutions.csv").read_text(
        "utf-8"
    )
    assert "--overwrite" in command("plan", "--lod", "5", "-o", "study")[2]


def test_one_starting_point_is_needed(command):
    assert command("plan")[0] == command("plan", "--lod", "1", "--loq", "3")[0] == 2
