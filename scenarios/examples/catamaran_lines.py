"""The lines of the `catamaran` example. Running this module rewrites its mesh.

A fast ferry of 84 × 24 m: two round-bilged hulls with transoms and fine bows, under a cross-structure whose
bottom, the wet deck, rises toward the bow. The shape is invented and follows no built craft.
"""

from pathlib import Path

import meshio
import numpy as np
from manifold3d import Manifold
from scipy.interpolate import PchipInterpolator

from hydro.statics.solid import mesh_of

HULL_CENTRE = 9.5  # m from the centreline
WET_DECK = 5.2  # m above the baseline
LENGTH = 84  # m
TOP = 12.2  # m: three standard superstructure heights above the vehicle deck
_KNUCKLE = 3.6  # m: the sides are upright above it
_BILGE_POINTS = 9  # from the keel to each knuckle
_SECTIONS = 22

# x, height of the keel, half-breadth of one hull, and the exponent of the section's superellipse.
_STATIONS = np.array(
    [
        (0.0, 1.3, 2.5, 3.0),
        (14.0, 0.6, 2.5, 2.9),
        (28.0, 0.1, 2.5, 2.7),
        (42.0, 0.0, 2.5, 2.4),
        (56.0, 0.0, 2.25, 2.1),
        (70.0, 0.1, 1.45, 1.8),
        (80.0, 0.5, 0.55, 1.6),
        (84.0, 1.6, 0.1, 1.5),
    ]
)


def _section(x: float) -> np.ndarray:
    """Points (x, y, z) around the port hull: half a superellipse from knuckle to knuckle, and the top corners."""
    keel, half_breadth, fullness = PchipInterpolator(_STATIONS[:, 0], _STATIONS[:, 1:])(x)
    angles = np.linspace(-np.pi / 2, np.pi / 2, 2 * _BILGE_POINTS - 1)  # from straight down
    radius = (np.abs(np.sin(angles)) ** fullness + np.abs(np.cos(angles)) ** fullness) ** (-1 / fullness)
    bilge_y = half_breadth * radius * np.sin(angles)
    bilge_z = _KNUCKLE - (_KNUCKLE - keel) * radius * np.cos(angles)
    y = np.append(bilge_y, (half_breadth, -half_breadth))
    z = np.append(bilge_z, (TOP, TOP))
    return np.column_stack([np.full(len(y), x), HULL_CENTRE + y, z])


def hull_solid() -> Manifold:
    """Return the two hulls and the cross-structure, in metres. Each is convex, so it is the wrapping of its points."""
    sections = [_section(x) for x in np.linspace(0, LENGTH, _SECTIONS)]
    port_hull = Manifold.hull_points(np.concatenate(sections).round(3))
    starboard_hull = port_hull.mirror((0, 1, 0))
    profile = [(0.0, WET_DECK), (64.0, WET_DECK), (76.0, 6.3), (78.0, TOP), (0.0, TOP)]  # x and z
    corners = [(x, y, z) for x, z in profile for y in (-HULL_CENTRE, HULL_CENTRE)]
    cross_structure = Manifold.hull_points(np.array(corners))
    return (port_hull + cross_structure + starboard_hull).as_original().simplify(1e-4)


if __name__ == "__main__":
    points, triangles = mesh_of(hull_solid())
    meshio.write_points_cells(Path(__file__).with_name("catamaran.stl"), points, [("triangle", triangles)], binary=True)
