"""Changes that are given as for --set, written as the file of a variant."""

import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from scenarios.ship_file.changes import alternatives_to
from scenarios.ship_file.documents import NAMED_LISTS
from scenarios.ship_file.overrides import as_toml, plain


def variant_text(base: str, changes: Iterable[tuple[str, Any]], comment: str) -> str:
    """TOML that makes of the `base` what these changes would, in their order."""
    tables: dict[tuple[str, str | None], dict[str, Any]] = {}
    for path, value in changes:
        table, _, rest = path.partition(".")
        name, _, key = rest.rpartition(".")
        if table in NAMED_LISTS and isinstance(value, Mapping):
            name, keys = rest, plain(value)
        else:
            keys = {key: value}
        written = tables.setdefault((table, name.strip("\"'") or None), {})
        for contradicted in alternatives_to(table, keys):
            written.pop(contradicted, None)
        written.update(keys)

    lines = [f"# {' '.join(comment.split())}", f"base = {as_toml(base)}"]
    for (table, entry), keys in tables.items():
        lines += ["", f"[{table}]"] if entry is None else ["", f"[[{table}]]", f"name = {as_toml(entry)}"]
        lines += [f"{_as_key(key)} = {as_toml(value)}" for key, value in keys.items()]
    return "\n".join(lines) + "\n"


def _as_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else json.dumps(key)
