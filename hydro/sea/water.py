"""The water that the ship floats in, and the linear (Airy) theory of waves on it.

    ω² = g·k·tanh(k·h)        p(z) / p(0) = cosh(k (h + z)) / cosh(k·h)

Here ω is the frequency, k the wavenumber, h the depth and z the height above the still surface.
"""

import math
from typing import NamedTuple

import numpy as np

VISCOSITY = 1.14e-6  # m²/s, kinematic: of a basin's fresh water at 15 °C
_DEEP = 40.0  # twice the wavenumber times the depth, beyond which the bottom is not felt
_NEWTON_STEPS = 5


class Water(NamedTuple):
    """Water of uniform density over a level bottom."""

    density: float = 1025.0  # kg/m³
    gravity: float = 9.81  # m/s²
    depth: float = math.inf  # m

    def wavenumbers(self, frequencies: np.ndarray) -> np.ndarray:
        """The roots k (rad/m) of ω² = g·k·tanh(k·h), for frequencies in rad/s."""
        in_deep_water = frequencies**2 / self.gravity
        if math.isinf(self.depth):
            return in_deep_water
        # Newton's method for kh·tanh(kh) = target, from a guess that is right in deep and in shallow water.
        target = np.maximum(in_deep_water * self.depth, 1e-30)
        kh = target / np.sqrt(np.tanh(target))
        for _ in range(_NEWTON_STEPS):
            tanh = np.tanh(kh)
            slope = tanh + kh * (1 - tanh**2)
            kh = kh - (kh * tanh - target) / slope
        return kh / self.depth

    def group_ratio(self, wavenumbers: np.ndarray) -> np.ndarray:
        """The group velocity over the phase velocity, for wavenumbers (rad/m) above zero."""
        twice_kh = np.minimum(2 * wavenumbers * self.depth, _DEEP)
        return (1 + twice_kh / np.sinh(twice_kh)) / 2

    def decay(self, wavenumbers: np.ndarray, z: np.ndarray) -> np.ndarray:
        """The wave's pressure at heights z ≤ 0 (m) over that at the surface, shaped (wavenumber, height)."""
        if math.isinf(self.depth):
            return np.exp(np.outer(wavenumbers, z))
        # The ratio of the two cosh, written so that neither can overflow.
        z = np.maximum(z, -self.depth)
        direct = np.exp(np.outer(wavenumbers, z))
        mirrored_in_bottom = np.exp(-np.outer(wavenumbers, z + 2 * self.depth))
        at_surface = 1 + np.exp(-2 * wavenumbers * self.depth)
        return (direct + mirrored_in_bottom) / at_surface[:, None]
