"""What floodwater feels of the ship's motion and of the sea outside, during one time step.

Water at a point r of a ship that accelerates at a and spins at ω feels the apparent gravity

    g' = g − a − dω/dt × r − ω × (ω × r)

A pressure is given as a head: metres of water above the atmosphere's pressure. Above the surface the head goes on as
minus the height, so that the place where it passes through zero can be interpolated.
"""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, add, cross, dot, scale, subtract, sum_of_products
from hydro.potential_flow.radiation_memory import RadiationMemory
from hydro.sea.wave_field import WaveField, surface_at, wave_head_at

LEAST_WEIGHT = 0.1  # of g: in any motion the water is taken to press on its floor


class Surroundings(NamedTuple):
    """The ship's attitude and motion. Vectors are in the ship's axes, and points are from G."""

    gravity: float  # m/s²
    up: Vector  # the true vertical, of unit length
    down_wave: Vector  # the direction in which the waves travel, of unit length
    height: float  # m, of G above the still water
    acceleration: Vector  # m/s², of G
    spin: Vector  # rad/s
    spin_rate: Vector  # rad/s²


class Phasors(NamedTuple):
    """The complex elevation of each component of the incident waves at G, in metres."""

    real: np.ndarray
    imaginary: np.ndarray


class Sea(NamedTuple):
    """The waves around the ship in this step."""

    phasors: Phasors
    field: WaveField  # their pressure around the hull
    memory: RadiationMemory  # the ship's past velocities, from which the radiated waves follow
    step: int  # the number of this time step, by which the memory is read
    distance: float  # m, of the breach down-wave of G
    incident: float  # m, the elevation of the incident waves there


@kernel
def superposed(phasors: Phasors, real: np.ndarray, imaginary: np.ndarray) -> float:
    """The present value of a linear response to the waves, given its transfer function for each component."""
    return sum_of_products(real, phasors.real) - sum_of_products(imaginary, phasors.imaginary)


@kernel
def apparent_gravity(now: Surroundings, point: Vector) -> Vector:
    """Gravity less the acceleration of a point that is fixed in the ship, in m/s²."""
    gravity = scale(now.up, -now.gravity)
    tangential = cross(now.spin_rate, point)
    centripetal = cross(now.spin, cross(now.spin, point))
    return subtract(subtract(gravity, now.acceleration), add(tangential, centripetal))


@kernel
def head_outside(now: Surroundings, field: WaveField, point: Vector) -> float:
    """The head of the incident waves at a point of the ship, in metres. The breach has a law of its own instead."""
    distance = dot(now.down_wave, point)
    height = now.height + dot(now.up, point)
    depth = surface_at(field, distance) - height
    if depth <= 0.0:
        return depth
    return max(wave_head_at(field, distance, depth) - height, 0.0)
