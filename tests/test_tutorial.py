"""Follow docs/tutorial.md: run its commands, and type what it says to type."""

import csv
import json
import re
from itertools import cycle
from pathlib import Path

import pytest

from chromasn.study.demo import SAMPLE, write_demo

TUTORIAL = Path(__file__).parent.parent / "docs" / "tutorial.md"
INJECTIONS = 24  # three of the demo's six series


def fill_in(sheet, block):
    rows = list(csv.DictReader(sheet.read_text("utf-8-sig").splitlines()))
    typed = list(csv.DictReader(block.splitlines()))
    if list(typed[0]) == ["file", "amount", "unit"]:
        typed = [one | {"file": row["file"]} for row, one in zip(rows, cycle(typed))]
    by_file = {one["file"]: one for one in typed}
    with sheet.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0] | typed[0])
        writer.writeheader()
        writer.writerows(row | by_file.get(row["file"], {}) for row in rows)


def test_the_tutorial_leads_to_a_confirmed_report(command):
    pytest.importorskip("typst", reason="the pdf extra is not installed")
    Path("exports").mkdir()
    files = sorted(write_demo(Path("demo")).parent.glob("*.cdf"))
    for file in files[:INJECTIONS] + files[-2:]:
        file.rename(Path("exports", file.name))

    outcomes = []
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", TUTORIAL.read_text("utf-8"), re.DOTALL):
        if kind == "sh":
            outcomes.append(command(*block.split()[1:]))
        elif kind == "csv":
            fill_in(Path("exports/sheet.csv"), block)
        else:
            Path("method.toml").write_text(block)

    assert [status for status, _, _ in outcomes] == [0, 2, 0, 0, 0]  # the draft stops the second
    results = json.loads(Path("report/results.json").read_bytes())
    assert results["analytes"][0]["name"] == "Spiramycin I"
    assert len(results["analytes"][0]["criteria"]) == 5
    check, lot = results["analytes"][0]["samples"]
    assert check["recovery"] == pytest.approx(100, abs=6)
    assert lot["content_interval"][0] < SAMPLE < lot["content_interval"][1] < 1.2 * SAMPLE
    assert "× 10 (dilution)" in Path("report/report.html").read_text("utf-8")
    assert results["runs"][11]["excluded"].startswith("Air bubble")
    assert f"Confirmed study {results['record']['fingerprint']}" in outcomes[-1][1]
    assert Path("report/report.pdf").is_file()
