"""The space within the statutory penetration, cut into slices wherever a room begins or ends.

Within a slice nothing changes along the ship, so a damage that touches it at all can open any of its rooms.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box, corners_of
from scenarios.rules import extent
from scenarios.rules.extent import DEPTH_STEP, GRAZING
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import whole_rooms


class Piece(NamedTuple):
    """A room's part in one slice, between two heights. Metres."""

    room: Room
    bottom: float
    top: float
    depth: float  # the least, from the shell at the load line


class Slice(NamedTuple):
    """What a damage can meet between two places along the ship, in metres."""

    aft: float
    forward: float
    pieces: list[Piece]


def distinct(values: Iterable[float]) -> list[float]:
    """Lengths in metres, in order, without those that only rounding sets apart."""
    ordered = np.sort(list(values))
    is_new = np.diff(ordered, prepend=-math.inf) > 2 * GRAZING
    return ordered[is_new].round(6).tolist()


def slices_of(ship: Ship, side: Side, shell: np.ndarray) -> list[Slice]:
    """The slices of one side, from aft. `shell` holds the points (x, y) of that side on the load line, in metres."""
    space = extent.extent_over(ship, EVERYWHERE, side)
    reached = [
        (room, part, bounds_of(part))
        for room in whole_rooms(ship.rooms)
        for part in (room.solid ^ space).decompose()
        if extent.is_substantial(ship, part)
    ]
    ends = distinct(corner[0] for _, _, bounds in reached for corner in bounds)
    slices = []
    for aft, forward in pairwise(ends):
        middle = (aft + forward) / 2
        x = (aft + GRAZING / 2, forward - GRAZING / 2)
        slab = box(x, EVERYWHERE, EVERYWHERE)
        parts = [(room, part ^ slab) for room, part, (low, high) in reached if low[0] < middle < high[0]]
        slices.append(Slice(aft=aft, forward=forward, pieces=list(_pieces(parts, x, side, shell))))
    return slices


def _pieces(
    parts: Sequence[tuple[Room, Manifold]], x: tuple[float, float], side: Side, shell: np.ndarray
) -> Iterator[Piece]:
    """The rooms' parts in one slice, cut again at every height where one begins or ends."""
    heights = distinct(corner[2] for _, part in parts for corner in bounds_of(part))
    for bottom, top in pairwise(heights):
        layer = box(x, EVERYWHERE, (bottom + GRAZING / 2, top - GRAZING / 2))
        for room, part in parts:
            corners = corners_of(part ^ layer)
            if len(corners) == 0:
                continue
            shell_y = np.interp(corners[:, 0], shell[:, 0], shell[:, 1])
            depth = max((side.y_sign * (shell_y - corners[:, 1])).min(), 0.0)
            yield Piece(room=room, bottom=bottom, top=top, depth=round(depth / DEPTH_STEP) * DEPTH_STEP)


def room_sets(pieces: Sequence[Piece], halves: Mapping[Room, Room]) -> Iterator[frozenset[Room]]:
    """Each set of rooms that a damage of some height and depth opens among the pieces, once.

    Space in no room floods whole, or only its half on the damaged side, or not at all. `halves` maps it to that half.
    """
    heights = distinct(z for piece in pieces for z in (piece.bottom, piece.top))
    middles = [(low + high) / 2 for low, high in pairwise(heights)]
    seen = set()
    for lower_edge, upper_edge in combinations_with_replacement(middles, 2):
        within = [piece for piece in pieces if piece.top > lower_edge and piece.bottom < upper_edge]
        for depth in {piece.depth for piece in within}:
            opened = frozenset(piece.room for piece in within if piece.depth <= depth)
            one_sided = frozenset(halves.get(room, room) for room in opened)
            described = frozenset(room for room in opened if not room.is_undescribed)
            for rooms in (opened, one_sided, described):
                if rooms and rooms not in seen:
                    seen.add(rooms)
                    yield rooms
