"""Fewer triangles for a dense hull, within a checked error in volume and KM."""

import numpy as np
from manifold3d import Manifold

from hydro.meshes.decimation import decimated
from hydro.meshes.topology import diagonal_of, vector_areas
from hydro.statics.solid import below, bounds_of, corners_of, is_symmetric, mesh_of, solid_from

DENSE = 12_000  # triangles: a hull with no more is left as it is
VOLUME_ERROR = 5e-4
KM_ERROR = 4e-4  # of the breadth
_COUNTS = (20_000, 10_000, 6000, 4000, 2700)  # of triangles: the fewest that keeps within the errors is taken
_UNSEEN, _LEVEL = 2e-5, 3e-4  # of the diagonal
_LOPSIDED = 2e-4  # of the volume: the two sides of a dense mesh are often faceted differently
_DRAUGHTS = (0.25, 0.35, 0.5, 0.65, 0.8)  # of the depth


def simplified(hull: Manifold) -> tuple[Manifold, list[str]]:
    """The hull with about as many triangles as an ordinary one, or with as many more as the errors demand."""
    if hull.num_tri() <= DENSE:
        return hull, []
    low, high = bounds_of(hull)
    draughts = low[2] + np.array(_DRAUGHTS) * (high - low)[2]
    volumes, metacentres = _upright(hull, draughts)
    size = diagonal_of(np.array([low, high]))
    symmetric = is_symmetric(hull, _LOPSIDED)
    # manifold3d is the faster, but alone it would lose a few tenths of a per cent of a curved hull's volume.
    meshes = [mesh_of(hull.simplify(_UNSEEN * size))]
    for count in _COUNTS if len(meshes[0][1]) > _COUNTS[-2] else ():
        meshes.append(decimated(*meshes[-1], count))
    for vertices, faces in reversed(meshes):
        coarse = _within_bounds(vertices, faces, hull, _LEVEL * size)
        if symmetric:
            port = coarse.trim_by_plane((0, 1, 0), 0.0)
            coarse = port + port.mirror((0, 1, 0))
        coarse_volumes, coarse_metacentres = _upright(coarse, draughts)
        in_volume, in_km = np.abs(coarse_volumes / volumes - 1).max(), np.abs(coarse_metacentres - metacentres).max()
        if in_volume <= VOLUME_ERROR and in_km <= KM_ERROR * (high - low)[1]:
            return coarse, [
                f"simplified {hull.num_tri():,} triangles to {coarse.num_tri():,}. At draughts from {draughts[0]:.3g} "
                f"to {draughts[-1]:.3g} m that changes the volume by up to {in_volume:.3%} and KM by {in_km:.4f} m."
            ]
    return hull, [f"its {hull.num_tri():,} triangles cannot be simplified closely enough, so the work will be slow."]


def _within_bounds(vertices: np.ndarray, faces: np.ndarray, hull: Manifold, tolerance: float) -> Manifold:
    """Rooms and the bulkhead deck are given by the hull's exact extent, and by the height of a level top."""
    low, high = bounds_of(hull)
    vertices = vertices.clip(low, high)
    if hull.slice(high[2] - 1e-3 * tolerance).area() > 0.2 * hull.slice(high[2] - 20 * tolerance).area():
        areas = vector_areas(vertices[faces])
        level = areas[:, 2] > 0.99 * np.linalg.norm(areas, axis=1)
        vertices[faces[level & (vertices[faces, 2].min(axis=1) > high[2] - tolerance)], 2] = high[2]
    return solid_from(vertices, faces)


def _upright(hull: Manifold, draughts: np.ndarray) -> np.ndarray:
    """The displaced volume and KM at each draught, as two rows."""
    found = []
    for draught in draughts[::-1]:
        hull = below(hull, (0, 0, 1), draught)
        corners = corners_of(hull).reshape(-1, 3, 3) - (0, 0, draught)
        cones = np.linalg.det(corners) / 6
        volume, kb = cones.sum(), draught + cones @ corners[..., 2].sum(axis=1) / 4 / cones.sum()
        plane = corners[np.abs(corners[..., 2]).max(axis=1) < 1e-9 * np.ptp(draughts)]
        areas, y = vector_areas(plane)[:, 2], plane[..., 1]
        inertia = areas @ ((y**2).sum(axis=1) + y.sum(axis=1) ** 2) / 12
        found.append((volume, kb + inertia / volume))
    return np.array(found[::-1]).T
