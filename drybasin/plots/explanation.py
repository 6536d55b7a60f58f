"""Why a damage case ends as it does: the flows on deck against heel, the water against time, and where it gathers."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from drybasin.plots.style import DEPTH_COLOURS, FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure
from flooding.side import Side


def explanation_figure(
    *,
    hs: float,
    balance: Mapping[str, Sequence[float]],
    critical_heel: float,
    critical_water: float | None,
    stockholm_water: float | None,
    runs: Sequence[Mapping[str, Any]],
    depths: Sequence[Sequence[float]] | None,
    opening: tuple[float, str],
) -> Figure:
    """From an `Explanation`, as the report's dossier holds it. `opening` is its x in m, and its side."""
    mosaic = "BW;BW;DD" if depths else "BW"
    with styled_figure(9, 5.2 if depths else 3.3) as figure:
        panels = figure.subplot_mosaic(mosaic)
        _draw_balance(panels["B"], balance, critical_heel)
        _draw_water(panels["W"], runs, critical_water, stockholm_water)
        panels["B"].set_title(f"Flows on deck at Hs {hs:.1f} m")
        if depths:
            is_lost = any(run["no_return"] for run in runs)
            _draw_plan(panels["D"], np.array(depths), opening)
            panels["D"].set_title("The deck " + ("at the point of no return" if is_lost else "at its wettest"))
    return figure


def _draw_balance(axes: Axes, balance: Mapping[str, Sequence[float]], critical_heel: float) -> None:
    axes.plot(balance["heel"], balance["inflow"], "o-", color=FAIL_COLOUR, markersize=3, label="in")
    axes.plot(balance["heel"], balance["outflow"], "o-", color=PASS_COLOUR, markersize=3, label="out")
    axes.axvline(critical_heel, color=GUIDE_COLOUR, linestyle="--", linewidth=1, label="greatest righting lever")
    axes.set(xlabel="Mean heel toward the damage (°)", ylabel="t a minute")
    axes.set_ylim(0, max(axes.get_ylim()[1], 1.0))
    axes.legend(fontsize=8)


def _draw_water(
    axes: Axes, runs: Sequence[Mapping[str, Any]], critical_water: float | None, stockholm_water: float | None
) -> None:
    for run in runs:
        axes.plot(run["minutes"], run["tonnes"], color=FAIL_COLOUR if run["no_return"] else PASS_COLOUR, linewidth=0.7)
    if points := [run["no_return"] for run in runs if run["no_return"]]:
        axes.plot(*np.transpose(points), "o", color="black", markersize=4, label="point of no return")
    levels = (("critical at rest", critical_water, GUIDE_COLOUR), ("Stockholm", stockholm_water, WATER_COLOUR))
    for name, tonnes, colour in levels:
        if tonnes is not None:
            axes.axhline(
                tonnes, color=colour, linestyle="--", linewidth=1.2, label=f"{name}, {tonnes:.0f} t", clip_on=False
            )
    axes.set(title="Water on deck in each run", xlabel="Time (min)", ylabel="t", xlim=(0, None))
    axes.set_ylim(0, max(1.3 * axes.get_ylim()[1], 1.0))  # with room for the legend
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=8, loc="upper right")


def _draw_plan(axes: Axes, depths: np.ndarray, opening: tuple[float, str]) -> None:
    """`depths` has a row of x, y and depth for each cell. Of decks that lie over each other, the deeper water shows."""
    xs, columns = np.unique(depths[:, 0], return_inverse=True)
    ys, rows = np.unique(depths[:, 1], return_inverse=True)
    field = np.full((len(ys), len(xs)), np.nan)
    np.fmax.at(field, (rows, columns), depths[:, 2])
    deepest = max(depths[:, 2].max(), 0.01)
    mesh = axes.pcolormesh(xs, ys, field, cmap=DEPTH_COLOURS, vmin=0, vmax=deepest, shading="nearest")
    axes.figure.colorbar(mesh, ax=axes, label="Depth (m)", pad=0.01, aspect=10)
    x, side = opening
    outboard = Side(side).y_sign
    edge = outboard * (outboard * ys).max()
    axes.plot(x, edge, "v" if outboard > 0 else "^", color=FAIL_COLOUR, markersize=9, clip_on=False)
    axes.set(xlabel="x (m); the mark is the opening", ylabel="y (m)", aspect="equal")
    axes.grid(False)
