"""GZ curves, the margins of the damage cases along the ship, and limiting curves."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure
from drybasin.summaries.check import noteworthy
from drybasin.summaries.text import damage_text
from hydro.statics.solid import seen_from_side
from scenarios.protocol.selection import INNER_RANGE, OUTER_RANGE
from scenarios.rules.curve_criteria import GREATEST_GZ
from scenarios.rules.registry import TITLES
from scenarios.ship.ship import Ship
from scenarios.statics.check_result import CheckedCase, CheckResult
from scenarios.statics.curves import GzCurve
from scenarios.statics.limits import LimitCurves

_GREATEST_MARGIN = 150.0  # per cent: larger ones are drawn at this height
_FULL_MARKER = 6.5  # points, for a damage of the full extent
_LESSER_MARKER = 3.5
_LIMIT_STYLES = {"solas90": "-", "stockholm": "--", "adjusted": ":"}  # by the field of a limiting curve's point


def gz_figure(curve: GzCurve) -> Figure:
    """The righting lever against the heel."""
    with styled_figure(7, 4.2) as figure:
        axes = figure.subplots()
        order = np.argsort(curve.heel)
        axes.axhline(0, color=GUIDE_COLOUR, linewidth=0.8)
        axes.plot(np.array(curve.heel)[order], np.array(curve.gz)[order], "o-", color=PASS_COLOUR, markersize=3)
        state = damage_text(curve.damage)
        water = f", with {curve.hw:.3f} m of water on deck" if curve.hw else ""
        toward = "to starboard" if curve.damage is None else "toward the damage"
        axes.set(title=f"{curve.ship}, {curve.loading}: {state}{water}", xlabel=f"Heel {toward} (°)", ylabel="GZ (m)")
    return figure


def check_figure(result: CheckResult) -> Figure:
    """The curves of the cases that matter most."""
    title = f"{result.ship}, {result.loading}: residual GZ curves"
    return curves_figure(noteworthy(result), result.stockholm.hs, TITLES[result.rules], title)


def curves_figure(cases: Sequence[CheckedCase], hs: float, rules: str, title: str = "") -> Figure:
    """The residual GZ curve of each case, without and with water on deck.

    `hs` is the significant wave height in m that set that water, and `rules` is the title of the rules without it.
    """
    columns = 2 if len(cases) > 1 else 1
    rows = max(math.ceil(len(cases) / columns), 1)
    title_height = 0.5 if title else 0.0
    with styled_figure(1 + 5 * columns, title_height + 3.4 * rows) as figure:
        figure.suptitle(title, fontweight="bold", visible=bool(title))
        for number, case in enumerate(cases, start=1):
            _draw_curves(figure.add_subplot(rows, columns, number), case, hs, rules)
    return figure


def _draw_curves(axes: Axes, case: CheckedCase, hs: float, rules: str) -> None:
    states: list[tuple[Any, str, str]] = [(case, PASS_COLOUR, rules)]
    if case.stockholm.hw > 0:
        states.append((case.stockholm, WATER_COLOUR, f"hw {case.stockholm.hw:.2f} m (Hs {hs:g} m)"))
    for state, colour, name in states:
        verdict = "passes" if state.passes else "FAILS"
        figures = state.loss or f"range {state.range:.1f}°, area {state.area:.4f} m·rad"
        axes.plot(state.heel, state.gz, color=colour, label=f"{name} {verdict}: {figures}")
        axes.fill_between(state.heel, state.gz, color=colour, alpha=0.12, linewidth=0)
        if state.flooding_opening:
            end = state.heel[-1]
            axes.plot([end, end], [0, state.gz[-1]], ":", color=colour, label=f"at {state.flooding_opening}")

    required = next((criterion.limit for criterion in case.criteria if criterion.name == GREATEST_GZ), 0.0)
    if required:
        axes.axhline(required, color=GUIDE_COLOUR, linestyle="--", linewidth=0.8, label="required GZ")
    axes.set(title=f"Damage {case.damage}", xlabel="Heel (°)", ylabel="GZ (m)", xlim=(0, max([20, *case.heel]) + 1))
    axes.set_ylim(0, 1.5 * max([required, *case.gz, 0.1]))
    axes.legend(loc="upper left", fontsize=8)


def profile_figure(result: CheckResult, ship: Ship) -> Figure:
    """The ship's rooms in profile, and under them each damage case's margin and area at its place along the ship."""
    with styled_figure(11, 7.5) as figure:
        figure.suptitle(f"{result.ship}, {result.loading}: damage cases along the ship", fontweight="bold")
        profile, margins, areas = figure.subplots(3, 1, sharex=True, height_ratios=(1, 1.7, 1.5))
        _draw_profile(profile, result, ship)
        _draw_margins(margins, result)
        _draw_areas(areas, result, ship)
    return figure


def _draw_profile(axes: Axes, result: CheckResult, ship: Ship) -> None:
    chosen = {case.damage for case in result.test_cases}
    flooded_in_test: set[str] = set()
    for case in result.cases:
        if case.damage in chosen:
            flooded_in_test.update(case.rooms, case.also_flooded)

    for room in ship.completed.rooms:
        if room.is_vehicle_deck:
            fill = "#f3ead3"
        elif room.name in flooded_in_test:
            fill = "#cfe2f3"
        else:
            fill = "none"
        for loop in seen_from_side(room.solid).to_polygons():
            axes.fill(*np.transpose(loop), facecolor=fill, edgecolor=GUIDE_COLOUR, linewidth=0.5)
    for loop in seen_from_side(ship.hull).to_polygons():
        axes.fill(*np.transpose(loop), facecolor="none", edgecolor="black", linewidth=1)
    end_draughts = (result.draught + result.trim / 2, result.draught - result.trim / 2)
    axes.plot((0, ship.lbp), end_draughts, color=PASS_COLOUR, linewidth=0.8)
    axes.set(title="Rooms: the vehicle deck in yellow, and those flooded in the model test in blue", ylabel="z (m)")
    axes.grid(False)


def _draw_margins(axes: Axes, result: CheckResult) -> None:
    axes.axhline(0, color=FAIL_COLOUR, linewidth=0.8)
    for case in result.cases:
        _draw_margin(axes, case, case.margin, "o", PASS_COLOUR if case.passes else FAIL_COLOUR)
        with_water = case.stockholm
        if with_water.hw > 0:
            _draw_margin(axes, case, with_water.margin, "v", WATER_COLOUR if with_water.passes else FAIL_COLOUR)
    axes.set(title="The least margin of each case's criteria", ylabel="Margin (% of the limit)")
    entries = [
        _legend_marker(TITLES[result.rules], PASS_COLOUR),
        _legend_marker(f"water on deck, Hs {result.stockholm.hs:g} m", WATER_COLOUR, marker="v"),
        _legend_marker("fails", FAIL_COLOUR),
        _legend_marker("lesser extent", GUIDE_COLOUR, size=_LESSER_MARKER),
        _legend_marker("port side", GUIDE_COLOUR, face="none"),
    ]
    axes.legend(handles=entries, loc="upper left", bbox_to_anchor=(1, 1))


def _draw_margin(axes: Axes, case: CheckedCase, margin: float, marker: str, colour: str) -> None:
    axes.plot(
        case.x,
        min(100 * margin, _GREATEST_MARGIN),
        marker,
        color=colour,
        markersize=_LESSER_MARKER if case.lesser_extent else _FULL_MARKER,
        markerfacecolor=colour if case.side == "starboard" else "none",
    )


def _legend_marker(
    label: str, colour: str, marker: str = "o", size: float = _FULL_MARKER, face: str | None = None
) -> Line2D:
    return Line2D([], [], linestyle="", marker=marker, color=colour, markersize=size, markerfacecolor=face, label=label)


def _draw_areas(axes: Axes, result: CheckResult, ship: Ship) -> None:
    for share, shade in ((OUTER_RANGE, "0.92"), (INNER_RANGE, "0.84")):
        aft = ship.lbp * (0.5 - share)
        forward = ship.lbp * (0.5 + share)
        axes.axvspan(aft, forward, color=shade, label=f"±{share:.0%} LBP", zorder=0)

    # The area by which the worst case is chosen.
    areas = {case.damage: np.nan_to_num(case.area_to_gz_max if result.mca else case.area) for case in result.cases}
    places = sorted({case.x for case in result.cases})
    least = [min(areas[case.damage] for case in result.cases if case.x == x) for x in places]
    axes.plot(places, least, "o", color=PASS_COLOUR, markersize=5)
    for case in result.test_cases:
        point = (case.x, areas[case.damage])
        axes.plot(*point, "o", color="black", markerfacecolor="none", markersize=11)
        axes.annotate(f"test: {case.damage}", point, xytext=(0, 9), textcoords="offset points", ha="center")

    which = "up to the greatest GZ" if result.mca else "under the positive GZ curve"
    axes.set(title=f"The least area {which}", xlabel="x (m)", ylabel="Area (m·rad)")
    highest_shown = min(max(least), 3 * float(np.median(least)))  # a few large areas would flatten the small ones
    axes.set_ylim(0, 1.1 * max(highest_shown, 0.01))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def limits_figure(result: LimitCurves) -> Figure:
    """The highest KG and the least intact GM against the draught, in a colour for each trim."""
    with styled_figure(11.5, 4.6) as figure:
        figure.suptitle(f"{result.ship}: limiting curves from damage stability", fontweight="bold")
        kg_axes, gm_axes = figure.subplots(1, 2)
        _draw_limits(kg_axes, result, "kg")
        kg_axes.set(title="The highest KG", xlabel="Draught (m)", ylabel="KG (m)")
        _draw_limits(gm_axes, result, "gm")
        gm_axes.set(title="The least intact GM", xlabel="Draught (m)", ylabel="GM (m)")
        gm_axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure


def _draw_limits(axes: Axes, result: LimitCurves, quantity: str) -> None:
    """`quantity` is "kg" or "gm". The empty lines are there for the legend."""
    trims = dict.fromkeys(point.trim for point in result.points)
    for index, trim in enumerate(trims):
        colour = f"C{index}"
        points = [point for point in result.points if point.trim == trim]
        draughts = [point.draught for point in points]
        axes.plot([], [], color=colour, linewidth=4, label=f"trim {trim:z.2f} m")
        for name, style in _LIMIT_STYLES.items():
            limits = [getattr(point, name) for point in points]
            values = np.array([getattr(limit, quantity, None) for limit in limits], dtype=float)  # None becomes NaN
            axes.plot(draughts, values, style, marker=".", color=colour)

    labels = {
        "solas90": TITLES[result.rules],
        "stockholm": f"with water on deck, Hs {result.hs:g} m",
        "adjusted": "adjusted after the model test",
    }
    for name, style in _LIMIT_STYLES.items():
        if any(getattr(point, name) for point in result.points):
            axes.plot([], [], style, color="black", label=labels[name])
    axes.plot(result.draught, getattr(result, quantity), "k*", markersize=10, label=f"loading {result.loading}")
