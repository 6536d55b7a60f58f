"""Fewer triangles for a dense hull, within a checked error in volume and KM."""

import numpy as np
from manifold3d import Manifold

from hydro.meshes.decimation import decimated
from hydro.meshes.topology import diagonal_of, vector_areas
from hydro.statics.solid import below, bounds_of, corners_of, is_symmetric, mesh_of, solid_from

DENSE = 12_000  # triangles: a hull with no more is left as it is
VOLUME_ERROR = 5e-4  # of the displaced volume
KM_ERROR = 4e-4  # of the breadth
_COUNTS = (20_000, 10_000, 6000, 4000, 2700)  # of triangles: the fewest that keeps within the errors is taken
_UNSEEN = 2e-5  # of the diagonal: how far manifold3d's own simplification may move the surface
_LEVEL = 3e-4  # of the same: how far under a level top its faces may have sunk
_LOPSIDED = 2e-4  # of the volume: the two sides of a dense mesh are often faceted differently
_DRAUGHTS = (0.25, 0.35, 0.5, 0.65, 0.8)  # of the depth


def simplified(hull: Manifold) -> tuple[Manifold, list[str]]:
    """The hull with about as many triangles as an ordinary one, or with as many more as the errors demand.

    A notice comes with it, which gives the errors or says that the hull was left dense.
    """
    if hull.num_tri() <= DENSE:
        return hull, []
    low, high = bounds_of(hull)
    _, breadth, depth = high - low
    draughts = low[2] + np.array(_DRAUGHTS) * depth
    volumes, kms = _upright(hull, draughts)
    size = diagonal_of(np.array([low, high]))
    symmetric = is_symmetric(hull, _LOPSIDED)
    # manifold3d is the faster, but alone it would lose a few tenths of a per cent of a curved hull's volume.
    vertices, faces = mesh_of(hull.simplify(_UNSEEN * size))
    meshes = [(vertices, faces)]
    if len(faces) > _COUNTS[-2]:
        for count in _COUNTS:
            vertices, faces = decimated(vertices, faces, count)
            meshes.append((vertices, faces))

    for vertices, faces in reversed(meshes):
        coarse = _within_bounds(vertices, faces, hull, _LEVEL * size)
        if symmetric:
            port = coarse.trim_by_plane((0, 1, 0), 0.0)
            coarse = port + port.mirror((0, 1, 0))
        coarse_volumes, coarse_kms = _upright(coarse, draughts)
        volume_error = np.abs(coarse_volumes / volumes - 1).max()
        km_error = np.abs(coarse_kms - kms).max()
        if volume_error <= VOLUME_ERROR and km_error <= KM_ERROR * breadth:
            return coarse, [
                f"simplified {hull.num_tri():,} triangles to {coarse.num_tri():,}. At draughts from {draughts[0]:.3g} "
                f"to {draughts[-1]:.3g} m that changes the volume by up to {volume_error:.3%} "
                f"and KM by {km_error:.4f} m."
            ]
    return hull, [f"its {hull.num_tri():,} triangles cannot be simplified closely enough, so the work will be slow."]


def _within_bounds(vertices: np.ndarray, faces: np.ndarray, hull: Manifold, tolerance: float) -> Manifold:
    """The coarse mesh as a solid within the hull's extent, and with a level top where the hull has one.

    Rooms and the bulkhead deck are given by that extent, and by the height of that top.
    """
    low, high = bounds_of(hull)
    top = high[2]
    vertices = vertices.clip(low, high)
    has_level_top = hull.slice(top - 1e-3 * tolerance).area() > 0.2 * hull.slice(top - 20 * tolerance).area()
    if has_level_top:
        areas = vector_areas(vertices[faces])
        faces_up = areas[:, 2] > 0.99 * np.linalg.norm(areas, axis=1)
        is_near_top = vertices[faces, 2].min(axis=1) > top - tolerance
        vertices[faces[faces_up & is_near_top], 2] = top
    return solid_from(vertices, faces)


def _upright(hull: Manifold, draughts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The displaced volume (m³) and KM (m) at each of some rising draughts."""
    volumes = np.empty(len(draughts))
    kms = np.empty(len(draughts))
    wetted = hull
    for index in reversed(range(len(draughts))):  # so that each cut has less to work on
        draught = draughts[index]
        wetted = below(wetted, (0, 0, 1), draught)
        corners = corners_of(wetted).reshape(-1, 3, 3) - (0, 0, draught)
        cones = np.linalg.det(corners) / 6  # the volumes of the tetrahedra from the origin
        volume = cones.sum()
        kb = draught + cones @ corners[..., 2].sum(axis=1) / 4 / volume

        waterplane = corners[np.abs(corners[..., 2]).max(axis=1) < 1e-9 * np.ptp(draughts)]
        y = waterplane[..., 1]
        inertia = vector_areas(waterplane)[:, 2] @ ((y**2).sum(axis=1) + y.sum(axis=1) ** 2) / 12
        volumes[index] = volume
        kms[index] = kb + inertia / volume
    return volumes, kms
