"""The wave forces that the pressure integral does not hold: diffraction, and the rest of the drift.

Both are defined as remainders. The integral's own linear and mean forces are measured, wave by wave, and taken from
Capytaine's totals. So nothing counts twice, and waves too short for the mesh still act in full.

    X_diffraction = X_Capytaine − X_integral
    D = D_whole − D_integral − the means that the linear forces leave as the ship moves

D_whole comes from simulator/steady_drift.py.
"""

import numpy as np

from hydro.forces.drag import orbital_flow
from hydro.forces.pressure import PressureMesh, Wetting, dry_hull, pressure_wrench
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Axes, Vector, inward, outward
from hydro.sea.wave_field import WaveField, hold_one_wave
from hydro.sea.waves import WaveTrain
from simulator.case import Case
from simulator.forces.force import WaveLoads
from simulator.rigid_body import HEAVE, PITCH, ROLL, YAW, turned
from simulator.steady_drift import drifting_at, steady_drift

_PROBE_AMPLITUDE = 1e-4  # of the breadth
_QUARTER_PERIODS = np.array([1, 1j, -1, -1j])  # a mean over these four phases leaves only the steady part


def wave_loads(case: Case, train: WaveTrain) -> WaveLoads:
    """The diffraction, the drift and the orbital flow for each component of a wave train."""
    model = case.model
    flow = orbital_flow(train.frequencies, (case.length, case.breadth, case.draught), model.direction, model.water)
    at_rest = drifting_at(case, train, speed=0.0)
    steady = steady_drift(case, train, flow, at_rest)

    # The time loop excites the ship at the waves' own frequencies, and it answers at those at which it meets them.
    motion, radiation, _ = case.linear.response(steady.met, at_rest.force, model.roll_damping, model.restraint)
    linear_in_pressure, mean_in_pressure = _pressure_forces(case, train.wavenumbers, motion)
    diffraction = at_rest.force - linear_in_pressure

    # The linear forces take their phase from where the ship is, and turn with its yaw. Both leave a mean.
    phase_shift = train.wavenumbers * (motion[:, :3] @ model.direction)
    mean_of_shifting = 0.5 * (diffraction * 1j * phase_shift[:, None].conj()).real
    per_yaw = np.cross((0.0, 0.0, 1.0), (diffraction + radiation).reshape(-1, 2, 3)).reshape(-1, 6)
    mean_of_turning = 0.5 * (per_yaw * motion[:, [YAW]].conj()).real

    drift = steady.drift - (mean_in_pressure + mean_of_shifting + mean_of_turning)
    drift[:, [HEAVE, PITCH]] = 0.0  # the far field says nothing of these, so they keep the integral's own means
    return WaveLoads(diffraction=diffraction.T, drift=drift.T, orbital_flow=flow, drift_speed=steady.speed)


def _pressure_forces(case: Case, wavenumbers: np.ndarray, motion: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pressure integral's linear force on the ship held still, and its mean on the ship in motion.

    `motion` is the response to each wave of unit amplitude. All three are shaped (component, mode).
    """
    model = case.model
    amplitude = _PROBE_AMPLITUDE * case.breadth
    field = case.empty_field(wavenumbers)
    wetting = dry_hull(model.hull)
    height = float(case.floating.height_of(case.centre))

    def measured(phasors: np.ndarray, displacements: np.ndarray) -> np.ndarray:
        wrenches = np.zeros((len(phasors), 6))
        _probe(
            model.hull, wetting, field, case.floating.axes, height, model.direction, phasors, displacements, wrenches
        )
        return wrenches * model.water.density * model.water.gravity

    still = np.zeros(motion.shape)
    crests = np.full(len(wavenumbers), amplitude, dtype=complex)
    calm = measured(np.zeros_like(crests[:1]), still[:1])
    in_phase = measured(crests, still)
    in_quadrature = measured(-1j * crests, still)
    linear = (in_phase + 1j * in_quadrature - calm * (1 + 1j)) / amplitude

    total = np.zeros(motion.shape)
    for phasor in amplitude * _QUARTER_PERIODS:
        displacements = np.ascontiguousarray((phasor * motion).real)
        down_wave = displacements[:, :3] @ model.direction
        total += measured(phasor * np.exp(1j * wavenumbers * down_wave), displacements) - calm
    return linear, total / (len(_QUARTER_PERIODS) * amplitude**2)


@kernel
def _probe(
    hull: PressureMesh,
    wetting: Wetting,
    field: WaveField,
    attitude: Axes,
    height: float,
    direction: Vector,
    phasors: np.ndarray,
    displacements: np.ndarray,
    wrenches: np.ndarray,
) -> None:
    """Fill `wrenches`, shaped (component, mode), with the pressure of each component alone, over ρg and in level axes.

    At rest the ship has `attitude`, with G `height` m above the still water. For each component it is moved by a row of
    `displacements`, in metres and radians, and the wave has the complex elevation `phasors` m at G.
    """
    for component in range(len(phasors)):
        hold_one_wave(field, component, phasors[component])
        displacement = displacements[component]
        rotation = (displacement[ROLL], displacement[PITCH], displacement[YAW])
        moved = turned(attitude, inward(attitude, rotation))
        wrench = pressure_wrench(hull, wetting, field, moved.z, inward(moved, direction), height + displacement[HEAVE])
        force = outward(moved, wrench.force)
        moment = outward(moved, wrench.moment)
        for axis in range(3):
            wrenches[component, axis] = force[axis]
            wrenches[component, 3 + axis] = moment[axis]
