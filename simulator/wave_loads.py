"""The wave forces that the pressure integral does not hold: diffraction, and the rest of the drift.

Both are defined as remainders. The integral's own linear and mean forces are measured, wave by wave, and
taken from Capytaine's totals. So nothing counts twice, and waves too short for the mesh still act in full.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from hydro.forces.drag import orbital_flow
from hydro.forces.pressure import PressureMesh, Wetting, dry_hull, pressure_wrench
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Axes, Vector, Wrench, inward, outward, sum_of_products
from hydro.potential_flow.far_field import absorbed_momentum, met_by_drifting_ship
from hydro.sea.wave_field import WaveField, hold_one_wave
from hydro.sea.waves import WaveTrain
from simulator.case import Case
from simulator.rigid_body import turned

_PROBE_AMPLITUDE = 1e-4  # of the breadth


class WaveLoads(NamedTuple):
    """Transfer functions shaped (mode, component), and the components' present phasors at G."""

    force_real: np.ndarray
    force_imaginary: np.ndarray
    drift: np.ndarray  # per amplitude squared
    flow: np.ndarray  # (component): orbital velocity along the earth's y
    reflection_real: np.ndarray  # (component): the diffracted elevation at the opening
    reflection_imaginary: np.ndarray
    radiated: np.ndarray  # weights of the remembered velocities, for the radiated elevation there
    mean_wavenumber: float
    real: np.ndarray
    imaginary: np.ndarray


class _Drifting(NamedTuple):
    """The waves as a ship meets them that drifts with them at a steady speed, and its linear response."""

    met: WaveTrain
    force: np.ndarray
    motion: np.ndarray
    drift: np.ndarray  # the whole mean wrench of each wave, per amplitude squared


def _drifting(case: Case, train: WaveTrain, speed: float) -> _Drifting:
    model = case.model
    frequencies, share = met_by_drifting_ship(train.frequencies, speed, model.water)
    met, force = train._replace(frequencies=frequencies), case.excitation.force(frequencies)
    motion, _, power = case.linear.response(met, force, model.roll_damping, model.restraint)
    surge, sway, yaw = case.excitation.mean_drift(frequencies, motion).T
    surge, sway = np.array([surge, sway]) + np.outer(
        model.direction[:2], absorbed_momentum(power, frequencies, model.water)
    )
    drift = np.column_stack([surge, sway, 0 * sway, -case.drift_lever * sway, 0 * sway, yaw])
    return _Drifting(met, force, motion, share[:, None] * drift)


def _steady_drift(case: Case, train: WaveTrain, flow: np.ndarray, at_rest: _Drifting) -> _Drifting:
    """At the speed at which the mean drag balances the mean sway force. A ship that is held stays at rest."""
    model = case.model
    sideways, drag = model.direction[1], model.drag.sway_factors.sum()
    if model.restraint.stiffness[1] > 0 or sideways == 0 or not train.amplitudes.any():
        return at_rest
    across = -1j * train.frequencies * (at_rest.motion[:, 1] - model.drag.points[0, 2] * at_rest.motion[:, 3]) - flow
    swaying = 2 / math.pi * float(np.linalg.norm(train.amplitudes * across)) ** 2
    fastest = float((train.frequencies / train.wavenumbers).max()) / (2 * abs(sideways))

    @cache
    def drifting(speed: float) -> _Drifting:
        return _drifting(case, train, speed * abs(sideways)) if speed else at_rest

    def surplus(speed: float) -> float:
        """Of the speed whose drag would balance the force. That is nearly linear, so its root is soon found."""
        pushing = max(float(np.sign(sideways) * train.amplitudes**2 @ drifting(speed).drift[:, 1]), 0.0)
        if pushing > drag * fastest * math.sqrt(fastest**2 + 2 * swaying):
            return fastest - speed
        # The mean of v·|v|, for a Gaussian v about a speed U, is near U·√(U² + 8/π·σ²).
        return math.sqrt(math.hypot(swaying, pushing and pushing / drag) - swaying) - speed

    if (first_guess := surplus(0.0)) <= 0:
        return at_rest
    bracket = (0.0, first_guess) if surplus(first_guess) <= 0 else (first_guess, fastest)
    return drifting(brentq(surplus, *bracket, xtol=1e-4 * fastest))


def wave_loads(case: Case, train: WaveTrain) -> WaveLoads:
    model = case.model
    flow = orbital_flow(train.frequencies, (case.length, case.breadth, case.draught), model.direction, model.water)
    at_rest = _drifting(case, train, 0.0)
    total, steady = at_rest.force, _steady_drift(case, train, flow, at_rest)
    motion, radiation, _ = case.linear.response(steady.met, total, model.roll_damping, model.restraint)
    in_pressure, mean_in_pressure = _pressure_forces(case, train.wavenumbers, motion)
    remainder = total - in_pressure

    # The linear forces take their phase from where the ship is, and turn with its yaw. Both leave a mean.
    shift = (train.wavenumbers * (motion[:, :3] @ model.direction))[:, None]
    turning = np.cross((0.0, 0.0, 1.0), (remainder + radiation).reshape(-1, 2, 3)).reshape(-1, 6)
    held = mean_in_pressure + 0.5 * (remainder * 1j * shift.conj()).real
    held += 0.5 * (turning * motion[:, 5:].conj()).real
    drift = (steady.drift - held) * (1, 1, 0, 1, 0, 1)

    reflection, radiated = np.zeros(len(flow), dtype=complex), np.zeros((0, 0))
    if case.disturbance:
        distance = np.array(model.direction) @ case.floating.axes @ model.opening
        reflection = case.disturbance.reflected(train.frequencies) * np.exp(1j * train.wavenumbers * distance)
        radiated = case.disturbance.weights
    real, imaginary, drift = (np.ascontiguousarray(table.T) for table in (remainder.real, remainder.imag, drift))
    return WaveLoads(
        force_real=real,
        force_imaginary=imaginary,
        drift=drift,
        flow=flow,
        reflection_real=reflection.real.copy(),
        reflection_imaginary=reflection.imag.copy(),
        radiated=radiated,
        mean_wavenumber=float(train.amplitudes**2 @ train.wavenumbers / (train.amplitudes @ train.amplitudes or 1.0)),
        real=np.zeros(len(flow)),
        imaginary=np.zeros(len(flow)),
    )


def _pressure_forces(case: Case, wavenumbers: np.ndarray, motion: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pressure integral's linear force on the ship held still, and its mean on the ship in motion."""
    amplitude = _PROBE_AMPLITUDE * case.breadth
    field, wetting = case.empty_field(wavenumbers), dry_hull(case.model.hull)
    height = float(case.floating.height_of(case.centre))

    def measured(waves: np.ndarray, motions: np.ndarray) -> np.ndarray:
        wrenches = np.zeros((len(waves), 6))
        _probe(
            case.model.hull, wetting, field, case.floating.axes, height, case.model.direction, waves, motions, wrenches
        )
        return wrenches * case.model.water.density * case.model.water.gravity

    still, ones = np.zeros(motion.shape), np.ones(len(wavenumbers), dtype=complex)
    calm = measured(0 * ones[:1], still[:1])
    linear = (
        measured(amplitude * ones, still) + 1j * measured(-1j * amplitude * ones, still) - calm * (1 + 1j)
    ) / amplitude
    mean = np.zeros(motion.shape)
    for phasor in amplitude * np.array([1, 1j, -1, -1j]):
        moved = np.ascontiguousarray((phasor * motion).real)
        mean += measured(phasor * np.exp(1j * wavenumbers * (moved[:, :3] @ case.model.direction)), moved) - calm
    return linear, mean / (4 * amplitude**2)


@kernel
def _probe(
    hull: PressureMesh,
    wetting: Wetting,
    field: WaveField,
    attitude: Axes,
    height: float,
    direction: Vector,
    waves: np.ndarray,
    motions: np.ndarray,
    wrenches: np.ndarray,
) -> None:
    """The wrench in level axes from each component alone, given its phasor and the ship's displacement."""
    for j in range(len(waves)):
        hold_one_wave(field, j, waves[j])
        moved = turned(attitude, inward(attitude, (motions[j, 3], motions[j, 4], motions[j, 5])))
        wrench = pressure_wrench(hull, wetting, field, moved.z, inward(moved, direction), height + motions[j, 2])
        for axis in range(3):
            wrenches[j, axis] = outward(moved, wrench.force)[axis]
            wrenches[j, 3 + axis] = outward(moved, wrench.moment)[axis]


@kernel
def diffraction_wrench(loads: WaveLoads) -> Wrench:
    """In level axes that turn with the heading."""

    def mode(i: int) -> float:
        return sum_of_products(loads.force_real[i], loads.real) - sum_of_products(
            loads.force_imaginary[i], loads.imaginary
        )

    return Wrench((mode(0), mode(1), mode(2)), (mode(3), mode(4), mode(5)))


@kernel
def drift_wrench(loads: WaveLoads) -> Wrench:
    """Newman's approximation, with the mean of the two components' drift forces for each pair."""
    real = imaginary = 0.0
    for j in range(len(loads.real)):
        real, imaginary = real + loads.real[j], imaginary + loads.imaginary[j]

    def mode(i: int) -> float:
        return real * sum_of_products(loads.drift[i], loads.real) + imaginary * sum_of_products(
            loads.drift[i], loads.imaginary
        )

    return Wrench((mode(0), mode(1), 0.0), (mode(3), 0.0, mode(5)))


@kernel
def reflected_elevation(loads: WaveLoads) -> float:
    """At the opening."""
    return sum_of_products(loads.reflection_real, loads.real) - sum_of_products(
        loads.reflection_imaginary, loads.imaginary
    )


@kernel
def water_velocity(loads: WaveLoads) -> Vector:
    """The orbital flow past the hull, in the earth's axes."""
    return 0.0, sum_of_products(loads.flow, loads.real), 0.0
