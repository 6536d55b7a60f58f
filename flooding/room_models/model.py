"""What a model of the water in a room is given, and what it must offer. docs/extending.md has a whole example.

A model says where the water lies. How much there is, and the pressure of trapped air or in a full room, are kept for it
by `room_water` and `room_pressure`. Its file holds:

    takes(room, options)              whether a `Room` should get this model, under these `FloodingOptions`
    prepare(rooms, centre, options)   once for a case, with the rooms that got it, if any, and the place of G.
                                      What it returns must pickle, and no run may change it
    start(prepared, up, levels)       once for a run, with each room's water at rest under the plane up · r = level.
                                      It returns a `RoomModel`, whose arrays the run may change
"""

from typing import NamedTuple, Protocol

from flooding.spaces import Tap
from flooding.surroundings import Surroundings
from hydro.kernels.vectors import Vector, Wrench
from hydro.statics.immersion import Moments


class Surface(NamedTuple):
    """A room's free surface."""

    level: float  # m, of its middle above G
    area: float  # m²: the volume that raises that level by a metre. It must be positive, even in a dry or full room


class Head(NamedTuple):
    """The head of a room's water at a point r, in metres, is offset + gradient · r. The air's is left out."""

    offset: float
    gradient: Vector
    area: float  # m²: the volume that raises the head by a metre at the place where it is let in


class RoomLoad(NamedTuple):
    """What water in rooms does to the ship in the middle of a step, per unit density and about G."""

    moments: Moments  # of its volume. The ship carries their weight and their inertia
    sloshing: Wrench  # all else: the reaction to the water's motion within the room


class RoomModel(Protocol):
    """A named tuple with these kernels as its methods. Each step calls them in this order.

    `room` counts only the rooms that have this model. Vectors are in the ship's axes, and points are from G.
    """

    def settle(self, room: int, volume: float, now: Surroundings) -> Surface:
        """Find where `volume` m³ of water lie at the start of the step."""

    def head(self, room: int, level: float, tap: Tap, now: Surroundings) -> Head:
        """The head that a link sees. It is asked several times, so it changes nothing.

        `level` is the one that `settle` gave, raised by the water that earlier links have let in during this step.
        """

    def take(self, room: int, volume: float, tap: Tap) -> None:
        """Take note of where a link has let `volume` m³ in, or out if it is negative."""

    def step(self, room: int, gain: float, now: Surroundings, duration: float) -> RoomLoad:
        """Move the water on by `duration` s, in which the links have brought `gain` m³ more."""
