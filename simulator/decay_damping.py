"""The viscous roll damping that, with the simulator's other forces, gives a measured decay."""

import math

import numpy as np

from hydro.forces.drag import Drag
from hydro.forces.roll_damping import RollDamping
from hydro.forces.roll_decay import RollDecay
from hydro.support.errors import InputError
from simulator.linear_response import LinearShip

_PERIOD_NOTICE, _PERIOD_LIMIT = 0.05, 0.4
_OTHERS = [0, 1, 2, 4, 5]


def viscous_part(decay: RollDecay, intact: LinearShip, drag: Drag) -> tuple[RollDamping, list[str]]:
    """The record's damping less that of the radiated waves and of the cross-flow drag, and notices."""
    frequency = intact.natural_frequency(3)
    for _ in range(8):
        impedance, shape = _free_roll(intact, frequency)
        inertia = (impedance - _free_roll(intact, 1.001 * frequency)[0]).real / (frequency**2 * (1.001**2 - 1))
        frequency = math.sqrt(frequency**2 + impedance.real / inertia)
    across = np.abs(shape[1] - drag.points[:, 2] + shape[5] * drag.points[:, 0])
    linear = decay.linear * inertia + impedance.imag / frequency
    quadratic = decay.quadratic * inertia - float(drag.sway_factors @ across**3)

    measured, simulated = 2 * math.pi / decay.frequency, 2 * math.pi / frequency
    periods = f"The decay record has a period of {measured:.3g} s, and this loading one of {simulated:.3g} s."
    if abs(measured / simulated - 1) > _PERIOD_LIMIT:
        raise InputError(f"roll_damping.decay: {periods} Check that its time is in seconds, and roll_damping.scale.")
    notices = [f"{periods} Check kxx and KG."] if abs(measured / simulated - 1) > _PERIOD_NOTICE else []
    # A negative term is dropped, and the other keeps the damping at half the record's first amplitude.
    rate = 8 / (3 * math.pi) * frequency * decay.amplitude / 2
    equivalent = linear + quadratic * rate
    if equivalent <= 0:
        return RollDamping(0.0, 0.0), [
            *notices,
            "The radiated waves alone damp the roll more than the decay record shows.",
        ]
    if min(linear, quadratic) < 0:
        linear, quadratic = (0.0, equivalent / rate) if linear < 0 else (equivalent, 0.0)
    return RollDamping(float(linear), float(quadratic)), notices


def _free_roll(ship: LinearShip, frequency: float) -> tuple[complex, np.ndarray]:
    """The moment that keeps up a roll of one radian while the other modes are free, and all six motions."""
    added, damping = (matrix[0] for matrix in ship.radiation.added_mass_and_damping(np.array([frequency])))
    impedance = ship.stiffness - frequency**2 * (ship.mass + added) - 1j * frequency * damping
    shape = np.ones(6, dtype=complex)
    shape[_OTHERS] = -np.linalg.solve(impedance[np.ix_(_OTHERS, _OTHERS)], impedance[_OTHERS, 3])
    return complex(impedance[3] @ shape), shape
