"""How kernels are compiled, and the array types that they pass."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import config
from numba.core.types.misc import unliteral
from numpy.typing import NDArray

from chromasn.kernels.cache import KernelCache

Array = NDArray[np.float64]
Records = NDArray[Any]
Record = Any  # one row of Records, with its fields as attributes
Function = TypeVar("Function", bound=Callable[..., Any])
# The versions of numba with which `compiling/` has passed the tests. Others take their own steps.
TRIED = {(0, 68)}


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code for the next run."""
    compiled = _compile(function, nogil=True)
    compiled._cache = KernelCache(f"{function.__module__}.{function.__name__}")
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. Leaving out its Python entry saves time."""
    return _helper(function)


def summing(function: Function) -> Function:
    """A helper whose sums and extremes of finite numbers may be taken in any order, and so by
    vector instructions."""
    return _helper(function, fastmath={"reassoc", "nnan", "nsz"})


def _helper(function: Function, **options: Any) -> Function:
    is_off = config.DISABLE_JIT  # type: ignore[attr-defined]
    return function if is_off else cast(Function, _Helper(function, options))


class _Helper:
    """It is handed to numba when a kernel that calls it is compiled, and so in most runs never."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        self._function, self._options = function, options

    @cached_property
    def _numba_type_(self) -> Any:
        self._compiled = _compile(self._function, no_cpython_wrapper=True, **self._options)
        return self._compiled._numba_type_  # which refers to it only weakly


def _pipeline(*arguments: Any) -> Any:
    from chromasn.kernels.compiling.pipeline import Pipeline

    return Pipeline(*arguments)  # type: ignore[no-untyped-call]


def _compile(function: Function, **options: Any) -> Any:
    """Kernels are handed every array that they fill. So they need no reference counting (`_nrt`),
    which would slow both the compiler and each call of a helper."""
    options |= {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
    if numba.version_info.short in TRIED:
        options["pipeline_class"] = _pipeline
    compiled: Any = numba.njit(**options)(function)
    if template := getattr(compiled, "get_call_template", None):
        # Otherwise numba compiles a function anew for each constant that it is called with.
        compiled.get_call_template = lambda types, named: template([*map(unliteral, types)], named)
    return compiled


def record(**fields: Any) -> np.dtype[Any]:
    """A row type whose fields read as attributes, compiled or not."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))
