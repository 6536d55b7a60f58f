"""The mean roll moment of waves, from the second-order pressure on the hull (Pinkster 1980).

The far field gives no roll moment. With φ the whole first-order potential, X the displacement of a point of the hull,
ζ the elevation against it, and n the outward normal, the mean force in the hull's own axes is

    F = −∮ ½ ρ g ζ² n / √(1 − n_z²) dl + ∫ ρ (½ |∇φ|² + X · ∇∂φ/∂t) n dS

and the moment has r × n in place of n. In level axes the first-order force F₁, turned through α, adds α × F₁.

The velocity along the hull is found by differences of φ between panels, which costs no further Green's functions.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from hydro.sea.water import Water

# The loads, in the order of the forms. The first three are in the hull's axes.
SWAY_FORCE, HEAVE_FORCE, ROLL_MOMENT, TURNED_SWAY_FORCE = range(4)
MIRROR_SIGNS = np.array([-1, 1, -1, -1])

_SAME_POINT = 1e-4  # of a panel's mean size
_SHARP = math.radians(35)  # a greater bend is a corner, as in the panel mesh
_SHARPEST = math.radians(120)  # the flow round a thin keel is taken as that round this corner
_STEEPEST_FLARE = 0.95  # |n_z| at the waterline: a flatter overhang is not wetted as the formula assumes


@dataclass(frozen=True, eq=False)
class HullSurface:
    """The panels of both sides, and how to differentiate along them. Lengths are in metres."""

    centres: np.ndarray  # (panel, 3)
    normals: np.ndarray  # (panel, 3): outward, of unit length
    areas: np.ndarray
    corner_factors: np.ndarray  # (panel): the mean of |∇φ|² over the square of the mean, which is over 1 at a corner
    gradient: list[csr_array]  # for each axis: from the potential on the panels to its gradient along them
    at_surface: np.ndarray  # (piece): the panel under each piece of the waterline
    waterline: np.ndarray  # (piece, 3): its middle
    waterline_lengths: np.ndarray
    rims: np.ndarray  # (piece, 3): its outward normal within the panel, times its length over the panel's area


def hull_surface(corners: np.ndarray, centres: np.ndarray, normals: np.ndarray, areas: np.ndarray) -> HullSurface:
    """From quadrilaterals shaped (panel, 4, 3), in level axes with z = 0 in the surface.

    By Gauss's theorem a panel's gradient is the sum over its edges of their values times their outward normals.
    """
    tolerance = _SAME_POINT * math.sqrt(areas.mean())
    ends = np.roll(corners, -1, axis=1)
    middles = (corners + ends) / 2
    lengths = np.linalg.norm(ends - corners, axis=2)
    rims = np.cross(ends - corners, normals[:, None]) / areas[:, None, None]
    rims *= np.sign(np.einsum("pei,pei->pe", rims, middles - centres[:, None]))[..., None]
    reaches = np.linalg.norm(middles - centres[:, None], axis=2)

    is_edge = lengths > tolerance  # a triangle repeats a corner
    is_waterline = is_edge & (middles[..., 2] > -0.1 * reaches)
    sharing = defaultdict(list)
    for panel, edge in zip(*np.nonzero(is_edge & ~is_waterline), strict=True):
        sharing[tuple(np.rint(middles[panel, edge] / tolerance))].append((panel, edge))
    pairs = np.array([pair for pair in sharing.values() if len(pair) == 2]).reshape(-1, 2, 2)
    here, edge = np.concatenate([pairs[:, 0], pairs[:, 1]]).T
    beyond, its_edge = np.concatenate([pairs[:, 1], pairs[:, 0]]).T

    # An edge's value lies between its two panels'. One without a neighbour has that of its own panel.
    shares = reaches[here, edge] / (reaches[here, edge] + reaches[beyond, its_edge])
    weights = shares[:, None] * rims[here, edge]
    places = (np.tile(here, 2), np.concatenate([beyond, here]))
    gradient = [csr_array((np.concatenate([w, -w]), places), shape=(len(areas), len(areas))) for w in weights.T]

    # Round a convex corner φ goes as the distance to the power ν = π / (π + the bend).
    bends = np.arccos(np.clip(np.einsum("pi,pi->p", normals[here], normals[beyond]), -1, 1))
    is_convex = np.einsum("pi,pi->p", normals[here], centres[beyond] - centres[here]) < 0
    powers = math.pi / (math.pi + np.where(is_convex & (bends > _SHARP), np.minimum(bends, _SHARPEST), 0.0))
    corner_factors = np.ones(len(areas))
    np.maximum.at(corner_factors, here, powers**2 / (2 * powers - 1))
    return HullSurface(
        centres=centres,
        normals=normals,
        areas=areas,
        corner_factors=corner_factors,
        gradient=gradient,
        at_surface=np.nonzero(is_waterline)[0],
        waterline=middles[is_waterline],
        waterline_lengths=lengths[is_waterline],
        rims=rims[is_waterline],
    )


def near_field_forms(hull: HullSurface, potentials: np.ndarray, frequency: float, water: Water) -> np.ndarray:
    """Hermitian matrices Q, such that each mean load is xᴴ Q x per amplitude squared, as for the far field.

    x holds the six responses and then 1. `potentials` is shaped (panel, 7): those of the six motions, and then that of
    the incident and the diffracted wave together. Loads are in N and N·m, about the origin as it moves with the hull.
    """
    density = water.density
    under_surface = potentials[hull.at_surface]
    depths = hull.waterline[:, 2] - hull.centres[hull.at_surface, 2]
    at_waterline = under_surface * np.exp(frequency**2 / water.gravity * depths)[:, None]  # by the surface's condition

    displacements = _displacements(hull.centres)
    along = np.stack([operator @ potentials for operator in hull.gradient], axis=1)
    np.add.at(along, hull.at_surface, hull.rims[:, :, None] * (at_waterline - under_surface)[:, None])
    own_velocities = -1j * frequency * displacements
    normal_speeds = np.einsum("pi,pim->pm", hull.normals, own_velocities)
    velocities = along + hull.normals[:, :, None] * normal_speeds[:, None]

    # ½ |∇φ|² + X · ∇∂φ/∂t has the mean of ½ |∇φ − Ẋ|² − ½ |Ẋ|². Only the first is singular at a corner.
    sliding = (velocities - own_velocities) * np.sqrt(hull.corner_factors)[:, None, None]
    per_area = _levers(hull.centres, hull.normals) * hull.areas[:, None]
    forms = density / 4 * (_summed_squares(per_area, sliding) - _summed_squares(per_area, own_velocities))

    normals = hull.normals[hull.at_surface]
    wetted_lengths = hull.waterline_lengths / np.sqrt(1 - np.minimum(normals[:, 2] ** 2, _STEEPEST_FLARE**2))
    elevations = 1j * frequency / water.gravity * at_waterline - _displacements(hull.waterline)[:, 2]
    per_length = _levers(hull.waterline, normals) * wetted_lengths[:, None]
    forms -= density * water.gravity / 4 * _summed_squares(per_length, elevations[:, None])

    pressures = density * (1j * frequency * potentials - water.gravity * displacements[:, 2])
    force = -(hull.normals * hull.areas[:, None]).T @ pressures
    turned = np.zeros((7, 7), dtype=complex)  # (α × F₁)_y = yaw · F_x − roll · F_z
    turned[5] = force[0] / 2
    turned[3] = -force[2] / 2
    return np.concatenate([forms, [(turned + turned.conj().T) / 2]])


def _displacements(points: np.ndarray) -> np.ndarray:
    """Of points of the hull, for a unit of each motion and none for the wave. It is shaped (point, axis, 7)."""
    displacements = np.zeros((len(points), 3, 7))
    displacements[:, :, :3] = np.eye(3)
    displacements[:, :, 3:6] = np.cross(np.eye(3), points[:, None]).swapaxes(1, 2)
    return displacements


def _levers(points: np.ndarray, normals: np.ndarray) -> np.ndarray:
    """The sway force, the heave force and the roll moment of a unit force along each normal."""
    return np.column_stack([normals[:, 1], normals[:, 2], np.cross(points, normals)[:, 0]])


def _summed_squares(weights: np.ndarray, vectors: np.ndarray) -> np.ndarray:
    """For each column of `weights`, the form of Σ weight · |vector · x|². `vectors` is shaped (point, axis, 7)."""
    rows = vectors.reshape(-1, 7)
    row_weights = np.repeat(weights, vectors.shape[1], axis=0)
    return np.array([(rows.conj().T * column) @ rows for column in row_weights.T])
