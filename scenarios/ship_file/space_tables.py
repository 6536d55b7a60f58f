"""The [[room]], [[solid]], [[casing]], [[ramp]], [[sponson]] and [[damage]] tables: the spaces, and which flood."""

import math
from itertools import pairwise
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from hydro.statics.solid import polygon
from scenarios.ship_file.table import MIRROR, Fraction, Name, Pair, Positive, Range, Table

_NAME = "A name that no other room, casing, ramp or sponson has"
_X = "Range `[low, high]` forward of the aft perpendicular, m"
_Y = "Range to port of the centreline, m"
_Z = "Range above the baseline, m"
_PERMEABILITY = "The share that water can fill, from 0 to 1"


class BoxTable(Table):
    """One of several boxes that make a room."""

    x: Range = Field(description=_X)
    y: Range | None = Field(default=None, description=f"{_Y}. Default: the full breadth")
    z: Range = Field(description=_Z)


class RoomTable(Table):
    """A watertight room."""

    name: Name = Field(description=_NAME)
    x: Range | None = Field(default=None, description=_X)
    y: Range | None = Field(default=None, description=f"{_Y}. Default: the full breadth")
    z: Range | None = Field(default=None, description=_Z)
    plan: list[Pair] | None = Field(
        default=None, min_length=3, description="With `z`, instead of `x` and `y`: the corners `[x, y]` of its plan, m"
    )
    boxes: list[BoxTable] | None = Field(
        default=None, min_length=1, description="Instead of `x`, `y` and `z`: a list of such ranges that make one room"
    )
    mesh: Name | None = Field(
        default=None, description="Instead of ranges: the file of a closed mesh, in the hull's units and axes"
    )
    permeability: Fraction = Field(
        description=f"{_PERMEABILITY}. SOLAS 90 takes 0.60 for stores, 0.85 for machinery and 0.95 for "
        "accommodation; a vehicle deck takes 0.90"
    )
    kind: Literal["room", "roro"] = Field(
        default="room",
        description='`"roro"` with its floor above the load line makes a vehicle deck, whose water sloshes. '
        "Up to a tenth of it may be a well below the bulkhead deck",
    )
    airtight: bool = Field(
        default=False,
        description="`true` traps the air even without a vent. Air otherwise leaves freely, unless the room has a vent",
    )
    mirror: bool = Field(default=False, description=MIRROR)

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        given = {key for key in ("x", "y", "z", "plan", "boxes", "mesh") if self.given(key)}
        if given not in ({"x", "z"}, {"x", "y", "z"}, {"plan", "z"}, {"boxes"}, {"mesh"}):
            raise ValueError("give the shape in one way: x and z (and y), or plan and z, or boxes, or mesh")
        if self.mirror and self.mesh:
            raise ValueError("a mesh cannot be mirrored. Give the other side's as a room of its own")
        if self.plan and _crosses_itself(self.plan):
            raise ValueError("the plan crosses itself. List its corners in their order round the room")
        return self


def _crosses_itself(corners: list[list[float]]) -> bool:
    """Then the area that the outline encloses is not its signed area."""
    x, y = np.transpose(corners)
    signed_area = (x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    return not math.isclose(polygon(np.array(corners)).area(), abs(signed_area), rel_tol=1e-6, abs_tol=1e-9)


class SolidTable(Table):
    """A box in which the space that lies in no room can never flood."""

    name: Name = Field(description="A name that no other solid has")
    x: Range | None = Field(default=None, description=f"{_X}. Default: no limit")
    y: Range | None = Field(default=None, description=f"{_Y}. Default: no limit")
    z: Range | None = Field(default=None, description=f"{_Z}. Default: no limit")


class CasingTable(Table):
    """A casing, which is cut out of the vehicle decks and is a room of its own."""

    name: Name = Field(description=_NAME)
    x: Range = Field(description=_X)
    y: Range = Field(description=_Y)
    z: Range | None = Field(
        default=None,
        description=f"{_Z}. With it the casing is cut out of any ro-ro space. "
        "Default: through the vehicle decks on and above the bulkhead deck",
    )
    permeability: Fraction = Field(default=0.95, description=_PERMEABILITY)
    mirror: bool = Field(default=False, description=MIRROR)


class RampTable(Table):
    """A fixed ramp along the ship. Above its deck it is an obstacle, and under it a well."""

    name: Name = Field(description=_NAME)
    x: Range = Field(description=_X)
    y: Range = Field(description=_Y)
    z: Pair = Field(description="The heights of its surface above the baseline, at its aft end and its forward end, m")
    room: Name | None = Field(default=None, description="The vehicle deck that it starts from. Default: the lowest")
    permeability: Fraction = Field(default=0.95, description="Of the space under a rising ramp, which is a room")
    mirror: bool = Field(default=False, description=MIRROR)


class SponsonTable(Table):
    """A sponson, which is added to the hull on both sides."""

    name: Name = Field(description=_NAME)
    x: Range = Field(description=_X)
    z: Range = Field(description=_Z)
    width: Positive = Field(description="How far the hull's side moves outboard, m")
    bulkheads: list[float] = Field(default=[], description="The x of its bulkheads, from aft to forward, m")
    permeability: Fraction = Field(default=0.95, description=_PERMEABILITY)

    @model_validator(mode="after")
    def _bulkheads_inside(self) -> Self:
        limits = [self.x[0], *self.bulkheads, self.x[1]]
        if any(aft >= forward for aft, forward in pairwise(limits)):
            raise ValueError("list the bulkheads from aft to forward, inside the range x")
        return self


class DamageTable(Table):
    """A named damage in the side."""

    name: Name = Field(description="A name that no other damage has")
    x: float = Field(description="The opening's centre, forward of the aft perpendicular, m")
    side: Literal["port", "starboard"] = Field(description="The damaged side")
    rooms: list[Name] | None = Field(
        default=None,
        min_length=1,
        description="The rooms that are opened; of a divided deck, only the compartments that are reached. "
        "Default: those that the statutory extent reaches",
    )
