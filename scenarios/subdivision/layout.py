"""The ship's zones, and the rooms that a damage meets in each as it goes inboard and upward."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from flooding.openings import Opening
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box, corners_of, is_symmetric
from scenarios.rules import extent
from scenarios.rules.damage_cases import distinct
from scenarios.rules.extent import GRAZING
from scenarios.rules.load_line import whole_shell
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import whole_rooms
from scenarios.subdivision.probability import HIGHEST_DAMAGE, Zones

_MIRRORED = 1e-3  # of a volume: the two sides of a symmetrical hull are seldom meshed alike
_AT_THE_SHELL = 0.02  # m


class Piece(NamedTuple):
    """A room's part in one zone, between two heights."""

    room: str
    bottom: float
    top: float
    depth: float  # the least, from the shell at the deepest draught; 0 if no bulkhead shields it
    plan: np.ndarray  # its corners: x, and the distance from the centreline toward the damaged side


def space_reached(ship: Ship) -> Manifold:
    """All space up to the top of the highest damage."""
    top = ship.required("subdivision_draught", "the index") + HIGHEST_DAMAGE
    return box(EVERYWHERE, EVERYWHERE, (EVERYWHERE[0], top))


def zones_of(ship: Ship) -> Zones:
    """Ls spans the hull that a damage can reach (2.1). A zone ends wherever a room begins or ends."""
    if not ship.rooms:
        raise ship.fault("room", "missing. Add the watertight rooms; the index needs them.")
    table, reach = ship.tables.index, space_reached(ship)
    low, high = bounds_of(ship.hull ^ reach)
    aft, forward = table.terminals or (round(float(low[0]), 6), round(float(high[0]), 6))
    if max(abs(aft - low[0]), abs(forward - high[0])) > 0.25 * (high[0] - low[0]):
        raise ship.fault("index.terminals", f"the hull spans x = {low[0]:.4g} to {high[0]:.4g} m. Give its two ends.")
    if outside := [x for x in table.zones or () if not aft - GRAZING <= x <= forward + GRAZING]:
        raise ship.fault("index.zones", f"{outside[0]:g} m is outside Ls, from {aft:g} to {forward:g} m. Remove it.")
    parts = (part for room in ship.rooms for part in (room.solid ^ reach).decompose())
    ends = (corner[0] for part in parts if extent.is_substantial(ship, part) for corner in bounds_of(part))
    limits = distinct(ends if table.zones is None else table.zones)
    breadth = ship.subdivision_breadth
    return Zones([aft, *(x for x in limits if aft + 2 * GRAZING < x < forward - 2 * GRAZING), forward], breadth)


def shell_of(ship: Ship, side: Side) -> np.ndarray:
    """Points (x, half breadth) of the deepest waterline."""
    return whole_shell(ship, side) * (1.0, side.y_sign)


def pieces_in(ship: Ship, zones: Zones, zone: int, side: Side, shell: np.ndarray) -> Iterator[Piece]:
    """The end zones take in whatever lies beyond the terminals."""
    aft = zones.limits[zone] + GRAZING / 2 if zone else EVERYWHERE[0]
    forward = zones.limits[zone + 1] - GRAZING / 2 if zone + 1 < len(zones) else EVERYWHERE[1]
    slab = space_reached(ship) ^ box((aft, forward), EVERYWHERE, EVERYWHERE)
    rooms = whole_rooms(ship.rooms)
    parts = {room.name: part for room in rooms if extent.is_substantial(ship, part := room.solid ^ slab)}
    hull = ship.hull ^ slab
    for bottom, top in pairwise(distinct(corner[2] for part in parts.values() for corner in bounds_of(part))):
        band = box(EVERYWHERE, EVERYWHERE, (bottom + GRAZING / 2, top - GRAZING / 2))
        widest = max(side.y_sign * corner[1] for corner in bounds_of(hull ^ band))
        for name, part in parts.items():
            plan = np.unique(corners_of(part ^ band)[:, :2], axis=0) * (1.0, side.y_sign)
            if len(plan):
                # A double bottom lies inboard of the waterline, but behind no bulkhead.
                exposed = plan[:, 1].max() > widest - _AT_THE_SHELL
                depth = 0.0 if exposed else max(float((np.interp(plan[:, 0], *shell.T) - plan[:, 1]).min()), 0.0)
                yield Piece(name, bottom, top, depth, plan)


def is_mirrored(ship: Ship) -> bool:
    """Whether a damage to port meets the mirror image of what one to starboard meets."""
    table = ship.tables.index
    images = {room: _image_of(ship, room) for room in ship.rooms}
    if None in images.values() or not is_symmetric(ship.hull, _MIRRORED):
        return False

    def image(room: Room | None) -> Room | None:
        return room and images[room]

    def passage(one: Opening, mirrored: bool) -> tuple[object, ...]:
        ways = frozenset((image(a), image(b)) if mirrored else (a, b) for a, b in one.ways)
        corners = one.corners * (1, -1 if mirrored else 1, 1)
        figures = np.round([*corners.min(axis=0), *corners.max(axis=0), one.area or 0.0], 2)
        return one.kind, one.discharge_coefficient, ways, *figures.tolist()

    limits = [
        (one.x, one.y, one.z, one.every_stage, frozenset(room for room in ship.rooms if room.is_named(one.room or "")))
        for one in table.immersion_limits
    ]
    return set(limits) == {(x, -y, z, stage, frozenset(map(image, rooms))) for x, y, z, stage, rooms in limits} and (
        {passage(one, False) for one in ship.passages} == {passage(one, True) for one in ship.passages}
    )


def _image_of(ship: Ship, room: Room) -> Room | None:
    table = ship.tables.index
    kinds = {entry.name: entry.kind for entry in ship.tables.room}

    def nature(one: Room) -> tuple[object, ...]:
        name = one.part_of or one.name
        ballast = ship.tables.hsc.double_bottom.get(one.name)
        return one.permeability, kinds.get(name), name in table.tanks, name in table.cargo_spaces, ballast

    image, volume = room.solid.mirror((0, 1, 0)), room.solid.volume()
    alike = (one for one in ship.rooms if nature(one) == nature(room))
    sized = (one for one in alike if abs(one.solid.volume() - volume) <= _MIRRORED * volume)
    return next((one for one in sized if (image - one.solid).volume() <= _MIRRORED * volume), None)
