"""The significant wave height of a season, to which a craft's service may be restricted (MCA guidance, 6.6)."""

from hydro.support.errors import InputError
from scenarios.ship.ship import Ship
from scenarios.spelling import suggestion


def wave_height(ship: Ship, hs: float | None, season: str | None, default: float) -> float:
    """The significant wave height in metres: `hs`, or that of a `season` of the ship file, or else the `default`."""
    if season is None:
        return default if hs is None else hs
    if hs is not None:
        raise InputError("Give either hs or season, not both.")
    seasons = ship.tables.hsc.seasons
    if season not in seasons:
        raise ship.fault("hsc.seasons", f"there is no season named {season!r}. {suggestion(season, seasons)}")
    return seasons[season]
