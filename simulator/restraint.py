"""How stiff the lines that hold the ship are. Their force is in simulator/forces/lines.py.

For an inertia m in each of surge, sway and yaw, in a ship of length L,

    k = m (2π / T)²,    T = 30 √(L/g),    c = 2 · 0.15 · √(m k)

They are slow and lightly damped, to leave the motion at wave frequency free.
"""

import math
from typing import NamedTuple

import numpy as np

from hydro.kernels.vectors import ZERO, Vector, as_vector

_NATURAL_PERIOD = 30.0  # in units of √(L/g)
_DAMPING_RATIO = 0.15  # of critical


class Restraint(NamedTuple):
    """Springs and dampers in surge, sway and yaw."""

    stiffness: Vector  # N/m, N/m and N·m/rad
    damping: Vector  # N·s/m, N·s/m and N·m·s/rad
    heave_damping: float = 0.0  # N·s/m, of a rig that holds a model
    is_rigid: bool = False  # whether the ship cannot move at all


CAPTIVE = Restraint(stiffness=ZERO, damping=ZERO, is_rigid=True)


def soft_restraint(
    inertia: np.ndarray, length: float, gravity: float, held: bool, hold_stiffness: float | None
) -> Restraint:
    """The lines for a ship of `length` m, whose `inertia` in surge, sway and yaw includes its added mass.

    It is free in sway unless it is `held`. Then `hold_stiffness`, in N/m, may replace the springs in surge and sway.
    """
    frequency = 2 * math.pi / (_NATURAL_PERIOD * math.sqrt(length / gravity))
    stiffness = inertia * frequency**2
    if not held:
        stiffness[1] = 0.0
    elif hold_stiffness:
        stiffness[:2] = hold_stiffness
    damping = 2 * _DAMPING_RATIO * np.sqrt(inertia * stiffness)
    return Restraint(stiffness=as_vector(stiffness), damping=as_vector(damping))
