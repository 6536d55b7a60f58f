"""The deck water, against measurements. Friction is the simulator's own, and nothing is tuned."""

import math

import numpy as np
from manifold3d import Manifold

from hydro.kernels.vectors import ZERO
from hydro.statics.solid import box, polygon
from scenarios.data_files.reader import read_columns
from simulator.equation_of_motion import deck_water_wrench
from validation.benches import GRAVITY, Tanks, basin, standing
from validation.evidence import Context, Evidence, Line, Panel, absolute, on_average, relative, versus

BORES = "sloshing/series5_elevation.csv"
RESERVOIR = "ucl-dam-break/building_gauges_h.txt"
_GAUGES = {
    "G1": (2.65, 1.15),
    "G2": (2.65, -0.6),
    "G3": (4, 1.15),
    "G4": (4, -0.8),
    "G5": (5.2, 0.3),
    "G6": (-1.87, 1.1),
}


def bores(context: Context) -> Evidence:
    """A tank 1 m long and 0.03 m deep, swayed ±0.07 m at 1.231 times its first mode. The phase is not known."""
    cycles, measured = read_columns(context.data / BORES, ["t_over_T", "elevation_m"])
    frequency = 1.231 * math.sqrt(GRAVITY * math.pi * math.tanh(0.03 * math.pi))
    bench, step = basin(box((0, 0.02), (0, 1), (0, 0.5)), 0.01), 2 * math.pi / frequency / 200
    bench.fill(["basin"], 0.03)
    probes, simulated = [bench.cell_at(0, y) for y in (0.045, 0.055)], []
    for index in range(12 * 200):
        sway = -0.07 * frequency**2 * math.sin(frequency * (index + 0.5) * step)
        bench.step(standing()._replace(acceleration=(0.0, sway, 0.0)), step)
        simulated.append(bench.water.deck.depth[probes].mean() - 0.03)
    time = np.arange(1, len(simulated) + 1) / 200
    even = np.linspace(cycles.min(), cycles.max(), 400)
    record = np.interp(even, np.maximum.accumulate(cycles), measured)
    best = min(
        (np.interp(even + lag, time, simulated) for lag in np.arange(0, 1, 0.005)), key=lambda s: np.std(s - record)
    )
    return Evidence(
        [
            relative("crest", measured.max(), best.max(), "m", 25),
            relative("trough", measured.min(), best.min(), "m", 25),
            relative("standard deviation", record.std(), best.std(), "m", 15),
        ],
        [
            Panel(
                "Time (periods)",
                "Elevation (m)",
                [Line("drybasin", even, best), Line("measured", cycles, measured, "points")],
            )
        ],
    )


def _damped_roll(bench: Tanks | None, time: np.ndarray) -> np.ndarray:
    """The SPHERIC rig, in degrees: a pendulum that a sliding mass drives, coupled with the water as a ship is."""
    inertia, static_moment, mass, frequency, step = 26.9, 29.2, 4.978, math.sqrt(29.2 * GRAVITY / 26.9), time[1]
    roll, rate, acceleration, rolls = 0.0, 0.0, 0.0, []
    for now in time:
        place, speed = 0.1 * math.sin(frequency * now), 0.1 * frequency * math.cos(frequency * now)
        moment = -GRAVITY * (static_moment * math.sin(roll) + mass * place * math.cos(roll))
        moment -= 2 * mass * place * speed * rate + 0.326 * rate + 0.540 * math.tanh(rate / 0.003)
        if bench:
            state = standing(heel=roll)._replace(spin=(rate, *ZERO[1:]), spin_rate=(acceleration, *ZERO[1:]))
            moment += 998 * deck_water_wrench(bench.step(state, step).deck, state).moment[0]
        acceleration = moment / (inertia + mass * place**2)
        rate += step * acceleration
        roll += step * rate
        rolls.append(math.degrees(roll))
    return np.array(rolls)


def roll_damper(context: Context) -> Evidence:
    """Bulian and others give the cut in peak roll. The peak with water, 9°, is read off their figure."""
    bench, time = basin(box((0, 0.062), (-0.45, 0.45), (-0.47, 0.038)), 0.9 / 90, aspect=3.1), np.arange(0, 30, 0.005)
    bench.fill(["basin"], -0.47 + 0.092)
    wet, empty = _damped_roll(bench, time), _damped_roll(None, time)
    peak = np.abs(wet).max()
    return Evidence(
        [
            absolute("cut in peak roll", 76, 100 * (1 - peak / np.abs(empty).max()), "points", 10),
            relative("peak roll with water", 9, peak, "°", 25),
        ],
        [
            Panel(
                "Time (s)",
                "Roll (°)",
                [
                    Line("with water", time, wet),
                    Line("empty", time, empty),
                    Line("measured peak with water", time, 9 + 0 * time, "reference"),
                ],
            )
        ],
    )


def reservoir(context: Context) -> Evidence:
    """A reservoir 0.4 m deep drains through a gate 1 m wide, past a block, down a channel with sloping sides."""
    names = [line.split() for line in (context.data / RESERVOIR).read_text(encoding="latin-1").splitlines()]
    table = np.array([row for row in names[2:] if row], dtype=float)[::10]
    section = polygon([(-1.8, 1.5), (-1.8, 0.155), (-1.46, 0), (1.46, 0), (1.8, 0.155), (1.8, 1.5)])
    channel = Manifold.extrude(section, 35.8).transform(np.array([[0.0, 0, 1, -7.55], [1, 0, 0, 0], [0, 1, 0, 0]]))
    block = box((0, 0.8), (-0.4, 0), (-1, 2)).rotate((0, 0, 64)).translate((3.44, -0.05, 0))
    bench = basin(channel - block - box((-0.8, 0), (0.5, 2), (-1, 2)) - box((-0.8, 0), (-2, -0.5), (-1, 2)), 0.1)
    bench.set_heads(np.where(bench.grid.x < 0, 0.4, 0.02) - bench.grid.floor)
    cells, time = [bench.cell_at(*place) for place in _GAUGES.values()], table[:, 0]
    depths = [bench.water.deck.depth[cells]]
    for duration in np.diff(time):
        bench.step(standing(), float(duration))
        depths.append(bench.water.deck.depth[cells])
    measured, simulated = table[:, 1:], np.array(depths)
    return Evidence(
        [
            on_average("reservoir's depth", measured[:, 5], simulated[:, 5], "m", 5),
            on_average("depth at five gauges about the block", measured[:, :5], simulated[:, :5], "m", 25),
        ],
        [
            versus("Time (s)", "Depth (m)", time, measured[:, i], simulated[:, i], name)
            for i, name in enumerate(_GAUGES)
        ],
    )
