"""Changing keys of a ship file without editing it."""

import json
import tomllib
from collections.abc import Mapping
from typing import Any

from hydro.support.errors import InputError
from scenarios.ship_file.faults import suggestion
from scenarios.ship_file.loading_tables import MOMENT_SOURCES

_LISTS = ("loading", "room", "casing", "sponson", "barrier", "opening", "damage")
# Setting one of these replaces its alternative, which would otherwise contradict it.
_PAIRS = [("loading", "kg", "gm"), *(("heeling_moments", *pair) for pair in MOMENT_SOURCES.items())]
_PAIRS += [("roll_damping", "decay", "linear"), ("roll_damping", "decay", "quadratic"), ("hull", "mesh", "offsets")]


def parse_assignment(text: str) -> tuple[str, Any]:
    """KEY=VALUE from the command line. A value that is not TOML is text."""
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f"--set {text}: write KEY=VALUE, such as loading.departure.kg=8.4.")
    try:
        return key.strip(), tomllib.loads(f"value = {value}")["value"]
    except tomllib.TOMLDecodeError:
        return key.strip(), value.strip()


def parse_values(text: str) -> tuple[str, list[Any]]:
    """KEY=A,B,C from the command line."""
    key, equals, values = text.partition("=")
    if not (equals and key.strip() and values.strip()):
        raise InputError(f"--vary {text}: write KEY=A,B,C, such as loading.departure.kg=7.5,8,8.5.")
    key, together = parse_assignment(f"{key}=[{values}]")
    return key, together if isinstance(together, list) else [
        parse_assignment(f"_={one}")[1] for one in values.split(",")
    ]


def apply_overrides(document: dict[str, Any], overrides: Mapping[str, Any], source: str) -> None:
    """Set `table.key` or `list.name.key` in a parsed ship file."""
    for path, value in overrides.items():
        table, _, rest = path.partition(".")
        name, _, key = rest.rpartition(".")
        if not key or bool(name) != (table in _LISTS):
            form = f"{table}.NAME.KEY" if table in _LISTS else "TABLE.KEY, such as model.deck_water"
            raise InputError(f"{source}: cannot set {path}: write {form}.")
        target = _entry(document, table, name, source) if name else document.setdefault(table, {})
        if not isinstance(target, dict):
            raise InputError(f"{source}: cannot set {path}: {table} is not a table.")
        for pair in (pair[1:] for pair in _PAIRS if pair[0] == table and key in pair[1:]):
            target.pop(pair[1 - pair.index(key)], None)
        target[key] = plain(value)


def plain(value: Any) -> Any:
    """Tuples and NumPy values from scripts, as the types that TOML has."""
    if hasattr(value, "tolist"):
        return value.tolist()
    return [plain(item) for item in value] if isinstance(value, tuple | list) else value


def as_toml(value: Any) -> str:
    """As --set reads it."""
    if isinstance(value := plain(value), dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {as_toml(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(as_toml, value))}]" if isinstance(value, list) else json.dumps(value, ensure_ascii=False)


def _entry(document: dict[str, Any], table: str, name: str, source: str) -> dict[str, Any]:
    entries = document.get(table)
    named = {
        str(entry.get("name")): entry
        for entry in (entries if isinstance(entries, list) else [])
        if isinstance(entry, dict)
    }
    name = name.strip("\"'") if name not in named else name
    if name not in named:
        raise InputError(f"{source}: there is no {table} named {name!r} to set. {suggestion(name, named)}")
    return named[name]
