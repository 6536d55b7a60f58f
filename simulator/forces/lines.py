"""The lines at stem and stern, which hold the heading and the surge, and the optional hold on the drift.

    F = −k x − c dx/dt                      in surge and sway, at G
    M = −k ψ s − c dψ/dt √s                 in yaw, where s = 1 + (ψ / 2.5°)²

Lines that pull equally and oppositely are a pure couple, so k and c are zero in sway unless the drift is held. They are
chosen in simulator/restraint.py.
"""

import math
from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench, dot
from simulator.forces.force import Force, Instant, RunStart
from simulator.restraint import Restraint
from simulator.rigid_body import euler_angles, inward_wrench

_SLACK = math.radians(2.5)  # of yaw, at which the lines pull twice as hard, as a basin's crew would in a high sea


class Lines(NamedTuple):
    """Springs and dampers between the ship and the place where it started."""

    restraint: Restraint

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """It acts in the earth's axes, and is returned in the ship's."""
        motion = instant.motion
        spring = self.restraint.stiffness
        damper = self.restraint.damping
        surge_force = -spring[0] * motion.position[0] - damper[0] * motion.velocity[0]
        sway_force = -spring[1] * motion.position[1] - damper[1] * motion.velocity[1]
        heave_force = -self.restraint.heave_damping * motion.velocity[2]

        _, _, yaw = euler_angles(motion.attitude)
        yaw_rate = dot(motion.attitude.z, motion.spin)
        tightening = 1 + (yaw / _SLACK) ** 2
        yaw_moment = -spring[2] * yaw * tightening - damper[2] * yaw_rate * math.sqrt(tightening)

        in_earth_axes = Wrench(force=(surge_force, sway_force, heave_force), moment=(0.0, 0.0, yaw_moment))
        return inward_wrench(motion.attitude, in_earth_axes)


def start(prepared: None, run: RunStart) -> Force:
    """The ship model's lines, or the rig that takes their place."""
    return Lines(run.model.restraint)
