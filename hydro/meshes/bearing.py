"""Which way a hull faces, as far as its shape tells. The triangles may be loose and wound either way."""

import numpy as np

from hydro.meshes.topology import unit, vector_areas

_SAMPLES = 40_000  # random points on the surface
_END = 0.01  # of the length
_STRIPS = 24  # across the breadth
_NARROWEST_TRANSOM = 0.5  # of the breadth
_LEAST_SLOPING = 0.1  # of length times breadth
_SLOPING = (0.1, 0.95)  # the range of a sloping face's unit normal, along z
_PLUMB_LINES = 100


def bow_sign(triangles: np.ndarray) -> int:
    """1 if the hull has a transom aft and a stem forward, −1 if the reverse, and 0 if its ends are not that unlike."""
    areas = np.linalg.norm(vector_areas(triangles), axis=1)
    if not areas.sum() > 0:
        return 0
    random = np.random.default_rng(0)
    chosen = triangles[random.choice(len(triangles), _SAMPLES, p=areas / areas.sum())]
    corner_weights = random.dirichlet(np.ones(3), _SAMPLES)
    x, y, _ = np.einsum("ij,ijk->ki", corner_weights, chosen)
    breadth = np.ptp(y) or 1.0
    strips = ((y - y.min()) / breadth * _STRIPS).astype(int).clip(max=_STRIPS - 1)

    def share_of_breadth(end: float) -> float:
        is_at_end = abs(x - end) <= _END * np.ptp(x)
        return len(np.unique(strips[is_at_end])) / _STRIPS

    aft = share_of_breadth(x.min())
    fore = share_of_breadth(x.max())
    if aft > _NARROWEST_TRANSOM and aft > 2 * fore:
        return 1
    if fore > _NARROWEST_TRANSOM and fore > 2 * aft:
        return -1
    return 0


def keel_sign(triangles: np.ndarray) -> int:
    """1 if the sloping surfaces face down, as bilges and flare do, −1 if they face up, and 0 if neither is clear."""
    areas = vector_areas(triangles)
    extent = np.ptp(triangles.reshape(-1, 3), axis=0)
    length, breadth, depth = extent
    flatness = np.abs(unit(areas)[:, 2])
    is_sloping = (flatness > _SLOPING[0]) & (flatness < _SLOPING[1])
    plan_areas = np.where(is_sloping, np.abs(areas[:, 2]), 0.0)
    if plan_areas.sum() <= _LEAST_SLOPING * length * breadth:
        return 0

    chosen = np.random.default_rng(0).choice(len(triangles), _PLUMB_LINES, p=plan_areas / plan_areas.sum())
    points = triangles[chosen].mean(axis=1)
    facing = _facing(triangles[areas[:, 2] != 0], points, margin=1e-3 * depth)
    # Under an open deck a face is alone on its plumb line, and is taken to face away from the middle.
    middle = triangles.min(axis=(0, 1)) + extent / 2
    away = np.sign(areas[chosen, 2] * np.sum(areas[chosen] * (points - middle), axis=1))
    share_facing_down = np.mean(np.where(facing == 0, away, facing) < 0)
    if share_facing_down > 0.75:
        return 1
    if share_facing_down < 0.25:
        return -1
    return 0


def _facing(triangles: np.ndarray, points: np.ndarray, margin: float) -> np.ndarray:
    """For each point: 1 if surfaces lie only under it, −1 if only above it, and else 0."""
    aft, starboard, _ = triangles.min(axis=1).T
    fore, port, _ = triangles.max(axis=1).T
    facing = []
    for x, y, z in points:
        is_near = (aft <= x) & (x <= fore) & (starboard <= y) & (y <= port)
        corners = triangles[is_near] - (x, y, z)
        # The plumb line's barycentric coordinates in each triangle, to a common scale.
        weights = np.cross(np.roll(corners, -1, axis=1), np.roll(corners, 1, axis=1))[..., 2]
        is_hit = (weights > 0).all(axis=1) | (weights < 0).all(axis=1)
        heights = np.sum(weights[is_hit] * corners[is_hit, :, 2], axis=1) / weights[is_hit].sum(axis=1)
        has_surface_under = (heights < -margin).any()
        has_surface_above = (heights > margin).any()
        facing.append(int(has_surface_under) - int(has_surface_above))
    return np.array(facing)
