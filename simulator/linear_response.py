"""The ship's small motions in the frequency domain, as the time loop's own forces give them."""

import math
from dataclasses import dataclass

import numpy as np

from hydro.forces.roll_damping import RollDamping
from hydro.potential_flow.radiation import RadiationKernel
from hydro.sea.water import Water
from hydro.sea.waves import WaveTrain
from hydro.statics.hydrostatics import FloatingBody, Position
from hydro.statics.immersion import Moments, add_moments, immersion, no_moments
from simulator.restraint import Restraint
from simulator.rigid_body import mass_matrix

_HORIZONTAL = [0, 1, 5]
_LEAST_ROLL_DAMPING = 0.05  # of critical, at resonance
_LARGEST_ROLL = 0.25  # rad, of a resonance in a regular wave


@dataclass(frozen=True, eq=False)
class LinearShip:
    """About G, in level axes. Floodwater keeps its volume, and its free surface lowers the stiffness."""

    mass: np.ndarray
    stiffness: np.ndarray
    radiation: RadiationKernel

    def natural_frequency(self, mode: int) -> float:
        """Of one mode on its own, rad/s; 0 when nothing restores it."""
        frequency = 0.0
        added = self.radiation.infinite_added_mass[mode, mode]
        for _ in range(4):
            frequency = math.sqrt(max(self.stiffness[mode, mode], 0.0) / (self.mass[mode, mode] + added))
            added = self.radiation.added_mass_and_damping(np.array([frequency or 1.0]))[0][0, mode, mode]
        return frequency

    def response(
        self, train: WaveTrain, force: np.ndarray, viscous: RollDamping, restraint: Restraint
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For each wave of unit amplitude: the motion, the radiation force, and the power that dampers absorb.

        Quadratic roll damping is linearised for the roll that this sea causes.
        """
        omega = train.frequencies[:, None, None]
        added, damping = self.radiation.added_mass_and_damping(train.frequencies)
        radiation = omega**2 * added + 1j * omega * damping
        springs, dampers = np.zeros(6), np.zeros(6)
        springs[_HORIZONTAL], dampers[_HORIZONTAL], dampers[2] = restraint
        dampers[3] = viscous.linear
        impedance = self.stiffness + np.diag(springs) - omega**2 * self.mass - radiation - 1j * omega * np.diag(dampers)
        loads = np.stack(np.broadcast_arrays(force, np.eye(6)[3]), axis=2)
        free, per_moment = np.moveaxis(np.linalg.solve(impedance, loads), 2, 0)
        # The equivalent rate over the root of the summed squared amplitudes: a sinusoid's, or a Gaussian's.
        equivalent = 8 / (3 * np.pi) if len(train.amplitudes) == 1 else 2 / np.sqrt(np.pi)
        rate, least = 0.0, self._missing_roll_damping(train, free[:, 3], 1 / per_moment[:, 3])
        for _ in range(12):  # the further damping is a roll moment, whose effect is known without a new solution
            further = np.maximum(viscous.quadratic * rate, least)
            moment_per_roll = 1j * train.frequencies * further
            roll = free[:, 3] / (1 - moment_per_roll * per_moment[:, 3])
            found = equivalent * float(np.linalg.norm(train.amplitudes * train.frequencies * roll))
            rate = math.sqrt(rate * found) if rate else found
        motion = free + per_moment * (moment_per_roll * roll)[:, None]
        power = train.frequencies**2 * (np.abs(motion) ** 2 @ dampers + further * np.abs(motion[:, 3]) ** 2) / 2
        return motion, (radiation @ motion[..., None])[..., 0], power

    def _missing_roll_damping(self, train: WaveTrain, roll: np.ndarray, impedance: np.ndarray) -> np.ndarray:
        """What each wave needs to keep a lightly damped resonance finite. `impedance` is the moment for unit roll.

        The time loop never reaches such a peak: drag, floodwater and the curved GZ all cut it. Yet a component that
        fell on it would get a mean moment a thousand times its neighbours', and capsize the ship.
        """
        stiffness = abs(self.stiffness[3, 3])
        wanted = 2 * _LEAST_ROLL_DAMPING * stiffness
        if len(train.amplitudes) == 1:  # a small regular wave does reach it
            wanted = min(wanted, float(train.amplitudes @ np.abs(roll * impedance)) / _LARGEST_ROLL)
        nearness = np.exp(-((2 * impedance.real / stiffness) ** 2))
        return nearness * np.maximum(wanted + impedance.imag, 0.0) / train.frequencies


def linear_ship(
    body: FloatingBody, position: Position, ship_mass: Moments, radiation: RadiationKernel, water: Water
) -> LinearShip:
    """Linearise a body whose parts after the hull are flooded rooms."""
    axes, centre = np.array(position.axes), body.centre_of_gravity
    surface = -float(position.height_of(centre))
    (displaced, waterplane), *rooms = (
        immersion((corners - centre) @ axes.T, (0.0, 0.0, 1.0), surface) for corners, _ in body.parts
    )
    floodwater, inertia = no_moments(), _horizontal_inertia(waterplane)
    for (volume, plane), (_, share) in zip(rooms, body.parts[1:], strict=True):
        floodwater = add_moments(floodwater, volume, -share)
        if plane.size > 0:
            lever = np.array([plane.first[1], -plane.first[0]])
            inertia += share * (_horizontal_inertia(plane) - np.outer(lever, lever) / plane.size)

    stiffness = np.zeros((6, 6))
    stiffness[2, 2:5] = stiffness[2:5, 2] = waterplane.size, waterplane.first[1], -waterplane.first[0]
    stiffness[3:5, 3:5] = inertia + (displaced.first[2] - floodwater.first[2]) * np.eye(2)
    levelled = np.kron(np.eye(2), axes)
    mass = levelled @ mass_matrix(ship_mass) @ levelled.T + water.density * mass_matrix(floodwater)
    return LinearShip(mass, water.density * water.gravity * stiffness, radiation)


def _horizontal_inertia(plane: Moments) -> np.ndarray:
    """Second moments of an area against roll and pitch."""
    return np.array([[plane.squares[1], -plane.products[2]], [-plane.products[2], plane.squares[0]]])
