"""The spaces that can flood."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from manifold3d import Manifold

from hydro.statics.flotation import Part
from hydro.statics.hydrostatics import FloatingBody
from hydro.statics.solid import bounds_of, box, corners_of

ASSUMED_PERMEABILITY = 0.95  # of space that the ship file leaves out: the highest of SOLAS II-1/8.3


@dataclass(frozen=True, eq=False)
class Room:
    """A watertight space, already clipped by the hull."""

    name: str
    solid: Manifold
    permeability: float
    is_vehicle_deck: bool = False  # a ro-ro space whose floor is above the load line
    traps_air: bool = False  # air leaves only through the openings; otherwise it leaves freely
    part_of: str | None = None  # the deck or sponson that barriers or bulkheads divided it from
    is_undescribed: bool = False  # the whole room is space that the ship file leaves out
    assumed: Manifold | None = None  # such space, where it has been added to a vehicle deck
    joined: tuple[str, ...] = ()  # the described decks that it has then made one

    @cached_property
    def corners(self) -> np.ndarray:
        return corners_of(self.solid)

    @cached_property
    def floor(self) -> float:
        return float(bounds_of(self.solid)[0][2])

    @cached_property
    def ceiling(self) -> float:
        return float(bounds_of(self.solid)[1][2])

    def is_named(self, name: str) -> bool:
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
        return np.empty((0, 3)) if self.assumed is None else corners_of(self.solid ^ self.assumed)

    def heights_at(self, x: float, y: float) -> tuple[float, float] | None:
        """The floor and the ceiling at a place in plan, if the room is there."""
        near = 1e-4 * (self.ceiling - self.floor)
        column = self.solid ^ box((x - near, x + near), (y - near, y + near), (self.floor - 1, self.ceiling + 1))
        return None if column.is_empty() else (column.bounding_box()[2], column.bounding_box()[5])

    def __repr__(self) -> str:
        return f"Room({self.name!r}, {self.solid.volume():.0f} m³, permeability {self.permeability:g})"


def flooded(body: FloatingBody, rooms: Iterable[Room]) -> FloatingBody:
    """The body with the buoyancy of the rooms lost to the sea."""
    return replace(body, parts=[*body.parts, *((room.corners, -room.permeability) for room in rooms)])
