"""Kinematics and inertia of a rigid body, about the intact ship's G.

A mass m that is fixed in the ship has the first moment S = ∫ r dm and the inertia tensor I. Under gravity g, in a ship
whose G accelerates at a and which spins at ω, it loads the ship with

    F = m (g − a) − dω/dt × S − ω × (ω × S)
    M = S × (g − a) − I dω/dt − ω × I ω

`inertial_wrench` is the part with a and dω/dt, with its sign turned, and `body_wrench` is the rest. Vectors are in the
ship's axes and in SI units. Given the moments of a volume in place of a mass, a wrench is per unit density.
"""

import math

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import (
    ZERO,
    Axes,
    Vector,
    Wrench,
    add,
    add_scaled,
    as_vector,
    cross,
    dot,
    inward,
    scale,
    subtract,
)
from hydro.statics.immersion import Moments

SURGE, SWAY, HEAVE, ROLL, PITCH, YAW = range(6)


def mass_moments(mass: float, radii_of_gyration: tuple[float, float, float]) -> Moments:
    """The moments of `mass` kg about its own G and principal axes, from its radii in roll, pitch and yaw in metres."""
    roll, pitch, yaw = (mass * radius**2 for radius in radii_of_gyration)
    squares = ((pitch + yaw - roll) / 2, (yaw + roll - pitch) / 2, (roll + pitch - yaw) / 2)
    return Moments(size=float(mass), first=ZERO, squares=squares, products=ZERO)


def mass_matrix(mass: Moments) -> np.ndarray:
    """The symmetric 6 × 6 matrix of a mass that is fixed in the ship, in kg, kg·m and kg·m²."""
    wrenches = [inertial_wrench(mass, as_vector(unit[:3]), as_vector(unit[3:])) for unit in np.eye(6)]
    return np.array([(*wrench.force, *wrench.moment) for wrench in wrenches])


@kernel
def unit_acceleration(mode: int) -> tuple[Vector, Vector]:
    """The acceleration and the spin rate that are one in this mode, from SURGE to YAW, and zero in the others."""

    def part(axis: int) -> float:
        return 1.0 if axis == mode else 0.0

    return (part(SURGE), part(SWAY), part(HEAVE)), (part(ROLL), part(PITCH), part(YAW))


@kernel
def _inertia_times(mass: Moments, vector: Vector) -> Vector:
    """The inertia tensor of a mass, times a vector."""
    xx, yy, zz = mass.squares
    yz, zx, xy = mass.products
    return (
        dot((yy + zz, -xy, -zx), vector),
        dot((-xy, zz + xx, -yz), vector),
        dot((-zx, -yz, xx + yy), vector),
    )


@kernel
def inertial_wrench(mass: Moments, acceleration: Vector, spin_rate: Vector) -> Wrench:
    """The wrench that it takes to carry a fixed mass along, at G's `acceleration` in m/s² and `spin_rate` rad/s²."""
    return Wrench(
        force=add_scaled(cross(spin_rate, mass.first), acceleration, mass.size),
        moment=add(cross(mass.first, acceleration), _inertia_times(mass, spin_rate)),
    )


@kernel
def normal_inertial_wrench(mass: Moments, acceleration: Vector, spin_rate: Vector) -> Wrench:
    """The same for a mass that is free to slide in the plane of the deck."""
    x, y, _ = mass.first
    xx, yy, _ = mass.squares
    xy = mass.products[2]
    heave = acceleration[2]
    roll, pitch, _ = spin_rate
    return Wrench(
        force=(0.0, 0.0, mass.size * heave + y * roll - x * pitch),
        moment=(y * heave + yy * roll - xy * pitch, -x * heave - xy * roll + xx * pitch, 0.0),
    )


@kernel
def body_wrench(mass: Moments, gravity: Vector, spin: Vector) -> Wrench:
    """The weight of a fixed mass under `gravity` m/s², with its centrifugal and gyroscopic loads at `spin` rad/s."""
    return Wrench(
        force=subtract(scale(gravity, mass.size), cross(spin, cross(spin, mass.first))),
        moment=subtract(cross(mass.first, gravity), cross(spin, _inertia_times(mass, spin))),
    )


@kernel
def inward_wrench(axes: Axes, wrench: Wrench) -> Wrench:
    """A wrench that is given in other `axes` through G, in the ship's."""
    return Wrench(force=inward(axes, wrench.force), moment=inward(axes, wrench.moment))


@kernel
def turned(attitude: Axes, rotation: Vector) -> Axes:
    """The attitude after the ship has turned about the vector `rotation`, by its length in radians."""
    angle = math.sqrt(dot(rotation, rotation))
    if angle == 0.0:
        return attitude
    axis = scale(rotation, 1 / angle)
    cosine = math.cos(angle)
    sine = math.sin(angle)
    return Axes(
        x=_seen_after_turn(attitude.x, axis, cosine, sine),
        y=_seen_after_turn(attitude.y, axis, cosine, sine),
        z=_seen_after_turn(attitude.z, axis, cosine, sine),
    )


@kernel
def _seen_after_turn(fixed: Vector, axis: Vector, cosine: float, sine: float) -> Vector:
    """A vector that is fixed in the earth, as the ship sees it after a turn about a unit axis: Rodrigues' formula."""
    across_axis = add_scaled(scale(fixed, cosine), cross(fixed, axis), sine)
    return add_scaled(across_axis, axis, dot(axis, fixed) * (1 - cosine))


@kernel
def euler_angles(attitude: Axes) -> Vector:
    """The roll, pitch and yaw of an attitude, in radians."""
    up = attitude.z
    roll = math.atan2(up[1], up[2])
    pitch = math.atan2(-up[0], math.hypot(up[1], up[2]))
    yaw = math.atan2(attitude.y[0], attitude.x[0])
    return roll, pitch, yaw


@kernel
def heading_axes(attitude: Axes) -> Axes:
    """Level axes that turn with the ship's heading, seen from a ship in this attitude."""
    # The ship's own x, in the earth's plan.
    bow_x = attitude.x[0]
    bow_y = attitude.y[0]
    size = math.hypot(bow_x, bow_y)
    ahead = add_scaled(scale(attitude.x, bow_x / size), attitude.y, bow_y / size)
    return Axes(x=ahead, y=cross(attitude.z, ahead), z=attitude.z)


@kernel
def solve_in_place(system: np.ndarray) -> None:
    """Gauss-Jordan elimination of a positive definite matrix with one more column, which becomes the solution."""
    rows, columns = system.shape
    for pivot in range(rows):
        inverse = 1 / system[pivot, pivot]
        for column in range(columns):
            system[pivot, column] *= inverse
        for row in range(rows):
            factor = system[row, pivot] if row != pivot else 0.0
            for column in range(columns):
                system[row, column] -= factor * system[pivot, column]
