"""What becomes of a tank within a damage. The sea replaces the contents that the loading gives it.

There are three ways to model a high-speed craft's double bottom (MCA guidance, 6.7.2.3).
An "open" tank floods. A "solid" one stays out of the tested damage. A "ballast" tank loses its contents, and floods.
"""

from collections.abc import Collection
from dataclasses import replace

from flooding.rooms import Room
from hydro.statics.hydrostatics import FloatingBody
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.ship.weights import liquid_in, total
from scenarios.ship_file.loading_tables import TankTable
from scenarios.spelling import suggestion


def tanks(ship: Ship, *ways: str) -> tuple[Room, ...]:
    """The double-bottom tanks that the file has modelled in one of these ways."""
    modelling = ship.tables.hsc.double_bottom
    room_names = [room.name for room in ship.rooms]
    for name in modelling:
        if name not in room_names:
            raise ship.fault("hsc.double_bottom", f"there is no room named {name!r}. {suggestion(name, room_names)}")
    return tuple(room for room in ship.rooms if modelling.get(room.name) in ways)


def without_liquids(ship: Ship, loading: Loading, holed: Collection[Room]) -> FloatingBody:
    """The intact ship less the contents of its `holed` tanks, and their free surfaces.

    They are those that the loading lists, and any other ballast tanks, which it counts as full.
    """
    intact = loading.body
    liquids = {liquid.room: liquid for liquid in loading.liquids}
    listed = [tank.room for tank in loading.table.tanks]
    for room in tanks(ship, "ballast"):
        if room in holed and room.name not in listed:
            full = TankTable.model_construct(room=room.name, filling=1.0, density=ship.tables.hsc.ballast_density)
            liquids[room.name] = liquid_in(full, room, ship.water.density)
    lost = total(liquids[room.name] for room in holed if room.name in liquids)
    if not lost.mass:
        return intact
    mass = loading.displacement - lost.mass
    if mass < loading.displacement / 2:
        key = f"loading.{loading.name}.tanks" if listed else "hsc.double_bottom"
        raise ship.fault(key, "the ballast of one damage is over half of the ship's weight. Check it.")
    centre = (loading.displacement * intact.centre_of_gravity - lost.moment) / mass
    return replace(intact, volume=intact.volume * mass / loading.displacement, centre_of_gravity=centre)
