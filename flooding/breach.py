"""The hole in the side, and the part of it that opens each room."""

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


class Layer(NamedTuple):
    """A horizontal band of a room's opening."""

    x: float
    y: float
    bottom: float
    top: float
    width: float


@dataclass(frozen=True)
class Breach:
    """A trapezoid in the side and a triangle in plan, from the baseline upward without limit."""

    x: float
    side: Side
    shell: float  # distance from the centreline at which the triangle has its base
    waterline: float  # height at which the trapezoid has its nominal length
    length: float
    penetration: float
    flare: float  # rad from the vertical
    least_width: float  # of any room's opening
    hull: Manifold | None = field(default=None, repr=False, compare=False)  # of a multihull, which it may pass through

    def width(self, z: float) -> float:
        """The trapezoid's length at a height."""
        return max(self.length + 2 * (z - self.waterline) * math.tan(self.flare), 0.0) if z >= 0 else 0.0

    def plan(self, z: float) -> CrossSection:
        """The triangle at a height, carried straight outboard through any flare of the hull."""
        half, outside = self.width(z) / 2, self.shell + 5 * self.penetration
        outline = [(0, self.shell - self.penetration), (half, self.shell), (half, outside)]
        outline += [(-half, outside), (-half, self.shell)]
        return polygon(np.array(outline) * (1, self.side.y_sign) + (self.x, 0))

    def opening(self, room: Room) -> tuple[list[Layer], bool]:
        """The room's part of the hole as seen from the side, and whether that had to be widened.

        A room that the shape misses, or only nicks, gets a slot of the least width over its whole height.
        """
        layers = self._cut(room)
        if max((layer.width for layer in layers), default=0.0) >= self.least_width:
            return layers, False
        return self._slot(room), True

    def _bands(self, bottom: float, top: float) -> list[tuple[float, float]]:
        count = max(1, math.ceil((top - bottom) / self.penetration * _LAYERS_PER_PENETRATION))
        return list(pairwise(np.linspace(bottom, top, count + 1).tolist())) if top > bottom else []

    def _cut(self, room: Room) -> list[Layer]:
        layers = []
        # In way of the hole the floor may be higher than elsewhere, as on a deck with sheer.
        reached = room.solid ^ Manifold.extrude(self.plan(room.ceiling), room.ceiling + 1.0)
        if reached.is_empty():
            return []
        for bottom, top in self._bands(*np.array(bounds_of(reached))[:, 2]):
            middle = (bottom + top) / 2
            cut = room.solid.slice(middle) ^ self.plan(middle)
            if cut.area() > 1e-9 * self.penetration**2:
                x, y = centroid_of(cut)
                layers.append(Layer(x, y, bottom, top, _length_seen_from_side(cut)))
                layers += self._way_out(cut, bottom, top)
        return layers

    def _way_out(self, cut: CrossSection, bottom: float, top: float) -> list[Layer]:
        """The second hole, in the inner side of a hull that the triangle passes right through."""
        if self.hull is None:
            return []
        middle, step = (bottom + top) / 2, 1e-3 * self.penetration
        beyond = (cut.translate((0.0, -self.side.y_sign * step)) ^ self.plan(middle)) - self.hull.slice(middle)
        if beyond.area() < step**2:
            return []
        x, y = centroid_of(beyond)
        return [Layer(x, y, bottom, top, beyond.area() / step)]

    def _slot(self, room: Room) -> list[Layer]:
        mouth = np.array([self.x, self.side.y_sign * self.shell])
        layers = []
        for bottom, top in self._bands(room.floor, room.ceiling):
            start, end = edges_of(room.solid.slice((bottom + top) / 2))
            if len(start):
                along = ((mouth - start) * (end - start)).sum(axis=1) / ((end - start) ** 2).sum(axis=1)
                nearest = start + np.clip(along, 0, 1)[:, None] * (end - start)
                x, y = nearest[np.linalg.norm(nearest - mouth, axis=1).argmin()]
                layers.append(Layer(x, y, bottom, top, self.least_width))
        return layers


def _length_seen_from_side(section: CrossSection) -> float:
    length, reached = 0.0, -math.inf
    for aft, _, forward, _ in sorted(part.bounds() for part in section.decompose()):
        length += max(forward - max(aft, reached), 0.0)
        reached = max(reached, forward)
    return length
