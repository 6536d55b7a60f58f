"""The rooms that can flood."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from hydro.statics.flotation import Part
from hydro.statics.hydrostatics import FloatingBody
from hydro.statics.solid import bounds_of, box, corners_of

ASSUMED_PERMEABILITY = 0.95  # of space that the ship file leaves out: the highest of SOLAS II-1/8.3
_PROBE_WIDTH = 1e-4  # of a room's height: half the side of the column that finds its floor and ceiling


@dataclass(frozen=True, eq=False)
class Room:
    """A watertight space, already clipped by the hull. Lengths are in metres, in the ship's frame."""

    name: str
    solid: Manifold
    permeability: float  # the share of its volume that water can fill
    is_vehicle_deck: bool = False  # a ro-ro space whose floor is above the load line
    traps_air: bool = False  # air leaves only through the openings; otherwise it leaves freely
    part_of: str | None = None  # the deck or sponson that barriers or bulkheads divided it from
    is_undescribed: bool = False  # the whole room is space that the ship file leaves out
    assumed: Manifold | None = None  # such space, where it has been added to a vehicle deck
    joined: tuple[str, ...] = ()  # the described decks that it has then made one

    @cached_property
    def corners(self) -> np.ndarray:
        """The corners of its triangles, three rows for each."""
        return corners_of(self.solid)

    @cached_property
    def floor(self) -> float:
        """The height of its lowest point above the baseline."""
        low, _ = bounds_of(self.solid)
        return float(low[2])

    @cached_property
    def ceiling(self) -> float:
        """The height of its highest point above the baseline."""
        _, high = bounds_of(self.solid)
        return float(high[2])

    @property
    def height(self) -> float:
        """From its lowest point to its highest."""
        return self.ceiling - self.floor

    @property
    def capacity(self) -> float:
        """The m³ of water that fill it."""
        return self.permeability * self.solid.volume()

    def is_named(self, name: str) -> bool:
        """Whether a name in the ship file means this room, or a whole that it was cut from or joined to."""
        return name in (self.name, self.part_of, *self.joined)

    def parts(self, least_permeability: float = 0.0) -> list[Part]:
        """Closed meshes, each with the share of it that water can fill. The shares add up where they overlap."""
        permeability = max(self.permeability, least_permeability)
        parts = [(self.corners, permeability)]
        if len(self._assumed_corners) and permeability < ASSUMED_PERMEABILITY:
            parts.append((self._assumed_corners, ASSUMED_PERMEABILITY - permeability))
        return parts

    @cached_property
    def _assumed_corners(self) -> np.ndarray:
        if self.assumed is None:
            return np.empty((0, 3))
        return corners_of(self.solid ^ self.assumed)

    def heights_at(self, x: float, y: float) -> tuple[float, float] | None:
        """The floor and the ceiling at a place in plan, if the room is there."""
        near = _PROBE_WIDTH * self.height
        column = self.solid ^ box((x - near, x + near), (y - near, y + near), (self.floor - 1, self.ceiling + 1))
        if column.is_empty():
            return None
        _, _, floor, _, _, ceiling = column.bounding_box()
        return floor, ceiling

    def __repr__(self) -> str:
        return f"Room({self.name!r}, {self.solid.volume():.0f} m³, permeability {self.permeability:g})"


def flooded(body: FloatingBody, rooms: Iterable[Room]) -> FloatingBody:
    """The body with the buoyancy of the rooms lost to the sea."""
    lost = [(room.corners, -room.permeability) for room in rooms]
    return replace(body, parts=[*body.parts, *lost])
