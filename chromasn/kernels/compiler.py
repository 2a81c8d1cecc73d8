"""How kernels are compiled, and the array types that they pass."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from chromasn.kernels.cache import KernelCache

Array = NDArray[np.float64]
Records = NDArray[Any]
Record = Any  # one row of Records, with its fields as attributes
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code for the next run."""
    compiled: Any = numba.njit(nogil=True, error_model="numpy")(function)
    compiled._cache = KernelCache(f"{function.__module__}.{function.__name__}")
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. Leaving out its Python entry saves time."""
    options: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(error_model="numpy", **options)(function))


def record(**fields: Any) -> np.dtype[Any]:
    """A row type whose fields read as attributes, compiled or not."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))
