"""Fitting the roll damping and the discharge coefficient to some of the runs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import count

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.optimize import least_squares

from hydro.forces.roll_damping import RollDamping
from hydro.support.errors import InputError
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress, no_progress
from scenarios.protocol.criteria import HEEL_LIMIT
from simulator.case import Case, prepare_case
from simulator.setup import Setup
from validation.comparison.measures import paired
from validation.comparison.replay import Replay, run_replay

_BOUNDS = {"roll_damping_factor": (0.05, 500.0), "discharge_coefficient": (0.15, 1.0)}
_DIFFERENCE = 0.04  # in the logarithm: wide enough to see past the flow's small jumps
_MOST_STEPS = 12
_SAMPLES_PER_PERIOD, _SLOW_PERIODS = 16, 2  # of the waves
_SETTLING, _LONGEST = 240.0, 900.0  # s of each run
_VAGUE = 0.25  # of the value, at 95 %


@dataclass(frozen=True)
class Fitted:
    """The 95 % interval covers the scatter of the misfit, and no error of the model."""

    before: float
    estimate: float
    low: float
    high: float


@dataclass(frozen=True)
class Calibration:
    """The first two are keys of [model]. `linear` and `quadratic` are the viscous damping that the factor leads to."""

    roll_damping_factor: Fitted
    discharge_coefficient: Fitted | None  # None for an intact ship
    linear: float
    quadratic: float


def calibrate(
    setup: Setup, replays: Sequence[Replay], follow: bool, progress: Progress
) -> tuple[Calibration, Case, list[str]]:
    """Least squares on the roll and the deck water, each over its own spread. Also the calibrated case, and notices."""
    names = list(_BOUNDS)[: 2 if setup.arrangement.breach else 1]
    lower, upper = np.log([_BOUNDS[name] for name in names]).T
    before = np.array([getattr(setup.options, name) for name in names])
    task, calls = "Calibrating", count(1)

    @cache
    def unscaled(discharge: float) -> Case:
        options = replace(setup.options, roll_damping_factor=1.0, discharge_coefficient=discharge)
        return prepare_case(replace(setup, options=options))

    def case_at(logarithms: Sequence[float]) -> Case:
        factor, discharge = (*map(math.exp, logarithms), setup.options.discharge_coefficient)[:2]
        case = unscaled(discharge)
        damping = RollDamping(*(factor * term for term in case.model.roll_damping))
        return replace(case, model=case.model._replace(roll_damping=damping))

    @cache
    def misfit(logarithms: tuple[float, ...]) -> np.ndarray:
        progress(task, min(next(calls) / 30, 0.95))
        case = case_at(logarithms)
        return np.concatenate(in_parallel(lambda one: _residuals(case, one, follow), replays, task, no_progress))

    def slopes(x: np.ndarray) -> np.ndarray:
        steps = _DIFFERENCE * np.where(x + _DIFFERENCE > upper, -1, 1)
        return np.column_stack(
            [
                (misfit(tuple(x + step * unit)) - misfit(tuple(x))) / step
                for step, unit in zip(steps, np.eye(len(x)), strict=True)
            ]
        )

    if not any(unscaled(setup.options.discharge_coefficient).model.roll_damping):
        raise InputError(
            "roll_damping: is zero, which no factor can calibrate. Give a first guess, or leave the table out."
        )
    start = np.log(before.clip(np.exp(lower + 0.01), np.exp(upper - 0.01)))
    # Shifted, since the first trust region is as wide as the start is far from zero.
    fit = least_squares(
        lambda x: misfit(tuple(x - 1 + start)),
        np.ones(len(start)),
        lambda x: slopes(x - 1 + start),
        (lower + 1 - start, upper + 1 - start),
        xtol=2e-3,
        ftol=1e-3,
        max_nfev=_MOST_STEPS,
    )
    progress(task, 1.0)
    best, spread = fit.x - 1 + start, _half_widths(fit.jac, fit.fun)
    fitted = [
        Fitted(float(b), *np.exp(np.clip([x, x - s, x + s], low, high)).tolist())
        for b, x, s, low, high in zip(before, best, spread, lower, upper, strict=True)
    ]
    notices = [
        f"The calibration runs do not pin {name}: it is "
        f"{'at the end of its range' if edge else 'known only vaguely'}. Do not use this value."
        for name, own, edge in zip(names, spread, np.minimum(best - lower, upper - best) < 0.02, strict=True)
        if own > _VAGUE or edge
    ]
    notices += [
        f"Doubling {name} would move the fit by less than half the misfit that remains, so errors of the model may "
        "have set it."
        for name, slope in zip(names, fit.jac.T, strict=True)
        if math.log(2) * np.linalg.norm(slope) < np.linalg.norm(fit.fun) / 2
    ]
    case = case_at(best.tolist())
    return Calibration(fitted[0], fitted[1] if len(fitted) > 1 else None, *case.model.roll_damping), case, notices


def _fitted_times(replay: Replay) -> np.ndarray:
    """After the free roll that any difference at the start sets off, and before the chaos of a capsize."""
    time = np.arange(replay.start, min(replay.start + _LONGEST, replay.end), replay.period / _SAMPLES_PER_PERIOD)
    over = np.abs(replay.measurement.bridged("roll", time)) > HEEL_LIMIT
    time = time[: max(int(0.9 * over.argmax()), 32)] if over.any() else time
    return time[time >= replay.start + min(_SETTLING, (time[-1] - replay.start) / 2)]


def _residuals(case: Case, replay: Replay, follow: bool) -> np.ndarray:
    """Without their slow part, which comes of the laboratory's zeros and of water shipped before the fit began.

    A run that capsizes stays where it ended.
    """
    time = _fitted_times(replay)
    record, _ = run_replay(case, replay, follow, float(time[-1]))
    measured, parts = paired(replay, replace(record, time=time))[0], []
    for name in (name for name in ("roll", "deck_water") if name in measured):
        known = np.isfinite(measured[name])
        if known.sum() > 2 and (spread := measured[name][known].std()) > 1e-9:
            errors = (np.interp(time, record.time, getattr(record, name)) - measured[name])[known] / spread
            parts.append(errors - gaussian_filter1d(errors, _SLOW_PERIODS * _SAMPLES_PER_PERIOD))
    if not parts:
        raise InputError(f"{replay.measurement.path}: has no roll to calibrate on. Choose another run.")
    return np.concatenate(parts)


def _half_widths(slopes: np.ndarray, residuals: np.ndarray) -> np.ndarray:
    """At 95 %, from the scatter of twenty stretches of the misfit, since neighbouring samples are not independent."""
    inverse = np.linalg.inv(slopes.T @ slopes + 1e-9 * np.eye(slopes.shape[1]))
    pulls = np.array([part.sum(axis=0) for part in np.array_split(slopes * residuals[:, None], 20)])
    blind = np.abs(slopes).max(axis=0) < 1e-3
    return np.where(blind, np.inf, 2.1 * np.sqrt(np.diag(inverse @ pulls.T @ pulls @ inverse)))
