"""Where the ship, the sea or the number of runs departs from what the resolution asks."""

import numpy as np

from hydro.statics.solid import bounds_of
from scenarios.protocol.method import MSC141, Method
from scenarios.protocol.seaway import GREATEST_HS
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_ROUNDING = 1e-6


def model_notices(ship: Ship, loading: Loading) -> list[str]:
    return radii_notices(ship, loading) + height_notices(ship)


def programme_notices(ship: Ship, hs: float, runs: int, method: Method = MSC141) -> list[str]:
    notices = []
    if runs < method.runs:
        notices.append(f"{method.runs_text}; surviving {runs} does not pass it.")
    notices += method.notices()
    if hs > GREATEST_HS:
        notices.append(f"Hs {hs:g} m is above the {GREATEST_HS:g} m at which MSC.141(76) 4.1 stops.")
    if ship.tables.model.drift == "held":
        notices.append("The drift is held, whereas MSC.141(76) 4.2 lets the model drift freely.")
    return notices


def radii_notices(ship: Ship, loading: Loading) -> list[str]:
    kxx, kyy, _ = loading.radii_of_gyration
    ranges = (("kxx", kxx, "B", ship.breadth, 0.35, 0.4), ("kyy", kyy, "LOA", ship.length_overall, 0.2, 0.25))
    return [
        f"The radius of gyration {key} is {radius:g} m, or {radius / size:.3f} {symbol}. MSC.141(76) 3.2.5 asks "
        f"for {low:g} to {high:g} {symbol}: {low * size:.2f} to {high * size:.2f} m."
        for key, radius, symbol, size, low, high in ranges
        if not low - _ROUNDING <= radius / size <= high + _ROUNDING
    ]


def least_height(ship: Ship) -> float:
    """Above the bulkhead deck: three standard superstructure heights of the Load Line Convention, regulation 33."""
    return 3 * (ship.tables.ship.superstructure_height or float(np.interp(ship.lbp, (75, 125), (1.8, 2.3))))


def height_notices(ship: Ship) -> list[str]:
    standard = least_height(ship) / 3
    deck = ship.required("bulkhead_deck", "the model test")
    middle = ship.hull.trim_by_plane((1, 0, 0), 0.45 * ship.lbp).trim_by_plane((-1, 0, 0), -0.55 * ship.lbp)
    height = float(bounds_of(middle)[1][2]) - deck
    if height >= 3 * standard - _ROUNDING:
        return []
    source = "" if ship.tables.ship.superstructure_height else " (unconfirmed; ship.superstructure_height sets it)"
    return [
        f"Amidships the hull reaches {height:.2f} m above the bulkhead deck. MSC.141(76) 3.2.1 asks for three "
        f"standard superstructure heights of {standard:.2f} m{source}. "
        f"Extend the mesh to z = {deck + 3 * standard:.2f} m."
    ]
