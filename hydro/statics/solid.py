"""Closed solids and their sections, on top of manifold3d. Lengths are in metres."""

from collections.abc import Sequence

import numpy as np
from manifold3d import CrossSection, Manifold, Mesh64

Range = Sequence[float] | np.ndarray  # the lower end and the upper
EVERYWHERE = (-1e4, 1e4)  # m: a range that holds any ship


def solid_from(vertices: np.ndarray, faces: np.ndarray) -> Manifold:
    """The solid inside a closed mesh that is wound anticlockwise as seen from outside."""
    return Manifold(Mesh64(np.array(vertices, np.float64, order="C"), np.array(faces, np.uint64, order="C")))


def mesh_of(solid: Manifold) -> tuple[np.ndarray, np.ndarray]:
    """The vertices, shaped (vertex, 3), and the faces as rows of three of their numbers."""
    mesh = solid.to_mesh64()
    return np.array(mesh.vert_properties[:, :3]), np.array(mesh.tri_verts, dtype=np.int64)


def corners_of(solid: Manifold) -> np.ndarray:
    """Three rows of coordinates for each triangle."""
    vertices, faces = mesh_of(solid)
    return np.ascontiguousarray(vertices[faces.ravel()])


def bounds_of(solid: Manifold) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and the highest x, y and z."""
    low, high = np.reshape(solid.bounding_box(), (2, 3))
    return low, high


def box(x: Range, y: Range, z: Range) -> Manifold:
    """The solid that spans a range along each axis."""
    size = (x[1] - x[0], y[1] - y[0], z[1] - z[0])
    return Manifold.cube(size).translate((x[0], y[0], z[0]))


def rectangle(x: Range, y: Range) -> CrossSection:
    """The section that spans a range along each of its two axes."""
    return CrossSection.square((x[1] - x[0], y[1] - y[0])).translate((x[0], y[0]))


def polygon(points: np.ndarray | Sequence[tuple[float, float]]) -> CrossSection:
    """The region inside an outline of either winding."""
    return CrossSection.even_odd([np.array(points, dtype=float)])


def below(solid: Manifold, up: Sequence[float], level: float) -> Manifold:
    """The part where up · r < level."""
    return solid.trim_by_plane((-up[0], -up[1], -up[2]), -level)


def stood_on_stern(solid: Manifold) -> Manifold:
    """The solid turned so that `slice(x)` gives its transverse section at x, in (y, z)."""
    return solid.transform(np.array([[0.0, 1, 0, 0], [0, 0, 1, 0], [1, 0, 0, 0]]))


def seen_from_side(solid: Manifold) -> CrossSection:
    """The solid's outline in (x, z)."""
    return solid.transform(np.array([[1.0, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0]])).project()


def is_symmetric(solid: Manifold, tolerance: float) -> bool:
    """Whether port mirrors starboard, to within the fraction `tolerance` of the volume."""
    unmatched = solid - solid.mirror((0, 1, 0))
    return bool(unmatched.volume() <= tolerance * solid.volume())


def edges_of(section: CrossSection) -> tuple[np.ndarray, np.ndarray]:
    """Where each edge of the outline starts and ends. The inside lies to the left."""
    loops = [np.asarray(loop) for loop in section.to_polygons()]
    if not loops:
        return np.empty((0, 2)), np.empty((0, 2))
    start = np.concatenate(loops)
    end = np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
    return start, end


def centroid_of(section: CrossSection) -> np.ndarray:
    """The centre of the section's area, in its own two coordinates."""
    start, end = edges_of(section)
    origin = start[0]  # a point nearby keeps the rounding errors small
    start, end = start - origin, end - origin
    twice_area = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]
    return origin + twice_area @ (start + end) / (3 * twice_area.sum())


def outer_edge(section: CrossSection, x: Range, y_sign: float) -> np.ndarray:
    """Points (x, y) along one side of a plan section, at its corners within a range of x.

    `y_sign` is 1 for the port side and −1 for starboard.
    """
    start, end = edges_of(section ^ rectangle(x, EVERYWHERE))
    runs_lengthwise = start[:, 0] != end[:, 0]
    start, end = start[runs_lengthwise], end[runs_lengthwise]
    stations = np.unique(np.concatenate([start[:, 0], end[:, 0]]))
    if len(stations) == 0:
        return np.empty((0, 2))
    along = (stations[:, None] - start[:, 0]) / (end[:, 0] - start[:, 0])
    outward = y_sign * (start[:, 1] + along * (end[:, 1] - start[:, 1]))  # (station, edge)
    meets_station = (along >= -1e-9) & (along <= 1 + 1e-9)
    outermost = np.where(meets_station, outward, -np.inf).max(axis=1)
    return np.column_stack([stations, y_sign * outermost])
