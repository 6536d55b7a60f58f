"""Lets a named tuple have kernels as its methods, so that one class can hold a model's data and its physics.

numba knows a named tuple's fields, but not its methods. Once this file is imported, a kernel may call `model.method()`
on any named tuple whose method is a `@kernel`. The method is found while compiling, and the call costs no more than any
other between kernels.

A loop cannot run over a tuple of models of different classes. The three functions here take its place. They can be
called only from kernels, and the method's name must be written out in the call.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_getattr
from numba.extending import intrinsic, lower_builtin


def _method_type(model: Any, name: str) -> Any:
    """numba's type of the kernel that a model's class has under this name, or None."""
    return getattr(getattr(model.instance_class, name, None), "_numba_type_", None)


@cache
def _as_method(method: Any) -> Any:
    """Teach numba to call a kernel with a model as its first argument. Returns the template that types such a call."""

    class Call(AbstractTemplate):
        key = object()

        def generic(self, arguments: Any, keywords: Any) -> Any:
            return method.get_call_type(self.context, (self.this, *arguments), keywords).as_method()

    @lower_builtin(Call.key, types.VarArg(types.Any))
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if len(values) < len(signature.args):  # numba leaves out a model that has no fields
            values = [context.get_constant_undef(signature.args[0]), *values]
        return context.get_function(method, signature)(builder, values)

    return Call


@infer_getattr
class _KernelMethods(AttributeTemplate):
    key = types.BaseNamedTuple

    def generic_resolve(self, model: Any, name: str) -> Any:
        method = _method_type(model, name)
        return None if method is None else types.BoundFunction(_as_method(method), model)


def _written_out(name: Any) -> str:
    """The method's name, which must be known while compiling."""
    if not isinstance(name, types.StringLiteral):
        raise TypingError("Write the method's name out in the call.")
    return str(name.literal_value)


class _Call:
    """The call of one model's method, out of a tuple of models."""

    def __init__(self, typing: Any, models: Any, place: int, name: Any, arguments: Any) -> None:
        self.place = place
        self.given_types = (models[place], *arguments)
        self.method = _method_type(models[place], _written_out(name))
        if self.method is None:
            raise TypingError(f"{models[place].instance_class.__name__} needs a @kernel named {name.literal_value}.")
        self.signature = self.method.get_call_type(typing, self.given_types, {})

    def generate(self, context: Any, builder: Any, models: Any, arguments: Any, result_type: Any) -> Any:
        given = [builder.extract_value(models, self.place), *cgutils.unpack_tuple(builder, arguments)]
        conversions = zip(given, self.given_types, self.signature.args, strict=True)
        values = [context.cast(builder, *conversion) for conversion in conversions]
        result = context.get_function(self.method, self.signature)(builder, values)
        return context.cast(builder, result, self.signature.return_type, result_type)


def _call_each(typing: Any, models: Any, name: Any, arguments: Any) -> Any:
    """`call_each(models, "name", (a, b))` is the tuple of every `model.name(a, b)`. They must be of one type."""
    calls = [_Call(typing, models, place, name, arguments) for place in range(len(models))]
    results = types.UniTuple(calls[0].signature.return_type, len(models))

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        each = [call.generate(context, builder, values[0], values[2], results.dtype) for call in calls]
        return context.make_tuple(builder, results, each)

    return results(models, name, arguments), generate


def _call_each_or(typing: Any, models: Any, name: Any, arguments: Any, default: Any) -> Any:
    """`call_each_or(models, "name", (a, b), default)` is the same, with `default` for a model without the method."""
    places = [place for place, model in enumerate(models) if hasattr(model.instance_class, _written_out(name))]
    calls = [_Call(typing, models, place, name, arguments) for place in places]
    results = types.UniTuple(default, len(models))

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        each = [values[3]] * len(models)
        for call in calls:
            each[call.place] = call.generate(context, builder, values[0], values[2], default)
        return context.make_tuple(builder, results, each)

    return results(models, name, arguments, default), generate


def _call_one(typing: Any, models: Any, chosen: Any, name: Any, arguments: Any) -> Any:
    """`call_one(models, chosen, "name", (a, b))` is `models[chosen].name(a, b)`, for a choice made at run time."""
    calls = [_Call(typing, models, place, name, arguments) for place in range(len(models))]
    result_type = calls[0].signature.return_type

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        result = cgutils.alloca_once(builder, context.get_value_type(result_type))
        branches = [builder.append_basic_block() for _ in calls]
        afterwards = builder.append_basic_block()
        switch = builder.switch(values[1], branches[0])
        for call, branch in zip(calls, branches, strict=True):
            switch.add_case(call.place, branch)
            builder.position_at_end(branch)
            builder.store(call.generate(context, builder, values[0], values[3], result_type), result)
            builder.branch(afterwards)
        builder.position_at_end(afterwards)
        return builder.load(result)

    return result_type(models, types.int64, name, arguments), generate


call_each: Callable[..., Any] = intrinsic(prefer_literal=True)(_call_each)
call_each_or: Callable[..., Any] = intrinsic(prefer_literal=True)(_call_each_or)
call_one: Callable[..., Any] = intrinsic(prefer_literal=True)(_call_one)
