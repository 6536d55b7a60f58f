"""The three ways to model a double-bottom tank within a damage (MCA guidance, 6.7.2.3)."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from flooding.rooms import Room
from hydro.statics.hydrostatics import FloatingBody
from hydro.statics.immersion import immersion
from scenarios.ship.ship import Ship
from scenarios.spelling import suggestion


def tanks(ship: Ship, *ways: str) -> tuple[Room, ...]:
    """The double-bottom tanks that the file has modelled in one of these ways."""
    listed, names = ship.tables.hsc.double_bottom, [room.name for room in ship.rooms]
    if unknown := [name for name in listed if name not in names]:
        raise ship.fault("hsc.double_bottom", f"there is no room named {unknown[0]!r}. {suggestion(unknown[0], names)}")
    return tuple(room for room in ship.rooms if listed.get(room.name) in ways)


def without_ballast(ship: Ship, intact: FloatingBody, holed: Collection[Room]) -> FloatingBody:
    """The loading counts a ballast tank as full. Holed, it loses its contents before it floods."""
    volume, moment = intact.volume, intact.volume * intact.centre_of_gravity
    heaviness = (ship.tables.hsc.ballast_density or ship.water.density) / ship.water.density
    lost = [room for room in tanks(ship, "ballast") if room in holed]
    for room in lost:
        contents = immersion(room.corners, (0.0, 0.0, 1.0), room.ceiling + 1.0)[0]
        volume -= heaviness * room.permeability * contents.size
        moment = moment - heaviness * room.permeability * np.array(contents.first)
    if volume < intact.volume / 2:
        raise ship.fault("hsc.double_bottom", "the ballast of one damage is over half of the ship's weight. Check it.")
    return replace(intact, volume=volume, centre_of_gravity=moment / volume) if lost else intact
