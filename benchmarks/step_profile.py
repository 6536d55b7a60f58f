"""Where a run's time goes. At each minute of a run, each part of a step is repeated on a copy of the state."""

import copy
import math
import time
from collections.abc import Iterator

import numpy as np

from benchmarks.measuring import SEAS, Figure, Options, best_seconds, prepared
from flooding.deck_water import begin_deck_step, finish_deck_step
from flooding.flat_water import settle_rooms
from flooding.shallow_water import FRICTION
from flooding.surroundings import Surroundings
from hydro.forces.pressure import pressure_wrench
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench, add_wrenches, dot
from hydro.potential_flow.radiation_memory import memory_wrench
from hydro.sea.wave_field import update_field
from hydro.sea.waves import fill_phasors
from hydro.statics.hydrostatics import Position
from scenarios.protocol.seaway import RUN_SECONDS, irregular_seaway
from simulator.case import ShipModel
from simulator.equation_of_motion import RunState
from simulator.simulation import Simulation
from simulator.wave_loads import diffraction_wrench, drift_wrench
from validation.benches import standing

_PARTS = (
    "the waves' phasors and pressure field",
    "pressure on the hull",
    "diffraction and drift",
    "radiation memory",
    "water in the rooms",
    "water on deck",
)
_STEPS = 50


@kernel
def _squared(wrench: Wrench) -> float:
    return dot(wrench.force, wrench.force) + dot(wrench.moment, wrench.moment)


@kernel
def _repeat(model: ShipModel, state: RunState, now: Surroundings, part: int, steps: int) -> float:
    """Returns a sum of the results, so that the compiler cannot drop them."""
    total, loads, interior, water = 0.0, state.loads, model.interior, state.floodwater
    for step in range(steps):
        if part == 0:
            fill_phasors(state.train, 0.0, state.train.build_up + step, loads.real, loads.imaginary)
            update_field(state.field, loads.real, loads.imaginary)
        elif part == 1:
            total += _squared(
                pressure_wrench(model.hull, state.wetting, state.field, now.up, now.down_wave, now.height)
            )
        elif part == 2:
            total += _squared(add_wrenches(diffraction_wrench(loads), drift_wrench(loads)))
        elif part == 3:
            total += _squared(memory_wrench(state.memory, step))
        elif part == 4:
            settle_rooms(interior.rooms, water.rooms, now.up)
        else:
            before = begin_deck_step(interior.grid, water.deck, now)
            finish_deck_step(interior.grid, water.deck, before, now.spin, model.time_step, FRICTION)
    return total


def _surroundings(simulation: Simulation) -> Surroundings:
    """The ship held where it is."""
    record, case = simulation.record(), simulation.case
    axes = Position(math.radians(record.roll[-1]), math.radians(record.pitch[-1]), 0.0).axes
    height = float(record.heave[-1] + case.intact.height_of(case.centre))
    return standing(-height)._replace(up=axes.z, down_wave=axes.y)


def _seconds_a_step(simulation: Simulation, now: Surroundings, part: int) -> float:
    timings = []
    for steps in (1, 1, 1 + _STEPS):  # the first may compile, and the second is the cost of the call
        state = copy.deepcopy(simulation.state)
        started = time.perf_counter()
        _repeat(simulation.case.model, state, now, part, steps)
        timings.append(time.perf_counter() - started)
    return (timings[2] - timings[1]) / _STEPS


def parts_of_a_step(_: Options) -> Iterator[Figure]:
    damage, hs = SEAS[0]
    case = prepared(damage)
    train = irregular_seaway(hs, 1, case.model.water).train
    end, simulation, timings = train.build_up + RUN_SECONDS, Simulation(case, train), []
    for moment in np.arange(train.build_up, end, 60.0):
        simulation.advance_to(moment)
        now = _surroundings(simulation)
        timings.append([_seconds_a_step(simulation, now, part) for part in range(len(_PARTS))])

    calibration = best_seconds(lambda: irregular_seaway(hs, 1, case.model.water))
    setting_up = best_seconds(lambda: Simulation(case, train))
    step = (best_seconds(lambda: Simulation(case, train).advance_to(end)) - setting_up) * case.model.time_step / end
    parts = np.median(timings, axis=0)
    yield Figure("Drawing and calibrating the wave train, before the run", f"{1000 * calibration:.0f} ms")
    yield Figure("Setting up the run's wave forces", f"{1000 * setting_up:.0f} ms")
    yield Figure("One step", f"{1e6 * step:.1f} µs")
    rest = "openings, the equation of motion, the record, and waiting for memory"
    for name, seconds in (*zip(_PARTS, parts, strict=True), (rest, step - parts.sum())):
        yield Figure(f"Of that, {name}", f"{1e6 * seconds:.1f} µs, {seconds / step:.0%}")
