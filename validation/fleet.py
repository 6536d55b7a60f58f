"""The ships on which the whole simulation is judged: the two bundled monohulls, a warship's hull, and two more ferries.

The last two are invented here. Each hull is the convex skin of a few sections with round bilges.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise, product
from typing import Any

import numpy as np
from manifold3d import Manifold

from scenarios.load_ship import load_ship, with_overrides
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.design import Design
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from validation.benches import made_ship
from validation.evidence import Context

DTMB_MESH = "dtmb5415/dtmb5415.stl"
_BELOW_ANY_KEEL = -5.0  # m


@dataclass(frozen=True, eq=False)
class Member:
    """A ship with one damage, and the draughts and KGs in metres at which it is run."""

    name: str
    ship: Callable[[Context], Ship]
    damage: str
    draughts: tuple[float, ...]
    kgs: tuple[float, ...]
    needs: tuple[str, ...] = ()  # third-party files

    @property
    def loadings(self) -> list[tuple[float, float]]:
        return list(product(self.draughts, self.kgs))


def design_of(ship: Ship, damage: str, changes: dict[str, Any], heeling_moment: bool = True) -> Design:
    """A ship in its first loading, with `changes` to the keys of its file."""
    ship = with_overrides(ship, changes)
    return Design(ship, resolve_loading(ship), resolve_damage(ship, damage), heeling_moment=heeling_moment)


def loading_keys(ship: Ship, draught: float, kg: float) -> dict[str, Any]:
    """The changes that give a ship's first loading this draught and KG."""
    loading = f"loading.{ship.tables.loading[0].name}"
    return {f"{loading}.draught": draught, f"{loading}.kg": kg}


def _ferry_hull(length: float, breadth: float, depth: float, draught: float) -> Manifold:
    """A pram stern, a parallel body over a quarter of the length, and a fine bow with flare."""
    # Of each section: x over the length, the keel over the draught, the half breadths at the bilge and at the top over
    # the greatest, and the bilge's radius over the draught.
    sections = (
        (0.0, 0.85, 0.9, 0.95, 0.3),
        (0.15, 0.3, 0.98, 1.0, 0.55),
        (0.33, 0.0, 1.0, 1.0, 0.6),
        (0.58, 0.0, 1.0, 1.0, 0.6),
        (0.75, 0.0, 0.72, 1.0, 0.8),
        (0.9, 0.0, 0.28, 0.62, 0.5),
        (1.0, 0.1, 0.01, 0.15, 0.01),
    )
    angles = np.linspace(0, np.pi / 2, 7)
    points = []
    for x, keel, bilge, top, radius in sections:
        y = bilge * breadth / 2 - radius * draught * (1 - np.sin(angles))
        z = (keel + radius * (1 - np.cos(angles))) * draught
        outline = [*zip(y, z, strict=True), (top * breadth / 2, depth)]
        points += [(x * length, side * across, up) for across, up in outline for side in (-1, 1)]
    return Manifold.hull_points(np.array(points))


def _keys(
    length: float, breadth: float, deck: float, draught: float, bulkheads: list[float], rooms: list[dict[str, Any]]
) -> dict[str, Any]:
    """A ship file with a room between each two bulkheads, unless `rooms` starts one there."""
    taken = [room["x"] for room in rooms if room["z"][0] < deck]
    spans = [[aft, fore] for aft, fore in pairwise(bulkheads) if not any(x[0] <= aft < x[1] for x in taken)]
    plain = [_room(f"zone {x[0]:g}", x, [_BELOW_ANY_KEEL, deck], 0.85) for x in spans]
    return {
        "ship.lbp": length,
        "ship.breadth": breadth,
        "ship.bulkhead_deck": deck,
        "ship.subdivision_draught": draught,
        "ship.existing": True,  # for which the test's heel is 1°
        "loading.a.draught": draught,
        "loading.a.kg": deck,
        "loading.a.kxx": 0.38 * breadth,
        "loading.a.kyy": 0.25 * length,
        "bilge_keels": {"length": 0.3 * length, "height": 0.02 * breadth},
        "room": [*plain, *rooms],
    }


def _room(name: str, x: list[float], z: list[float], permeability: float, **keys: Any) -> dict[str, Any]:
    return {"name": name, "x": x, "z": z, "permeability": permeability, **keys}


def _damage_at(x: float) -> dict[str, Any]:
    return {"damage": [{"name": "midship", "x": x, "side": "starboard"}]}


def _dtmb(context: Context) -> Ship:
    """The hull of DTMB 5415, with an invented vehicle deck."""
    bulkheads = [-2.0, 12, 24, 35, 46, 58, 71, 84, 95, 106, 118, 130, 153]
    rooms = [
        _room("vehicle deck", [12.0, 118.0], [8.0, 17.0], 0.9, kind="roro"),
        _room("poop", [-2.0, 12.0], [8.0, 17.0], 0.95),
        _room("forecastle", [118.0, 153.0], [8.0, 17.0], 0.95),
    ]
    keys = _keys(142.0, 19.06, deck=8.0, draught=6.15, bulkheads=bulkheads, rooms=rooms)
    return made_ship(context, DTMB_MESH, keys | _damage_at(71.0))


def _ferry_95(context: Context) -> Ship:
    """95 × 17.5 m, with a casing 1.75 m wide along each side of the vehicle deck, divided as the hull under it is."""
    bulkheads = [-1.0, 8, 17, 26, 35, 44, 53, 62, 71, 80, 88, 96]
    above = [5.7, 11.4]
    rooms = [_room("vehicle deck", [-1.0, 88.0], above, 0.9, kind="roro", y=[-7.0, 7.0])]
    rooms.append(_room("forecastle", [88.0, 96.0], above, 0.95))
    for (aft, fore), (side, y) in product(pairwise(bulkheads[:-1]), (("starboard", [-9, -7]), ("port", [7, 9]))):
        if aft < 80:  # further forward the hull is too narrow
            rooms.append(_room(f"{side} casing {aft:g}", [aft, 88 if fore == 80 else fore], above, 0.95, y=y))
    keys = _keys(95.0, 17.5, deck=5.7, draught=4.2, bulkheads=bulkheads, rooms=rooms)
    return made_ship(context, _ferry_hull(95.0, 17.5, 11.4, 4.2), keys | _damage_at(44.0))


def _ferry_200(context: Context) -> Ship:
    """200 × 29 m, with a lower hold inboard of B/5. The damage opens the engine room and the wing tanks ahead of it."""
    bulkheads = [-1.0, 14, 30, 46, 62, 80, 96, 112, 128, 144, 158, 172, 186, 201]
    rooms = [
        _room("vehicle deck", [-1.0, 186.0], [9.2, 16.4], 0.9, kind="roro"),
        _room("forecastle", [186.0, 201.0], [9.2, 16.4], 0.95),
        _room("lower hold", [80.0, 144.0], [1.8, 9.2], 0.9, kind="roro", y=[-7.0, 7.0]),
    ]
    keys = _keys(200.0, 29.0, deck=9.2, draught=6.8, bulkheads=bulkheads, rooms=rooms)
    for x in pairwise(bulkheads[5:10]):  # each pair of wing tanks is joined under the hold
        parts = (([-15, -7], [0, 9.2]), ([-7, 7], [0, 1.8]), ([7, 15], [0, 9.2]))
        boxes = [{"x": list(x), "y": y, "z": z} for y, z in parts]
        keys["room"].append({"name": f"wing tanks {x[0]:g}", "boxes": boxes, "permeability": 0.95})
    return made_ship(context, _ferry_hull(200.0, 29.0, 16.4, 6.8), keys | _damage_at(80.0))


BUNDLED = (
    Member("box-ferry", lambda _: load_ship("box-ferry"), "midship", draughts=(5.0, 5.3), kgs=(7.4, 7.8, 8.3)),
    Member("ropax", lambda _: load_ship("ropax"), "aft", draughts=(6.0, 6.25), kgs=(11.8, 12.4, 13.0)),
)
FLEET = (
    *BUNDLED,
    Member("dtmb", _dtmb, "midship", draughts=(5.8, 6.15), kgs=(7.5, 8.0), needs=(DTMB_MESH,)),
    Member("ferry-95", _ferry_95, "midship", draughts=(3.9, 4.2), kgs=(7.0, 7.6)),
    Member("ferry-200", _ferry_200, "midship", draughts=(6.4, 6.8), kgs=(11.5, 12.3)),
)
