"""The runs of a search over a row of levels, which are wave heights or KGs, and what they add up to at each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from hydro.support.errors import InputError, SimulationError
from scenarios.capsize_search.capsize_curve import CapsizeCurve
from scenarios.capsize_search.search import Goal, search
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.protocol.seaway import GREATEST_HS, check_sea
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.runs.task import Failure, failure_notices
from scenarios.runs.trial import Outcome, Trial, lee_notices

HEIGHTS = np.arange(0.5, 6.01, 0.125)  # m: the significant wave heights that are searched
LIKELY_PASS = 1 - 0.5 ** (1 / BASIN_RUNS)  # the probability of capsize at which half of all basin tests pass

# Each search, and each level within it, has a block of seeds to itself.
_SEEDS_PER_SEARCH = 1_000_000
_SEEDS_PER_LEVEL = 10_000
_LEAST_ALLOWED_RUNS = 48
_MOST_ALLOWED_RUNS = 5000


@dataclass(frozen=True)
class Tally:
    """The runs at one level, with times in seconds. A survivor's time to capsize is unknown: it is censored."""

    runs: int  # without those that failed
    capsizes: int
    failed: int
    times_to_capsize: tuple[float, ...]
    censored_at: float | None  # the length of the survivors' runs
    median_time_to_capsize: float | None  # Kaplan and Meier's; None unless half of the runs capsized


@dataclass
class Ladder:
    """The runs of one search. Every run has a wave train of its own, which keeps them independent."""

    levels: np.ndarray
    run_at: Callable[[float, int], tuple[Design, Trial]]  # given a level and the seed of a wave train
    seed: int  # chooses the set of wave trains
    runner: Runner
    attempts: dict[int, list[Outcome | Failure]] = field(default_factory=lambda: defaultdict(list))  # by level's index

    def climb(self, goal: Goal, title: str) -> CapsizeCurve:
        """Make runs until the goal is met, and return what they say. Progress is shown under the `title`."""
        self.runner.progress(title, 0.0)
        return search(self.levels, self._capsizes, goal, partial(self.runner.progress, title))

    def tallies(self) -> list[tuple[float, Tally]]:
        """Each level that has runs, with their tally, from the lowest up."""
        return [(float(self.levels[index]), _tally(self.attempts[index])) for index in sorted(self.attempts)]

    def failure_notices(self) -> list[str]:
        """One notice if any run has failed."""
        messages = []
        for attempts in self.attempts.values():
            messages += [attempt.message for attempt in attempts if isinstance(attempt, Failure)]
        return failure_notices(messages)

    def lee_notices(self) -> list[str]:
        """One notice if any run has survived by heeling away from the damage."""
        attempts = [attempt for at_level in self.attempts.values() for attempt in at_level]
        return lee_notices(sum(isinstance(run, Outcome) and run.heeled_to_lee for run in attempts), len(attempts))

    def _capsizes(self, wanted: Sequence[tuple[int, int]]) -> list[bool | None]:
        first_seed = _SEEDS_PER_SEARCH * (self.seed + 1)
        runs = []
        for index, number in wanted:
            seed = first_seed + _SEEDS_PER_LEVEL * index + number
            runs.append(self.run_at(float(self.levels[index]), seed))
        attempts = self.runner.attempts(runs)

        failures = [attempt for attempt in attempts if isinstance(attempt, Failure)]
        is_first_batch = not self.attempts
        if is_first_batch and len(failures) == len(attempts):
            raise SimulationError(f"Every run failed. {failures[0].message}")
        for (index, _), attempt in zip(wanted, attempts, strict=True):
            self.attempts[index].append(attempt)
        return [None if isinstance(attempt, Failure) else attempt.capsized for attempt in attempts]


def height_ladder(design: Design, seed: int, runner: Runner) -> Ladder:
    """A ladder over the significant wave height, with runs of 30 minutes."""

    def run_at(hs: float, train_seed: int) -> tuple[Design, Trial]:
        return design, Trial(hs=hs, seed=train_seed)

    return Ladder(levels=HEIGHTS, run_at=run_at, seed=seed, runner=runner)


def check_search(most_runs: int, seed: int) -> None:
    """Refuse a seed, or a number of runs, that a search cannot work with."""
    check_sea(GREATEST_HS, seed)
    if not _LEAST_ALLOWED_RUNS <= most_runs <= _MOST_ALLOWED_RUNS:
        raise InputError(f"the most runs is {most_runs}; give {_LEAST_ALLOWED_RUNS} to {_MOST_ALLOWED_RUNS}.")


def _tally(attempts: list[Outcome | Failure]) -> Tally:
    outcomes = [attempt for attempt in attempts if isinstance(attempt, Outcome)]
    times = sorted(outcome.time_to_capsize for outcome in outcomes if outcome.capsized)
    survived_seconds = [outcome.simulated_seconds for outcome in outcomes if not outcome.capsized]
    # All survivors are censored at the end, so the estimate is the plain share that has capsized by a time.
    half = (len(outcomes) + 1) // 2
    return Tally(
        runs=len(outcomes),
        capsizes=len(times),
        failed=len(attempts) - len(outcomes),
        times_to_capsize=tuple(times),
        censored_at=max(survived_seconds, default=None),
        median_time_to_capsize=times[half - 1] if 0 < half <= len(times) else None,
    )
