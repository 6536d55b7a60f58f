"""The water that sloshes on the vehicle decks.

    F = ρ ∫ (g − a − dω/dt × r − ω × (ω × r)) dV + F_sloshing

F_sloshing is the reaction to the momentum that the water gains relative to the deck: see flooding/deck_water.py.

Along the deck the water was driven by the estimated acceleration, so the ship must feel that same one. Normal to the
deck the water has no freedom, and its inertia joins the mass matrix instead.
"""

from typing import NamedTuple

from flooding.deck_water import DeckLoad
from flooding.surroundings import Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, Wrench, add_wrenches, scale, scaled_wrench
from simulator.forces.force import InertialForce, Instant, RunStart
from simulator.rigid_body import body_wrench, inertial_wrench, normal_inertial_wrench


class WaterOnDeck(NamedTuple):
    """It has no data of its own. The water has been advanced before the forces are asked."""

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """The whole load at the estimated acceleration, without the part that `inertia` stands for."""
        now = instant.surroundings
        deck = instant.flood.deck
        normal_inertia = normal_inertial_wrench(deck.moments, now.acceleration, now.spin_rate)
        return scaled_wrench(add_wrenches(deck_water_wrench(deck, now), normal_inertia), instant.density)

    @kernel
    def inertia(self, instant: Instant, acceleration: Vector, spin_rate: Vector) -> Wrench:
        """What it takes to lift the water with the deck, at m/s² and rad/s² in the ship's axes."""
        per_density = normal_inertial_wrench(instant.flood.deck.moments, acceleration, spin_rate)
        return scaled_wrench(per_density, instant.density)


@kernel
def deck_water_wrench(deck: DeckLoad, now: Surroundings) -> Wrench:
    """The water's whole load on a ship that moves as `now` says, per unit density."""
    weight = body_wrench(deck.moments, scale(now.up, -now.gravity), now.spin)
    inertia = inertial_wrench(deck.moments, now.acceleration, now.spin_rate)
    return add_wrenches(add_wrenches(deck.sloshing, weight), scaled_wrench(inertia, -1.0))


def start(prepared: None, run: RunStart) -> InertialForce:
    """The force is the same in every run."""
    return WaterOnDeck()
