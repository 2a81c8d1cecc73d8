import re
import shlex
import shutil

import pytest

from chromasn.limits.estimators import ESTIMATORS


@pytest.mark.parametrize("page", ["limits.md", "planning.md"])
def test_the_examples_run(command, fixtures, tmp_path, page):
    shutil.copytree(fixtures / "limits", tmp_path / "fixtures" / "limits")
    text = (fixtures.parent / "docs" / page).read_text("utf-8")
    lines = re.findall(
        r"^chromasn (.*)$", "".join(re.findall(r"```sh\n(.*?)```", text, re.S)), re.M
    )
    assert lines
    for line in lines:
        assert command(*shlex.split(line))[0] == 0
    for code in re.findall(r"```python\n(.*?)```", text, re.S):
        exec(code, {})


def test_every_estimator_is_explained(fixtures):
    text = (fixtures.parent / "docs" / "choosing-an-estimator.md").read_text("utf-8")
    assert all(f"`{name.removesuffix('-weighted')}`" in text for name in ESTIMATORS)
