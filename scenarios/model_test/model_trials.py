"""What a basin does with the intact model before the test (guidance note 3.2.5): inclining it, and letting it roll."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hydro.forces.roll_decay import fit_decay
from hydro.sea.waves import calm_water
from hydro.support.errors import DrybasinError, InputError
from hydro.support.progress import Progress, prefixed
from scenarios.runs.condition import build_condition
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from simulator.case import prepare_case
from simulator.simulation import Simulation

_INCLINATION = math.radians(2)  # the largest that is aimed at
_SHIFTS = np.array([0.5, 1, -0.5, -1])
_RELEASE = 5.0  # degrees
_CYCLES = 8
_COARSER = 1.6  # panels, since the intact position needs a solve of its own


@dataclass(frozen=True)
class Inclining:
    moments: tuple[float, ...]  # t·m, to starboard
    heels: tuple[float, ...]  # degrees from the position of rest
    gm: float


@dataclass(frozen=True)
class DecayTrial:
    """The damping is all of it, over the inertia, as in `RollDecay`. A roll of several periods has no fit."""

    time: tuple[float, ...]
    roll: tuple[float, ...]
    period: float | None = None
    linear: float | None = None
    quadratic: float | None = None
    radius_in_water: float | None = None  # m: of gyration, with the added inertia


def incline(loading: Loading) -> Inclining:
    """GM is the slope of the moment over the displacement against the tangent of the heel."""
    rest, levers = loading.body.equilibrium().roll, loading.gm * math.tan(_INCLINATION) * _SHIFTS
    heels = np.array([loading.body.with_gravity_shifted(-lever).equilibrium(rest).roll - rest for lever in levers])
    gm = levers @ np.tan(heels) / (np.tan(heels) @ np.tan(heels))
    return Inclining(tuple((levers * loading.displacement).tolist()), tuple(np.degrees(heels).tolist()), float(gm))


def roll_decay(ship: Ship, loading: Loading, progress: Progress) -> DecayTrial:
    heel = math.degrees(loading.body.equilibrium().roll) + _RELEASE
    setup = build_condition(ship, loading, None, initial_heel=heel).setup
    panel_size = max(min(_COARSER * setup.options.panel_size, ship.breadth / 12), setup.options.panel_size)
    progress = prefixed(progress, "Intact")
    try:
        case = prepare_case(replace(setup, options=replace(setup.options, panel_size=panel_size)), progress)
    except DrybasinError:  # slender hulls need the usual panels
        case = prepare_case(setup, progress)
    simulation = Simulation(case, calm_water())
    simulation.advance_to(_CYCLES * 2 * math.pi / case.linear.natural_frequency(3))
    record = simulation.record()
    trace = tuple(record.time.tolist()), tuple(record.roll.round(4).tolist())
    try:
        decay = fit_decay(record.time, np.radians(record.roll), "The simulated roll")
    except InputError:  # as when the water between two hulls sloshes on
        return DecayTrial(*trace)
    period = decay.mean_period(record.time[-1])
    radius = period * math.sqrt(ship.water.gravity * loading.gm) / (2 * math.pi)
    return DecayTrial(*trace, period, decay.linear, decay.quadratic, radius)
