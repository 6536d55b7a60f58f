"""The ship's zones, and the rooms that a damage meets in each as it goes inboard and upward."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box, corners_of
from scenarios.rules.extent import GRAZING, is_substantial
from scenarios.rules.load_line import whole_shell
from scenarios.rules.slices import distinct
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import whole_rooms
from scenarios.subdivision.probability import HIGHEST_DAMAGE, Zones

_AT_THE_SHELL = 0.02  # m
_FURTHEST_TERMINAL = 0.25  # of the hull's length from its end: a terminal that is given further off is a slip


class Piece(NamedTuple):
    """A room's part in one zone, between two heights. Metres."""

    room: str
    bottom: float
    top: float
    depth: float  # the least, from the shell at the deepest draught; 0 if no bulkhead shields it
    plan: np.ndarray  # its corners: x, and the distance from the centreline toward the damaged side


def space_reached(ship: Ship) -> Manifold:
    """All space up to the top of the highest damage."""
    top = ship.required("subdivision_draught", "the index") + HIGHEST_DAMAGE
    return box(EVERYWHERE, EVERYWHERE, (EVERYWHERE[0], top))


def zones_of(ship: Ship) -> Zones:
    """The zones that the ship file gives, or else one between every two places where a room begins or ends."""
    if not ship.rooms:
        raise ship.fault("room", "missing. Add the watertight rooms; the index needs them.")
    aft, forward = _terminals(ship)
    given = ship.tables.index.zones
    for x in given or ():
        if not aft - GRAZING <= x <= forward + GRAZING:
            raise ship.fault("index.zones", f"{x:g} m is outside Ls, from {aft:g} to {forward:g} m. Remove it.")
    limits = distinct(_ends_of_rooms(ship) if given is None else given)
    inner_limits = [x for x in limits if aft + 2 * GRAZING < x < forward - 2 * GRAZING]
    return Zones(limits=[aft, *inner_limits, forward], breadth=ship.subdivision_breadth)


def _terminals(ship: Ship) -> tuple[float, float]:
    """The ends of the subdivision length, which spans the hull that a damage can reach (2.1)."""
    (stern, _, _), (bow, _, _) = bounds_of(ship.hull ^ space_reached(ship))
    aft, forward = ship.tables.index.terminals or (round(float(stern), 6), round(float(bow), 6))
    if max(abs(aft - stern), abs(forward - bow)) > _FURTHEST_TERMINAL * (bow - stern):
        raise ship.fault("index.terminals", f"the hull spans x = {stern:.4g} to {bow:.4g} m. Give its two ends.")
    return aft, forward


def _ends_of_rooms(ship: Ship) -> Iterator[float]:
    reach = space_reached(ship)
    for room in ship.rooms:
        for part in (room.solid ^ reach).decompose():
            if is_substantial(ship, part):
                yield from (corner[0] for corner in bounds_of(part))


def shell_of(ship: Ship, side: Side) -> np.ndarray:
    """Points (x, half breadth) of the deepest waterline, in metres."""
    return whole_shell(ship, side) * (1.0, side.y_sign)


def pieces_in(ship: Ship, zones: Zones, zone: int, side: Side, shell: np.ndarray) -> Iterator[Piece]:
    """The rooms in one zone, cut at every height where one begins or ends. `shell` is that of `shell_of`.

    The end zones take in whatever lies beyond the terminals.
    """
    aft = zones.limits[zone] + GRAZING / 2 if zone > 0 else EVERYWHERE[0]
    forward = zones.limits[zone + 1] - GRAZING / 2 if zone + 1 < len(zones) else EVERYWHERE[1]
    slab = space_reached(ship) ^ box((aft, forward), EVERYWHERE, EVERYWHERE)
    hull = ship.hull ^ slab
    parts = {}
    for room in whole_rooms(ship.rooms):
        part = room.solid ^ slab
        if is_substantial(ship, part):
            parts[room.name] = part

    heights = distinct(corner[2] for part in parts.values() for corner in bounds_of(part))
    for bottom, top in pairwise(heights):
        layer = box(EVERYWHERE, EVERYWHERE, (bottom + GRAZING / 2, top - GRAZING / 2))
        half_breadth = max(side.y_sign * corner[1] for corner in bounds_of(hull ^ layer))
        for name, part in parts.items():
            plan = np.unique(corners_of(part ^ layer)[:, :2], axis=0) * (1.0, side.y_sign)
            if len(plan):
                yield Piece(room=name, bottom=bottom, top=top, depth=_depth(plan, shell, half_breadth), plan=plan)


def _depth(plan: np.ndarray, shell: np.ndarray, half_breadth: float) -> float:
    """How deep a damage must go to meet a piece, where the hull has this half breadth at the piece's own height."""
    x, offset = plan.T
    if offset.max() > half_breadth - _AT_THE_SHELL:
        return 0.0  # a double bottom lies inboard of the waterline, but behind no bulkhead
    shell_offset = np.interp(x, shell[:, 0], shell[:, 1])
    return max(float((shell_offset - offset).min()), 0.0)
