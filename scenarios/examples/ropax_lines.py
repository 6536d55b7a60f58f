"""The lines of the `ropax` example. Running this module rewrites its mesh.

A twin-screw ferry of 170 × 28 m: a wide transom with buttock flow, a short parallel body, a fine
entrance with flare, and a raked stem. The shape is invented and follows no built ship.
"""

from pathlib import Path

import meshio
import numpy as np
from scipy.interpolate import PchipInterpolator

TOP = 16.2  # m: three standard superstructure heights above the bulkhead deck
_BILGE_TOP = 7.0  # m: each section is a superellipse below this, and flares above
_FLARE_EXPONENT = 1.2
_BOTTOM_POINTS = 13
_SIDE_HEIGHTS = (7.6, 9.0, 12.5, TOP)

# x, height of the keel, half-breadths at 7 m and at the top, and the exponent of the section's
# superellipse: 2 is a quarter ellipse, 1 a straight V, more is fuller.
_STATIONS = np.array(
    [
        (-5.0, 5.9, 13.0, 13.4, 3.0),
        (0.0, 5.4, 13.4, 13.7, 3.0),
        (10.0, 4.2, 13.8, 14.0, 3.0),
        (22.0, 2.4, 14.0, 14.0, 2.9),
        (36.0, 0.6, 14.0, 14.0, 3.0),
        (50.0, 0.0, 14.0, 14.0, 3.8),
        (66.0, 0.0, 14.0, 14.0, 5.5),
        (92.0, 0.0, 14.0, 14.0, 5.5),
        (108.0, 0.0, 13.6, 14.0, 3.5),
        (124.0, 0.0, 11.8, 14.0, 2.3),
        (140.0, 0.0, 8.3, 13.2, 1.8),
        (154.0, 0.0, 4.5, 11.0, 1.7),
        (164.0, 0.2, 1.7, 6.8, 1.7),
        (168.0, 1.6, 0.7, 3.6, 1.7),
        (170.0, 5.0, 0.15, 0.8, 1.7),
    ]
)
_STEM_RAKE = 7.0  # m forward of the perpendicular, at the top
_RAKE_BEGINS = 154.0  # m
_LBP = 170.0  # m


def _half_section(x: float) -> np.ndarray:
    """Points (x, y, z) on the port side, from the keel to the top."""
    keel, half_breadth, top_half_breadth, fullness = PchipInterpolator(_STATIONS[:, 0], _STATIONS[:, 1:])(x)
    angles = np.linspace(0, np.pi / 2, _BOTTOM_POINTS)  # from straight down
    radius = (np.sin(angles) ** fullness + np.abs(np.cos(angles)) ** fullness) ** (-1 / fullness)
    bottom_y = half_breadth * radius * np.sin(angles)
    bottom_z = _BILGE_TOP - (_BILGE_TOP - keel) * radius * np.cos(angles)
    side_y = half_breadth + (top_half_breadth - half_breadth) * _up_the_side(np.array(_SIDE_HEIGHTS)) ** _FLARE_EXPONENT
    y = np.append(bottom_y, side_y)
    z = np.append(bottom_z, _SIDE_HEIGHTS)
    # Above the waterline the forward sections lean ahead, which rakes the stem.
    toward_stem = np.clip((x - _RAKE_BEGINS) / (_LBP - _RAKE_BEGINS), 0, 1)
    lean = _STEM_RAKE * toward_stem**2 * _up_the_side(z)
    return np.column_stack([x + lean, y, z])


def _up_the_side(z: np.ndarray) -> np.ndarray:
    """0 up to the top of the bilge, and 1 at the top of the hull."""
    return np.clip((z - _BILGE_TOP) / (TOP - _BILGE_TOP), 0, 1)


def hull_mesh() -> tuple[np.ndarray, np.ndarray]:
    """Return the vertices of the closed hull in metres, and its outward-wound triangles as rows of their indices."""
    stations = np.concatenate([np.linspace(-5, 160, 45), [163, 165.5, 167.5, 169, 170]])
    port_halves = np.array([_half_section(x) for x in stations])
    starboard_halves = port_halves[:, :0:-1] * (1, -1, 1)  # from the top down, without the keel
    rings = np.concatenate([port_halves, starboard_halves], axis=1)
    port_points = port_halves.shape[1]

    index = np.arange(rings.shape[0] * rings.shape[1]).reshape(rings.shape[:2])
    following = np.roll(index, -1, axis=1)
    quads = np.stack([index[:-1], following[:-1], following[1:], index[1:]], axis=2)
    port = quads[:, :port_points].reshape(-1, 4)
    starboard = quads[:, port_points:].reshape(-1, 4)
    # The two sides are divided along opposite diagonals, so that the hull is symmetric.
    shell = [port[:, [0, 1, 2]], port[:, [0, 2, 3]], starboard[:, [1, 2, 3]], starboard[:, [1, 3, 0]]]
    transom = _flat_end(index[0], port_points)[:, ::-1]
    stem = _flat_end(index[-1], port_points)
    return rings.reshape(-1, 3).round(4), np.concatenate([*shell, transom, stem])


def _flat_end(ring: np.ndarray, port_points: int) -> np.ndarray:
    """Triangles that face forward and close a ring, between each point to port and its mirror image."""
    port = ring[:port_points]
    starboard = np.append(ring[0], ring[port_points:][::-1])
    upper = np.column_stack([port[:-1], port[1:], starboard[1:]])
    lower = np.column_stack([port[1:-1], starboard[2:], starboard[1:-1]])
    return np.concatenate([upper, lower])


if __name__ == "__main__":
    points, triangles = hull_mesh()
    meshio.write_points_cells(Path(__file__).with_name("ropax.stl"), points, [("triangle", triangles)], binary=True)
