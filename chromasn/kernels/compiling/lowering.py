"""Shorter LLVM code for the commonest statements. LLVM would only have to shorten numba's."""

# mypy: allow-untyped-calls
from __future__ import annotations

import operator
from functools import cache
from typing import Any

from numba.core import cgutils, types
from numba.core.lowering import Lower
from numba.cpython.builtins import do_minmax
from numba.np.arrayobj import load_item, store_item

NUMBERS = {types.intp, types.float64}
EXTREMES = {min: operator.lt, max: operator.gt}
POWERS = operator.pow, operator.ipow  # numba has special code for a constant exponent


class ShortLower(Lower):
    def lower_binop(self, resty: Any, expr: Any, op: Any) -> Any:
        signature = self.fndesc.calltypes[expr]
        if op in POWERS or not NUMBERS.issuperset(signature.args):
            return super().lower_binop(resty, expr, op)
        function, signature = _typed(self.context.typing_context, op, signature.args)
        operands = tuple(map(self._cast_var, (expr.lhs, expr.rhs), signature.args))
        value = self.context.get_function(function, signature)(self.builder, operands)
        return self.context.cast(self.builder, value, signature.return_type, resty)

    def lower_getitem(self, resty: Any, expr: Any, value: Any, index: Any, signature: Any) -> Any:
        if not (place := self._place(value, index, signature)):
            return super().lower_getitem(resty, expr, value, index, signature)
        item = load_item(self.context, self.builder, signature.args[0], place)
        return self.context.cast(self.builder, item, signature.return_type, resty)

    def lower_setitem(self, target_var: Any, index_var: Any, value_var: Any, signature: Any) -> Any:
        if not (place := self._place(target_var, index_var, signature)):
            return super().lower_setitem(target_var, index_var, value_var, signature)
        array = signature.args[0]
        item = self._cast_var(value_var, array.dtype)
        return store_item(self.context, self.builder, array, item, place)

    def storevar(self, value: Any, name: str, argidx: int | None = None) -> None:
        """There is no former value to release."""
        if name in self._singly_assigned_vars:
            super().storevar(value, name, argidx)
        else:
            self.builder.store(value, self.getvar(name))

    def _lower_call_normal(self, fnty: Any, expr: Any, signature: Any) -> Any:
        may_be_none = isinstance(signature.return_type, types.Optional)
        is_helper = isinstance(fnty, types.Dispatcher) and not may_be_none
        if not (is_helper or is_inlined(fnty, signature.args)):
            return super()._lower_call_normal(fnty, expr, signature)
        values = self.fold_call_args(fnty, signature, expr.args, expr.vararg, expr.kws)
        if is_helper:
            return self._call(fnty.dispatcher.overloads[signature.args], values)
        if beyond := EXTREMES.get(fnty.typing_key):
            return do_minmax(self.context, self.builder, signature.args, values, beyond)
        return self.context.cast(self.builder, values[0], signature.args[0], types.intp)

    def _call(self, helper: Any, values: list[Any]) -> Any:
        """A helper that raises writes straight to where its caller's exception goes."""
        builder, context, about = self.builder, self.context, helper.fndesc
        self.library.add_linking_library(helper.library)
        function = context.declare_function(self.module, about)
        result = cgutils.alloca_once(builder, self.call_conv.get_return_type(about.restype).pointee)
        arguments = context.get_arg_packer(about.argtypes).as_arguments(builder, values)
        fault = builder.call(function, [result, self.function.args[1], *arguments])
        with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, fault)):
            builder.ret(fault)
        return context.get_returned_value(builder, about.restype, builder.load(result))

    def _place(self, array: Any, index: Any, signature: Any) -> Any:
        """The address of `array[index]`, if that is one item of a plain column."""
        kind, counter = signature.args[:2]
        is_column = type(kind) is types.Array and (kind.ndim, kind.layout) == (1, "C")
        if not is_column or counter != types.intp or self.context.enable_boundscheck:
            return None
        builder, field = self.builder, self.context.data_model_manager[kind].get_field_position
        column, at = self._cast_var(array, kind), self._cast_var(index, counter)
        from_end = builder.add(at, builder.extract_value(column, [field("shape"), 0]))
        at = builder.select(builder.icmp_signed("<", at, at.type(0)), from_end, at)
        return builder.gep(builder.extract_value(column, field("data")), [at])


def is_inlined(function: Any, arguments: Any) -> bool:
    """Whether this is `min`, `max` or `int` of numbers, of which numba would make a function."""
    name = getattr(function, "typing_key", None)
    fits = name in EXTREMES if len(arguments) > 1 else name is int and bool(arguments)
    return fits and NUMBERS.issuperset(map(types.unliteral, arguments))


@cache
def _typed(context: Any, op: Any, operands: Any) -> tuple[Any, Any]:
    function = context.resolve_value_type(op)
    return function, function.get_call_type(context, operands, {})
