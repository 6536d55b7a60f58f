"""How the hull disturbs the wave at its side: by diffraction, and by the waves that its motion radiates.

    η(t) = Σ (1 + R(ω)) · η_incident(ω, t) + Σ weights[n] · v(t − n·Δt)

The reflection R and the weights are taken from Capytaine's elevations at gauges beside the hull.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from hydro.potential_flow.coefficients import TRAVEL_SIGNS, Coefficients

# The fit of the weights.
_SMOOTHING = 1e-3  # the cost of their size, against that of the misfit
_AGE_PENALTY = 30  # how much more the size of the oldest counts, which makes them decay
_STEADY_WEIGHT = 1e3  # of the misfit at zero frequency, so that a steady drift raises no wave


@dataclass(frozen=True, eq=False)
class Disturbance:
    """What the hull adds to the incident wave at one place on its waterline."""

    frequencies: np.ndarray  # rad/s
    reflection: np.ndarray  # the elevation that the hull held still adds, over the incident one at the same place
    weights: np.ndarray  # (motion, lag): the radiated elevation (m) is their sum with the remembered velocities
    shortest: float = 1.0  # the reflection of very short waves: 1 to weather, −1 in the lee, and 0 if they run along

    def reflected(self, frequencies: np.ndarray) -> np.ndarray:
        """The complex reflection at any frequencies (rad/s). The longest waves are not reflected at all."""
        solved = np.minimum(frequencies, self.frequencies[-1])
        spline = CubicSpline(np.append(0.0, self.frequencies), np.append(0.0, self.reflection))
        return self.shortest + (spline(solved) - self.shortest) * (solved / frequencies) ** 4


def disturbance_at(
    coefficients: Coefficients, point: np.ndarray, inward: float, direction: np.ndarray, lags: int, time_step: float
) -> Disturbance:
    """The disturbance at `point`, on the waterline and in level axes from the coefficients' reference (m).

    `inward` is the sign of y from that side into the hull, and `direction` is the unit vector of the waves' travel.
    The weights reach back over `lags` steps of `time_step` seconds.
    """
    side = TRAVEL_SIGNS.index(inward)
    gauges = coefficients.gauges[side]
    nearest = (coefficients.directions @ direction).argmax()
    # Each gauge's share in a linear interpolation along the ship.
    shares = np.array([np.interp(point[0], gauges[:, 0], alone) for alone in np.eye(len(gauges))])

    # The gauges stand a little off the hull. The whole wave varies slowly there, though its parts do not. Along the
    # ship it varies as the incident wave does.
    wavenumbers = coefficients.wavenumbers[:, None]
    at_gauges = coefficients.diffracted[nearest, :, side] + np.exp(1j * wavenumbers * (gauges @ direction))
    abreast_of_gauges = np.exp(1j * wavenumbers * (gauges[:, 0] * direction[0] + point[1] * direction[1]))
    radiated = np.einsum("fgm,g->fm", coefficients.radiated[side], shares)
    return Disturbance(
        frequencies=coefficients.frequencies,
        reflection=(at_gauges / abreast_of_gauges) @ shares - 1,
        weights=_weights(coefficients, radiated, lags, time_step),
        shortest=float(np.sign(inward * direction[1])),
    )


def _weights(coefficients: Coefficients, radiated: np.ndarray, lags: int, time_step: float) -> np.ndarray:
    """The smoothest decaying filter of the velocities that gives the elevations, and none for a steady drift."""
    solved = coefficients.frequencies
    frequencies = np.linspace(0, solved[-1], 4 * len(solved))
    per_velocity = radiated / (-1j * solved[:, None])
    wanted = CubicSpline(np.append(0.0, solved), np.vstack([np.zeros(6), per_velocity]))(frequencies)

    transfer = np.exp(1j * np.outer(frequencies, np.arange(lags) * time_step))
    transfer[0] *= _STEADY_WEIGHT
    age = np.arange(lags) / lags
    penalty = _SMOOTHING**0.5 * np.diag(1 + _AGE_PENALTY * age**2) / (time_step / coefficients.time_scale) ** 0.5
    design = np.vstack([transfer.real, transfer.imag, penalty])
    target = np.vstack([wanted.real, wanted.imag, np.zeros((lags, 6))])
    weights = np.linalg.lstsq(design, target, rcond=None)[0]
    return np.ascontiguousarray(weights.T)
