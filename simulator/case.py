"""A case prepared for the time loop: flat arrays, built once and shared by all its runs."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flooding.interior import Layout, lay_out
from flooding.rooms import flooded
from flooding.spaces import Interior
from hydro.forces.drag import Drag, hull_drag
from hydro.forces.pressure import PressureMesh, pressure_mesh
from hydro.forces.roll_damping import RollDamping, ikeda_roll_damping
from hydro.forces.roll_decay import RollDecay
from hydro.kernels.vectors import Vector, as_vector
from hydro.potential_flow.coefficients import Coefficients, solve_coefficients, travel_direction
from hydro.potential_flow.disturbed_wave import Disturbance, disturbance_at
from hydro.potential_flow.excitation import Excitation, wave_excitation
from hydro.potential_flow.radiation import RadiationKernel, fit_kernel
from hydro.sea.water import Water
from hydro.sea.wave_field import WaveField, wave_field
from hydro.statics.hydrostatics import Position
from hydro.statics.immersion import Moments
from hydro.statics.solid import below, bounds_of
from hydro.support.bounds import lower_bound, upper_bound
from hydro.support.errors import InputError, SimulationError
from hydro.support.progress import Progress, no_progress
from hydro.support.threads import one_blas_thread
from simulator.decay_damping import viscous_part
from simulator.linear_response import LinearShip, linear_ship
from simulator.restraint import Restraint, soft_restraint
from simulator.rigid_body import mass_moments
from simulator.setup import BEAM, Setup, default_options

LARGEST_YAW = math.radians(12)  # the wave field reaches this far; beyond it the heading is another
_PRESSURE_EDGE = 1.8  # in panel sizes
_STEPS_PER_HEAVE = 15
_STEP_MARGIN = 0.98  # the natural periods depend a little on the time step, through the radiation kernel
_LEAST_DEPTH = 1.25  # in draughts
_MISFIT_NOTICE, _MISFIT_LIMIT = 0.05, 0.25


class ShipModel(NamedTuple):
    """Everything about the ship that the time loop reads and never changes."""

    water: Water
    time_step: float
    mass: Moments
    weight_shift: float
    travel_sign: float  # of y, away from the weather side
    direction: Vector  # of the waves' travel, in the earth's axes
    opening: Vector  # where the wave at the opening is taken, from G
    hull: PressureMesh
    roll_damping: RollDamping
    drag: Drag
    restraint: Restraint
    interior: Interior


@dataclass(frozen=True, eq=False)
class Case:
    """A run is a pure function of a case and a wave train. A case holds only arrays and numbers."""

    model: ShipModel
    linear: LinearShip
    excitation: Excitation
    disturbance: Disturbance | None  # of the wave at the opening
    layout: Layout
    centre: np.ndarray  # G in the ship's frame
    intact: Position
    floating: Position
    start: Position
    flooded_at_start: tuple[str, ...]
    length: float
    breadth: float
    draught: float
    drift_lever: float  # height of the drift force above G
    highest_wavenumber: float  # that the pressure mesh resolves
    steps_per_sample: int
    notices: tuple[str, ...]

    def empty_field(self, wavenumbers: np.ndarray) -> WaveField:
        """A wave field that covers the hull at any roll and at any yaw that is allowed."""
        x, y, z = self.model.hull.vertices
        across, along = np.hypot(y, z), np.abs(x)
        abeam, reach = (
            (across + along * min(math.sin(LARGEST_YAW) + lengthwise, 1.0)).max()
            for lengthwise in (0.0, abs(self.model.direction[0]))
        )
        depth = self.draught + self.breadth / 3
        return wave_field(wavenumbers, self.highest_wavenumber, reach, depth, self.model.water, reach / abeam)


def prepare_case(setup: Setup, progress: Progress = no_progress) -> Case:
    with one_blas_thread():
        return _prepared(setup, progress)


def _prepared(setup: Setup, progress: Progress) -> Case:
    hull, water, options, floating = setup.hull, setup.water, setup.options, setup.floating
    centre, travel_sign, breach = setup.body.centre_of_gravity, -setup.weather_side.y_sign, setup.arrangement.breach
    mass = mass_moments(setup.body.volume * water.density, setup.radii_of_gyration)
    low, high = bounds_of(below(hull, floating.up, floating.level))
    (length, breadth, _), waterline = high - low, floating.draught(centre[0])
    _check_depth(setup)
    direction = travel_direction(travel_sign * setup.heading)
    if options.disturbed_wave and setup.heading != BEAM:
        raise InputError("model.wave_at_opening: the disturbed wave is known at a heading of 90° only. Use incident.")

    layout = lay_out(
        setup.arrangement,
        centre,
        water,
        discharge=options.discharge_coefficient,
        cell_width=options.deck_cell,
        sloshing=options.sloshing,
    )
    coefficients = solve_coefficients(hull, floating, centre, options.panel_size, water, progress, direction[0] != 0)
    radiation = fit_kernel(coefficients, options.time_step)
    linear = linear_ship(flooded(setup.body, setup.flooded), floating, mass, radiation, water)
    _check_time_step(options.time_step, linear)
    roll_damping, damping_notices = _roll_damping(setup, mass, radiation, progress)

    inertia = np.diag(linear.mass + coefficients.added_mass[0])[[0, 1, 5]]
    x, shell = (breach.x, breach.shell) if breach else ((low[0] + high[0]) / 2, breadth / 2)
    opening = np.array([x, -travel_sign * shell, floating.draught(x)]) - centre
    edge = _PRESSURE_EDGE * options.panel_size
    model = ShipModel(
        water=water,
        time_step=float(options.time_step),
        mass=mass,
        weight_shift=float(setup.weight_shift),
        travel_sign=travel_sign,
        direction=as_vector(direction),
        opening=as_vector(opening),
        hull=pressure_mesh(hull, centre, edge, direction[0]),
        roll_damping=RollDamping(*(options.roll_damping_factor * term for term in roll_damping)),
        drag=_drag(setup, floating),
        restraint=setup.rig or soft_restraint(inertia, length, water.gravity, options.held, options.hold_stiffness),
        interior=layout.interior,
    )
    place, lags = np.array(floating.axes) @ opening, len(radiation.weights)
    usual_step = default_options(breadth, water).time_step
    return Case(
        model=model,
        linear=linear,
        excitation=wave_excitation(hull, floating, centre, coefficients, direction, water),
        disturbance=disturbance_at(coefficients, place, travel_sign, lags, options.time_step)
        if options.disturbed_wave
        else None,
        layout=layout,
        centre=centre,
        intact=setup.intact,
        floating=floating,
        start=setup.start,
        flooded_at_start=tuple(room.name for room in setup.flooded if setup.start_flooded),
        length=float(length),
        breadth=float(breadth),
        draught=float(waterline - max(low[2], 0.0)),
        drift_lever=_lever(setup, floating, options.drift_force_height, waterline),
        highest_wavenumber=math.pi / (2 * edge),
        steps_per_sample=max(1, int(2.0001 * usual_step / options.time_step)),
        notices=(*layout.notices, *_radiation_notices(coefficients, radiation), *damping_notices),
    )


def _lever(setup: Setup, position: Position, height: float | None, default: float) -> float:
    """From a height above the baseline to one above G."""
    return float(((default if height is None else height) - setup.body.centre_of_gravity[2]) * position.up[2])


def _drag(setup: Setup, position: Position) -> Drag:
    centre = setup.body.centre_of_gravity
    keel = max(bounds_of(setup.hull)[0][2], 0.0)
    lever = _lever(setup, position, setup.options.drag_height, (keel + position.draught(centre[0])) / 2)
    return hull_drag(setup.hull, position, centre, setup.options.drag_coefficient, lever, setup.water)


def _roll_damping(
    setup: Setup, mass: Moments, radiation: RadiationKernel, progress: Progress
) -> tuple[RollDamping, list[str]]:
    source, options, centre = setup.roll_damping, setup.options, setup.body.centre_of_gravity
    if isinstance(source, RollDamping):
        return source, []
    if isinstance(source, RollDecay):  # which is of the intact ship
        coefficients = solve_coefficients(setup.hull, setup.intact, centre, options.panel_size, setup.water, progress)
        intact = linear_ship(setup.body, setup.intact, mass, fit_kernel(coefficients, options.time_step), setup.water)
        return viscous_part(source, intact, _drag(setup, setup.intact))
    frequency = linear_ship(setup.body, setup.intact, mass, radiation, setup.water).natural_frequency(3)
    return ikeda_roll_damping(source, frequency, setup.water)


def _check_depth(setup: Setup) -> None:
    deepest = -float(setup.floating.height_of(setup.body.parts[0][0]).min())
    if setup.water.depth < _LEAST_DEPTH * deepest:
        raise InputError(
            f"model.water_depth: {setup.water.depth:g} m leaves too little under a keel {deepest:.2f} m down, and "
            f"grounding is not modelled. Give {lower_bound(_LEAST_DEPTH * deepest)} m or more."
        )


def _check_time_step(time_step: float, linear: LinearShip) -> None:
    period = 2 * math.pi / max(linear.natural_frequency(mode) for mode in (2, 3, 4))
    if time_step > period / _STEPS_PER_HEAVE:
        raise InputError(
            f"model.time_step: {time_step:g} s is too long for a ship with a natural period of {period:.3g} s. "
            f"Use {upper_bound(_STEP_MARGIN * period / _STEPS_PER_HEAVE, 2)} s at the most."
        )


def _radiation_notices(coefficients: Coefficients, radiation: RadiationKernel) -> list[str]:
    misfit, remedy = (
        radiation.misfit(coefficients),
        "which points to a poor panel mesh. Set a smaller model.panel_size.",
    )
    message = f"A passive radiation kernel misses Capytaine's added mass or damping by up to {misfit:.0%}, {remedy}"
    if not misfit < _MISFIT_LIMIT:
        raise SimulationError(message)
    notices = [message] if misfit > _MISFIT_NOTICE else []
    damping = np.einsum("fii->fi", coefficients.damping)[:, 1:4]
    if (negative := -(damping.min(axis=0) / np.abs(damping).max(axis=0)).min()) > _MISFIT_NOTICE:
        notices.append(f"Capytaine gave negative damping, {negative:.0%} of the largest, {remedy} It was made passive.")
    return notices
