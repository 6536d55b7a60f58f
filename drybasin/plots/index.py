"""Where along the ship the subdivision index is lost, and how it compares with the required ones."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure
from drybasin.summaries.index import title_of
from scenarios.rules.static_estimates import TARGET_HS
from scenarios.subdivision.result import IndexCase, IndexResult
from scenarios.subdivision.standards import PARTIAL_SHARE

_SURVIVAL_COLOURS = LinearSegmentedColormap.from_list("s", [FAIL_COLOUR, "#f3ead3", PASS_COLOUR])
_DRAUGHT_COLOURS = ("#12436d", "#5694ca", "#bbd4ea")


def index_figure(result: IndexResult) -> Figure:
    """Four panels: s and the lost index along the ship, A against each standard's R, and the critical wave heights."""
    title = f"{result.ship}, {title_of(result)}: A {result.attained:.4f}, R {result.required:.4f}"
    with styled_figure(11, 9.5) as figure:
        figure.suptitle(title, fontweight="bold")
        panels = figure.subplot_mosaic("TT;LL;RH", height_ratios=(1.2, 0.9, 1.1))
        panels["L"].sharex(panels["T"])
        _draw_survival_triangle(panels["T"], result)
        _draw_shortfall(panels["L"], result)
        _draw_standards(panels["R"], result)
        _draw_critical_heights(panels["H"], result)
    return figure


def _draw_survival_triangle(axes: Axes, result: IndexResult) -> None:
    """A damage is a point: its middle along the ship, and its length upward. Each run of zones is then a cell."""
    cases_by_zones: dict[tuple[int, int], list[IndexCase]] = defaultdict(list)
    for case in result.cases:
        if case.weight > 0:
            cases_by_zones[case.zones].append(case)

    limits = result.zones  # x of the zones' ends: zone n lies between limits[n - 1] and limits[n]
    outlines = []
    mean_survival = []
    for (first, last), cases in cases_by_zones.items():
        extreme_damages = [
            (limits[first - 1], limits[last - 1]),
            (limits[first - 1], limits[last]),
            (limits[first], limits[last]),
            (limits[first], limits[last - 1]),
        ]
        outlines.append([((aft + forward) / 2, forward - aft) for aft, forward in extreme_damages])
        mean_survival.append(np.average([case.s for case in cases], weights=[case.weight for case in cases]))

    cells = PolyCollection(
        outlines, array=mean_survival, cmap=_SURVIVAL_COLOURS, clim=(0, 1), edgecolors="white", linewidths=0.6
    )
    axes.add_collection(cells)
    axes.figure.colorbar(cells, ax=axes, label="s", pad=0.01)
    longest = max(limits[last] - limits[first - 1] for first, last in cases_by_zones)
    axes.set(title="Mean s of each run of zones, over depths, heights and draughts", ylabel="Length of damage (m)")
    axes.set(xlim=(limits[0], limits[-1]), ylim=(0, longest))
    axes.grid(False)


def _draw_shortfall(axes: Axes, result: IndexResult) -> None:
    """Bars of the index that is lost in each zone, stacked by draught."""
    limits = np.array(result.zones)
    lengths = np.diff(limits)
    stacked = np.zeros(len(lengths))
    for draught, colour in zip(result.draughts, _DRAUGHT_COLOURS, strict=True):
        lost = np.zeros(len(lengths))  # thousandths per metre
        for case in result.cases:
            if case.draught == draught.name:
                first, last = case.zones
                aft, forward = case.x
                lost[first - 1 : last] += 1000 * case.shortfall / (forward - aft)
        axes.bar(
            limits[:-1],
            height=lost,
            width=lengths,
            bottom=stacked,
            align="edge",
            color=colour,
            edgecolor="white",
            label=draught.name,
        )
        stacked = stacked + lost
    axes.set(title="1 − A, with each case spread over its zones", xlabel="x (m)", ylabel="Thousandths per metre")
    axes.set_ylim(0, 1.25 * stacked.max() or 1)
    axes.legend(ncols=3, loc="upper right")


def _draw_standards(axes: Axes, result: IndexResult) -> None:
    standards = result.standards
    places = np.arange(len(standards))
    required = np.array([standard.required for standard in standards])
    axes.hlines(required, places - 0.35, places + 0.35, color="black", label="R")
    axes.hlines(PARTIAL_SHARE * required, places - 0.35, places + 0.35, GUIDE_COLOUR, "dotted", label="0.9 R")

    attained = [standard.attained for standard in standards]
    colours = [PASS_COLOUR if standard.passes else FAIL_COLOUR for standard in standards]
    axes.scatter(places - 0.2, attained, s=70, c=colours, marker="D", label="A", zorder=3)
    partial = np.array([standard.partial for standard in standards])
    for number, (draught, colour) in enumerate(zip(result.draughts, _DRAUGHT_COLOURS, strict=True)):
        axes.scatter(places + 0.12 * number, partial[:, number], s=22, c=colour, label=draught.name, zorder=3)

    labels = [f"{standard.title}\n{'passes' if standard.passes else 'FAILS'}" for standard in standards]
    axes.set_xticks(places, labels, fontsize=8)
    axes.set(title="Attained and required", ylabel="Index", ymargin=0.25)
    axes.autoscale_view()
    axes.legend(ncols=6, loc="upper center", fontsize=8, columnspacing=0.9, handletextpad=0.3)


def _draw_critical_heights(axes: Axes, result: IndexResult) -> None:
    critical_hs = np.array([case.critical_hs for case in result.cases])
    weights = np.array([case.weight for case in result.cases])
    seas = np.linspace(0, TARGET_HS, 201)[1:]
    share_below = (critical_hs < seas[:, None]) @ weights
    axes.plot(seas, share_below, color=PASS_COLOUR)
    expected = result.expected_critical_hs
    axes.axvline(expected, color=WATER_COLOUR, linestyle="--", label=f"expected critical Hs, {expected:.2f} m")
    axes.set(title="Share of the damages whose critical Hs is below a sea", xlabel="Hs (m)", xlim=(0, TARGET_HS))
    axes.set_ylim(bottom=0)
    axes.legend(loc="upper left")
