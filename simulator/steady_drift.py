"""The whole mean force of the waves on a ship that drifts with them, and the speed at which it does.

On the ship at rest, a wave of unit amplitude pushes with

    F₀(ω) = far-field momentum of the scattered waves (Maruo, Newman) + (k/ω) · power that the dampers absorb

A ship that drifts with the waves at a speed U feels less, by Aranha's formula:

    F(ω, U) = (1 − 2U/c_g) · F₀(ω − kU)

U is the speed at which the sum of these balances the mean drag. The far field gives no roll moment, so that is taken
from the pressure on the hull, unless `drift_force_height` says where the force acts.
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from hydro.potential_flow.far_field import absorbed_momentum, met_by_drifting_ship
from hydro.sea.waves import WaveTrain
from simulator.case import Case
from simulator.rigid_body import ROLL, SURGE, SWAY, YAW

_SPEED_TOLERANCE = 1e-4  # of the fastest drift


class Drifting(NamedTuple):
    """A ship that drifts at a steady speed. The arrays are shaped (component, mode), for waves of unit amplitude."""

    speed: float  # m/s along the waves' travel
    met: WaveTrain  # with the frequencies at which the ship meets the waves
    force: np.ndarray  # the complex linear wave force, N and N·m
    motion: np.ndarray  # the complex linear response, m and rad
    drift: np.ndarray  # the whole mean wrench, N and N·m


def drifting_at(case: Case, train: WaveTrain, speed: float) -> Drifting:
    """The ship as it drifts at `speed` m/s along the waves' travel."""
    model = case.model
    frequencies, aranha_factors = met_by_drifting_ship(train.frequencies, speed, model.water)
    met = train._replace(frequencies=frequencies)
    force = case.excitation.force(frequencies)
    motion, _, power = case.linear.response(met, force, model.roll_damping, model.restraint)

    drift = np.zeros(motion.shape)
    drift[:, [SURGE, SWAY, YAW]] = case.excitation.mean_drift(frequencies, motion)
    drift[:, [SURGE, SWAY]] += np.outer(absorbed_momentum(power, frequencies, model.water), model.direction[:2])
    if case.drift_lever is None:
        _, drift[:, ROLL] = case.excitation.mean_pressure_loads(frequencies, motion)
    else:
        drift[:, ROLL] = -case.drift_lever * drift[:, SWAY]
    return Drifting(speed=speed, met=met, force=force, motion=motion, drift=aranha_factors[:, None] * drift)


def steady_drift(case: Case, train: WaveTrain, orbital_flow: np.ndarray, at_rest: Drifting) -> Drifting:
    """The ship at the speed at which the mean drag balances the mean sway force. One that is held stays `at_rest`.

    `orbital_flow` is each component's velocity along y, in m/s for a metre of elevation.
    """
    model = case.model
    sideways = model.direction[1]
    is_held = model.restraint.stiffness[SWAY] > 0 or model.restraint.is_rigid
    if is_held or sideways == 0 or not train.amplitudes.any():
        return at_rest

    # For a Gaussian v about a speed U, the mean of v·|v| is near U·√(U² + 8/π·σ²). `swaying` is 4/π·σ².
    drag_lever = model.drag.points[0, 2]
    sway_at_drag = at_rest.motion[:, SWAY] - drag_lever * at_rest.motion[:, ROLL]
    through_water = -1j * train.frequencies * sway_at_drag - orbital_flow
    swaying = 2 / math.pi * float(np.linalg.norm(train.amplitudes * through_water)) ** 2
    drag_factor = model.drag.sway_factors.sum()
    # At half the highest phase speed, the ship keeps up with the energy of any wave in deep water.
    fastest = float((train.frequencies / train.wavenumbers).max()) / (2 * abs(sideways))
    drag_at_fastest = drag_factor * fastest * math.sqrt(fastest**2 + 2 * swaying)

    @cache
    def drifting(sway_speed: float) -> Drifting:
        if sway_speed == 0:
            return at_rest
        return drifting_at(case, train, sway_speed * abs(sideways))

    def surplus(sway_speed: float) -> float:
        """The speed whose drag would balance the force, less this one. It is nearly linear, so soon solved."""
        force = float(np.sign(sideways) * train.amplitudes**2 @ drifting(sway_speed).drift[:, SWAY])
        if force <= 0:
            return -sway_speed
        if force > drag_at_fastest:
            return fastest - sway_speed
        return math.sqrt(math.hypot(swaying, force / drag_factor) - swaying) - sway_speed

    first_guess = surplus(0.0)
    if first_guess <= 0:
        return at_rest
    bracket = (0.0, first_guess) if surplus(first_guess) <= 0 else (first_guess, fastest)
    return drifting(brentq(surplus, *bracket, xtol=_SPEED_TOLERANCE * fastest))
