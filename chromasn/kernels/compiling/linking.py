"""Optimise each kernel once, as a whole.

numba optimises each helper and makes machine code of it, and does both again in every caller.
"""

# mypy: allow-untyped-calls
from __future__ import annotations

from typing import Any

from llvmlite.binding import Linkage  # type: ignore[import-untyped]
from numba.core.codegen import JITCodeLibrary


class _Library(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class HelperLibrary(_Library):
    """Code that only waits to be linked into kernels, and so has no address."""

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> HelperLibrary:
        return self  # for `set_env`

    def set_env(self, name: str, environment: object) -> None:
        pass


class KernelLibrary(_Library):
    def finalize(self) -> None:
        linked = self._linking_libraries
        for library in linked:  # which grows, until it has the helpers of all the helpers
            if isinstance(library, HelperLibrary):
                linked += (more for more in library._linking_libraries if more not in linked)
        super().finalize()

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:  # a helper, whose calls may then be cut
                function.linkage = Linkage.internal
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)
