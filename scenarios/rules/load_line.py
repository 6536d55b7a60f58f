"""The deepest subdivision load line, on which the rules measure a ship and its damage (SOLAS 90, II-1/2)."""

from functools import lru_cache

import numpy as np

from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, outer_edge
from scenarios.ship.ship import Ship


def shell_at_load_line(ship: Ship, x: tuple[float, float], side: Side) -> np.ndarray:
    """Points (x, y) of one side on the load line, within a range of x and from aft. Metres."""
    waterplane = ship.hull.slice(ship.required("subdivision_draught", "a damage"))
    return outer_edge(waterplane, x, side.y_sign)


def whole_shell(ship: Ship, side: Side) -> np.ndarray:
    """Points (x, y) of one side on the load line, from end to end. Metres."""
    shell = shell_at_load_line(ship, EVERYWHERE, side)
    if len(shell) == 0:
        raise ship.fault("ship.subdivision_draught", "this waterline does not cut the hull. Check it.")
    return shell


@lru_cache(maxsize=8)
def load_line_length(ship: Ship) -> float:
    """L of the rules, in metres: between the ends of the load line, and not between the perpendiculars."""
    ship.required("lbp", "a damage")
    shell = whole_shell(ship, Side.STARBOARD)
    return round(float(shell[-1, 0] - shell[0, 0]), 3)
