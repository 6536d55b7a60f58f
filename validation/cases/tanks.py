"""Flow through openings, against closed-form solutions. The time step is 0.1 s, as in a ferry's run.

All follow from Torricelli's law, Q = Cd·a·√(2gh), for an opening of area a under a head h. Where the head falls in
proportion to the water that has passed, by Q/A in a tank of plan area A, its square root falls at a steady rate:

    √h(t) = √h₀ − Cd·a·√(2g)·t / (2A)
"""

import math

import numpy as np

from flooding.interior import Arrangement
from flooding.rooms import Room
from hydro.statics.solid import box
from validation.benches import GRAVITY, Tanks, hole, standing
from validation.evidence import Context, Evidence, Line, Panel, relative, versus

_TIME_STEP = 0.1  # s
_DISCHARGE_COEFFICIENT = 0.6  # that `hole` gives an opening
_ATMOSPHERE = 101_325  # Pa
_SEA_DENSITY = 1025  # kg/m³
_AIR_DENSITY = 1.225  # kg/m³


def _times(seconds: float) -> np.ndarray:
    return np.arange(0, seconds, _TIME_STEP)


def _falling_head(time: np.ndarray, first_head: float, effective_area: float, plan_area: float) -> np.ndarray:
    """The formula above, in m, s and m². `effective_area` is Cd·a."""
    rate = effective_area * math.sqrt(2 * GRAVITY) / (2 * plan_area)
    return np.maximum(math.sqrt(first_head) - rate * time, 0) ** 2


def emptying(context: Context) -> Evidence:
    """A tank of 100 m² with 4 m of water drains through 1 m² in its floor."""
    plan_area = 100.0
    first_level = 4.0
    hole_area = 1.0
    tank = Room("tank", box((0, 10), (0, 10), (0, 5)), 1.0)
    bench = Tanks(Arrangement(openings=(hole(tank, None, (5, 5, 0), hole_area),)))
    bench.fill(["tank"], first_level)

    time = _times(180)
    level = bench.volumes_over(standing(), time)[:, 0] / plan_area
    exact = _falling_head(time, first_level, _DISCHARGE_COEFFICIENT * hole_area, plan_area)
    return Evidence(
        comparisons=[relative("level", exact, level, "m", tolerance=1, of=first_level)],
        panels=[versus("Time (s)", "Level (m)", time, exact, level)],
    )


def equalising(context: Context) -> Evidence:
    """A tank of 100 m² with 6 m of water fills an empty one of 50 m² through 0.5 m² at the foot of their wall."""
    wide_area = 100.0
    narrow_area = 50.0
    first_level = 6.0
    hole_area = 0.5
    wide = Room("wide", box((0, 10), (0, 10), (0, 8)), 1.0)
    narrow = Room("narrow", box((10, 15), (0, 10), (0, 8)), 1.0)
    bench = Tanks(Arrangement(holed=(wide,), openings=(hole(wide, narrow, (10, 5, 0), hole_area),)))
    bench.fill(["wide"], first_level)

    time = _times(160)
    wide_volume, narrow_volume = bench.volumes_over(standing(), time).T
    difference = wide_volume / wide_area - narrow_volume / narrow_area
    joint_area = 1 / (1 / wide_area + 1 / narrow_area)  # one level falls while the other rises
    exact = _falling_head(time, first_level, _DISCHARGE_COEFFICIENT * hole_area, joint_area)
    return Evidence(
        comparisons=[relative("difference in level", exact, difference, "m", tolerance=1, of=first_level)],
        panels=[versus("Time (s)", "Difference in level (m)", time, exact, difference)],
    )


def air_pocket(context: Context) -> Evidence:
    """A shut room holed in its floor, 10 m down; then one whose air escapes through a narrow vent."""
    plan_area = 100.0
    height = 3.0
    room = Room("room", box((0, 10), (0, 10), (0, height)), 1.0, traps_air=True)
    bottom_hole = hole(room, None, (5, 5, 0), area=1.0)
    time = _times(120)

    # Boyle's law, with pressures in metres of water: (atmosphere + depth − level)(height − level) = atmosphere · height
    depth = 10.0
    shut = Tanks(Arrangement(openings=(bottom_hole,)))
    shut_level = shut.volumes_over(standing(depth), time)[:, 0] / plan_area
    atmosphere = _ATMOSPHERE / (_SEA_DENSITY * GRAVITY)
    boyle_level = float(np.roots([1, -(atmosphere + depth + height), depth * height]).min())

    # So low a head hardly compresses the air, so the hole of 1 m² and the vent are two orifices in series.
    head = 0.3
    vent_area = 0.03
    vented = Tanks(Arrangement(openings=(bottom_hole, hole(room, None, (5, 5, 8), vent_area))))
    vented_level = vented.volumes_over(standing(head), time)[:, 0] / plan_area
    effective_area = _DISCHARGE_COEFFICIENT / math.sqrt(1 + _AIR_DENSITY / _SEA_DENSITY / vent_area**2)
    exact = head - _falling_head(time, head, effective_area, plan_area)

    shut_lines = [Line("drybasin", time, shut_level), Line("Boyle", time, np.full_like(time, boyle_level), "reference")]
    return Evidence(
        comparisons=[
            relative("level under trapped air", boyle_level, shut_level[-1], "m", tolerance=1),
            relative("level behind a vent", exact, vented_level, "m", tolerance=10, of=head),
        ],
        panels=[
            Panel("Time (s)", "Level (m)", shut_lines, title="Shut"),
            versus("Time (s)", "Level (m)", time, exact, vented_level, title="Vented"),
        ],
    )


def cross_flooding(context: Context) -> Evidence:
    """365 m³ through a duct of 0.12 m² with F = 0.54, as the head falls from 5.3 to 1.5 m.

    The water comes by way of a holed tank that is pressed full, and has to pass the sea's head on.
    """
    capacity = 365.0  # m³
    duct_area = 0.12
    duct_factor = 0.54
    first_head = 5.3
    last_head = 1.5
    height = 3.8  # of the far tank: the difference of those heads
    holed = Room("holed", box((0, 5), (0, 5), (0, 2)), 1.0)
    far = Room("far", box((5, 15), (0, capacity / 10 / height), (0, height)), 1.0)
    breach = hole(holed, None, (0, 2, 1), area=10.0)
    duct = hole(holed, far, (5, 2, 0), duct_area, duct_factor)
    bench = Tanks(Arrangement(openings=(breach, duct)))
    bench.fill(["holed"], first_head)

    time = _times(800)
    volume = bench.volumes_over(standing(first_head), time)[:, 1]
    time_to_fill = time[volume > capacity - 1e-3].min(initial=np.inf)

    effective_area = duct_factor * duct_area
    first_flow = effective_area * math.sqrt(2 * GRAVITY * first_head)
    exact_time = 2 * capacity / (first_flow * (1 + math.sqrt(last_head / first_head)))
    plan_area = capacity / height
    exact_level = np.minimum(first_head - _falling_head(time, first_head, effective_area, plan_area), height)
    return Evidence(
        comparisons=[relative("time to equalise", exact_time, time_to_fill, "s", tolerance=1)],
        panels=[versus("Time (s)", "Water crossed (m³)", time, exact_level * plan_area, volume)],
    )
