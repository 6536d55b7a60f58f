"""The compiled time loop: velocity Verlet, with one evaluation of the forces a step."""

import math
from typing import NamedTuple

import numpy as np

from flooding.deck_water import room_volume
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.vectors import Vector, add_scaled, dot, scale, subtract
from hydro.sea.waves import elevation
from simulator.case import ShipModel
from simulator.equation_of_motion import Motion, RunState, accelerate, remember_motion
from simulator.rigid_body import euler_angles, turned

SAMPLES_PER_FRAME = 5  # of the deck water's depths
_IMPOSSIBLE_ACCELERATION = 5.0  # in g, at G or at the opening


class Clock(NamedTuple):
    """The step that is next, the motion at the one before, and the accelerations at the one before that."""

    step: int
    motion: Motion
    earlier_acceleration: Vector
    earlier_spin_rate: Vector


class Samples(NamedTuple):
    """Space for a stretch of the record, one row a sample, in SI units."""

    position: np.ndarray  # of G
    angles: np.ndarray
    wave_probe: np.ndarray
    wave_at_opening: np.ndarray
    volumes: np.ndarray  # in each room
    pressures: np.ndarray  # in each flat room, as heads
    levels: np.ndarray  # of each flat room's surface, above G
    passed: np.ndarray  # (sample, tally, 2): through the links, since the start
    forces: np.ndarray  # (sample, 6, force): empty unless they are recorded


def empty_samples(count: int, state: RunState, rooms: int, with_forces: bool) -> Samples:
    water, forces = state.floodwater, state.forces.shape if with_forces else (0, 0)
    shapes = (
        (3,),
        (3,),
        (),
        (),
        (rooms,),
        water.rooms.pressures.shape,
        water.rooms.levels.shape,
        water.passed.shape,
        forces,
    )
    return Samples(*(np.zeros((count, *shape)) for shape in shapes))


@merged_kernel
def _step(model: ShipModel, state: RunState, clock: Clock) -> Clock:
    last = clock.motion
    dt = model.time_step if clock.step else 0.0  # the first step only finds the initial acceleration
    velocity, spin = (
        add_scaled(last.velocity, last.acceleration, dt / 2),
        add_scaled(last.spin, last.spin_rate, dt / 2),
    )
    position, attitude = add_scaled(last.position, velocity, dt), turned(last.attitude, scale(spin, dt))
    trend = 1.0 if clock.step > 1 else 0.0
    estimate = Motion(
        position,
        attitude,
        add_scaled(velocity, last.acceleration, dt / 2),
        add_scaled(spin, last.spin_rate, dt / 2),
        add_scaled(last.acceleration, subtract(last.acceleration, clock.earlier_acceleration), trend),
        add_scaled(last.spin_rate, subtract(last.spin_rate, clock.earlier_spin_rate), trend),
    )
    acceleration, spin_rate = accelerate(model, state, estimate, clock.step)
    velocity, spin = add_scaled(velocity, acceleration, dt / 2), add_scaled(spin, spin_rate, dt / 2)
    motion = Motion(position, attitude, velocity, spin, acceleration, spin_rate)
    remember_motion(state.memory, clock.step, motion)
    return Clock(clock.step + 1, motion, last.acceleration, last.spin_rate)


@kernel
def has_diverged(motion: Motion, opening: Vector, gravity: float) -> bool:
    linear = math.sqrt(dot(motion.acceleration, motion.acceleration))
    angular = math.sqrt(dot(motion.spin_rate, motion.spin_rate)) * abs(opening[1])
    return not linear + angular < _IMPOSSIBLE_ACCELERATION * gravity


@merged_kernel
def _record(model: ShipModel, state: RunState, clock: Clock, samples: Samples, sample: int) -> None:
    time, angles = (clock.step - 1) * model.time_step, euler_angles(clock.motion.attitude)
    for axis in range(3):
        samples.position[sample, axis], samples.angles[sample, axis] = (clock.motion.position[axis], angles[axis])
    samples.wave_probe[sample] = elevation(state.train, 0.0, time)
    samples.wave_at_opening[sample], water = state.wave_at_opening[0], state.floodwater
    flat = len(water.rooms.volumes)
    for room in range(flat):
        samples.volumes[sample, room] = water.rooms.volumes[room]
        samples.pressures[sample, room] = water.rooms.pressures[room]
        samples.levels[sample, room] = water.rooms.levels[room]
    for room in range(flat, samples.volumes.shape[1]):
        samples.volumes[sample, room] = room_volume(model.interior.grid, water.deck, room - flat)
    for source, kept in ((water.passed, samples.passed[sample]), (state.forces, samples.forces[sample])):
        for i in range(kept.shape[0]):
            for j in range(kept.shape[1]):
                kept[i, j] = source[i, j]


@kernel
def advance(
    model: ShipModel,
    state: RunState,
    clock: Clock,
    samples: Samples,
    frames: np.ndarray,
    steps_per_sample: int,
    stop_angle: float,
) -> tuple[Clock, int]:
    """Fill the samples, and say how many. Stops early on divergence, or at a roll or pitch past the angle.

    `frames` is empty, or takes the deck's depths in millimetres at every fifth sample of the run.
    """
    for sample in range(len(samples.wave_probe)):
        for _ in range(steps_per_sample if clock.step else 1):
            clock = _step(model, state, clock)
            if has_diverged(clock.motion, model.opening, model.water.gravity):
                return clock, sample
        _record(model, state, clock, samples, sample)
        if len(frames) and (clock.step - 1) % (steps_per_sample * SAMPLES_PER_FRAME) == 0:
            for cell in range(frames.shape[1]):
                frames[sample // SAMPLES_PER_FRAME, cell] = int(1000 * state.floodwater.deck.depth[cell] + 0.5)
        if max(abs(samples.angles[sample, 0]), abs(samples.angles[sample, 1])) > stop_angle:
            return clock, sample + 1
    return clock, len(samples.wave_probe)
