"""Linear wave force and far-field drift at any frequency, within and beyond the solved range."""

from dataclasses import dataclass

import numpy as np
from manifold3d import CrossSection, Manifold
from scipy.interpolate import CubicSpline

from hydro.potential_flow.coefficients import Coefficients
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, corners_of, edges_of

# A degree-2 rule for triangles.
_QUADRATURE = (np.ones((3, 3)) + 3 * np.eye(3)) / 6


@dataclass(frozen=True, eq=False)
class Excitation:
    """What waves of unit amplitude do to a floating hull, about G and with the wave's phase at G."""

    direction: np.ndarray  # of their travel
    water: Water
    frequencies: np.ndarray  # from zero to the highest solved
    forces: np.ndarray  # (frequency, mode): incident and diffracted waves together
    drift: np.ndarray  # (frequency, 3, 7, 7)
    waterline: np.ndarray  # midpoints of the pieces that face the waves, from G
    waterline_normals: np.ndarray  # outward, each as long as its piece

    def force(self, frequencies: np.ndarray) -> np.ndarray:
        """Complex amplitudes shaped (frequency, mode)."""
        highest = self.frequencies[-1:]
        # Seen from the weather side, where it arises, the force changes slowly enough to interpolate.
        table = CubicSpline(self.frequencies, self.forces / self._weather_phase(self.frequencies))
        result = table(np.minimum(frequencies, highest))
        short = frequencies[frequencies > highest]
        mismatch = table(highest) - self._reflection_force(highest) / self._weather_phase(highest)
        result[frequencies > highest] = (
            self._reflection_force(short) / self._weather_phase(short) + mismatch * (highest / short[:, None]) ** 4
        )
        return result * self._weather_phase(frequencies)

    def mean_drift(self, frequencies: np.ndarray, response: np.ndarray) -> np.ndarray:
        """Surge force, sway force and yaw moment per amplitude squared, given the six responses."""
        highest = self.frequencies[-1]
        solved = np.minimum(frequencies, highest)
        x = np.column_stack([response, np.ones(len(frequencies))])
        forms = CubicSpline(self.frequencies, self.drift)(solved)
        far_field = np.einsum("fi,fdij,fj->fd", x.conj(), forms, x).real
        limit = self._reflection_drift()
        return limit + (far_field - limit) * (solved / frequencies)[:, None] ** 4

    def _weather_phase(self, frequencies: np.ndarray) -> np.ndarray:
        upwave = (self.direction[1] * self.waterline[:, 1]).min()
        return np.exp(1j * self.water.wavenumbers(frequencies)[:, None] * upwave)

    def _reflection_force(self, frequencies: np.ndarray) -> np.ndarray:
        """The short-wave limit: twice the incident pressure on the weather side, and none in the lee."""
        wavenumbers = self.water.wavenumbers(frequencies)[:, None]
        push = -2 * self.water.density * self.water.gravity / wavenumbers
        along_piece = wavenumbers * np.cross(self.waterline_normals, self.direction)[:, 2]
        push = push * np.exp(1j * wavenumbers * (self.waterline @ self.direction)) * np.sinc(along_piece / (2 * np.pi))
        force = push @ self.waterline_normals
        moment = push @ np.cross(self.waterline, self.waterline_normals)
        return np.hstack([force, moment + np.cross((0.0, 0.0, -1.0), force) / wavenumbers])

    def _reflection_drift(self) -> np.ndarray:
        """The short-wave limit of the mean force: ½ρg·cos²(incidence) on each metre of the weather side."""
        normals = self.waterline_normals
        squarely = (normals @ self.direction)[:, None] ** 2 / (normals**2).sum(axis=1, keepdims=True)
        force = -0.5 * self.water.density * self.water.gravity * squarely * normals
        return np.append(force.sum(axis=0)[:2], np.cross(self.waterline, force).sum(axis=0)[2])


def wave_excitation(
    hull: Manifold,
    position: Position,
    centre: np.ndarray,
    coefficients: Coefficients,
    direction: np.ndarray,
    water: Water,
) -> Excitation:
    """Capytaine's diffraction, joined to the incident-wave force on the true hull at its true position."""
    at = position.in_earth_frame(centre)
    level = hull.transform(np.column_stack([position.axes, (-at[0], -at[1], -position.level)]))
    height = np.array([0.0, 0.0, at[2]])
    frequencies = np.append(0.0, coefficients.frequencies)
    sea = (coefficients.directions @ direction).argmax()
    forces = _incident_force(level, height, frequencies, direction, water)
    forces[1:] += coefficients.diffraction[sea]

    start, end = (np.pad(points, ((0, 0), (0, 1))) for points in edges_of(_exposed(level.slice(0.0), direction)))
    normals = np.cross(end - start, (0.0, 0.0, 1.0))
    facing = normals @ direction < -1e-6 * np.linalg.norm(normals, axis=1)
    drift = np.pad(coefficients.drift[sea], ((1, 0), (0, 0), (0, 0), (0, 0)))
    waterline = (start + end)[facing] / 2 - height
    return Excitation(direction, water, frequencies, forces, drift, waterline, normals[facing])


def _exposed(waterplane: CrossSection, direction: np.ndarray) -> CrossSection:
    """Without the parts of a hull that lie in the lee of another, where short waves do not reach."""
    hulls = waterplane.decompose()
    if len(hulls) < 2:
        return waterplane
    far = tuple(4 * np.ptp(waterplane.bounds()) * direction[:2])
    shadows = [CrossSection.batch_hull([hull, hull.translate(far)]) - hull.hull() for hull in hulls]
    return waterplane - sum(shadows, CrossSection())


def _incident_force(
    hull: Manifold, centre: np.ndarray, frequencies: np.ndarray, direction: np.ndarray, water: Water
) -> np.ndarray:
    """The linear Froude-Krylov force on a hull in level axes."""
    wavenumbers = water.wavenumbers(frequencies)
    squeeze = (max(abs(direction[0]), 0.1), 1.0, 1.0)  # nothing varies along a crest
    squeezed = below(hull, (0.0, 0.0, 1.0), 0.0).scale(squeeze)
    triangles = corners_of(squeezed.refine_to_length(0.7 / wavenumbers.max())).reshape(-1, 3, 3) / squeeze
    triangles = triangles[triangles[:, :, 2].min(axis=1) < -1e-9]
    normals = np.repeat(np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 6, 3, 0)
    points = (_QUADRATURE @ triangles).reshape(-1, 3)
    head = water.decay(wavenumbers, points[:, 2]) * np.exp(1j * np.outer(wavenumbers, points @ direction))
    return -water.density * water.gravity * head @ np.hstack([normals, np.cross(points - centre, normals)])
