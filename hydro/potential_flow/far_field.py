"""The mean drift force from the momentum that scattered waves carry away (Maruo 1960, Newman 1967)."""

import numpy as np

from hydro.sea.water import Water

DIRECTIONS = np.linspace(0, 2 * np.pi, 360, endpoint=False)


def drift_forms(kochin: np.ndarray, heading: float, frequency: float, water: Water) -> np.ndarray:
    """Hermitian matrices Q for surge, sway and yaw, such that the mean load is xᴴ Q x per amplitude squared.

    x holds the six responses and then 1. `kochin` holds the six radiated waves and then the diffracted
    one, over DIRECTIONS. Kept as matrices, the drift follows any mass distribution without a new solve.
    The forces are those of a body that absorbs no energy; see `absorbed_momentum` for the rest.
    """
    deep, wavenumber = frequency**2 / water.gravity, water.wavenumbers(np.array(frequency))
    weight = np.pi * water.density * wavenumber**3 / (deep * water.group_ratio(wavenumber)) * DIRECTIONS[1]
    surge = weight * kochin.conj() * (np.cos(heading) - np.cos(DIRECTIONS)) @ kochin.T
    sway = weight * kochin.conj() * (np.sin(heading) - np.sin(DIRECTIONS)) @ kochin.T

    harmonics = np.fft.fftfreq(len(DIRECTIONS), 1 / len(DIRECTIONS))
    slope = np.fft.ifft(1j * harmonics * np.fft.fft(kochin))
    yaw = 1j * weight / wavenumber * kochin.conj() @ slope.T
    ahead = round(heading / (DIRECTIONS[1] - DIRECTIONS[0])) % len(DIRECTIONS)
    yaw[6] += 2j * np.pi * water.density * frequency / deep * slope[:, ahead]
    forms = np.array([surge, sway, yaw])
    return (forms + forms.conj().swapaxes(1, 2)) / 2


def absorbed_momentum(power: np.ndarray, frequencies: np.ndarray, water: Water) -> np.ndarray:
    """The mean force along the waves that goes with absorbing their power (W), as viscous damping does."""
    return power * water.wavenumbers(frequencies) / frequencies


def met_by_drifting_ship(frequencies: np.ndarray, speed: float, water: Water) -> tuple[np.ndarray, np.ndarray]:
    """The frequencies of encounter for a ship that drifts with the waves, and the share of the drift force left.

    This is Aranha's formula for wave-drift damping: F(ω, U) = (1 − 2U/cg) · F(ω − kU, 0).
    """
    wavenumbers = water.wavenumbers(frequencies)
    slowing = speed * wavenumbers / frequencies
    # Where this limit acts, the share is zero.
    return frequencies * np.maximum(1 - slowing, 0.5), np.maximum(1 - 2 * slowing / water.group_ratio(wavenumbers), 0)
