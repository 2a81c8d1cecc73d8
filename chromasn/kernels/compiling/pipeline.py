"""The steps from a kernel's byte code to its machine code."""

# mypy: allow-untyped-calls
from __future__ import annotations

import gc
from typing import Any

from numba.core import compiler, typed_passes, types, untyped_passes
from numba.core.compiler_machinery import register_pass

from chromasn.kernels.compiling.linking import HelperLibrary, KernelLibrary
from chromasn.kernels.compiling.lowering import ShortLower, is_inlined

# Kernels have no `with`, closures or array expressions, and no references to release.
NEEDLESS = (
    untyped_passes.WithLifting,
    untyped_passes.InlineClosureLikes,
    typed_passes.NopythonRewrites,
    typed_passes.IRLegalization,
)
_SIGNATURES: dict[Any, Any] = {}


class Pipeline(compiler.Compiler):
    def compile_extra(self, func: Any) -> Any:
        collecting = gc.isenabled()
        gc.disable()  # or it would search the compiler's millions of objects again and again
        try:
            return super().compile_extra(func)
        finally:
            if collecting:
                gc.enable()

    def define_pipelines(self) -> list[Any]:
        state = self.state
        kind = HelperLibrary if state.flags.no_cpython_wrapper else KernelLibrary
        state.library = kind(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        state.typingctx = _Remembering(state.typingctx)
        (steps,) = super().define_pipelines()
        steps.passes = [
            (_Lowering if step is typed_passes.NativeLowering else step, about)
            for step, about in steps.passes
            if step not in NEEDLESS
        ]
        steps.finalize()
        return [steps]


@register_pass(mutates_CFG=True, analysis_only=False)
class _Lowering(typed_passes.NativeLowering):
    _name = "chromasn_lowering"
    lowering_class = ShortLower


class _Remembering:
    """A typing context that works out the type of the likes of `float + int` only once."""

    def __init__(self, context: Any) -> None:
        self._context = context

    def __getattr__(self, name: str) -> Any:
        return getattr(self._context, name)

    def resolve_function_type(self, function: Any, arguments: Any, named: Any) -> Any:
        if named or isinstance(function, types.Dispatcher):
            return self._context.resolve_function_type(function, arguments, named)
        if is_inlined(function, arguments):
            plain = [*map(types.unliteral, arguments)]
            result = types.intp if function.typing_key is int else self.unify_types(*plain)
            return result(*plain)
        if (key := (function, *arguments)) not in _SIGNATURES:
            _SIGNATURES[key] = self._context.resolve_function_type(function, arguments, named)
        return _SIGNATURES[key]
