"""Keep the kernels' machine code from one run to the next.

numba's own cache watches only the file that a kernel stands in, so it would run old code after a
change to a helper or a constant in another. It also fails where no folder can be written.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any

import numba
import numpy as np
from llvmlite import binding as llvm  # type: ignore[import-untyped]
from numba.core import caching, compiler, serialize
from numba.core.runtime.nrt import rtsys

KERNELS = Path(__file__).resolve().parent
# All that the machine code was made from. Each entry is sealed with it.
ORIGIN = repr(
    (
        [source.read_bytes() for source in sorted(KERNELS.rglob("*.py"))],
        [module.__version__ for module in (numba, np)],
        sys.version,
    )
).encode()
AHEAD = "CHROMASN_COMPILING_AHEAD"  # set in the second process, which starts no third
SEAL_BYTES = sha256().digest_size


class KernelCache(caching.NullCache):
    """One file an entry, replaced in one step, so that any number of processes can share them."""

    def __init__(self, name: str) -> None:
        self.name = name

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        for folder in _folders():
            with suppress(OSError):
                entry = (folder / self._file(sig, target_context)).read_bytes()
                seal, code = entry[:SEAL_BYTES], entry[SEAL_BYTES:]
                if seal == _seal(code):
                    return _rebuild(code, target_context)
        _begin()
        return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        if cres.library.has_dynamic_globals:  # addresses that hold in this process alone
            return
        code = serialize.dumps(cres._reduce())
        for folder in _folders():
            draft = folder / f"{os.urandom(6).hex()}.tmp"
            with suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                try:
                    draft.write_bytes(_seal(code) + code)
                    draft.replace(folder / self._file(sig, cres.target_context))
                finally:
                    draft.unlink(missing_ok=True)
                return

    def _file(self, sig: Any, context: Any) -> str:
        """Installations and processors that share a folder each have entries of their own."""
        processor = context.codegen().magic_tuple()
        key = KERNELS, sys.version_info[:2], processor, os.getenv("NUMBA_BOUNDSCHECK"), sig
        return f"{self.name}-{sha256(repr(key).encode()).hexdigest()[:16]}.nbc"


def _rebuild(code: bytes, context: Any) -> Any:
    (name, kind, (machine_code, bitcode)), about, *rest = pickle.loads(code)
    if b"NRT_" in machine_code:
        # Not the whole context, which takes as long to load as all else in a short run.
        rtsys.initialize(context)
    # numba would parse all the bitcode to find one name. Only a calling kernel needs more.
    entry = f'define void @"{about.llvm_cpython_wrapper_name}"() {{ ret void }}'
    library = name, kind, (machine_code, llvm.parse_assembly(entry).as_bitcode())
    result = compiler.CompileResult._rebuild(context, library, about, *rest)
    result.library._get_module_for_linking = lambda: llvm.parse_bitcode(bitcode)
    return result


def _seal(code: bytes) -> bytes:
    return sha256(ORIGIN + code).digest()


def _folders() -> Iterator[Path]:
    """Where entries may be, the best place first."""
    chosen = os.getenv("NUMBA_CACHE_DIR")
    yield Path(chosen, "chromasn") if chosen else KERNELS / "__pycache__"
    with suppress(RuntimeError):  # an account without a home
        user = os.getenv("LOCALAPPDATA") or os.getenv("XDG_CACHE_HOME") or Path.home() / ".cache"
        yield Path(user, "chromasn")
    with suppress(OSError):
        owner = os.getuid() if sys.platform != "win32" else 0
        private = Path(tempfile.gettempdir(), f"chromasn-{owner}")
        private.mkdir(mode=0o700, exist_ok=True)
        if private.lstat().st_uid == owner:  # or another user could plant code there
            yield private


@cache
def _begin() -> subprocess.Popen[bytes] | None:
    """Say why this run is slow, and have a second core share the work."""
    print("Compiling for this computer (some 15 s). Later runs start at once.", file=sys.stderr)
    ahead = f"{__package__}.compile_ahead"
    is_python = Path(sys.executable or "").stem.lower().startswith("python")  # and not a host
    if os.getenv(AHEAD) or not is_python or (os.cpu_count() or 1) < 2:
        return None
    with suppress(OSError):
        return subprocess.Popen(
            [sys.executable, "-m", ahead],
            cwd=KERNELS.parent.parent,  # so that it finds this copy of the package
            env={**os.environ, AHEAD: "1", **_absolute("NUMBA_CACHE_DIR")},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
    return None


def _absolute(variable: str) -> dict[str, str]:
    return {variable: str(Path(folder).resolve())} if (folder := os.getenv(variable)) else {}
