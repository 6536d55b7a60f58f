"""What the user is told of space that lies in no room: where it is, how large, and what was done with it."""

from collections.abc import Sequence

from manifold3d import Manifold

from flooding.rooms import ASSUMED_PERMEABILITY
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of
from scenarios.rules import extent
from scenarios.rules.damage import Damage
from scenarios.rules.damage_names import undescribed_reached
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import UndescribedSpace

_MOST_LISTED = 4
_REMEDY = "Describe it with [[room]] tables, or declare it with [[solid]] if it can never flood."


def _exposed(ship: Ship, reach: Manifold | None = None) -> list[UndescribedSpace]:
    """The space that borders a vehicle deck or lies within `reach`, which is by default the statutory damage's."""
    ship = ship.completed
    if not ship.undescribed:
        return []
    if reach is None:
        reach = sum((extent.extent_over(ship, EVERYWHERE, side) for side in Side), Manifold())
    return [space for space in ship.undescribed if space.joins_deck or extent.is_substantial(ship, space.solid ^ reach)]


def undescribed_volume(ship: Ship) -> float:
    """The space in no room that the statutory damage reaches or that borders a vehicle deck, in m³."""
    return _volume(_exposed(ship))


def undescribed_notices(ship: Ship, reach: Manifold | None = None) -> list[str]:
    """What was assumed of the whole ship: of rooms that may be vehicle decks, and of space in no room.

    That space counts where it borders a vehicle deck or lies within `reach`, by default the statutory damage's.
    """
    spaces = _exposed(ship, reach)
    notices = [
        f"{name!r} stands on the bulkhead deck, is as large as a vehicle deck and has no kind, so it is taken for one. "
        'Give it kind = "roro" or kind = "room".'
        for name in ship.completed.doubtful_decks
    ]
    if spaces:
        notices.append(
            f"{_total(spaces)} of the hull lies in no room, and is taken to flood with a permeability of "
            f"{ASSUMED_PERMEABILITY:g}: {_listed(spaces)}. {_REMEDY}"
        )
    return notices


def damage_notices(ship: Ship, damage: Damage, decks_are_described: bool = False) -> list[str]:
    """Of the space that bears on one damage. With `decks_are_described`, what borders a deck has been left buoyant."""
    ship = ship.completed
    left_shut = {room.name for room in undescribed_reached(ship, damage)}
    flooded = [space for space in ship.undescribed if any(room.is_named(space.room) for room in damage.rooms)]
    buoyant = [space for space in ship.undescribed if space.room in left_shut]
    if decks_are_described:
        buoyant += [space for space in flooded if space.joins_deck]
        flooded = [space for space in flooded if not space.joins_deck]
    notices = []
    if buoyant:
        notices.append(
            f"{_total(buoyant)} of the hull lies in no room, and keeps its buoyancy in damage {damage.name}: "
            f"{_listed(buoyant)}. `drybasin check` and `test` flood it too. {_REMEDY}"
        )
    if flooded:
        notices.append(
            f"{_total(flooded)} of the hull lies in no room, and floods in damage {damage.name}: "
            f"{_listed(flooded)}. {_REMEDY}"
        )
    return notices


def place_of(space: UndescribedSpace) -> str:
    """A space's volume, its bounds and the room that it is taken for, as part of a sentence."""
    lows, highs = bounds_of(space.solid)
    ranges = [f"{axis} = {low:z.1f} to {high:z.1f} m" for axis, low, high in zip("xyz", lows, highs, strict=True)]
    role = f"as part of {space.room!r}" if space.joins_deck else f"as {space.room!r}"
    return f"{_total([space])} at {', '.join(ranges)}, {role}"


def _volume(spaces: Sequence[UndescribedSpace]) -> float:
    return float(sum(space.solid.volume() for space in spaces))


def _total(spaces: Sequence[UndescribedSpace]) -> str:
    volume = _volume(spaces)
    return f"{volume:.0f} m³" if volume >= 10 else f"{volume:.2g} m³"


def _listed(spaces: Sequence[UndescribedSpace]) -> str:
    largest_first = sorted(spaces, key=lambda space: -round(space.solid.volume(), 3))
    places = [place_of(space) for space in largest_first[:_MOST_LISTED]]
    if len(spaces) > _MOST_LISTED:
        places.append(f"and {len(spaces) - _MOST_LISTED} smaller spaces")
    return "; ".join(places)
