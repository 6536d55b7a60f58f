"""The height and periods of a wave record."""

from dataclasses import dataclass

import numpy as np
from scipy.signal import welch

_SEGMENTS = 7  # record lengths per spectral segment: 257 s for half an hour
_LEAST_WAVES = 12  # in a segment


@dataclass(frozen=True)
class SeaStatistics:
    """Significant height (m), peak period and zero-crossing period (s). Calm water has no periods."""

    hs: float
    tp: float | None
    tz: float | None


def spectrum(record: np.ndarray, interval: float) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies in Hz and the density of the variance over them, by Welch's method."""
    waves = np.count_nonzero(np.diff(record > record.mean())) // 2
    return welch(record, 1 / interval, nperseg=len(record) // int(np.clip(waves // _LEAST_WAVES, 1, _SEGMENTS)))


def sea_statistics(record: np.ndarray, interval: float) -> SeaStatistics:
    """Hs is four standard deviations, and Tz the mean time between upward crossings of the mean level.

    Tp is the period at the mean frequency weighted by the spectrum's fourth power, which scatters
    far less than the highest bin does.
    """
    wave = record - record.mean()
    before = np.flatnonzero((wave[:-1] < 0) & (wave[1:] >= 0))
    if len(before) < 2:
        return SeaStatistics(float(4 * wave.std()), None, None)
    crossings = (before + wave[before] / (wave[before] - wave[before + 1])) * interval
    frequencies, density = spectrum(wave, interval)
    peak = np.average(frequencies, weights=(density / density.max()) ** 4)
    return SeaStatistics(float(4 * wave.std()), float(1 / peak), float(np.diff(crossings).mean()))
