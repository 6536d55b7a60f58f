"""The [[barrier]] and [[opening]] tables: what holds water back inside the ship, and what lets it through."""

from typing import Literal, Self

from pydantic import Field, model_validator

from scenarios.ship_file.table import MIRROR, Extent, Fraction, Name, Positive, Table


class BarrierTable(Table):
    """A bulkhead on a vehicle deck."""

    name: Name = Field(description="A name that no other barrier has")
    x: Extent = Field(
        default=None,
        description="A number sets the barrier across the deck. For one along the deck, its range, m. "
        "Default: the whole deck",
    )
    y: Extent = Field(
        default=None,
        description="A number sets the barrier along the deck. For one across the deck, its range, m. "
        "Default: the whole deck",
    )
    height: Positive = Field(description="Above the deck, m")
    room: Name | None = Field(default=None, description="The vehicle deck that it stands on. Default: the lowest")
    hanging_deck: Positive | None = Field(
        default=None, description="Height of the underside of a lowered hanging deck, above the deck, m"
    )

    @model_validator(mode="after")
    def _one_line(self) -> Self:
        if isinstance(self.x, float) == isinstance(self.y, float):
            raise ValueError("give x as a number for a barrier across the deck, or y as a number for one along it")
        return self


class OpeningTable(Table):
    """A door, duct, vent or freeing port that is open at sea."""

    name: Name = Field(description="A name that no other opening has")
    kind: Literal["door", "duct", "vent", "freeing-port"] = Field(
        default="door", description="A door is any hole in a wall or a deck, hatches too"
    )
    room: Name = Field(description="The room that it opens")
    to: Name | None = Field(default=None, description="The room beyond. Default: the outside")
    x: Extent = Field(
        description="Forward of the aft perpendicular, m. Of `x`, `y` and `z`, two ranges and a number make a "
        "rectangle. Three numbers make a point: a duct's highest, or a vent's outer end"
    )
    y: Extent = Field(default=None, description="To port of the centreline, m")
    side: Literal["port", "starboard", "both"] | None = Field(
        default=None, description="Instead of `y`: in which of the room's sides it lies"
    )
    z: Extent = Field(description="Above the baseline, m")
    area: Positive | None = Field(
        default=None,
        description="Of a point, m². A duct needs it, and a run needs it for every opening that water can reach. "
        "Without it the statics give no credit for "
        "[flooding through it](damage-stability.md#flooding-through-openings)",
    )
    discharge_coefficient: Fraction | None = Field(
        default=None,
        description="For a duct, its factor F. Default: `model.discharge_coefficient` in a run, and 0.6 in the statics",
    )
    flap: bool = Field(default=False, description="`true` lets water pass only out of `room`")
    weathertight: bool = Field(
        default=False,
        description="`true` for one that [holds while the ship heels](damage-stability.md#flooding-through-openings), "
        "but not if it lies under water at rest",
    )
    count: int = Field(default=1, ge=1, le=500, description="Repeats the opening forward")
    spacing: Positive | None = Field(default=None, description="Between the repetitions, m")
    mirror: bool = Field(default=False, description=MIRROR)

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        ranges = sum(isinstance(extent, list) for extent in (self.x, self.y, self.z))
        is_point = ranges == 0
        is_rectangle = ranges == 2 and self.area is None
        is_in_a_side = isinstance(self.x, list) and isinstance(self.z, list)
        if self.given("y", "side") != 1:
            raise ValueError("give either y, or side for an opening in the room's side")
        if not (is_point or is_rectangle):
            raise ValueError("give two of x, y and z as ranges for a rectangle, or all as numbers with an area")
        if (self.count > 1) != (self.spacing is not None):
            raise ValueError("give count and spacing together, to repeat the opening forward")
        if self.to == self.room:
            raise ValueError("room and to are the same. Leave to out for an opening to the outside")
        if self.kind == "duct" and (self.to is None or not (is_rectangle or self.area)):
            raise ValueError("a duct joins two rooms and has a size, so give to and area")
        if self.weathertight and self.kind in ("duct", "freeing-port"):
            raise ValueError(f"a {self.kind} is meant to pass water, so leave weathertight out")
        if self.kind == "freeing-port" and (self.to or not is_in_a_side):
            raise ValueError("a freeing port leads to the outside, so give x and z as ranges, and leave to out")
        return self
