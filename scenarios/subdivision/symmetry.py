"""Whether a ship is the same on both sides, so that the damages to starboard can stand for those to port."""

from collections.abc import Mapping

import numpy as np

from flooding.openings import Opening
from flooding.rooms import Room
from hydro.statics.solid import is_symmetric
from scenarios.ship.ship import Ship

_MIRRORED = 1e-3  # of a volume: the two sides of a symmetrical hull are seldom meshed alike

_Images = Mapping[Room | None, Room | None]  # each room's mirror image. None is the sea, which is its own


def is_mirrored(ship: Ship) -> bool:
    """Whether a damage to port meets the mirror image of what one to starboard meets."""
    images: dict[Room | None, Room | None] = {None: None}
    for room in ship.rooms:
        images[room] = _image_of(ship, room)
        if images[room] is None:
            return False
    return (
        is_symmetric(ship.hull, _MIRRORED)
        and _immersion_limits_are_mirrored(ship, images)
        and _passages_are_mirrored(ship, images)
    )


def _image_of(ship: Ship, room: Room) -> Room | None:
    """The room of the same nature that fills this one's mirror image. It may be the room itself."""
    mirror_image = room.solid.mirror((0, 1, 0))
    volume = room.solid.volume()
    tolerance = _MIRRORED * volume
    nature = _nature(ship, room)
    for other in ship.rooms:
        # The difference of the solids is the costly test, and comes last.
        is_alike = abs(other.solid.volume() - volume) <= tolerance and _nature(ship, other) == nature
        if is_alike and (mirror_image - other.solid).volume() <= tolerance:
            return other
    return None


def _nature(ship: Ship, room: Room) -> tuple[object, ...]:
    """All but its shape that decides how a room floods."""
    name = room.part_of or room.name
    kind = next((table.kind for table in ship.tables.room if table.name == name), None)
    is_tank = name in ship.tables.index.tanks
    is_cargo_space = name in ship.tables.index.cargo_spaces
    return room.permeability, kind, is_tank, is_cargo_space, ship.tables.hsc.double_bottom.get(room.name)


def _immersion_limits_are_mirrored(ship: Ship, images: _Images) -> bool:
    as_given: set[tuple[object, ...]] = set()
    mirrored: set[tuple[object, ...]] = set()
    for limit in ship.tables.index.immersion_limits:
        rooms = [room for room in ship.rooms if room.is_named(limit.room or "")]
        as_given.add((limit.x, limit.y, limit.z, limit.every_stage, frozenset(rooms)))
        mirrored.add((limit.x, -limit.y, limit.z, limit.every_stage, frozenset(images[room] for room in rooms)))
    return as_given == mirrored


def _passages_are_mirrored(ship: Ship, images: _Images) -> bool:
    as_given = set()
    mirrored = set()
    for passage in ship.passages:
        mirrored_ways = frozenset((images[source], images[target]) for source, target in passage.ways)
        as_given.add((frozenset(passage.ways), _figures(passage, passage.corners)))
        mirrored.add((mirrored_ways, _figures(passage, passage.corners * (1, -1, 1))))
    return as_given == mirrored


def _figures(passage: Opening, corners: np.ndarray) -> tuple[object, ...]:
    """A passage's kind, and its place and size to the centimetre."""
    sizes = np.round([*corners.min(axis=0), *corners.max(axis=0), passage.area or 0.0], 2)
    return passage.kind, passage.is_weathertight, passage.discharge_coefficient, *sizes.tolist()
