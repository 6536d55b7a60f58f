"""The shape of the damage opening (3.2.7).

From the side it is a trapezoid that flares by 15°, with the statutory length at the subdivision draught and of
unlimited height. In plan it is an isosceles triangle, as deep as the statutory penetration.
"""

import math

import numpy as np

from flooding.breach import Breach
from hydro.statics.hydrostatics import Position
from hydro.statics.multihull import is_multihull
from scenarios.protocol.method import MSC141, Method
from scenarios.rules import extent
from scenarios.rules.damage import Damage
from scenarios.rules.load_line import shell_at_load_line
from scenarios.ship.ship import Ship

_SMALLEST_SCALE = 40.0  # 3.2.1
_SHORTEST_MODEL = 3.0  # m (3.2.1)
_LEAST_MODEL_WIDTH = 0.025  # m, of a room's opening on the model (3.2.7.2)


def model_scale(lbp: float) -> float:
    """The ship's size over that of the smallest model that 3.2.1 permits, for a ship `lbp` metres long."""
    return min(_SMALLEST_SCALE, lbp / _SHORTEST_MODEL)


def breach_of(ship: Ship, damage: Damage, method: Method = MSC141) -> Breach:
    """The opening that the method cuts into the ship's side, about the damage's centre."""
    shell = shell_at_load_line(ship, extent.damaged_range(ship, damage.x), damage.side)
    waterline = ship.required("subdivision_draught", "a damage")
    length = extent.damage_length(ship)
    half_breadth = damage.side.y_sign * float(np.interp(damage.x, shell[:, 0], shell[:, 1]))
    if method.least_width:
        least_width = min(method.least_width, length / 2)
    else:
        least_width = _LEAST_MODEL_WIDTH * model_scale(ship.lbp)
    return Breach(
        x=damage.x,
        side=damage.side,
        shell=half_breadth,
        waterline=waterline,
        length=length,
        penetration=extent.penetration(ship),
        flare=math.radians(method.flare),
        least_width=least_width,
        # An opening that is deeper than one hull of a multihull holes its inner side too.
        hull=ship.hull if is_multihull(ship.hull, Position(0.0, 0.0, waterline)) else None,
    )


def opening_notices(breach: Breach, damage: Damage, method: Method = MSC141) -> list[str]:
    """Which rooms flood through a slot, because the opening's shape would leave them all but shut (3.2.7.3)."""
    source = "" if method.least_width else " (25 mm on the model)"
    notices = []
    for room in damage.rooms:
        _, is_slot = breach.opening(room)
        if is_slot:
            notices.append(
                f"The opening misses or only nicks {room.name!r}, which is flooded through a slot "
                f"{breach.least_width:.2f} m wide over its whole height{source}."
            )
    return notices
