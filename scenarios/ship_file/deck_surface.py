"""The shape of the bulkhead deck: level, or with sheer and camber."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from manifold3d import CrossSection, Manifold

from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, Range, bounds_of, box, outer_edge, polygon
from scenarios.ship_file.schema import ShipTable

_CAMBER_FACETS = 12
_FLOOR_SEARCH = 32  # steps over a space's height
RECESS = 0.1  # of a space's volume: the most that may lie on the other side of the deck


@dataclass(frozen=True, eq=False)
class DeckSurface:
    """Sheer is straight between its points, and camber a parabola that is zero at the moulded breadth."""

    height: float
    sheer: np.ndarray  # rows of x and rise
    camber: np.ndarray  # rows of y and rise

    @classmethod
    def of(cls, ship: ShipTable) -> "DeckSurface | None":
        if ship.bulkhead_deck is None:
            return None
        across = np.linspace(-1, 1, _CAMBER_FACETS + 1 if ship.camber else 0)
        camber = np.column_stack([across * (ship.breadth or 0.0) / 2, ship.camber * (1 - across**2)])
        return cls(ship.bulkhead_deck, _extended(np.reshape(ship.sheer or [], (-1, 2))), _extended(camber))

    @classmethod
    def level(cls, height: float) -> "DeckSurface":
        """Another deck, without sheer or camber."""
        flat = _extended(np.empty((0, 2)))
        return cls(height, flat, flat)

    @property
    def is_level(self) -> bool:
        return not (self.sheer[:, 1].any() or self.camber[:, 1].any())

    def height_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        return self.height + np.interp(x, *self.sheer.T) + np.interp(y, *self.camber.T)

    @cached_property
    def beneath(self) -> Manifold:
        """All space under the deck."""
        low, high = EVERYWHERE
        section = polygon(np.vstack([self.camber + np.array([0.0, self.height]), (high, low), (low, low)]))

        def onto_sheer(points: np.ndarray) -> np.ndarray:
            x, rise = self.sheer[points[:, 2].round().astype(int)].T
            return np.column_stack([x, points[:, 0], points[:, 1] + rise])

        return Manifold.extrude(section, len(self.sheer) - 1, len(self.sheer) - 2).warp_batch(onto_sheer)

    def box(self, x: Range, y: Range, z: Range) -> Manifold:
        """A box whose top or bottom follows the deck, if it lies at the deck's nominal height."""
        if not self.is_level and z[1] == self.height:
            return box(x, y, (z[0], EVERYWHERE[1])) ^ self.beneath
        if not self.is_level and z[0] == self.height:
            return box(x, y, (0.0, z[1])) - self.beneath
        return box(x, y, z)

    def share_above(self, solid: Manifold) -> float:
        return float((solid - self.beneath).volume() / (solid.volume() or 1.0))

    def carries(self, solid: Manifold) -> bool:
        """Whether a space lies on or above the deck, apart from a well or a recess."""
        return self.share_above(solid) > 1 - RECESS

    def edge(self, hull: Manifold, x: Range, side: Side, drop: float) -> np.ndarray:
        """Points (x, y, z) where the surface `drop` under the deck meets one side of the hull."""
        outline = outer_edge(_plan(self, hull, drop), x, side.y_sign)
        if len(outline) == 0:
            return np.empty((0, 3))
        along = np.union1d(outline[:, 0], self.sheer[:, 0].clip(outline[0, 0], outline[-1, 0]))
        y = np.interp(along, *outline.T)
        return np.column_stack([along, y, self.height_at(along, y) - drop])


def deck_height(space: Manifold) -> float:
    """The height of a space's floor, apart from a well: where its plan first has half of its mean area."""
    (_, _, low), (_, _, high) = bounds_of(space)
    wanted = space.volume() / (high - low) / 2
    step = (high - low) / _FLOOR_SEARCH
    heights = low + step * np.arange(1e-6, _FLOOR_SEARCH)
    above = next((z for z in heights if space.slice(z).area() >= wanted), low)
    below = max(above - step, low)
    while above - below > 1e-7:
        middle = (below + above) / 2
        below, above = (below, middle) if space.slice(middle).area() >= wanted else (middle, above)
    return round(float(above), 6)


@lru_cache(maxsize=8)
def _plan(deck: DeckSurface, hull: Manifold, drop: float) -> CrossSection:
    thin = 1e-6 * deck.height  # just under the deck, because the hull may end at it
    if deck.is_level:
        return hull.slice(deck.height - drop - thin)
    upper, lower = (deck.beneath.translate((0.0, 0.0, -drop - depth)) for depth in (thin, 100 * thin))
    return ((hull ^ upper) - lower).project()


def _extended(points: np.ndarray) -> np.ndarray:
    """A line carried on level from both its ends."""
    first, last = points[[0, -1], 1] if len(points) else (0.0, 0.0)
    return np.vstack([(EVERYWHERE[0], first), points, (EVERYWHERE[1], last)])
