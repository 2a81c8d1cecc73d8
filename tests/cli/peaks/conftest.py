from functools import partial

import pytest


@pytest.fixture
def peaks(command):
    return partial(command, "peaks")
