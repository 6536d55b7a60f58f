"""The types behind `lanes`, and what Python's operators and indexing do with them.

This is written against numba's extension interface, and nothing here is needed to use lanes. Each operation has two
halves. Its typing tells numba the type of the result, or None if the operation does not apply. Its lowering emits the
instructions through LLVM's `builder`. A `kind` is numba's type of a value, and a `dtype` that of one element.
"""

import math
import operator
from collections.abc import Callable, Sequence
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

LANES = 8
ALIGNMENT = 4  # bytes: a block may start at any element
INDEX = ir.IntType(32)
ELEMENTS = {  # a mixture takes the later kind
    types.boolean: ir.IntType(1),
    types.int32: INDEX,
    types.float32: ir.FloatType(),
    types.float64: ir.DoubleType(),
}
_NUMBERS = (types.int32, types.float32, types.float64)

Emit = Callable[..., Any]
"""Takes LLVM's builder and the operands, as lanes of one type, and emits an operation on them."""


class LanesType(types.Type):
    """numba's type of `LANES` elements of one `dtype`."""

    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"lanes({dtype})")


class BlockType(types.Type):
    """numba's type of the index of `LANES` neighbouring elements. Its value is the index of the first."""

    def __init__(self) -> None:
        super().__init__("block")


def _vector(dtype: Any) -> Any:
    return ir.VectorType(ELEMENTS[dtype], LANES)


register_model(LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _vector(kind.dtype)))
register_model(BlockType)(lambda manager, kind: models.PrimitiveModel(manager, kind, cgutils.intp_t))


def common_dtype(*kinds: Any) -> Any:
    """The type of the elements when these meet; None unless they are lanes and numbers, with some lanes."""
    dtypes = [kind.dtype for kind in kinds if isinstance(kind, LanesType)]
    if not dtypes or not all(isinstance(kind, LanesType | types.Number) for kind in kinds):
        return None
    widest = max(dtypes, key=list(ELEMENTS).index)
    if widest == types.int32 and any(isinstance(kind, types.Float) for kind in kinds):
        return types.float64
    return widest


def shuffled(builder: Any, a: Any, b: Any, picks: Sequence[int]) -> Any:
    """A vector of the elements at `picks`, which count through `a` and then on through `b`."""
    return builder.shuffle_vector(a, b, ir.VectorType(INDEX, len(picks))(list(picks)))


def converted(context: Any, builder: Any, value: Any, kind: Any, dtype: Any) -> Any:
    """Lanes of `dtype`, from a `value` of the type `kind`. A plain number is copied into every lane."""
    vector = _vector(dtype)
    if not isinstance(kind, LanesType):
        number = context.cast(builder, value, kind, dtype)
        in_first_lane = builder.insert_element(vector(ir.Undefined), number, INDEX(0))
        return shuffled(builder, in_first_lane, in_first_lane, [0] * LANES)
    if kind.dtype == dtype:
        return value
    if dtype == types.int32:
        return builder.fptosi(value, vector)
    if kind.dtype == types.int32:
        return builder.sitofp(value, vector)
    if dtype == types.float64:
        return builder.fpext(value, vector)
    return builder.fptrunc(value, vector)


# Arithmetic and comparisons


def arithmetic(name: str) -> Emit:
    """LLVM's instruction of that name for integers, or its twin for floating point."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        instruction = name if a.type.element == INDEX else f"f{name}"
        return getattr(builder, instruction)(a, b)

    return emit


def _comparison(symbol: str) -> Emit:
    def emit(builder: Any, a: Any, b: Any) -> Any:
        compare = builder.icmp_signed if a.type.element == INDEX else builder.fcmp_ordered
        return compare(symbol, a, b)

    return emit


def extreme(symbol: str) -> Emit:
    """`min` for "<" and `max` for ">". As in Python, the first operand is kept unless the second beats it."""

    def emit(builder: Any, a: Any, b: Any) -> Any:
        return builder.select(_comparison(symbol)(builder, b, a), b, a)

    return emit


def _llvm_function(name: str) -> Emit:
    def emit(builder: Any, a: Any) -> Any:
        full_name = f"llvm.{name}.v{LANES}{a.type.element.intrinsic_name}"
        function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(a.type, [a.type]), full_name)
        return builder.call(function, [a])

    return emit


def _teach_binary(function: Callable[..., Any], emit: Emit, result_dtype: Any = None) -> None:
    """Teach numba a function of two operands, of which one may be a plain number."""

    def result_type(a: Any, b: Any) -> Any:
        dtype = common_dtype(a, b)
        return LanesType(result_dtype or dtype) if dtype else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        dtype = common_dtype(*signature.args)
        a = converted(context, builder, values[0], signature.args[0], dtype)
        b = converted(context, builder, values[1], signature.args[1], dtype)
        return emit(builder, a, b)

    type_callable(function)(lambda _context: result_type)
    for kinds in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(function, *kinds)(lower)


def _teach_unary(function: Callable[..., Any], emit: Emit, result_dtype: Any = None) -> None:
    def result_type(a: Any) -> Any:
        return LanesType(result_dtype or a.dtype) if isinstance(a, LanesType) else None

    def lower(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return emit(builder, values[0])

    type_callable(function)(lambda _context: result_type)
    lower_builtin(function, LanesType)(lower)


def _teach_shift(function: Callable[..., Any]) -> None:
    """Teach numba to add an integer to a block, or to subtract one."""

    def result_type(a: Any, b: Any) -> Any:
        return a if isinstance(a, BlockType) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        offset = context.cast(builder, values[1], signature.args[1], types.intp)
        return getattr(builder, function.__name__)(values[0], offset)

    type_callable(function)(lambda _context: result_type)
    lower_builtin(function, BlockType, types.Integer)(lower)


_teach_binary(operator.add, arithmetic("add"))
_teach_binary(operator.iadd, arithmetic("add"))
_teach_binary(operator.sub, arithmetic("sub"))
_teach_binary(operator.isub, arithmetic("sub"))
_teach_binary(operator.mul, arithmetic("mul"))
_teach_binary(operator.imul, arithmetic("mul"))
_teach_binary(operator.truediv, arithmetic("div"))
_teach_binary(operator.lt, _comparison("<"), types.boolean)
_teach_binary(operator.gt, _comparison(">"), types.boolean)
_teach_binary(operator.eq, _comparison("=="), types.boolean)
_teach_binary(min, extreme("<"))
_teach_binary(max, extreme(">"))
_teach_unary(abs, _llvm_function("fabs"))
_teach_unary(math.sqrt, _llvm_function("sqrt"))
_teach_unary(int, lambda builder, a: builder.fptosi(a, _vector(types.int32)), types.int32)
_teach_shift(operator.add)
_teach_shift(operator.sub)


# Indexing


def address(context: Any, builder: Any, signature: Any, array: Any, index: Any) -> Any:
    """A pointer to `array[index]`, where the array is the signature's first argument."""
    data = context.make_array(signature.args[0])(context, builder, array).data
    return builder.gep(data, [index])


def each_index(builder: Any, lanes: Any) -> list[Any]:
    """Lanes of integers, taken apart into plain indices."""
    return [builder.zext(builder.extract_element(lanes, INDEX(lane)), cgutils.intp_t) for lane in range(LANES)]


def _holds_lanes(array: Any) -> bool:
    return isinstance(array, types.Array) and array.ndim == 1 and array.layout == "C" and array.dtype in _NUMBERS


@type_callable(operator.getitem)
def _type_load(_context: Any) -> Any:
    def result_type(array: Any, index: Any) -> Any:
        applies = _holds_lanes(array) and index in (BlockType(), LanesType(types.int32))
        return LanesType(array.dtype) if applies else None

    return result_type


@lower_builtin(operator.getitem, types.Array, BlockType)
def _load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    first = address(context, builder, signature, *values)
    pointer = builder.bitcast(first, _vector(signature.args[0].dtype).as_pointer())
    return builder.load(pointer, align=ALIGNMENT)


@lower_builtin(operator.getitem, types.Array, LanesType)
def _look_up(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, indices = values
    lanes = _vector(signature.args[0].dtype)(ir.Undefined)
    for lane, index in enumerate(each_index(builder, indices)):
        value = builder.load(address(context, builder, signature, array, index))
        lanes = builder.insert_element(lanes, value, INDEX(lane))
    return lanes


@type_callable(operator.setitem)
def _type_store(_context: Any) -> Any:
    def result_type(array: Any, index: Any, value: Any) -> Any:
        return types.none if _holds_lanes(array) and index == BlockType() else None

    return result_type


@lower_builtin(operator.setitem, types.Array, BlockType, types.Any)
def _store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, index, value = values
    lanes = converted(context, builder, value, signature.args[2], signature.args[0].dtype)
    pointer = builder.bitcast(address(context, builder, signature, array, index), lanes.type.as_pointer())
    builder.store(lanes, pointer, align=ALIGNMENT)
    return context.get_dummy_value()
