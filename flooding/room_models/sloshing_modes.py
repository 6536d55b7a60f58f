"""The two lowest modes of sloshing in a room, from the shape of its water's surface.

Each runs along a principal axis of that surface, and is the first mode of a rectangular tank with the same second
moment J, area A and volume V (Faltinsen and Timokha, Sloshing, chapter 5; second-hand):

    b = √(12 J / A),    h = V / A,    k = π / b,    ω² = g k tanh(k h)

The mode answers to the apparent gravity, and loads the ship, at the depth (2/k) tanh(k h / 2) under the surface.
"""

import math
from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, add, add_scaled, cross, row, scale, set_row, subtract, unit
from hydro.statics.immersion import Moments, central_moment

MODE_ROWS = 3  # of three numbers, that `keep_mode` fills
_FORWARD: Vector = (1.0, 0.0, 0.0)


class Mode(NamedTuple):
    """Lengths are in metres, and vectors are in the ship's axes."""

    axis: Vector  # of unit length, in the surface
    point: Vector  # from G: where it is driven, and where its reaction acts
    width: float
    depth: float
    inertia: float  # m⁴: the surface's second moment along the axis, times the permeability


@kernel
def principal_axes(surface: Moments, normal: Vector) -> tuple[Vector, Vector]:
    """The two directions in a plane surface along which its second moment is greatest and least."""
    across = unit(cross(normal, _FORWARD))
    along = cross(across, normal)
    along_moment = central_moment(surface, along)
    across_moment = central_moment(surface, across)
    twice_product = central_moment(surface, add(along, across)) - along_moment - across_moment
    angle = math.atan2(twice_product, along_moment - across_moment) / 2
    first = add_scaled(scale(along, math.cos(angle)), across, math.sin(angle))
    return first, cross(normal, first)


@kernel
def mode_along(axis: Vector, surface: Moments, normal: Vector, volume: float, least_width: float) -> Mode:
    """The mode of `volume` m³ under a surface that has an area. A narrower one counts as `least_width` m wide."""
    width = math.sqrt(max(12 * central_moment(surface, axis) / surface.size, least_width**2))
    depth = volume / surface.size
    wavenumber = math.pi / width
    middle = scale(surface.first, 1 / surface.size)
    point = subtract(middle, scale(normal, 2 / wavenumber * math.tanh(wavenumber * depth / 2)))
    return Mode(axis=axis, point=point, width=width, depth=depth, inertia=surface.size * width**2 / 12)


@kernel
def stiffness(mode: Mode) -> float:
    """ω²/g, in 1/m."""
    wavenumber = math.pi / mode.width
    return wavenumber * math.tanh(wavenumber * mode.depth)


@kernel
def head_per_slope(mode: Mode, distance: float, depth: float) -> float:
    """The mode's head in metres when the surface's mean slope is one, `distance` m along its axis and `depth` m down.

    By reciprocity it is also the lever with which water that enters there drives the mode.
    """
    wavenumber = math.pi / mode.width
    phase = wavenumber * min(max(distance, -mode.width / 2), mode.width / 2)
    elevation = 4 * mode.width / math.pi**2 * math.sin(phase)  # the first term of a plane's Fourier series
    depth = min(max(depth, 0.0), mode.depth)
    # cosh(k (h − d)) / cosh(k h), written so that neither can overflow.
    from_surface = math.exp(-wavenumber * depth)
    from_floor = math.exp(-wavenumber * (2 * mode.depth - depth))
    return elevation * (from_surface + from_floor) / (1 + from_surface * from_floor)


@kernel
def keep_mode(array: np.ndarray, mode: Mode) -> None:
    """Store a mode in an `array` shaped (MODE_ROWS, 3)."""
    set_row(array, 0, mode.axis)
    set_row(array, 1, mode.point)
    set_row(array, 2, (mode.width, mode.depth, mode.inertia))


@kernel
def mode_in(array: np.ndarray) -> Mode:
    """The mode that `keep_mode` left in `array`."""
    return Mode(axis=row(array, 0), point=row(array, 1), width=array[2, 0], depth=array[2, 1], inertia=array[2, 2])
