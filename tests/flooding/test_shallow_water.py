"""What the validation cases leave out: they hold the dam breaks, Thacker's basin and the sloshing period."""

import math

import numpy as np
import pytest
from manifold3d import CrossSection, Manifold

from flooding.breach import Breach
from flooding.interior import Arrangement
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import box
from validation.benches import GRAVITY, Tanks, basin, standing

BREACH = Breach(15.0, Side.STARBOARD, 10.0, 0.0, 6.0, 4.0, 0.0, 1.0)


def deck(x=(0, 30), permeability=1.0, name="deck"):
    return Room(name, box(x, (-10, 10), (0, 5)), permeability, is_vehicle_deck=True)


def oval_with_casing():
    return Manifold.extrude(CrossSection.circle(10.0, 64).scale((3, 1)), 2.0) - box((-8, 8), (-2.3, 1.2), (-1, 3))


def test_tilted_lake_stays_at_rest_even_against_the_deckhead():
    bench = basin(oval_with_casing(), 1.0, 3.0)
    bench.set_heads(-bench.grid.y * math.tan(0.35))
    before = bench.water.deck.stored.copy()
    bench.flow_freely(20.0, 0.35)
    assert bench.water.deck.stored == pytest.approx(before, abs=1e-10)


def test_a_millimetre_of_water_on_a_deck_heeled_twenty_degrees_stays_non_negative_and_is_conserved():
    bench = basin(oval_with_casing(), 1.0, 3.0)
    bench.set_heads(np.full(len(bench.grid.x), 0.001))
    stored = bench.water.deck.stored
    before = stored.sum()
    for _ in range(600):
        bench.step(standing(heel=math.radians(20)), 0.1)
        assert stored.min() >= 0
    assert stored.sum() == pytest.approx(before, rel=1e-12)
    assert np.average(bench.grid.y, weights=stored) < -5


def test_first_mode_along_the_deck_reverses_in_half_its_period():
    bench = basin(box((0, 60), (0, 20), (0, 5)), 0.8, 3.0)
    mode = 1e-4 * np.cos(np.pi * bench.grid.x / 60)
    cells = bench.grid.room >= 0
    bench.set_heads(0.5 + mode)
    assert np.abs(bench.flow_freely(60 / math.sqrt(GRAVITY * 0.5)) - 0.5 + mode)[cells].mean() < 1e-6


def test_smooth_nonlinear_flow_converges_at_second_order():
    def depths(cells):
        bench = basin(box((0, 120 / cells), (-10, 10), (0, 9)), 20 / cells, 3.0)
        bench.set_heads(1 + 0.3 * np.cos(np.pi * bench.grid.y / 10))
        for _ in range(cells // 2):
            depth = bench.flow_freely(3 / cells)
        return depth[bench.grid.room >= 0][:cells]

    coarse, medium, fine = depths(40), depths(80), depths(160)
    errors = [np.abs(a - b.reshape(-1, 2).mean(axis=1)).mean() for a, b in ((coarse, medium), (medium, fine))]
    assert math.log2(errors[0] / errors[1]) > 1.7


def test_casing_thinner_than_a_cell_holds_water_back():
    bench = basin(deck().solid - box((-1, 31), (0.2, 0.4), (-1, 6)), 1.0)
    bench.set_heads(np.where(bench.grid.y < -1, 1.0, 0.0))
    assert bench.flow_freely(20.0)[bench.grid.y > 0.4].sum() == 0


@pytest.mark.parametrize(("bulkhead", "passes"), [(15.0, True), (24.0, False)])
def test_bulkhead_on_deck_is_tight_unless_the_triangle_cuts_it(bulkhead, passes):
    bench = Tanks(Arrangement(BREACH, (deck((0, bulkhead), name="aft"), deck((bulkhead, 30)))), 1.0, 3.0)
    bench.fill(["aft"], 1.0)
    assert (bench.flow_freely(20.0)[bench.grid.room == 1].sum() > 0) == passes


def test_sloshing_force_is_the_pressure_on_the_walls():
    """Let go under a steady acceleration, linear theory's wall force is a triangle wave: −m·a·(0 to 2)."""
    bench = basin(deck().solid, 0.25, 3.0)
    bench.fill(["basin"], 1.0)
    crossing = 20 / math.sqrt(GRAVITY)
    acceleration = 0.002
    volume = 600.0
    times = np.arange(0.05, 2 * crossing, 0.1)
    pushed = standing()._replace(acceleration=(0.0, acceleration, 0.0))
    force = np.array([bench.step(pushed, 0.1).deck.sloshing.force[1] for _ in times]) - volume * acceleration
    exact = -2 * volume * acceleration * (1 - np.abs(times / crossing - 1))
    assert force == pytest.approx(exact, abs=0.05 * volume * acceleration)


def test_sea_pours_onto_a_dry_deck_as_over_a_weir_and_stops_when_level():
    bench = Tanks(Arrangement(BREACH, (deck(permeability=0.9),)), 1.0, 3.0)
    bench.step(standing(0.5), 0.1)
    weir_flow = 0.6 * 2 / 3 * 6 * math.sqrt(2 * GRAVITY) * 0.5**1.5
    assert bench.water.passed[0, 0] == pytest.approx(0.1 * weir_flow, rel=1e-4)
    for _ in range(6000):
        load = bench.step(standing(0.5), 0.1)
    assert load.deck.moments.size == pytest.approx(0.9 * 600 * 0.5, rel=0.01)
