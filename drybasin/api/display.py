"""What a result's `plot()` returns, and how a notebook shows the result."""

from typing import TYPE_CHECKING

from drybasin.pages.html import blocks_of, rendered
from drybasin.plots.drawing import drawing
from drybasin.summaries.by_result import summary_with_notices

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@drawing()
def figure_of(result: object) -> "Figure":
    """The result's main picture."""
    from drybasin.plots.by_result import main_figure  # matplotlib may be imported only within `drawing`

    return main_figure(result)


def html_of(result: object) -> str:
    """The result's summary and its notices, as a piece of HTML."""
    return rendered("notebook.html", blocks=blocks_of(summary_with_notices(result)))
