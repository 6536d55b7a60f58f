"""The experiments of one damage case, in parallel, and their verdict (5.1)."""

import threading
from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from dataclasses import dataclass, field, replace

from hydro.support.cache import digest
from hydro.support.errors import SimulationError
from hydro.support.parallel import threads_for
from hydro.support.progress import Progress
from hydro.support.threads import one_blas_thread
from scenarios.model_test.firmness import VariantVerdict
from scenarios.protocol.criteria import Verdict, verdict_from, worst
from scenarios.protocol.method import SeaState
from scenarios.protocol.probability import PassProbability, pass_probability
from scenarios.protocol.seaway import MOST_RUNS, RUN_SECONDS, irregular_seaway, seeds_of
from scenarios.runs.condition import Condition
from scenarios.runs.design import Design
from scenarios.runs.experiment import RunResult, ready_case, run_experiment
from scenarios.runs.roll_period import damaged_roll_period
from scenarios.runs.run_size import check_run_size
from scenarios.runs.store import RunStore
from scenarios.runs.trial import Outcome
from simulator.case import Case

FILMED_RUNS = 30  # of each case keep the depths of their deck water, which take some 5 MB a run


@dataclass(frozen=True, eq=False)
class CaseResult:
    """The experiments of one damage case. A ship that cannot float in calm water has none."""

    damage: str
    x: float
    side: str
    rooms: tuple[str, ...]
    reason: str  # why this damage is tested
    verdict: Verdict
    pass_probability: PassProbability
    initial_heel: float | None = None  # degrees toward the damage
    heeling_moment: float | None = None  # t·m
    roll_period: float | None = None  # s, damaged; only the 1995 method measures it
    sea_states: tuple[SeaState, ...] = ()
    runs: tuple[RunResult, ...] = ()
    runs_reused: int = 0  # of an interrupted test
    variants: tuple[VariantVerdict, ...] = ()
    notices: tuple[str, ...] = ()
    also_flooded: tuple[str, ...] = ()  # that water reaches through openings or over barriers, at rest or in any run
    _design: Design | None = field(default=None, repr=False)  # what was tested, for the report


def verdict_of(run: RunResult) -> Verdict:
    return verdict_from(run.capsized, run.stationary)


def run_case(
    design: Design, reason: str, hs: float, runs: int, seed: int, jobs: int, store: RunStore, progress: Progress
) -> CaseResult:
    """With `runs` wave trains in each of the method's sea states."""
    damage, condition, certain = design.damage, design.attempt, PassProbability(0, 0, 0)
    assert damage is not None
    place = (damage.name, damage.x, damage.side.value, damage.room_names)
    lost = CaseResult(*place, reason, "capsizes", certain, _design=design)
    if isinstance(condition, str):
        return replace(lost, notices=(f"The damaged ship {condition} in calm water, so no waves were run.",))

    count = runs * len(design.method.spectra)
    check_run_size(condition, RUN_SECONDS, runs=count, filmed=min(count, FILMED_RUNS))
    case, method = ready_case(condition, progress), design.method
    period = damaged_roll_period(condition.setup, case) if method.needs_roll_period else None
    seas, reused = method.sea_states(hs, period), 0
    results: list[RunResult] = []
    notices = [*condition.notices, *case.notices, *_period_notices(period, seas[-1])]
    # Waves may hold up for a while a ship that calm water would capsize. That is no survival.
    floats = condition.has_equilibrium

    def run_series(design: Design, condition: Condition, case: Case, each: int) -> None:
        nonlocal reused
        seeds = seeds_of(seed, len(results) + each * len(seas))[len(results) :]
        planned = {own: seas[index // each] for index, own in enumerate(seeds)}
        keys = {own: digest(design.key, "test", repr(sea), own) for own, sea in planned.items()}
        kept = {own: run for own in seeds if (run := store.run(keys[own]))}
        missing = [(own, planned[own], keys[own]) for own in seeds if own not in kept]
        made = _run_all(condition, case, missing, jobs, store, progress)
        results.extend((kept | made)[own] for own in seeds)
        reused += len(kept)

    run_series(design, condition, case, runs)
    second_series = method.second_series(design.ship)
    if second_series and floats and not any(run.final_heel > 0 for run in results):
        each = second_series.runs
        extra = second_series.extra_heel
        heeled = replace(design, extra_heel=extra) if extra else design
        notices.append(
            f"No run ended heeled toward the damage, so {each} more follow in each sea state"
            + (f", with {extra:g}° more heel toward it." if extra else ".")
        )
        if heeled.condition is None:
            floats = False
            notices.append("With that heel the ship has no equilibrium in calm water.")
        else:
            run_series(heeled, heeled.condition, ready_case(heeled.condition, progress) if extra else case, each)

    verdicts = [verdict_of(result) for result in results]
    return replace(
        lost,
        verdict=worst(verdicts) if floats else lost.verdict,
        pass_probability=pass_probability(verdicts.count("survives"), len(results)) if floats else certain,
        initial_heel=condition.initial_heel,
        heeling_moment=condition.heeling_moment,
        roll_period=period,
        sea_states=seas,
        runs=tuple(results),
        runs_reused=reused,
        notices=tuple(notices),
        also_flooded=_also_flooded(condition, results),
    )


def _also_flooded(condition: Condition, runs: Sequence[RunResult]) -> tuple[str, ...]:
    at_rest = (room.name for room in condition.setup.flooded if room not in condition.setup.arrangement.holed)
    return tuple(dict.fromkeys((*at_rest, *(name for run in runs for name in run.also_flooded))))


def _period_notices(period: float | None, sea: SeaState) -> list[str]:
    if period is None or sea.tp <= period:
        return []
    return [
        f"Waves of Hs {sea.hs:g} m would break at the damaged roll period of {period:.1f} s. The second sea has Tp "
        f"{sea.tp:.1f} s instead, the shortest that is simulated."
    ]


def _run_all(
    condition: Condition,
    case: Case,
    planned: Sequence[tuple[int, SeaState, str]],
    jobs: int,
    store: RunStore,
    progress: Progress,
) -> dict[int, RunResult]:
    """A run for each seed, kept under its key. One that fails lets the others finish, but there is no verdict."""
    done, abandoned = {seed: 0.0 for seed, _, _ in planned}, threading.Event()

    def experiment(seed: int, sea: SeaState, key: str) -> RunResult | str:
        def report(fraction: float) -> None:
            if abandoned.is_set():
                raise CancelledError
            done[seed] = max(done[seed], fraction)
            progress(f"Running {len(done)} wave trains", sum(done.values()) / len(done))

        report(0.0)
        try:
            seaway = irregular_seaway(sea.hs, seed, condition.ship.water, sea.tp, sea.gamma)
            run = run_experiment(
                condition, case, seaway, None, report, sea_state=sea.number, frames=(seed - 1) % MOST_RUNS < FILMED_RUNS
            )
        except SimulationError as error:
            store.keep_outcome(key, Outcome(failure=f"Wave train {seed}: {error}"))
            return f"Wave train {seed}: {error}"
        store.keep_run(key, run)
        return run

    with one_blas_thread(), ThreadPoolExecutor(threads_for(jobs)) as pool:
        try:
            results = dict(zip(done, pool.map(lambda one: experiment(*one), planned), strict=True))
        finally:
            abandoned.set()
    if failures := [result for result in results.values() if isinstance(result, str)]:
        raise SimulationError(f"{len(failures)} of {len(done)} runs failed, so there is no verdict. {failures[0]}")
    return {seed: run for seed, run in results.items() if isinstance(run, RunResult)}
