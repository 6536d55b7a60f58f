"""How far a replay is from its record, sample by sample: what the calibration makes least.

For the roll and for the water on deck,

    e(t) = (simulated − measured) / σ(measured)        misfit(t) = e(t) − e(t) smoothed over two wave periods

The slow part is left out, since it comes of the laboratory's zeros and of water that was shipped before the fit began.
"""

from dataclasses import dataclass

import numpy as np
import xarray as xr
from scipy.ndimage import gaussian_filter1d

from hydro.support.cache import digest
from hydro.support.errors import InputError
from scenarios.protocol.criteria import HEEL_LIMIT
from scenarios.runs.task import Report, Task
from simulator.case import Case
from validation.comparison.measures import measured_at
from validation.comparison.replay import Replay, run_replay

_FITTED_CHANNELS = ("roll", "deck_water")
_SAMPLES_PER_PERIOD = 16  # of the waves
_SLOW_PERIODS = 2  # the standard deviation of the smoothing
_SETTLING_SECONDS = 240.0  # of each run are passed over
_LONGEST_SECONDS = 900.0  # of each run are used at the most
_SHARE_BEFORE_CAPSIZE = 0.9  # of the time until the roll first passes the limit of heel
_LEAST_SAMPLES = 32  # that are kept of a run that capsizes at once
_NO_MOTION = 1e-9  # a standard deviation, in the channel's unit


@dataclass(frozen=True, eq=False)
class MisfitRun(Task[np.ndarray]):
    """A replay of the fitted part of a record, as a task for the runner. A ship that capsizes stays where it ended."""

    replay: Replay
    follow: bool

    def key(self, subject_key: str) -> str:
        return digest(subject_key, "misfit", self.replay.key, self.follow)

    def run(self, case: Case, report: Report) -> np.ndarray:
        time = _fitted_times(self.replay)
        motions = run_replay(case, self.replay, self.follow, end=float(time[-1])).motions
        measured_channels = measured_at(self.replay, time)
        misfits = []
        for name in _FITTED_CHANNELS:
            if name not in measured_channels:
                continue
            is_known = np.isfinite(measured_channels[name])
            measured = measured_channels[name][is_known]
            if len(measured) <= 2 or measured.std() <= _NO_MOTION:
                continue
            simulated = np.interp(time, motions.time, getattr(motions, name))[is_known]
            errors = (simulated - measured) / measured.std()
            misfits.append(errors - gaussian_filter1d(errors, _SLOW_PERIODS * _SAMPLES_PER_PERIOD))
        if not misfits:
            raise InputError(f"{self.replay.measurement.path}: has no roll to calibrate on. Choose another run.")
        return np.concatenate(misfits)

    def to_store(self, result: np.ndarray) -> xr.Dataset:
        return xr.Dataset({"misfit": ("sample", result)})

    def from_store(self, content: xr.Dataset) -> np.ndarray:
        return content["misfit"].values


def _fitted_times(replay: Replay) -> np.ndarray:
    """After the free roll that any difference at the start sets off, and before the chaos of a capsize."""
    end = min(replay.start + _LONGEST_SECONDS, replay.end)
    time = np.arange(replay.start, end, replay.period / _SAMPLES_PER_PERIOD)
    is_going_over = np.abs(replay.measurement.bridged("roll", time)) > HEEL_LIMIT
    if is_going_over.any():
        sample_count = max(int(_SHARE_BEFORE_CAPSIZE * is_going_over.argmax()), _LEAST_SAMPLES)
        time = time[:sample_count]
    settling_seconds = min(_SETTLING_SECONDS, (time[-1] - replay.start) / 2)
    return time[time >= replay.start + settling_seconds]
