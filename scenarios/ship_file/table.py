"""What all tables of a ship file share, and the kinds of value that they hold.

Each key is described once, by its `Field(description=...)`, and `reference.py` makes the JSON Schema and the manual's
tables from that. A description gives the unit, and may hold Markdown with links to pages of the manual. Where the
default is not the field's own value, the description ends with a sentence that begins "Default: ".
"""

import sys
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, PlainValidator, WithJsonSchema


def _ascending(pair: list[float]) -> list[float]:
    if len(pair) > 2:
        raise ValueError("write a range as two numbers [low, high], with decimal points and not commas")
    if len(pair) < 2 or pair[0] >= pair[1]:
        raise ValueError("write a range as [low, high], with low below high")
    return pair


def _is_finite_number(value: Any) -> bool:
    # `isinstance` would let true and false pass, and `math.isfinite` overflows on a long integer.
    return type(value) in (int, float) and abs(value) <= sys.float_info.max


def _number_or_range(value: Any) -> float | list[float]:
    if _is_finite_number(value):
        return float(value)
    if isinstance(value, list) and all(map(_is_finite_number, value)):
        return _ascending([float(end) for end in value])
    raise ValueError("write a number, or a range as [low, high]")


def _fraction(value: float) -> float:
    if not 0 <= value <= 1:
        raise ValueError("write a fraction from 0 to 1, such as 0.95 for 95 %")
    return value


_NUMBER = {"type": "number"}
_TWO_NUMBERS = {"type": "array", "items": _NUMBER, "minItems": 2, "maxItems": 2}

Positive = Annotated[float, Field(gt=0)]
NonNegative = Annotated[float, Field(ge=0)]
Count = Annotated[int, Field(ge=0)]
Name = Annotated[str, Field(min_length=1)]
Range = Annotated[list[float], AfterValidator(_ascending), WithJsonSchema(_TWO_NUMBERS)]
Extent = Annotated[Any, PlainValidator(_number_or_range), WithJsonSchema({"anyOf": [_NUMBER, _TWO_NUMBERS]})]
Pair = Annotated[list[float], Field(min_length=2, max_length=2)]
Point = Annotated[list[float], Field(min_length=3, max_length=3)]
Fraction = Annotated[float, AfterValidator(_fraction), WithJsonSchema({**_NUMBER, "minimum": 0, "maximum": 1})]
Axis = Literal["+x", "-x", "+y", "-y", "+z", "-z"]

MIRROR = "`true` adds its [twin](ship-file.md#mirroring) on the other side"


class Table(BaseModel):
    """A table of a TOML file. Unknown keys, and values of the wrong type, are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    def given(self, *keys: str) -> int:
        """Count how many of the keys have a value."""
        return sum(getattr(self, key) is not None for key in keys)
