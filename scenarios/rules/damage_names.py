"""From a damage's name to its opening and its rooms. A name means the same in every command.

A name is one of the ship file's, one that `check` generates (S59, P59/2), or either with its centre moved (S36@38).
After one of the ship file's, + adds the space in no room that the opening reaches, and +half only that side of it.
"""

import re
from dataclasses import replace

from flooding.rooms import Room
from hydro.statics.solid import EVERYWHERE, box
from hydro.support.errors import InputError
from scenarios.rules import extent
from scenarios.rules.damage import Damage, listed_damage
from scenarios.rules.damage_cases import DamageCase, as_case, damage_cases, generated_cases
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import halves_on

_GENERATED_NAME = re.compile(r"[PS]-?\d+(\.\d)?(/\d+)?")
_FULLER_NAME = re.compile(r"(?P<name>.+)\+(half)?", re.DOTALL)
_MOVED_NAME = re.compile(r"(?P<name>.+)@(?P<x>-?\d+(\.\d+)?)", re.DOTALL)


def resolve_damage(ship: Ship, name: str) -> Damage:
    """Its rooms are those of `ship.completed`."""
    ship = ship.completed
    if name in ship.damages:
        return listed_damage(ship, name)
    if found := _FULLER_NAME.fullmatch(name):
        for fuller in with_undescribed_space(ship, resolve_damage(ship, found["name"])):
            if fuller.name == name:
                return fuller
        raise InputError(f"{ship.path}: damage {name}: its opening reaches no such space. Give {found['name']!r}.")
    if found := _MOVED_NAME.fullmatch(name):
        return _checked(ship, moved(as_case(ship, resolve_damage(ship, found["name"])), float(found["x"])))
    if not _GENERATED_NAME.fullmatch(name):
        return listed_damage(ship, name)
    for case in generated_cases(ship):
        if case.name == name:
            return case
    raise InputError(f"{ship.path}: there is no damage named {name!r}. `drybasin check` lists the names.")


def moved(case: DamageCase, x: float) -> DamageCase:
    """The same rooms, opened about another centre, under a name that says so."""
    return case if x == case.x else replace(case, name=f"{case.name}@{x + 0.0:.12g}", x=x)


def _checked(ship: Ship, case: DamageCase) -> DamageCase:
    aft, forward = case.span
    is_in_span = aft - 2 * extent.GRAZING <= case.x <= forward + 2 * extent.GRAZING
    if not (is_in_span or set(case.rooms) <= set(extent.rooms_reached(ship, case.x, case.side))):
        raise InputError(
            f"{ship.path}: damage {case.name}: an opening at x = {case.x:g} m does not reach all its rooms. "
            f"Give a centre from {aft:g} to {forward:g} m."
        )
    return case


def names_of(ship: Ship, damage: Damage) -> list[str]:
    """Its own name, and those of the ship's cases that open the same rooms, when they are moved to its centre."""
    same = (case for case in damage_cases(ship.completed) if (case.side, case.rooms) == (damage.side, damage.rooms))
    return [damage.name, *(moved(case, damage.x).name for case in same)]


def with_undescribed_space(ship: Ship, damage: Damage) -> list[Damage]:
    """For a damage of the ship file whose opening also reaches space in no room: those that flood that too."""
    ship = ship.completed
    reached = undescribed_reached(ship, damage)
    halves = halves_on(damage.side, ship.rooms)
    added = {"+": reached, "+half": [halves.get(room, room) for room in reached]}
    if added["+half"] == reached:
        del added["+half"]
    return [
        Damage(damage.name + mark, damage.x, damage.side, tuple(r for r in ship.rooms if r in (*damage.rooms, *more)))
        for mark, more in added.items()
        if more
    ]


def undescribed_reached(ship: Ship, damage: Damage) -> list[Room]:
    """The spaces in no room that the opening of one of the ship file's damages reaches, and leaves shut."""
    ship = ship.completed
    unmoved = found["name"] if (found := _MOVED_NAME.fullmatch(damage.name)) else damage.name
    if not ship.undescribed or {damage.name, unmoved}.isdisjoint(ship.damages):
        return []
    return [room for room in extent.rooms_reached(ship, damage.x, damage.side) if room.is_undescribed]


def on_described_decks(ship: Ship, damage: Damage) -> tuple[Ship, Damage]:
    """The damage with its vehicle decks no larger than the file makes them, and the ship that has those.

    That is the completed ship if the opening would then miss a deck, or a barrier would divide one differently.
    """
    described = {room.name: room for room in ship.rooms}
    in_way = box(extent.damaged_range(ship, damage.x), EVERYWHERE, EVERYWHERE)
    rooms = []
    for room in damage.rooms:
        own = room if room.is_undescribed else described.get(room.name)
        if own is None or own.is_vehicle_deck != room.is_vehicle_deck:
            return ship.completed, damage
        if room.assumed is not None and not extent.is_substantial(ship, own.solid ^ room.solid ^ in_way):
            return ship.completed, damage
        rooms.append(own)
    return ship, replace(damage, rooms=tuple(rooms))
