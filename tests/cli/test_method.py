from pathlib import Path

import pytest

from chromasn import read_method
from chromasn.method.starting import STARTING


@pytest.mark.parametrize("name", STARTING)
def test_a_starting_method_opens_and_claims_nothing(command, name):
    assert name in command("method")[1]
    status, _, said = command("method", name)
    text = " ".join(Path("method.toml").read_text("utf-8").replace("#", "").split())
    for words in text, " ".join(said.split()):
        assert "against your own copy" in words and "no claim of compliance" in words
    assert read_method("method.toml").acceptance.accuracy
    assert status == 0 and command("method", name)[0] == 2  # an edited method is not replaced


def test_a_name_may_be_typed_loosely_but_must_fit_one(command):
    assert command("method", "ICH M10", "-o", "a.toml")[0] == 0
    assert read_method("a.toml").acceptance.max_read_back == 15
    assert command("method", "ich", "-o", "b.toml")[0] == 2
