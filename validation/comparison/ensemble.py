"""Where measured runs fall among simulated ones in other wave trains of the same sea state."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.stats import fisher_exact

from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.protocol.criteria import Capsize
from scenarios.protocol.seaway import RUN_SECONDS, irregular_seaway, seeds_of
from scenarios.runs.experiment import run_to_the_end
from simulator.case import Case
from validation.comparison.measures import COMPARED, run_figures
from validation.comparison.replay import Replay

_SAME_SEA = 0.08  # in Hs and in Tp
_CALIBRATED_HS = 1.0125  # the middle of the band into which a train is scaled
_LEVEL = 0.05


@dataclass(frozen=True)
class Placing:
    """`percentile` is the share of the simulated runs that gave less. `low` and `high` hold the central 90 %."""

    file: Path
    statistic: str
    unit: str
    measured: float
    low: float
    median: float
    high: float
    percentile: float
    simulated: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True)
class Ensemble:
    """One sea state. The counts `agree` unless Fisher's exact test tells them apart at 5 %: few runs seldom can."""

    hs: float
    tp: float
    duration: float
    measured_runs: int
    measured_capsizes: int
    simulated_runs: int
    simulated_capsizes: int
    p_value: float
    agree: bool
    placings: tuple[Placing, ...]


def same_seas(replays: Sequence[Replay]) -> list[list[Replay]]:
    groups: list[list[Replay]] = []
    for replay in (replay for replay in replays if replay.sea.is_irregular):
        near = (g for g in groups if np.allclose(_sea_state([replay]), _sea_state(g), rtol=_SAME_SEA))
        if (group := next(near, None)) is None:
            groups.append([replay])
        else:
            group.append(replay)
    return groups


def _sea_state(group: Sequence[Replay]) -> tuple[float, float]:
    """A run that capsized early has too few waves to tell, so the longest count most, and a nominal Hs overrules."""
    lengths = [one.sea.end - one.sea.start for one in group]
    heights = [one.sea.statistics.hs for one in group]
    nominal = group[0].measurement.settings.hs
    hs = (
        _CALIBRATED_HS * nominal if nominal and max(lengths) < RUN_SECONDS / 2 else np.average(heights, weights=lengths)
    )
    return float(hs), float(np.average([one.period for one in group], weights=lengths))


def ensemble_for(
    case: Case, group: Sequence[Replay], capsizes: Sequence[Capsize | None], runs: int, seed: int, progress: Progress
) -> Ensemble:
    (hs, read), first = _sea_state(group), group[0].measurement
    wanted = first.sea_state(hs)
    tp = read * wanted.tp / float(np.mean(wanted.tp_band))  # a probe reads a broad spectrum's Tp short
    survived = [one.sea.end - one.sea.start for one, lost in zip(group, capsizes, strict=True) if not lost]
    duration, sign = float(np.median(survived)) if survived else RUN_SECONDS, case.model.travel_sign

    def simulated(own_seed: int) -> tuple[bool, dict[tuple[str, str], float]]:
        seaway = irregular_seaway(hs / _CALIBRATED_HS, own_seed, case.model.water, tp, wanted.gamma)
        record, capsize, _, _ = run_to_the_end(case, seaway, duration, lambda _: None, limits=first.method.limits)
        after = record.time >= seaway.train.build_up
        return capsize is not None, run_figures(
            record.time[after], {n: getattr(record, n)[after] for n in COMPARED}, sign
        )

    outcomes = in_parallel(simulated, seeds_of(seed, runs), f"Running {runs} other seas of Hs {hs:.2f} m", progress)
    placings = []
    for one, capsize in zip(group, capsizes, strict=True):
        time, channels = one.measurement.need("time", "a replay"), one.measurement.channels
        kept = (time >= one.start) & (time <= (capsize.time if capsize else one.sea.end))
        series = {name: channels[name].values[kept] for name in COMPARED if one.measurement.has(name)}
        measured = run_figures(time[kept], series, sign)
        for (name, unit), value in measured.items():
            if others := [figures[name, unit] for _, figures in outcomes if (name, unit) in figures]:
                below = np.mean((np.sign(value - np.array(others)) + 1) / 2)
                low, median, high = np.quantile(others, (0.05, 0.5, 0.95)).tolist()
                placings.append(
                    Placing(
                        one.measurement.path, name, unit, value, low, median, high, 100 * float(below), tuple(others)
                    )
                )
    lost, measured_lost = sum(capsized for capsized, _ in outcomes), len(group) - len(survived)
    p_value = float(fisher_exact([[measured_lost, len(survived)], [lost, runs - lost]]).pvalue)
    return Ensemble(
        hs, tp, duration, len(group), measured_lost, runs, lost, p_value, p_value >= _LEVEL, tuple(placings)
    )
