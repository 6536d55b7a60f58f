"""One experiment: a run in one wave train, for as long as the resolution asks (4.3), and its outcome."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import xarray as xr

from hydro.sea.sea_statistics import SeaStatistics
from hydro.support.bounds import upper_bound
from hydro.support.errors import InputError
from hydro.support.progress import Progress
from scenarios.presented import Presented
from scenarios.protocol.criteria import (
    USUAL_LIMITS,
    Capsize,
    CapsizeLimits,
    capsize_of_run,
    final_heel,
    find_capsize,
    is_stationary,
)
from scenarios.protocol.seaway import RUN_SECONDS, Seaway
from scenarios.runs.condition import Condition
from scenarios.runs.run_dataset import run_dataset
from scenarios.runs.transient import flooding_transient
from simulator.case import Case, prepare_case
from simulator.record import Record
from simulator.simulation import Simulation, compile_solver

EXTENSION_SECONDS = 600.0
LONGEST_SECONDS = 7200.0
_LONGEST_DURATION = 100 * 3600.0
_STEPS_PER_WAVE = 10
_TRACE = 1e-6  # of the displacement: less water in a room is rounding
_STRETCH_SECONDS = 150.0  # between looks at the record


@dataclass(frozen=True, eq=False)
class RunResult(Presented):
    """The outcome of one run. Times count from the start of the waves' build-up, as in `data`."""

    seed: int | None
    capsized: bool
    capsize_criterion: str | None  # "roll", "frequent roll", "steady heel" or "pitch"
    time_to_capsize: float | None
    stationary: bool | None  # None when the run is too short to tell
    build_up_seconds: float
    simulated_seconds: float
    solver_seconds: float
    sea: SeaStatistics
    probes: tuple[SeaStatistics, ...]
    greatest_roll: float  # degrees, to either side
    greatest_deck_water: float  # t
    over_barriers: dict[str, float]  # t that passed over each
    transient_heel: float | None  # when started intact: the greatest heel until equalised, toward the damage
    equalisation_time: float | None  # when started intact: None if the rooms never filled
    data: xr.Dataset = field(repr=False)
    file: Path | None = None
    notices: tuple[str, ...] = ()
    final_heel: float = 0.0  # toward the damage: the mean of the last three minutes, or the roll at a capsize
    sea_state: int = 1  # the 1995 method has a second one
    extra_heel: float = 0.0  # degrees that its repeated runs add
    also_flooded: tuple[str, ...] = ()  # the rooms that took in water, though the damage leaves them whole


def ready_case(condition: Condition, progress: Progress) -> Case:
    """The condition prepared for the time loop, with the solver compiled."""
    case = prepare_case(condition.setup, progress)
    progress("Compiling or loading the solver", 0.0)
    compile_solver(case)
    progress("Compiling or loading the solver", 1.0)
    return case


def run_experiment(
    condition: Condition,
    case: Case,
    seaway: Seaway,
    duration: float | None,
    report: Callable[[float], None],
    forces: bool = False,
    sea_state: int = 1,
    frames: bool = True,
) -> RunResult:
    """Run for `duration` after the build-up; with None, for 30 minutes and then until stationary.

    `report` is told the fraction that is done, and may raise to abandon the run.
    """
    started = time.perf_counter()
    record, capsize, stationary, planned = run_to_the_end(
        case, seaway, duration, report, forces, frames=frames, limits=condition.method.limits
    )
    solver_seconds, build_up = time.perf_counter() - started, seaway.train.build_up
    settled = stationary if capsize or planned >= RUN_SECONDS else None
    outcome = {
        "capsized": int(capsize is not None),
        "capsize_criterion": capsize and capsize.criterion,
        "time_to_capsize": capsize and capsize.time,
        "stationary": None if settled is None else int(settled),
        "method": condition.method.name,
        "sea_state": sea_state,
        "extra_heel": condition.extra_heel,
    }
    heel = float(record.roll[-1]) if capsize else final_heel(record.time, record.roll)
    transient_heel, equalisation_time = flooding_transient(condition, record)
    return RunResult(
        seed=seaway.seed,
        capsized=capsize is not None,
        capsize_criterion=capsize.criterion if capsize else None,
        time_to_capsize=capsize.time if capsize else None,
        stationary=settled,
        build_up_seconds=build_up,
        simulated_seconds=float(record.time[-1]),
        solver_seconds=solver_seconds,
        sea=seaway.probes[0],
        probes=seaway.probes,
        greatest_roll=float(np.abs(record.roll).max()),
        greatest_deck_water=float(record.deck_water.max()),
        over_barriers=dict(zip(record.barriers, record.over_barrier[-1].tolist(), strict=True)),
        transient_heel=transient_heel,
        equalisation_time=equalisation_time,
        data=run_dataset(record, condition, case, seaway, planned, outcome),
        final_heel=condition.setup.weather_side.roll_sign * heel,
        sea_state=sea_state,
        extra_heel=condition.extra_heel,
        also_flooded=_also_flooded(condition, record),
    )


def _also_flooded(condition: Condition, record: Record) -> tuple[str, ...]:
    holed = condition.damage.room_names if condition.damage else ()
    least = _TRACE * condition.loading.displacement
    most = record.floodwater.max(axis=0)
    return tuple(name for name, tonnes in zip(record.rooms, most, strict=True) if tonnes > least and name not in holed)


def run_to_the_end(
    case: Case,
    seaway: Seaway,
    duration: float | None,
    report: Callable[[float], None],
    forces: bool = False,
    frames: bool = False,
    limits: CapsizeLimits = USUAL_LIMITS,
) -> tuple[Record, Capsize | None, bool, float]:
    """The record, any capsize, whether the run ended stationary, and the duration that it was planned for."""
    check_time_step(case, seaway.inputs.get("period") or seaway.inputs.get("tp"))
    simulation = Simulation(
        case, seaway.train, stop_angle=math.radians(limits.overturned), with_forces=forces, with_frames=frames
    )
    planned = RUN_SECONDS if duration is None else duration
    while True:
        record, capsize = _advance(simulation, seaway.train.build_up + planned, limits, report)
        if capsize:
            return record.until(capsize.time), capsize, False, planned
        stationary = is_stationary(record.time, record.roll, record.deck_water, case.model.mass.size / 1000)
        if stationary or duration is not None or planned >= LONGEST_SECONDS:
            capsize = capsize_of_run(record.time, record.roll, record.pitch, limits, seaway.train.build_up)
            return record, capsize, stationary and not capsize, planned
        planned += EXTENSION_SECONDS


def check_duration(duration: float) -> None:
    if not 0 < duration <= _LONGEST_DURATION:
        raise InputError(f"duration is {duration:g}; give more than 0 and up to {_LONGEST_DURATION:g} s.")


def check_time_step(case: Case, period: float | None) -> None:
    longest = round(period / _STEPS_PER_WAVE, 12) if period else math.inf
    if case.model.time_step > longest:
        raise InputError(
            f"model.time_step: waves of {period:.3g} s need a step of {upper_bound(longest, 2)} s or less."
        )


def _advance(
    simulation: Simulation, end: float, limits: CapsizeLimits, report: Callable[[float], None]
) -> tuple[Record, Capsize | None]:
    simulation.reserve_to(end)
    while True:
        target = min(simulation.time + max(_STRETCH_SECONDS, simulation.time / 10), end)
        simulation.advance_to(target)
        record = simulation.record()
        capsize = find_capsize(record.time, record.roll, record.pitch, limits)
        report(1.0 if capsize else target / end)
        if capsize or target == end:
            return record, capsize
