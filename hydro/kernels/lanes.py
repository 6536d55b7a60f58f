"""Arithmetic on eight numbers at once, for the kernels' innermost loops.

Left to itself, the compiler vectorises a loop only if it can prove that no two arrays overlap, and never one that
looks values up or skips ahead. Lanes are LLVM's own vectors, which it maps to whatever the processor has.

    for c in range(0, len(depth), LANES):
        here = block(c)
        slope[here] = where(depth[here] > 0.0, depth[here + 1] - depth[here], 0.0)

An array indexed by a block gives lanes, and so does one indexed by lanes of integers. Neither checks its bounds.
Lanes take + − * /, comparisons, `abs`, `min`, `max`, `int` and `math.sqrt`, so most kernels serve for plain numbers
and for lanes alike. A plain number takes the precision of the lanes that it meets. All this exists only in kernels.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 8
Lanes = Any
Block = Any

_INDEX = ir.IntType(32)
_ELEMENTS = {  # a mixture takes the later kind
    types.boolean: ir.IntType(1),
    types.int32: _INDEX,
    types.float32: ir.FloatType(),
    types.float64: ir.DoubleType(),
}
_NUMBERS = (types.int32, types.float32, types.float64)


def padded(values: np.ndarray, mode: Any = "constant") -> np.ndarray:
    """A copy whose last axis holds whole blocks."""
    return np.ascontiguousarray(np.pad(values, [(0, 0)] * (values.ndim - 1) + [(0, -values.shape[-1] % LANES)], mode))


class _LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"lanes({dtype})")


class _BlockType(types.Type):
    def __init__(self) -> None:
        super().__init__("block")


def _vector(dtype: Any) -> Any:
    return ir.VectorType(_ELEMENTS[dtype], LANES)


register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _vector(kind.dtype)))
register_model(_BlockType)(lambda manager, kind: models.PrimitiveModel(manager, kind, cgutils.intp_t))


def _common(*kinds: Any) -> Any:
    """The type of the elements when these meet; None unless they are lanes and numbers, with some lanes."""
    dtypes = [kind.dtype for kind in kinds if isinstance(kind, _LanesType)]
    if not dtypes or not all(isinstance(kind, _LanesType | types.Number) for kind in kinds):
        return None
    widest = max(dtypes, key=list(_ELEMENTS).index)
    return types.float64 if widest == types.int32 and any(isinstance(k, types.Float) for k in kinds) else widest


def _shuffled(builder: Any, a: Any, b: Any, picks: Sequence[int]) -> Any:
    return builder.shuffle_vector(a, b, ir.VectorType(_INDEX, len(picks))(list(picks)))


def _converted(context: Any, builder: Any, value: Any, kind: Any, dtype: Any) -> Any:
    vector = _vector(dtype)
    if not isinstance(kind, _LanesType):
        first = builder.insert_element(vector(ir.Undefined), context.cast(builder, value, kind, dtype), _INDEX(0))
        return _shuffled(builder, first, first, [0] * LANES)
    if kind.dtype == dtype:
        return value
    if types.int32 in (kind.dtype, dtype):
        return (builder.fptosi if dtype == types.int32 else builder.sitofp)(value, vector)
    return (builder.fpext if dtype == types.float64 else builder.fptrunc)(value, vector)


def _compare(builder: Any, symbol: str, a: Any, b: Any) -> Any:
    return (builder.icmp_signed if a.type.element == _INDEX else builder.fcmp_ordered)(symbol, a, b)


def _binary(function: Callable[..., Any], emit: Callable[..., Any], result: Any = None) -> None:
    """Teach numba a function of two operands. `emit` takes LLVM's builder and both as lanes of one type."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = zip(values, signature.args, strict=True)
        return emit(builder, *(_converted(context, builder, *each, _common(*signature.args)) for each in operands))

    type_callable(function)(lambda _: lambda a, b: _LanesType(result or _common(a, b)) if _common(a, b) else None)
    for kinds in ((_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(function, *kinds)(lower)


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, a, b: getattr(builder, name if a.type.element == _INDEX else f"f{name}")(a, b)


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, a, b: _compare(builder, symbol, a, b)


def _unary(function: Callable[..., Any], emit: Callable[..., Any], result: Any = None) -> None:
    type_callable(function)(lambda _: lambda a: _LanesType(result or a.dtype) if isinstance(a, _LanesType) else None)
    lower_builtin(function, _LanesType)(lambda _context, builder, _signature, values: emit(builder, values[0]))


def _built_in(name: str) -> Callable[..., Any]:
    def emit(builder: Any, a: Any) -> Any:
        full_name = f"llvm.{name}.v{LANES}{a.type.element.intrinsic_name}"
        function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(a.type, [a.type]), full_name)
        return builder.call(function, [a])

    return emit


for _name in ("add", "sub", "mul"):
    _binary(getattr(operator, _name), _arithmetic(_name))
    _binary(getattr(operator, f"i{_name}"), _arithmetic(_name))
_binary(operator.truediv, _arithmetic("div"))
for _function, _symbol in ((operator.lt, "<"), (operator.gt, ">"), (operator.eq, "==")):
    _binary(_function, _comparison(_symbol), types.boolean)
_binary(min, lambda builder, a, b: builder.select(_compare(builder, "<", b, a), b, a))
_binary(max, lambda builder, a, b: builder.select(_compare(builder, ">", b, a), b, a))
_unary(abs, _built_in("fabs"))
_unary(math.sqrt, _built_in("sqrt"))
_unary(int, lambda builder, a: builder.fptosi(a, _vector(types.int32)), types.int32)


def _shift(function: Callable[..., Any]) -> None:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        offset = context.cast(builder, values[1], signature.args[1], types.intp)
        return getattr(builder, function.__name__)(values[0], offset)

    type_callable(function)(lambda _: lambda a, b: a if isinstance(a, _BlockType) else None)
    lower_builtin(function, _BlockType, types.Integer)(lower)


_shift(operator.add)
_shift(operator.sub)


def _holds_lanes(array: Any) -> bool:
    return isinstance(array, types.Array) and (array.ndim, array.layout) == (1, "C") and array.dtype in _NUMBERS


def _address(context: Any, builder: Any, signature: Any, array: Any, index: Any) -> Any:
    return builder.gep(context.make_array(signature.args[0])(context, builder, array).data, [index])


def _each_index(builder: Any, lanes: Any) -> list[Any]:
    return [builder.zext(builder.extract_element(lanes, _INDEX(lane)), cgutils.intp_t) for lane in range(LANES)]


@type_callable(operator.getitem)
def _type_load(_context: Any) -> Any:
    indices = (_BlockType(), _LanesType(types.int32))
    return lambda array, index: _LanesType(array.dtype) if _holds_lanes(array) and index in indices else None


@lower_builtin(operator.getitem, types.Array, _BlockType)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    pointer = _vector(signature.args[0].dtype).as_pointer()
    return builder.load(builder.bitcast(_address(context, builder, signature, *values), pointer), align=4)


@lower_builtin(operator.getitem, types.Array, _LanesType)
def _look_up(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    found = _vector(signature.args[0].dtype)(ir.Undefined)
    for lane, index in enumerate(_each_index(builder, values[1])):
        value = builder.load(_address(context, builder, signature, values[0], index))
        found = builder.insert_element(found, value, _INDEX(lane))
    return found


@intrinsic
def pair_at(_typing: Any, array: Any, index: Any) -> Any:
    """`array[index], array[index + 1]` for an integer or for lanes of them, with one load for both."""
    lanes = isinstance(index, _LanesType)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer = ir.VectorType(_ELEMENTS[array.dtype], 2).as_pointer()
        places = _each_index(builder, values[1]) if lanes else [values[1]]
        parts = [
            builder.load(builder.bitcast(_address(context, builder, signature, values[0], place), pointer), align=4)
            for place in places
        ]
        while len(parts) > 2:
            parts = [
                _shuffled(builder, a, b, range(2 * a.type.count)) for a, b in zip(parts[::2], parts[1::2], strict=True)
            ]
        pair = [
            _shuffled(builder, parts[0], parts[1], range(offset, 2 * LANES, 2))
            if lanes
            else builder.extract_element(parts[0], _INDEX(offset))
            for offset in range(2)
        ]
        return context.make_tuple(builder, signature.return_type, pair)

    return types.UniTuple(_LanesType(array.dtype) if lanes else array.dtype, 2)(array, index), lower


@type_callable(operator.setitem)
def _type_store(_context: Any) -> Any:
    return lambda array, index, value: types.none if _holds_lanes(array) and index == _BlockType() else None


@lower_builtin(operator.setitem, types.Array, _BlockType, types.Any)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    stored = _converted(context, builder, values[2], signature.args[2], signature.args[0].dtype)
    address = builder.bitcast(_address(context, builder, signature, *values[:2]), stored.type.as_pointer())
    builder.store(stored, address, align=4)
    return context.get_dummy_value()


@intrinsic
def block(_typing: Any, first: Any) -> Any:
    """The index of `LANES` neighbouring elements. Adding an integer shifts it."""
    return _BlockType()(types.intp), lambda _context, _builder, _signature, values: values[0]


def _conversion(dtype: Any) -> Any:
    def typed(_typing: Any, value: Any) -> Any:
        return _LanesType(dtype)(value), lambda context, builder, _, values: _converted(
            context, builder, values[0], value, dtype
        )

    return intrinsic(typed)


single, double = _conversion(types.float32), _conversion(types.float64)  # lanes, from lanes or from a number


@intrinsic
def where(_typing: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """Lane by lane, `chosen if condition else otherwise`. Both are worked out."""
    dtype = _common(chosen, otherwise) or types.float64

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        operands = zip(values[1:], signature.args[1:], strict=True)
        return builder.select(values[0], *(_converted(context, builder, *each, dtype) for each in operands))

    return _LanesType(dtype)(condition, chosen, otherwise), lower


@intrinsic
def true_lanes(_typing: Any, condition: Any) -> Any:
    """An integer with a bit set for each lane in which a comparison holds, so zero if it holds in none."""
    return types.intp(condition), lambda _context, builder, _signature, values: builder.zext(
        builder.bitcast(values[0], ir.IntType(LANES)), cgutils.intp_t
    )


def _reduction(combine: Callable[..., Any]) -> Any:
    def typed(_typing: Any, lanes: Any) -> Any:
        def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
            value, half = _converted(context, builder, values[0], lanes, types.float64), LANES
            while half := half // 2:
                value = combine(
                    builder, value, _shuffled(builder, value, value, [lane ^ half for lane in range(LANES)])
                )
            return builder.extract_element(value, _INDEX(0))

        return types.float64(lanes), lower

    return intrinsic(typed)


summed = _reduction(_arithmetic("add"))
greatest = _reduction(lambda builder, a, b: builder.select(_compare(builder, ">", b, a), b, a))
