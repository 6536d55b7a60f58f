"""The lowest wave height at which half of a fixed set of wave trains capsize a ship within 30 minutes.

Unlike the search of `boundary`, this one uses the same seeds at every height. So two resolutions of one ship differ by
the resolution, and not by the luck of the waves.
"""

from collections.abc import Callable
from dataclasses import replace

from hydro.support.errors import SimulationError
from hydro.support.progress import Progress, no_progress
from scenarios.runs.design import Design
from scenarios.runs.experiment import ready_case
from scenarios.runs.runner import open_runner
from scenarios.runs.store import RunStore
from scenarios.runs.task import Failure, PreparedCase
from scenarios.runs.trial import Outcome, Trial
from simulator.setup import Setup

STEP = 0.25  # m of significant wave height
LOWEST = 0.5  # m
HIGHEST = 6.0  # m
_SCOUTS = 2  # runs at each height, until one capsizes


class SeaTrials:
    """Runs of one design. Each is made once. `alter` may change what no key of a ship file reaches."""

    def __init__(self, design: Design, progress: Progress, alter: Callable[[Setup], Setup] | None = None) -> None:
        self.condition = design.afloat
        if alter:
            self.condition = replace(self.condition, setup=alter(self.condition.setup))
        self._prepared = PreparedCase(design.key, self.condition, ready_case(self.condition, progress))
        self._outcomes: dict[Trial, Outcome] = {}

    def outcomes(self, hs: float, runs: int) -> list[Outcome]:
        """The outcomes in a sea of `hs` (m), for each seed from 1 to `runs`."""
        trials = [Trial(hs=hs, seed=seed) for seed in range(1, runs + 1)]
        new_trials = [trial for trial in trials if trial not in self._outcomes]
        with open_runner(RunStore(), no_progress) as runner:
            attempts = runner.attempts([(self._prepared, trial) for trial in new_trials])
        for trial, attempt in zip(new_trials, attempts, strict=True):
            if isinstance(attempt, Failure):
                raise SimulationError(attempt.message) from attempt.error
            self._outcomes[trial] = attempt
        return [self._outcomes[trial] for trial in trials]

    def share_capsized(self, hs: float, runs: int) -> float:
        """The share of those runs that capsize."""
        return sum(outcome.capsized for outcome in self.outcomes(hs, runs)) / runs

    def critical_hs(self, runs: int, start: float = 1.0) -> float:
        """The critical Hs (m), sought from `start` (m) with so many `runs` at each height.

        It is interpolated between heights a step apart. Beyond the searched range, the end of that is returned.
        """
        if not self.condition.has_equilibrium:
            return 0.0
        hs = start
        while hs < HIGHEST and self.share_capsized(hs, _SCOUTS) == 0:
            hs += STEP
        while hs > LOWEST and self.share_capsized(hs, runs) >= 0.5:
            hs -= STEP
        while hs < HIGHEST and self.share_capsized(hs + STEP, runs) < 0.5:
            hs += STEP
        if hs >= HIGHEST:
            return hs
        share_below = self.share_capsized(hs, runs)
        if share_below >= 0.5:  # even in the lowest sea
            return hs
        share_above = self.share_capsized(hs + STEP, runs)
        return hs + STEP * (0.5 - share_below) / (share_above - share_below)
