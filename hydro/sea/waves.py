"""Long-crested waves as sums of cosines: η = Σ a·cos(k·s − ω·t + phase), s along their travel."""

import math
from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.sea.water import Water

COMPONENTS = 600
# In peak frequencies. Cut lower, the spectrum would lengthen Tz by more than 2 %.
_LOWEST, _HIGHEST = 0.6, 5.0
_MOST_TURNS = 100  # of a phasor, from sample to sample, before it is worked out afresh
# Taylor's coefficients in the square of the angle, the highest first.
_SINE = tuple((-1) ** n / math.factorial(2 * n + 1) for n in reversed(range(9)))
_COSINE = tuple((-1) ** n / math.factorial(2 * n) for n in reversed(range(9)))


class WaveTrain(NamedTuple):
    """One sea, fixed in space and time. It grows smoothly from calm during the build-up."""

    amplitudes: np.ndarray  # m
    frequencies: np.ndarray  # rad/s
    wavenumbers: np.ndarray  # rad/m
    phases: np.ndarray
    build_up: float  # s


def calm_water() -> WaveTrain:
    return WaveTrain(np.zeros(0), np.zeros(0), np.zeros(0), np.zeros(0), 0.0)


def regular_waves(height: float, period: float, build_up: float, water: Water) -> WaveTrain:
    frequency = np.array([2 * np.pi / period])
    return WaveTrain(np.array([height / 2]), frequency, water.wavenumbers(frequency), np.zeros(1), float(build_up))


def jonswap_shape(ratio: np.ndarray, gamma: float) -> np.ndarray:
    """The JONSWAP spectrum against ω/ωp, to an arbitrary scale."""
    width = np.where(ratio < 1, 0.07, 0.09)
    return ratio**-5 * np.exp(-1.25 * ratio**-4) * gamma ** np.exp(-((ratio - 1) ** 2) / (2 * width**2))


def jonswap_periods(gamma: float) -> tuple[float, float]:
    """The periods that a record gives for Tp and Tz, over the spectrum's peak period."""
    ratio = np.linspace(_LOWEST, _HIGHEST, 4000)
    shape = jonswap_shape(ratio, gamma)
    return float(1 / np.average(ratio, weights=shape**4)), float(np.average(ratio**2, weights=shape) ** -0.5)


def jonswap_waves(
    hs: float, tp: float, gamma: float, build_up: float, water: Water, random: np.random.Generator
) -> WaveTrain:
    """A random train. Each frequency is drawn within its band, so the train never repeats."""
    fine = np.linspace(_LOWEST, _HIGHEST, 20_000)
    shape = jonswap_shape(fine, gamma)
    # Bands are narrowest where the energy is, which keeps every component small and the sea Gaussian.
    crowding = np.cumsum(shape**0.6)
    edges = np.interp(np.linspace(crowding[0], crowding[-1], COMPONENTS + 1), crowding, fine)
    energy = np.diff(np.interp(edges, fine, np.cumsum(shape)))
    frequencies = 2 * np.pi / tp * random.uniform(edges[:-1], edges[1:])
    amplitudes = hs / 4 * np.sqrt(2 * energy / energy.sum())
    phases = random.uniform(0, 2 * np.pi, COMPONENTS)
    return WaveTrain(amplitudes, frequencies, water.wavenumbers(frequencies), phases, float(build_up))


def elevation_record(train: WaveTrain, place: float, times: np.ndarray) -> np.ndarray:
    """What a probe records, `place` metres down-wave of the origin."""
    record = np.empty(len(times))
    _fill_record(
        train, float(place), np.ascontiguousarray(times, dtype=float), record, np.empty((4, len(train.phases)))
    )
    return record


@kernel
def _series(coefficients: tuple[float, ...], x: float) -> float:
    total = 0.0
    for coefficient in coefficients:
        total = total * x + coefficient
    return total


@kernel
def _cosine_and_sine(angle: float) -> tuple[float, float]:
    """To 1e-12, from series in the half angle. Unlike the library's functions, this vectorises."""
    turns = angle / (2 * math.pi)
    half = math.pi * (turns - np.floor(turns + 0.5))
    sine, cosine = half * _series(_SINE, half * half), _series(_COSINE, half * half)
    return 1 - 2 * sine * sine, 2 * sine * cosine


@kernel
def _growth(train: WaveTrain, time: float) -> float:
    return 1.0 if time >= train.build_up else 0.5 - 0.5 * math.cos(math.pi * time / train.build_up)


@kernel
def elevation(train: WaveTrain, place: float, time: float) -> float:
    total = 0.0
    for j in range(len(train.amplitudes)):
        angle = train.wavenumbers[j] * place - train.frequencies[j] * time + train.phases[j]
        total += train.amplitudes[j] * _cosine_and_sine(angle)[0]
    return total * _growth(train, time)


@kernel
def _fill_scaled(
    train: WaveTrain, place: float, time: float, scale: float, real: np.ndarray, imaginary: np.ndarray
) -> None:
    for j in range(len(train.amplitudes)):
        cosine, sine = _cosine_and_sine(train.wavenumbers[j] * place - train.frequencies[j] * time + train.phases[j])
        real[j], imaginary[j] = scale * train.amplitudes[j] * cosine, scale * train.amplitudes[j] * sine


@kernel
def fill_phasors(train: WaveTrain, place: float, time: float, real: np.ndarray, imaginary: np.ndarray) -> None:
    """The complex elevation of every component at one place and time."""
    _fill_scaled(train, place, time, _growth(train, time), real, imaginary)


@kernel
def _fill_record(train: WaveTrain, place: float, times: np.ndarray, record: np.ndarray, work: np.ndarray) -> None:
    """While the times are evenly spaced, each phasor only has to be turned by an angle of its own."""
    real, imaginary, cosines, sines = work[0], work[1], work[2], work[3]
    first, gap = -_MOST_TURNS, 0.0
    for sample in range(len(times)):
        time, turns = times[sample], sample - first
        if turns >= _MOST_TURNS or abs(time - times[first] - turns * gap) > 1e-13 * abs(time):
            first, gap = sample, times[min(sample + 1, len(times) - 1)] - time
            _fill_scaled(train, place, time, 1.0, real, imaginary)
            for j in range(len(real)):
                cosines[j], sines[j] = _cosine_and_sine(-train.frequencies[j] * gap)
        total = 0.0
        for j in range(len(real)):
            x, y = real[j], imaginary[j]
            real[j], imaginary[j] = x * cosines[j] - y * sines[j], x * sines[j] + y * cosines[j]
            total += x
        record[sample] = total * _growth(train, time)
