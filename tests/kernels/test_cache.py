"""The cache, in real processes, on a copy of the package that has one small kernel."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from chromasn.kernels import cache

HELPER = """
from chromasn.kernels.compiler import helper
@helper
def times(value):
    return {factor} * value
"""
KERNEL = """
from chromasn.kernels.compiler import kernel
from chromasn.kernels.inner import times
@kernel
def outer(value):
    return times(value) + 1
"""


@pytest.fixture
def kernels(tmp_path):
    folder = tmp_path / "chromasn" / "kernels"
    folder.mkdir(parents=True)
    (folder.parent / "__init__.py").touch()
    for name in ("__init__.py", "cache.py", "compiler.py"):
        shutil.copy(cache.KERNELS / name, folder)
    shutil.copytree(cache.KERNELS / "compiling", folder / "compiling")
    (folder / "inner.py").write_text(HELPER.format(factor=2))
    (folder / "outer.py").write_text(KERNEL)
    return folder


def start(kernels, **places):
    code = "from chromasn.kernels.outer import outer; print(outer(10))"
    environment = {k: v for k, v in os.environ.items() if not k.startswith("NUMBA_")}
    return subprocess.Popen(
        [sys.executable, "-B", "-c", code],
        cwd=kernels.parent.parent,
        env=environment | {name: str(place) for name, place in places.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def finish(process):
    """The kernel's answer, and whether it had to be compiled."""
    answer, messages = process.communicate()
    assert process.returncode == 0, messages
    return int(answer), "Compiling" in messages


def test_processes_that_start_at_once_share_one_entry_until_a_helper_changes(kernels):
    assert [finish(run)[0] for run in [start(kernels) for _ in range(3)]] == [21] * 3
    assert finish(start(kernels)) == (21, False)
    (kernels / "inner.py").write_text(HELPER.format(factor=3))
    assert finish(start(kernels)) == (31, True)
    assert len(list((kernels / "__pycache__").iterdir())) == 1


def test_code_is_kept_in_the_temporary_folder_if_package_and_home_cannot_be_written(kernels):
    wall = kernels / "__pycache__"
    wall.touch()  # a file where a folder should be stops even an administrator
    temporary = kernels.parent.parent
    places = {"LOCALAPPDATA": wall, "XDG_CACHE_HOME": wall, "TMPDIR": temporary}
    assert finish(start(kernels, **places)) == (21, True)
    assert finish(start(kernels, **places)) == (21, False)
    assert len(list(temporary.glob("chromasn-*/*.nbc"))) == 1


def doubler():
    from chromasn.kernels.compiler import kernel

    return kernel(lambda value: 2 * value)


def was_compiled(function):
    assert function(4) == 8
    return bool(function.stats.cache_misses)


@pytest.mark.skipif("NUMBA_DISABLE_JIT" in os.environ, reason="nothing is compiled")
def test_a_damaged_entry_an_upgrade_or_no_folder_at_all_only_costs_time(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "_folders", lambda: [tmp_path])
    assert was_compiled(doubler())
    assert not was_compiled(doubler())
    (entry,) = tmp_path.iterdir()
    entry.write_bytes(entry.read_bytes()[:-100])
    assert was_compiled(doubler())
    monkeypatch.setattr(cache, "ORIGIN", cache.ORIGIN + b"a newer numba")
    assert was_compiled(doubler())
    monkeypatch.setattr(cache, "_folders", lambda: [Path(entry, "not a folder")])
    assert was_compiled(doubler())
