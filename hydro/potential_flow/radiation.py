"""The memory of radiated waves: a retardation kernel fitted to A(ω) and B(ω).

The kernel is a sum of narrow frequency bands, each with a positive semi-definite matrix, so it can only take
energy from the ship. Each band is a second difference in time, so a steady drift feels no force.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from hydro.potential_flow.coefficients import Coefficients

_BAND_SPACING = 1.2 * np.pi  # over the length of the memory
_TAIL_END = 6.0  # in units of √(2g/B)

_TAIL_WEIGHT = 0.1  # the tail's ω⁻³ is a guess, which A(ω) may overrule
_FIT_ITERATIONS = 400


@dataclass(frozen=True, eq=False)
class RadiationKernel:
    """The force is −infinite_added_mass · a − Σ weights[n] · v(t − n·time_step)."""

    infinite_added_mass: np.ndarray
    weights: np.ndarray  # (lag, force, motion)
    time_step: float

    def added_mass_and_damping(self, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A(ω) and B(ω) as the time loop will feel them."""
        added, damping = _response(self.weights.reshape(-1, 36), self.time_step, frequencies)
        return self.infinite_added_mass + added.reshape(-1, 6, 6), damping.reshape(-1, 6, 6)

    def misfit(self, coefficients: Coefficients) -> float:
        """The worst error in A + iB/ω of sway, heave and roll, over the largest value of each."""
        omega = coefficients.frequencies[:, None, None]
        added, damping = self.added_mass_and_damping(coefficients.frequencies)
        wanted = np.einsum("fii->fi", coefficients.added_mass + 1j * coefficients.damping / omega)[:, 1:4]
        fitted = np.einsum("fii->fi", added + 1j * damping / omega)[:, 1:4]
        return float((np.abs(fitted - wanted) / np.abs(wanted).max(axis=0)).max())


def fit_kernel(coefficients: Coefficients, time_step: float) -> RadiationKernel:
    """The passive kernel that best gives back the coefficients at this time step."""
    unit, solved = coefficients.time_scale, coefficients.frequencies
    end, spacing = min(_TAIL_END / unit, 0.8 * np.pi / time_step), _BAND_SPACING / coefficients.memory / unit
    bands = _bands(np.arange(0, end, spacing), coefficients.memory * unit, time_step)

    inside = np.linspace(solved[0], solved[-1], 3 * len(solved))
    tail = np.arange(solved[-1], end, spacing / 2)[1:]
    added, damping = _response(bands, time_step, inside)
    design = np.block(
        [
            [added, np.ones((len(inside), 1))],
            [damping / inside[:, None], np.zeros((len(inside), 1))],
            [_TAIL_WEIGHT * _response(bands, time_step, tail)[1] / tail[:, None], np.zeros((len(tail), 1))],
            [np.zeros((1, bands.shape[1])), np.ones((1, 1))],
        ]
    )
    wanted = np.concatenate(
        [
            CubicSpline(solved, coefficients.added_mass)(inside),
            CubicSpline(solved, coefficients.damping)(inside) / inside[:, None, None],
            _TAIL_WEIGHT * coefficients.damping[-1] * (solved[-1] ** 3 / tail**4)[:, None, None],
            coefficients.infinite_added_mass[None],
        ]
    )
    size = np.sqrt(np.abs(np.einsum("fii->fi", coefficients.added_mass)).max(axis=0))
    size = np.outer(size, size) + 1e-12 * size.max() ** 2
    matrices = _least_squares_semidefinite(design, wanted / size) * size
    return RadiationKernel(matrices[-1], np.tensordot(bands, matrices[:-1], 1), time_step)


def _bands(centres: np.ndarray, memory: float, time_step: float) -> np.ndarray:
    """Convolution weights shaped (lag, band)."""
    steps = round(memory / time_step)
    lag = np.abs(np.arange(-1, steps + 2))
    age = np.minimum(lag / steps, 1.0)
    window = (1 - age) * np.cos(np.pi * age) + np.sin(np.pi * age) / np.pi  # Bohman's: its spectrum is ≥ 0
    weights = -np.diff(window[:, None] * np.cos(np.outer(lag * time_step, centres)), 2, axis=0) / time_step
    weights[0] /= 2
    return weights


def _response(weights: np.ndarray, time_step: float, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    transfer = np.vander(np.exp(1j * frequencies * time_step), len(weights), increasing=True) @ weights
    return -transfer.imag / frequencies[:, None], transfer.real


def _least_squares_semidefinite(design: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Positive semi-definite 6 × 6 matrices X that minimise ‖design · X − wanted‖, by ADMM."""
    norms = np.linalg.norm(design, axis=0)
    design = design / norms
    penalty = 0.02
    inverse = np.linalg.inv(design.T @ design + penalty * np.eye(len(norms)))
    pull = np.tensordot(design.T, wanted, 1)
    feasible, excess = np.zeros_like(pull), np.zeros_like(pull)
    for _ in range(_FIT_ITERATIONS):
        free = np.tensordot(inverse, pull + penalty * (feasible - excess), 1) + excess
        values, vectors = np.linalg.eigh(free)
        feasible = vectors * np.maximum(values, 0.0)[:, None] @ vectors.swapaxes(1, 2)
        excess = free - feasible
    return feasible / norms[:, None, None]
