"""The [frames] and [lists] tables, which say how the others are written."""

from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from scenarios.ship_file.table import Name, Pair, Positive, Table


class FramesTable(Table):
    """Where the numbered frames lie."""

    spacing: Positive = Field(description="Between the frames, up to the first change, m")
    changes: list[Pair] = Field(
        default=[], description="Pairs `[frame, spacing]`, from aft to forward: from that frame on, the spacing is this"
    )
    origin: float = Field(default=0.0, description="The x of frame 0, m")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        is_ordered = all(aft[0] < forward[0] for aft, forward in pairwise(self.changes))
        if not is_ordered or any(spacing <= 0 for _, spacing in self.changes):
            raise ValueError("write changes as pairs [frame, spacing], from aft to forward and with spacings above 0")
        return self


class ListsTable(Table):
    """Spreadsheets whose rows are further entries."""

    rooms: Name | None = Field(default=None, description="A CSV or Excel list of rooms, relative to the ship file")
    openings: Name | None = Field(default=None, description="The same for openings")
