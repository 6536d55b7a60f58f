"""One run of a study, cut down to a few figures. It needs only a prepared case, so it can go to any worker."""

import math
from dataclasses import dataclass

import numpy as np

from hydro.support.errors import DrybasinError
from scenarios.protocol.criteria import USUAL_LIMITS, CapsizeLimits
from scenarios.protocol.seaway import GAMMA, RUN_SECONDS, irregular_seaway
from scenarios.runs.experiment import run_to_the_end
from simulator.case import Case


@dataclass(frozen=True)
class Trial:
    hs: float
    seed: int
    duration: float | None = RUN_SECONDS  # None goes on until stationary, as the test does
    tp: float | None = None
    gamma: float = GAMMA
    limits: CapsizeLimits = USUAL_LIMITS


@dataclass(frozen=True)
class Outcome:
    """Means are over the time after the waves' build-up, and NaN where there was none. So is all of a failed run."""

    failure: str | None = None
    capsized: bool = False
    stationary: bool = False
    time_to_capsize: float = math.nan
    simulated_seconds: float = math.nan
    greatest_roll: float = math.nan
    mean_heel: float = math.nan
    roll_std: float = math.nan
    greatest_deck_water: float = math.nan
    mean_deck_water: float = math.nan
    drift_speed: float = math.nan
    measured_hs: float = math.nan
    notices: tuple[str, ...] = ()  # of the design, kept so that a resumed study repeats them


LOST_IN_CALM_WATER = Outcome(capsized=True, time_to_capsize=0.0, simulated_seconds=0.0)


def failure_notices(failures: list[str]) -> list[str]:
    return [f"{len(failures)} runs failed, and count neither way. The first: {failures[0]}"] if failures else []


def run_trial(case: Case, trial: Trial) -> Outcome:
    try:
        seaway = irregular_seaway(trial.hs, trial.seed, case.model.water, trial.tp, trial.gamma)
        record, capsize, stationary, _ = run_to_the_end(
            case, seaway, trial.duration, lambda _: None, limits=trial.limits
        )
    except DrybasinError as error:
        return Outcome(failure=str(error))
    after = record.time >= seaway.train.build_up

    def mean(values: np.ndarray) -> float:
        return float(values[after].mean()) if after.any() else math.nan

    return Outcome(
        capsized=capsize is not None,
        stationary=stationary,
        time_to_capsize=capsize.time if capsize else math.nan,
        simulated_seconds=float(record.time[-1]),
        greatest_roll=float(np.abs(record.roll).max()),
        mean_heel=case.model.travel_sign * mean(record.roll),
        roll_std=math.sqrt(mean((record.roll - mean(record.roll)) ** 2)),
        greatest_deck_water=float(record.deck_water.max()),
        mean_deck_water=mean(record.deck_water),
        drift_speed=mean(record.drift_speed),
        measured_hs=seaway.probes[0].hs,
    )
