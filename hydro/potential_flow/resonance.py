"""The resonances of the water between hulls.

Without viscosity some are a hundredth of their frequency wide, and would ring for minutes. They are solved for
closely, so that their strength is right, and then broadened to a width that a retardation kernel can hold.
Radiation and diffraction are broadened alike, since in the craft's response their peaks all but cancel.
"""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.ndimage import gaussian_filter1d

HALVINGS = 3  # of the step in frequency
BEND = 0.75  # of a coefficient's usual size; a smaller one changes the broadened damping by about 1 %
_REACH = 3  # of the broadening, in its widths


def frequencies_to_add(frequencies: np.ndarray, added_mass: np.ndarray, damping: np.ndarray) -> np.ndarray:
    """The middles of the steps on both sides of each frequency at which sway, heave or roll leaves a straight line."""
    values = np.einsum("fii->fi", added_mass + 1j * damping / frequencies[:, None, None])[:, 1:4]
    steps = np.diff(frequencies)
    along = (steps[:-1] / (steps[:-1] + steps[1:]))[:, None]
    bend = np.abs(values[1:-1] - values[:-2] - along * (values[2:] - values[:-2]))
    sharp = (bend > BEND * np.median(np.abs(values), axis=0)).any(axis=1)
    return (frequencies[:-1] + steps / 2)[np.append(sharp, False) | np.append(False, sharp)]


def broadened_frequencies(solved: np.ndarray, width: float) -> np.ndarray:
    """Evenly spaced, and ending where the broadening would reach far beyond the solved range."""
    return np.arange(solved[0], solved[-1] - 2 * width, width / 2)


def broadened(solved: np.ndarray, values: np.ndarray, width: float, axis: int = 0) -> np.ndarray:
    """A Gaussian mean over frequency, at `broadened_frequencies`. It keeps a response causal and passive."""
    per_width = 8
    fine = CubicSpline(solved, values, axis=axis)(np.arange(solved[0], solved[-1], width / per_width))
    fine, margin = np.moveaxis(fine, axis, 0), _REACH * per_width
    # Continued through its first value, a slope gives no bias there.
    padded = np.concatenate([2 * fine[:1] - fine[margin:0:-1], fine])
    smooth = gaussian_filter1d(padded, per_width, axis=0, mode="nearest", radius=margin)[margin :: per_width // 2]
    return np.moveaxis(smooth[: len(broadened_frequencies(solved, width))], 0, axis)
