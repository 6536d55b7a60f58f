"""The space that the statutory side damage takes up, and the rooms in it.

The ship's rule set gives its length and its penetration. The penetration is measured inboard from the shell at the
deepest subdivision load line, and the damage reaches from the baseline upward without limit (SOLAS 90, II-1/8.4).
"""

import numpy as np
from manifold3d import Manifold

from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import bounds_of, polygon
from scenarios.rules.load_line import shell_at_load_line
from scenarios.rules.registry import rule_set_of
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import whole_rooms

GRAZING = 1e-3  # m: a bulkhead on the limit of the extent, to within rounding, stays intact
DEPTH_STEP = 0.05  # m: rooms that begin closer together than this are opened together
_NEGLIGIBLE_VOLUME = 1e-12  # of the hull's


def damage_length(ship: Ship) -> float:
    """The statutory length of the damage, in metres."""
    return rule_set_of(ship).damage_length(ship)


def penetration(ship: Ship) -> float:
    """How far the statutory damage reaches inboard, in metres."""
    return rule_set_of(ship).penetration(ship)


def damaged_range(ship: Ship, x: float) -> tuple[float, float]:
    """The aft and the forward end of the statutory length about its centre x, in metres."""
    half_length = damage_length(ship) / 2
    return x - half_length, x + half_length


def extent_over(ship: Ship, x: tuple[float, float], side: Side) -> Manifold:
    """The space within the statutory penetration of one side, over a range of x in metres and at any height."""
    shell = shell_at_load_line(ship, x, side)
    if len(shell) == 0:
        return Manifold()
    aft, forward = x
    inner_edge = shell - (0.0, side.y_sign * (penetration(ship) - GRAZING))
    outboard = side.y_sign * 2 * ship.breadth
    plan = [
        (aft, outboard),
        (aft, inner_edge[0, 1]),
        *inner_edge,
        (forward, inner_edge[-1, 1]),
        (forward, outboard),
    ]
    _, (_, _, hull_top) = bounds_of(ship.hull)
    return Manifold.extrude(polygon(np.array(plan)), hull_top + 1.0)


def is_substantial(ship: Ship, part: Manifold) -> bool:
    """Whether the part of a room that lies in a damage is more than rounding."""
    return bool(part.volume() > _NEGLIGIBLE_VOLUME * ship.hull.volume())


def rooms_reached(ship: Ship, x: float, side: Side) -> tuple[Room, ...]:
    """The rooms within the whole statutory extent about the centre x, in metres."""
    aft, forward = damaged_range(ship, x)
    space = extent_over(ship, (aft + GRAZING, forward - GRAZING), side)
    return tuple(room for room in whole_rooms(ship.rooms) if is_substantial(ship, room.solid ^ space))
