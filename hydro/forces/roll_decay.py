"""The period and the linear and quadratic damping of a free roll decay."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import least_squares

from hydro.support.errors import InputError

_LEAST_CYCLES = 3
_WORST_MISFIT = 0.3


@dataclass(frozen=True)
class RollDecay:
    """The motion follows φ″ + linear·φ′ + quadratic·φ′|φ′| + frequency²·φ = 0, with φ in radians."""

    frequency: float  # rad/s, at small amplitude
    linear: float  # 1/s
    quadratic: float
    amplitude: float  # rad, at the start
    stiffening: float = 0.0  # the share by which the frequency is higher at that amplitude

    def mean_period(self, duration: float) -> float:
        """As a stopwatch would give it, with the larger swings counting most."""
        size = self.envelope(np.linspace(0, duration, 200)) / self.amplitude
        return float(2 * math.pi / (self.frequency * (1 + self.stiffening * np.average(size**2, weights=size))))

    def envelope(self, time: np.ndarray) -> np.ndarray:
        rate, drag = self.linear / 2, 4 / (3 * math.pi) * self.quadratic * self.frequency * self.amplitude
        elapsed = time * np.exp(-rate * time / 2) if rate * time.max() < 1e-6 else -np.expm1(-rate * time) / rate
        return self.amplitude * np.exp(-rate * time) / (1 + drag * elapsed)


def fit_decay(time: np.ndarray, roll: np.ndarray, source: str) -> RollDecay:
    """Fit the record from its largest angle on. An offset, and a period that varies with amplitude, are allowed for."""
    swing = roll - np.median(roll[len(roll) // 2 :])
    # A model that is held over before its release stays at the largest angle for a while.
    peak = int(np.abs(swing).argmax())
    crossing = peak + int((swing[peak:] * swing[peak] <= 0).argmax())
    start = peak + int(np.flatnonzero(np.abs(swing[peak : crossing + 1]) >= 0.97 * abs(swing[peak]))[-1])
    time, swing = time[start:] - time[start], swing[start:]
    refusal = InputError(
        f"{source}: does not hold a free roll decay of {_LEAST_CYCLES} cycles or more after its largest angle. "
        "Check the columns, and cut the record down to one decay."
    )
    if len(time) < 8 * _LEAST_CYCLES or not swing.any():
        raise refusal
    even = np.linspace(0, time[-1], len(time))
    spectrum = np.abs(np.fft.rfft(np.interp(even, time, swing), 16 * len(time)))
    guess = 2 * math.pi * np.fft.rfftfreq(16 * len(time), even[1])[spectrum.argmax()]
    if guess * time[-1] < 2 * math.pi * _LEAST_CYCLES:
        raise refusal
    size = abs(swing[0])

    def decay_of(values: np.ndarray) -> RollDecay:
        return RollDecay(
            float(values[0] * guess), float(values[1] * guess), float(values[2] / size), float(values[3] * size)
        )

    def misfit(values: np.ndarray) -> np.ndarray:
        decay, (phase, stiffening, offset) = decay_of(values), values[4:]
        envelope = decay.envelope(time) / size
        angle = decay.frequency * cumulative_trapezoid(1 + stiffening * envelope**2, time, initial=0.0) + phase
        return envelope * np.cos(angle) + offset - swing / swing[0]

    lower = [0.5, 0, 0, 0.5, -np.inf, -np.inf, -np.inf]
    fit = least_squares(misfit, [1, 0.03, 0.03, 1, 0, 0, 0], bounds=(lower, np.inf), x_scale="jac", max_nfev=100)
    if np.std(fit.fun) > _WORST_MISFIT * np.std(swing / size):
        raise refusal
    return replace(decay_of(fit.x), stiffening=float(fit.x[5] * fit.x[3] ** 2))
