"""Viscous roll damping, for the roll rate p.

    M = −b₁ p − b₂ p |p|

The two terms are given, fitted to a decay record (simulator/decay_damping.py), or estimated by one of Ikeda's
methods (hydro/forces/sectional_ikeda.py and simplified_ikeda.py).
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Wrench
from simulator.forces.force import Force, Instant, RunStart


class ViscousRollDamping(NamedTuple):
    """What the radiated waves and the cross-flow drag leave out."""

    linear: float  # N·m·s
    quadratic: float  # N·m·s²

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """A pure couple about the ship's own x."""
        roll_rate = instant.motion.spin[0]
        moment = -roll_rate * (self.linear + self.quadratic * abs(roll_rate))
        return Wrench(force=ZERO, moment=(moment, 0.0, 0.0))


def start(prepared: None, run: RunStart) -> Force:
    """The terms are the ship model's, where a calibration may have changed them."""
    damping = run.model.roll_damping
    return ViscousRollDamping(linear=float(damping.linear), quadratic=float(damping.quadratic))
