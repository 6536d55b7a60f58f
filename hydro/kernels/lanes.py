"""Arithmetic on eight numbers at once, for the kernels' innermost loops.

Left to itself, the compiler vectorises a loop only if it can prove that no two arrays overlap, and never one that
looks values up or skips ahead. Lanes are LLVM's own vectors, which it maps to whatever the processor has.

    for c in range(0, len(depth), LANES):
        here = block(c)
        slope[here] = where(depth[here] > 0.0, depth[here + 1] - depth[here], 0.0)

An array indexed by a block gives lanes, and so does one indexed by lanes of integers. Neither checks its bounds.
Lanes take + − * /, comparisons, `abs`, `min`, `max`, `int` and `math.sqrt`, so most kernels serve for plain numbers
and for lanes alike. A plain number takes the precision of the lanes that it meets. All this exists only in kernels.

`lane_types` teaches numba the operators. The functions here are numba's intrinsics: each is given the types of its
arguments, after a typing context that a kernel does not pass, and returns a signature and the code that emits it.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from hydro.kernels.lane_types import (
    ALIGNMENT,
    ELEMENTS,
    INDEX,
    LANES,
    BlockType,
    Emit,
    LanesType,
    address,
    arithmetic,
    common_dtype,
    converted,
    each_index,
    extreme,
    shuffled,
)

# For the annotations of kernels.
Lanes = Any
Block = Any


def padded(values: np.ndarray, mode: Any = "constant") -> np.ndarray:
    """A copy whose last axis holds whole blocks. It is filled with zeros, or as `np.pad` does in another `mode`."""
    widths = [(0, 0) for _ in range(values.ndim)]
    widths[-1] = (0, -values.shape[-1] % LANES)
    return np.ascontiguousarray(np.pad(values, widths, mode))


@intrinsic
def block(_typing: Any, first: Any) -> Any:
    """The index of `LANES` neighbouring elements, from `first` on. Adding an integer shifts it."""

    def lower(_context: Any, _builder: Any, _signature: Any, values: Any) -> Any:
        return values[0]

    return BlockType()(types.intp), lower


@intrinsic
def pair_at(_typing: Any, array: Any, index: Any) -> Any:
    """`array[index], array[index + 1]` for an integer or for lanes of them, with one load for both."""

    def load_pair(context: Any, builder: Any, signature: Any, array_value: Any, place: Any) -> Any:
        first = address(context, builder, signature, array_value, place)
        pointer = builder.bitcast(first, ir.VectorType(ELEMENTS[array.dtype], 2).as_pointer())
        return builder.load(pointer, align=ALIGNMENT)

    def lower_for_integer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pair = load_pair(context, builder, signature, *values)
        elements = [builder.extract_element(pair, INDEX(offset)) for offset in range(2)]
        return context.make_tuple(builder, signature.return_type, elements)

    def lower_for_lanes(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        parts = [load_pair(context, builder, signature, values[0], place) for place in each_index(builder, values[1])]
        # Join the pairs end to end into two vectors, and then take their even elements and their odd ones.
        while len(parts) > 2:
            neighbours = zip(parts[::2], parts[1::2], strict=True)
            parts = [shuffled(builder, a, b, range(2 * a.type.count)) for a, b in neighbours]
        elements = [shuffled(builder, parts[0], parts[1], range(offset, 2 * LANES, 2)) for offset in range(2)]
        return context.make_tuple(builder, signature.return_type, elements)

    if isinstance(index, LanesType):
        return types.UniTuple(LanesType(array.dtype), 2)(array, index), lower_for_lanes
    return types.UniTuple(array.dtype, 2)(array, index), lower_for_integer


@intrinsic
def single(_typing: Any, value: Any) -> Any:
    """Lanes in single precision, from lanes or from a number."""
    return _conversion(value, types.float32)


@intrinsic
def double(_typing: Any, value: Any) -> Any:
    """Lanes in double precision, from lanes or from a number."""
    return _conversion(value, types.float64)


def _conversion(kind: Any, dtype: Any) -> Any:
    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return converted(context, builder, values[0], kind, dtype)

    return LanesType(dtype)(kind), lower


@intrinsic
def where(_typing: Any, condition: Any, chosen: Any, otherwise: Any) -> Any:
    """Lane by lane, `chosen if condition else otherwise`. Both are worked out."""
    dtype = common_dtype(chosen, otherwise) or types.float64

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        if_true = converted(context, builder, values[1], signature.args[1], dtype)
        if_false = converted(context, builder, values[2], signature.args[2], dtype)
        return builder.select(values[0], if_true, if_false)

    return LanesType(dtype)(condition, chosen, otherwise), lower


@intrinsic
def true_lanes(_typing: Any, condition: Any) -> Any:
    """An integer with a bit set for each lane in which a comparison holds, so zero if it holds in none."""

    def lower(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(LANES))
        return builder.zext(bits, cgutils.intp_t)

    return types.intp(condition), lower


@intrinsic
def summed(_typing: Any, lanes: Any) -> Any:
    """The sum of the lanes, as a plain number in double precision."""
    return _reduction(lanes, arithmetic("add"))


@intrinsic
def greatest(_typing: Any, lanes: Any) -> Any:
    """The greatest of the lanes, as a plain number in double precision."""
    return _reduction(lanes, extreme(">"))


def _reduction(kind: Any, combine: Emit) -> Any:
    """Each lane is combined with the one four away, then two and then one, which leaves the result in all of them."""

    def lower(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        lanes = converted(context, builder, values[0], kind, types.float64)
        distance = LANES // 2
        while distance:
            partners = shuffled(builder, lanes, lanes, [lane ^ distance for lane in range(LANES)])
            lanes = combine(builder, lanes, partners)
            distance //= 2
        return builder.extract_element(lanes, INDEX(0))

    return types.float64(kind), lower
