"""The required index R of a passenger ship (regulation 6), and the edition of s that goes with each."""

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
    persons: int
    lifeboat_places: int
    notices: tuple[str, ...] = ()


class Standard(NamedTuple):
    title: str
    edition: Edition
    required: Callable[[Complement, float], float]  # given Ls
    includes_minor_damage: bool = False  # its verdict is on all of part B, and not on regulation 6 alone


def complement_of(ship: Ship) -> Complement:
    persons, passengers = ship.tables.ship.persons, ship.tables.ship.passengers
    places, notices = ship.tables.index.lifeboat_places, []
    if persons is None and (persons := passengers) is not None:
        notices.append(f"ship.persons is not given, so R counts the {persons} passengers and no crew.")
    if persons is None:
        raise ship.fault("ship.persons", "missing. Add the number of persons on board; the required index needs it.")
    if persons < (passengers or 0):
        raise ship.fault(
            "ship.persons", f"{persons} is fewer than the {passengers} passengers. Count them and the crew."
        )
    if places is None:
        notices.append("index.lifeboat_places is not given, so R of SOLAS 2009 is at its highest, with no lifeboats.")
    return Complement(persons, min(places or 0, persons), tuple(notices))


def with_most_crew(ship: Ship, on_board: Complement) -> Complement:
    """For a ship whose file does not count its crew, and whose verdict turns on that."""
    persons = int(most_persons(ship))
    notice = (
        f"ship.persons is not given, and the verdict turns on it. So a large crew is assumed, and {persons} persons "
        "in all. Give ship.persons."
    )
    others = (text for text in on_board.notices if not text.startswith("ship.persons"))
    return Complement(persons, on_board.lifeboat_places, (notice, *others))


def _solas2009(on_board: Complement, length: float) -> float:
    counted = on_board.lifeboat_places + 2 * (on_board.persons - on_board.lifeboat_places)
    return 1 - 5000 / (length + 2.5 * counted + 15225)


def _solas2020(on_board: Complement, length: float) -> float:
    persons = on_board.persons
    if persons < 400:
        return 0.722
    if persons <= 1350:
        return persons / 7580 + 0.66923
    return _logarithmic(persons) if persons <= 6000 else 1 - (852.5 + 0.03875 * persons) / (persons + 5000)


def _emsa3(on_board: Complement, length: float) -> float:
    """Proposal 3.2 of the third EMSA study, from table 1 of Cichowicz, Olufsen and Vassalos."""
    return 1 - 6200 * (0.8 - 0.25 * (10_000 - on_board.persons) / 10_000) / (4 * on_board.persons + 20_000)


def _directive(on_board: Complement, length: float) -> float:
    """Annex I, section B. Above 1350 persons the Directive leaves a new ship to SOLAS 2020."""
    if on_board.persons > 1350:
        return _solas2020(on_board, length)
    return 0.000088 * on_board.persons + 0.7488 if on_board.persons < 1000 else _logarithmic(on_board.persons)


def _logarithmic(persons: int) -> float:
    return 0.0369 * math.log(persons + 89.048) + 0.579


STANDARDS: dict[Rules, Standard] = {
    "solas2009": Standard("SOLAS 2009", 2009, _solas2009),
    "solas2020": Standard("SOLAS 2020", 2020, _solas2020),
    "emsa3": Standard("EMSA 3", 2020, _emsa3),
    "eu2023": Standard("Directive 2023/946", 2020, _directive, includes_minor_damage=True),
}
