"""The ship as numbers and arrays."""

from typing import NamedTuple

from flooding.floodwater import Interior
from hydro.forces.drag import Drag
from hydro.forces.pressure import PressureMesh
from hydro.forces.roll_damping import RollDamping
from hydro.kernels.vectors import Vector
from hydro.sea.water import Water
from hydro.statics.immersion import Moments
from simulator.restraint import Restraint


class ShipModel(NamedTuple):
    """What the time loop and the ship's linear response both rest on. No run changes it."""

    water: Water
    time_step: float  # s
    mass: Moments  # kg, and its moments about G
    travel_sign: float  # of y, away from the weather side
    direction: Vector  # of the waves' travel, in the earth's axes
    opening: Vector  # m from G in the ship's axes: where the wave at the opening is taken
    hull: PressureMesh
    roll_damping: RollDamping
    drag: Drag
    restraint: Restraint
    interior: Interior
