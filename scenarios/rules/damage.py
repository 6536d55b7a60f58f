"""A damage: where the side is holed, and what that floods."""

from dataclasses import dataclass

from flooding.flooded_ship import FloodedShip
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.hydrostatics import FloatingBody, Position
from hydro.statics.solid import bounds_of
from scenarios.rules import extent
from scenarios.rules.double_bottom import tanks, without_ballast
from scenarios.rules.vehicle_deck import damaged_deck
from scenarios.ship.ship import Ship


@dataclass(frozen=True)
class Damage:
    """`rooms` are those that the hole opens. Others may flood from them."""

    name: str
    x: float
    side: Side
    rooms: tuple[Room, ...]

    @property
    def room_names(self) -> tuple[str, ...]:
        return tuple(room.name for room in self.rooms)

    @property
    def opens_deck(self) -> bool:
        return any(room.is_vehicle_deck for room in self.rooms)


def listed_damage(ship: Ship, name: str) -> Damage:
    """A damage of the ship file, with the rooms that it lists or else those that the statutory extent reaches.

    Either way they are rooms that the file describes.
    """
    table = ship.entry("damage", ship.tables.damage, name)
    side = Side(table.side)
    shell = extent.shell_at_load_line(ship, extent.damaged_range(ship, table.x), side)
    if len(shell) == 0 or not shell[0, 0] <= table.x <= shell[-1, 0]:
        raise ship.fault(
            f"damage.{table.name}.x",
            f"the hull has no side at x = {table.x:g} m on the subdivision draught. Check both.",
        )
    reached, solid = extent.rooms_reached(ship, table.x, side), tanks(ship, "solid")
    rooms = tuple(room for room in reached if room not in solid and not room.is_undescribed)
    if table.rooms is not None:
        # Of a divided deck or sponson, only the parts that the damage reaches.
        named = (room for room in ship.rooms if any(map(room.is_named, table.rooms)))
        rooms = tuple(room for room in named if room in reached or not room.part_of)
        if missed := [name for name in table.rooms if not any(room.is_named(name) for room in rooms)]:
            raise ship.fault(f"damage.{table.name}.rooms", f"no part of {missed[0]!r} is reached. Leave it out.")
    if not rooms:
        raise ship.fault(f"damage.{table.name}", "reaches no room. Move x, or list its rooms.")
    return Damage(table.name, table.x, side, rooms)


def holed_ship(ship: Ship, intact: FloatingBody, damage: Damage) -> FloodedShip:
    """The ship as the stability rules take it, before water has spread beyond the rooms that the hole opens."""
    body = without_ballast(ship, intact, damage.rooms)
    return FloodedShip(
        body, damage.rooms, ship.passages, damage.side.roll_sign, unbuoyant=ship.rooms_with_freeing_ports
    )


def residual_freeboard(
    ship: Ship, damage: Damage, position: Position, centres: tuple[float, float] | None = None
) -> float:
    """The least vertical height of the vehicle deck's edge above the water, over the statutory length.

    That is taken about the damage's own centre, or about any in a range of `centres`.
    """
    places = (damage.x, *(centres or ()))  # over a raked stem the centres may all lie beyond the deck
    in_way = (extent.damaged_range(ship, min(places))[0], extent.damaged_range(ship, max(places))[1])
    edge = damaged_deck(ship, damage.rooms, in_way).edge(ship.hull, in_way, damage.side, 0.0)
    if len(edge) == 0:
        top = bounds_of(ship.hull)[1][2]
        raise ship.fault(
            "ship.bulkhead_deck",
            f"the hull, whose top is at {top:.4g} m, does not reach it at x = {damage.x:g} m. Check both.",
        )
    return float(position.height_of(edge).min())
