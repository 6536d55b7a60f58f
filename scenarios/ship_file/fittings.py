"""The barriers and openings that a ship file describes, each joined to its rooms."""

from dataclasses import replace

import numpy as np

from flooding.barriers import Barrier, divided
from flooding.openings import Opening
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, box, outer_edge
from scenarios.ship_file.faults import Fault, Faults
from scenarios.ship_file.fitting_tables import BarrierTable, OpeningTable
from scenarios.ship_file.schema import ShipFile

_FARTHEST = 0.05  # of a room's height: how far from the room a door or a port may be placed
_INSET = 1e-4  # of a room's height: keeps a slice off its floor and its ceiling
_SPOT = 1e-4  # m: half the size of the box that stands for a point


class _MisplacedError(Exception):
    """An opening does not lie at its room. The message says where it does lie."""


def build_barriers(tables: ShipFile, rooms: list[Room]) -> tuple[list[Room], tuple[Barrier, ...]]:
    """Return the rooms with each vehicle deck divided into its compartments, and the barriers between these."""
    barriers = [_barrier(table, rooms) for table in tables.barrier]
    message = 'stands on no vehicle deck. Check its place, and that the deck\'s kind is "roro".'
    faults = [Fault(f"barrier.{barrier.name}", message) for barrier in barriers if not barrier.rooms]
    if faults:
        raise Faults(*faults)

    compartments = {}
    for room in rooms:
        standing_in_it = [barrier for barrier in barriers if room in barrier.rooms]
        compartments[room] = divided(room, standing_in_it) if standing_in_it else [room]
    between_compartments = []
    for barrier in barriers:
        touched = [part for room in barrier.rooms for part in compartments[room] if barrier.touches(part)]
        between_compartments.append(replace(barrier, rooms=tuple(touched)))
    return [part for room in rooms for part in compartments[room]], tuple(between_compartments)


def _barrier(table: BarrierTable, rooms: list[Room]) -> Barrier:
    """The barrier with the vehicle decks that it stands on: those at the level of the named one, or of the lowest."""
    is_transverse = isinstance(table.x, float)
    axis = 0 if is_transverse else 1
    place = table.x if is_transverse else table.y
    ends = table.y if is_transverse else table.x
    low, high = ends or EVERYWHERE
    barrier = Barrier(table.name, axis, place, (low, high), table.height, table.hanging_deck, rooms=())

    decks = [room for room in rooms if room.is_vehicle_deck and barrier.touches(room)]
    candidates = [room for room in decks if room.is_named(table.room)] if table.room else decks
    if not candidates:
        return barrier
    lowest = min(candidates, key=lambda room: room.floor)
    level = (lowest.floor + lowest.ceiling) / 2
    return replace(barrier, rooms=tuple(room for room in decks if room.floor < level < room.ceiling))


def build_openings(tables: ShipFile, rooms: list[Room]) -> tuple[Opening, ...]:
    """Return one opening for each side and repetition of each [[opening]] table."""
    openings = []
    faults = []
    for table in tables.opening:
        for name in filter(None, (table.room, table.to)):
            if not any(room.is_named(name) for room in rooms):
                raise Faults(
                    Fault(f"opening.{table.name}", f"{name!r} is no room. A well is part of its deck: name that.")
                )
        try:
            for side in _sides(table):
                openings += [_opening(table, rooms, side, repetition) for repetition in range(table.count)]
        except _MisplacedError as error:
            faults.append(Fault(f"opening.{table.name}", f"{error}. Check its place, count and spacing."))
    if faults:
        raise Faults(*faults)
    # A door between two decks leads nowhere once undescribed space has joined them.
    return tuple(opening for opening in openings if opening.room is not opening.to)


def _sides(table: OpeningTable) -> list[Side | None]:
    """None stands for an opening that is placed by its y."""
    if table.side is None:
        return [None]
    return list(Side) if table.side == "both" else [Side(table.side)]


def _opening(table: OpeningTable, rooms: list[Room], side: Side | None, repetition: int) -> Opening:
    # Rows of x, y and z, each with its low and its high end. A number is both.
    extents = np.array([np.broadcast_to(extent or 0.0, 2) for extent in (table.x, table.y, table.z)])
    extents[0] += repetition * (table.spacing or 0.0)
    compartments = [room for room in rooms if room.is_named(table.room)]
    if side is not None:
        extents[1] = _y_of_side(compartments, extents.mean(axis=1), side)
    low, high = extents.T
    middle = (low + high) / 2
    edges = (high - low)[high > low]

    # Ducts and vents are pipes, which may end far from their rooms.
    must_touch = table.kind in ("door", "freeing-port")
    opened = _nearest(compartments, middle, must_touch)
    beyond = None
    if table.to:
        beyond = _nearest([room for room in rooms if room.is_named(table.to)], middle, must_touch)
    return Opening(
        name=table.name,
        kind=table.kind,
        room=opened,
        to=beyond,
        low=low,
        high=high,
        area=float(edges.prod()) if len(edges) else table.area,
        discharge_coefficient=table.discharge_coefficient,
        flap=table.flap,
        is_weathertight=table.weathertight,
    )


def _y_of_side(compartments: list[Room], middle: np.ndarray, side: Side) -> float:
    """The outermost y of a room's compartments, at the x and z of an opening's middle."""
    x, _, z = middle
    edge = []
    for room in compartments:
        inset = _INSET * (room.ceiling - room.floor)
        height = float(np.clip(z, room.floor + inset, room.ceiling - inset))
        points = outer_edge(room.solid.slice(height), (x - inset, x + inset), side.y_sign)
        edge += points[:, 1].tolist()
    if not edge:
        raise _MisplacedError(f"{_name_in_file(compartments[0])!r} has no side at x = {x:g} m")
    return max(edge, key=lambda y: side.y_sign * y)


def _nearest(compartments: list[Room], middle: np.ndarray, must_touch: bool) -> Room:
    """The compartment that lies nearest to an opening's middle."""
    if len(compartments) == 1 and not must_touch:
        return compartments[0]
    spot = box(*((coordinate - _SPOT, coordinate + _SPOT) for coordinate in middle))
    gaps = [room.solid.min_gap(spot, EVERYWHERE[1]) for room in compartments]
    gap = min(gaps)
    room = compartments[gaps.index(gap)]
    if must_touch and gap > _FARTHEST * (room.ceiling - room.floor):
        place = ", ".join(f"{axis} = {value:g}" for axis, value in zip("xyz", middle, strict=True))
        raise _MisplacedError(f"its middle at {place} m is {gap:.2f} m away from {_name_in_file(room)!r}")
    return room


def _name_in_file(room: Room) -> str:
    return room.part_of or room.name
