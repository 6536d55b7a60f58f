"""The rooms, casings and sponsons that a ship file describes."""

import math
from itertools import pairwise
from pathlib import Path

import numpy as np
from manifold3d import Manifold

from flooding.rooms import Room
from flooding.side import Side
from hydro.meshes.mesh_file import read_triangles
from hydro.meshes.repair import closed_solid
from hydro.statics.solid import EVERYWHERE, bounds_of, box
from hydro.support.errors import InputError
from scenarios.ship_file.deck_surface import RECESS, DeckSurface, deck_height
from scenarios.ship_file.faults import Faults
from scenarios.ship_file.hull_fit import placed
from scenarios.ship_file.reader import beside
from scenarios.ship_file.schema import ShipFile
from scenarios.ship_file.space_tables import BoxTable, CasingTable, RoomTable, SolidTable

NEGLIGIBLE = 1e-7  # of the hull's volume


def build_rooms(
    tables: ShipFile, hull: Manifold, deck: DeckSurface | None, ship_file: Path
) -> tuple[list[Room], list[str]]:
    """Rooms clipped by the hull, then the casings, which are cut out of the ro-ro spaces."""
    notices: list[str] = []
    solids, faults = {}, []
    for room in tables.room:
        try:
            solids[room.name] = hull ^ _shape(room, tables, deck, ship_file, notices)
        except InputError as error:
            faults.append(f"room.{room.name}.mesh: {error}")
    holds = [room.name for room in tables.room if room.kind == "roro" and room.name in solids]
    decks = [name for name in holds if deck is None or deck.carries(solids[name])]
    load_line = tables.ship.subdivision_draught or math.inf
    # Ro-ro spaces under the bulkhead deck are vehicle decks too, if their floor is above the water.
    lower_decks = [
        name
        for name in holds
        if name not in decks and not solids[name].is_empty() and deck_height(solids[name]) > load_line
    ]
    for casing in tables.casing:
        trunk = box_of(casing, deck)
        pierced = holds if casing.z else decks or lower_decks
        solids[casing.name] = sum((solids[name] ^ trunk for name in pierced), Manifold())
        solids.update({name: solids[name] - trunk for name in pierced})

    negligible = NEGLIGIBLE * hull.volume()
    remedies = {
        **{room.name: f"room.{room.name}: has no volume inside the hull." for room in tables.room},
        **{casing.name: f"casing.{casing.name}: lies on no vehicle deck." for casing in tables.casing},
    }
    faults += [f"{remedies[n]} Check its ranges." for n, s in solids.items() if s.volume() <= negligible]
    faults += [
        f"room.{a}: shares {shared:.5g} m³ with {b!r}. Change the ranges so that rooms do not overlap."
        for a, b in _pairs_that_may_overlap(solids)
        if (shared := (solids[a] ^ solids[b]).volume()) > negligible
    ]
    faults += [
        f"room.{name}: lies both under and above the bulkhead deck. Split it there, and join the parts by an opening."
        for name in holds
        if deck and name not in decks + lower_decks and deck.share_above(solids[name]) > RECESS
    ]
    faults += [
        f"room.{room.name}.airtight: a vehicle deck traps no air. Remove the key."
        for room in tables.room
        if room.airtight and room.name in decks
    ]
    if faults:
        raise Faults(faults)
    vented = {opening.room for opening in tables.opening if opening.kind == "vent"}
    decks += lower_decks
    rooms = [
        Room(
            r.name,
            solids[r.name],
            r.permeability,
            r.name in decks,
            traps_air=r.name not in decks and (r.airtight or r.name in vented),
        )
        for r in tables.room
    ]
    rooms += [Room(casing.name, solids[casing.name], casing.permeability) for casing in tables.casing]
    return rooms, notices


def _pairs_that_may_overlap(solids: dict[str, Manifold]) -> list[tuple[str, str]]:
    names, bounds = list(solids), np.reshape([solid.bounding_box() for solid in solids.values()], (-1, 2, 3))
    reaches = (bounds[:, None, 1] > bounds[None, :, 0]).all(axis=2)
    return [(names[a], names[b]) for a, b in np.argwhere(np.triu(reaches & reaches.T, 1))]


def with_sponsons(tables: ShipFile, hull: Manifold) -> tuple[Manifold, list[Room]]:
    """The hull with its side moved outboard in way of each sponson, and the sponsons' rooms."""
    bare, rooms, faults = hull, [], []
    for sponson in tables.sponson:
        stretch = bare ^ box(sponson.x, EVERYWHERE, sponson.z)
        if stretch.is_empty() or sponson.width >= bounds_of(stretch)[1][1]:
            faults.append(f"sponson.{sponson.name}: does not lie against the hull. Check its x, z and width.")
            continue
        for side in Side:
            added = stretch.translate((0.0, side.y_sign * sponson.width, 0.0)) - hull
            ends = pairwise([sponson.x[0], *sponson.bulkheads, sponson.x[1]])
            for number, x in enumerate(ends, start=1):
                name = f"{sponson.name} ({side.value}{f' {number}' if sponson.bulkheads else ''})"
                solid = added ^ box(x, EVERYWHERE, EVERYWHERE)
                if solid.volume() > NEGLIGIBLE * bare.volume():
                    rooms.append(Room(name, solid, sponson.permeability, part_of=sponson.name))
            hull += stretch.translate((0.0, side.y_sign * sponson.width, 0.0))
    if faults:
        raise Faults(faults)
    return hull, rooms


def box_of(table: BoxTable | RoomTable | CasingTable | SolidTable, deck: DeckSurface | None) -> Manifold:
    """A range that the table leaves out has no limit."""
    x, y, z = (extent or EVERYWHERE for extent in (table.x, table.y, table.z))
    return deck.box(x, y, z) if deck else box(x, y, z)


def _shape(
    room: RoomTable, tables: ShipFile, deck: DeckSurface | None, ship_file: Path, notices: list[str]
) -> Manifold:
    if room.mesh:
        path = beside(ship_file, room.mesh)
        solid, mended = closed_solid(placed(read_triangles(path), tables.hull), str(path))
        notices += [f"{path}: {notice}" for notice in mended]
        return solid
    parts: list[BoxTable] | list[RoomTable] = room.boxes or [room]
    return sum((box_of(part, deck) for part in parts), Manifold())
