"""The damaged ship's roll period, found as a basin finds it: by rolling the flooded model (SLF 40/Inf.14, 2.2.3)."""

import math
from dataclasses import replace

import numpy as np
from scipy.signal import find_peaks

from flooding.rooms import flooded
from hydro.sea.waves import calm_water
from simulator.case import Case
from simulator.setup import Setup
from simulator.simulation import Simulation

_PUSH = 1.0  # degrees, away from the damage: little enough to keep the deck dry
_LEAST_SWING = 0.03  # of that
_SWINGS = 4
_SECONDS = 150.0


def damaged_roll_period(setup: Setup, case: Case) -> float:
    """From the first swings in calm water. A ship that does not swing back takes its undamped period."""
    body = flooded(setup.body, setup.flooded).with_gravity_shifted(setup.weight_shift)
    start = body.floating_at(setup.floating.roll - setup.weather_side.roll_sign * math.radians(_PUSH))
    simulation = Simulation(replace(case, start=start), calm_water())
    simulation.advance_to(_SECONDS)
    record = simulation.record()
    turns = np.concatenate([find_peaks(sign * record.roll, prominence=_LEAST_SWING * _PUSH)[0] for sign in (1, -1)])
    turns = np.sort(turns)[:_SWINGS]
    if len(turns):
        return round(2 * float(record.time[turns[-1]]) / len(turns), 2)
    frequency = case.linear.natural_frequency(3)
    return round(2 * math.pi / frequency, 2) if frequency else math.inf
