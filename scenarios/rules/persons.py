"""How many persons are on board, where the ship file gives only its passengers."""

import math

from scenarios.ship.ship import Ship

MANY_PERSONS = 400  # from which SOLAS 90, II-1/8-2 and SOLAS 2009, II-1/8.3 ask for more
_MOST_CREW, _LEAST_CREW = 0.5, 50  # for each passenger, and in all: more than a ferry is likely to have


def most_persons(ship: Ship) -> float:
    """As given; or else the passengers with a generous crew, so that no rule is dropped for want of the figure."""
    persons, passengers = ship.tables.ship.persons, ship.tables.ship.passengers
    if persons is not None:
        return max(persons, passengers or 0)
    if passengers is None:
        return math.inf
    return passengers + max(math.ceil(_MOST_CREW * passengers), _LEAST_CREW)


def persons_notices(ship: Ship) -> list[str]:
    """Of a one-compartment ship that is held to regulation 8-2 only because the file does not count its crew."""
    table = ship.tables.ship
    is_certain = table.persons is not None or (table.passengers or 0) >= MANY_PERSONS
    if table.compartment_standard == 2 or is_certain or most_persons(ship) < MANY_PERSONS:
        return []
    return [
        f"ship.persons is not given, and with the crew there may be {MANY_PERSONS} or more. So regulation 8-2 is "
        "applied, with damage anywhere along the ship. Give ship.persons."
    ]
