"""Runs in a warm process: on one core, on two, and ten times as long."""

import tracemalloc
from collections.abc import Iterator
from functools import cache, partial

import drybasin
from benchmarks.measuring import REPEATS, SEAS, SHIP, Figure, Options, best_seconds
from hydro.support.parallel import cores
from scenarios.protocol.seaway import RUN_SECONDS
from scenarios.runs.run_result import RunResult


def _run(damage: str, hs: float, duration: float = RUN_SECONDS) -> RunResult:
    return drybasin.run(drybasin.load_ship(SHIP), damage=damage, hs=hs, duration=duration)


@cache
def best_run(damage: str, hs: float) -> RunResult:
    return min((_run(damage, hs) for _ in range(REPEATS)), key=lambda run: run.solver_seconds)


def times_real_time(run: RunResult) -> float:
    return run.simulated_seconds / run.solver_seconds


def one_core(_: Options) -> Iterator[Figure]:
    for damage, hs in SEAS:
        run = best_run(damage, hs)
        wet = float((run.data.deck_water > 1).mean())
        yield Figure(
            f"One run of {run.simulated_seconds:,.0f} s, damage {damage}, Hs {hs:g} m, deck wet for {wet:.0%} of it",
            f"{times_real_time(run):,.0f} times real time",
            "1,000, then near 3,000",
        )


def two_cores(_: Options) -> Iterator[Figure]:
    """From the first run's start to the last one's end. Preparing the case is not shared out, and is left out."""
    job, (damage, hs) = "Ten runs with their wave trains, two cores against one", SEAS[0]
    if cores() < 2:
        yield Figure(job, "not measured: there is one core")
        return
    test = partial(drybasin.test, drybasin.load_ship(SHIP), damage=damage, hs=hs)
    one, two = (best_seconds(partial(test, jobs=jobs)) for jobs in (1, 2))
    yield Figure(job, f"{one / two:.2f} times: {one:.1f} s and {two:.1f} s", "1.8 times")


def ten_times_as_long(_: Options) -> Iterator[Figure]:
    short, long = best_run(*SEAS[0]), _run(*SEAS[0], 10 * RUN_SECONDS)
    yield Figure(
        f"A run {long.simulated_seconds / short.simulated_seconds:.1f} times as long",
        f"{long.solver_seconds / short.solver_seconds:.1f} times the time",
        "in proportion",
    )
    tracemalloc.start()
    record = _run(*SEAS[0], 10 * RUN_SECONDS).data.nbytes
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield Figure("Its peak memory", f"{peak / 1e6:.0f} MB, for a record of {record / 1e6:.0f} MB", "the record's")
