"""GZ curves, the margins of the damage cases along the ship, and limiting curves."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure
from drybasin.summaries.check import noteworthy
from hydro.statics.solid import seen_from_side
from scenarios.protocol.selection import INNER_RANGE, OUTER_RANGE
from scenarios.rules.curve_criteria import GREATEST_GZ
from scenarios.rules.registry import TITLES
from scenarios.ship.ship import Ship
from scenarios.statics.check import CheckedCase, CheckResult
from scenarios.statics.curves import GzCurve
from scenarios.statics.limits import LimitCurves

_GREATEST_MARGIN = 150.0  # per cent: larger ones are drawn at this height


def gz_figure(curve: GzCurve) -> Figure:
    with styled_figure(7, 4.2) as figure:
        axes = figure.subplots()
        order = np.argsort(curve.heel)
        axes.axhline(0, color=GUIDE_COLOUR, linewidth=0.8)
        axes.plot(np.array(curve.heel)[order], np.array(curve.gz)[order], "o-", color=PASS_COLOUR, markersize=3)
        state = "intact" if curve.damage is None else f"damage {curve.damage}"
        water = f", with {curve.hw:.3f} m of water on deck" if curve.hw else ""
        toward = "to starboard" if curve.damage is None else "toward the damage"
        axes.set(title=f"{curve.ship}, {curve.loading}: {state}{water}", xlabel=f"Heel {toward} (°)", ylabel="GZ (m)")
    return figure


def check_figure(result: CheckResult) -> Figure:
    """The curves of the cases that matter most."""
    title = f"{result.ship}, {result.loading}: residual GZ curves"
    return curves_figure(noteworthy(result), result.stockholm.hs, TITLES[result.rules], title)


def curves_figure(cases: Sequence[CheckedCase], hs: float, rules: str, title: str = "") -> Figure:
    columns = min(len(cases), 2) or 1
    rows = math.ceil(len(cases) / columns) or 1
    with styled_figure(1 + 5 * columns, 0.5 * bool(title) + 3.4 * rows) as figure:
        figure.suptitle(title, fontweight="bold", visible=bool(title))
        for number, case in enumerate(cases, start=1):
            _draw_curves(figure.add_subplot(rows, columns, number), case, hs, rules)
    return figure


def _draw_curves(axes: Axes, case: CheckedCase, hs: float, rules: str) -> None:
    states = [(case, PASS_COLOUR, rules)]
    wet = (
        [(case.stockholm, WATER_COLOUR, f"hw {case.stockholm.hw:.2f} m (Hs {hs:g} m)")] if case.stockholm.hw > 0 else []
    )
    for state, colour, name in (*states, *wet):
        figures = state.loss or f"range {state.range:.1f}°, area {state.area:.4f} m·rad"
        axes.plot(
            state.heel, state.gz, color=colour, label=f"{name} {'passes' if state.passes else 'FAILS'}: {figures}"
        )
        axes.fill_between(state.heel, state.gz, color=colour, alpha=0.12, linewidth=0)
        if state.flooding_opening:
            axes.plot([state.heel[-1]] * 2, [0, state.gz[-1]], ":", color=colour, label=f"at {state.flooding_opening}")
    required = next((criterion.limit for criterion in case.criteria if criterion.name == GREATEST_GZ), 0.0)
    if required:
        axes.axhline(required, color=GUIDE_COLOUR, linestyle="--", linewidth=0.8, label="required GZ")
    axes.set(title=f"Damage {case.damage}", xlabel="Heel (°)", ylabel="GZ (m)", xlim=(0, max([20, *case.heel]) + 1))
    axes.set_ylim(0, 1.5 * max([required, *case.gz, 0.1]))
    axes.legend(loc="upper left", fontsize=8)


def profile_figure(result: CheckResult, ship: Ship) -> Figure:
    with styled_figure(11, 7.5) as figure:
        figure.suptitle(f"{result.ship}, {result.loading}: damage cases along the ship", fontweight="bold")
        profile, margins, areas = figure.subplots(3, 1, sharex=True, height_ratios=(1, 1.7, 1.5))
        _draw_profile(profile, result, ship)
        _draw_margins(margins, result)
        _draw_areas(areas, result, ship)
    return figure


def _draw_profile(axes: Axes, result: CheckResult, ship: Ship) -> None:
    chosen = {case.damage for case in result.test_cases}
    tested = {name for case in result.cases if case.damage in chosen for name in (*case.rooms, *case.also_flooded)}
    for room in ship.completed.rooms:
        fill = "#f3ead3" if room.is_vehicle_deck else "#cfe2f3" if room.name in tested else "none"
        for loop in seen_from_side(room.solid).to_polygons():
            axes.fill(*np.transpose(loop), facecolor=fill, edgecolor=GUIDE_COLOUR, linewidth=0.5)
    for loop in seen_from_side(ship.hull).to_polygons():
        axes.fill(*np.transpose(loop), facecolor="none", edgecolor="black", linewidth=1)
    axes.plot((0, ship.lbp), result.draught + result.trim * np.array([0.5, -0.5]), color=PASS_COLOUR, linewidth=0.8)
    axes.set(title="Rooms: the vehicle deck in yellow, and those flooded in the model test in blue", ylabel="z (m)")
    axes.grid(False)


def _draw_margins(axes: Axes, result: CheckResult) -> None:
    axes.axhline(0, color=FAIL_COLOUR, linewidth=0.8)
    for case in result.cases:
        states = [(case, "o"), *([(case.stockholm, "v")] if case.stockholm.hw > 0 else [])]
        for state, marker in states:
            colour = FAIL_COLOUR if not state.passes else PASS_COLOUR if state is case else WATER_COLOUR
            margin, size = min(100 * state.margin, _GREATEST_MARGIN), 3.5 if case.lesser_extent else 6.5
            axes.plot(
                case.x,
                margin,
                marker,
                color=colour,
                markersize=size,
                markerfacecolor=colour if case.side == "starboard" else "none",
            )
    axes.set(title="The least margin of each case's criteria", ylabel="Margin (% of the limit)")
    legend = {
        TITLES[result.rules]: ("o", PASS_COLOUR, 6.5, None),
        f"water on deck, Hs {result.stockholm.hs:g} m": ("v", WATER_COLOUR, 6.5, None),
        "fails": ("o", FAIL_COLOUR, 6.5, None),
        "lesser extent": ("o", GUIDE_COLOUR, 3.5, None),
        "port side": ("o", GUIDE_COLOUR, 6.5, "none"),
    }
    handles = [Line2D([], [], ls="", marker=m, color=c, ms=size, mfc=face) for m, c, size, face in legend.values()]
    axes.legend(handles, legend, loc="upper left", bbox_to_anchor=(1, 1))


def _draw_areas(axes: Axes, result: CheckResult, ship: Ship) -> None:
    for share, shade in ((OUTER_RANGE, "0.92"), (INNER_RANGE, "0.84")):
        axes.axvspan(
            ship.lbp * (0.5 - share), ship.lbp * (0.5 + share), color=shade, label=f"±{share:.0%} LBP", zorder=0
        )
    # The area by which the worst case is chosen.
    areas = {case.damage: np.nan_to_num(case.area_to_gz_max if result.mca else case.area) for case in result.cases}
    places = sorted({case.x for case in result.cases})
    least = [min(areas[case.damage] for case in result.cases if case.x == x) for x in places]
    axes.plot(places, least, "o", color=PASS_COLOUR, markersize=5)
    for case in result.test_cases:
        axes.plot(case.x, areas[case.damage], "o", color="black", markerfacecolor="none", markersize=11)
        axes.annotate(
            f"test: {case.damage}", (case.x, areas[case.damage]), (0, 9), textcoords="offset points", ha="center"
        )
    which = "up to the greatest GZ" if result.mca else "under the positive GZ curve"
    axes.set(title=f"The least area {which}", xlabel="x (m)", ylabel="Area (m·rad)")
    axes.set_ylim(0, 1.1 * max(min(max(least), 3 * float(np.median(least))), 0.01))
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def limits_figure(result: LimitCurves) -> Figure:
    styles = {"solas90": "-", "stockholm": "--", "adjusted": ":"}
    labels = (TITLES[result.rules], f"with water on deck, Hs {result.hs:g} m", "adjusted after the model test")
    with styled_figure(11.5, 4.6) as figure:
        figure.suptitle(f"{result.ship}: limiting curves from damage stability", fontweight="bold")
        for axes, quantity in zip(figure.subplots(1, 2), ("kg", "gm"), strict=True):
            for index, trim in enumerate(dict.fromkeys(point.trim for point in result.points)):
                points = [point for point in result.points if point.trim == trim]
                axes.plot([], [], color=f"C{index}", linewidth=4, label=f"trim {trim:z.2f} m")
                for name, style in styles.items():
                    values = np.array([getattr(getattr(point, name), quantity, None) for point in points], dtype=float)
                    axes.plot([point.draught for point in points], values, style, marker=".", color=f"C{index}")
            for (name, style), label in zip(styles.items(), labels, strict=True):
                if any(getattr(point, name) for point in result.points):
                    axes.plot([], [], style, color="black", label=label)
            axes.plot(result.draught, getattr(result, quantity), "k*", markersize=10, label=f"loading {result.loading}")
            title = "The highest KG" if quantity == "kg" else "The least intact GM"
            axes.set(title=title, xlabel="Draught (m)", ylabel=f"{quantity.upper()} (m)")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return figure
