"""Floating positions and righting levers, with free sinkage and trim. Angles are in radians."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from hydro.kernels.vectors import Axes, Vector, as_vector
from hydro.statics.flotation import (
    AFLOAT,
    LEVER_TOLERANCE,
    SINKS,
    Flotation,
    Meshes,
    Part,
    float_at,
    heaped_level,
    level_axes,
    packed,
    summed_immersion,
)
from hydro.statics.immersion import Moments, central_moment
from hydro.support.errors import DrybasinError
from hydro.support.lazy import cached_property

_SEARCH_STEP = math.radians(0.5)
_LARGEST_HEEL = math.radians(80)


class NoEquilibriumError(DrybasinError):
    """The body sinks, goes down by one end or capsizes in calm water. The message says which."""


@dataclass(frozen=True)
class Position:
    """Where the still water lies in the ship's frame: the plane up · r = level."""

    roll: float
    pitch: float
    level: float

    @classmethod
    def from_draught(cls, draught: float, trim: float, lbp: float, roll: float = 0.0) -> "Position":
        tilted = cls(roll, math.atan(-trim / lbp * math.cos(roll)), 0.0)
        return replace(tilted, level=float(np.dot(tilted.up, (lbp / 2, 0.0, draught))))

    @cached_property
    def axes(self) -> Axes:
        """The earth's axes in the ship's frame."""
        return level_axes(float(self.roll), float(self.pitch))

    @property
    def up(self) -> Vector:
        return self.axes.z

    def draught(self, x: float) -> float:
        """Along the ship's z, on the centreline."""
        return (self.level - self.up[0] * x) / self.up[2]

    def trim(self, lbp: float) -> float:
        """By the stern."""
        return self.draught(0.0) - self.draught(lbp)

    def height_of(self, points: np.ndarray) -> np.ndarray:
        """Vertical height above the water, of points in the ship's frame."""
        return points @ np.array(self.up) - self.level

    def in_earth_frame(self, points: np.ndarray) -> np.ndarray:
        """Points of the ship's frame, in level axes with z = 0 in the water's surface."""
        return points @ np.array(self.axes).T - (0.0, 0.0, self.level)


@dataclass(frozen=True, eq=False)
class FloatingBody:
    """A weight and the closed meshes that carry it.

    The share of a part is 1 for the hull, which comes first, and minus its permeability for a room that is open
    to the sea. Rooms may instead be `heaped`, with a surface `heap_height` above the sea or above the lowest
    of their `heap_edges`, or have `held_volume` of water `held` in them. All floodwater counts as lost buoyancy.
    """

    parts: Sequence[Part]
    volume: float  # m³ of water that weigh as much as the body
    centre_of_gravity: np.ndarray
    heaped: Sequence[Part] = ()
    heap_height: float = 0.0
    heap_edges: Sequence[np.ndarray] = ()
    held: Sequence[Part] = ()  # their shares are positive
    held_volume: float = 0.0

    @cached_property
    def _meshes(self) -> tuple[Meshes, Meshes]:
        return packed(self.parts, self.heaped, self.heap_height, self.heap_edges), packed(self.held)

    def immersion(self, position: Position) -> tuple[Moments, Moments]:
        """Moments of the buoyant volume and of its waterplane, without regard to held water."""
        return summed_immersion(self._meshes[0], position.up, float(position.level))

    def heaped_level(self, position: Position) -> float:
        """The surface of the heaped water, as a level like the position's own."""
        return heaped_level(self._meshes[0], position.up, float(position.level))

    def with_gravity_shifted(self, to_port: float) -> "FloatingBody":
        return replace(self, centre_of_gravity=self.centre_of_gravity + np.array([0.0, to_port, 0.0]))

    def flotation(self, roll: float, near: Flotation | None = None) -> Flotation:
        """The sinkage and trim that carry the weight at an angle of roll. `near` speeds the search."""
        centre = as_vector(self.centre_of_gravity)
        near = near or Flotation(AFLOAT, 0.0, 0.0, 0.0, centre, centre)
        found = float_at(*self._meshes, float(self.held_volume), float(self.volume), centre, float(roll), near)
        if found.outcome == AFLOAT:
            return found
        end = "bow" if found.pitch > 0 else "stern"
        raise NoEquilibriumError("sinks" if found.outcome == SINKS else f"goes down by the {end}")

    def floating_at(self, roll: float) -> Position:
        found = self.flotation(roll)
        return Position(roll, found.pitch, found.level)

    def centre_of_buoyancy(self, position: Position) -> np.ndarray:
        volume, _ = self.immersion(position)
        return np.array(volume.first) / volume.size

    def metacentre(self, position: Position) -> Vector:
        """The transverse metacentre, in the ship's frame."""
        volume, plane = self.immersion(position)
        radius = central_moment(plane, position.axes.y) / volume.size
        return as_vector(np.array(volume.first) / volume.size + radius * np.array(position.up))

    def righting_lever(self, roll: float) -> float:
        """GZ in metres, positive when it acts against positive roll."""
        return self.flotation(roll).lever

    def equilibrium(self, start: float = 0.0, leaning: float = 1.0) -> Position:
        """The stable position that the body settles in from a roll angle `start`.

        From an unstable balance it falls toward the sign of `leaning`.
        """
        here = self.flotation(start)
        if abs(here.lever) < LEVER_TOLERANCE * self.volume ** (1 / 3):
            nudged = start + leaning * _SEARCH_STEP / 5
            beside = self.flotation(nudged, here)
            if beside.lever * leaning > 0:
                return Position(start, here.pitch, here.level)
            start, here = nudged, beside
        step = -math.copysign(_SEARCH_STEP, here.lever)
        while abs(start) < _LARGEST_HEEL:
            beyond = self.flotation(start + step, here)
            if beyond.lever * here.lever <= 0:
                return self._balanced_between({start: here, start + step: beyond})
            start, here = start + step, beyond
        raise NoEquilibriumError("capsizes")

    def _balanced_between(self, known: dict[float, Flotation]) -> Position:
        (first, near), (second, _) = known.items()

        def lever(roll: float) -> float:
            if roll not in known:
                known[roll] = self.flotation(roll, near)
            return known[roll].lever

        roll = brentq(lever, first, second, xtol=1e-8)
        lever(roll)
        return Position(roll, known[roll].pitch, known[roll].level)
