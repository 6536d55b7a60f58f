"""The memory of radiated waves: the retardation kernel K of Cummins' equation, fitted to A(ω) and B(ω).

    F(t) = −A∞ · a(t) − ∫ K(τ) · v(t − τ) dτ        ∫ K(τ) · exp(iωτ) dτ = B(ω) − iω · (A(ω) − A∞)

The kernel is a sum of narrow frequency bands, each with a positive semi-definite matrix, so it can only take
energy from the ship. Each band is a second difference in time, so a steady drift feels no force. Beyond the solved
frequencies B is taken to fall as ω⁻³.
"""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from hydro.potential_flow.coefficients import Coefficients
from hydro.potential_flow.resonance import sway_heave_and_roll

_BAND_SPACING = 1.2 * np.pi  # over the length of the memory
_TAIL_END = 6.0  # in units of √(2g/B)
_NYQUIST_SHARE = 0.8  # of the highest frequency that the time step can hold: no band lies above it
_TAIL_WEIGHT = 0.1  # the tail's ω⁻³ is a guess, which A(ω) may overrule
_FIT_ITERATIONS = 400
_FIT_PENALTY = 0.02  # ADMM's, for columns of unit length


@dataclass(frozen=True, eq=False)
class RadiationKernel:
    """The force is −infinite_added_mass · a − Σ weights[n] · v(t − n·time_step), in SI units and radians."""

    infinite_added_mass: np.ndarray  # (force, motion)
    weights: np.ndarray  # (lag, force, motion)
    time_step: float  # s

    def added_mass_and_damping(self, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """A(ω) and B(ω) as the time loop will feel them, shaped (frequency, force, motion), for ω in rad/s."""
        added_mass, damping = _response(self.weights.reshape(-1, 36), self.time_step, frequencies)
        return self.infinite_added_mass + added_mass.reshape(-1, 6, 6), damping.reshape(-1, 6, 6)

    def misfit(self, coefficients: Coefficients) -> float:
        """The worst error in A + iB/ω of sway, heave and roll, over the largest value of each."""
        frequencies = coefficients.frequencies
        wanted = sway_heave_and_roll(frequencies, coefficients.added_mass, coefficients.damping)
        fitted = sway_heave_and_roll(frequencies, *self.added_mass_and_damping(frequencies))
        return float((np.abs(fitted - wanted) / np.abs(wanted).max(axis=0)).max())


def fit_kernel(coefficients: Coefficients, time_step: float) -> RadiationKernel:
    """The passive kernel that best gives back the coefficients, when it is sampled every `time_step` seconds."""
    time_scale = coefficients.time_scale
    solved = coefficients.frequencies
    highest = min(_TAIL_END / time_scale, _NYQUIST_SHARE * np.pi / time_step)
    spacing = _BAND_SPACING / coefficients.memory / time_scale
    bands = _bands(np.arange(0, highest, spacing), coefficients.memory * time_scale, time_step)

    inside = np.linspace(solved[0], solved[-1], 3 * len(solved))
    tail = np.arange(solved[-1], highest, spacing / 2)[1:]
    band_added_mass, band_damping = _response(bands, time_step, inside)
    _, band_tail_damping = _response(bands, time_step, tail)
    # The unknowns are a matrix for each band, and then A∞. The rows ask for A, B/ω, the tail's B/ω, and A∞.
    design = np.block(
        [
            [band_added_mass, np.ones((len(inside), 1))],
            [band_damping / inside[:, None], np.zeros((len(inside), 1))],
            [_TAIL_WEIGHT * band_tail_damping / tail[:, None], np.zeros((len(tail), 1))],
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
    # The modes differ in unit and size, so each is measured by its own largest added mass.
    mode_sizes = np.sqrt(np.abs(np.einsum("fii->fi", coefficients.added_mass)).max(axis=0))
    sizes = np.outer(mode_sizes, mode_sizes) + 1e-12 * mode_sizes.max() ** 2
    matrices = _least_squares_semidefinite(design, wanted / sizes) * sizes
    return RadiationKernel(
        infinite_added_mass=matrices[-1],
        weights=np.tensordot(bands, matrices[:-1], 1),
        time_step=time_step,
    )


def _bands(centres: np.ndarray, memory: float, time_step: float) -> np.ndarray:
    """Convolution weights shaped (lag, band), for bands about `centres` (rad/s) that last `memory` seconds."""
    steps = round(memory / time_step)
    lag = np.abs(np.arange(-1, steps + 2))
    age = np.minimum(lag / steps, 1.0)
    window = (1 - age) * np.cos(np.pi * age) + np.sin(np.pi * age) / np.pi  # Bohman's: its spectrum is ≥ 0
    windowed_cosines = window[:, None] * np.cos(np.outer(lag * time_step, centres))
    weights = -np.diff(windowed_cosines, 2, axis=0) / time_step
    weights[0] /= 2  # the end of the trapezoidal rule
    return weights


def _response(weights: np.ndarray, time_step: float, frequencies: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A − A∞ and B, shaped (frequency, column), of weights shaped (lag, column)."""
    delays = np.vander(np.exp(1j * frequencies * time_step), len(weights), increasing=True)
    transfer = delays @ weights
    return -transfer.imag / frequencies[:, None], transfer.real


def _least_squares_semidefinite(design: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Positive semi-definite 6 × 6 matrices X that minimise ‖design · X − wanted‖.

    The alternating direction method of multipliers (ADMM) solves by turns without the constraint, and drops the
    negative eigenvalues of that solution.
    """
    norms = np.linalg.norm(design, axis=0)
    design = design / norms
    inverse = np.linalg.inv(design.T @ design + _FIT_PENALTY * np.eye(len(norms)))
    right_side = np.tensordot(design.T, wanted, 1)
    feasible = np.zeros_like(right_side)
    excess = np.zeros_like(right_side)
    for _ in range(_FIT_ITERATIONS):
        free = np.tensordot(inverse, right_side + _FIT_PENALTY * (feasible - excess), 1) + excess
        eigenvalues, eigenvectors = np.linalg.eigh(free)
        feasible = eigenvectors * np.maximum(eigenvalues, 0.0)[:, None] @ eigenvectors.swapaxes(1, 2)
        excess = free - feasible
    return feasible / norms[:, None, None]
