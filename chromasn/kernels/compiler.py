"""How kernels are compiled, and the array types that they pass."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.types.misc import unliteral
from numpy.typing import NDArray

from chromasn.kernels.cache import KernelCache

Array = NDArray[np.float64]
Records = NDArray[Any]
Record = Any  # one row of Records, with its fields as attributes
Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep the machine code for the next run."""
    compiled = _compiled(function, nogil=True)
    compiled._cache = KernelCache(f"{function.__module__}.{function.__name__}")
    return cast(Function, compiled)


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. Leaving out its Python entry saves time."""
    return cast(Function, _compiled(function, no_cpython_wrapper=True))


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    settings: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, **options}
    compiled: Any = numba.njit(**settings)(function)
    # numba would compile a function anew for each constant that a kernel passes it, which takes
    # a fifth of the first run's time. With NUMBA_DISABLE_JIT there is no template.
    if template := getattr(compiled, "get_call_template", None):
        compiled.get_call_template = lambda args, kws: template([*map(unliteral, args)], kws)
    return compiled


def record(**fields: Any) -> np.dtype[Any]:
    """A row type whose fields read as attributes, compiled or not."""
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))
