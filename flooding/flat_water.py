"""Rooms whose floodwater keeps a horizontal surface and otherwise moves with the ship."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flooding.rooms import Room
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, columns_at, dot, row, scale, set_row
from hydro.statics.flotation import Meshes, height_range, level_holding, packed
from hydro.statics.immersion import (
    Moments,
    add_moments,
    immersion,
    immersion_of,
    keep_moments,
    moments_in,
    no_moments,
    point_moments,
)

_LEAST_SURFACE = 0.02  # of a room's mean plan area, so that a full or empty room can start to flow


class FlatRooms(NamedTuple):
    meshes: Meshes  # from G, with the permeabilities as their shares
    brimful: np.ndarray  # (room, 4, 3): the moments of the water when it fills the room
    capacities: np.ndarray  # m³ of water
    plan_areas: np.ndarray  # capacity over height
    traps_air: np.ndarray


class FlatWater(NamedTuple):
    volumes: np.ndarray  # m³
    pressures: np.ndarray  # m of water: of trapped air above the atmosphere's, or on the top of a full room
    air: np.ndarray  # m³ that the trapped air would fill at the atmosphere's pressure
    middles: np.ndarray  # (room, 3): of the surfaces
    levels: np.ndarray
    surfaces: np.ndarray  # m²
    gains: np.ndarray  # m³ in this step


def flat_rooms(rooms: Sequence[Room], centre: np.ndarray) -> FlatRooms:
    capacities = np.array([room.permeability * room.solid.volume() for room in rooms], dtype=float)
    parts, brimful = [(room.corners - centre, room.permeability) for room in rooms], np.zeros((len(rooms), 4, 3))
    for (corners, share), kept in zip(parts, brimful, strict=True):
        above = corners[:, 2].max() + np.ptp(corners[:, 2])
        keep_moments(kept, add_moments(no_moments(), immersion(corners, (0.0, 0.0, 1.0), above)[0], float(share)))
    return FlatRooms(
        meshes=packed(parts),
        brimful=brimful,
        capacities=capacities,
        plan_areas=capacities / np.array([room.ceiling - room.floor for room in rooms]),
        traps_air=np.array([room.traps_air for room in rooms], dtype=bool),
    )


def filled_rooms(rooms: FlatRooms, up: Vector, levels: np.ndarray) -> FlatWater:
    """Each room flooded up to its plane up · r = level, under air at the atmosphere's pressure."""
    triangles, ranges = rooms.meshes.triangles, zip(pairwise(rooms.meshes.first), levels, strict=True)
    volumes = np.array([immersion_of(triangles, *own, up, level)[0].size for own, level in ranges])
    volumes = np.minimum(volumes * rooms.meshes.shares, rooms.capacities)
    pressures, surfaces, gains = np.zeros((3, len(levels)))
    return FlatWater(
        volumes, pressures, rooms.capacities - volumes, np.outer(levels, up), levels.copy(), surfaces, gains
    )


@kernel
def settle_rooms(rooms: FlatRooms, water: FlatWater, up: Vector) -> Moments:
    """Find each room's level and surface at the start of a step. Returns the moments of all the water."""
    total, every = no_moments(), rooms.meshes
    for room in range(len(water.volumes)):
        own = Meshes(every.first[room : room + 2], every.triangles, every.shares[room : room + 1], 1, 0.0, every.edge)
        volume, body, surface = water.volumes[room], no_moments(), no_moments()
        if volume <= 0.0 or volume >= rooms.capacities[room] * (1 - 1e-9):
            low, high = height_range(every.triangles, own.first[0], own.first[1], up)
            level, whole = high if volume > 0.0 else low, moments_in(rooms.brimful[room])
            body = add_moments(body, whole, max(volume, 0.0) / whole.size)
        else:
            rise = water.gains[room] / water.surfaces[room] if water.gains[room] else 0.0
            guess = dot(up, row(water.middles, room)) + rise
            level, body, surface = level_holding(own, up, volume, guess)
        corner = columns_at(every.triangles, own.first[0], 0)
        set_row(water.middles, room, scale(surface.first, 1 / surface.size) if surface.size > 0.0 else corner)
        water.levels[room], water.gains[room] = level, 0.0
        water.surfaces[room] = max(surface.size, _LEAST_SURFACE * rooms.plan_areas[room])
        total = add_moments(total, body, 1.0)
    return total


@kernel
def with_half_the_gains(water: FlatWater, moments: Moments) -> Moments:
    """The moments in the middle of the step, from those at its start."""
    for room in range(len(water.volumes)):
        moments = add_moments(moments, point_moments(row(water.middles, room)), water.gains[room] / 2)
    return moments
