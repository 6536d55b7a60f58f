"""Why a damage case ends as it does: the flows on deck against heel, the water against time, and where it gathers."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from drybasin.plots.style import DEPTH_COLOURS, FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure
from flooding.side import Side

_BEYOND_NO_RETURN = 1.6  # of its heel and its water: the rest of a capsize would dwarf what decides it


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
    heel = np.array(balance["heel"])
    is_shown = heel <= max(_BEYOND_NO_RETURN * critical_heel, 4.0)
    for name, label, colour in (("inflow", "in", FAIL_COLOUR), ("outflow", "out", PASS_COLOUR)):
        axes.plot(heel[is_shown], np.array(balance[name])[is_shown], "o-", color=colour, markersize=3, label=label)
    axes.axvline(critical_heel, color=GUIDE_COLOUR, linestyle="--", linewidth=1, label="greatest righting lever")
    axes.set(xlabel="Mean heel toward the damage (°)", ylabel="t a minute")
    axes.set_ylim(0, max(axes.get_ylim()[1], 1.0))
    axes.legend(fontsize=8, loc="upper left", frameon=True, edgecolor="none")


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
    shown = [run["no_return"][1] if run["no_return"] else max(run["tonnes"]) for run in runs]
    axes.set_ylim(0, _BEYOND_NO_RETURN * max(*shown, critical_water or 0.0, stockholm_water or 0.0, 1.0))
    if axes.get_legend_handles_labels()[0]:
        axes.legend(fontsize=8, loc="upper left", frameon=True, edgecolor="none")


def _draw_plan(axes: Axes, depths: np.ndarray, opening: tuple[float, str]) -> None:
    """`depths` has a row for each cell, as `deck_depths` gives it. Of two decks in one place, the wetter shows."""
    depths = depths[depths[:, 2].argsort()]
    corners = depths[:, None, :2] + depths[:, None, 3:] * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) / 2
    scale = Normalize(0, max(depths[-1, 2], 0.01))
    cells = PolyCollection(list(corners), array=depths[:, 2], cmap=DEPTH_COLOURS, norm=scale, edgecolors="face")
    axes.add_collection(cells)
    axes.autoscale_view()
    axes.figure.colorbar(cells, ax=axes, label="Depth (m)", pad=0.01, aspect=10)
    x, side = opening
    outboard = Side(side).y_sign
    edge = outboard * (outboard * corners[..., 1]).max()
    axes.plot(x, edge, "v" if outboard > 0 else "^", color=FAIL_COLOUR, markersize=9, clip_on=False)
    axes.set(xlabel="x (m); the mark is the opening", ylabel="y (m)", aspect="equal")
    axes.grid(False)
