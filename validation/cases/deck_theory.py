"""The shallow-water solver, against closed-form solutions."""

import math

import numpy as np
from manifold3d import CrossSection, Manifold
from scipy.optimize import brentq

from hydro.statics.solid import box
from validation.benches import GRAVITY, basin
from validation.evidence import Context, Evidence, absolute, on_average, relative, versus


def _dam_break(downstream: float, seconds: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Places, depths, and the depths of the rarefaction fan, for 1 m of water in a channel of 200 cells."""
    bench = basin(box((0, 0.2), (-10, 10), (0, 9)), 0.1)
    bench.set_heads(np.where(bench.grid.y < 0, 1.0, downstream))
    cells = np.flatnonzero(bench.grid.room >= 0)[:200]
    y = bench.grid.y[cells]
    return y, bench.flow_freely(seconds)[cells], np.clip(2 - y / (seconds * math.sqrt(GRAVITY)), 0, 3) ** 2 / 9


def ritter(context: Context) -> Evidence:
    y, depth, exact = _dam_break(0.0, 1.2)
    return Evidence([on_average("depth", exact, depth, "m", 1)], [versus("y (m)", "Depth (m)", y, exact, depth)])


def stoker(context: Context) -> Evidence:
    low, seconds = 0.2, 2.0
    y, depth, fan = _dam_break(low, seconds)

    def velocity(h: float) -> float:
        return 2 * (math.sqrt(GRAVITY) - math.sqrt(GRAVITY * h))

    middle = brentq(lambda h: velocity(h) - (h - low) * math.sqrt(GRAVITY * (h + low) / (2 * h * low)), low, 1.0)
    bore = velocity(middle) * middle / (middle - low) * seconds
    exact, front = (
        np.where(y > bore, low, np.maximum(fan, middle)),
        np.interp(-(low + middle) / 2, -depth[150:], y[150:]),
    )
    comparisons = [on_average("depth", exact, depth, "m", 1), relative("bore's travel", bore, float(front), "m", 2)]
    return Evidence(comparisons, [versus("y (m)", "Depth (m)", y, exact, depth)])


def thacker(context: Context) -> Evidence:
    """A plane surface that rocks in a paraboloid, whose shore runs over dry floor. Two periods."""
    radius, deepest, shift = 10.0, 0.5, 2.0

    def bowl(points: np.ndarray) -> np.ndarray:
        floor = deepest * (points[:, 0] ** 2 + points[:, 1] ** 2) / radius**2
        return np.column_stack([points[:, :2], floor + points[:, 2] * (1 - floor / 8)])

    bench = basin(box((-14, 14), (-14, 14), (0, 8)).refine(40).warp_batch(bowl), 0.4)
    x, y = bench.grid.x, bench.grid.y
    period = 2 * math.pi * radius / math.sqrt(2 * GRAVITY * deepest)
    exact = deepest * np.maximum(1 - (x**2 + (y - shift) ** 2) / radius**2, 0) * (bench.grid.room >= 0)
    bench.set_heads(exact)
    time, centre = np.linspace(0, 2 * period, 81), [shift]
    for duration in np.diff(time):
        depth = bench.flow_freely(duration)
        centre.append(np.average(y, weights=depth))
    swing, middle = shift * np.cos(2 * math.pi * time / period), (np.abs(x - 0.2) < 0.1) & (bench.grid.room >= 0)
    return Evidence(
        [
            on_average("depth", exact[exact + depth > 0], depth[exact + depth > 0], "m", 5),
            relative("water's centre", swing, np.array(centre), "m", 5, of=shift),
        ],
        [
            versus("y (m)", "Depth after two periods (m)", y[middle], exact[middle], depth[middle]),
            versus("Time (s)", "Water's centre (m)", time, swing, np.array(centre)),
        ],
    )


def lake_at_rest(context: Context) -> Evidence:
    """An oval deck with a casing, heeled 10° and half dry, for a minute."""
    heel = math.radians(10)
    oval = Manifold.extrude(CrossSection.circle(10.0, 64).scale((3, 1)), 5.0) - box((-8, 8), (-2.3, 1.2), (-1, 6))
    bench = basin(oval, 1.0, aspect=3.0)
    bench.set_heads(-bench.grid.y * math.tan(heel))
    cells = np.flatnonzero(bench.grid.room >= 0)
    cells = cells[np.argsort(bench.grid.y[cells])]
    y, depth = bench.grid.y[cells], bench.flow_freely(60.0, heel)[cells]
    exact = np.maximum(-y * math.tan(heel), 0)
    return Evidence([absolute("depth", exact, depth, "m", 1e-9)], [versus("y (m)", "Depth (m)", y, exact, depth)])


def sloshing_period(context: Context) -> Evidence:
    """1 m of water across 22 m, on the box ferry's own 24 cells, against linear theory for any depth."""
    bench, wavenumber = basin(box((0, 6), (0, 22), (0, 5)), 22 / 24, aspect=3.0), math.pi / 22
    mode = np.cos(wavenumber * bench.grid.y) * (bench.grid.room >= 0)
    bench.set_heads(1 + 1e-4 * mode)
    time = np.arange(1, 601) * 0.1
    swing = np.array([1e4 * (bench.flow_freely(0.1) - 1) @ mode / (mode @ mode) for _ in time])
    before = np.flatnonzero(swing[:-1] * swing[1:] < 0)
    crossings = time[before] + 0.1 * swing[before] / (swing[before] - swing[before + 1])
    exact = 2 * math.pi / math.sqrt(GRAVITY * wavenumber * math.tanh(wavenumber))
    panel = versus("Time (s)", "First mode", time, np.cos(2 * math.pi * time / exact), swing)
    return Evidence([relative("period", exact, 2 * np.diff(crossings).mean(), "s", 1)], [panel])
