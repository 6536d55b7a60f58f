"""The required index R of a passenger ship (regulation 6), and the edition of s that goes with each.

A ship meets regulation 6.1 if A ≥ R, and each partial index is 0.9·R or more. Each standard's formula is in its own
function below.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from scenarios.rules.persons import most_persons
from scenarios.ship.ship import Ship

Rules = Literal["solas2009", "solas2020", "emsa3", "eu2023"]
Edition = Literal[2009, 2020]
PARTIAL_SHARE = 0.9  # of R, for each partial index (6.1)


@dataclass(frozen=True)
class Complement:
    """The persons on board, with notices on what was assumed in counting them."""

    persons: int
    lifeboat_places: int
    notices: tuple[str, ...] = ()


class Standard(NamedTuple):
    """One set of rules for the subdivision index."""

    title: str
    edition: Edition  # of the factor s
    required: Callable[[Complement, float], float]  # R, given the subdivision length Ls in metres
    includes_minor_damage: bool = False  # its verdict is on all of part B, and not on regulation 6 alone


def complement_of(ship: Ship) -> Complement:
    """As the ship file gives it. The passengers stand in for the persons, and no lifeboats for an unknown number."""
    passengers = ship.tables.ship.passengers
    persons = ship.tables.ship.persons
    lifeboat_places = ship.tables.index.lifeboat_places
    notices = []
    if persons is None:
        if passengers is None:
            raise ship.fault(
                "ship.persons", "missing. Add the number of persons on board; the required index needs it."
            )
        persons = passengers
        notices.append(f"ship.persons is not given, so R counts the {persons} passengers and no crew.")
    if persons < (passengers or 0):
        raise ship.fault(
            "ship.persons", f"{persons} is fewer than the {passengers} passengers. Count them and the crew."
        )
    if lifeboat_places is None:
        notices.append("index.lifeboat_places is not given, so R of SOLAS 2009 is at its highest, with no lifeboats.")
    return Complement(persons=persons, lifeboat_places=min(lifeboat_places or 0, persons), notices=tuple(notices))


def with_most_crew(ship: Ship, on_board: Complement) -> Complement:
    """The complement with a large crew, for a ship whose file does not count its own and whose verdict turns on it."""
    persons = int(most_persons(ship))
    notice = (
        f"ship.persons is not given, and the verdict turns on it. So a large crew is assumed, and {persons} persons "
        "in all. Give ship.persons."
    )
    other_notices = [text for text in on_board.notices if not text.startswith("ship.persons")]
    return Complement(persons=persons, lifeboat_places=on_board.lifeboat_places, notices=(notice, *other_notices))


def _solas2009(on_board: Complement, length: float) -> float:
    """A person without a place in a lifeboat counts twice."""
    without_place = on_board.persons - on_board.lifeboat_places
    counted = on_board.lifeboat_places + 2 * without_place
    return 1 - 5000 / (length + 2.5 * counted + 15225)


def _solas2020(on_board: Complement, length: float) -> float:
    persons = on_board.persons
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    if persons <= 6000:
        return _logarithmic(persons)
    return 1 - (852.5 + 0.03875 * persons) / (persons + 5000)


def _emsa3(on_board: Complement, length: float) -> float:
    """Proposal 3.2 of the third EMSA study, from table 1 of Cichowicz, Olufsen and Vassalos."""
    persons = on_board.persons
    factor = 0.8 - 0.25 * (10_000 - persons) / 10_000
    return 1 - 6200 * factor / (4 * persons + 20_000)


def _directive(on_board: Complement, length: float) -> float:
    """Directive (EU) 2023/946, annex I, section B. Above 1350 persons it leaves a new ship to SOLAS 2020."""
    persons = on_board.persons
    if persons < 1000:
        return 0.000088 * persons + 0.7488
    if persons <= 1350:
        return _logarithmic(persons)
    return _solas2020(on_board, length)


def _logarithmic(persons: int) -> float:
    return 0.0369 * math.log(persons + 89.048) + 0.579


STANDARDS: dict[Rules, Standard] = {
    "solas2009": Standard(title="SOLAS 2009", edition=2009, required=_solas2009),
    "solas2020": Standard(title="SOLAS 2020", edition=2020, required=_solas2020),
    "emsa3": Standard(title="EMSA 3", edition=2020, required=_emsa3),
    "eu2023": Standard(title="Directive 2023/946", edition=2020, required=_directive, includes_minor_damage=True),
}
