"""A sheet on a long slope, far from its ends, runs at the speed at which the friction balances gravity."""

import math

import numpy as np
import pytest

from flooding.deck_friction import deck_friction
from hydro.statics.solid import box
from validation.benches import GRAVITY, basin, standing

DEPTH = 0.05
PULL = GRAVITY * math.sin(0.02)


@pytest.mark.parametrize(
    ("friction", "speed"),
    [
        (deck_friction(1e-3), PULL * DEPTH**2 / 3e-3),
        (deck_friction(1e-6), (PULL * DEPTH**1.25 / (0.028 * 1e-6**0.25)) ** (4 / 7)),
        (deck_friction(1e-6, fixed_coefficient=0.01), math.sqrt(PULL * DEPTH / 0.01)),
        (deck_friction(1e-6, fixed_coefficient=0.0, vehicle_drag=0.5), math.sqrt(PULL / 0.5)),
        (deck_friction(1e-3, factor=3.0), PULL * DEPTH**2 / 9e-3),
    ],
    ids=["Nusselt", "Blasius", "fixed", "vehicles", "three times Nusselt"],
)
def test_terminal_speed(friction, speed):
    bench = basin(box((0, 4), (-200, 200), (0, 3)), cell=2.0, friction=friction)
    bench.fill(["basin"], DEPTH)
    for _ in range(400):
        bench.step(standing(heel=0.02), 0.1)
    assert np.abs(bench.water.deck.across.velocity[bench.cell_at(1, -50)]) == pytest.approx(speed, rel=0.03)
