"""Three-vectors as tuples, which kernels keep in registers.

The components may also be lanes, and a function then works on eight vectors at once. A result has the unit that
follows from those of the arguments.
"""

import math
from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import Block, Lanes, summed

Vector = tuple[float, float, float]
ZERO: Vector = (0.0, 0.0, 0.0)
SUM_STRIDE = 32  # the most terms that `sum_of_products` takes at once: it is fastest on a multiple of this


class Wrench(NamedTuple):
    """A force (N) and its moment about the intact ship's centre of gravity (N·m)."""

    force: Vector
    moment: Vector


class Axes(NamedTuple):
    """The rows of a rotation matrix: the axes of the outer frame, seen from the inner one."""

    x: Vector
    y: Vector
    z: Vector


def as_vector(values: np.ndarray) -> Vector:
    """The tuple that kernels take for an array of three."""
    return float(values[0]), float(values[1]), float(values[2])


@kernel
def row(array: np.ndarray, index: int) -> Vector:
    """Row number `index` of an `array` of three columns."""
    return array[index, 0], array[index, 1], array[index, 2]


@kernel
def columns_at(array: np.ndarray, index: int | Block | Lanes, top: int) -> Vector:
    """Three rows of `array` from `top` down, at the column `index`, or at several as a vector of lanes."""
    return array[top][index], array[top + 1][index], array[top + 2][index]


@kernel
def set_row(array: np.ndarray, index: int, a: Vector) -> None:
    """Store `a` as row number `index` of an `array` of three columns."""
    array[index, 0], array[index, 1], array[index, 2] = a


@kernel
def summed_lanes(a: Vector) -> Vector:
    """The sum of the eight vectors that `a` holds in its lanes."""
    return summed(a[0]), summed(a[1]), summed(a[2])


@kernel
def add(a: Vector, b: Vector) -> Vector:
    """a + b"""
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@kernel
def subtract(a: Vector, b: Vector) -> Vector:
    """a − b"""
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@kernel
def scale(a: Vector, factor: float) -> Vector:
    """a · factor"""
    return a[0] * factor, a[1] * factor, a[2] * factor


@kernel
def add_scaled(a: Vector, b: Vector, factor: float) -> Vector:
    """a + b · factor"""
    return a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor


@kernel
def dot(a: Vector, b: Vector) -> float:
    """The scalar product a · b."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def unit(a: Vector) -> Vector:
    """The vector of length one in the direction of `a`."""
    return scale(a, 1 / math.sqrt(dot(a, a)))


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    """The vector product a × b."""
    x = a[1] * b[2] - a[2] * b[1]
    y = a[2] * b[0] - a[0] * b[2]
    z = a[0] * b[1] - a[1] * b[0]
    return x, y, z


@kernel
def sum_of_products(weights: np.ndarray, values: np.ndarray) -> float:
    """Σ weights[j] · values[j], over all the weights. There may be more values."""
    total = 0.0
    for j in range(len(weights)):
        total += weights[j] * values[j]
    return total


@kernel
def outward(axes: Axes, a: Vector) -> Vector:
    """The vector `a` of the inner frame (the ship's), in the outer frame whose `axes` are given."""
    return dot(axes.x, a), dot(axes.y, a), dot(axes.z, a)


@kernel
def inward(axes: Axes, a: Vector) -> Vector:
    """The vector `a` of the outer frame whose `axes` are given, in the inner frame (the ship's)."""
    total = scale(axes.x, a[0])
    total = add_scaled(total, axes.y, a[1])
    return add_scaled(total, axes.z, a[2])


@kernel
def add_wrenches(a: Wrench, b: Wrench) -> Wrench:
    """a + b, for wrenches in the same axes."""
    return Wrench(add(a.force, b.force), add(a.moment, b.moment))


@kernel
def scaled_wrench(a: Wrench, factor: float) -> Wrench:
    """The wrench `a` with its force and its moment multiplied by `factor`."""
    return Wrench(scale(a.force, factor), scale(a.moment, factor))
