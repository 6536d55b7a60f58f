"""The test's seaway, calibrated at three probes before any ship meets it (4.1)."""

import math
from dataclasses import dataclass

import numpy as np

from hydro.sea.sea_statistics import SeaStatistics, sea_statistics
from hydro.sea.water import Water
from hydro.sea.waves import WaveTrain, calm_water, elevation_record, jonswap_periods, jonswap_waves, regular_waves
from hydro.support.bounds import lower_bound, upper_bound
from hydro.support.errors import InputError, SimulationError

RUN_SECONDS = 1800.0  # 4.3
GREATEST_HS = 4.0
GAMMA = 3.3
TP_OVER_TZ = 1.285
MOST_RUNS = 1000

# 4.1.6, held at all three probes and with a margin, so that another sound analysis agrees.
_HS_BAND = (1.002, 1.023)
_TP_TOLERANCE, _TZ_TOLERANCE = 0.015, 0.04
_PROBES = (0.0, 5.0, 10.0)  # peak wavelengths down-wave of the start: 1 km at Hs 4 m, within the drift range
_BUILD_UP_PERIODS = 10
_SAMPLES_PER_PERIOD = 32
_MOST_DRAWS = 500
_HS_LIMITS = (0.05, 12.0)
_BREAKING_STEEPNESS = 1 / 7
STEEPEST, _LONGEST_TP = 3.0, 25.0  # Tp over √Hs, and s
_HS_OVER_DEPTH = 0.5
_SAFE_SEED = 10**15  # the seeds of a test's own trains are a thousand times its seed, and must fit 63 bits too


@dataclass(frozen=True, eq=False)
class Seaway:
    """A wave train and what the probes read, the first being where the ship starts (4.1.4)."""

    train: WaveTrain
    probes: tuple[SeaStatistics, ...]
    inputs: dict[str, float]  # what it was made from
    seed: int | None = None


def peak_period(hs: float) -> float:
    return 4 * math.sqrt(hs)


def seeds_of(seed: int, runs: int) -> range:
    """The wave trains of a test or a sweep. No two values of `seed` share one."""
    return range(MOST_RUNS * seed + 1, MOST_RUNS * seed + runs + 1)


def check_sea(hs: float, seed: int, tp: float | None = None, gamma: float = GAMMA) -> None:
    if not _HS_LIMITS[0] <= hs <= _HS_LIMITS[1]:
        raise InputError(f"hs is {hs:g}; give a wave height from {_HS_LIMITS[0]:g} to {_HS_LIMITS[1]:g} m.")
    if not 0 <= seed < 2**63:
        raise InputError(f"seed is {seed}; give a whole number from 0 to {_SAFE_SEED}.")
    if tp is not None and not STEEPEST * math.sqrt(hs) <= tp <= _LONGEST_TP:
        raise InputError(
            f"tp is {tp:g}; for Hs {hs:g} m give {lower_bound(STEEPEST * math.sqrt(hs))} to {_LONGEST_TP:g} s."
        )
    if not 1 <= gamma <= 10:
        raise InputError(f"gamma is {gamma:g}; give 1 to 10.")


def irregular_seaway(hs: float, seed: int, water: Water, tp: float | None = None, gamma: float = GAMMA) -> Seaway:
    """The first train drawn from this seed that can be scaled into the tolerances. No ship has a say in it."""
    check_sea(hs, seed, tp, gamma)
    if hs > _HS_OVER_DEPTH * water.depth:
        raise InputError(f"hs is {hs:g}, and such waves break in {water.depth:g} m of water. Check model.water_depth.")
    tp = tp or peak_period(hs)
    places = probe_places(tp, water)
    random = np.random.default_rng(seed)
    for _ in range(_MOST_DRAWS):
        train = jonswap_waves(hs, tp, gamma, math.ceil(_BUILD_UP_PERIODS * tp), water, random)
        records = [probe_record(train, place, tp) for place in places]
        heights = [4 * float(record.std()) for record, _ in records]
        if max(heights) / min(heights) >= _HS_BAND[1] / _HS_BAND[0]:  # as most do, before their spectra are found
            continue
        probes = [sea_statistics(*record) for record in records]
        if all(_periods_fit(probe, tp, gamma) for probe in probes):
            gain = hs * sum(_HS_BAND) / (max(heights) + min(heights))
            return Seaway(
                train._replace(amplitudes=gain * train.amplitudes),
                tuple(SeaStatistics(gain * probe.hs, probe.tp, probe.tz) for probe in probes),
                {"hs": hs, "tp": tp, "gamma": gamma},
                seed,
            )
    raise SimulationError(f"No wave train of seed {seed} met the tolerances at Hs {hs:g} m. Try another seed.")


def regular_seaway(height: float, period: float, water: Water) -> Seaway:
    if not (0 < height < math.inf and 0.2 <= period <= 300):
        raise InputError(f"regular is {height:g},{period:g}; give a height above 0 m and a period of 0.2 to 300 s.")
    wavenumber = float(water.wavenumbers(np.array(2 * math.pi / period)))
    highest = _BREAKING_STEEPNESS * 2 * math.pi / wavenumber * math.tanh(wavenumber * water.depth)  # Miche's limit
    if height > highest:
        raise InputError(
            f"regular: waves of {period:g} s break above a height of {upper_bound(highest)} m. "
            "Give HEIGHT,PERIOD in that order."
        )
    train = regular_waves(height, period, math.ceil(_BUILD_UP_PERIODS * period), water)
    probe = sea_statistics(*probe_record(train, 0.0, period))
    return Seaway(train, (probe,), {"height": height, "period": period})


def calm_seaway() -> Seaway:
    return Seaway(calm_water(), (SeaStatistics(0.0, None, None),), {})


def probe_places(tp: float, water: Water) -> np.ndarray:
    return np.array(_PROBES) * 2 * math.pi / water.wavenumbers(np.array(2 * math.pi / tp))


def probe_record(train: WaveTrain, place: float, period: float) -> tuple[np.ndarray, float]:
    """The first 30 minutes after the build-up, and the interval between the samples."""
    interval = period / _SAMPLES_PER_PERIOD
    return elevation_record(train, place, train.build_up + np.arange(0, RUN_SECONDS, interval)), interval


def _periods_fit(probe: SeaStatistics, tp: float, gamma: float) -> bool:
    """Another spectrum than the test's is held to the periods of its own shape."""
    peak, crossing = (1.0, 1 / TP_OVER_TZ) if gamma == GAMMA else jonswap_periods(gamma)
    return (
        abs((probe.tp or 0.0) / (peak * tp) - 1) < _TP_TOLERANCE
        and abs((probe.tz or 0.0) / (crossing * tp) - 1) < _TZ_TOLERANCE
    )
