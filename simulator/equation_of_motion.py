"""Cummins' equation for the ship and its floodwater: from the state to the acceleration."""

from typing import NamedTuple

import numpy as np

from flooding.deck_water import DeckLoad
from flooding.exchange import advance_floodwater
from flooding.spaces import Floodwater
from flooding.surroundings import SeaAtBreach, Surroundings
from hydro.forces.drag import drag_wrench
from hydro.forces.pressure import Wetting, pressure_wrench
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.vectors import (
    ZERO,
    Axes,
    Vector,
    Wrench,
    add_wrenches,
    cross,
    dot,
    inward,
    outward,
    scale,
    scaled_wrench,
    subtract,
)
from hydro.potential_flow.radiation_memory import RadiationMemory, convolved, memory_wrench, remember
from hydro.sea.wave_field import WaveField, update_field
from hydro.sea.waves import WaveTrain, elevation, fill_phasors
from hydro.statics.immersion import Moments, add_moments, no_moments
from simulator.case import ShipModel
from simulator.restraint import restraint_wrench
from simulator.rigid_body import (
    body_wrench,
    euler_angles,
    heading_axes,
    inertial_wrench,
    normal_inertial_wrench,
    solve_in_place,
)
from simulator.wave_loads import WaveLoads, diffraction_wrench, drift_wrench, reflected_elevation, water_velocity


class Motion(NamedTuple):
    """G's position, velocity and acceleration are in the earth's axes; rotation rates in the ship's."""

    position: Vector
    attitude: Axes
    velocity: Vector
    spin: Vector
    acceleration: Vector
    spin_rate: Vector


class Forces(NamedTuple):
    """All that acts on the ship's own mass, in its axes and about G."""

    weight: Wrench
    heeling_moment: Wrench
    pressure: Wrench  # hydrostatic, and of the incident waves
    diffraction: Wrench
    drift: Wrench  # the part that the other forces do not hold
    radiation: Wrench  # the memory
    added_mass: Wrench
    drag: Wrench
    roll_damping: Wrench
    lines: Wrench
    floodwater: Wrench  # with a flat surface
    deck_water: Wrench


_ADDED_MASS, _FLOODWATER, _DECK_WATER = map(Forces._fields.index, ("added_mass", "floodwater", "deck_water"))
_EVERY_MOTION = np.ones(6, dtype=bool)


class RunState(NamedTuple):
    """The sea, and all that one run changes apart from the ship's motion."""

    train: WaveTrain
    loads: WaveLoads
    field: WaveField
    memory: RadiationMemory
    floodwater: Floodwater
    forces: np.ndarray  # (6, force): those of the last step, in the order of `Forces`
    wave_at_opening: np.ndarray  # in the last step, as its only element
    wetting: Wetting
    system: np.ndarray  # working space: the mass matrix, and the wrench in a seventh column


@kernel
def _inward_wrench(axes: Axes, wrench: Wrench) -> Wrench:
    return Wrench(inward(axes, wrench.force), inward(axes, wrench.moment))


@kernel
def remember_motion(memory: RadiationMemory, step: int, motion: Motion) -> None:
    heading = heading_axes(motion.attitude)
    remember(memory, step, outward(heading, inward(motion.attitude, motion.velocity)), outward(heading, motion.spin))


@kernel
def _sea_at_breach(model: ShipModel, state: RunState, motion: Motion, step: int) -> SeaAtBreach:
    """The step's motion must have been remembered, and its phasors filled."""
    distance = dot(inward(motion.attitude, model.direction), model.opening)
    incident = elevation(state.train, dot(model.direction, motion.position) + distance, step * model.time_step)
    disturbance = 0.0
    if len(state.loads.radiated):
        radiated = convolved(state.memory, step, state.loads.radiated, _EVERY_MOTION)
        disturbance = reflected_elevation(state.loads) + radiated
    state.wave_at_opening[0] = incident + disturbance
    return SeaAtBreach(distance, incident, disturbance, state.loads.mean_wavenumber)


@kernel
def deck_water_wrench(deck: DeckLoad, now: Surroundings) -> Wrench:
    """Per unit density, at the estimated acceleration. The water was driven by it, so the ship feels that same one."""
    weight = body_wrench(deck.moments, scale(now.up, -now.gravity), now.spin)
    inertia = inertial_wrench(deck.moments, now.acceleration, now.spin_rate)
    return add_wrenches(add_wrenches(deck.sloshing, weight), scaled_wrench(inertia, -1.0))


@merged_kernel
def _forces(
    model: ShipModel, state: RunState, motion: Motion, step: int, now: Surroundings, flat: Moments, deck: DeckLoad
) -> Forces:
    """Without the parts that go with the unknown acceleration."""
    attitude, heading, density = motion.attitude, heading_axes(motion.attitude), model.water.density
    gravity, rate = scale(now.up, -now.gravity), motion.spin[0]
    pressure = pressure_wrench(model.hull, state.wetting, state.field, now.up, now.down_wave, now.height)
    through_water = outward(heading, inward(attitude, subtract(motion.velocity, water_velocity(state.loads))))
    yaw, yaw_rate = euler_angles(attitude)[2], dot(attitude.z, motion.spin)
    viscous = -rate * (model.roll_damping.linear + model.roll_damping.quadratic * abs(rate))
    # Normal to the deck the water has no freedom, and its inertia joins the mass matrix instead.
    normal = normal_inertial_wrench(deck.moments, now.acceleration, now.spin_rate)
    return Forces(
        Wrench(scale(gravity, model.mass.size), ZERO),
        Wrench(ZERO, cross((0.0, model.weight_shift * model.mass.size, 0.0), gravity)),
        scaled_wrench(pressure, density * now.gravity),
        _inward_wrench(heading, diffraction_wrench(state.loads)),
        _inward_wrench(heading, drift_wrench(state.loads)),
        _inward_wrench(heading, memory_wrench(state.memory, step)),
        Wrench(ZERO, ZERO),
        _inward_wrench(heading, drag_wrench(model.drag, through_water, outward(heading, motion.spin))),
        Wrench(ZERO, (viscous, 0.0, 0.0)),
        _inward_wrench(attitude, restraint_wrench(model.restraint, motion.position, motion.velocity, yaw, yaw_rate)),
        scaled_wrench(body_wrench(flat, gravity, motion.spin), density),
        scaled_wrench(add_wrenches(deck_water_wrench(deck, now), normal), density),
    )


@kernel
def _set_column(system: np.ndarray, column: int, wrench: Wrench) -> None:
    for axis in range(3):
        system[axis, column], system[3 + axis, column] = wrench.force[axis], wrench.moment[axis]


@kernel
def _added_mass_wrench(added: np.ndarray, heading: Axes, acceleration: Vector, spin_rate: Vector) -> Wrench:
    a, b = outward(heading, acceleration), outward(heading, spin_rate)

    def mode(i: int) -> float:
        return dot((added[i, 0], added[i, 1], added[i, 2]), a) + dot((added[i, 3], added[i, 4], added[i, 5]), b)

    return _inward_wrench(heading, Wrench((mode(0), mode(1), mode(2)), (mode(3), mode(4), mode(5))))


@kernel
def _solve(state: RunState, heading: Axes, fixed: Moments, sliding: Moments, wrench: Wrench) -> tuple[Vector, Vector]:
    system = state.system
    for column in range(6):
        unit = (1.0 * (column % 3 == 0), 1.0 * (column % 3 == 1), 1.0 * (column % 3 == 2))
        linear, angular = (unit, ZERO) if column < 3 else (ZERO, unit)
        needed = add_wrenches(inertial_wrench(fixed, linear, angular), normal_inertial_wrench(sliding, linear, angular))
        added = _added_mass_wrench(state.memory.infinite_added_mass, heading, linear, angular)
        _set_column(system, column, add_wrenches(needed, added))
    _set_column(system, 6, wrench)
    solve_in_place(system)
    return (system[0, 6], system[1, 6], system[2, 6]), (system[3, 6], system[4, 6], system[5, 6])


@kernel
def _keep(kept: np.ndarray, forces: Forces, added_mass: Wrench, floodwater: Wrench, deck_water: Wrench) -> None:
    """Store the forces, less the wrenches that it took to accelerate these three."""
    for index in range(len(forces)):
        _set_column(kept, index, forces[index])
    for index, inertia in ((_ADDED_MASS, added_mass), (_FLOODWATER, floodwater), (_DECK_WATER, deck_water)):
        _set_column(kept, index, add_wrenches(forces[index], scaled_wrench(inertia, -1.0)))


@merged_kernel
def accelerate(model: ShipModel, state: RunState, motion: Motion, step: int) -> tuple[Vector, Vector]:
    """The linear and angular acceleration at this step; NaN if the deck water cannot be advanced.

    The floodwater moves on by one step, centred on this instant. `motion` holds estimates of the
    velocities and accelerations.
    """
    density, attitude, heading = model.water.density, motion.attitude, heading_axes(motion.attitude)
    if len(state.train.amplitudes):
        loads, place = state.loads, dot(model.direction, motion.position)
        fill_phasors(state.train, place, step * model.time_step, loads.real, loads.imaginary)
        update_field(state.field, loads.real, loads.imaginary)
    remember_motion(state.memory, step, motion)
    now = Surroundings(
        model.water.gravity,
        attitude.z,
        inward(attitude, model.direction),
        motion.position[2],
        inward(attitude, motion.acceleration),
        motion.spin,
        motion.spin_rate,
        _sea_at_breach(model, state, motion, step),
    )
    flat, deck = advance_floodwater(model.interior, state.floodwater, now, state.field, model.time_step)
    if not deck.stable:
        return (np.nan, np.nan, np.nan), ZERO

    forces = _forces(model, state, motion, step, now, flat, deck)
    total = body_wrench(model.mass, ZERO, motion.spin)  # gyroscopic
    for wrench in forces:
        total = add_wrenches(total, wrench)
    fixed, sliding = add_moments(model.mass, flat, density), add_moments(no_moments(), deck.moments, density)
    acceleration, spin_rate = _solve(state, heading, fixed, sliding, total)

    added = _added_mass_wrench(state.memory.infinite_added_mass, heading, acceleration, spin_rate)
    carried = scaled_wrench(inertial_wrench(flat, acceleration, spin_rate), density)
    _keep(state.forces, forces, added, carried, normal_inertial_wrench(sliding, acceleration, spin_rate))
    return outward(attitude, acceleration), spin_rate
