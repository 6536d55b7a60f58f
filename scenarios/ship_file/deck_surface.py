"""The shape of the bulkhead deck: level, or with sheer and camber.

Its height is z(x, y) = D + sheer(x) + c (1 − (2y/B)²), where D is the height at side, c the camber and B the moulded
breadth. The sheer is straight between its points, and level beyond them. All lengths are in metres.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from manifold3d import CrossSection, Manifold

from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, Range, bounds_of, box, outer_edge, polygon
from scenarios.ship_file.hull_tables import ShipTable

RECESS = 0.1  # of a space's volume: the most that may lie on the other side of the deck
_CAMBER_FACETS = 12
_FLOOR_STEPS = 32  # over a space's height, in the search for its floor
_FLOOR_TOLERANCE = 1e-7  # m
_FLOOR_DECIMALS = 6  # which gives back a floor's height as the file has it
_JUST_ABOVE = 1e-6  # of a step, since a slice at a face is ambiguous
_JUST_UNDER = 1e-6  # of the deck's height, since the hull may end at the deck
_LAYER = 100  # times that: the depth of the layer whose plan stands for that of a curved deck


@dataclass(frozen=True, eq=False)
class DeckSurface:
    """A deck that reaches beyond the hull on all sides."""

    height: float  # at side, without sheer
    sheer: np.ndarray  # rows of x and rise
    camber: np.ndarray  # rows of y and rise

    @classmethod
    def of(cls, ship: ShipTable) -> "DeckSurface | None":
        """Return the ship's bulkhead deck, or None if the file does not give its height."""
        if ship.bulkhead_deck is None:
            return None
        sheer = np.reshape(ship.sheer or [], (-1, 2))
        camber = np.empty((0, 2))
        if ship.camber and ship.breadth:
            across = np.linspace(-1, 1, _CAMBER_FACETS + 1)  # as a share of the half-breadth
            camber = np.column_stack([across * ship.breadth / 2, ship.camber * (1 - across**2)])
        return cls(height=ship.bulkhead_deck, sheer=_extended(sheer), camber=_extended(camber))

    @classmethod
    def level(cls, height: float) -> "DeckSurface":
        """Return another deck at this height, without sheer or camber."""
        flat = _extended(np.empty((0, 2)))
        return cls(height=height, sheer=flat, camber=flat)

    @property
    def is_level(self) -> bool:
        """Whether the deck has neither sheer nor camber."""
        return not (self.sheer[:, 1].any() or self.camber[:, 1].any())

    def height_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the deck's height above the baseline at each point of the plan."""
        return self.height + np.interp(x, *self.sheer.T) + np.interp(y, *self.camber.T)

    @cached_property
    def beneath(self) -> Manifold:
        """All space under the deck."""
        low, high = EVERYWHERE
        top = self.camber + np.array([0.0, self.height])
        section = polygon(np.vstack([top, (high, low), (low, low)]))
        # The section is extruded with a ring of vertices at each whole number, and each ring moved to a point of sheer.
        stretches = len(self.sheer) - 1
        prism = Manifold.extrude(section, height=stretches, n_divisions=stretches - 1)

        def onto_sheer(vertices: np.ndarray) -> np.ndarray:
            y, z, ring = vertices.T
            x, rise = self.sheer[ring.round().astype(int)].T
            return np.column_stack([x, y, z + rise])

        return prism.warp_batch(onto_sheer)

    def box(self, x: Range, y: Range, z: Range) -> Manifold:
        """Return a box whose top or bottom follows the deck, if it lies at the deck's nominal height."""
        bottom, top = z
        if not self.is_level and top == self.height:
            return box(x, y, (bottom, EVERYWHERE[1])) ^ self.beneath
        if not self.is_level and bottom == self.height:
            return box(x, y, (0.0, top)) - self.beneath
        return box(x, y, z)

    def share_above(self, solid: Manifold) -> float:
        """Return the share of a space's volume that lies above the deck; 0 for an empty space."""
        above = solid - self.beneath
        return float(above.volume() / (solid.volume() or 1.0))

    def carries(self, solid: Manifold) -> bool:
        """Tell whether a space lies on or above the deck, apart from a well or a recess."""
        return self.share_above(solid) > 1 - RECESS

    def edge(self, hull: Manifold, x: Range, side: Side, drop: float) -> np.ndarray:
        """Return points (x, y, z) within the range `x`, where the surface `drop` under the deck meets one side."""
        outline = outer_edge(_plan(self, hull, drop), x, side.y_sign)
        if len(outline) == 0:
            return np.empty((0, 3))
        outline_x, outline_y = outline.T
        knuckles = self.sheer[:, 0].clip(outline_x[0], outline_x[-1])
        along = np.union1d(outline_x, knuckles)
        y = np.interp(along, outline_x, outline_y)
        return np.column_stack([along, y, self.height_at(along, y) - drop])


def deck_height(space: Manifold) -> float:
    """Return the height of a space's floor, apart from a well: where its plan first has half of its mean area."""
    (_, _, bottom), (_, _, top) = bounds_of(space)
    mean_area = space.volume() / (top - bottom)

    def is_above_floor(z: float) -> bool:
        return space.slice(z).area() >= mean_area / 2

    # The area need not grow with the height, so steps find the first rise before it is bisected.
    step = (top - bottom) / _FLOOR_STEPS
    heights = bottom + step * np.arange(_JUST_ABOVE, _FLOOR_STEPS)
    above = next(filter(is_above_floor, heights), bottom)
    below = max(above - step, bottom)
    while above - below > _FLOOR_TOLERANCE:
        middle = (below + above) / 2
        if is_above_floor(middle):
            above = middle
        else:
            below = middle
    return round(float(above), _FLOOR_DECIMALS)


@lru_cache(maxsize=8)
def _plan(deck: DeckSurface, hull: Manifold, drop: float) -> CrossSection:
    """The hull's plan in the surface `drop` under the deck."""
    margin = _JUST_UNDER * deck.height
    if deck.is_level:
        return hull.slice(deck.height - drop - margin)
    under_top = deck.beneath.translate((0.0, 0.0, -drop - margin))
    under_bottom = deck.beneath.translate((0.0, 0.0, -drop - _LAYER * margin))
    layer = (hull ^ under_top) - under_bottom
    return layer.project()


def _extended(points: np.ndarray) -> np.ndarray:
    """A line carried on level from both its ends."""
    first_rise = points[0, 1] if len(points) else 0.0
    last_rise = points[-1, 1] if len(points) else 0.0
    return np.vstack([(EVERYWHERE[0], first_rise), points, (EVERYWHERE[1], last_rise)])
