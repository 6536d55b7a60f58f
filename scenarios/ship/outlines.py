"""A ship's shapes as plain polygons, which can be stored and drawn without its mesh."""

from typing import Any

import numpy as np
from manifold3d import CrossSection, Manifold

from flooding.breach import Breach
from hydro.statics.solid import bounds_of, seen_from_side, stood_on_stern
from scenarios.ship.ship import Ship

Loops = list[list[list[float]]]
_DETAIL = 3e-4  # of the breadth


def ship_outlines(ship: Ship, breach: Breach | None) -> dict[str, Any]:
    """The profile in (x, z), the plan in (x, y), and the section in (y, z) at the breach, or else amidships."""
    x, tolerance = breach.x if breach else ship.lbp / 2, _DETAIL * ship.breadth

    def loops(section: CrossSection) -> Loops:
        return [np.round(loop, 4).tolist() for loop in section.simplify(tolerance).to_polygons()]

    def views(solid: Manifold) -> dict[str, Loops]:
        # A little ahead, since a damage is often centred on a bulkhead.
        section = stood_on_stern(solid).slice(x + tolerance)
        return {"profile": loops(seen_from_side(solid)), "plan": loops(solid.project()), "section": loops(section)}

    return {
        "x": x,
        "hull": views(ship.hull),
        "rooms": [
            {"name": room.name, "is_vehicle_deck": room.is_vehicle_deck, "floor": room.floor, **views(room.solid)}
            for room in ship.rooms
        ],
        "breach": breach and _breach_outlines(ship, breach),
    }


def _breach_outlines(ship: Ship, breach: Breach) -> dict[str, Any]:
    (_, _, bottom), (_, _, top) = bounds_of(ship.hull)
    heights, sign = (max(bottom, 0.0), top), breach.side.y_sign
    edge = [(breach.width(z) / 2, z) for z in heights]
    # The plan is carried outboard without limit, and is shown as far as the shell.
    plan = np.concatenate(breach.plan(breach.waterline).to_polygons())
    plan[:, 1] = sign * np.minimum(sign * plan[:, 1], breach.shell)
    inner, outer = sign * (breach.shell - breach.penetration), sign * breach.shell
    return {
        "profile": [[[breach.x + half, z] for half, z in edge] + [[breach.x - half, z] for half, z in edge[::-1]]],
        "plan": [plan.round(4).tolist()],
        "section": [[[inner, heights[0]], [outer, heights[0]], [outer, top], [inner, top]]],
        "length": breach.length,
        "penetration": breach.penetration,
    }
