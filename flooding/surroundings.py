"""What floodwater feels of the ship's motion and of the sea outside, during one time step."""

import math
from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, add, cross, dot, subtract
from hydro.sea.wave_field import WaveField, surface_at, wave_head_at


class SeaAtBreach(NamedTuple):
    distance: float  # down-wave of G
    incident: float  # elevation
    disturbance: float  # what the hull adds to it
    disturbance_wavenumber: float  # at which that dies out with depth


class Surroundings(NamedTuple):
    """Vectors are in the ship's axes, and points from G."""

    gravity: float
    up: Vector
    down_wave: Vector
    height: float  # of G above the still water
    acceleration: Vector  # of G
    spin: Vector
    spin_rate: Vector
    breach: SeaAtBreach


@kernel
def apparent_gravity(now: Surroundings, point: Vector) -> Vector:
    """Gravity less the acceleration of a point that is fixed in the ship."""
    weight = (-now.gravity * now.up[0], -now.gravity * now.up[1], -now.gravity * now.up[2])
    turning = add(cross(now.spin_rate, point), cross(now.spin, cross(now.spin, point)))
    return subtract(subtract(weight, now.acceleration), turning)


@kernel
def head_at_breach(now: Surroundings, field: WaveField, point: Vector) -> float:
    """The sea's pressure in metres of water; above the surface, minus the height."""
    sea, z = now.breach, now.height + dot(now.up, point)
    depth = sea.incident + sea.disturbance - z
    if depth <= 0.0:
        return depth
    # The waves that are too short for the field still raise the surface, and die out quickly below it.
    ripples = (sea.incident - surface_at(field, sea.distance)) * math.exp(-0.75 * field.highest_wavenumber * depth)
    disturbance = sea.disturbance * math.exp(-sea.disturbance_wavenumber * depth) if sea.disturbance else 0.0
    return max(wave_head_at(field, sea.distance, depth) + ripples + disturbance - z, 0.0)


@kernel
def head_outside(now: Surroundings, field: WaveField, point: Vector) -> float:
    """The same anywhere else, in the incident waves."""
    distance, z = dot(now.down_wave, point), now.height + dot(now.up, point)
    depth = surface_at(field, distance) - z
    return depth if depth <= 0.0 else max(wave_head_at(field, distance, depth) - z, 0.0)
