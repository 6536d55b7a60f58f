"""Kinematics and inertia of a rigid body, about the intact ship's G."""

import math

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Axes, Vector, Wrench, add, add_scaled, cross, dot, scale, subtract
from hydro.statics.immersion import Moments


def mass_moments(mass: float, radii_of_gyration: tuple[float, float, float]) -> Moments:
    """The moments of a body about its own G and principal axes."""
    xx, yy, zz = (mass * radius**2 for radius in radii_of_gyration)
    return Moments(float(mass), ZERO, ((yy + zz - xx) / 2, (zz + xx - yy) / 2, (xx + yy - zz) / 2), ZERO)


def mass_matrix(mass: Moments) -> np.ndarray:
    units = [((row[0], row[1], row[2]), (row[3], row[4], row[5])) for row in np.eye(6).tolist()]
    return np.array([np.concatenate(inertial_wrench(mass, *unit)) for unit in units])


@kernel
def _inertia_times(mass: Moments, a: Vector) -> Vector:
    (xx, yy, zz), (yz, zx, xy) = mass.squares, mass.products
    return dot((yy + zz, -xy, -zx), a), dot((-xy, zz + xx, -yz), a), dot((-zx, -yz, xx + yy), a)


@kernel
def inertial_wrench(mass: Moments, acceleration: Vector, spin_rate: Vector) -> Wrench:
    """The wrench that it takes to accelerate a mass that is fixed in the ship."""
    return Wrench(
        add_scaled(cross(spin_rate, mass.first), acceleration, mass.size),
        add(cross(mass.first, acceleration), _inertia_times(mass, spin_rate)),
    )


@kernel
def normal_inertial_wrench(mass: Moments, acceleration: Vector, spin_rate: Vector) -> Wrench:
    """The same for a mass that is free to slide in the plane of the deck."""
    (x, y, _), (xx, yy, _), xy = mass.first, mass.squares, mass.products[2]
    heave, roll, pitch = acceleration[2], spin_rate[0], spin_rate[1]
    return Wrench(
        (0.0, 0.0, mass.size * heave + y * roll - x * pitch),
        (y * heave + yy * roll - xy * pitch, -x * heave - xy * roll + xx * pitch, 0.0),
    )


@kernel
def body_wrench(mass: Moments, gravity: Vector, spin: Vector) -> Wrench:
    """The weight of a mass that is fixed in the ship, with its centrifugal and gyroscopic loads."""
    return Wrench(
        subtract(scale(gravity, mass.size), cross(spin, cross(spin, mass.first))),
        subtract(cross(mass.first, gravity), cross(spin, _inertia_times(mass, spin))),
    )


@kernel
def turned(attitude: Axes, rotation: Vector) -> Axes:
    """The attitude after a rotation vector given in the ship's axes."""
    angle = math.sqrt(dot(rotation, rotation))
    if angle == 0.0:
        return attitude
    axis, cosine, sine = scale(rotation, 1 / angle), math.cos(angle), math.sin(angle)
    return Axes(
        _seen_after_turn(attitude.x, axis, cosine, sine),
        _seen_after_turn(attitude.y, axis, cosine, sine),
        _seen_after_turn(attitude.z, axis, cosine, sine),
    )


@kernel
def _seen_after_turn(fixed: Vector, axis: Vector, cosine: float, sine: float) -> Vector:
    return add_scaled(add_scaled(scale(fixed, cosine), cross(fixed, axis), sine), axis, dot(axis, fixed) * (1 - cosine))


@kernel
def euler_angles(attitude: Axes) -> Vector:
    """Roll, pitch and yaw."""
    up = attitude.z
    return (
        math.atan2(up[1], up[2]),
        math.atan2(-up[0], math.hypot(up[1], up[2])),
        math.atan2(attitude.y[0], attitude.x[0]),
    )


@kernel
def heading_axes(attitude: Axes) -> Axes:
    """Level axes that turn with the ship's heading, seen from the ship."""
    size = math.hypot(attitude.x[0], attitude.y[0])
    ahead = add_scaled(scale(attitude.x, attitude.x[0] / size), attitude.y, attitude.y[0] / size)
    return Axes(ahead, cross(attitude.z, ahead), attitude.z)


@kernel
def solve_in_place(system: np.ndarray) -> None:
    """Gauss-Jordan elimination of a positive definite matrix. The last column becomes the solution."""
    for pivot in range(len(system)):
        inverse = 1 / system[pivot, pivot]
        for column in range(system.shape[1]):
            system[pivot, column] *= inverse
        for other in range(len(system)):
            factor = system[other, pivot] if other != pivot else 0.0
            for column in range(system.shape[1]):
                system[other, column] -= factor * system[pivot, column]
