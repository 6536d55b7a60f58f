"""The lowest wave height at which half of a fixed set of wave trains capsize a ship within 30 minutes."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from hydro.support.errors import SimulationError
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress, no_progress
from scenarios.load_ship import load_ship
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.condition import build_condition
from scenarios.runs.experiment import ready_case
from scenarios.runs.trial import Outcome, Trial, run_trial
from scenarios.ship.loading import resolve_loading

STEP, LOWEST, HIGHEST = 0.25, 0.5, 6.0  # m
_SCOUTS = 4  # runs at every other height, until one capsizes


class SeaTrials:
    """Runs of one damage case without the added heeling moment. Each is made once."""

    def __init__(self, source: str, damage: str, changes: Mapping[str, Any], progress: Progress) -> None:
        ship = load_ship(source, changes)
        self.condition = build_condition(
            ship, resolve_loading(ship), resolve_damage(ship, damage), heeling_moment=False
        )
        case = ready_case(self.condition, progress)
        self._outcome = cache(lambda trial: run_trial(case, trial))

    def outcomes(self, hs: float, runs: int) -> list[Outcome]:
        """For each seed from 1."""
        outcomes = in_parallel(self._outcome, [Trial(hs, seed) for seed in range(1, runs + 1)], "", no_progress)
        if failure := next((one.failure for one in outcomes if one.failure), None):
            raise SimulationError(failure)
        return outcomes

    def share_capsized(self, hs: float, runs: int) -> float:
        return sum(one.capsized for one in self.outcomes(hs, runs)) / runs

    def critical_hs(self, runs: int, start: float = 1.0) -> float:
        """Between heights a step apart, by straight lines. Beyond the searched range, the end of it."""
        hs = start
        while hs < HIGHEST and self.share_capsized(hs, _SCOUTS) == 0:
            hs += 2 * STEP
        while hs > LOWEST and self.share_capsized(hs, runs) >= 0.5:
            hs -= STEP
        while hs < HIGHEST and self.share_capsized(hs + STEP, runs) < 0.5:
            hs += STEP
        if hs >= HIGHEST or (below := self.share_capsized(hs, runs)) >= 0.5:
            return hs
        return hs + STEP * (0.5 - below) / (self.share_capsized(hs + STEP, runs) - below)
