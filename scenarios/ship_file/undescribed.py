"""Space in the hull that lies in no room, as rooms that can flood.

Left alone it would give buoyancy in every damage, and a ship could pass on the strength of what its file omits.
Space that borders a vehicle deck is added to that deck, and any other becomes a room of its own.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise

import numpy as np
from manifold3d import Manifold, OpType

from flooding.rooms import ASSUMED_PERMEABILITY, Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box
from scenarios.ship_file.deck_surface import DeckSurface, deck_height
from scenarios.ship_file.geometry import box_of
from scenarios.ship_file.schema import ShipFile

# Shares of the hull's breadth, with what they are for a ferry.
_FILM = 5e-5  # 1 mm: anything thinner is rounding
_PLATING = 2e-3  # 5 cm: a thinner gap between rooms is their bulkhead or deck
_HEADROOM = 0.08  # 1.8 m: no vehicle fits under less
_LEAST_DECK_LENGTH = 0.2  # of the hull's, for a space under the bulkhead deck to be taken for a vehicle deck
_LEAST_DECK_BREADTH = 0.4  # of the hull's, for a room to be taken for one
_LEAST_HALF = 0.01  # of a space, for it to count as spanning the centreline
_X, _Y, _Z = range(3)


@dataclass(frozen=True, eq=False)
class UndescribedSpace:
    solid: Manifold
    room: str  # that it is taken to be, or to belong to
    joins_deck: bool


@dataclass(eq=False)
class _GrowingDeck:
    """One or more described decks that have become one space, and what has been added to them."""

    rooms: list[Room]
    added: Manifold

    @property
    def described(self) -> Manifold:
        return _union(room.solid for room in self.rooms)

    @property
    def floor(self) -> float:
        return min(room.floor for room in self.rooms)

    def as_room(self) -> Room:
        names = tuple(room.name for room in self.rooms)
        return replace(
            self.rooms[0],
            name=" + ".join(names),
            solid=self.described + self.added,
            permeability=max(room.permeability for room in self.rooms),
            assumed=self.added,
            joined=names,
        )


def with_undescribed(
    tables: ShipFile, hull: Manifold, deck: DeckSurface | None, rooms: Sequence[Room]
) -> tuple[list[Room], list[UndescribedSpace]]:
    """The rooms with all undescribed space among them, and that space. No barrier has divided the `rooms` yet."""
    declared = (box_of(table, deck) for table in tables.solid)
    left = hull - _union([*(room.solid for room in rooms), *declared])
    length, breadth, _ = np.ptp(bounds_of(hull), axis=0)
    decks = [_GrowingDeck([room], Manifold()) for room in rooms if room.is_vehicle_deck]
    lower, upper = _split(left, tables, deck, rooms, _FILM * breadth)
    upper = _grow(decks, upper, breadth)

    grown = {one.rooms[0]: one.as_room() for one in decks if not one.added.is_empty()}
    absorbed = {room for one in decks for room in one.rooms[1:]}
    completed = [grown.get(room, room) for room in rooms if room not in absorbed]
    spaces = [
        UndescribedSpace(part, room.name, joins_deck=True)
        for room in grown.values()
        for part in _bodies(room.assumed, _FILM * breadth)
    ]

    limits = (EVERYWHERE[0], *sorted(tables.ship.main_bulkheads or ()), EVERYWHERE[1])
    compartments = [lower ^ box(x, EVERYWHERE, EVERYWHERE) for x in pairwise(limits)]
    apart = [part for solid in (*compartments, upper) for part in _bodies(solid, _PLATING * breadth)]
    names = _free_names({room.name for room in rooms})
    for part in sorted(apart, key=lambda part: tuple(bounds_of(part)[0].round(2))):
        for_vehicles = _may_carry_vehicles(part, tables, deck, length, breadth)
        room = Room(next(names), part, ASSUMED_PERMEABILITY, is_vehicle_deck=for_vehicles, is_undescribed=True)
        completed += [room, *_halves(room)]
        spaces.append(UndescribedSpace(part, room.name, joins_deck=False))
    return completed, spaces


def _halves(room: Room) -> list[Room]:
    """What is left out may hide a bulkhead along the ship, so each side may flood alone. They overlap the whole."""
    solids = {side: room.solid.trim_by_plane((0.0, side.y_sign, 0.0), 0.0) for side in Side}
    if room.is_vehicle_deck or min(solid.volume() for solid in solids.values()) < _LEAST_HALF * room.solid.volume():
        return []
    return [replace(room, name=_half_name(room, side), solid=solids[side], part_of=room.name) for side in Side]


def _half_name(room: Room, side: Side) -> str:
    return f"{room.name} ({side.value})"


def whole_rooms(rooms: Iterable[Room]) -> list[Room]:
    """Without the halves of undescribed spaces, so that none overlaps another."""
    return [room for room in rooms if not (room.is_undescribed and room.part_of and not room.is_vehicle_deck)]


def halves_on(side: Side, rooms: Sequence[Room]) -> dict[Room, Room]:
    """For each undescribed space that spans the centreline, its half on one side."""
    named = {room.name: room for room in rooms}
    halves = ((room, named.get(_half_name(room, side))) for room in rooms if room.is_undescribed)
    return {room: half for room, half in halves if half}


def doubtful_decks(tables: ShipFile, hull: Manifold, deck: DeckSurface | None, rooms: Sequence[Room]) -> list[Room]:
    """In a ro-ro ship, the rooms on the bulkhead deck that are as large as a vehicle deck and do not say their kind."""
    if deck is None or not any(room.is_vehicle_deck for room in rooms):
        return []
    length, breadth, _ = np.ptp(bounds_of(hull), axis=0)
    least = (_LEAST_DECK_LENGTH * length, _LEAST_DECK_BREADTH * breadth, _HEADROOM * breadth)
    silent = {table.name for table in tables.room if "kind" not in table.model_fields_set}

    def is_deck_sized(solid: Manifold) -> bool:
        size = np.ptp(bounds_of(solid), axis=0)
        return bool((size > least).all() and solid.volume() > np.prod(least) and solid.volume() > size.prod() / 2)

    return [
        room
        for room in rooms
        if room.name in silent
        and is_deck_sized(room.solid)
        and deck.carries(room.solid)
        and _touches(room.solid, deck.beneath, _Z, _FILM * breadth)
    ]


def _union(solids: Iterable[Manifold]) -> Manifold:
    return Manifold.batch_boolean(list(solids), OpType.Add)


def _split(
    space: Manifold, tables: ShipFile, deck: DeckSurface | None, rooms: Sequence[Room], film: float
) -> tuple[Manifold, Manifold]:
    """The part under both the bulkhead deck and the lowest vehicle deck, and the part that may belong to a deck."""
    low_decks = [room.solid for room in rooms if room.is_vehicle_deck and not (deck and deck.carries(room.solid))]
    lowest = min(map(deck_height, low_decks), default=EVERYWHERE[1])
    under = box(EVERYWHERE, EVERYWHERE, (EVERYWHERE[0], lowest))
    if deck:
        under ^= deck.beneath
    lower = space ^ under
    upper = _union(_bodies(space - under, film))
    # No bulkhead deck tells where such a deck's floor is, so it may reach down into a dry space beneath it.
    for part in _bodies(lower, film) if low_decks else ():
        if _is_dry(part, tables) and any(_touches(part, solid, _Z, film) for solid in low_decks):
            lower -= part
            upper += part
    return lower, upper


def _is_dry(part: Manifold, tables: ShipFile) -> bool:
    return bool(bounds_of(part)[0][_Z] > (tables.ship.subdivision_draught or np.inf))


def _bodies(solid: Manifold | None, thickness: float) -> list[Manifold]:
    """The separate parts that are thicker than this, without the thin films that may join them."""
    if solid is None or solid.volume() < thickness**3:
        return []
    core = solid
    for step in thickness * np.eye(3):
        core = core ^ core.translate(tuple(step))
    bodies = []
    for part in sorted(core.decompose(), key=Manifold.volume, reverse=True):
        if part.volume() < thickness**3:
            continue
        low, high = bounds_of(part)
        around = solid ^ box(*zip(low - 1.01 * thickness, high + 0.01 * thickness, strict=True))
        body = max(around.decompose(), key=lambda candidate: (candidate ^ part).volume(), default=Manifold())
        if (body ^ part).volume() > part.volume() / 2:  # or else a larger body has taken it in
            bodies.append(body)
            solid -= body
    return bodies


def _grow(decks: list[_GrowingDeck], space: Manifold, breadth: float) -> Manifold:
    """Give the decks the space that borders them, and return the rest.

    Each takes first what is over it and then what is beside it, so that a wall between two decks is carried on to the
    hull. A gap between two decks leaves no wall that is known, and joins them.
    """
    film = _FILM * breadth
    for axis in (_Z, _Y):
        for one in sorted(decks, key=lambda one: -one.floor):
            if one not in decks:
                continue
            (aft, _, _), (forward, _, _) = bounds_of(one.described)
            region = box((aft, forward), EVERYWHERE, (one.floor, EVERYWHERE[1]))
            if axis == _Z:
                region ^= Manifold.extrude(one.described.project(), EVERYWHERE[1])
            for part in _bodies(space ^ region, film):
                if _touches(part, one.described + one.added, axis, film):
                    _add(decks, one, part, axis, film)
                    space -= part
    for part in _bodies(space, film):
        # What has room for vehicles under a deck is another deck, and no part of that one.
        is_low = np.ptp(bounds_of(part), axis=0)[_Z] < _HEADROOM * breadth
        bordering = [
            one
            for one in decks
            if (is_low or bounds_of(part)[1][_Z] > one.floor + film)
            and any(_touches(part, one.described + one.added, axis, film) for axis in (_X, _Y, _Z))
        ]
        if bordering:
            _add(decks, min(bordering, key=lambda one: one.floor), part, _X, film)
            space -= part
    return space


def _add(decks: list[_GrowingDeck], taker: _GrowingDeck, part: Manifold, axis: int, film: float) -> None:
    """The part brings with it every deck of the same tier that it meets along a level axis."""
    taker.added += part
    if axis == _Z:
        return
    for other in [one for one in decks if one is not taker]:
        if _share_a_tier(taker.rooms[0], other.rooms[0]) and _touches(part, other.described, axis, film):
            taker.rooms += other.rooms
            taker.added += other.added
            decks.remove(other)


def _share_a_tier(first: Room, second: Room) -> bool:
    common = min(first.ceiling, second.ceiling) - max(first.floor, second.floor)
    return common > min(room.ceiling - room.floor for room in (first, second)) / 2


def _touches(part: Manifold, other: Manifold, axis: int, film: float) -> bool:
    """Whether they have a face in common across this axis, and not only an edge."""
    step = 2 * film * np.eye(3)[axis]
    shared = sum((part.translate(tuple(sign * step)) ^ other).volume() for sign in (1, -1))
    return bool(shared > 2 * film * (20 * film) ** 2)


def _may_carry_vehicles(
    part: Manifold, tables: ShipFile, deck: DeckSurface | None, length: float, breadth: float
) -> bool:
    """A space that stands on the bulkhead deck, or a long and high one between that deck and the load line."""
    low, high = bounds_of(part)
    if deck is None:
        return False
    if deck.carries(part):
        return _touches(part, deck.beneath, _Z, _FILM * breadth)
    is_roomy = high[_X] - low[_X] > _LEAST_DECK_LENGTH * length and high[_Z] - low[_Z] > _HEADROOM * breadth
    return bool(is_roomy) and _is_dry(part, tables)


def _free_names(taken: set[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"undescribed space {number}") not in taken)
