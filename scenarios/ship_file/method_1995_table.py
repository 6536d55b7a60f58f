"""The [method_1995] table: the choices, and the unconfirmed figures, of the original model test method."""

from typing import Literal

from pydantic import Field

from scenarios.ship_file.table import Fraction, Table


class Method1995Table(Table):
    """What the 1995 method leaves open, and figures in place of those that drybasin takes for it."""

    repeat: Literal["heel", "runs"] = Field(
        default="heel",
        description='What follows when no run ends heeled toward the damage. `"runs"` takes five more runs in each '
        "sea, instead of more heel",
    )
    flare: float | None = Field(
        default=None, ge=0, le=30, description="Of the opening's sides, degrees from the vertical. Default: 0"
    )
    roll_limit: float | None = Field(
        default=None, ge=10, le=45, description="The roll of the capsize criterion, degrees. Default: 30"
    )
    roll_share: Fraction | None = Field(
        default=None, description="The share of the cycles that may pass `roll_limit`. Default: 0.2"
    )
    heel_limit: float | None = Field(
        default=None, ge=5, le=45, description="The steady heel of the capsize criterion, degrees. Default: 20"
    )
