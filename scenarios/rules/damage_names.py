"""From a damage's name to its opening and its rooms. A name means the same in every command.

A name is one of the ship file's, one that `check` generates (S59, P59/2), or either with its centre moved (S36@38).
"""

import re
from dataclasses import replace

from flooding.rooms import Room
from hydro.errors import InputError
from hydro.solid import EVERYWHERE, box
from scenarios.damage import Damage, listed_damage
from scenarios.rules import extent
from scenarios.rules.damage_cases import DamageCase, as_case, damage_cases, generated_cases
from scenarios.ship import Ship

_GENERATED_NAME = re.compile(r"[PS]-?\d+(\.\d)?(/\d+)?")
_MOVED_NAME = re.compile(r"(?P<name>.+)@(?P<x>-?\d+(\.\d+)?)", re.DOTALL)


def resolve_damage(ship: Ship, name: str) -> Damage:
    """Its rooms are those of `ship.completed`."""
    ship = ship.completed
    if name in ship.damages:
        return listed_damage(ship, name)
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


def with_undescribed_space(ship: Ship, damage: Damage) -> DamageCase | None:
    """For a damage of the ship file whose opening also reaches space in no room: the case that floods that too."""
    ship = ship.completed
    if damage.name not in ship.damages or not ship.undescribed:
        return None
    rooms = {*damage.rooms, *undescribed_reached(ship, damage)}
    if rooms == set(damage.rooms):
        return None
    same = (case for case in generated_cases(ship) if case.side is damage.side and set(case.rooms) == rooms)
    return next((moved(case, damage.x) for case in same), None)


def undescribed_reached(ship: Ship, damage: Damage) -> list[Room]:
    """The spaces in no room that the statutory extent reaches about the damage's centre, and that it leaves shut."""
    ship = ship.completed
    reached = extent.rooms_reached(ship, damage.x, damage.side) if ship.undescribed else ()
    return [room for room in reached if room.is_undescribed and room not in damage.rooms]


def on_described_decks(ship: Ship, name: str) -> Damage:
    """The damage in the ship as it was loaded, whose vehicle decks are no larger than its file makes them."""
    if name in ship.damages:
        return listed_damage(ship, name)
    damage = resolve_damage(ship, name)
    if ship.completed is ship:
        return damage
    in_way = box(extent.damaged_range(ship, damage.x), EVERYWHERE, EVERYWHERE)

    def described(room: Room) -> list[Room]:
        if room.assumed is None:
            return [next((own for own in ship.rooms if own.name == room.name), room)]
        opened = room.solid ^ in_way
        return [own for own in ship.rooms if own.is_vehicle_deck and extent.is_substantial(ship, own.solid ^ opened)]

    return replace(damage, rooms=tuple(own for room in damage.rooms for own in described(room)))
