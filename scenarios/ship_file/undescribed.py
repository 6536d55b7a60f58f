"""Space in the hull that lies in no room, as rooms that can flood.

Left alone it would give buoyancy in every damage, and a ship could pass on the strength of what its file omits.
Space that borders a vehicle deck is added to that deck, and any other becomes a room of its own.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np
from manifold3d import Manifold

from flooding.rooms import ASSUMED_PERMEABILITY, Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box
from scenarios.ship_file.bodies import FILM, HEADROOM, PLATING, Z, bodies_of, size_of, touches, union
from scenarios.ship_file.deck_surface import DeckSurface, deck_height
from scenarios.ship_file.geometry import box_of
from scenarios.ship_file.growing_decks import GrowingDeck, grow
from scenarios.ship_file.schema import ShipFile

_LEAST_DECK_LENGTH = 0.2  # of the hull's, for a space under the bulkhead deck to be taken for a vehicle deck
_LEAST_DECK_BREADTH = 0.4  # of the hull's, for a room to be taken for one
_LEAST_HALF = 0.01  # of a space, for it to count as spanning the centreline


@dataclass(frozen=True, eq=False)
class UndescribedSpace:
    """One connected space that lies in no room of the ship file, and what became of it."""

    solid: Manifold
    room: str  # that it is taken to be, or to belong to
    joins_deck: bool


def with_undescribed(
    tables: ShipFile, hull: Manifold, deck: DeckSurface | None, rooms: Sequence[Room]
) -> tuple[list[Room], list[UndescribedSpace]]:
    """Return the rooms with all undescribed space among them, and that space.

    `deck` is the bulkhead deck. No barrier has divided the `rooms` yet.
    """
    _, breadth, _ = size_of(hull)
    film = FILM * breadth
    described = [room.solid for room in rooms] + [box_of(table, deck) for table in tables.solid]
    lower, upper = _split(hull - union(described), tables, deck, rooms, film)

    vehicle_decks = [GrowingDeck(rooms=[room], added=Manifold()) for room in rooms if room.is_vehicle_deck]
    upper = grow(vehicle_decks, upper, breadth)
    grown: dict[Room, Room] = {}
    absorbed: set[Room] = set()
    for vehicle_deck in vehicle_decks:
        first, *joined = vehicle_deck.rooms
        absorbed.update(joined)
        if not vehicle_deck.added.is_empty():
            grown[first] = vehicle_deck.as_room()
    completed = [grown.get(room, room) for room in rooms if room not in absorbed]
    spaces = []
    for room in grown.values():
        spaces += [UndescribedSpace(part, room.name, joins_deck=True) for part in bodies_of(room.assumed, film)]

    names = _free_names({room.name for room in rooms})
    for part in _separate_spaces(lower, upper, tables, breadth):
        room = Room(
            name=next(names),
            solid=part,
            permeability=ASSUMED_PERMEABILITY,
            is_vehicle_deck=_may_carry_vehicles(part, tables, hull, deck),
            is_undescribed=True,
        )
        completed += [room, *_halves(room)]
        spaces.append(UndescribedSpace(part, room.name, joins_deck=False))
    return completed, spaces


def whole_rooms(rooms: Iterable[Room]) -> list[Room]:
    """Return the rooms without the halves of undescribed spaces, so that none overlaps another."""
    return [room for room in rooms if not _is_half(room)]


def halves_on(side: Side, rooms: Sequence[Room]) -> dict[Room, Room]:
    """Return for each undescribed space that spans the centreline its half on one side."""
    named = {room.name: room for room in rooms}
    halves = {}
    for room in rooms:
        name = _half_name(room, side)
        if room.is_undescribed and name in named:
            halves[room] = named[name]
    return halves


def doubtful_decks(tables: ShipFile, hull: Manifold, deck: DeckSurface | None, rooms: Sequence[Room]) -> list[Room]:
    """Return a ro-ro ship's rooms on the bulkhead deck that are as large as a vehicle deck and have no `kind`."""
    if deck is None or not any(room.is_vehicle_deck for room in rooms):
        return []
    length, breadth, _ = size_of(hull)
    least_size = np.array([_LEAST_DECK_LENGTH * length, _LEAST_DECK_BREADTH * breadth, HEADROOM * breadth])
    without_kind = {table.name for table in tables.room if "kind" not in table.model_fields_set}
    return [
        room
        for room in rooms
        if room.name in without_kind
        and _is_as_large_as(least_size, room.solid)
        and deck.carries(room.solid)
        and touches(room.solid, deck.beneath, Z, FILM * breadth)
    ]


def _is_as_large_as(least_size: np.ndarray, solid: Manifold) -> bool:
    """A narrow passage around a deck has a large box too, but fills little of it."""
    size = size_of(solid)
    fills_its_box = solid.volume() > size.prod() / 2
    return bool((size > least_size).all() and solid.volume() > least_size.prod() and fills_its_box)


def _split(
    space: Manifold, tables: ShipFile, deck: DeckSurface | None, rooms: Sequence[Room], film: float
) -> tuple[Manifold, Manifold]:
    """The part under both the bulkhead deck and the lowest vehicle deck, and the part that may belong to a deck."""
    low_decks = [room.solid for room in rooms if room.is_vehicle_deck and not (deck and deck.carries(room.solid))]
    lowest_floor = min(map(deck_height, low_decks), default=EVERYWHERE[1])
    under = box(EVERYWHERE, EVERYWHERE, (EVERYWHERE[0], lowest_floor))
    if deck:
        under ^= deck.beneath
    lower = space ^ under
    upper = union(bodies_of(space - under, film))
    if not low_decks:
        return lower, upper
    # No bulkhead deck tells where such a deck's floor is, so it may reach down into a dry space beneath it.
    for part in bodies_of(lower, film):
        if _is_above_load_line(part, tables) and any(touches(part, low_deck, Z, film) for low_deck in low_decks):
            lower -= part
            upper += part
    return lower, upper


def _separate_spaces(lower: Manifold, upper: Manifold, tables: ShipFile, breadth: float) -> list[Manifold]:
    """The connected spaces from aft to forward. Any main bulkheads that the file lists divide the lower ones."""
    limits = [EVERYWHERE[0], *sorted(tables.ship.main_bulkheads or ()), EVERYWHERE[1]]
    compartments = [lower ^ box(x, EVERYWHERE, EVERYWHERE) for x in pairwise(limits)]
    spaces = []
    for solid in (*compartments, upper):
        spaces += bodies_of(solid, PLATING * breadth)

    def low_corner(space: Manifold) -> tuple[float, ...]:
        low, _ = bounds_of(space)
        return tuple(low.round(2))  # to a centimetre, so that rounding does not decide the order

    return sorted(spaces, key=low_corner)


def _is_above_load_line(part: Manifold, tables: ShipFile) -> bool:
    (_, _, bottom), _ = bounds_of(part)
    return bool(bottom > (tables.ship.subdivision_draught or np.inf))


def _may_carry_vehicles(part: Manifold, tables: ShipFile, hull: Manifold, deck: DeckSurface | None) -> bool:
    """A space that stands on the bulkhead deck, or a long and high one between that deck and the load line."""
    if deck is None:
        return False
    hull_length, hull_breadth, _ = size_of(hull)
    if deck.carries(part):
        return touches(part, deck.beneath, Z, FILM * hull_breadth)
    length, _, height = size_of(part)
    is_roomy = length > _LEAST_DECK_LENGTH * hull_length and height > HEADROOM * hull_breadth
    return bool(is_roomy) and _is_above_load_line(part, tables)


def _halves(room: Room) -> list[Room]:
    """What is left out may hide a bulkhead along the ship, so each side may flood alone. They overlap the whole."""
    solids = {side: room.solid.trim_by_plane((0.0, side.y_sign, 0.0), 0.0) for side in Side}
    lesser_half = min(solid.volume() for solid in solids.values())
    if room.is_vehicle_deck or lesser_half < _LEAST_HALF * room.solid.volume():
        return []
    return [replace(room, name=_half_name(room, side), solid=solids[side], part_of=room.name) for side in Side]


def _is_half(room: Room) -> bool:
    """An undescribed vehicle deck has parts too, but these are its compartments."""
    return room.is_undescribed and bool(room.part_of) and not room.is_vehicle_deck


def _half_name(room: Room, side: Side) -> str:
    return f"{room.name} ({side.value})"


def _free_names(taken: set[str]) -> Iterator[str]:
    for number in count(1):
        name = f"undescribed space {number}"
        if name not in taken:
            yield name
