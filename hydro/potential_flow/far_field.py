"""The mean drift force from the momentum that scattered waves carry away (Maruo 1960, Newman 1967).

With H(θ) the Kochin function of all the waves that the hull sends out, and β the heading of the incident wave,

    F_surge ∝ ∫ |H(θ)|² (cos β − cos θ) dθ        F_sway ∝ ∫ |H(θ)|² (sin β − sin θ) dθ

The yaw moment follows in the same way from H and dH/dθ.
"""

import numpy as np

from hydro.sea.water import Water

DIRECTIONS = np.linspace(0, 2 * np.pi, 360, endpoint=False)  # rad, from ahead toward port
_DIRECTION_STEP = DIRECTIONS[1] - DIRECTIONS[0]


def drift_forms(kochin: np.ndarray, heading: float, frequency: float, water: Water) -> np.ndarray:
    """Hermitian matrices Q for surge, sway and yaw, such that the mean load is xᴴ Q x per amplitude squared.

    x holds the six responses and then 1. Kept as matrices, the drift follows any mass distribution without a new
    solve. `kochin` holds the six radiated waves and then the diffracted one, over `DIRECTIONS`. The incident wave
    travels toward `heading` (rad) at `frequency` (rad/s).

    The loads (N and N·m) are those of a body that absorbs no energy; see `absorbed_momentum` for the rest.
    """
    deep_wavenumber = frequency**2 / water.gravity
    wavenumber = water.wavenumbers(np.array(frequency))
    weight = np.pi * water.density * wavenumber**3 / (deep_wavenumber * water.group_ratio(wavenumber)) * _DIRECTION_STEP
    surge = weight * kochin.conj() * (np.cos(heading) - np.cos(DIRECTIONS)) @ kochin.T
    sway = weight * kochin.conj() * (np.sin(heading) - np.sin(DIRECTIONS)) @ kochin.T

    harmonics = np.fft.fftfreq(len(DIRECTIONS), 1 / len(DIRECTIONS))
    slope = np.fft.ifft(1j * harmonics * np.fft.fft(kochin))  # dH/dθ
    yaw = 1j * weight / wavenumber * kochin.conj() @ slope.T
    # The scattered waves also interfere with the incident one, in its own direction.
    down_wave = round(heading / _DIRECTION_STEP) % len(DIRECTIONS)
    yaw[6] += 2j * np.pi * water.density * frequency / deep_wavenumber * slope[:, down_wave]

    forms = np.array([surge, sway, yaw])
    return (forms + forms.conj().swapaxes(1, 2)) / 2


def absorbed_momentum(power: np.ndarray, frequencies: np.ndarray, water: Water) -> np.ndarray:
    """The mean force (N) along the waves that goes with absorbing their power (W), as viscous damping does.

    It is the power times k/ω, for each of the frequencies (rad/s).
    """
    return power * water.wavenumbers(frequencies) / frequencies


def met_by_drifting_ship(frequencies: np.ndarray, speed: float, water: Water) -> tuple[np.ndarray, np.ndarray]:
    """The frequencies of encounter (rad/s) of a ship that drifts with the waves, and the share of the drift force left.

    This is Aranha's formula for wave-drift damping, F(ω, U) = (1 − 2U/cg) · F(ω − kU, 0), with U the `speed` (m/s).
    """
    wavenumbers = water.wavenumbers(frequencies)
    over_phase_velocity = speed * wavenumbers / frequencies
    encounter = frequencies * np.maximum(1 - over_phase_velocity, 0.5)  # where this limit acts, the share is zero
    share = np.maximum(1 - 2 * over_phase_velocity / water.group_ratio(wavenumbers), 0)
    return encounter, share
