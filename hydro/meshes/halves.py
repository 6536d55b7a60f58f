"""Hulls of which only one side is given."""

import numpy as np

from hydro.meshes.cracks import WIDEST_CRACK
from hydro.meshes.topology import WELD_DISTANCE, Edges, area_of, diagonal_of, welded

_LARGEST_WALL = 0.2  # of length times depth: with more surface in the plane y = 0, the mesh is not open there
_SHORTEST_CUT = 0.5  # of the length
_LOWEST_CUT = 0.1  # of the depth


def is_one_sided(triangles: np.ndarray) -> bool:
    """Whether the mesh lies on one side of y = 0, to within the width of a crack."""
    y = triangles[..., 1]
    lesser_half_breadth = min(y.max(), -y.min())
    return bool(lesser_half_breadth <= WIDEST_CRACK * diagonal_of(triangles))


def is_open_on_centreline(triangles: np.ndarray) -> bool:
    """Whether a mesh was cut at y = 0, as against a whole hull that has its origin in one side."""
    near = WIDEST_CRACK * diagonal_of(triangles)
    length, _, depth = np.ptp(triangles.reshape(-1, 3), axis=0)
    wall = triangles[np.abs(triangles[..., 1]).max(axis=1) < near]
    if near == 0 or area_of(wall) > _LARGEST_WALL * length * depth:
        return False
    vertices, faces = welded(triangles)
    edges = Edges.of(faces)
    open_edges = vertices[edges.ends[edges.sharing == 1]]
    cut = open_edges[np.abs(open_edges[..., 1]).max(axis=1) < near]
    cut_length = np.abs(cut[:, 1, 0] - cut[:, 0, 0]).sum()
    # A cut also runs up the stem. An open keel alone may be that of a half that lies on its side.
    return bool(cut_length > _SHORTEST_CUT * length and np.ptp(cut[..., 2]) > _LOWEST_CUT * depth)


def with_mirror_image(half: np.ndarray) -> np.ndarray:
    """The triangles of both sides from those of either, without any wall between them."""
    y = half[..., 1]
    outward = y * np.sign(y.max() + y.min())
    on_centreline = outward < 10 * WELD_DISTANCE * diagonal_of(half)
    snapped = half.copy()
    snapped[..., 1] = np.where(on_centreline, 0.0, y)
    shell = snapped[snapped[..., 1].any(axis=1)]
    return np.concatenate([shell, shell[:, ::-1] * (1, -1, 1)])
