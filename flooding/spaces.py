"""The spaces that hold water during a run, and what one of them looks like from a link."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Vector


class SpaceKind(IntEnum):
    """What holds the water at one end of a link."""

    SEA = 0  # outside an opening, where the waves are the incident ones
    SEA_AT_BREACH = 1  # where the law for the breach gives the head
    ROOM = 2  # a whole room, whose water follows one of the room models
    DECK_CELL = 3  # one cell of a vehicle deck's shallow-water grid


class Space(NamedTuple):
    """One space that can hold water."""

    kind: int  # a SpaceKind
    number: int  # of the room, or of the cell; 0 for the sea


SEA = Space(SpaceKind.SEA, 0)
SEA_AT_BREACH = Space(SpaceKind.SEA_AT_BREACH, 0)


class Tap(NamedTuple):
    """The place at which a link gives water to a room, and takes it."""

    point: Vector  # m from G
    sees_sloshing: bool  # if not, it sees the room's mean level, and what it brings is spread evenly


class End(NamedTuple):
    """A space as one link sees it. Unless it is the sea, its head at a point r is offset + gradient · r."""

    is_sea: bool
    offset: float  # m
    gradient: Vector
    air_pressure: float  # m of water above the atmosphere's
    surface: float  # m²: the volume that raises the head by a metre
    water: float  # m³ that it can give
    room_left: float  # m³ that it can take


@kernel
def sea_end() -> End:
    """The sea, which gives and takes any amount without changing its level."""
    return End(is_sea=True, offset=0.0, gradient=ZERO, air_pressure=0.0, surface=np.inf, water=np.inf, room_left=np.inf)
