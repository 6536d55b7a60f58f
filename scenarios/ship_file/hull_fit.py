"""Refusing a mesh that cannot be the ship that the file declares, with advice on the [hull] keys."""

import json

import numpy as np

from hydro.meshes.bearing import bow_sign, keel_sign
from hydro.meshes.halves import is_one_sided, is_open_on_centreline
from hydro.meshes.mesh_file import AXES
from scenarios.ship_file.faults import Fault, Faults
from scenarios.ship_file.hull_tables import HullTable, ShipTable
from scenarios.ship_file.placing import bounds, fits, placed
from scenarios.ship_file.placing_guess import likeliest_placing

_PLACING_KEYS = ("units", "scale", "forward", "up", "origin")
# Shares of the mesh's depth.
_USUAL_KEEL = (-0.2, 0.05)  # between which its lowest point lies without a notice
_AT_ZERO = 1e-4


def check_fit(in_file: np.ndarray, hull: HullTable, ship: ShipTable) -> list[str]:
    """Refuse a mesh that is of the wrong size, out of place or the wrong way round. Returns notices on lesser doubts.

    `in_file` holds the corners of its triangles, in the file's own coordinates.
    """
    triangles = placed(in_file, hull)
    if not fits(triangles, ship):
        raise Faults(Fault("hull", f"{_misfit(triangles, ship)} {_advice(in_file, hull, ship)}"))

    doubts = _doubts_on_axes(triangles)
    # A shape proves nothing, so whoever has written the key is believed.
    unconfirmed = [key for key in doubts if key not in hull.model_fields_set]
    if unconfirmed:
        seeming = "; and ".join(doubts[key] for key in unconfirmed)
        keys = " and ".join(f'{key} = "{getattr(hull, key)}"' for key in unconfirmed)
        advice = _advice(in_file, hull, ship)
        raise Faults(Fault("hull", f"{seeming}. {advice} If it is right as it lies, write {keys}."))
    notices = [f"{doubt}. Check hull.{key} with `drybasin show`." for key, doubt in doubts.items()]

    (_, _, bottom), (_, _, top) = bounds(triangles)
    depth = top - bottom
    if not _USUAL_KEEL[0] * depth <= bottom <= _USUAL_KEEL[1] * depth:
        notices.append(f"its lowest point is at z = {bottom:.3g} m, and draughts count from z = 0. Check hull.origin.")
    top_in_file = (in_file @ AXES[hull.up]).max()
    if hull.extend_to is None and abs(top_in_file) < _AT_ZERO * depth:
        notices.append(
            f"ends at the height 0 of its file, as a panel mesh ends at the waterline, so nothing above z = "
            f"{top:.3g} m gives buoyancy. If that is not the deck, give hull.extend_to."
        )
    return notices


def _misfit(triangles: np.ndarray, ship: ShipTable) -> str:
    lows, highs = bounds(triangles)
    extent = ", ".join(f"{axis} {low:z.4g} to {high:z.4g}" for axis, low, high in zip("xyz", lows, highs, strict=True))
    if ship.lbp and ship.breadth:
        declared = f"a ship of {ship.lbp:.4g} by {ship.breadth:.4g} m"
    elif ship.lbp:
        declared = f"a ship of lbp {ship.lbp:.4g} m"
    else:
        declared = "a ship"
    return (
        f"the mesh spans {extent} m, which does not fit {declared} with x = 0 at the aft perpendicular, "
        "y = 0 on the centreline and z = 0 on the baseline."
    )


def _doubts_on_axes(triangles: np.ndarray) -> dict[str, str]:
    """For each key of [hull] that the shape speaks against, the reason."""
    doubts = {}
    if keel_sign(triangles) < 0:
        doubts["up"] = "its bilges face up, so it seems to be upside down"
    if bow_sign(triangles) < 0:
        doubts["forward"] = "its blunt end is forward and its sharp end aft, so it seems to lie bow aft"
    return doubts


def _advice(in_file: np.ndarray, hull: HullTable, ship: ShipTable) -> str:
    triangles = placed(in_file, hull)
    y = triangles[..., 1]
    narrow_side, wide_side = sorted((-y.min(), y.max()))
    if narrow_side < wide_side / 2 and not is_one_sided(triangles) and is_open_on_centreline(triangles):
        return "It is half a hull with parts that cross the centreline. Cut these there too, or export both sides."

    fitting = likeliest_placing(in_file, hull, ship) or hull
    changes = {key: getattr(fitting, key) for key in _PLACING_KEYS if getattr(fitting, key) != getattr(hull, key)}
    if not changes:
        return "Check the hull's units, scale, forward, up and origin, and the ship's lbp and breadth."
    keys = ", ".join(f"{key} = {json.dumps(value)}" for key, value in changes.items())
    advice = f"It would fit with these keys in [hull]: {keys}. Look at the result with `drybasin show`."
    if changes.get("scale", 1) != 1:
        advice += " The scale is guessed from the mesh's extent: correct it to the true one."
    if "origin" in changes:
        advice += (
            " The origin is guessed from the mesh's extent: correct it to the true aft perpendicular and baseline."
        )
    if not ship.breadth and is_one_sided(triangles):
        advice += " If the mesh is half a hull, give ship.breadth instead."
    return advice
