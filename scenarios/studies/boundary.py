"""The survival boundary: the probability of capsize within 30 minutes against the wave height."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np

from hydro.statics.multihull import is_multihull
from hydro.support.errors import InputError, SimulationError
from scenarios.model_test.assumptions import variants
from scenarios.model_test.firmness import Firmness
from scenarios.presented import Presented
from scenarios.protocol.model_checks import model_notices
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.protocol.seaway import GREATEST_HS, check_sea
from scenarios.rules.damage import holed_ship
from scenarios.rules.damage_names import with_undescribed_space
from scenarios.rules.registry import extent_notices
from scenarios.rules.slow_flooding import worse_ending
from scenarios.rules.static_estimates import StaticEstimates, static_estimates
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.runs.trial import Outcome, Trial, failure_notices
from scenarios.studies.capsize_curve import CapsizeCurve, Estimate
from scenarios.studies.search import Goal, search

HEIGHTS = np.arange(0.5, 6.01, 0.125)
LIKELY_PASS = 1 - 0.5 ** (1 / BASIN_RUNS)  # the probability of capsize at which half of all basin tests pass
_SEEDS_PER_LEVEL, _SEEDS_PER_STUDY = 10_000, 1_000_000
_RUN_LIMITS = (48, 5000)
_VARIANT_GOAL = Goal(0.5, 0.25, 84)
_MATTERS = 0.5  # m of critical Hs


@dataclass(frozen=True)
class Tally:
    """The runs at one level. A survivor's time to capsize is unknown, beyond its run: it is censored."""

    runs: int
    capsizes: int
    failed: int
    times_to_capsize: tuple[float, ...]
    censored_at: float | None
    median_time_to_capsize: float | None  # Kaplan and Meier's; None unless half of the runs capsized


@dataclass(frozen=True)
class BoundaryPoint(Tally):
    hs: float


@dataclass(frozen=True)
class Band:
    """The probability of capsize at each level: its median and its central 95 %."""

    levels: tuple[float, ...]
    estimate: tuple[float, ...]
    low: tuple[float, ...]
    high: tuple[float, ...]


@dataclass(frozen=True)
class VariantBoundary:
    assumption: str
    change: str
    critical_hs: Estimate
    matters: bool  # it moves the critical Hs by more than 0.5 m


@dataclass(frozen=True)
class BoundaryResult(Presented):
    """The intervals cover the luck of the waves, and no error of the model. `firmness` is None unless examined."""

    ship: str
    loading: str
    damage: str
    kg: float
    heeling_moment: bool
    critical_hs: Estimate
    safe_hs: float | None  # up to which a basin's ten runs more likely than not all survive
    monotonic: bool
    points: tuple[BoundaryPoint, ...]
    capsize_probability: Band
    static_estimates: StaticEstimates
    firmness: Firmness | None
    variants: tuple[VariantBoundary, ...]
    runs_done: int
    runs_reused: int
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()


@dataclass
class Ladder:
    """The runs of a search over levels. Every run has a wave train of its own, which keeps them independent."""

    levels: np.ndarray
    run_at: Callable[[float, int], tuple[Design, Trial]]  # given a level and a seed
    seed: int
    runner: Runner
    outcomes: dict[int, list[Outcome]] = field(default_factory=lambda: defaultdict(list))

    def climb(self, goal: Goal, task: str) -> CapsizeCurve:
        self.runner.progress(task, 0.0)
        return search(self.levels, self._capsizes, goal, lambda done: self.runner.progress(task, done))

    def _capsizes(self, wanted: Sequence[tuple[int, int]]) -> list[bool | None]:
        first = _SEEDS_PER_STUDY * (self.seed + 1)
        runs = (self.run_at(float(self.levels[i]), first + _SEEDS_PER_LEVEL * i + n) for i, n in wanted)
        outcomes = self.runner.outcomes(runs)
        if not self.outcomes and all(outcome.failure for outcome in outcomes):
            raise SimulationError(f"Every run failed. {outcomes[0].failure}")
        for (index, _), outcome in zip(wanted, outcomes, strict=True):
            self.outcomes[index].append(outcome)
        return [None if outcome.failure else outcome.capsized for outcome in outcomes]

    def tallies(self) -> list[tuple[float, Tally]]:
        return [(float(self.levels[index]), _tally(self.outcomes[index])) for index in sorted(self.outcomes)]

    def failure_notices(self) -> list[str]:
        failures = [outcome.failure for own in self.outcomes.values() for outcome in own if outcome.failure]
        return failure_notices(failures)


def _tally(outcomes: list[Outcome]) -> Tally:
    made = [outcome for outcome in outcomes if outcome.failure is None]
    times = sorted(outcome.time_to_capsize for outcome in made if outcome.capsized)
    # All survivors are censored at the end, so the estimate is the plain share that has capsized by a time.
    half = (len(made) + 1) // 2
    return Tally(
        runs=len(made),
        capsizes=len(times),
        failed=len(outcomes) - len(made),
        times_to_capsize=tuple(times),
        censored_at=max((outcome.simulated_seconds for outcome in made if not outcome.capsized), default=None),
        median_time_to_capsize=times[half - 1] if 0 < half <= len(times) else None,
    )


def band_of(curve: CapsizeCurve) -> Band:
    bands = np.quantile(curve.draws, (0.5, 0.025, 0.975), axis=0).round(4)
    return Band(*(tuple(values.tolist()) for values in (curve.levels, *bands)))


def check_search(most_runs: int, seed: int) -> None:
    check_sea(GREATEST_HS, seed)
    if not _RUN_LIMITS[0] <= most_runs <= _RUN_LIMITS[1]:
        raise InputError(f"the most runs is {most_runs}; give {_RUN_LIMITS[0]} to {_RUN_LIMITS[1]}.")


def find_boundary(
    design: Design, *, precision: float, most_runs: int, seed: int, firmness: bool, runner: Runner
) -> BoundaryResult:
    """Where the opening also reaches space that lies in no room: the lowest, with or without that flooded."""
    design = replace(design, ship=design.ship.completed)
    search = partial(_boundary, precision=precision, most_runs=most_runs, seed=seed, firmness=firmness, runner=runner)
    assert design.damage is not None
    fuller = with_undescribed_space(design.ship, design.damage)
    each = [search(design), *(search(replace(design, damage=damage)) for damage in fuller)]
    if not fuller:
        return each[0]
    heights = ", ".join(f"{_place(one.critical_hs):.2f} m for {one.damage}" for one in each)
    notice = (
        f"The opening of damage {each[0].damage} also reaches space that lies in no room, which the names with a + "
        f"flood. The critical Hs is {heights}. The lowest is given."
    )
    lowest = min(reversed(each), key=lambda one: _place(one.critical_hs))
    return replace(lowest, runs_done=runner.done, runs_reused=runner.reused, notices=(notice, *lowest.notices))


def _boundary(
    design: Design, *, precision: float, most_runs: int, seed: int, firmness: bool, runner: Runner
) -> BoundaryResult:
    check_search(most_runs, seed)
    if not 0.05 <= precision <= 2:
        raise InputError(f"precision is {precision:g}; give 0.05 to 2 m.")
    ship, damage, notices = design.ship, design.damage, []
    assert damage is not None
    if design.condition is None:
        notices.append("The damaged ship has no equilibrium in calm water, so every run counts as a capsize.")

    def ladder_of(one: Design) -> Ladder:
        return Ladder(HEIGHTS, lambda hs, seed: (one, Trial(hs, seed)), seed, runner)

    ladder = ladder_of(design)
    curve = ladder.climb(Goal(0.5, precision, most_runs, LIKELY_PASS), "Searching the wave heights")
    critical, fall = curve.first_reaching(0.5), curve.fall()
    notices += [*runner.notices, *ladder.failure_notices(), *_precision_notices(critical, precision)]
    if fall:
        notices.append(
            "The probability of capsize does not rise steadily: it is lower at Hs {1:g} m than at {0:g} m. ".format(
                *fall
            )
            + "Surviving a high sea says nothing of a lower one."
        )
    if is_multihull(ship.hull, design.loading.upright):
        notices.append("The static estimates were fitted to monohulls, and say little of a multihull.")
    others = []
    for variant in variants(design) if firmness else ():
        own = ladder_of(variant.design).climb(_VARIANT_GOAL, variant.change).first_reaching(0.5)
        others.append(
            VariantBoundary(variant.assumption, variant.change, own, abs(_place(own) - _place(critical)) > _MATTERS)
        )
    stages = holed_ship(ship, design.loading.body, damage).stages()
    return BoundaryResult(
        ship=ship.name,
        loading=design.loading.name,
        damage=damage.name,
        kg=design.loading.kg,
        heeling_moment=design.heeling_moment,
        critical_hs=critical,
        safe_hs=curve.highest_passing(BASIN_RUNS),
        monotonic=fall is None,
        points=tuple(BoundaryPoint(**vars(tally), hs=hs) for hs, tally in ladder.tallies()),
        capsize_probability=band_of(curve),
        static_estimates=static_estimates(worse_ending(stages, ship.water)),
        firmness=("marginal" if any(one.matters for one in others) else "firm") if firmness else None,
        variants=tuple(others),
        runs_done=runner.done,
        runs_reused=runner.reused,
        notices=(*notices, *model_notices(ship, design.loading), *extent_notices(ship), *ship.brief_notices),
    )


def _place(found: Estimate) -> float:
    """The estimate, or the end of the range that it lies beyond."""
    return found.estimate or float(HEIGHTS[-1] if found.high is None else HEIGHTS[0])


def _precision_notices(found: Estimate, precision: float) -> list[str]:
    if (
        found.estimate is None
        or max(found.estimate - (found.low or 0), (found.high or np.inf) - found.estimate) <= precision + 1e-3
    ):
        return []
    return [f"The runs allowed did not pin the critical Hs to ±{precision:g} m. Allow more with --most-runs."]
