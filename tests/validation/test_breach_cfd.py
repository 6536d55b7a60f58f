"""The cases of the Navier–Stokes reference describe the ship that they are meant to. OpenFOAM is not needed."""

import math
from dataclasses import replace

import numpy as np
import pytest

from validation.breach_cfd.cases import CASES
from validation.breach_cfd.grid import Grid, Space
from validation.breach_cfd.tables import RESULTS, read_table

COMPUTED = sorted(file.stem for file in RESULTS.glob("*.csv"))


def cell_volumes(grid):
    return np.einsum("i,j,k->ijk", *map(np.diff, grid.edges))


def water_in(space, name):
    """m³ in the whole ship at the start."""
    grid = Grid(CASES[name])
    return 2 * (grid.water_at_start() * cell_volumes(grid))[grid.spaces == space].sum()


def test_a_heeled_room_starts_with_the_water_under_the_sea_level():
    mean_depth = 6.35 - 11 * math.tan(math.radians(5))
    assert water_in(Space.ROOM, "heeled") == pytest.approx(30 * 22 * mean_depth, rel=1e-3)


def test_water_on_a_heeled_deck_starts_as_a_wedge():
    heel = math.radians(4)
    wedge = 120 * 0.8**2 / (2 * math.sin(heel) * math.cos(heel))
    assert water_in(Space.DECK, "draining") == pytest.approx(wedge, rel=0.03)  # less the notch and the trunk


def test_the_wedge_has_the_volume_of_the_resolutions_opening():
    grid = Grid(CASES["base"])
    mean_length = 6.6 + 2 * (0.65 + 1.35) * math.tan(math.radians(15))  # half way from the keel to the top
    assert 2 * cell_volumes(grid)[grid.in_wedge].sum() == pytest.approx(mean_length * 4.4 / 2 * 14.0, rel=0.03)


def test_a_third_of_the_cases_are_set_aside_as_unseen():
    uses = [case.use for case in {replace(case, name="", duration=None) for case in CASES.values()}]  # a repeat is one
    assert uses.count("unseen") >= (uses.count("unseen") + uses.count("fit")) / 3


@pytest.mark.parametrize("name", COMPUTED)
def test_a_kept_table_is_of_the_case_as_it_now_stands(name):
    table = read_table(name)
    assert table["time"][-1] == pytest.approx(CASES[name].end_time, abs=0.3)
    assert table["deck_m3"][0] == pytest.approx(water_in(Space.DECK, name), rel=0.01, abs=2.0)
    if CASES[name].room_width:
        assert table["room_m3"][0] == pytest.approx(water_in(Space.ROOM, name), rel=0.01)
