"""The shallow-water solver, against closed-form solutions. They have no friction, so the solver runs without it."""

import math

import numpy as np
from manifold3d import CrossSection, Manifold
from scipy.optimize import brentq

from hydro.statics.solid import box
from validation.benches import GRAVITY, basin
from validation.evidence import Context, Evidence, absolute, on_average, relative, versus

_CHANNEL_CELLS = 200


def _dam_break(downstream_depth: float, seconds: float) -> tuple[np.ndarray, np.ndarray]:
    """The places y and the simulated depths in m, some time after a dam at y = 0 let go 1 m of water."""
    bench = basin(box((0, 0.2), (-10, 10), (0, 9)), cell=0.1)
    bench.set_heads(np.where(bench.grid.y < 0, 1.0, downstream_depth))
    one_row = np.flatnonzero(bench.grid.room >= 0)[:_CHANNEL_CELLS]
    return bench.grid.y[one_row], bench.flow_freely(seconds)[one_row]


def _rarefaction(y: np.ndarray, seconds: float) -> np.ndarray:
    """Ritter's depth behind a dam of h₀ = 1 m: h = h₀·(2 − y / (t·√(g·h₀)))² / 9, between h₀ and the dry bed."""
    return np.clip(2 - y / (seconds * math.sqrt(GRAVITY)), 0, 3) ** 2 / 9


def ritter(context: Context) -> Evidence:
    """A dam breaks onto a dry bed."""
    seconds = 1.2
    y, depth = _dam_break(0.0, seconds)
    exact = _rarefaction(y, seconds)
    return Evidence(
        comparisons=[on_average("depth", exact, depth, "m", tolerance=1)],
        panels=[versus("y (m)", "Depth (m)", y, exact, depth)],
    )


def stoker(context: Context) -> Evidence:
    """A dam breaks onto 0.2 m of water. A plateau then joins Ritter's rarefaction to a bore."""
    downstream = 0.2
    seconds = 2.0
    y, depth = _dam_break(downstream, seconds)

    def speed_in_rarefaction(h: float) -> float:
        return 2 * (math.sqrt(GRAVITY) - math.sqrt(GRAVITY * h))

    def speed_behind_bore(h: float) -> float:
        return (h - downstream) * math.sqrt(GRAVITY * (h + downstream) / (2 * h * downstream))

    plateau = brentq(lambda h: speed_in_rarefaction(h) - speed_behind_bore(h), downstream, 1.0)
    bore_speed = speed_in_rarefaction(plateau) * plateau / (plateau - downstream)
    exact_travel = bore_speed * seconds
    exact = np.where(y > exact_travel, downstream, np.maximum(_rarefaction(y, seconds), plateau))

    # The simulated bore is where the depth is half way down its face. `interp` needs values that rise.
    last_quarter = slice(3 * _CHANNEL_CELLS // 4, None)
    half_way = (downstream + plateau) / 2
    travel = float(np.interp(-half_way, -depth[last_quarter], y[last_quarter]))
    return Evidence(
        comparisons=[
            on_average("depth", exact, depth, "m", tolerance=1),
            relative("bore's travel", exact_travel, travel, "m", tolerance=2),
        ],
        panels=[versus("y (m)", "Depth (m)", y, exact, depth)],
    )


def thacker(context: Context) -> Evidence:
    """A plane surface that rocks in a paraboloid, whose shore runs over dry floor. Two periods."""
    radius = 10.0  # m, of the shore
    deepest = 0.5  # m
    shift = 2.0  # m, of the water's centre at the start
    ceiling = 8  # m

    def bowl(points: np.ndarray) -> np.ndarray:
        floor = deepest * (points[:, 0] ** 2 + points[:, 1] ** 2) / radius**2
        return np.column_stack([points[:, :2], floor + points[:, 2] * (1 - floor / ceiling)])

    bench = basin(box((-14, 14), (-14, 14), (0, ceiling)).refine(40).warp_batch(bowl), cell=0.4)
    x = bench.grid.x
    y = bench.grid.y
    in_basin = bench.grid.room >= 0
    # The exact depths at the start, and again after each whole period.
    exact = np.where(in_basin, deepest * np.maximum(1 - (x**2 + (y - shift) ** 2) / radius**2, 0), 0.0)
    bench.set_heads(exact)

    period = 2 * math.pi * radius / math.sqrt(2 * GRAVITY * deepest)
    time = np.linspace(0, 2 * period, 81)
    centres = [shift]
    for duration in np.diff(time):
        depth = bench.flow_freely(duration)
        centres.append(np.average(y, weights=depth))
    centre = np.array(centres)
    exact_centre = shift * np.cos(2 * math.pi * time / period)

    is_wet = exact + depth > 0
    middle_row = (np.abs(x - 0.2) < 0.1) & in_basin
    return Evidence(
        comparisons=[
            on_average("depth", exact[is_wet], depth[is_wet], "m", tolerance=5),
            relative("water's centre", exact_centre, centre, "m", tolerance=5, of=shift),
        ],
        panels=[
            versus("y (m)", "Depth after two periods (m)", y[middle_row], exact[middle_row], depth[middle_row]),
            versus("Time (s)", "Water's centre (m)", time, exact_centre, centre),
        ],
    )


def lake_at_rest(context: Context) -> Evidence:
    """An oval deck with a casing, heeled 10° and half dry, for a minute."""
    heel = math.radians(10)
    oval = Manifold.extrude(CrossSection.circle(10.0, 64).scale((3, 1)), 5.0)
    casing = box((-8, 8), (-2.3, 1.2), (-1, 6))
    bench = basin(oval - casing, cell=1.0, aspect=3.0)
    bench.set_heads(-bench.grid.y * math.tan(heel))

    cells = np.flatnonzero(bench.grid.room >= 0)
    cells = cells[np.argsort(bench.grid.y[cells])]
    y = bench.grid.y[cells]
    depth = bench.flow_freely(60.0, heel)[cells]
    exact = np.maximum(-y * math.tan(heel), 0)
    return Evidence(
        comparisons=[absolute("depth", exact, depth, "m", tolerance=1e-9)],
        panels=[versus("y (m)", "Depth (m)", y, exact, depth)],
    )


def sloshing_period(context: Context) -> Evidence:
    """1 m of water across 22 m, on the box ferry's own 24 cells, against linear theory: ω² = g·k·tanh(k·h)."""
    breadth = 22
    depth = 1.0
    amplitude = 1e-4  # m: small enough to be linear
    step = 0.1  # s
    bench = basin(box((0, 6), (0, breadth), (0, 5)), cell=breadth / 24, aspect=3.0)
    wavenumber = math.pi / breadth
    mode = np.where(bench.grid.room >= 0, np.cos(wavenumber * bench.grid.y), 0.0)
    bench.set_heads(depth + amplitude * mode)

    time = np.arange(1, 601) * step
    swing = np.empty(len(time))  # how much of the first mode the surface holds, as a share of that at the start
    for index in range(len(time)):
        elevation = bench.flow_freely(step) - depth
        swing[index] = elevation @ mode / (mode @ mode) / amplitude

    before = np.flatnonzero(swing[:-1] * swing[1:] < 0)  # the last sample before each zero crossing
    crossings = time[before] + step * swing[before] / (swing[before] - swing[before + 1])
    period = 2 * np.diff(crossings).mean()
    exact_period = 2 * math.pi / math.sqrt(GRAVITY * wavenumber * math.tanh(wavenumber * depth))
    return Evidence(
        comparisons=[relative("period", exact_period, period, "s", tolerance=1)],
        panels=[versus("Time (s)", "First mode", time, np.cos(2 * math.pi * time / exact_period), swing)],
    )
