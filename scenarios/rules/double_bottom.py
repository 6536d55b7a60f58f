"""The three ways to model a double-bottom tank within a damage (MCA guidance, 6.7.2.3).

An "open" tank floods. A "solid" one stays out of the tested damage. A "ballast" tank loses its contents, and floods.
"""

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
    modelling = ship.tables.hsc.double_bottom
    room_names = [room.name for room in ship.rooms]
    for name in modelling:
        if name not in room_names:
            raise ship.fault("hsc.double_bottom", f"there is no room named {name!r}. {suggestion(name, room_names)}")
    return tuple(room for room in ship.rooms if modelling.get(room.name) in ways)


def without_ballast(ship: Ship, intact: FloatingBody, holed: Collection[Room]) -> FloatingBody:
    """The intact ship less the contents of its `holed` ballast tanks, which the loading counts as full."""
    emptied = [room for room in tanks(ship, "ballast") if room in holed]
    if not emptied:
        return intact
    # Weights are counted as the volumes of sea water that they displace.
    relative_density = (ship.tables.hsc.ballast_density or ship.water.density) / ship.water.density
    volume = intact.volume
    moment = intact.volume * intact.centre_of_gravity
    for room in emptied:
        contents, _ = immersion(room.corners, (0.0, 0.0, 1.0), room.ceiling + 1.0)
        volume -= relative_density * room.permeability * contents.size
        moment = moment - relative_density * room.permeability * np.array(contents.first)
    if volume < intact.volume / 2:
        raise ship.fault("hsc.double_bottom", "the ballast of one damage is over half of the ship's weight. Check it.")
    return replace(intact, volume=volume, centre_of_gravity=moment / volume)
