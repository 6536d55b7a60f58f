"""Exact volume and waterplane integrals of a closed triangle mesh below a plane."""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, Lanes, block, double, summed, true_lanes, where
from hydro.kernels.vectors import (
    ZERO,
    Vector,
    add,
    add_scaled,
    columns_at,
    cross,
    dot,
    row,
    scale,
    set_row,
    subtract,
    summed_lanes,
)


class Moments(NamedTuple):
    """The integrals of 1, r and r⊗r over a volume, an area or a mass."""

    size: float
    first: Vector
    squares: Vector  # xx, yy, zz
    products: Vector  # yz, zx, xy


@kernel
def no_moments() -> Moments:
    return Moments(0.0, ZERO, ZERO, ZERO)


@kernel
def no_moments_in_lanes() -> Moments:
    none = (double(0.0), double(0.0), double(0.0))
    return Moments(none[0], none, none, none)


@kernel
def summed_moments(lanes: Moments) -> Moments:
    return Moments(
        summed(lanes.size), summed_lanes(lanes.first), summed_lanes(lanes.squares), summed_lanes(lanes.products)
    )


@kernel
def add_moments(a: Moments, b: Moments, factor: float) -> Moments:
    """a + factor · b"""
    return Moments(
        a.size + factor * b.size,
        add_scaled(a.first, b.first, factor),
        add_scaled(a.squares, b.squares, factor),
        add_scaled(a.products, b.products, factor),
    )


@kernel
def point_moments(r: Vector) -> Moments:
    """The moments of a unit mass at r."""
    x, y, z = r
    return Moments(1.0, r, (x * x, y * y, z * z), (y * z, z * x, x * y))


@kernel
def moments_in(array: np.ndarray) -> Moments:
    """From the first four rows of three."""
    return Moments(array[0, 0], row(array, 1), row(array, 2), row(array, 3))


@kernel
def keep_moments(array: np.ndarray, moments: Moments) -> None:
    array[0, 0] = moments.size
    for index, part in enumerate((moments.first, moments.squares, moments.products)):
        set_row(array, 1 + index, part)


@kernel
def _add_simplex(total: Moments, size: float, corners: float, a: Vector, b: Vector, c: Vector) -> Moments:
    """Add a triangle or tetrahedron that has one of its `corners` at the origin."""
    summed = point_moments(add(add(a, b), c))
    second = add_moments(add_moments(summed, point_moments(a), 1.0), point_moments(b), 1.0)
    second = add_moments(second, point_moments(c), 1.0)
    weight = size / (corners * (corners + 1.0))
    return Moments(
        total.size + size,
        add_scaled(total.first, summed.first, size / corners),
        add_scaled(total.squares, second.squares, weight),
        add_scaled(total.products, second.products, weight),
    )


@kernel
def _moved(moments: Moments, shift: Vector) -> Moments:
    """The moments of the same shape, displaced by `shift`."""
    x, y, z = shift
    fx, fy, fz = moments.first
    at_shift = point_moments(shift)
    squares = add(moments.squares, (2 * x * fx, 2 * y * fy, 2 * z * fz))
    products = add(moments.products, (y * fz + z * fy, z * fx + x * fz, x * fy + y * fx))
    return Moments(
        moments.size,
        add_scaled(moments.first, shift, moments.size),
        add_scaled(squares, at_shift.squares, moments.size),
        add_scaled(products, at_shift.products, moments.size),
    )


def by_coordinate(corners: np.ndarray) -> np.ndarray:
    """From three rows for each triangle to nine rows for all, with triangles of no size to fill the last block."""
    filling = np.repeat(corners[-1:], -len(corners) % (3 * LANES), axis=0)
    return np.ascontiguousarray(np.concatenate([corners, filling]).reshape(-1, 9).T, dtype=float)


def immersion(corners: np.ndarray, up: Vector, level: float) -> tuple[Moments, Moments]:
    """Moments about the origin of the volume where up · r < level, and of its waterplane.

    `corners` holds three rows for each triangle, wound anticlockwise as seen from outside.
    """
    triangles = by_coordinate(corners)
    return immersion_of(triangles, 0, triangles.shape[1], up, float(level))


@kernel
def _chosen(first: Lanes, second: Lanes, a: Vector, b: Vector, c: Vector) -> Vector:
    """a where the first condition holds, or else b where the second does, or else c."""
    x = where(first, a[0], where(second, b[0], c[0]))
    return x, where(first, a[1], where(second, b[1], c[1])), where(first, a[2], where(second, b[2], c[2]))


@kernel
def _cut_corner(a: Vector, b: Vector, c: Vector, heights: Vector) -> tuple[Vector, Vector, Vector, Lanes]:
    """The corner that the surface cuts off a triangle, with its tip first and its winding kept.

    Last comes 1 if the corner is the wet part, −1 if it is the dry part, and 0 if the triangle is not cut.
    """
    wet = (where(heights[0] < 0.0, 1.0, 0.0), where(heights[1] < 0.0, 1.0, 0.0), where(heights[2] < 0.0, 1.0, 0.0))
    at_a, at_b, count = wet[1] == wet[2], wet[0] == wet[2], wet[0] + wet[1] + wet[2]
    tip, left, right = _chosen(at_a, at_b, a, b, c), _chosen(at_a, at_b, b, c, a), _chosen(at_a, at_b, c, a, b)
    z = _chosen(at_a, at_b, heights, (heights[1], heights[2], heights[0]), (heights[2], heights[0], heights[1]))
    sign = where(count == 1.0, 1.0, where(count == 2.0, -1.0, 0.0))
    left = add_scaled(tip, subtract(left, tip), where(sign == 0.0, 0.0, z[0] / (z[0] - z[1])))
    right = add_scaled(tip, subtract(right, tip), where(sign == 0.0, 0.0, z[0] / (z[0] - z[2])))
    return tip, left, right, sign


@kernel
def immersion_of(triangles: np.ndarray, first: int, last: int, up: Vector, level: float) -> tuple[Moments, Moments]:
    """The same for a range of triangles that are laid out by coordinate."""
    # Tetrahedra from a point in the plane need no lid.
    apex = scale(up, level)
    volume, plane = no_moments_in_lanes(), no_moments_in_lanes()
    for start in range(first, last, LANES):
        a = subtract(columns_at(triangles, block(start), 0), apex)
        b = subtract(columns_at(triangles, block(start), 3), apex)
        c = subtract(columns_at(triangles, block(start), 6), apex)
        height_a, height_b, height_c = dot(up, a), dot(up, b), dot(up, c)
        low, high = min(height_a, height_b), max(height_a, height_b)
        middle = max(low, min(high, height_c))
        if true_lanes(middle < 0.0):
            volume = _add_simplex(volume, where(middle < 0.0, dot(a, cross(b, c)) / 6.0, 0.0), 4.0, a, b, c)
        if true_lanes(min(low, height_c) < 0.0) & ~true_lanes(max(high, height_c) < 0.0):
            a, b, c, sign = _cut_corner(a, b, c, (height_a, height_b, height_c))
            volume = _add_simplex(volume, sign * dot(a, cross(b, c)) / 6.0, 4.0, a, b, c)
            plane = _add_simplex(plane, sign * dot(up, cross(c, b)) / 2.0, 3.0, b, c, ZERO)
    return _moved(summed_moments(volume), apex), _moved(summed_moments(plane), apex)


@kernel
def central_moment(moments: Moments, axis: Vector) -> float:
    """The integral of (axis · r)² with r measured from the centroid."""
    if moments.size <= 0.0:
        return 0.0
    along = point_moments(axis)
    about_origin = dot(moments.squares, along.squares) + 2.0 * dot(moments.products, along.products)
    return about_origin - dot(moments.first, axis) ** 2 / moments.size
