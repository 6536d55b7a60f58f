"""The compiled search for the sinkage and trim at which a body floats, when held at an angle of roll."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, block, double, greatest
from hydro.kernels.vectors import Axes, Vector, columns_at, dot, scale, subtract
from hydro.statics.immersion import Moments, add_moments, by_coordinate, central_moment, immersion_of, no_moments

Part = tuple[np.ndarray, float]
"""The corners of a closed mesh, and the share of its volume that counts."""

AFLOAT, SINKS, PLUNGES = 0, 1, 2
LEVER_TOLERANCE = 1e-6  # of the body's size
_STEEPEST_PITCH = math.radians(45)


class Meshes(NamedTuple):
    """Closed meshes under one surface. Mesh i is triangles[:, first[i] : first[i + 1]].

    Those from `heaped` on are filled to `height` above the surface, or above the lowest point of `edge` while
    that is dry.
    """

    first: np.ndarray
    triangles: np.ndarray  # laid out by coordinate
    shares: np.ndarray
    heaped: int
    height: float
    edge: np.ndarray  # each point as a triangle of no size


class Flotation(NamedTuple):
    outcome: int
    pitch: float
    level: float
    lever: float  # GZ, positive against positive roll
    pivot: Vector  # a point in the waterplane, from which a nearby position is found quickly
    held_pivot: Vector  # the same in the surface of the held water


def packed(
    parts: Sequence[Part], heaped: Sequence[Part] = (), height: float = 0.0, edges: Sequence[np.ndarray] = ()
) -> Meshes:
    every = [*parts, *heaped]
    triangles = [by_coordinate(corners) for corners, _ in every]
    return Meshes(
        first=np.cumsum([0, *(own.shape[1] for own in triangles)], dtype=np.int64),
        triangles=np.concatenate([np.empty((9, 0)), *triangles], axis=1),
        shares=np.array([share for _, share in every], dtype=float),
        heaped=len(parts),
        height=float(height),
        edge=by_coordinate(np.concatenate([np.empty((0, 3)), *edges]).repeat(3, axis=0)),
    )


@kernel
def level_axes(roll: float, pitch: float) -> Axes:
    """The earth's axes in the ship's frame."""
    sin_roll, cos_roll, sin_pitch, cos_pitch = math.sin(roll), math.cos(roll), math.sin(pitch), math.cos(pitch)
    return Axes(
        (cos_pitch, sin_pitch * sin_roll, sin_pitch * cos_roll),
        (0.0, cos_roll, -sin_roll),
        (-sin_pitch, cos_pitch * sin_roll, cos_pitch * cos_roll),
    )


@kernel
def height_range(triangles: np.ndarray, first: int, last: int, up: Vector) -> tuple[float, float]:
    depth, height = double(-np.inf), double(-np.inf)
    for start in range(first, last, LANES):
        a, b = dot(up, columns_at(triangles, block(start), 0)), dot(up, columns_at(triangles, block(start), 3))
        c = dot(up, columns_at(triangles, block(start), 6))
        depth, height = max(depth, -1.0 * min(min(a, b), c)), max(height, max(max(a, b), c))
    return -greatest(depth), greatest(height)


@kernel
def heaped_level(meshes: Meshes, up: Vector, level: float) -> float:
    """Where the surface lies in the heaped meshes."""
    return max(level, height_range(meshes.edge, 0, meshes.edge.shape[1], up)[0]) + meshes.height


@kernel
def summed_immersion(meshes: Meshes, up: Vector, level: float) -> tuple[Moments, Moments]:
    """Moments of the volume under the surface, and of the waterplane that rises with the level."""
    volume, plane, raised = no_moments(), no_moments(), heaped_level(meshes, up, level)
    for part in range(len(meshes.shares)):
        first, last, share = meshes.first[part], meshes.first[part + 1], meshes.shares[part]
        part_volume, part_plane = immersion_of(
            meshes.triangles, first, last, up, level if part < meshes.heaped else raised
        )
        volume = add_moments(volume, part_volume, share)
        if part < meshes.heaped or raised == level + meshes.height:
            plane = add_moments(plane, part_plane, share)
    return volume, plane


@kernel
def level_holding(meshes: Meshes, up: Vector, volume: float, guess: float) -> tuple[float, Moments, Moments]:
    """The level that has a volume under it, with the moments of that volume and of its surface.

    Where the meshes cannot hold so much, it is their top.
    """
    low, high = height_range(meshes.triangles, meshes.first[0], meshes.first[meshes.heaped], up)
    level, close = guess, 2e-5 * (high - low)
    body = surface = no_moments()
    for _ in range(50):
        if not low < level < high:
            level = (low + high) / 2
        body, surface = summed_immersion(meshes, up, level)
        rise = (volume - body.size) / surface.size if surface.size > 0.0 else np.inf
        if abs(rise) < close:  # the last Newton step needs no new integration
            return level + rise, add_moments(body, surface, rise), surface
        low, high = (level, high) if volume > body.size else (low, level)
        level += rise
    return (low + high) / 2, body, surface


@kernel
def _middle(surface: Moments, up: Vector, level: float) -> Vector:
    return scale(surface.first, 1 / surface.size) if surface.size > 0.0 else scale(up, level)


@kernel
def float_at(
    buoyant: Meshes,
    held: Meshes,
    held_volume: float,
    volume: float,
    gravity_centre: Vector,
    roll: float,
    near: Flotation,
) -> Flotation:
    """Sink and trim until `volume` is displaced on the vertical through G, searching from `near`.

    `held_volume` of water lies in the `held` meshes under one free surface, and counts as lost buoyancy.
    """
    aft, forward = -_STEEPEST_PITCH, _STEEPEST_PITCH
    pitch, pivot, held_pivot = near.pitch, near.pivot, near.held_pivot
    last_pitch = last_ahead = 0.0
    for attempt in range(100):
        axes = level_axes(roll, pitch)
        water = free_surface = no_moments()
        if held_volume > 0.0:
            inner, water, free_surface = level_holding(held, axes.z, held_volume, dot(axes.z, held_pivot))
            held_pivot = _middle(free_surface, axes.z, inner)
        level, displaced, plane = level_holding(buoyant, axes.z, volume + water.size, dot(axes.z, pivot))
        net, pivot = add_moments(displaced, water, -1.0), _middle(plane, axes.z, level)
        if not abs(net.size - volume) < 1e-7 * volume:
            return Flotation(SINKS, pitch, level, np.nan, pivot, held_pivot)

        lever = subtract(scale(net.first, 1 / net.size), gravity_centre)
        ahead = dot(lever, axes.x)
        if abs(ahead) < LEVER_TOLERANCE * volume ** (1 / 3):
            return Flotation(AFLOAT, pitch, level, -dot(lever, axes.y), pivot, held_pivot)
        aft, forward = (aft, pitch) if ahead > 0 else (pitch, forward)
        stiffness = (central_moment(plane, axes.x) - central_moment(free_surface, axes.x)) / volume + dot(lever, axes.z)
        if attempt > 1:  # heaped water changes its amount with the trim, which only the secant knows
            stiffness = (ahead - last_ahead) / (pitch - last_pitch)
        last_pitch, last_ahead = pitch, ahead
        step = -ahead / stiffness if stiffness > 0 else -math.copysign(1.0, ahead)
        pitch += min(max(step, -0.03), 0.03)  # short steps find the nearest equilibrium
        if not aft < pitch < forward:
            pitch = (aft + forward) / 2
    return Flotation(PLUNGES, pitch, np.nan, np.nan, pivot, held_pivot)
