"""Saying what is wrong with a ship file, where, and what to do about it."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, get_args

from pydantic import ValidationError

from hydro.support.errors import InputError
from scenarios.ship_file.places import Location
from scenarios.ship_file.schema import ShipFile
from scenarios.ship_file.table import Table

_MOST_SHOWN = 50


class Faults(Exception):
    """Faults that each begin with their key. Whoever knows the file adds its name and the lines."""

    def __init__(self, faults: Sequence[str]) -> None:
        super().__init__(faults)
        self.faults = list(faults)


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that helps with a name that is not among those known."""
    names = list(known)
    if close := difflib.get_close_matches(name.lower(), names, n=1, cutoff=0.7):
        return f"Did you mean {close[0]!r}?"
    return f"Choose from {', '.join(map(repr, names))}." if names else "The file has none."


def refusal(source: str, faults: Sequence[str]) -> InputError:
    """One error for all the faults of a file, in the order of their lines."""
    faults = sorted(dict.fromkeys(faults), key=lambda fault: int((re.match(r"line (\d+)", fault) or "00")[1]))
    if len(faults) == 1:
        return InputError(f"{source}: {faults[0]}")
    shown = faults[:_MOST_SHOWN] + ([f"and {len(faults) - _MOST_SHOWN} more."] if faults[_MOST_SHOWN:] else [])
    return InputError(f"{source} has {len(faults)} faults:" + "".join(f"\n  {fault}" for fault in shown))


def describe(error: ValidationError) -> list[tuple[Location, str]]:
    """Each of pydantic's findings: where it is, and what is wrong with the remedy."""
    return [(fault["loc"], _remedy(fault)) for fault in error.errors()]


def _remedy(fault: Mapping[str, Any]) -> str:
    location, value = tuple(fault["loc"]), fault["input"]
    match fault["type"]:
        case "extra_forbidden":
            return f"unknown key. {suggestion(str(location[-1]), _keys_beside(location))}"
        case "missing":
            return "missing. Add it" + (" as the first line: format = 1" if location == ("format",) else ".")
        case "list_type" if isinstance(value, dict):
            return f"is a list of tables. Write [[{location[-1]}]], with double brackets."
        case "too_long" if len(location) == 1:
            return f"has {len(value)} entries, and the limit is {fault['ctx']['max_length']}. Join or leave out some."
        case "model_type":
            return "must be a table, with a heading in square brackets and its keys below."
        case "float_type" | "int_type" if isinstance(value, str) and re.fullmatch(r"[-+\d.,\s]+", value):
            return f"{value!r} is text. Write the number without quotes, and with a decimal point."
    message = fault["msg"].removeprefix("Value error, ").replace("Input should", "should")
    return f"{message}." if isinstance(value, dict) else f"is {value!r}; {message}."


def _keys_beside(location: Sequence[int | str]) -> list[str]:
    table: type[Table] = ShipFile
    for step in location[:-1]:
        if isinstance(step, str):
            table = _table_in(table.model_fields[step].annotation) or table
    return list(table.model_fields)


def _table_in(annotation: Any) -> type[Table] | None:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)
