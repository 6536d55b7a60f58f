"""Pydantic's findings on a ship file, put in words that say what to do."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, get_args

from pydantic import ValidationError

from scenarios.ship_file.places import Location
from scenarios.ship_file.schema import ShipFile
from scenarios.ship_file.table import Table
from scenarios.spelling import suggestion

_QUOTED_NUMBER = re.compile(r"[-+\d.,\s]+")


class Finding(NamedTuple):
    """A fault at a place in the parsed document, before its key and its line are looked up."""

    location: Location
    message: str


def findings_of(error: ValidationError) -> list[Finding]:
    """Return each fault that pydantic found, with its remedy."""
    return [Finding(details["loc"], _remedy(details)) for details in error.errors()]


def _remedy(details: Mapping[str, Any]) -> str:
    location = tuple(details["loc"])
    value = details["input"]
    match details["type"]:
        case "extra_forbidden":
            return f"unknown key. {suggestion(str(location[-1]), _keys_beside(location))}"
        case "missing" if location == ("format",):
            return "missing. Add it as the first line: format = 1"
        case "missing":
            return "missing. Add it."
        case "list_type" if isinstance(value, dict):
            return f"is a list of tables. Write [[{location[-1]}]], with double brackets."
        case "too_short" if len(location) == 1:
            return "has no entry left. The ship needs one."
        case "too_long" if len(location) == 1:
            return f"has {len(value)} entries, and the limit is {details['ctx']['max_length']}. Join or leave out some."
        case "model_type":
            return "must be a table, with a heading in square brackets and its keys below."
        case "float_type" | "int_type" if isinstance(value, str) and _QUOTED_NUMBER.fullmatch(value):
            return f"{value!r} is text. Write the number without quotes, and with a decimal point."
    message = details["msg"].removeprefix("Value error, ").replace("Input should", "should")
    return f"{message}." if isinstance(value, dict) else f"is {value!r}; {message}."


def _keys_beside(location: Sequence[int | str]) -> list[str]:
    """The keys that the table around a location may have."""
    table: type[Table] = ShipFile
    for step in location[:-1]:
        if isinstance(step, str):
            table = _table_in(table.model_fields[step].annotation) or table
    return list(table.model_fields)


def _table_in(annotation: Any) -> type[Table] | None:
    """The table in a type such as `list[BoxTable] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    for argument in get_args(annotation):
        if table := _table_in(argument):
            return table
    return None
