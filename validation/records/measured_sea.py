"""When a probe's record is in waves, and what they are like."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.signal import butter, sosfiltfilt

from hydro.sea.sea_statistics import SeaStatistics, sea_statistics, spectrum
from scenarios.protocol.seaway import RUN_SECONDS
from validation.records.measurement import Measurement

_CUT_OFF = 6.0  # peak frequencies: above it a record holds noise, which would add crossings
_CALM = 0.2  # of the record's standard deviation: a stretch with less is calm
_GROWN = 1.4  # standard deviations: the waves have grown when the surface first goes this far
_LEAST_WAVES = 5
_LEAST_SAMPLES = 16 * _LEAST_WAVES
_REGULAR = 0.45  # of the energy, within 5 % of the peak frequency; the test's spectrum has 0.28 there


@dataclass(frozen=True, eq=False)
class MeasuredSea:
    """The elevation in m on an even clock, about its mean and without noise.

    The waves last from `start` to `end`, in s.
    """

    time: np.ndarray
    elevation: np.ndarray
    start: float
    end: float
    from_calm: bool  # the record begins in calm water
    statistics: SeaStatistics  # over the first 30 minutes of waves
    is_irregular: bool

    @property
    def judged(self) -> np.ndarray:
        """The elevation over the first 30 minutes of waves."""
        until = min(self.end, self.start + RUN_SECONDS)
        return self.elevation[(self.time >= self.start) & (self.time <= until)]


def even_clock(time: np.ndarray) -> np.ndarray:
    """Evenly spaced times over the span of a record's own, which begin at zero.

    Steps are counted, since a clock at their rounded median would slip, and interpolation lower the waves.
    """
    gaps = np.diff(time)
    steps = int(np.round(gaps / np.median(gaps)).sum())
    return np.linspace(0, time[-1], min(steps, 10 * len(time)) + 1)


def measured_sea(measurement: Measurement, channel: str = "wave_probe") -> MeasuredSea | None:
    """The sea that a probe's channel shows, or None unless it holds a few waves."""
    if measurement.time is None or channel not in measurement.channels:
        return None
    if np.isfinite(measurement.channels[channel].values).sum() < _LEAST_SAMPLES:
        return None
    time = even_clock(measurement.time)
    step = float(time[1])
    wave = measurement.bridged(channel, time)
    wave = wave - wave.mean()
    frequencies, density = spectrum(wave, step)
    peak_frequency = float(frequencies[1 + density[1:].argmax()])
    if not wave.any() or time[-1] * peak_frequency < _LEAST_WAVES:
        return None
    cut_off = _CUT_OFF * peak_frequency
    if cut_off < 0.4 / step:  # safely below half the sampling rate
        wave = sosfiltfilt(butter(6, cut_off, fs=1 / step, output="sos"), wave)

    start, end, from_calm = _span_of_waves(time, wave, peak_frequency)
    if measurement.settings.build_up is not None:
        start = measurement.settings.build_up
    if (end - start) * peak_frequency < _LEAST_WAVES:
        return None
    sea = MeasuredSea(
        time=time,
        elevation=wave,
        start=start,
        end=end,
        from_calm=from_calm,
        statistics=SeaStatistics(0.0, None, None),  # this and the next are worked out from `judged`, below
        is_irregular=False,
    )
    statistics = sea_statistics(sea.judged, step)
    if statistics.tp is None:
        return None
    is_irregular = measurement.settings.hs is not None or _share_at_peak(sea.judged) < _REGULAR
    return replace(sea, statistics=statistics, is_irregular=is_irregular)


def _span_of_waves(time: np.ndarray, wave: np.ndarray, peak_frequency: float) -> tuple[float, float, bool]:
    """When the waves start and end, and whether calm water comes before them."""
    grown = time[np.abs(wave) > _GROWN * wave.std()]
    if len(grown) == 0:
        return 0.0, float(time[-1]), False
    three_waves = math.ceil(3 / peak_frequency / float(time[1]))  # samples
    begins_calm = bool(wave[:three_waves].std() < _CALM * wave.std())
    ends_calm = bool(wave[-three_waves:].std() < _CALM * wave.std())
    start = grown[0] if begins_calm else 0.0
    end = grown[-1] if ends_calm else time[-1]
    return float(start), float(end), begins_calm


def _share_at_peak(wave: np.ndarray) -> float:
    """The share of the energy that lies within 5 % of the peak frequency."""
    energy = np.abs(np.fft.rfft(wave - wave.mean(), 4 * len(wave))) ** 2
    peak = energy.argmax()
    reach = max(round(0.05 * peak), 4)
    return float(energy[max(peak - reach, 0) : peak + reach + 1].sum() / energy.sum())
