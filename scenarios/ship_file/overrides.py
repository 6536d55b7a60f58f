"""Changing keys of a ship file without editing it."""

import json
import tomllib
from collections.abc import Iterable, Mapping
from typing import Any

from hydro.support.errors import InputError
from scenarios.ship_file.changes import ChangeError, change_entry, change_table
from scenarios.ship_file.documents import NAMED_LISTS, Document
from scenarios.spelling import suggestion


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


def in_turn(changes: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    """Overrides that make all these changes in their order, though a key or an entry is named more than once."""
    overrides: dict[str, Any] = {}
    for path, value in changes:
        is_entry = path.partition(".")[0] in NAMED_LISTS and isinstance(value, Mapping)
        if is_entry and isinstance(overrides.get(path), Mapping):
            steps = {f"{path}.{key}": item for key, item in value.items()}
        else:
            steps = {path: value}
        for step, item in steps.items():
            overrides.pop(step, None)
            overrides[step] = item
    return overrides


def apply_overrides(document: Document, overrides: Mapping[str, Any], source: str) -> None:
    """Set each `table.key` or `list.name.key` in a parsed ship file, in place. `source` names the file in errors.

    A table of keys for `list.name` is merged into that entry, or adds it.
    """
    for path, value in overrides.items():
        table, _, rest = path.partition(".")
        name, _, key = rest.rpartition(".")  # a name may hold points
        is_list = table in NAMED_LISTS
        try:
            if is_list and rest and isinstance(value, Mapping):
                change_entry(document, table, rest, plain(value), may_add=True)
            elif not key or bool(name) != is_list:
                form = f"{table}.NAME.KEY" if is_list else "TABLE.KEY, such as model.deck_water"
                raise ChangeError(f"cannot set {path}: write {form}.")
            elif is_list:
                change_entry(document, table, name, {key: plain(value)}, may_add=False)
            else:
                _check_settable(document, table, key)
                change_table(document, table, {key: plain(value)})
        except ChangeError as error:
            raise InputError(f"{source}: {error}") from None


def _check_settable(document: Document, table: str, key: str) -> None:
    """Refuse what would change nothing."""
    if table == "lists":
        raise ChangeError(f"cannot set lists.{key}, since the lists have been read. Change it in the file.")
    parameters = document.get("parameters", {})
    if table == "parameters" and isinstance(parameters, dict) and key not in parameters:
        raise ChangeError(f"there is no parameter named {key!r} to set. {suggestion(key, parameters)}")


def plain(value: Any) -> Any:
    """Return a script's tuples and NumPy values as the types that TOML has."""
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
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
