"""A parsed ship file before its keys are checked, when anything may stand in any place."""

from collections.abc import Mapping
from typing import Any

Document = dict[str, Any]
NAMED_LISTS = ("loading", "room", "solid", "casing", "ramp", "sponson", "barrier", "opening", "damage")


def entries_of(table: Mapping[str, Any], key: str) -> list[dict[str, Any]]:
    """The tables in the list under a key."""
    entries = table.get(key)
    return [entry for entry in entries if isinstance(entry, dict)] if isinstance(entries, list) else []
