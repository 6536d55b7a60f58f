"""How the hull disturbs the wave at its weather side: by diffraction, and by the waves that its motion radiates."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from hydro.potential_flow.coefficients import TRAVEL_SIGNS, Coefficients

_SMOOTHING = 1e-3


@dataclass(frozen=True, eq=False)
class Disturbance:
    """At one place on the waterline."""

    frequencies: np.ndarray
    reflection: np.ndarray  # the elevation that the hull held still adds, over the incident one at the same place
    weights: np.ndarray  # (motion, lag): the radiated elevation is their sum with the remembered velocities

    def reflected(self, frequencies: np.ndarray) -> np.ndarray:
        """Short waves are reflected whole, and long ones not at all."""
        solved = np.minimum(frequencies, self.frequencies[-1])
        spline = CubicSpline(np.append(0.0, self.frequencies), np.append(0.0, self.reflection))
        return 1 + (spline(solved) - 1) * (solved / frequencies) ** 4


def disturbance_at(
    coefficients: Coefficients, point: np.ndarray, travel_sign: float, lags: int, time_step: float
) -> Disturbance:
    """`point` lies on the weather side, in level axes from the coefficients' reference."""
    sea = TRAVEL_SIGNS.index(travel_sign)
    gauges, elevations = coefficients.gauges[sea], coefficients.elevations[sea]
    shares = np.array([np.interp(point[0], gauges[:, 0], unit) for unit in np.eye(len(gauges))])
    # The gauges stand a little off the hull. The whole wave varies slowly there, though its parts do not.
    incident = np.exp(1j * travel_sign * np.outer(coefficients.wavenumbers, gauges[:, 1]))
    whole = (elevations[..., 6] + incident) @ shares
    reflection = whole / np.exp(1j * travel_sign * coefficients.wavenumbers * point[1]) - 1
    radiated = np.einsum("fgm,g->fm", elevations[..., :6], shares)
    return Disturbance(coefficients.frequencies, reflection, _weights(coefficients, radiated, lags, time_step))


def _weights(coefficients: Coefficients, radiated: np.ndarray, lags: int, time_step: float) -> np.ndarray:
    """The smoothest decaying filter of the velocities that gives the elevations, and none for a steady drift."""
    solved = coefficients.frequencies
    omega = np.linspace(0, solved[-1], 4 * len(solved))
    wanted = CubicSpline(np.append(0.0, solved), np.vstack([np.zeros(6), radiated / (-1j * solved[:, None])]))(omega)
    transfer = np.exp(1j * np.outer(omega, np.arange(lags) * time_step))
    transfer[0] *= 1e3
    age = np.arange(lags) / lags
    size = _SMOOTHING**0.5 * np.diag(1 + 30 * age**2) / (time_step / coefficients.time_scale) ** 0.5
    design = np.vstack([transfer.real, transfer.imag, size])
    weights = np.linalg.lstsq(design, np.vstack([wanted.real, wanted.imag, np.zeros((lags, 6))]), rcond=None)[0]
    return np.ascontiguousarray(weights.T)
