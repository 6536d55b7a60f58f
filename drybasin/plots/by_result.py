"""Which picture is the main one of each kind of result."""

from functools import singledispatch

from matplotlib.figure import Figure

from drybasin.plots.design import remedies_figure, screen_figure
from drybasin.plots.index import index_figure
from drybasin.plots.overview import overview_figure
from drybasin.plots.records import comparison_figure, record_figure
from drybasin.plots.run import run_figure
from drybasin.plots.statics import check_figure, gz_figure, limits_figure
from drybasin.plots.studies import boundary_figure, highest_kg_figure, sweep_figure


@singledispatch
def main_figure(result: object) -> Figure:
    """The picture that `result.plot()` returns."""
    raise TypeError(f"No picture is registered for a {type(result).__name__}.")


# Each function is registered for the type with which its argument is annotated.
main_figure.register(gz_figure)
main_figure.register(check_figure)
main_figure.register(limits_figure)
main_figure.register(index_figure)
main_figure.register(run_figure)
main_figure.register(overview_figure)
main_figure.register(boundary_figure)
main_figure.register(highest_kg_figure)
main_figure.register(sweep_figure)
main_figure.register(screen_figure)
main_figure.register(remedies_figure)
main_figure.register(record_figure)
main_figure.register(comparison_figure)
