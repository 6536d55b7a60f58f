"""The twins, on the other side of the centreline, of the entries that have `mirror = true`."""

import copy
import re
from typing import Any

from scenarios.ship_file.documents import Document, entries_of

MIRRORED = ("room", "casing", "ramp", "opening")
_PAIRS = (("P", "S"), ("PS", "SB"), ("port", "starboard"), ("Port", "Starboard"), ("PORT", "STARBOARD"))
_OTHER_SIDE = {**dict(_PAIRS), **{starboard: port for port, starboard in _PAIRS}, "stbd": "port", "Stbd": "Port"}
_SIDE_WORD = re.compile(rf"(?<![^\W\d_])({'|'.join(_OTHER_SIDE)})(?![^\W\d_])")


def twin_name(name: str) -> str:
    """ "DB1 P" for "DB1 S", by the last word that names a side. Without one, the name is marked as mirrored."""
    words = list(_SIDE_WORD.finditer(name))
    if not words:
        return f"{name} (mirrored)"
    last = words[-1]
    return name[: last.start()] + _OTHER_SIDE[last[0]] + name[last.end() :]


def add_twins(document: Document, only: tuple[str, str] | None = None) -> dict[str, str]:
    """Put each twin after its original, or `only` that of a table and a name. Returns each twin's original, by key."""
    rooms = _room_twins(document)
    originals = {}
    for table in MIRRORED:
        for entry in entries_of(document, table):
            name = entry.get("name")
            if entry.get("mirror") is not True or not isinstance(name, str) or "mesh" in entry:
                continue
            if only in (None, (table, twin_name(name))):
                del entry["mirror"]
                place = next(index for index, other in enumerate(document[table]) if other is entry)
                document[table].insert(place + 1, _twin(entry, rooms))
                originals[f"{table}.{twin_name(name)}"] = f"{table}.{name}"
    return originals


def _room_twins(document: Document) -> dict[str, str]:
    """Each room's name on the other side, both ways, whether or not that room has been written out."""
    entries = [entry for table in ("room", "casing", "ramp") for entry in entries_of(document, table)]
    named = {entry["name"]: entry for entry in entries if isinstance(entry.get("name"), str)}
    twins = {
        name: twin_name(name)
        for name, entry in named.items()
        if entry.get("mirror") or _SIDE_WORD.search(name) or twin_name(name) in named
    }
    return {**{twin: name for name, twin in twins.items()}, **twins}


def _twin(entry: dict[str, Any], rooms: dict[str, str]) -> dict[str, Any]:
    twin = copy.deepcopy(entry)
    twin["name"] = twin_name(entry["name"])
    for part in (twin, *entries_of(twin, "boxes")):
        if "y" in part:
            y = part["y"]
            part["y"] = [_negated(end) for end in reversed(y)] if isinstance(y, list) else _negated(y)
    for corner in twin["plan"] if isinstance(twin.get("plan"), list) else ():
        if isinstance(corner, list) and corner:
            corner[-1] = _negated(corner[-1])
    for key, other in (("side", _OTHER_SIDE), ("room", rooms), ("to", rooms)):
        if isinstance(twin.get(key), str):
            twin[key] = other.get(twin[key], twin[key])
    return twin


def _negated(value: Any) -> Any:
    """What is neither a number nor a formula is left for the check of the keys."""
    if isinstance(value, str):
        return f"-({value})"
    return 0 - value if type(value) in (int, float) else value
