"""A ship's shapes as plain polygons, which can be stored and drawn without its mesh."""

from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold

from flooding.breach import Breach
from hydro.statics.solid import bounds_of, seen_from_side, stood_on_stern
from scenarios.ship.ship import Ship

Loops = list[list[list[float]]]  # polygons, each a list of points with two coordinates in metres
_DETAIL = 3e-4  # of the breadth
_DECIMALS = 4


def ship_outlines(ship: Ship, breach: Breach | None) -> dict[str, Any]:
    """Return three views of the hull, of each room and of the breach.

    They are the profile in (x, z), the plan in (x, y), and the section in (y, z) at the breach, or else amidships.
    """
    x = breach.x if breach else ship.lbp / 2
    tolerance = _DETAIL * ship.breadth

    def loops(view: CrossSection) -> Loops:
        return [np.round(loop, _DECIMALS).tolist() for loop in view.simplify(tolerance).to_polygons()]

    def views(solid: Manifold) -> dict[str, Loops]:
        # A little ahead, since a damage is often centred on a bulkhead.
        section = stood_on_stern(solid).slice(x + tolerance)
        return {"profile": loops(seen_from_side(solid)), "plan": loops(solid.project()), "section": loops(section)}

    rooms = [
        {"name": room.name, "is_vehicle_deck": room.is_vehicle_deck, "floor": room.floor, **views(room.solid)}
        for room in ship.rooms
    ]
    return {
        "x": x,
        "hull": views(ship.hull),
        "rooms": rooms,
        "breach": _breach_outlines(ship, breach) if breach else None,
    }


def _breach_outlines(ship: Ship, breach: Breach) -> dict[str, Any]:
    (_, _, keel), (_, _, top) = bounds_of(ship.hull)
    bottom = max(keel, 0.0)
    outboard = breach.side.y_sign

    forward_edge = [[breach.x + breach.width(z) / 2, z] for z in (bottom, top)]
    aft_edge = [[breach.x - breach.width(z) / 2, z] for z in (top, bottom)]

    # The plan is carried outboard without limit, and is shown as far as the shell.
    plan = np.concatenate(breach.plan(breach.waterline).to_polygons())
    plan[:, 1] = outboard * np.minimum(outboard * plan[:, 1], breach.shell)

    inner = outboard * (breach.shell - breach.penetration)
    outer = outboard * breach.shell
    return {
        "profile": [forward_edge + aft_edge],
        "plan": [plan.round(_DECIMALS).tolist()],
        "section": [[[inner, bottom], [outer, bottom], [outer, top], [inner, top]]],
        "length": breach.length,
        "penetration": breach.penetration,
    }
