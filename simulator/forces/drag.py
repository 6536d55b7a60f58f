"""Cross-flow drag on strips along the hull, which sets the speed of drift and damps yaw.

    F = −Σ ½ ρ C_d T Δx · v |v|

Each strip has the draught T and the length Δx, and moves sideways at v through the waves' orbital flow. The strips are
laid out in hydro/forces/drag.py.
"""

from typing import NamedTuple

import numpy as np

from hydro.forces.drag import Drag, drag_wrench
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench, inward, outward, subtract, sum_of_products
from simulator.forces.force import Force, Instant, RunStart
from simulator.rigid_body import inward_wrench


class CrossFlowDrag(NamedTuple):
    """For one wave train."""

    strips: Drag
    orbital_flow: np.ndarray  # (component): m/s along the earth's y, for a metre of elevation at G

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """It acts in level axes that turn with the heading, and is returned in the ship's."""
        motion = instant.motion
        water_velocity = (0.0, sum_of_products(self.orbital_flow, instant.sea.phasors.real), 0.0)
        through_water = inward(motion.attitude, subtract(motion.velocity, water_velocity))
        level = drag_wrench(self.strips, outward(instant.heading, through_water), outward(instant.heading, motion.spin))
        return inward_wrench(instant.heading, level)


def start(prepared: None, run: RunStart) -> Force:
    """The ship's strips, in the orbital flow of this run's waves."""
    return CrossFlowDrag(strips=run.model.drag, orbital_flow=run.wave_loads.orbital_flow)
