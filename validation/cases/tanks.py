"""Flow through openings, against closed-form solutions. The time step is 0.1 s, as in a ferry's run."""

import math

import numpy as np

from flooding.interior import Arrangement
from flooding.rooms import Room
from hydro.statics.solid import box
from validation.benches import GRAVITY, Tanks, hole, standing
from validation.evidence import Context, Evidence, Line, Panel, relative, versus

_SPEED = math.sqrt(2 * GRAVITY)


def _times(seconds: float) -> np.ndarray:
    return np.arange(0, seconds, 0.1)


def emptying(context: Context) -> Evidence:
    tank = Room("tank", box((0, 10), (0, 10), (0, 5)), 1.0)
    bench, time = Tanks(Arrangement(openings=(hole(tank, None, (5, 5, 0), 1.0),))), _times(180)
    bench.fill(["tank"], 4.0)
    level = bench.volumes_over(standing(), time)[:, 0] / 100
    exact = np.maximum(2 - 0.6 * _SPEED * time / 200, 0) ** 2
    return Evidence(
        [relative("level", exact, level, "m", 1, of=4)], [versus("Time (s)", "Level (m)", time, exact, level)]
    )


def equalising(context: Context) -> Evidence:
    wide, narrow = (Room(name, box(x, (0, 10), (0, 8)), 1.0) for name, x in (("wide", (0, 10)), ("narrow", (10, 15))))
    bench, time = Tanks(Arrangement(holed=(wide,), openings=(hole(wide, narrow, (10, 5, 0), 0.5),))), _times(160)
    bench.fill(["wide"], 6.0)
    difference = bench.volumes_over(standing(), time) @ (1 / 100, -1 / 50)
    exact = np.maximum(math.sqrt(6) - 0.6 * 0.5 * _SPEED * (1 / 100 + 1 / 50) * time / 2, 0) ** 2
    panel = versus("Time (s)", "Difference in level (m)", time, exact, difference)
    return Evidence([relative("difference in level", exact, difference, "m", 1, of=6)], [panel])


def air_pocket(context: Context) -> Evidence:
    """A shut room holed in its floor, 10 m down; then one whose air escapes through a narrow vent."""
    room = Room("room", box((0, 10), (0, 10), (0, 3)), 1.0, traps_air=True)
    bottom, time = hole(room, None, (5, 5, 0), 1.0), _times(120)
    shut = Tanks(Arrangement(openings=(bottom,))).volumes_over(standing(10.0), time)[:, 0] / 100
    atmosphere = 101_325 / (1025 * GRAVITY)
    boyle = float(np.roots([1, -(atmosphere + 13), 30]).min())  # (atmosphere + 10 − h)(3 − h) = 3 · atmosphere

    vent_area, head = 0.03, 0.3  # so low a head hardly compresses the air
    vented = Tanks(Arrangement(openings=(bottom, hole(room, None, (5, 5, 8), vent_area))))
    level = vented.volumes_over(standing(head), time)[:, 0] / 100
    area = 0.6 / math.sqrt(1 + 1.225 / 1025 / vent_area**2)
    exact = head - np.maximum(math.sqrt(head) - area * _SPEED * time / 200, 0) ** 2
    return Evidence(
        [
            relative("level under trapped air", boyle, shut[-1], "m", 1),
            relative("level behind a vent", exact, level, "m", 10, of=head),
        ],
        [
            Panel(
                "Time (s)",
                "Level (m)",
                [Line("drybasin", time, shut), Line("Boyle", time, boyle + 0 * time, "reference")],
                "Shut",
            ),
            versus("Time (s)", "Level (m)", time, exact, level, "Vented"),
        ],
    )


def cross_flooding(context: Context) -> Evidence:
    """365 m³ through a duct of 0.12 m² with F = 0.54, as the head falls from 5.3 to 1.5 m.

    The water comes by way of a holed tank that is pressed full, and has to pass the sea's head on.
    """
    holed, far = (
        Room("holed", box((0, 5), (0, 5), (0, 2)), 1.0),
        Room("far", box((5, 15), (0, 36.5 / 3.8), (0, 3.8)), 1.0),
    )
    openings = (hole(holed, None, (0, 2, 1), 10.0), hole(holed, far, (5, 2, 0), 0.12, 0.54))
    bench, time = Tanks(Arrangement(openings=openings)), _times(800)
    bench.fill(["holed"], 5.3)
    volume = bench.volumes_over(standing(5.3), time)[:, 1]
    formula = 2 * 365 / (0.12 * 0.54 * _SPEED * math.sqrt(5.3) * (1 + math.sqrt(1.5 / 5.3)))
    exact = np.minimum(5.3 - (math.sqrt(5.3) - 0.12 * 0.54 * _SPEED * time * 3.8 / 730) ** 2, 3.8) * 365 / 3.8
    filled = time[volume > 365 - 1e-3].min(initial=np.inf)
    panel = versus("Time (s)", "Water crossed (m³)", time, exact, volume)
    return Evidence([relative("time to equalise", formula, filled, "s", 1)], [panel])
