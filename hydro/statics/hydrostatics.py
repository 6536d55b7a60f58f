"""Floating positions and righting levers, with free sinkage and trim.

At each angle of roll, `flotation` finds where the buoyancy equals the weight and B lies abreast of G. The righting
lever GZ is then the level distance between them. A body settles where GZ = 0 and GZ rises with the roll.

Angles are in radians. Points are in metres in the ship's frame: x forward from the aft perpendicular, y to port, and z
up from the baseline.
"""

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
_LARGEST_HEEL = math.radians(80)  # a body that rolls on beyond it has capsized
_ROLL_TOLERANCE = 1e-8  # rad


class NoEquilibriumError(DrybasinError):
    """The body sinks, goes down by one end or capsizes in calm water. The message says which."""


@dataclass(frozen=True)
class Position:
    """Where the still water lies in the ship's frame: the plane up · r = level."""

    roll: float  # rad, starboard down
    pitch: float  # rad, bow down
    level: float  # m

    @classmethod
    def from_draught(cls, draught: float, trim: float, lbp: float, roll: float = 0.0) -> "Position":
        """The position with a `draught` at `lbp`/2 and a `trim` by the stern over `lbp` (m), at a `roll` (rad)."""
        pitch = math.atan(-trim / lbp * math.cos(roll))
        tilted = cls(roll=roll, pitch=pitch, level=0.0)
        waterline_amidships = (lbp / 2, 0.0, draught)
        return replace(tilted, level=float(np.dot(tilted.up, waterline_amidships)))

    @cached_property
    def axes(self) -> Axes:
        """The earth's axes in the ship's frame."""
        return level_axes(float(self.roll), float(self.pitch))

    @property
    def up(self) -> Vector:
        """The unit vector that points vertically up, in the ship's frame."""
        return self.axes.z

    def draught(self, x: float) -> float:
        """The draught (m) at `x`, measured along the ship's z on the centreline."""
        return (self.level - self.up[0] * x) / self.up[2]

    def trim(self, lbp: float) -> float:
        """The trim (m) by the stern, over a length between perpendiculars of `lbp` metres."""
        return self.draught(0.0) - self.draught(lbp)

    def height_of(self, points: np.ndarray) -> np.ndarray:
        """The vertical height (m) above the water, of points in the ship's frame."""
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
    centre_of_gravity: np.ndarray  # m
    heaped: Sequence[Part] = ()
    heap_height: float = 0.0  # m
    heap_edges: Sequence[np.ndarray] = ()
    held: Sequence[Part] = ()  # their shares are positive
    held_volume: float = 0.0  # m³

    @cached_property
    def _buoyant_meshes(self) -> Meshes:
        return packed(self.parts, heaped=self.heaped, height=self.heap_height, edges=self.heap_edges)

    @cached_property
    def _held_meshes(self) -> Meshes:
        return packed(self.held)

    def immersion(self, position: Position) -> tuple[Moments, Moments]:
        """Moments of the buoyant volume and of its waterplane, without regard to held water."""
        return summed_immersion(self._buoyant_meshes, position.up, float(position.level))

    def heaped_level(self, position: Position) -> float:
        """The surface of the heaped water, as a level like the position's own."""
        return heaped_level(self._buoyant_meshes, position.up, float(position.level))

    def with_gravity_shifted(self, to_port: float) -> "FloatingBody":
        """The same body with G moved `to_port` metres."""
        return replace(self, centre_of_gravity=self.centre_of_gravity + np.array([0.0, to_port, 0.0]))

    def flotation(self, roll: float, near: Flotation | None = None) -> Flotation:
        """The sinkage and trim that carry the weight at an angle of `roll` (rad).

        A flotation `near` it speeds the search. Where there is none, this raises `NoEquilibriumError`.
        """
        centre = as_vector(self.centre_of_gravity)
        if near is None:
            near = Flotation(outcome=AFLOAT, pitch=0.0, level=0.0, lever=0.0, pivot=centre, held_pivot=centre)
        held_volume = float(self.held_volume)
        volume = float(self.volume)
        flotation = float_at(self._buoyant_meshes, self._held_meshes, held_volume, volume, centre, float(roll), near)
        if flotation.outcome == AFLOAT:
            return flotation
        if flotation.outcome == SINKS:
            raise NoEquilibriumError("sinks")
        end = "bow" if flotation.pitch > 0 else "stern"
        raise NoEquilibriumError(f"goes down by the {end}")

    def floating_at(self, roll: float) -> Position:
        """The position at an angle of `roll` (rad), with free sinkage and trim."""
        flotation = self.flotation(roll)
        return Position(roll, flotation.pitch, flotation.level)

    def centre_of_buoyancy(self, position: Position) -> np.ndarray:
        """B (m) in the ship's frame, without regard to held water."""
        volume, _ = self.immersion(position)
        return np.array(volume.first) / volume.size

    def metacentre(self, position: Position) -> Vector:
        """The transverse metacentre (m) in the ship's frame, which lies BM = I/∇ above B."""
        volume, plane = self.immersion(position)
        centre_of_buoyancy = np.array(volume.first) / volume.size
        metacentric_radius = central_moment(plane, position.axes.y) / volume.size
        return as_vector(centre_of_buoyancy + metacentric_radius * np.array(position.up))

    def righting_lever(self, roll: float) -> float:
        """GZ in metres, positive when it acts against positive roll."""
        return self.flotation(roll).lever

    def equilibrium(self, start: float = 0.0, leaning: float = 1.0) -> Position:
        """The stable position that the body settles in from a roll angle `start`.

        From an unstable balance it falls toward the sign of `leaning`.
        """
        roll = start
        here = self.flotation(roll)
        is_balanced = abs(here.lever) < LEVER_TOLERANCE * self.volume ** (1 / 3)
        if is_balanced:
            nudged = roll + leaning * _SEARCH_STEP / 5
            beside = self.flotation(nudged, here)
            is_stable = beside.lever * leaning > 0
            if is_stable:
                return Position(roll, here.pitch, here.level)
            roll = nudged
            here = beside

        # Let it roll the way that the lever pushes it, until the lever changes its sign.
        step = -math.copysign(_SEARCH_STEP, here.lever)
        while abs(roll) < _LARGEST_HEEL:
            beyond = self.flotation(roll + step, here)
            if beyond.lever * here.lever <= 0:
                return self._balanced_between({roll: here, roll + step: beyond})
            roll += step
            here = beyond
        raise NoEquilibriumError("capsizes")

    def _balanced_between(self, by_roll: dict[float, Flotation]) -> Position:
        """The position without a lever, between two angles of roll at which the levers have opposite signs."""
        first_roll, second_roll = by_roll
        near = by_roll[first_roll]

        def flotation_at(roll: float) -> Flotation:
            if roll not in by_roll:
                by_roll[roll] = self.flotation(roll, near)
            return by_roll[roll]

        balanced_roll = brentq(lambda roll: flotation_at(roll).lever, first_roll, second_roll, xtol=_ROLL_TOLERANCE)
        balanced = flotation_at(balanced_roll)
        return Position(balanced_roll, balanced.pitch, balanced.level)
