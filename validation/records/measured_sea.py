"""When a probe's record is in waves, and what they are like."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.signal import butter, sosfiltfilt

from hydro.sea.sea_statistics import SeaStatistics, sea_statistics, spectrum
from scenarios.protocol.seaway import RUN_SECONDS
from validation.records.measurement import Measurement

_HIGHEST = 6.0  # peak frequencies: above it a record holds noise, which would add crossings
_CALM, _GROWN = 0.2, 1.4  # standard deviations
_LEAST_WAVES = 5
_REGULAR = 0.45  # of the energy, within 5 % of the peak frequency; the test's spectrum has 0.28 there


@dataclass(frozen=True, eq=False)
class MeasuredSea:
    """The elevation on an even clock, about its mean and without noise. The waves last from `start` to `end`."""

    time: np.ndarray
    elevation: np.ndarray
    start: float
    end: float
    from_calm: bool  # the record begins in calm water
    statistics: SeaStatistics  # over the first 30 minutes of waves
    is_irregular: bool

    @property
    def judged(self) -> np.ndarray:
        return self.elevation[(self.time >= self.start) & (self.time <= min(self.end, self.start + RUN_SECONDS))]


def even_clock(time: np.ndarray) -> np.ndarray:
    """Steps are counted, since a clock at their rounded median would slip, and interpolation lower the waves."""
    gaps = np.diff(time)
    steps = int(np.round(gaps / np.median(gaps)).sum())
    return np.linspace(0, time[-1], min(steps, 10 * len(time)) + 1)


def measured_sea(measurement: Measurement, channel: str = "wave_probe") -> MeasuredSea | None:
    """None unless the channel holds a few waves."""
    if measurement.time is None or channel not in measurement.channels:
        return None
    if np.isfinite(measurement.channels[channel].values).sum() < 16 * _LEAST_WAVES:
        return None
    time = even_clock(measurement.time)
    wave = measurement.bridged(channel, time)
    wave, step = wave - wave.mean(), float(time[1])
    frequencies, density = spectrum(wave, step)
    peak = float(frequencies[1 + density[1:].argmax()])
    if not wave.any() or time[-1] * peak < _LEAST_WAVES:
        return None
    if _HIGHEST * peak < 0.4 / step:
        wave = sosfiltfilt(butter(6, _HIGHEST * peak, fs=1 / step, output="sos"), wave)
    few_waves, grown = math.ceil(3 / peak / step), time[np.abs(wave) > _GROWN * wave.std()]
    first, last = (part.std() < _CALM * wave.std() and len(grown) > 0 for part in (wave[:few_waves], wave[-few_waves:]))
    start, end = float(grown[0]) if first else 0.0, float(grown[-1] if last else time[-1])
    if measurement.settings.build_up is not None:
        start = measurement.settings.build_up
    sea = MeasuredSea(time, wave, start, end, bool(first), SeaStatistics(0.0, None, None), False)
    if (end - start) * peak < _LEAST_WAVES:
        return None
    statistics = sea_statistics(sea.judged, step)
    if statistics.tp is None:
        return None
    irregular = measurement.settings.hs is not None or _share_at_peak(sea.judged) < _REGULAR
    return replace(sea, statistics=statistics, is_irregular=irregular)


def _share_at_peak(wave: np.ndarray) -> float:
    energy = np.abs(np.fft.rfft(wave - wave.mean(), 4 * len(wave))) ** 2
    reach = max(round(0.05 * energy.argmax()), 4)
    return float(energy[max(energy.argmax() - reach, 0) : energy.argmax() + reach + 1].sum() / energy.sum())
