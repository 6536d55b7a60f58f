"""The deck's friction, against the similarity solutions of sheets so thin that viscosity balances gravity.

Both have the flow q = −(g H³ / 3ν) · (the surface's slope), for a depth H. The sources are second-hand.
"""

import math

import numpy as np
from scipy.special import gamma

from flooding.deck_friction import deck_friction
from hydro.statics.solid import box
from validation.benches import GRAVITY, Tanks, basin, standing
from validation.evidence import Context, Evidence, on_average, relative, versus

_VISCOSITY = 2.9e-4  # m²/s: a model's at 1:40, as the ship has it
_LENGTH = 20.0  # m, of the channel
_CELLS = 100
_STEP = 0.1  # s


def _channel() -> tuple[Tanks, np.ndarray]:
    """A channel across the ship, and the numbers of one row of its cells."""
    cell = _LENGTH / _CELLS
    bench = basin(box((0, 2 * cell), (0, _LENGTH), (0, 2)), cell, friction=deck_friction(_VISCOSITY))
    return bench, np.flatnonzero(bench.grid.room >= 0)[:_CELLS]


def _depths_after(bench: Tanks, seconds: float, heel: float = 0.0) -> np.ndarray:
    for _ in range(round(seconds / _STEP)):
        bench.step(standing(heel=heel), _STEP)
    return bench.water.deck.head


def draining_film(context: Context) -> Evidence:
    """A sheet of 15 mm runs down a deck that is heeled 3°. Behind it, H = √(ν s / (g t sin θ)) at s from the top."""
    heel = math.radians(3)
    seconds = 120.0
    bench, cells = _channel()
    bench.fill(["basin"], 0.015)
    from_top = _LENGTH - bench.grid.y[cells]
    above_pool = (from_top > 1.0) & (from_top < 0.6 * _LENGTH)
    depth = _depths_after(bench, seconds, heel)[cells][above_pool]
    exact = np.sqrt(_VISCOSITY * from_top[above_pool] / (GRAVITY * seconds * math.sin(heel)))
    return Evidence(
        comparisons=[on_average("depth", exact, depth, "m", tolerance=5)],
        panels=[versus("From the top (m)", "Depth (m)", from_top[above_pool], exact, depth)],
    )


def spreading_film(context: Context) -> Evidence:
    """A section A of water spreads from a wall over a level deck. Its front lies at 1.411 (g A³ t / 3ν)^⅕."""
    section = 0.08  # m²
    front_factor = (0.2 * 0.3 ** (1 / 3) * math.sqrt(math.pi) * gamma(1 / 3) / gamma(5 / 6)) ** -0.6
    bench, cells = _channel()

    def exact_at(seconds: float) -> np.ndarray:
        reach = (GRAVITY * section**3 * seconds / (3 * _VISCOSITY)) ** 0.2
        shape = np.maximum(1 - (bench.grid.y / (front_factor * reach)) ** 2, 0.0) ** (1 / 3)
        return section / reach * (0.3 * front_factor**2) ** (1 / 3) * shape

    bench.set_heads(exact_at(20.0))
    depth = _depths_after(bench, 280.0)[cells]
    exact = exact_at(300.0)[cells]
    y = bench.grid.y[cells]
    return Evidence(
        comparisons=[
            on_average("depth", exact, depth, "m", tolerance=5),
            relative("water's centre", np.average(y, weights=exact), np.average(y, weights=depth), "m", tolerance=3),
        ],
        panels=[versus("y (m)", "Depth (m)", y, exact, depth)],
    )
