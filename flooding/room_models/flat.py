"""Water that keeps a horizontal surface, and otherwise moves with the ship.

A room of permeability μ that holds the volume V has its surface at the level where

    μ · (the room's volume under the plane up · r = level) = V

The head at a point r is level − up · r. The water neither sloshes nor tilts with the apparent gravity, as it does in
`sloshing`, which takes its geometry from here.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flooding.options import FloodingOptions
from flooding.room_models.model import Head, RoomLoad, Surface
from flooding.rooms import Room
from flooding.spaces import Tap
from flooding.surroundings import Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Vector, Wrench, columns_at, dot, row, scale, set_row
from hydro.statics.flotation import Meshes, height_range, level_holding, packed
from hydro.statics.immersion import Moments, add_moments, immersion, keep_moments, moments_in, no_moments, point_moments

_LEAST_SURFACE = 0.02  # of a room's mean plan area, so that a full or empty room can start to flow
_FULL = 1 - 1e-9  # of a room's capacity


class RoomShapes(NamedTuple):
    """The geometry of the rooms, in metres from G."""

    meshes: Meshes  # with the permeabilities as their shares
    full_moments: np.ndarray  # (room, 4, 3): of the water when it fills the room
    capacities: np.ndarray  # m³ of water
    plan_areas: np.ndarray  # m²: capacity over height


class FlatSurface(NamedTuple):
    """A `RoomModel`. Its arrays have a row for each room."""

    shapes: RoomShapes
    moments: np.ndarray  # (room, 4, 3): of the water at the start of this step
    surfaces: np.ndarray  # (room, 4, 3): the moments of its surface, which a dry or full room has none of
    middles: np.ndarray  # (room, 3): the centroid of the surface
    areas: np.ndarray  # m², of the surface
    rises: np.ndarray  # m, of the surface in the last step

    @kernel
    def settle(self, room: int, volume: float, now: Surroundings) -> Surface:
        """Find the horizontal surface that has `volume` m³ under it."""
        return self.settle_normal_to(room, volume, now.up)

    @kernel
    def settle_normal_to(self, room: int, volume: float, up: Vector) -> Surface:
        """The same for a plane surface with any unit normal `up`."""
        mesh = _mesh_of(self.shapes.meshes, room)
        if volume <= 0.0 or volume >= _FULL * self.shapes.capacities[room]:
            lowest, highest = height_range(mesh.triangles, mesh.first[0], mesh.first[1], up)
            level = highest if volume > 0.0 else lowest
            body = _scaled_to(moments_in(self.shapes.full_moments[room]), max(volume, 0.0))
            surface = no_moments()
        else:
            guess = dot(up, row(self.middles, room)) + self.rises[room]
            level, body, surface = level_holding(mesh, up, volume, guess)

        if surface.size > 0.0:
            set_row(self.middles, room, scale(surface.first, 1 / surface.size))
        else:  # any corner of the room serves
            set_row(self.middles, room, columns_at(mesh.triangles, mesh.first[0], 0))
        keep_moments(self.moments[room], body)
        keep_moments(self.surfaces[room], surface)
        self.areas[room] = max(surface.size, _LEAST_SURFACE * self.shapes.plan_areas[room])
        return Surface(level=level, area=self.areas[room])

    @kernel
    def height_of_surface(self, room: int, volume: float, up: Vector) -> float:
        """Along `up`, in metres: of the settled surface's middle, or else of the room's lowest or highest point."""
        if self.surfaces[room, 0, 0] > 0.0:
            return dot(up, row(self.middles, room))
        meshes = self.shapes.meshes
        lowest, highest = height_range(meshes.triangles, meshes.first[room], meshes.first[room + 1], up)
        return highest if volume > self.shapes.capacities[room] / 2 else lowest

    @kernel
    def head(self, room: int, level: float, tap: Tap, now: Surroundings) -> Head:
        """The hydrostatic head under the surface at `level`, which is the same plane for every link."""
        return Head(offset=level, gradient=scale(now.up, -1.0), area=self.areas[room])

    @kernel
    def take(self, room: int, volume: float, tap: Tap) -> None:
        """Wherever water comes in, it spreads at once."""

    @kernel
    def step(self, room: int, gain: float, now: Surroundings, duration: float) -> RoomLoad:
        """In the middle of the step half of the `gain`, in m³, has come in. It lies at the surface."""
        self.rises[room] = gain / self.areas[room]
        moments = add_moments(moments_in(self.moments[room]), point_moments(row(self.middles, room)), gain / 2)
        return RoomLoad(moments=moments, sloshing=Wrench(ZERO, ZERO))


@kernel
def _mesh_of(meshes: Meshes, room: int) -> Meshes:
    """One room's mesh on its own, with no water heaped in it."""
    return Meshes(
        first=meshes.first[room : room + 2],
        triangles=meshes.triangles,
        shares=meshes.shares[room : room + 1],
        heaped=1,
        height=0.0,
        edge=meshes.edge,
    )


@kernel
def _scaled_to(moments: Moments, volume: float) -> Moments:
    """The moments of `volume` m³ that are spread in the same way."""
    return add_moments(no_moments(), moments, volume / moments.size)


def takes(room: Room, options: FloodingOptions) -> bool:
    """Any room can have a flat surface."""
    return True


def prepare(rooms: Sequence[Room], centre: np.ndarray, options: FloodingOptions) -> RoomShapes:
    """Measure the rooms from G, which lies at `centre` in the ship's frame."""
    parts = [(room.corners - centre, room.permeability) for room in rooms]
    full_moments = np.zeros((len(rooms), 4, 3))
    for number, (corners, permeability) in enumerate(parts):
        well_above = corners[:, 2].max() + np.ptp(corners[:, 2])
        whole_room, _ = immersion(corners, (0.0, 0.0, 1.0), well_above)
        keep_moments(full_moments[number], add_moments(no_moments(), whole_room, float(permeability)))

    capacities = np.array([room.capacity for room in rooms], dtype=float)
    heights = np.array([room.height for room in rooms], dtype=float)
    return RoomShapes(
        meshes=packed(parts), full_moments=full_moments, capacities=capacities, plan_areas=capacities / heights
    )


def start(shapes: RoomShapes, up: Vector, levels: np.ndarray) -> FlatSurface:
    """Each room's surface in the plane up · r = level, which is where the first step begins its search."""
    count = len(levels)
    return FlatSurface(
        shapes=shapes,
        moments=np.zeros((count, 4, 3)),
        surfaces=np.zeros((count, 4, 3)),
        middles=np.outer(levels, up),
        areas=np.zeros(count),
        rises=np.zeros(count),
    )
