"""The barriers and openings that a ship file describes."""

from dataclasses import replace

import numpy as np

from flooding.barriers import Barrier, divided
from flooding.openings import Opening
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, box, outer_edge
from scenarios.ship_file.faults import Faults
from scenarios.ship_file.schema import BarrierTable, OpeningTable, ShipFile

_PLACING = 0.05  # of a room's height: how far from the room a door or a port may be placed


def build_barriers(tables: ShipFile, rooms: list[Room]) -> tuple[list[Room], tuple[Barrier, ...]]:
    """The rooms with each vehicle deck divided into its compartments, and the barriers between these."""
    barriers = [_barrier(table, rooms) for table in tables.barrier]
    if adrift := [barrier.name for barrier in barriers if not barrier.rooms]:
        remedy = 'stands on no vehicle deck. Check its place, and that the deck\'s kind is "roro".'
        raise Faults([f"barrier.{name}: {remedy}" for name in adrift])
    parts = {
        room: divided(room, own) if (own := [b for b in barriers if room in b.rooms]) else [room] for room in rooms
    }
    return [part for room in rooms for part in parts[room]], tuple(
        replace(barrier, rooms=tuple(part for room in barrier.rooms for part in parts[room] if barrier.touches(part)))
        for barrier in barriers
    )


def _barrier(table: BarrierTable, rooms: list[Room]) -> Barrier:
    axis = 0 if isinstance(table.x, float) else 1
    place, ends = (table.x, table.y) if axis == 0 else (table.y, table.x)
    low, high = ends or EVERYWHERE
    barrier = Barrier(table.name, axis, place, (low, high), table.height, table.hanging_deck, ())
    decks = [room for room in rooms if room.is_vehicle_deck and barrier.touches(room)]
    named = [room for room in decks if room.is_named(table.room)] if table.room else decks
    if not named:
        return barrier
    lowest = min(named, key=lambda room: room.floor)
    middle = (lowest.floor + lowest.ceiling) / 2
    return replace(barrier, rooms=tuple(room for room in decks if room.floor < middle < room.ceiling))


def build_openings(tables: ShipFile, rooms: list[Room]) -> tuple[Opening, ...]:
    """One opening for each side and repetition of each table."""
    openings, faults = [], []
    for table in tables.opening:
        sides = [None] if table.side is None else list(Side) if table.side == "both" else [Side(table.side)]
        try:
            openings += [_opening(table, rooms, side, index) for side in sides for index in range(table.count)]
        except LookupError as error:
            faults.append(f"opening.{table.name}: {error}. Check its place, count and spacing.")
    if faults:
        raise Faults(faults)
    # A door between two decks leads nowhere once undescribed space has joined them.
    return tuple(opening for opening in openings if opening.room is not opening.to)


def _opening(table: OpeningTable, rooms: list[Room], side: Side | None, index: int) -> Opening:
    extents = np.array([np.broadcast_to(extent or 0.0, 2) for extent in (table.x, table.y, table.z)])
    extents[0] += index * (table.spacing or 0.0)
    own = [room for room in rooms if room.is_named(table.room)]
    if side is not None:
        extents[1] = _side_of(own, extents.mean(axis=1), side)
    low, high = extents.T
    sizes = (high - low)[high > low]
    # Ducts and vents are pipes, which may end far from their rooms.
    in_boundary = table.kind in ("door", "freeing-port")
    return Opening(
        name=table.name,
        kind=table.kind,
        room=_nearest(own, low, high, in_boundary),
        to=_nearest([room for room in rooms if room.is_named(table.to)], low, high, in_boundary) if table.to else None,
        low=low,
        high=high,
        area=float(sizes.prod()) if len(sizes) else table.area,
        discharge_coefficient=table.discharge_coefficient,
        flap=table.flap,
    )


def _side_of(rooms: list[Room], centre: np.ndarray, side: Side) -> float:
    x, _, z = centre
    for_each = []
    for room in rooms:
        inset = 1e-4 * (room.ceiling - room.floor)
        plan = room.solid.slice(float(np.clip(z, room.floor + inset, room.ceiling - inset)))
        for_each += outer_edge(plan, (x - inset, x + inset), side.y_sign)[:, 1].tolist()
    if not for_each:
        raise LookupError(f"{rooms[0].part_of or rooms[0].name!r} has no side at x = {x:g} m")
    return side.y_sign * max(side.y_sign * y for y in for_each)


def _nearest(rooms: list[Room], low: np.ndarray, high: np.ndarray, must_touch: bool) -> Room:
    middle = (low + high) / 2
    spot = box(*((place - 1e-4, place + 1e-4) for place in middle))
    gaps = [room.solid.min_gap(spot, EVERYWHERE[1]) for room in rooms] if must_touch or len(rooms) > 1 else [0.0]
    room = rooms[int(np.argmin(gaps))]
    if must_touch and min(gaps) > _PLACING * (room.ceiling - room.floor):
        place = ", ".join(f"{axis} = {value:g}" for axis, value in zip("xyz", middle, strict=True))
        raise LookupError(f"its middle at {place} m is {min(gaps):.2f} m away from {room.part_of or room.name!r}")
    return room
