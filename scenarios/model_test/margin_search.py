"""What follows the resolution's runs: each case's margin and explanation, and the chance of the whole test."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.support.progress import prefixed
from scenarios.capsize_search.capsize_curve import CapsizeCurve
from scenarios.capsize_search.doubts import HEIGHT_AXIS, Doubts
from scenarios.capsize_search.ladder import CRITICAL, DOUBT_RUNS, HEIGHTS, LIKELY_PASS, Ladder
from scenarios.capsize_search.margin import height_of, margin_notices, margin_of
from scenarios.capsize_search.odds import Outlook, chance_of_passing, outlook_of
from scenarios.capsize_search.search import Goal
from scenarios.model_test.case_runs import CaseResult
from scenarios.model_test.explanation import explain
from scenarios.model_test.protocol_run import ProtocolRun
from scenarios.protocol.method import SeaState
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.runs.design import Design
from scenarios.runs.run_result import RunResult
from scenarios.runs.runner import Runner
from scenarios.runs.trial import Outcome, Trial

GOVERNING_GOAL = Goal(probability=CRITICAL, precision=0.2, most_runs=84, second=LIKELY_PASS, scan_runs=2)
FIRST_GOAL = replace(GOVERNING_GOAL, most_runs=32)  # of every case, which shows the one that governs
_LOSSES_EXPLAINED = 3
_STEP = HEIGHTS[1] - HEIGHTS[0]


class Margins(NamedTuple):
    """The cases with their margins and explanations, and what they come to together."""

    cases: list[CaseResult]
    chance: float
    outlook: Outlook
    governing_damage: str
    governing_curve: CapsizeCurve
    doubts: Doubts


def find_margins(cases: Sequence[CaseResult], hs: float, seed: int, runner: Runner) -> Margins:
    """Search the wave heights for the cases of a test at `hs` (m). Most runs go to the one with the least margin."""
    ladders = [_ladder(case, hs, seed, runner) for case in cases]
    curves = [ladder.climb(FIRST_GOAL, "Scanning the wave heights") for ladder in ladders]
    searched = least_margin(curves)
    curves[searched] = ladders[searched].climb(GOVERNING_GOAL, "Finding the margin")
    doubts = ladders[searched].doubts(curves[searched], HEIGHT_AXIS, DOUBT_RUNS, "Drawing the assumptions")

    finished = []
    for case, ladder, curve in zip(cases, ladders, curves, strict=True):
        design = case._most_heeled
        losses = () if any(run.capsized for run in case.runs) else _losses(case, ladder, curve)
        notices = [f"In the search for the margin: {notice}" for notice in margin_notices(design, ladder, curve)]
        finished.append(
            replace(
                case,
                margin=margin_of(design, ladder, curve, doubts),
                explanation=explain(design, hs, case.runs, losses),
                notices=(*case.notices, *notices),
            )
        )

    chance = chance_of_passing(curves, doubts, hs)
    has_been_lost = has_lost_up_to(ladders, hs) or any(case.verdict != "survives" for case in cases)
    governing = least_margin(curves)
    outlook = outlook_of(chance, has_been_lost)
    return Margins(finished, chance, outlook, cases[governing].damage, curves[governing], doubts)


def has_lost_up_to(ladders: Sequence[Ladder], hs: float) -> bool:
    """Whether any of their runs has capsized at `hs` (m), or in a lower sea."""
    return any(ladder.counts.capsized[np.less_equal(HEIGHTS, hs)].any() for ladder in ladders)


def least_margin(curves: Sequence[CapsizeCurve]) -> int:
    """The index of the curve with the lowest critical Hs; of two beyond the range, with the lower passing one."""
    heights = [
        (height_of(curve.first_reaching(CRITICAL)), curve.highest_passing(BASIN_RUNS) or 0.0) for curve in curves
    ]
    return heights.index(min(heights))


def _sea_at(case: CaseResult, hs: float, seed: int) -> SeaState:
    """A method's sea states take turns."""
    seas = case._design.method.sea_states(hs, case.roll_period)
    return seas[seed % len(seas)]


def _ladder(case: CaseResult, hs: float, seed: int, runner: Runner) -> Ladder:
    """Its runs are judged as the test's are. It starts with those, at the nearest level."""
    design = case._most_heeled

    def run_at(level: float, train_seed: int) -> tuple[Design, Trial]:
        sea = _sea_at(case, level, train_seed)
        return design, Trial(level, train_seed, duration=None, tp=sea.tp, gamma=sea.gamma, limits=design.method.limits)

    ladder = Ladder(HEIGHTS, run_at, seed, runner.with_progress(prefixed(runner.progress, case.damage)))
    nearest = int(np.abs(HEIGHTS - hs).argmin())
    if abs(HEIGHTS[nearest] - hs) <= _STEP and design.condition is not None:
        for run in case.runs:
            if run.extra_heel == design.extra_heel:
                ladder.counts.note(nearest, run.capsized)
    return ladder


def _losses(case: CaseResult, ladder: Ladder, curve: CapsizeCurve) -> list[RunResult]:
    """The search's capsizes that lie nearest to the critical Hs, made again with their whole records."""
    design = case._most_heeled
    if design.condition is None:
        return []
    critical_hs = height_of(curve.first_reaching(CRITICAL))
    lost = [
        (float(HEIGHTS[index]), ladder.seed_of(index, number))
        for index, attempts in sorted(ladder.attempts.items())
        for number, attempt in enumerate(attempts)
        if isinstance(attempt, Outcome) and attempt.capsized
    ]
    nearest = sorted(lost, key=lambda run: abs(run[0] - critical_hs))[:_LOSSES_EXPLAINED]
    tasks = [ProtocolRun(_sea_at(case, level, seed), seed, design.method.limits) for level, seed in nearest]
    return [run for run in ladder.runner.results([(design, task) for task in tasks]) if run.capsized]
