"""From rooms, openings and a breach to the arrays that the floodwater's kernels work on."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from flooding.barriers import Barrier, with_gaps
from flooding.breach import Breach
from flooding.cross_flooding import AIR_DENSITY
from flooding.deck_grid import CELL_ASPECT, deck_grid, floor_plan
from flooding.deck_walls import raise_walls
from flooding.deck_water import filled_deck
from flooding.flat_water import filled_rooms, flat_rooms
from flooding.links import LinkBuilder
from flooding.openings import Opening
from flooding.rooms import Room
from flooding.spaces import Floodwater, Interior
from hydro.kernels.vectors import Vector
from hydro.sea.water import Water

_ATMOSPHERE = 101_325.0  # Pa


@dataclass(frozen=True, eq=False)
class Arrangement:
    """A ship's inside, and the rooms that a breach opens."""

    breach: Breach | None = None
    holed: tuple[Room, ...] = ()
    openings: tuple[Opening, ...] = ()
    barriers: tuple[Barrier, ...] = ()

    def reachable(self) -> list[Room]:
        """The rooms that water could get into, the holed ones first."""
        passages = with_gaps(self.openings, self.barriers)
        reached: list[Room | None] = [None, *self.holed]
        for source in reached:  # which grows as it is read
            ways = (way for passage in passages for way in passage.ways)
            reached += dict.fromkeys(to for start, to in ways if start is source and to not in reached)
        return [room for room in reached if room and room.permeability > 0]


@dataclass(frozen=True, eq=False)
class Layout:
    """An interior, and the names of its parts."""

    interior: Interior
    rooms: tuple[str, ...]  # the flat ones, then those of the grid
    on_deck: tuple[bool, ...]
    openings: tuple[str, ...]  # the tallies are the breach, then these, then the barriers
    to_outside: tuple[bool, ...]
    barriers: tuple[str, ...]
    notices: tuple[str, ...]

    def filled(self, rooms: Collection[str], up: Vector, level: float) -> Floodwater:
        """The named rooms flooded up to the plane up · r = level, and the others dry."""
        interior, count = self.interior, len(self.interior.rooms.capacities)
        levels = np.array([level if name in rooms else -1e6 for name in self.rooms], dtype=float)
        return Floodwater(
            rooms=filled_rooms(interior.rooms, up, levels[:count]),
            deck=filled_deck(interior.grid, up, levels[count:]),
            sea_heads=np.zeros((len(interior.links.areas), 2)),
            passed=np.zeros((1 + len(self.openings) + len(self.barriers), 2)),
        )


def lay_out(
    arrangement: Arrangement,
    centre: np.ndarray,
    water: Water,
    *,
    discharge: float,
    cell_width: float,
    sloshing: bool = True,
    aspect: float = CELL_ASPECT,
) -> Layout:
    """Coordinates become those from `centre`. Vehicle decks slosh if `sloshing`; all other water lies flat."""
    rooms, breach = arrangement.reachable(), arrangement.breach
    decks = [room for room in rooms if room.is_vehicle_deck and sloshing]
    gridded = [room for room in decks if _can_slosh(room, cell_width, aspect)]
    grid = deck_grid(gridded, cell_width, centre, aspect)
    flat = [room for room in rooms if room not in gridded]
    weirs = raise_walls(grid, gridded, arrangement.barriers, breach, arrangement.holed, centre)
    openings = [one for one in arrangement.openings if all(end in (None, *rooms) for end in (one.room, one.to))]
    barriers = [one for one in arrangement.barriers if any(room in rooms for room in one.rooms)]
    names = {one.name: one.to is None for one in openings}

    builder = LinkBuilder(flat, gridded, grid, centre, discharge, piece=cell_width)
    for room in rooms:
        if breach and room in arrangement.holed:
            builder.add_breach(breach, room, tally=0)
    for opening in openings:
        builder.add_opening(opening, tally=1 + list(names).index(opening.name))
    for tally, barrier in enumerate(barriers, start=1 + len(names)):
        builder.add_barrier(barrier, tally)
        for weir in (weir for weir in weirs if weir.barrier is barrier):
            builder.add_weir(weir, tally)

    atmosphere, air_speed = _ATMOSPHERE / (water.density * water.gravity), math.sqrt(water.density / AIR_DENSITY)
    return Layout(
        interior=Interior(flat_rooms(flat, centre), grid, builder.links(), atmosphere, air_speed),
        rooms=tuple(room.name for room in flat + gridded),
        on_deck=tuple(room.is_vehicle_deck for room in flat + gridded),
        openings=tuple(names),
        to_outside=tuple(names.values()),
        barriers=tuple(barrier.name for barrier in barriers),
        notices=tuple(
            f"Water in {room.name!r} keeps a flat surface: its floor is too steep, or too small for the deck's cells."
            for room in decks
            if room not in gridded
        ),
    )


def _can_slosh(room: Room, cell_width: float, aspect: float) -> bool:
    """A floor under most of the room, which is sure to own a cell."""
    plan = floor_plan(room)
    if plan.area() * (room.ceiling - room.floor) < 0.5 * room.solid.volume():
        return False
    return not plan.scale((1 / aspect, 1.0)).offset(-0.8 * cell_width).is_empty()
