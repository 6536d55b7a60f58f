"""The highest KG with which the model test is likely to be passed, beside the static limits."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from scenarios.capsize_search.capsize_curve import Band, Estimate
from scenarios.capsize_search.ladder import LIKELY_PASS, Ladder, Tally, check_search
from scenarios.capsize_search.search import Goal
from scenarios.model_test.programme import chosen_cases
from scenarios.presented import Presented
from scenarios.protocol.model_checks import model_notices
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.protocol.seaway import check_sea
from scenarios.rules.damage_names import resolve_damage, with_undescribed_space
from scenarios.rules.heeling_moments import moment_notices
from scenarios.rules.limiting_kg import limiting_kg
from scenarios.rules.persons import persons_notices
from scenarios.rules.registry import criteria_notices, rules_of, title_of
from scenarios.rules.undescribed_notices import undescribed_notices
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.runs.trial import Trial
from scenarios.ship.loading import Loading, loading_at
from scenarios.ship.ship import Ship

_STEP = 0.005  # of the breadth
_LEVELS = 25
_PRECISION = 1.5  # steps


@dataclass(frozen=True)
class KgPoint(Tally):
    kg: float


@dataclass(frozen=True)
class KgCase:
    """`limit` is where half of all basin tests would pass, and `highest_kg` allows for how well that is known."""

    damage: str
    highest_kg: float | None
    limit: Estimate
    points: tuple[KgPoint, ...]
    capsize_probability: Band


@dataclass(frozen=True)
class HighestKgResult(Presented):
    """At the loading's draught and trim. `highest_kg` is None if no searched KG passes."""

    ship: str
    loading: str
    hs: float
    highest_kg: float | None
    stockholm_kg: float | None
    solas90_kg: float | None  # the limit of `rules`, whichever they are
    gain: float | None  # over the Stockholm calculation
    cases: tuple[KgCase, ...]
    runs_done: int
    runs_reused: int
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()
    rules: str = "solas90"


def find_highest_kg(
    ship: Ship, loading: Loading, *, damage: str | None, hs: float, most_runs: int, seed: int, runner: Runner
) -> HighestKgResult:
    """The search runs down from the limit of the ship's rules, which no model test can relax."""
    check_sea(hs, seed)
    check_search(most_runs, seed)
    ship = ship.completed
    named = [] if damage is None else [resolve_damage(ship, damage)]
    named += [fuller for one in named for fuller in with_undescribed_space(ship, one)]
    runner.progress("Finding the static limits", 0.0)
    solas, governing = limiting_kg(ship, loading)
    stockholm = None if solas is None else limiting_kg(ship, loading, hs, solas)[0]
    runner.progress("Finding the static limits", 1.0)
    notices = [*undescribed_notices(ship), *persons_notices(ship), *moment_notices(ship), *criteria_notices(ship)]
    if not solas:
        notices.append(f"No KG meets {title_of(ship)} (damage {governing}), so the search ends at the loading's own.")
    top = loading_at(ship, loading, solas or loading.kg)
    levels = (top.kg - _STEP * ship.breadth * np.arange(_LEVELS)[::-1]).round(3)

    cases = []
    for case in named or [choice.damage for choice in chosen_cases(ship, top, runner.progress)]:
        at_kg = cache(Design(ship, top, case).at_kg)
        ladder = Ladder(levels, lambda kg, seed, at_kg=at_kg: (at_kg(kg), Trial(hs, seed)), seed, runner)  # type: ignore[misc]
        goal = Goal(LIKELY_PASS, _PRECISION * _STEP * ship.breadth, most_runs)
        curve = ladder.climb(goal, f"{case.name}: searching the KGs")
        points = tuple(KgPoint(**vars(tally), kg=kg) for kg, tally in ladder.tallies())
        cases.append(
            KgCase(
                case.name, curve.highest_passing(BASIN_RUNS), curve.first_reaching(LIKELY_PASS), points, curve.band()
            )
        )
        notices += ladder.failure_notices()
        if fall := curve.fall():
            notices.append(f"{case.name}: the ship capsizes less often with KG {fall[1]:g} m than with {fall[0]:g} m.")
    limits = [case.highest_kg for case in cases if case.highest_kg is not None]
    highest = min(limits) if len(limits) == len(cases) else None
    return HighestKgResult(
        ship=ship.name,
        loading=loading.name,
        hs=hs,
        highest_kg=highest,
        stockholm_kg=stockholm,
        solas90_kg=solas,
        gain=None if highest is None or stockholm is None else round(highest - stockholm, 3),
        cases=tuple(cases),
        runs_done=runner.done,
        runs_reused=runner.reused,
        notices=(*notices, *runner.notices, *model_notices(ship, loading), *ship.brief_notices),
        rules=rules_of(ship),
    )
