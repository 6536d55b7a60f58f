"""The planes on which a ship is cut for its drawing."""

from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold

from hydro.statics.solid import bounds_of
from scenarios.ship.ship import Ship

# A view is known by the axis that is normal to it.
SECTION = 0
PROFILE = 1
PLAN = 2

_MOST_PLANS = 4
_SECTIONS = 4
_PLAN_HEIGHTS = (0.51, 0.87)  # shares of a room's height; uneven, so that a cut does not fall on another's deck


class Cut(NamedTuple):
    """The plane on which the coordinate along `axis` is `place`, in m."""

    axis: int
    place: float

    @property
    def shown(self) -> list[int]:
        """The two axes that lie in the plane: the one drawn across, and the one drawn upward."""
        return [axis for axis in range(3) if axis != self.axis]

    def through(self, solid: Manifold) -> CrossSection:
        """What the plane cuts from a solid."""
        turned, height = self._turned(solid)
        return turned.slice(height)

    def outline(self, solid: Manifold) -> CrossSection:
        """The whole solid, projected on the plane."""
        turned, _ = self._turned(solid)
        return turned.project()

    def _turned(self, solid: Manifold) -> tuple[Manifold, float]:
        """The solid turned so that the plane is level, as manifold3d needs it, and the plane's height then."""
        right, up = np.eye(3)[self.shown]
        normal = np.cross(right, up)
        rotation = np.column_stack([[right, up, normal], np.zeros(3)])
        return solid.transform(rotation), normal[self.axis] * self.place


def profile_cut(ship: Ship) -> Cut:
    """Just off the centreline, where a bulkhead may stand; or through one hull of a catamaran."""
    low, _ = bounds_of(ship.hull)
    cuts = [Cut(PROFILE, y) for y in np.linspace(1e-3, 0.9, 10) * low[1]]
    areas = np.array([cut.through(ship.hull).area() for cut in cuts])
    if areas[0] > 0.9 * areas.max():
        return cuts[0]
    return cuts[int(areas.argmax())]


def plan_cuts(ship: Ship) -> list[Cut]:
    """As few heights as show every room, from the top down."""
    unseen = list(ship.rooms)
    heights: list[float] = []
    while unseen and len(heights) < _MOST_PLANS:
        choices = {room.floor + share * (room.ceiling - room.floor) for room in unseen for share in _PLAN_HEIGHTS}
        best = max(sorted(choices), key=lambda z: sum(room.floor < z < room.ceiling for room in unseen))
        heights.append(best)
        unseen = [room for room in unseen if not room.floor < best < room.ceiling]
    if not heights:
        low, high = bounds_of(ship.hull)
        heights.append(float(low[2] + high[2]) / 2)
    return [Cut(PLAN, z) for z in sorted(heights, reverse=True)]


def section_cuts(ship: Ship) -> list[Cut]:
    """Evenly along the ship, and at each damage in place of the nearest."""
    low, high = bounds_of(ship.hull)
    length = high[0] - low[0]
    places = low[0] + length * np.linspace(0.103, 0.853, _SECTIONS)
    for damage in reversed(ship.tables.damage):
        nearest = np.abs(places - damage.x).argmin()
        places[nearest] = damage.x + 1e-5 * length  # a damage is often on a bulkhead
    return [Cut(SECTION, x) for x in places]
