"""What a force is given, and what it must offer. docs/extending.md has a whole example.

Its file holds one of these, or both:

    prepare(setup: Setup)            once for a case. What it returns must pickle, and no run may change it.
                                     Without a `start`, that is the `Force`
    start(prepared, run: RunStart)   once for a run. It returns a `Force`, whose arrays the run may change
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from flooding.exchange import FloodStep
from flooding.surroundings import Sea, Surroundings
from hydro.kernels.vectors import Axes, Vector, Wrench
from hydro.sea.waves import WaveTrain
from simulator.motion import Motion
from simulator.ship_model import ShipModel


class WaveLoads(NamedTuple):
    """What each component of a wave train does to the ship, in level axes. `wave_loads` works them out together."""

    diffraction: np.ndarray  # (mode, component): complex N and N·m for a metre of elevation at G
    drift: np.ndarray  # (mode, component): mean N and N·m for a square metre of amplitude
    orbital_flow: np.ndarray  # (component): m/s along the earth's y, for a metre of elevation at G
    drift_speed: float  # m/s along the waves' travel, at which the mean drag balances the mean force


@dataclass(frozen=True, eq=False)
class RunStart:
    """What a force may take its data from when a run starts."""

    model: ShipModel
    train: WaveTrain
    wave_loads: WaveLoads


class Instant(NamedTuple):
    """The ship and the water at the instant for which a force is asked. Velocities and accelerations are estimates."""

    time: float  # s since the waves began to build up
    motion: Motion
    heading: Axes  # level axes that turn with the ship's heading, seen from the ship
    surroundings: Surroundings  # the vertical, the waves' direction and the acceleration, in the ship's axes
    sea: Sea
    flood: FloodStep
    density: float  # kg/m³, of the water


class Force(Protocol):
    """A named tuple with this kernel as its method."""

    def wrench(self, instant: Instant) -> Wrench:
        """The force in N and its moment about G in N·m, in the ship's axes. It is asked once in each step."""


class InertialForce(Force, Protocol):
    """A force with a part that goes with the ship's acceleration. Taken a step late, that part would be unstable."""

    def inertia(self, instant: Instant, acceleration: Vector, spin_rate: Vector) -> Wrench:
        """The wrench that it takes to give G `acceleration` m/s² and the ship `spin_rate` rad/s², all in its axes.

        It must be linear in them, since it joins the mass matrix. The whole force is `wrench` less this.
        """
