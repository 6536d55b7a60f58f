"""The sloshing of water that is too deep for the deck's equations, as a flooded room's is. Nothing is tuned."""

import math

import numpy as np

from flooding.interior import Arrangement
from flooding.room_water import room_end
from flooding.rooms import Room
from flooding.spaces import Tap
from hydro.statics.solid import box
from validation.benches import GRAVITY, Tanks, standing
from validation.evidence import Context, Evidence, Line, Panel, on_average, relative, versus

DEEP_TANK = "sloshing/faltinsen2000_elevation.txt"
_STEPS_PER_PERIOD = 60
_BUILD_UP = 12  # periods, which leaves the free oscillation unexcited


def open_tank(length: float, width: float, depth: float) -> Tanks:
    """A bare room that is three times as high as its water is deep, with the origin in the middle of the surface."""
    room = Room("tank", box((-length / 2, length / 2), (-width / 2, width / 2), (-depth, 2 * depth)), permeability=1.0)
    tank = Tanks(Arrangement(holed=(room,)))
    tank.fill(["tank"], 0.0)
    return tank


def swayed_room(context: Context) -> Evidence:
    """The side force of a room 22 m wide and 6.35 m deep, from half its first sloshing frequency to 1.5 times it."""
    width, depth = 22.0, 6.35
    wavenumbers = math.pi / width * np.arange(1, 200, 2)
    natural_squared = GRAVITY * wavenumbers * np.tanh(wavenumbers * depth)
    shares = 8 * np.tanh(wavenumbers * depth) / (wavenumbers**3 * width**2 * depth)  # of the mass, in each mode
    ratios = np.array([0.5, 0.65, 0.8, 1.2, 1.35, 1.5])
    frequencies = ratios * math.sqrt(natural_squared[0])
    exact = [1 + np.sum(shares * frequency**2 / (natural_squared - frequency**2)) for frequency in frequencies]
    simulated = np.array([_apparent_mass(open_tank(10.0, width, depth), frequency) for frequency in frequencies])
    y_label = "Force over that of frozen water"
    return Evidence(
        [relative("force over that of frozen water", np.array(exact), simulated, "", 5, of=max(np.abs(exact)))],
        [versus("Frequency over the first mode's", y_label, ratios, np.array(exact), simulated)],
    )


def _apparent_mass(tank: Tanks, frequency: float) -> float:
    """The force in phase with a small sway at `frequency` rad/s, over the water's mass times the acceleration."""
    step = 2 * math.pi / frequency / _STEPS_PER_PERIOD
    periods = np.arange(2 * _BUILD_UP * _STEPS_PER_PERIOD) / _STEPS_PER_PERIOD
    growth = np.sin(math.pi / 2 * np.minimum(periods / _BUILD_UP, 1.0)) ** 2
    accelerations = 0.01 * growth * np.sin(2 * math.pi * periods)
    forces = []
    for acceleration in accelerations.tolist():
        load = tank.step(standing()._replace(acceleration=(0.0, acceleration, 0.0)), step).rooms
        forces.append(acceleration - load.sloshing.force[1] / load.moments.size)
    steady = periods >= _BUILD_UP
    return float(np.array(forces)[steady] @ accelerations[steady] / (accelerations[steady] @ accelerations[steady]))


def deep_tank(context: Context) -> Evidence:
    """A tank 1.73 m long and 0.6 m deep, swayed ±0.032 m at 1.3 s from rest, at a probe 0.05 m from the wall."""
    frequency = 2 * math.pi / 1.3
    step = 1.3 / _STEPS_PER_PERIOD
    probe = (0.0, 0.05 - 1.73 / 2, 0.0)
    measured_times, measured = np.loadtxt(context.data / DEEP_TANK).T
    times = np.arange(step / 2, measured_times[-1] + step, step)

    tank = open_tank(0.2, 1.73, 0.6)
    elevations = []
    for time in times.tolist():
        now = standing()._replace(acceleration=(0.0, -0.032 * frequency**2 * math.cos(frequency * time), 0.0))
        tank.step(now, step)
        end = room_end(tank.layout.interior.rooms, tank.water.rooms, now, 0, Tap(probe, sees_sloshing=True))
        elevations.append(end.offset + np.dot(end.gradient, probe))
    times += step  # a step leaves the surface as it is in the middle of the next
    simulated = np.interp(measured_times, times, elevations)

    lines = [Line("drybasin", times, np.array(elevations)), Line("measured", measured_times, measured, "points")]
    return Evidence(
        comparisons=[
            relative("highest crest to lowest trough", np.ptp(measured), float(np.ptp(elevations)), "m", tolerance=15),
            on_average("elevation", measured, simulated, "m", tolerance=25),
        ],
        panels=[Panel("Time (s)", "Elevation (m)", lines)],
    )
