"""The survival boundary: the probability of capsize within 30 minutes against the significant wave height."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hydro.statics.multihull import is_multihull
from hydro.support.errors import InputError
from scenarios.capsize_search.capsize_curve import Band, Estimate
from scenarios.capsize_search.ladder import HEIGHTS, LIKELY_PASS, Tally, check_search, height_ladder
from scenarios.capsize_search.search import Goal
from scenarios.model_test.assumptions import variants
from scenarios.model_test.firmness import Firmness
from scenarios.presented import Presented
from scenarios.protocol.model_checks import model_notices
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.rules.damage import holed_ship
from scenarios.rules.damage_names import with_undescribed_space
from scenarios.rules.registry import extent_notices
from scenarios.rules.slow_flooding import worse_ending
from scenarios.rules.static_estimates import StaticEstimates, static_estimates
from scenarios.runs.design import Design
from scenarios.runs.model_options import check_can_capsize
from scenarios.runs.runner import Runner

_CRITICAL = 0.5  # the probability of capsize at the critical Hs
_FINEST_PRECISION = 0.05  # m
_COARSEST_PRECISION = 2  # m
_ROUNDING = 1e-3  # m, of an estimate
_VARIANT_GOAL = Goal(probability=_CRITICAL, precision=0.25, most_runs=84)
_SHIFT_THAT_MATTERS = 0.5  # m of critical Hs


@dataclass(frozen=True)
class BoundaryPoint(Tally):
    """The runs at one significant wave height (m)."""

    hs: float


@dataclass(frozen=True)
class VariantBoundary:
    """The critical Hs (m) under one changed assumption, which `change` gives as for --set."""

    assumption: str
    change: str
    critical_hs: Estimate
    matters: bool  # it moves the critical Hs by more than 0.5 m


@dataclass(frozen=True)
class BoundaryResult(Presented):
    """The survival boundary, in metres. The intervals cover the luck of the waves, and no error of the model."""

    ship: str
    loading: str
    damage: str
    kg: float
    heeling_moment: bool
    critical_hs: Estimate  # the lowest at which half of the runs capsize
    safe_hs: float | None  # up to which a basin's ten runs more likely than not all survive
    monotonic: bool  # False if the probability of capsize clearly falls somewhere
    points: tuple[BoundaryPoint, ...]
    capsize_probability: Band
    static_estimates: StaticEstimates
    firmness: Firmness | None  # None unless it was examined
    variants: tuple[VariantBoundary, ...]
    runs_done: int
    runs_reused: int
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()


def find_boundary(
    design: Design, *, precision: float, most_runs: int, seed: int, firmness: bool, runner: Runner
) -> BoundaryResult:
    """Search until the critical Hs is known to ± `precision` (m), or `most_runs` are used.

    Where the opening also reaches space that lies in no room, the lowest boundary is given, with or without that
    flooded. `firmness` repeats the search under each uncertain assumption.
    """
    check_can_capsize(design.ship)
    design = replace(design, ship=design.ship.completed)
    assert design.damage is not None
    fuller_damages = with_undescribed_space(design.ship, design.damage)
    check_search(most_runs, seed)
    if not _FINEST_PRECISION <= precision <= _COARSEST_PRECISION:
        raise InputError(f"precision is {precision:g}; give {_FINEST_PRECISION} to {_COARSEST_PRECISION} m.")
    goal = Goal(probability=_CRITICAL, precision=precision, most_runs=most_runs, second=LIKELY_PASS)

    boundaries = []
    for damage in (design.damage, *fuller_damages):
        boundaries.append(_boundary(replace(design, damage=damage), goal, seed, firmness, runner))
    if not fuller_damages:
        return boundaries[0]

    heights = ", ".join(f"{_height(boundary.critical_hs):.2f} m for {boundary.damage}" for boundary in boundaries)
    notice = (
        f"The opening of damage {design.damage.name} also reaches space that lies in no room, which the names with a + "
        f"flood. The critical Hs is {heights}. The lowest is given."
    )
    # Reversed, so that of two equal ones the fuller is given.
    lowest = min(reversed(boundaries), key=lambda boundary: _height(boundary.critical_hs))
    return replace(lowest, runs_done=runner.done, runs_reused=runner.reused, notices=(notice, *lowest.notices))


def _boundary(design: Design, goal: Goal, seed: int, firmness: bool, runner: Runner) -> BoundaryResult:
    ship = design.ship
    loading = design.loading
    assert design.damage is not None
    notices = []
    if design.condition is None:
        notices.append("The damaged ship has no equilibrium in calm water, so every run counts as a capsize.")

    ladder = height_ladder(design, seed, runner)
    curve = ladder.climb(goal, "Searching the wave heights")
    critical_hs = curve.first_reaching(_CRITICAL)
    fall = curve.fall()
    notices += runner.notices
    notices += ladder.failure_notices()
    notices += ladder.lee_notices()
    notices += _precision_notices(critical_hs, goal.precision)
    if fall:
        lower_sea, higher_sea = fall
        notices.append(
            f"The probability of capsize does not rise steadily: it is lower at Hs {higher_sea:g} m than at "
            f"{lower_sea:g} m. Surviving a high sea says nothing of a lower one."
        )
    if is_multihull(ship.hull, loading.upright):
        notices.append("The static estimates were fitted to monohulls, and say little of a multihull.")

    variant_boundaries: tuple[VariantBoundary, ...] = ()
    how_firm: Firmness | None = None
    if firmness:
        variant_boundaries = _variant_boundaries(design, critical_hs, seed, runner)
        how_firm = "marginal" if any(variant.matters for variant in variant_boundaries) else "firm"

    stages = holed_ship(ship, loading.body, design.damage).stages()
    return BoundaryResult(
        ship=ship.name,
        loading=loading.name,
        damage=design.damage.name,
        kg=loading.kg,
        heeling_moment=design.heeling_moment,
        critical_hs=critical_hs,
        safe_hs=curve.highest_passing(BASIN_RUNS),
        monotonic=fall is None,
        points=tuple(BoundaryPoint(**vars(tally), hs=hs) for hs, tally in ladder.tallies()),
        capsize_probability=curve.band(),
        static_estimates=static_estimates(worse_ending(stages, ship.water)),
        firmness=how_firm,
        variants=variant_boundaries,
        runs_done=runner.done,
        runs_reused=runner.reused,
        notices=(*notices, *model_notices(ship, loading), *extent_notices(ship), *ship.brief_notices),
    )


def _variant_boundaries(design: Design, usual_hs: Estimate, seed: int, runner: Runner) -> tuple[VariantBoundary, ...]:
    boundaries = []
    for variant in variants(design):
        curve = height_ladder(variant.design, seed, runner).climb(_VARIANT_GOAL, variant.change)
        critical_hs = curve.first_reaching(_CRITICAL)
        shift = abs(_height(critical_hs) - _height(usual_hs))
        boundaries.append(
            VariantBoundary(
                assumption=variant.assumption,
                change=variant.change,
                critical_hs=critical_hs,
                matters=shift > _SHIFT_THAT_MATTERS,
            )
        )
    return tuple(boundaries)


def _height(critical_hs: Estimate) -> float:
    """The estimate, or the end of the range that it lies beyond."""
    if critical_hs.estimate is not None:
        return critical_hs.estimate
    return float(HEIGHTS[-1] if critical_hs.high is None else HEIGHTS[0])


def _precision_notices(critical_hs: Estimate, precision: float) -> list[str]:
    if critical_hs.estimate is None:
        return []
    below = critical_hs.estimate - (critical_hs.low or 0)
    above = (critical_hs.high or np.inf) - critical_hs.estimate
    if max(below, above) <= precision + _ROUNDING:
        return []
    return [f"The runs allowed did not pin the critical Hs to ±{precision:g} m. Allow more with --most-runs."]
