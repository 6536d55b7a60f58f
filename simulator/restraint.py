"""The lines at stem and stern, which hold the heading and the surge, and the optional hold on the drift."""

import math
from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, Wrench

# Slow and lightly damped, to leave the motion at wave frequency free.
_NATURAL_PERIOD = 30.0  # in units of √(L/g)
_DAMPING_RATIO = 0.15
_SLACK = math.radians(2.5)  # of yaw, at which the lines pull twice as hard, as a basin's crew would in a high sea


class Restraint(NamedTuple):
    """Springs and dampers in surge, sway and yaw."""

    stiffness: Vector
    damping: Vector
    heave_damping: float = 0.0  # of a rig that holds a model


def soft_restraint(
    inertia: np.ndarray, length: float, gravity: float, held: bool, hold_stiffness: float | None
) -> Restraint:
    """`inertia` is the ship's with its added mass, in surge, sway and yaw."""
    frequency = 2 * math.pi / (_NATURAL_PERIOD * math.sqrt(length / gravity))
    surge, sway, yaw = (inertia * frequency**2).tolist()
    stiffness = (hold_stiffness or surge, hold_stiffness or sway, yaw) if held else (surge, 0.0, yaw)
    surge, sway, yaw = (2 * _DAMPING_RATIO * np.sqrt(inertia * stiffness)).tolist()
    return Restraint(stiffness, (surge, sway, yaw))


@kernel
def restraint_wrench(restraint: Restraint, position: Vector, velocity: Vector, yaw: float, yaw_rate: float) -> Wrench:
    """In the earth's axes. Lines at stem and stern that pull equally and oppositely are a pure couple."""
    spring, damper = restraint.stiffness, restraint.damping
    surge = -spring[0] * position[0] - damper[0] * velocity[0]
    sway = -spring[1] * position[1] - damper[1] * velocity[1]
    tightening = 1 + (yaw / _SLACK) ** 2
    return Wrench(
        (surge, sway, -restraint.heave_damping * velocity[2]),
        (0.0, 0.0, -spring[2] * yaw * tightening - damper[2] * yaw_rate * math.sqrt(tightening)),
    )
