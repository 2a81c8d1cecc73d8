"""The examples in the study's pages work as they stand."""

import re
from pathlib import Path

import pytest

from chromasn.method.toml_file import read_method
from chromasn.study.demo import write_demo
from chromasn.tables.sample_sheet import read_sheet

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize(
    ("page", "says"),
    [("sample-sheet", ""), ("study", "by wls-residual"), ("two-injections", "leaves out")],
)
def test_the_examples_run(page, says, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_demo(tmp_path)
    text = (DOCS / f"{page}.md").read_text("utf-8")
    for kind, block in re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL):
        if kind == "csv":
            Path("sheet.csv").write_text(block, "utf-8")
            assert len(read_sheet("sheet.csv").rows) == block.count("\n") - 1
        elif kind == "toml":
            Path("method.toml").write_text(block, "utf-8")
            assert read_method("method.toml").analytes
        else:
            exec(block, {})
    assert says in capsys.readouterr().out
