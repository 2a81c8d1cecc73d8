import numpy as np
import pytest

import chromasn


@pytest.fixture(scope="session")
def samples(fixtures):
    return fixtures / "formats"


@pytest.fixture(scope="session")
def counts():
    """The trace that every file in fixtures/formats holds, by the formula in its README."""
    peak = np.round(100 + 2_500_000 * np.exp(-0.5 * ((np.arange(41) * 3 - 60) / 6) ** 2))
    return peak + np.resize([7, -7, -7, 7], 41)


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Saves text or bytes under a name that says nothing of the format."""
    path = tmp_path_factory.mktemp("formats") / "export"

    def save(content):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def refusal(saved):
    """The message with which some content is refused."""

    def refuse(content, read=chromasn.read_all):
        with pytest.raises(chromasn.InputError) as caught:
            read(saved(content))
        assert caught.value.file.endswith("export")
        assert caught.value.remedy
        return str(caught.value)

    return refuse
