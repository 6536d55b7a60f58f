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
    """The damage that a name of any kind stands for. Its rooms are those of `ship.completed`."""
    ship = ship.completed
    if name in ship.damages:
        return listed_damage(ship, name)

    fuller_name = _FULLER_NAME.fullmatch(name)
    if fuller_name:
        plain_name = fuller_name["name"]
        for fuller in with_undescribed_space(ship, resolve_damage(ship, plain_name)):
            if fuller.name == name:
                return fuller
        raise InputError(f"{ship.path}: damage {name}: its opening reaches no such space. Give {plain_name!r}.")

    moved_name = _MOVED_NAME.fullmatch(name)
    if moved_name:
        unmoved = as_case(ship, resolve_damage(ship, moved_name["name"]))
        case = moved(unmoved, float(moved_name["x"]))
        _check_centre(ship, case)
        return case

    if not _GENERATED_NAME.fullmatch(name):
        return listed_damage(ship, name)  # which suggests a name, if it has no such damage
    for case in generated_cases(ship):
        if case.name == name:
            return case
    raise InputError(f"{ship.path}: there is no damage named {name!r}. `drybasin check` lists the names.")


def moved(case: DamageCase, x: float) -> DamageCase:
    """The same rooms, opened about the centre `x` in metres, under a name that says so."""
    if x == case.x:
        return case
    return replace(case, name=f"{case.name}@{x + 0.0:.12g}", x=x)


def _check_centre(ship: Ship, case: DamageCase) -> None:
    aft, forward = case.span
    if aft - 2 * extent.GRAZING <= case.x <= forward + 2 * extent.GRAZING:
        return
    if not set(case.rooms) <= set(extent.rooms_reached(ship, case.x, case.side)):
        raise InputError(
            f"{ship.path}: damage {case.name}: an opening at x = {case.x:g} m does not reach all its rooms. "
            f"Give a centre from {aft:g} to {forward:g} m."
        )


def names_of(ship: Ship, damage: Damage) -> list[str]:
    """The damage's own name, and those of the cases that open the same rooms, when they are moved to its centre."""
    alike = [case for case in damage_cases(ship.completed) if case.side == damage.side and case.rooms == damage.rooms]
    return [damage.name, *(moved(case, damage.x).name for case in alike)]


def with_undescribed_space(ship: Ship, damage: Damage) -> list[Damage]:
    """For a damage of the ship file whose opening also reaches space in no room: those that flood that too.

    One floods all that space. Where the space spans the centreline, another floods only its damaged side.
    """
    ship = ship.completed
    reached = undescribed_reached(ship, damage)
    if not reached:
        return []

    def also_flooding(spaces: list[Room], mark: str) -> Damage:
        rooms = tuple(room for room in ship.rooms if room in damage.rooms or room in spaces)
        return Damage(name=damage.name + mark, x=damage.x, side=damage.side, rooms=rooms)

    fuller = [also_flooding(reached, "+")]
    halves = halves_on(damage.side, ship.rooms)
    one_sided = [halves.get(room, room) for room in reached]
    if one_sided != reached:
        fuller.append(also_flooding(one_sided, "+half"))
    return fuller


def undescribed_reached(ship: Ship, damage: Damage) -> list[Room]:
    """The spaces in no room that the opening of one of the ship file's damages reaches, and leaves shut."""
    ship = ship.completed
    moved_name = _MOVED_NAME.fullmatch(damage.name)
    unmoved_name = moved_name["name"] if moved_name else damage.name
    is_listed = damage.name in ship.damages or unmoved_name in ship.damages
    if not (ship.undescribed and is_listed):
        return []
    return [room for room in extent.rooms_reached(ship, damage.x, damage.side) if room.is_undescribed]


def on_described_decks(ship: Ship, damage: Damage) -> tuple[Ship, Damage]:
    """The damage with its vehicle decks no larger than the file makes them, and the ship that has those.

    That is the completed ship if the opening would then miss a deck, or a barrier would divide one differently.
    """
    described_rooms = {room.name: room for room in ship.rooms}
    in_way = box(extent.damaged_range(ship, damage.x), EVERYWHERE, EVERYWHERE)
    rooms = []
    for room in damage.rooms:
        described = room if room.is_undescribed else described_rooms.get(room.name)
        if described is None or described.is_vehicle_deck != room.is_vehicle_deck:
            return ship.completed, damage
        if room.assumed is not None and not extent.is_substantial(ship, described.solid ^ room.solid ^ in_way):
            return ship.completed, damage
        rooms.append(described)
    return ship, replace(damage, rooms=tuple(rooms))
