"""The curves of a validation case."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from drybasin.plots.style import styled_figure
from validation.evidence import FEW_POINTS, Panel
from validation.suite import CaseOutcome

_STYLES = {"result": "-", "reference": "--", "points": "o"}


def validation_figure(case: CaseOutcome) -> Figure:
    """The case's panels, in rows of at most three."""
    columns = 2 if len(case.panels) == 4 else min(len(case.panels), 3)
    rows = math.ceil(len(case.panels) / columns)
    with styled_figure(max(4.2 * columns, 7), 0.5 + 3.1 * rows) as figure:
        figure.suptitle(f"{case.name}, against {case.reference}", fontweight="bold")
        for number, panel in enumerate(case.panels, start=1):
            _draw_panel(figure.add_subplot(rows, columns, number), panel)
    return figure


def _draw_panel(axes: Axes, panel: Panel) -> None:
    """A lone reference is black. Several take their turn in the cycle of colours."""
    references = [line for line in panel.lines if line.style != "result"]
    for line in panel.lines:
        colour = "black" if references == [line] else None
        style = _STYLES[line.style]
        if len(line.x) < FEW_POINTS and line.style != "points":
            style = "." + style
        axes.plot(
            line.x, line.y, style, color=colour, label=line.label, linewidth=1.1, markersize=4, markerfacecolor="none"
        )
    axes.set(title=panel.title, xlabel=panel.x_label, ylabel=panel.y_label)
    axes.legend(fontsize=8)
