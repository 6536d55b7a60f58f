"""The standard that a ship's damage stability is judged by, and the wave height of a season."""

from hydro.support.errors import InputError
from scenarios.ship.ship import Ship
from scenarios.ship_file.faults import suggestion
from scenarios.ship_file.hsc_table import Rules

TITLES = {"solas90": "SOLAS 90", "hsc2000": "HSC 2000", "hsc1994": "HSC 1994"}


def rules_of(ship: Ship) -> Rules:
    return ship.tables.hsc.rules


def title_of(ship: Ship) -> str:
    return TITLES[rules_of(ship)]


def is_high_speed(ship: Ship) -> bool:
    return rules_of(ship) != "solas90"


def wave_height(ship: Ship, hs: float | None, season: str | None, default: float) -> float:
    """As given, or that of a season of the ship file (MCA guidance, 6.6)."""
    if season is None:
        return default if hs is None else hs
    if hs is not None:
        raise InputError("Give either hs or season, not both.")
    seasons = ship.tables.hsc.seasons
    if season not in seasons:
        raise ship.fault("hsc.seasons", f"there is no season named {season!r}. {suggestion(season, seasons)}")
    return seasons[season]
