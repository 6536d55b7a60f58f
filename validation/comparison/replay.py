"""Running the simulator in the waves that a probe recorded."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.fft import next_fast_len

from hydro.sea.water import Water
from hydro.sea.waves import WaveTrain
from hydro.support.errors import InputError
from scenarios.protocol.criteria import Capsize, capsize_of_run
from scenarios.runs.experiment import check_time_step
from simulator.case import Case
from simulator.record import Record
from simulator.simulation import Simulation
from validation.records.measured_sea import MeasuredSea, measured_sea
from validation.records.measurement import Measurement

MOST_COMPONENTS = 20_000
_BAND = (0.4, 5.0)  # peak frequencies
_RISE_PERIODS, _SETTLING_PERIODS = 2, 10
_LOOKS_PER_PERIOD = 4  # at the measured track


@dataclass(frozen=True, eq=False)
class Replay:
    """A measured run, made ready for the simulator. It is compared from `start` to `end`."""

    measurement: Measurement
    sea: MeasuredSea
    train: WaveTrain  # with its origin where the ship starts
    start: float
    end: float
    period: float


def prepare_replay(measurement: Measurement, water: Water) -> Replay:
    path, distance = measurement.path, measurement.settings.probe_distance
    measurement.need("time", "a replay")
    measurement.need("wave_probe", "a replay")
    sea = measured_sea(measurement)
    if sea is None or sea.statistics.tp is None:
        raise InputError(
            f"{path}: wave_probe holds no waves to replay. For a roll decay, use `drybasin record --ship`."
        )
    if distance is None:
        raise InputError(
            f"{path}: give --probe-distance: how far up-wave of the ship's start the probe "
            f"{measurement.channels['wave_probe'].column!r} stood, in metres at full scale."
        )
    period = sea.statistics.tp
    travel = max(distance, 0.0) / float(_group_speed(2 * math.pi / period, water))
    # Waves that were already under way when the record began are unknown, and so is the ship's motion then.
    start = sea.start + travel if sea.from_calm else travel + _SETTLING_PERIODS * period
    if sea.from_calm and measurement.settings.build_up:
        start = sea.start
    if start > sea.time[-1] - 2 * period:
        raise InputError(
            f"{path}: ends before the waves have reached the ship and it has settled. Check the scale and "
            "--probe-distance."
        )
    return Replay(
        measurement, sea, _train(measurement, sea, period, distance, water), start, float(sea.time[-1]), period
    )


def _group_speed(frequency: float, water: Water) -> np.ndarray:
    wavenumber = water.wavenumbers(np.array(frequency))
    return frequency / wavenumber * water.group_ratio(wavenumber)


def _train(measurement: Measurement, sea: MeasuredSea, period: float, distance: float, water: Water) -> WaveTrain:
    """The record's Fourier components, after enough calm water that none comes round again."""
    low, high = (2 * math.pi / period * edge for edge in _BAND)
    step, wave = float(sea.time[1]), sea.elevation
    if not sea.from_calm:
        wave = wave * np.sin(np.pi / 2 * np.minimum(sea.time / (_RISE_PERIODS * period), 1)) ** 2
    calm = abs(distance) / float(_group_speed(high, water)) + _SETTLING_PERIODS * period
    count = next_fast_len(len(wave) + round(calm / step), real=True)
    frequencies = 2 * np.pi * np.fft.rfftfreq(count, step)
    kept = (frequencies >= low) & (frequencies <= high)
    if kept.sum() > MOST_COMPONENTS:
        raise InputError(
            f"{measurement.path}: makes {kept.sum()} wave components, and the limit is {MOST_COMPONENTS}. "
            "Choose a shorter --window, and check --probe-distance."
        )
    components, wavenumbers = 2 * np.fft.rfft(wave, count)[kept] / count, water.wavenumbers(frequencies[kept])
    return WaveTrain(
        np.abs(components), frequencies[kept], wavenumbers, wavenumbers * distance - np.angle(components), 0.0
    )


def run_replay(case: Case, replay: Replay, follow: bool, end: float | None = None) -> tuple[Record, Capsize | None]:
    """The ship drifts by its own forces. If it is to `follow`, it meets the waves that the model met on its track.

    Otherwise an error of a tenth in the drift speed would put it a quarter of a wave out within five minutes.
    """
    check_time_step(case, replay.period)
    end, train = min(end or replay.end, replay.end), replay.train._replace(phases=replay.train.phases.copy())
    # The forces are linearised for the sea's own height, which calm stretches of the record would understate.
    gain = replay.sea.statistics.hs / 4 / math.sqrt(train.amplitudes @ train.amplitudes / 2)
    limits = replay.measurement.method.limits
    simulation = Simulation(case, train._replace(amplitudes=gain * train.amplitudes), math.radians(limits.overturned))
    simulation.state = simulation.state._replace(train=train)
    if follow and replay.measurement.has("sway"):
        _follow_track(simulation, replay, train, end)
    simulation.advance_to(end)
    record = simulation.record()
    capsize = capsize_of_run(record.time, record.roll, record.pitch, limits, replay.start)
    return record.until(capsize.time) if capsize else record, capsize


def _follow_track(simulation: Simulation, replay: Replay, train: WaveTrain, end: float) -> None:
    """Shift the waves by the difference between the two tracks, smoothed over a period."""
    stride = max(round(replay.period / _LOOKS_PER_PERIOD / simulation.interval), 1) * simulation.interval
    times, sign = np.arange(0, end, stride), simulation.case.model.travel_sign
    track, shift = replay.measurement.bridged("sway", times), 0.0
    if (sign * (track - track[0])).min() < -2 * simulation.case.breadth:
        raise InputError(
            f"{replay.measurement.path}: the sway runs against the waves. It must be positive to port: "
            "check --up, --signs and the damaged side."
        )
    for time, sway in zip(times, track - track[0], strict=True):
        simulation.advance_to(time)
        if simulation.stopped:
            return
        shift += (sign * (sway - simulation.sway) - shift) * stride / replay.period
        train.phases[:] = replay.train.phases + train.wavenumbers * shift
