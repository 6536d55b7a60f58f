"""The shape of the damage opening (3.2.7)."""

import math

import numpy as np

from flooding.breach import Breach
from hydro.statics.hydrostatics import Position
from hydro.statics.multihull import is_multihull
from scenarios.protocol.method import MSC141, Method
from scenarios.rules import extent
from scenarios.rules.damage import Damage
from scenarios.ship.ship import Ship

_LEAST_MODEL_WIDTH = 0.025  # m, 3.2.7.2


def model_scale(lbp: float) -> float:
    """The smallest model that 3.2.1 permits: 1:40, and at least 3 m long."""
    return min(40.0, lbp / 3.0)


def breach_of(ship: Ship, damage: Damage, method: Method = MSC141) -> Breach:
    shell = extent.shell_at_load_line(ship, extent.damaged_range(ship, damage.x), damage.side)
    waterline, length = ship.required("subdivision_draught", "a damage"), extent.damage_length(ship)
    return Breach(
        x=damage.x,
        side=damage.side,
        shell=damage.side.y_sign * float(np.interp(damage.x, shell[:, 0], shell[:, 1])),
        waterline=waterline,
        length=length,
        penetration=extent.penetration(ship),
        flare=math.radians(method.flare),
        least_width=min(method.least_width, length / 2)
        if method.least_width
        else _LEAST_MODEL_WIDTH * model_scale(ship.lbp),
        hull=ship.hull if is_multihull(ship.hull, Position(0.0, 0.0, waterline)) else None,
    )


def opening_notices(breach: Breach, damage: Damage, method: Method = MSC141) -> list[str]:
    """Which rooms flood through a slot, because the opening's shape would leave them all but shut (3.2.7.3)."""
    source = "" if method.least_width else " (25 mm on the model)"
    return [
        f"The opening misses or only nicks {room.name!r}, which is flooded through a slot "
        f"{breach.least_width:.2f} m wide over its whole height{source}."
        for room in damage.rooms
        if breach.opening(room)[1]
    ]
