"""What the Navier–Stokes computations of the breach are themselves worth. drybasin's model has no part in these."""

import math
from dataclasses import replace

import numpy as np
from scipy.integrate import quad
from scipy.stats import norm

from validation.breach_cfd.cases import CASES, GRAVITY
from validation.breach_cfd.grid import half_length
from validation.breach_cfd.readings import Readings
from validation.evidence import Context, Evidence, Line, Panel, relative, within_factor

OVERTOPPING = "overtopping/plain_vertical_walls.csv"
_WEIR = 2 / 3 * 0.6 * math.sqrt(2 * GRAVITY)  # m³/s over each metre of a weir under a head of 1 m, for C_d = 0.6
_ALIKE = (0.25, 0.5)  # freeboard over Hm0, of the measurements that are like the computed hole
# Those by which the law for the breach is judged. A reference that errs by more cannot judge it.
_FACTOR = 1.5
_PER_CENT = 25


def worth(context: Context) -> Evidence:
    """The wave that arrives, a finer grid, and a hole above the deck against the weir law."""
    fine, hole = (Readings(CASES[name]) for name in ("base-fine", "deck-only"))
    base = Readings(replace(CASES["base"], duration=fine.case.end_time))  # so that the same waves are judged
    regular = [case for case in CASES.values() if case.height and not case.second_period]
    made = np.array([case.height for case in regular])
    arrived = np.array([Readings(case).arriving_height for case in regular])
    at_hull = 2 * abs(hole.amplitude(hole.table["hull_far"]))
    comparisons = [
        relative("height that arrives, against that made", made, arrived, "m", _PER_CENT),
        relative("height at the hull, against twice that", 2 * hole.arriving_height, at_hull, "m", 10),
        within_factor("onto the deck, against a grid 1.5 times finer", fine.deck_gain, base.deck_gain, "m³", _FACTOR),
        relative("the room's swing, against that grid", fine.room_swing, base.room_swing, "m³", _PER_CENT),
        within_factor("hole above the deck, against the weir law", _weir_volume(hole), hole.deck_gain, "m³", _FACTOR),
    ]

    def on_both_grids(column: str) -> list[Line]:
        return [Line("usual grid", base.time, base.table[column]), Line("finer", fine.time, fine.table[column])]

    panels = [
        Panel("Height made (m)", "Height that arrives (m)", [Line("OpenFOAM", made, arrived, "points")]),
        Panel("Time (s)", "Wave at the hull (m)", on_both_grids("hull_far")),
        Panel("Time (s)", "On deck (m³)", on_both_grids("deck_m3")),
        Panel("Time (s)", "In the room (m³)", on_both_grids("room_m3")),
    ]
    return Evidence(comparisons, panels)


def overtopping(context: Context) -> Evidence:
    """The hole above the deck, and measured walls, each as a share of the weir law under twice the incident wave."""
    tests = np.genfromtxt(context.data / OVERTOPPING, delimiter=",", names=True, encoding="utf-8")
    freeboards = tests["freeboard_m"] / tests["hm0_m"]
    by_weir = [_gaussian_weir(test["hm0_m"] / 2, test["freeboard_m"]) for test in tests]
    shares = tests["q_m3_s_m"] / by_weir
    measured = float(np.median(shares[(freeboards >= _ALIKE[0]) & (freeboards <= _ALIKE[1])]))

    hole = Readings(CASES["deck-only"])
    computed = hole.deck_gain / _weir_volume(hole)
    hm0 = math.sqrt(2) * hole.arriving_height  # four standard deviations
    lines = [
        Line("OpenFOAM", np.array([hole.case.freeboard / hm0]), np.array([computed]), "points"),
        Line("measured walls", freeboards, shares, "points"),
    ]
    return Evidence(
        [within_factor("flow over the weir law's, under the doubled wave", measured, computed, "", _FACTOR)],
        [Panel("Freeboard over Hm0", "Flow over the weir law's", lines)],
    )


def _weir_volume(readings: Readings) -> float:
    """The m³ that twice the arriving wave would put through the opening above the deck in a period."""
    case = readings.case
    phases = np.linspace(0, 2 * math.pi, 720, endpoint=False)
    heads = np.maximum(readings.arriving_height * np.cos(phases) - case.freeboard, 0.0)
    widths = 2 * half_length(case.freeboard + 0.4 * heads)  # the mean height of a weir's flow is 0.4 of its head
    return float(_WEIR * np.mean(widths * heads**1.5) * case.period)


def _gaussian_weir(deviation: float, freeboard: float) -> float:
    """The mean m³/s over a metre of weir, under a Gaussian surface of this standard deviation in metres."""
    mean_power, _ = quad(lambda head: head**1.5 * norm.pdf(freeboard + head, scale=deviation), 0, 8 * deviation)
    return float(_WEIR * mean_power)
