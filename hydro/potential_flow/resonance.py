"""The resonances of the water between hulls.

Without viscosity some are a hundredth of their frequency wide, and would ring for minutes. They are solved for
closely, so that their strength is right, and then broadened to a width σ that a retardation kernel can hold:

    broadened f(ω) = ∫ f(ω′) · exp(−(ω − ω′)² / 2σ²) dω′ / (σ √(2π))

Radiation and diffraction are broadened alike, since in the craft's response their peaks all but cancel.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d

HALVINGS = 3  # of the step in frequency
BEND = 0.75  # of a coefficient's usual size; a smaller one changes the broadened damping by about 1 %
_REACH = 3  # of the broadening, in its widths
_SAMPLES_PER_WIDTH = 8


def sway_heave_and_roll(frequencies: np.ndarray, added_mass: np.ndarray, damping: np.ndarray) -> np.ndarray:
    """A + iB/ω of the three modes that matter in beam seas, shaped (frequency, mode)."""
    return np.einsum("fii->fi", added_mass + 1j * damping / frequencies[:, None, None])[:, 1:4]


def frequencies_to_add(frequencies: np.ndarray, added_mass: np.ndarray, damping: np.ndarray) -> np.ndarray:
    """The middles of the steps on both sides of each frequency at which sway, heave or roll leaves a straight line.

    Frequencies are in rad/s, and the coefficients are shaped (frequency, force, motion).
    """
    values = sway_heave_and_roll(frequencies, added_mass, damping)
    steps = np.diff(frequencies)
    along = (steps[:-1] / (steps[:-1] + steps[1:]))[:, None]
    off_line = np.abs(values[1:-1] - values[:-2] - along * (values[2:] - values[:-2]))
    is_sharp = (off_line > BEND * np.median(np.abs(values), axis=0)).any(axis=1)
    ends_sharply = np.append(is_sharp, False)
    starts_sharply = np.append(False, is_sharp)
    middles = frequencies[:-1] + steps / 2
    return middles[ends_sharply | starts_sharply]


def broadened_frequencies(solved: np.ndarray, width: float) -> np.ndarray:
    """Frequencies half a `width` apart, up to where the broadening would reach far beyond the solved ones (rad/s)."""
    return np.arange(solved[0], solved[-1] - 2 * width, width / 2)


def broadened(solved: np.ndarray, values: np.ndarray, width: float, axis: int = 0) -> np.ndarray:
    """A Gaussian mean over frequency, at `broadened_frequencies`. It keeps a response causal and passive.

    Along `axis` the values belong to the `solved` frequencies. Those and the standard deviation `width` are in rad/s.
    """
    fine_frequencies = np.arange(solved[0], solved[-1], width / _SAMPLES_PER_WIDTH)
    fine = np.moveaxis(CubicSpline(solved, values, axis=axis)(fine_frequencies), axis, 0)
    margin = _REACH * _SAMPLES_PER_WIDTH
    # Continued through its first value, a slope gives no bias there.
    extended = np.concatenate([2 * fine[:1] - fine[margin:0:-1], fine])
    smooth = gaussian_filter1d(extended, _SAMPLES_PER_WIDTH, axis=0, mode="nearest", radius=margin)
    every_half_width = smooth[margin :: _SAMPLES_PER_WIDTH // 2]
    count = len(broadened_frequencies(solved, width))
    return np.moveaxis(every_half_width[:count], 0, axis)
