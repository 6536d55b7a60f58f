"""How many persons are on board, where the ship file gives only its passengers."""

import math

from scenarios.ship.ship import Ship

MANY_PERSONS = 400  # from which SOLAS 90, II-1/8-2 and SOLAS 2009, II-1/8.3 ask for more

# The crew that is assumed, which is more than a ferry is likely to have.
_CREW_PER_PASSENGER = 0.5
_LEAST_CREW = 50


def most_persons(ship: Ship) -> float:
    """As given; or else the passengers with a generous crew, so that no rule is dropped for want of the figure.

    It is infinite if the file gives neither.
    """
    table = ship.tables.ship
    if table.persons is not None:
        return max(table.persons, table.passengers or 0)
    if table.passengers is None:
        return math.inf
    crew = max(math.ceil(_CREW_PER_PASSENGER * table.passengers), _LEAST_CREW)
    return table.passengers + crew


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
