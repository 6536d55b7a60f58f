"""The extent of side damage: by SOLAS 90, regulation II-1/8.4, or by the ship's High-Speed Craft Code."""

from functools import lru_cache

import numpy as np
from manifold3d import Manifold

from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, outer_edge, polygon
from scenarios.rules.hsc import hsc_figures
from scenarios.rules.rule_set import is_high_speed
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import whole_rooms

GRAZING = 1e-3  # m: a bulkhead on the limit of the extent, to within rounding, stays intact
DEPTH_STEP = 0.05  # m: rooms that begin closer together than this are opened together


@lru_cache(maxsize=8)
def load_line_length(ship: Ship) -> float:
    """L of regulation II-1/2: between the ends of the deepest subdivision load line, and not the perpendiculars."""
    ship.required("lbp", "a damage")
    shell = whole_shell(ship, Side.STARBOARD)
    return round(float(shell[-1, 0] - shell[0, 0]), 3)


def damage_length(ship: Ship) -> float:
    """8.4.1"""
    if is_high_speed(ship):
        return hsc_figures(ship).damage_length
    return min(3.0 + 0.03 * load_line_length(ship), 11.0)


def penetration(ship: Ship) -> float:
    """8.4.2. A ship widened by sponsons takes the new breadth throughout (Directive 2003/25/EC, annex I, 2.2)."""
    if is_high_speed(ship):
        return hsc_figures(ship).penetration
    return ship.subdivision_breadth / 5


def damaged_range(ship: Ship, x: float) -> tuple[float, float]:
    """The ends of the statutory length about its centre x."""
    return x - damage_length(ship) / 2, x + damage_length(ship) / 2


def shell_at_load_line(ship: Ship, x: tuple[float, float], side: Side) -> np.ndarray:
    """Points (x, y) of the side at the deepest subdivision load line, from which penetration is measured."""
    return outer_edge(ship.hull.slice(ship.required("subdivision_draught", "a damage")), x, side.y_sign)


def whole_shell(ship: Ship, side: Side) -> np.ndarray:
    """The same from end to end."""
    shell = shell_at_load_line(ship, EVERYWHERE, side)
    if len(shell) == 0:
        raise ship.fault("ship.subdivision_draught", "this waterline does not cut the hull. Check it.")
    return shell


def extent_over(ship: Ship, x: tuple[float, float], side: Side) -> Manifold:
    """The space within the statutory penetration, from the baseline upward without limit (8.4.3)."""
    shell = shell_at_load_line(ship, x, side)
    if len(shell) == 0:
        return Manifold()
    inner = shell - (0.0, side.y_sign * (penetration(ship) - GRAZING))
    outside = side.y_sign * 2 * ship.breadth
    outline = [(x[0], outside), (x[0], inner[0, 1]), *inner, (x[1], inner[-1, 1]), (x[1], outside)]
    return Manifold.extrude(polygon(np.array(outline)), bounds_of(ship.hull)[1][2] + 1.0)


def is_substantial(ship: Ship, part: Manifold) -> bool:
    """Whether the part of a room that lies in a damage is more than rounding."""
    return bool(part.volume() > 1e-12 * ship.hull.volume())


def rooms_reached(ship: Ship, x: float, side: Side) -> tuple[Room, ...]:
    """The rooms within the whole statutory extent about x."""
    aft, forward = damaged_range(ship, x)
    space = extent_over(ship, (aft + GRAZING, forward - GRAZING), side)
    return tuple(room for room in whole_rooms(ship.rooms) if is_substantial(ship, room.solid ^ space))
