"""Every damage that regulation 7 counts: a run of zones, a depth and a height, with its probability."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from flooding.side import Side
from scenarios.rules.extent import DEPTH_STEP, GRAZING
from scenarios.ship.ship import Ship
from scenarios.subdivision.layout import Piece, pieces_in, shell_of
from scenarios.subdivision.probability import Zones, stays_below

RoomSet = frozenset[str]
Alternative = Mapping[str, str | None]
"""What may flood in place of some rooms: nothing of a full tank (7-3.1), and half or nothing of undescribed space."""


@dataclass(frozen=True)
class Reach:
    """A damage in plan: it opens `pieces` if it is high enough, and stops at a barrier `b` from the shell."""

    side: Side
    first: int
    last: int
    b: float
    p: float  # with r
    pieces: tuple[Piece, ...]

    @property
    def least_depth(self) -> float:
        return max((piece.depth for piece in self.pieces), default=0.0)


@dataclass(frozen=True)
class ZoneDamage:
    """A damage that ends under the deck at `height`, which is infinite for the highest."""

    reach: Reach
    height: float
    v: float
    extents: tuple[RoomSet, ...]  # the rooms opened from the bottom up, and then by each lesser extent (7-2.6.2)


def reaches_on(ship: Ship, zones: Zones, side: Side) -> Iterator[Reach]:
    shell, half = shell_of(ship, side), zones.breadth / 2
    in_zone = [list(pieces_in(ship, zones, zone, side, shell)) for zone in range(len(zones))]
    for first, last in zones.groups():
        pieces = [piece for own in in_zone[first : last + 1] for piece in own]
        front, behind = 0.0, 0.0
        while behind < half:
            opened = tuple(one for one in pieces if one.depth < front + DEPTH_STEP)
            met = {(one.room, one.bottom, one.top) for one in opened}
            spared = [one for one in pieces if (one.room, one.bottom, one.top) not in met]
            b = barrier_distance(shell, zones.limits[first], zones.limits[last + 1], spared, half)
            b = half if b > half - GRAZING else max(b, behind)
            yield Reach(
                side, first, last, b, zones.opening(first, last, b) - zones.opening(first, last, behind), opened
            )
            front, behind = min((one.depth for one in spared), default=math.inf), b


def barrier_distance(shell: np.ndarray, aft: float, forward: float, spared: Sequence[Piece], most: float) -> float:
    """b: the mean distance from the shell to a vertical plane that passes outboard of the pieces (7-1.1).

    The plane is turned to make it greatest, but it counts for no more than twice the least distance.
    """
    if not spared:
        return most
    x = np.union1d(shell[:, 0].clip(aft, forward), (aft, forward))
    side, middle = np.interp(x, *shell.T), (aft + forward) / 2
    corners = np.concatenate([piece.plan for piece in spared])
    # The unknowns are b, and the plane's offset at the middle and its slope.
    rows = [
        np.array([[1.0, 1.0, 0.0, np.trapezoid(side, x) / (forward - aft)]]),
        np.column_stack([np.full(len(x), 0.5), np.ones(len(x)), x - middle, side]),
        np.column_stack([np.zeros(len(corners)), -np.ones(len(corners)), middle - corners[:, 0], -corners[:, 1]]),
    ]
    limits = np.concatenate(rows)
    best = linprog((-1.0, 0.0, 0.0), limits[:, :3], limits[:, 3], bounds=[(None, most), (None, None), (None, None)])
    return max(float(best.x[0]), 0.0)


def by_height(reach: Reach, draught: float, uncertain: Sequence[Alternative]) -> Iterator[ZoneDamage]:
    """One damage for each deck above the waterline beyond which other rooms are opened. Their v sum to 1.

    Each extent is also tried with each of the `uncertain` alternatives.
    """
    decks = sorted({piece.bottom for piece in reach.pieces if piece.bottom > draught})
    found = {_extents(reach.pieces, height, uncertain): height for height in (*decks, math.inf)}
    lower = 0.0
    for extents, height in sorted(found.items(), key=lambda item: item[1]):
        upper = stays_below(height, draught)
        yield ZoneDamage(reach, height, upper - lower, extents)
        lower = upper


def _extents(pieces: Sequence[Piece], height: float, uncertain: Sequence[Alternative]) -> tuple[RoomSet, ...]:
    under = [piece for piece in pieces if piece.bottom < height - GRAZING]
    tops = sorted({piece.top for piece in under}) or [height]
    extents = [frozenset(piece.room for piece in under if piece.top > top - GRAZING) for top in tops]
    for instead in uncertain:
        changed = ((instead.get(name, name) for name in rooms) for rooms in list(extents))
        extents += [frozenset(name for name in names if name) for names in changed]
    return tuple(dict.fromkeys(extents))
