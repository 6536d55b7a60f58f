"""What lets a result draw itself, and show itself in a notebook."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Presented:
    """The base of every result that has a picture and a summary.

    Both are made in `drybasin`, above this package, so the methods hold the one import that runs up the layers.
    It waits until they are called, because matplotlib is slow to import and most results are never drawn.
    """

    def plot(self) -> "Figure":
        """The main picture, as a matplotlib figure. A notebook shows it, and `savefig` writes it."""
        from drybasin.api.display import figure_of

        return figure_of(self)

    def _repr_html_(self) -> str:
        from drybasin.api.display import html_of

        return html_of(self)
