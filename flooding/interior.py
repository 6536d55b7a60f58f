"""From rooms, openings and a breach to the arrays that the floodwater's kernels work on."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from flooding.barriers import Barrier, with_gaps
from flooding.breach import Breach
from flooding.breach_laws import BreachLaws
from flooding.cross_flooding import AIR_DENSITY
from flooding.deck_grid import deck_grid, floor_plan
from flooding.deck_walls import raise_walls
from flooding.deck_water import filled_deck
from flooding.floodwater import Floodwater, Interior
from flooding.link_builder import LinkBuilder
from flooding.openings import Opening
from flooding.options import FloodingOptions
from flooding.room_water import PreparedRooms, prepare_rooms
from flooding.rooms import Room
from hydro.kernels.vectors import Vector
from hydro.sea.water import Water

_ATMOSPHERE = 101_325.0  # Pa, the standard one. A basin does not scale it, but a run is at full scale
_FAR_BELOW = -1e6  # m: a level that leaves any room dry
_LEAST_FLOOR = 0.5  # of a deck's mean plan area, for its water to slosh
_LEAST_CLEARANCE = 0.8  # in cells: a floor with a point this far from all its edges is sure to own a cell


@dataclass(frozen=True, eq=False)
class Arrangement:
    """A ship's inside, and the rooms that a breach opens."""

    breach: Breach | None = None
    holed: tuple[Room, ...] = ()
    openings: tuple[Opening, ...] = ()
    barriers: tuple[Barrier, ...] = ()

    def reachable(self) -> list[Room]:
        """The rooms that water could get into, the holed ones first."""
        ways = [way for passage in with_gaps(self.openings, self.barriers) for way in passage.ways]
        reached: list[Room | None] = [None, *self.holed]  # None is the sea
        for wet in reached:  # which grows as it is read
            for source, target in ways:
                if source is wet and target not in reached:
                    reached.append(target)
        return [room for room in reached if room is not None and room.permeability > 0]


@dataclass(frozen=True, eq=False)
class Layout:
    """An interior, and the names of its parts. The tallies of flow are the breach, the openings and the barriers."""

    interior: Interior
    prepared_rooms: PreparedRooms
    rooms: tuple[str, ...]  # those that are one space each, and then those of the grid
    on_deck: tuple[bool, ...]  # whether each room is a vehicle deck
    openings: tuple[str, ...]
    to_outside: tuple[bool, ...]  # whether each opening leads to the sea
    barriers: tuple[str, ...]
    notices: tuple[str, ...]

    def filled(self, rooms: Collection[str], up: Vector, level: float, breach: BreachLaws) -> Floodwater:
        """The state at the start of a run: the named rooms flooded up to the plane up · r = level, and the others dry.

        The level is in metres above G.
        """
        levels = np.array([level if name in rooms else _FAR_BELOW for name in self.rooms], dtype=float)
        room_levels, deck_levels = np.split(levels, [len(self.interior.rooms.capacities)])
        tallies = 1 + len(self.openings) + len(self.barriers)
        return Floodwater(
            rooms=self.prepared_rooms.filled(up, room_levels),
            deck=filled_deck(self.interior.grid, up, deck_levels),
            breach=breach,
            sea_heads=np.zeros((len(self.interior.links.areas), 2)),
            passed=np.zeros((tallies, 2)),
        )


def lay_out(arrangement: Arrangement, centre: np.ndarray, water: Water, options: FloodingOptions) -> Layout:
    """Turn all that water can reach into spaces and links, with coordinates from G, which lies at `centre`."""
    reachable = arrangement.reachable()
    wanting_grid = [room for room in reachable if room.is_vehicle_deck and options.sloshing]
    decks = [room for room in wanting_grid if _can_slosh(room, options)]
    rooms = [room for room in reachable if room not in decks]
    grid = deck_grid(decks, options.cell_width, centre, options.cell_aspect)
    weirs = raise_walls(grid, decks, arrangement.barriers, arrangement.breach, arrangement.holed, centre)

    wet = (None, *reachable)
    openings = [opening for opening in arrangement.openings if opening.room in wet and opening.to in wet]
    barriers = [barrier for barrier in arrangement.barriers if any(room in wet for room in barrier.rooms)]
    leads_outside = {opening.name: opening.to is None for opening in openings}
    opening_names = tuple(leads_outside)  # openings of one name, as on both sides of the ship, share a tally

    builder = LinkBuilder(rooms=rooms, decks=decks, grid=grid, centre=centre, options=options)
    for room in reachable:
        if arrangement.breach and room in arrangement.holed:
            is_floor_cut = any(other.floor < room.floor for other in arrangement.holed)
            builder.add_breach(arrangement.breach, room, is_floor_cut, tally=0)
    for opening in openings:
        builder.add_opening(opening, tally=1 + opening_names.index(opening.name))
    for tally, barrier in enumerate(barriers, start=1 + len(opening_names)):
        builder.add_barrier(barrier, tally)
        for weir in weirs:
            if weir.barrier is barrier:
                builder.add_weir(weir, tally)
    links = builder.links()

    prepared_rooms = prepare_rooms(rooms, links, centre, options)
    interior = Interior(
        rooms=prepared_rooms.rooms,
        grid=grid,
        friction=options.friction,
        links=links,
        atmosphere=_ATMOSPHERE / (water.density * water.gravity),
        air_speed=math.sqrt(water.density / AIR_DENSITY),
    )
    notices = [
        f"Water in {room.name!r} keeps a flat surface: its floor is too steep, or too small for the deck's cells."
        for room in wanting_grid
        if room not in decks
    ]
    return Layout(
        interior=interior,
        prepared_rooms=prepared_rooms,
        rooms=tuple(room.name for room in rooms + decks),
        on_deck=tuple(room.is_vehicle_deck for room in rooms + decks),
        openings=opening_names,
        to_outside=tuple(leads_outside.values()),
        barriers=tuple(barrier.name for barrier in barriers),
        notices=tuple(notices),
    )


def _can_slosh(room: Room, options: FloodingOptions) -> bool:
    """Whether a floor lies under most of the room, and is sure to own a cell of the grid."""
    plan = floor_plan(room)
    if plan.area() * room.height < _LEAST_FLOOR * room.solid.volume():
        return False
    with_square_cells = plan.scale((1 / options.cell_aspect, 1.0))
    return not with_square_cells.offset(-_LEAST_CLEARANCE * options.cell_width).is_empty()
