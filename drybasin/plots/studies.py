"""The survival boundary, the highest KG, and a sweep."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure
from scenarios.capsize_search.capsize_curve import Band
from scenarios.capsize_search.ladder import Tally
from scenarios.rules.registry import TITLES
from scenarios.studies.boundary import BoundaryResult
from scenarios.studies.highest_kg import HighestKgResult
from scenarios.studies.sweep import SweepResult, dimension_name

_MOST_CURVES = 8
_MOST_KEYS = 6
_SWEPT = {
    "capsized": "Share of runs that capsize",
    "greatest_roll": "Greatest roll (°)",
    "mean_deck_water": "Mean deck water (t)",
}


def boundary_figure(result: BoundaryResult) -> Figure:
    with styled_figure(12, 4.6 + 3.2 * bool(result.variants)) as figure:
        figure.suptitle(
            f"{result.ship}, {result.loading}: damage {result.damage} (a screening estimate)", fontweight="bold"
        )
        panels = figure.subplot_mosaic("PPPTT;VVVVV" if result.variants else "PPPTT")
        axes, critical, static = panels["P"], result.critical_hs, result.static_estimates
        _draw_curve(axes, result.capsize_probability, [(point.hs, point) for point in result.points])
        if critical.estimate is not None:
            ends = np.array([[critical.low or 0.5], [critical.high or 6.0]])
            axes.errorbar(
                critical.estimate,
                0.5,
                xerr=np.abs(ends - critical.estimate),
                fmt="D",
                color=FAIL_COLOUR,
                capsize=3,
                label="critical Hs",
            )
        if result.safe_hs:
            axes.axvline(
                result.safe_hs, color=PASS_COLOUR, linestyle="--", linewidth=1, label="test likely passed up to here"
            )
        estimates = {"SEM": static.sem, "SOLAS 2009": static.solas2009, "SOLAS 2020": static.solas2020}
        for (name, hs), marker in zip(estimates.items(), "^sv", strict=True):
            axes.plot(hs or np.nan, 0.5, marker, color=WATER_COLOUR, markerfacecolor="none", label=name)
        axes.set(xlabel="Hs (m)", title="Probability of capsize within 30 minutes")
        axes.legend(fontsize=8)
        _draw_times(panels["T"], result)
        if result.variants:
            _draw_variants(panels["V"], result)
    return figure


def _draw_curve(axes: Axes, band: Band, points: Sequence[tuple[float, Tally]]) -> None:
    axes.fill_between(band.levels, band.low, band.high, color=PASS_COLOUR, alpha=0.15, linewidth=0, label="95 % band")
    axes.plot(band.levels, band.estimate, color=PASS_COLOUR)
    levels, shares, runs = np.transpose(
        [(level, one.capsizes / one.runs, one.runs) for level, one in points if one.runs]
    )
    axes.scatter(levels, shares, s=6 + 2 * runs, color="black", zorder=3, label="runs, by their number")
    axes.set(ylabel="Probability", ylim=(-0.04, 1.04))


def _draw_times(axes: Axes, result: BoundaryResult) -> None:
    points = sorted((point for point in result.points if point.capsizes), key=lambda point: -point.runs)[:_MOST_CURVES]
    for index, point in enumerate(sorted(points, key=lambda point: point.hs)):
        times = np.array([0, *point.times_to_capsize, point.censored_at or point.times_to_capsize[-1]]) / 60
        lost = np.minimum(np.arange(len(times)), point.capsizes) / point.runs
        colour = colormaps["viridis"](0.9 * index / max(len(points) - 1, 1))
        axes.step(times, lost, where="post", color=colour, label=f"{point.hs:g} m ({point.runs})")
        axes.plot(times[-1], lost[-1], "+" if point.censored_at else "", color=colour)
    axes.set(
        title="Time to capsize; + marks the survivors",
        xlabel="Time (min)",
        ylabel="Share capsized",
        ylim=(-0.04, 1.04),
        xlim=(0, 33),
    )
    if points:
        axes.legend(title="Hs (runs)", fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))


def _draw_variants(axes: Axes, result: BoundaryResult) -> None:
    rows = [
        ("as given", result.critical_hs, False),
        *((one.change, one.critical_hs, one.matters) for one in result.variants),
    ]
    for index, (_, found, matters) in enumerate(rows):
        colour = FAIL_COLOUR if matters else PASS_COLOUR
        axes.plot([found.low or 0.4, found.high or 6.1], [-index] * 2, color=colour, linewidth=2)
        axes.plot(found.estimate or np.nan, -index, "o", color=colour)
    axes.set_yticks(-np.arange(len(rows)), [row[0] for row in rows])
    axes.set(title=f"Under other assumptions: {result.firmness}", xlabel="Critical Hs (m)")


def highest_kg_figure(result: HighestKgResult) -> Figure:
    with styled_figure(1 + 5.5 * len(result.cases), 4.4) as figure:
        figure.suptitle(f"{result.ship}: capsize within 30 minutes at Hs {result.hs:g} m", fontweight="bold")
        for case, axes in zip(result.cases, figure.subplots(1, len(result.cases), squeeze=False)[0], strict=True):
            _draw_curve(axes, case.capsize_probability, [(point.kg, point) for point in case.points])
            limits = {
                "test likely passed": (case.highest_kg, PASS_COLOUR),
                "Stockholm": (result.stockholm_kg, WATER_COLOUR),
                TITLES[result.rules]: (result.solas90_kg, GUIDE_COLOUR),
            }
            for name, (kg, colour) in limits.items():
                if kg is not None:
                    axes.axvline(kg, color=colour, linestyle="--", linewidth=1, label=f"{name}: {kg:.2f} m")
            axes.set(title=f"Damage {case.damage}", xlabel="KG (m)")
            axes.legend(fontsize=8, loc="upper left")
    return figure


def sweep_figure(result: SweepResult) -> Figure:
    """A column for each key. On a grid there is a line for each value of the next key, averaged over the rest."""
    keys, data = [dimension_name(key) for key in result.varied[:_MOST_KEYS]], result.data
    with styled_figure(max(4.2 * len(keys), 6.5), 8) as figure:
        figure.suptitle(
            f"{result.ship}, {f'damage {result.damage}' if result.damage else 'intact'}: means over the runs",
            fontweight="bold",
        )
        panels = figure.subplots(len(_SWEPT), len(keys), sharex="col", sharey="row", squeeze=False)
        for column, key in enumerate(keys):
            other = keys[(column + 1) % len(keys)]
            for axes, name in zip(panels[:, column], _SWEPT, strict=True):
                _draw_swept(axes, data[name], key, other if other != key and data[other].size <= _MOST_CURVES else None)
            panels[-1, column].set_xlabel(key)
            if panels[0, column].get_legend_handles_labels()[0]:
                panels[0, column].legend(title=other, fontsize=8)
        for axes, label in zip(panels[:, 0], _SWEPT.values(), strict=True):
            axes.set_ylabel(label)
        panels[0, 0].set_ylim(-0.04, 1.04)
    return figure


def _draw_swept(axes: Axes, values: xr.DataArray, key: str, other: str | None) -> None:
    if "sample" in values.dims:
        axes.plot(values[key].values, values.mean("seed").values, "o", color=PASS_COLOUR, markersize=4)
        return
    means = values.sortby(key).mean([name for name in values.dims if name not in (key, other)])
    if other is None:
        axes.plot(means[key].values, means.values, "o-", color=PASS_COLOUR, markersize=4)
    for line in means.transpose(other, key) if other else ():
        axes.plot(line[key].values, line.values, "o-", markersize=4, label=f" {line[other].item()}")
