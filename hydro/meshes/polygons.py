"""Dividing quadrilaterals and larger polygons into triangles."""

import numpy as np

from hydro.meshes.holes import flat_patch
from hydro.meshes.topology import vector_areas

_WARP = 1e-4  # of the mesh's diagonal: a quadrilateral whose diagonals miss each other by more is not plane


def triangles_of(polygons: np.ndarray, size: float) -> np.ndarray:
    """Triangles for polygons shaped (polygons, corners, 3), in a mesh whose diagonal is `size`."""
    corner_count = polygons.shape[1]
    if corner_count < 3:
        return np.empty((0, 3, 3))
    if corner_count == 3:
        return polygons
    if corner_count > 4:
        return np.concatenate([polygon[flat_patch(polygon)] for polygon in polygons])
    is_repeated = (polygons == np.roll(polygons, 1, axis=1)).all(axis=2)
    is_triangle = is_repeated.sum(axis=1) == 1
    triangles = polygons[is_triangle][~is_repeated[is_triangle]].reshape(-1, 3, 3)
    return np.concatenate([triangles, _divided(polygons[~is_triangle], size)])


def _divided(quads: np.ndarray, size: float) -> np.ndarray:
    """Two triangles for each plane quadrilateral, and four for each warped one."""
    # A hollow one must be divided along the diagonal that lies inside it.
    would_fold = np.sum(vector_areas(quads[:, :3]) * vector_areas(quads[:, [0, 2, 3]]), axis=1) < 0
    quads = np.where(would_fold[:, None, None], np.roll(quads, 1, axis=1), quads)
    normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1])
    twist = np.abs(np.sum(normals * (quads[:, 1] - quads[:, 0]), axis=1))
    is_warped = ~would_fold & (twist > _WARP * size * np.linalg.norm(normals, axis=1))
    plane = quads[~is_warped]
    warped = quads[is_warped]
    # Either diagonal would favour a side. Four triangles about the middle enclose what the twisted surface does.
    middles = np.broadcast_to(warped.mean(axis=1, keepdims=True), warped.shape)
    fans = np.stack([warped, np.roll(warped, -1, axis=1), middles], axis=2).reshape(-1, 3, 3)
    return np.concatenate([plane[:, :3], plane[:, [0, 2, 3]], fans])
