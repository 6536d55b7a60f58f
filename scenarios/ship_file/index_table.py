"""The [index] table: what the probabilistic rules of SOLAS 2009 and 2020 ask of a ship file."""

from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from scenarios.ship_file.table import Count, Fraction, Name, NonNegative, Positive, Range, Table

_LOADING = (
    "The loading whose KG the {} draught takes. "
    "Default: one within 0.01 m of the draught, or else the default loading with a notice"
)


class ImmersionLimitTable(Table):
    """A point that must stay dry (7-2.5): a weathertight opening, an escape route or hatch, a control."""

    name: Name = Field(description="The point's name")
    x: float = Field(description="Forward of the aft perpendicular, m")
    y: float = Field(description="To port of the centreline, m")
    z: float = Field(description="Above the baseline, m")
    room: Name | None = Field(default=None, description="Once this room is flooded, the point does not count")
    every_stage: bool = Field(default=False, description="Whether it counts in the intermediate stages too")


class IndexTable(Table):
    """The draughts, zones and permeabilities of the attained subdivision index."""

    lifeboat_places: Count | None = Field(
        default=None, description="N1, for R of SOLAS 2009. Default: 0, which gives the highest R"
    )
    light_draught: Positive | None = Field(
        default=None,
        description="The light service draught, m. "
        "Default: that of `light_loading`, or else the lightship's with a notice",
    )
    deepest_loading: Name | None = Field(default=None, description=_LOADING.format("deepest"))
    partial_loading: Name | None = Field(default=None, description=_LOADING.format("partial"))
    light_loading: Name | None = Field(default=None, description=_LOADING.format("light service"))
    trim: float = Field(
        default=0.0,
        description="By the stern, at the deepest and partial draughts, and at a light one without a loading, m",
    )
    terminals: Range | None = Field(
        default=None,
        description="The ends of the subdivision length Ls, as `[aft, forward]`, m. "
        "Default: the hull's, up to 12.5 m above the deepest draught",
    )
    zones: list[float] | None = Field(
        default=None, description="The x of the limits between zones, m. Default: wherever a room begins or ends"
    )
    roro_permeability: list[Fraction] = Field(
        default=[0.90, 0.90, 0.95],  # regulation 7-3.2
        min_length=3,
        max_length=3,
        description="Of `roro` rooms at the deepest, partial and light draughts",
    )
    cargo_spaces: list[Name] = Field(
        default=[], description="Rooms that take the permeabilities of dry cargo: 0.70, 0.80 and 0.95"
    )
    tanks: list[Name] = Field(
        default=[],
        description="Rooms that take a permeability of 0.95 or 0, whichever is worse. "
        "A damage's tanks are all empty or all full",
    )
    partial_filling: bool = Field(default=True, description="Whether partly filled rooms are intermediate stages")
    instant_equalisation: NonNegative = Field(
        default=60.0, le=600, description="Cross-flooding within so many seconds is no stage. Unconfirmed"
    )
    immersion_limits: list[ImmersionLimitTable] = Field(
        default=[],
        description="Points that make s zero under the final waterline: weathertight openings, escape routes, controls",
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if any(aft >= forward for aft, forward in pairwise(self.zones or [])):
            raise ValueError("list the limits in zones from aft to forward")
        for name in self.tanks:
            if name in self.cargo_spaces:
                raise ValueError(f"{name!r} is in both cargo_spaces and tanks. Take it out of one")
        return self
