"""The water that the ship floats in, and the linear theory of waves on it."""

import math
from typing import NamedTuple

import numpy as np

_DEEP = 40.0  # wavenumber times depth, beyond which the bottom is not felt


class Water(NamedTuple):
    """Uniform density over a level bottom."""

    density: float = 1025.0  # kg/m³
    gravity: float = 9.81  # m/s²
    depth: float = math.inf

    def wavenumbers(self, frequencies: np.ndarray) -> np.ndarray:
        """The roots of ω² = g·k·tanh(k·h)."""
        deep = frequencies**2 / self.gravity
        if math.isinf(self.depth):
            return deep
        target = np.maximum(deep * self.depth, 1e-30)
        kh = target / np.sqrt(np.tanh(target))
        for _ in range(5):
            kh = kh - (kh * np.tanh(kh) - target) / (np.tanh(kh) + kh * (1 - np.tanh(kh) ** 2))
        return kh / self.depth

    def group_ratio(self, wavenumbers: np.ndarray) -> np.ndarray:
        """Group velocity over phase velocity, for wavenumbers above zero."""
        twice = np.minimum(2 * wavenumbers * self.depth, _DEEP)
        return (1 + twice / np.sinh(twice)) / 2

    def decay(self, wavenumbers: np.ndarray, z: np.ndarray) -> np.ndarray:
        """The wave's pressure at heights z ≤ 0 over that at the surface, shaped (wavenumber, height)."""
        if math.isinf(self.depth):
            return np.exp(np.outer(wavenumbers, z))
        z = np.maximum(z, -self.depth)
        mirrored = np.exp(-np.outer(wavenumbers, z + 2 * self.depth))
        return (np.exp(np.outer(wavenumbers, z)) + mirrored) / (1 + np.exp(-2 * wavenumbers * self.depth))[:, None]
