"""Roll and deck water of all the runs of a test, in one picture."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.ndimage import uniform_filter1d

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, styled_figure, thinned
from flooding.side import Side
from scenarios.model_test.case_runs import CaseResult
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.criteria import HEEL_LIMIT, ROLL_LIMIT
from scenarios.runs.run_result import RunResult

_MEAN_SECONDS = 30.0
_MOST_IN_LEGEND = 10


def overview_figure(result: ModelTestResult) -> Figure:
    """For each damage case of a model test, the roll and the water on deck of all its runs against time."""
    with styled_figure(11, 0.6 + 5.4 * len(result.cases)) as figure:
        figure.suptitle(
            f"{result.ship}, {result.loading}: {result.verdict} at Hs {result.hs:g} m (a screening estimate)",
            fontsize=12,
            fontweight="bold",
        )
        panels = figure.subplots(2 * len(result.cases), 1).reshape(-1, 2)
        for case, (roll_axes, water_axes) in zip(result.cases, panels, strict=True):
            _draw_case(case, roll_axes, water_axes)
    return figure


def _draw_case(case: CaseResult, roll_axes: Axes, water_axes: Axes) -> None:
    water_axes.sharex(roll_axes)
    for index, run in enumerate(case.runs):
        _draw_run(run, Side(case.side), f"C{index % 10}", roll_axes, water_axes)

    for limit, style, label in ((ROLL_LIMIT, "-", "roll limit"), (HEEL_LIMIT, "--", "limit of the\n3-minute mean")):
        roll_axes.axhline(limit, color=FAIL_COLOUR, linestyle=style, linewidth=0.8, label=label)
        roll_axes.axhline(-limit, color=FAIL_COLOUR, linestyle=style, linewidth=0.8)
    roll_axes.plot([], [], color=GUIDE_COLOUR, linewidth=1.1, label=f"{_MEAN_SECONDS:g} s mean")

    capsizes = sum(run.capsized for run in case.runs)
    outcome = f"{capsizes} of {len(case.runs)} runs capsized" if case.runs else "lost in calm water"
    roll_axes.set(title=f"Damage {case.damage}: {outcome}", ylabel="Roll toward the damage (°)", ylim=(-35, 35))
    water_axes.set(xlabel="Time (min)", ylabel="Water on deck (t)", xlim=(0, None))
    water_axes.set_ylim(0, max(water_axes.get_ylim()[1], 1.0))
    roll_axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    if 0 < len(case.runs) <= _MOST_IN_LEGEND:
        water_axes.legend(loc="upper left", bbox_to_anchor=(1, 1.05), title="Seed", labelspacing=0.25, alignment="left")


def _draw_run(run: RunResult, damaged_side: Side, colour: str, roll_axes: Axes, water_axes: Axes) -> None:
    seconds = run.data.time.values
    minutes = seconds / 60
    roll = damaged_side.roll_sign * run.data["roll"].values
    window = max(1, int(np.searchsorted(seconds, _MEAN_SECONDS)))
    mean_roll = uniform_filter1d(roll, window, mode="nearest")
    roll_axes.plot(*thinned(minutes, roll), color=colour, linewidth=0.4, alpha=0.3)
    roll_axes.plot(*thinned(minutes, mean_roll), color=colour, linewidth=1.1, zorder=3)

    deck_water = run.data.deck_water.values
    water_axes.plot(*thinned(minutes, deck_water), color=colour, linewidth=0.9, label=_label_of(run))
    if run.capsized:
        for axes, values in ((roll_axes, roll), (water_axes, deck_water)):
            axes.plot(minutes[-1], values[-1], "X", color=colour, markeredgecolor="black", zorder=4)


def _label_of(run: RunResult) -> str:
    if run.capsized:
        return f"{run.seed} capsized"
    if not run.stationary:
        return f"{run.seed} not stationary"
    return str(run.seed)
