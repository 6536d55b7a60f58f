"""The hole in the side, and the part of it that opens each room.

Seen from the side it is a trapezoid. At a height z its length is

    l(z) = length + 2 (z − waterline) tan(flare)

In plan it is a triangle with that base on the shell, and its apex `penetration` inboard. The test method gives the
sizes.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold

from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import bounds_of, centroid_of, edges_of, polygon

_LAYERS_PER_PENETRATION = 8
# In penetrations:
_OUTBOARD_REACH = 5  # beyond the shell, which clears any flare of the hull
_LEAST_CUT = 1e-9  # squared: a smaller area is rounding
_PROBE = 1e-3  # the step inboard that finds the far side of a hull


class Layer(NamedTuple):
    """A horizontal band of a room's opening, in metres in the ship's frame."""

    x: float  # of the point at which the heads are taken
    y: float
    bottom: float
    top: float
    width: float  # along the ship


@dataclass(frozen=True)
class Breach:
    """A trapezoid in the side and a triangle in plan, from the baseline upward without limit. Lengths are in metres."""

    x: float  # of its middle
    side: Side
    shell: float  # distance from the centreline at which the triangle has its base
    waterline: float  # height at which the trapezoid has its nominal length
    length: float
    penetration: float
    flare: float  # rad from the vertical
    least_width: float  # of any room's opening
    hull: Manifold | None = field(default=None, repr=False, compare=False)  # of a multihull, which it may pass through

    def width(self, z: float) -> float:
        """The trapezoid's length at a height above the baseline."""
        if z < 0:
            return 0.0
        return max(self.length + 2 * (z - self.waterline) * math.tan(self.flare), 0.0)

    def plan(self, z: float) -> CrossSection:
        """The triangle at a height above the baseline, carried straight outboard through any flare of the hull."""
        half = self.width(z) / 2
        outside = self.shell + _OUTBOARD_REACH * self.penetration
        apex = (0, self.shell - self.penetration)
        outline = np.array([apex, (half, self.shell), (half, outside), (-half, outside), (-half, self.shell)])
        return polygon(outline * (1, self.side.y_sign) + (self.x, 0))

    def opening(self, room: Room) -> tuple[list[Layer], bool]:
        """The room's part of the hole as seen from the side, and whether that had to be widened.

        A room that the shape misses, or only nicks, gets a slot of the least width over its whole height.
        """
        layers = self._cut(room)
        widest = max((layer.width for layer in layers), default=0.0)
        if widest >= self.least_width:
            return layers, False
        return self._slot(room), True

    def _bands(self, bottom: float, top: float) -> list[tuple[float, float]]:
        """The bottom and the top of each layer between two heights."""
        if top <= bottom:
            return []
        count = max(1, math.ceil((top - bottom) / self.penetration * _LAYERS_PER_PENETRATION))
        return list(pairwise(np.linspace(bottom, top, count + 1).tolist()))

    def _cut(self, room: Room) -> list[Layer]:
        """The layers in which the shape really cuts a room."""
        # In way of the hole the floor may be higher than elsewhere, as on a deck with sheer.
        reached = room.solid ^ Manifold.extrude(self.plan(room.ceiling), room.ceiling + 1.0)
        if reached.is_empty():
            return []
        low, high = bounds_of(reached)
        layers = []
        for bottom, top in self._bands(low[2], high[2]):
            middle = (bottom + top) / 2
            cut = room.solid.slice(middle) ^ self.plan(middle)
            if cut.area() > _LEAST_CUT * self.penetration**2:
                x, y = centroid_of(cut)
                layers.append(Layer(x=x, y=y, bottom=bottom, top=top, width=_length_seen_from_side(cut)))
                layers += self._way_out(cut, bottom, top)
        return layers

    def _way_out(self, cut: CrossSection, bottom: float, top: float) -> list[Layer]:
        """The second hole, in the inner side of a hull that the triangle passes right through."""
        if self.hull is None:
            return []
        middle = (bottom + top) / 2
        step = _PROBE * self.penetration
        moved_inboard = cut.translate((0.0, -self.side.y_sign * step))
        outside_hull = (moved_inboard ^ self.plan(middle)) - self.hull.slice(middle)
        if outside_hull.area() < step**2:
            return []
        x, y = centroid_of(outside_hull)
        return [Layer(x=x, y=y, bottom=bottom, top=top, width=outside_hull.area() / step)]

    def _slot(self, room: Room) -> list[Layer]:
        """Layers of the least width, where the room's wall comes nearest to the middle of the hole."""
        mouth = np.array([self.x, self.side.y_sign * self.shell])
        layers = []
        for bottom, top in self._bands(room.floor, room.ceiling):
            starts, ends = edges_of(room.solid.slice((bottom + top) / 2))
            if len(starts):
                x, y = _nearest_on_edges(starts, ends, mouth)
                layers.append(Layer(x=x, y=y, bottom=bottom, top=top, width=self.least_width))
        return layers


def _nearest_on_edges(starts: np.ndarray, ends: np.ndarray, point: np.ndarray) -> np.ndarray:
    edges = ends - starts
    along = ((point - starts) * edges).sum(axis=1) / (edges**2).sum(axis=1)
    nearest_on_each = starts + np.clip(along, 0, 1)[:, None] * edges
    return nearest_on_each[np.linalg.norm(nearest_on_each - point, axis=1).argmin()]


def _length_seen_from_side(section: CrossSection) -> float:
    """Parts that lie abreast of each other count once."""
    length = 0.0
    reached = -math.inf
    for aft, _, forward, _ in sorted(part.bounds() for part in section.decompose()):
        length += max(forward - max(aft, reached), 0.0)
        reached = max(reached, forward)
    return length
