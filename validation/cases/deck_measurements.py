"""The deck water, against measurements. Friction is the simulator's own, and nothing is tuned."""

import math

import numpy as np
from manifold3d import Manifold

from hydro.statics.solid import box, polygon
from scenarios.data_files.reader import read_columns
from simulator.forces.deck_water import deck_water_wrench
from validation.benches import GRAVITY, Tanks, basin, standing
from validation.evidence import Context, Evidence, Line, Panel, absolute, on_average, relative, versus

BORES = "sloshing/series5_elevation.csv"
RESERVOIR = "ucl-dam-break/building_gauges_h.txt"
_GAUGES = {  # x and y in m from the gate. The last is in the reservoir
    "G1": (2.65, 1.15),
    "G2": (2.65, -0.6),
    "G3": (4, 1.15),
    "G4": (4, -0.8),
    "G5": (5.2, 0.3),
    "G6": (-1.87, 1.1),
}


def bores(context: Context) -> Evidence:
    """A tank 1 m long and 0.03 m deep, swayed ±0.07 m at 1.231 times its first mode (Bouscasse and others, 2013)."""
    depth = 0.03
    sway_amplitude = 0.07
    steps_per_period = 200
    first_mode = math.sqrt(GRAVITY * math.pi * math.tanh(depth * math.pi))  # rad/s
    frequency = 1.231 * first_mode
    step = 2 * math.pi / frequency / steps_per_period

    bench = basin(box((0, 0.02), (0, 1), (0, 0.5)), cell=0.01)
    bench.fill(["basin"], depth)
    beside_probe = [bench.cell_at(0, y) for y in (0.045, 0.055)]
    elevations = []
    for index in range(12 * steps_per_period):
        acceleration = -sway_amplitude * frequency**2 * math.sin(frequency * (index + 0.5) * step)
        bench.step(standing()._replace(acceleration=(0.0, acceleration, 0.0)), step)
        elevations.append(bench.water.deck.depth[beside_probe].mean() - depth)
    simulated_cycles = np.arange(1, len(elevations) + 1) / steps_per_period

    # The record's phase is not known, so the simulation is shifted to where it fits best.
    measured_cycles, measured = read_columns(context.data / BORES, ["t_over_T", "elevation_m"])
    cycles = np.linspace(measured_cycles.min(), measured_cycles.max(), 400)
    resampled = np.interp(cycles, np.maximum.accumulate(measured_cycles), measured)
    shifted = (np.interp(cycles + lag, simulated_cycles, elevations) for lag in np.arange(0, 1, 0.005))
    simulated = min(shifted, key=lambda series: np.std(series - resampled))

    lines = [Line("drybasin", cycles, simulated), Line("measured", measured_cycles, measured, "points")]
    return Evidence(
        comparisons=[
            relative("crest", measured.max(), simulated.max(), "m", tolerance=25),
            relative("trough", measured.min(), simulated.min(), "m", tolerance=25),
            relative("standard deviation", resampled.std(), simulated.std(), "m", tolerance=15),
        ],
        panels=[Panel("Time (periods)", "Elevation (m)", lines)],
    )


def _damped_roll(tank: Tanks | None, time: np.ndarray) -> np.ndarray:
    """The roll of the SPHERIC rig in degrees, with a tank of water or with none.

    It is a pendulum that a sliding mass drives at resonance, and is coupled with the water as a ship is.
    """
    inertia = 26.9  # kg·m²
    static_moment = 29.2  # kg·m
    sliding_mass = 4.978  # kg
    stroke = 0.1  # m, to either side
    linear_damping = 0.326  # N·m·s
    dry_friction = 0.540  # N·m
    density = 998  # kg/m³
    frequency = math.sqrt(static_moment * GRAVITY / inertia)
    step = time[1]

    roll = 0.0
    rate = 0.0
    acceleration = 0.0
    rolls = []
    for now in time:
        place = stroke * math.sin(frequency * now)
        speed = stroke * frequency * math.cos(frequency * now)
        moment = -GRAVITY * (static_moment * math.sin(roll) + sliding_mass * place * math.cos(roll))
        coriolis = 2 * sliding_mass * place * speed * rate
        moment -= coriolis + linear_damping * rate + dry_friction * math.tanh(rate / 0.003)  # a smoothed sign
        if tank:
            state = standing(heel=roll)._replace(spin=(rate, 0.0, 0.0), spin_rate=(acceleration, 0.0, 0.0))
            load = tank.step(state, step)
            moment += density * deck_water_wrench(load.deck, state).moment[0]
        acceleration = moment / (inertia + sliding_mass * place**2)
        rate += step * acceleration
        roll += step * rate
        rolls.append(math.degrees(roll))
    return np.array(rolls)


def roll_damper(context: Context) -> Evidence:
    """A tank 0.9 m wide with 0.092 m of water damps a rolling rig (Bulian and others, 2010)."""
    measured_cut = 76  # per cent of the peak roll, as they give it
    measured_peak = 9  # degrees with water, read off their figure
    floor = -0.47  # m above the axis of roll
    tank = basin(box((0, 0.062), (-0.45, 0.45), (floor, 0.038)), cell=0.9 / 90, aspect=3.1)
    tank.fill(["basin"], floor + 0.092)

    time = np.arange(0, 30, 0.005)
    with_water = _damped_roll(tank, time)
    empty = _damped_roll(None, time)
    peak = np.abs(with_water).max()
    cut = 100 * (1 - peak / np.abs(empty).max())
    lines = [
        Line("with water", time, with_water),
        Line("empty", time, empty),
        Line("measured peak with water", time, np.full_like(time, measured_peak), "reference"),
    ]
    return Evidence(
        comparisons=[
            absolute("cut in peak roll", measured_cut, cut, "points", tolerance=10),
            relative("peak roll with water", measured_peak, peak, "°", tolerance=25),
        ],
        panels=[Panel("Time (s)", "Roll (°)", lines)],
    )


def _flume() -> Manifold:
    """The space for water in the flume of Soares-Frazão and Zech, with x along it from the gate."""
    section = polygon([(-1.8, 1.5), (-1.8, 0.155), (-1.46, 0), (1.46, 0), (1.8, 0.155), (1.8, 1.5)])
    laid_along_x = np.array([[0.0, 0, 1, -7.55], [1, 0, 0, 0], [0, 1, 0, 0]])
    channel = Manifold.extrude(section, 35.8).transform(laid_along_x)
    block = box((0, 0.8), (-0.4, 0), (-1, 2)).rotate((0, 0, 64)).translate((3.44, -0.05, 0))
    left_wall = box((-0.8, 0), (0.5, 2), (-1, 2))
    right_wall = box((-0.8, 0), (-2, -0.5), (-1, 2))
    return channel - block - left_wall - right_wall


def reservoir(context: Context) -> Evidence:
    """A reservoir 0.4 m deep drains through a gate 1 m wide, past a block, down a channel with sloping sides."""
    lines = (context.data / RESERVOIR).read_text(encoding="latin-1").splitlines()
    rows = [line.split() for line in lines[2:] if line.strip()]
    table = np.array(rows, dtype=float)[::10]
    time = table[:, 0]
    measured = table[:, 1:]  # (time, gauge)

    bench = basin(_flume(), cell=0.1)
    bench.set_heads(np.where(bench.grid.x < 0, 0.4, 0.02) - bench.grid.floor)
    cells = [bench.cell_at(x, y) for x, y in _GAUGES.values()]
    depths = [bench.water.deck.depth[cells]]
    for duration in np.diff(time):
        bench.step(standing(), float(duration))
        depths.append(bench.water.deck.depth[cells])
    simulated = np.array(depths)

    return Evidence(
        comparisons=[
            on_average("reservoir's depth", measured[:, 5], simulated[:, 5], "m", tolerance=5),
            on_average("depth at five gauges about the block", measured[:, :5], simulated[:, :5], "m", tolerance=25),
        ],
        panels=[
            versus("Time (s)", "Depth (m)", time, measured[:, gauge], simulated[:, gauge], title=name)
            for gauge, name in enumerate(_GAUGES)
        ],
    )
