"""Changing keys of a ship file without editing it."""

import json
import tomllib
from collections.abc import Mapping
from typing import Any

from hydro.support.errors import InputError
from scenarios.ship_file.loading_tables import MOMENT_SOURCES
from scenarios.spelling import suggestion

_LISTS = ("loading", "room", "casing", "sponson", "barrier", "opening", "damage")
# For each table, pairs of keys. Setting one of a pair removes the other, which would contradict it.
_ALTERNATIVES = {
    "loading": [("kg", "gm")],
    "heeling_moments": list(MOMENT_SOURCES.items()),
    "roll_damping": [("decay", "linear"), ("decay", "quadratic")],
    "hull": [("mesh", "offsets")],
}


def parse_assignment(text: str) -> tuple[str, Any]:
    """Return the key and the value of KEY=VALUE from the command line. A value that is not TOML is text."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: write KEY=VALUE, such as loading.departure.kg=8.4.")
    return key.strip(), _toml_or_text(value)


def parse_values(text: str) -> tuple[str, list[Any]]:
    """Return the key and the values of KEY=A,B,C from the command line."""
    key, equals, values = text.partition("=")
    if not (equals and key.strip() and values.strip()):
        raise InputError(f"--vary {text}: write KEY=A,B,C, such as loading.departure.kg=7.5,8,8.5.")
    # Read as one list, the values may be ranges or tables with commas of their own.
    as_list = _toml_or_text(f"[{values}]")
    if isinstance(as_list, list):
        return key.strip(), as_list
    return key.strip(), [_toml_or_text(value) for value in values.split(",")]


def _toml_or_text(value: str) -> Any:
    try:
        return tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return value.strip()


def apply_overrides(document: dict[str, Any], overrides: Mapping[str, Any], source: str) -> None:
    """Set each `table.key` or `list.name.key` in a parsed ship file, in place. `source` names the file in errors."""
    for path, value in overrides.items():
        table, _, rest = path.partition(".")
        name, _, key = rest.rpartition(".")  # a name may hold points
        is_list = table in _LISTS
        if not key or bool(name) != is_list:
            form = f"{table}.NAME.KEY" if is_list else "TABLE.KEY, such as model.deck_water"
            raise InputError(f"{source}: cannot set {path}: write {form}.")
        target = _entry(document, table, name, source) if is_list else document.setdefault(table, {})
        if not isinstance(target, dict):
            raise InputError(f"{source}: cannot set {path}: {table} is not a table.")
        for first, second in _ALTERNATIVES.get(table, ()):
            if key == first:
                target.pop(second, None)
            elif key == second:
                target.pop(first, None)
        target[key] = plain(value)


def plain(value: Any) -> Any:
    """Return a script's tuples and NumPy values as the types that TOML has."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return value


def as_toml(value: Any) -> str:
    """Write a value as --set reads it."""
    value = plain(value)
    if isinstance(value, dict):
        assignments = [f"{json.dumps(key)} = {as_toml(item)}" for key, item in value.items()]
        return "{" + ", ".join(assignments) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False)


def _entry(document: dict[str, Any], table: str, name: str, source: str) -> dict[str, Any]:
    entries = document.get(table)
    if not isinstance(entries, list):
        entries = []
    named = {str(entry.get("name")): entry for entry in entries if isinstance(entry, dict)}
    if name not in named:
        name = name.strip("\"'")
    if name not in named:
        raise InputError(f"{source}: there is no {table} named {name!r} to set. {suggestion(name, named)}")
    return named[name]
