"""p, r, v and R, against the regulation's own figures and against random damages."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scenarios.rules.static_estimates import wave_factor
from scenarios.subdivision.damages import barrier_distance
from scenarios.subdivision.layout import Piece
from scenarios.subdivision.probability import Zones, length_density, stays_below
from scenarios.subdivision.standards import STANDARDS, Complement
from tests.barge import random_damages


@pytest.mark.parametrize(
    ("length", "expected"),
    [
        (150, (0.303030, 0.151515, -65.34, 11, -7.26, 2.2)),
        (230, (0.260870, 0.147082, -64.829786, 11, -12.872353, 3.358005)),
        (300, (0.2, 0.123324, -85.292672, 12.692308, -28.348652, 5.669730)),
    ],
)
def test_density_of_the_damage_length(length, expected):
    assert length_density(length) == pytest.approx(expected, abs=1e-6)


@pytest.mark.parametrize(
    ("length", "aft", "forward", "p", "r"),
    [
        (150, 60, 75, 0.044110, 0.680042),
        (150, 60, 90, 0.133983, 0.636728),
        (150, 0, 15, 0.072055, 0.630212),
        (230, 100, 140, 0.109683, 0.642026),
        (300, 100, 130, 0.049246, 0.683858),
    ],
)
def test_p_and_r_of_one_zone(length, aft, forward, p, r):
    zones = Zones(sorted({0, aft, forward, length}), 25.0)
    zone = int(aft > 0)
    assert zones.opening(zone, zone, 12.5) == pytest.approx(p, abs=1e-6)
    assert zones.opening(zone, zone, 5.0) / zones.opening(zone, zone, 12.5) == pytest.approx(r, abs=1e-6)
    assert zones.opening(zone, zone, 0.0) == 0


@given(st.lists(st.floats(0.1, 60), min_size=1, max_size=14), st.floats(0.01, 10))
def test_p_sums_to_one_and_grows_with_the_depth(lengths, depth):
    zones = Zones(np.cumsum([-3, *lengths]).tolist(), 20.0)
    shallow, deep = np.transpose([[zones.opening(*group, b) for b in (depth, 10)] for group in zones.groups()])
    assert deep.sum() == pytest.approx(1, abs=1e-12)
    assert np.all(shallow > -1e-12)
    assert np.all(deep > shallow - 1e-12)


def test_p_and_r_of_every_run_of_zones_match_random_damages():
    limits = [0, 4, 20, 23, 50, 58, 90, 113, 120]
    zones = Zones(limits, 22.0)
    aft, forward, depth, _ = random_damages(1_000_000)
    first, last = (np.digitize(x, limits[1:-1]) for x in (aft, forward))
    assert set(zip(first.tolist(), last.tolist(), strict=True)) <= set(zones.groups())
    for i, j in zones.groups():
        depths = depth[(first == i) & (last == j)]
        for b in (1.0, 4.4, 11.0):
            expected = zones.opening(i, j, b)
            assert (depths <= b).sum() / 1e6 == pytest.approx(expected, abs=4 * np.sqrt(abs(expected) / 1e6) + 1e-6)


def test_v():
    heights = (4.0, 5.0, 8.9, 12.8, 15.15, 17.5, np.inf)
    assert [stays_below(height, 5.0) for height in heights] == pytest.approx([0, 0, 0.4, 0.8, 0.9, 1, 1])


@pytest.mark.parametrize(
    ("shell", "corners", "b"),
    [
        ([(0, 10), (20, 10)], [(0, 7), (20, 7)], 3),
        ([(0, 10), (20, 12)], [(0, 7), (20, 7)], 4),  # the mean of 3 and 5
        ([(0, 8), (20, 16)], [(0, 7), (20, 7)], 2),  # twice the least
        ([(0, 10), (20, 10)], [(0, 7), (5, 7)], 4),  # turned about x = 5, from 2 m aft to 6 m forward
        ([(0, 10), (20, 10)], [(0, -5), (20, -5)], 10),
    ],
)
def test_b_is_the_greatest_mean_distance_within_twice_the_least(shell, corners, b):
    inner = Piece("hold", 0, 5, 3, np.array(corners, float))
    assert barrier_distance(np.array(shell, float), 0, 20, [inner], 10) == pytest.approx(b)


@pytest.mark.parametrize(
    ("rules", "persons", "expected"),
    [
        *(("solas2020", *pair) for pair in [(100, 0.722), (400, 0.722), (1000, 0.8012), (1350, 0.8473)]),
        *(("eu2023", *pair) for pair in [(400, 0.7840), (1000, 0.8370), (1350, 0.8473)]),
        ("solas2020", 3000, 0.8755),
        ("eu2023", 7000, 1 - 1123.75 / 12_000),
        ("emsa3", 1000, 1 - 0.575 * 6200 / 24_000),
        ("solas2009", 1000, 1 - 5000 / (150 + 2.5 * (100 + 2 * 900) + 15225)),
    ],
)
def test_required_index(rules, persons, expected):
    assert STANDARDS[rules].required(Complement(persons, 100), 150) == pytest.approx(expected, abs=5e-5)


def test_the_papers_example_of_a_critical_sea_of_two_metres():
    assert wave_factor(2.0) == pytest.approx(0.84, abs=0.005)
    assert wave_factor(2.0, limiting_hs=2.0) == 1
    assert wave_factor(2.0, limiting_hs=6.0) == wave_factor(2.0)
