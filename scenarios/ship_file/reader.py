"""From the bytes of a ship file to checked tables."""

import copy
import unicodedata
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hydro.support.errors import InputError
from hydro.support.text_file import decoded
from scenarios.ship_file.faults import describe, refusal, suggestion
from scenarios.ship_file.overrides import apply_overrides
from scenarios.ship_file.places import Location, Places, key_at
from scenarios.ship_file.schema import FORMAT, ShipFile
from scenarios.ship_file.syntax import parsed

MOST_MEGABYTES = 2
SPACES = ("room", "casing", "sponson")
_MENTIONS = (("damage", "rooms"), ("barrier", "room"), ("opening", "room"), ("opening", "to"))


@dataclass(frozen=True)
class Reading:
    """What could be made of a ship file. Its sound part lets the geometry be checked in spite of the faults."""

    tables: ShipFile | None
    incomplete: frozenset[str]  # the tables from which something faulty was left out
    places: Places
    faults: list[str]  # each with its line
    notices: list[str]


def read_sound_part(path: Path, overrides: Mapping[str, Any]) -> Reading:
    text, notices = decoded(path, MOST_MEGABYTES)
    document, faults, unread = parsed(text)
    if document is None:
        raise refusal(str(path), faults)
    places, version = Places(text, document, overrides), document.get("format")
    if isinstance(version, int) and version > FORMAT:
        fault = f"format: {version} is newer than this drybasin reads. Upgrade drybasin."
        raise refusal(str(path), [places.located(fault)])
    try:
        apply_overrides(document, overrides, str(path))
    except InputError:
        if not faults:
            raise
    tables, found = _validated(document)
    found += _naming_faults(document)
    faults += [
        places.located(f"{key_at(location, document)}: {fault}", location)
        for location, fault in found
        if places.line_at(location) not in unread
    ]
    if found:
        tables = _without([location for location, _ in found], document)
    return Reading(tables, frozenset(str(location[0]) for location, _ in found), places, faults, notices)


def beside(ship_file: Path, written: str) -> Path:
    """The file that a path in a ship file names, whichever system it was written on."""
    path = ship_file.parent / written.replace("\\", "/")
    with suppress(OSError, ValueError):
        return _however_spelt(path)
    return path


def _however_spelt(path: Path) -> Path:
    """Windows ignores case, and macOS writes accents apart from their letters. ValueError unless one name matches."""
    if path.exists() or path == path.parent:
        return path
    (found,) = (other for other in _however_spelt(path.parent).iterdir() if _plain(other) == _plain(path))
    return found


def _plain(path: Path) -> str:
    return unicodedata.normalize("NFC", path.name).casefold()


def _validated(document: dict[str, Any]) -> tuple[ShipFile | None, list[tuple[Location, str]]]:
    try:
        return ShipFile.model_validate(document), []
    except ValidationError as error:
        return None, describe(error)


def _without(faulty: list[Location], document: dict[str, Any]) -> ShipFile | None:
    """The tables less each faulty entry of a list, key of [ship] and other table; None if the hull is in doubt."""
    sound = {**copy.deepcopy(document), "format": FORMAT}
    for table, *steps in faulty:
        content = sound.get(str(table))
        if isinstance(content, list) and steps:
            content[int(steps[0])] = None
        elif table == "ship" and isinstance(content, dict) and steps:
            content.pop(steps[0], None)
        elif table != "format":
            sound.pop(str(table), None)
    sound = {k: [entry for entry in v if entry is not None] if isinstance(v, list) else v for k, v in sound.items()}
    # A file needs a loading, but its geometry can be checked without one.
    tables = _validated({**sound, "loading": sound.get("loading") or [{"name": "-", "draught": 1, "kg": 0}]})[0]
    return tables if tables is None or sound.get("loading") else tables.model_copy(update={"loading": []})


def _entries(document: Mapping[str, Any], *tables: str) -> Iterator[tuple[Location, dict[str, Any]]]:
    for table in tables:
        if isinstance(entries := document.get(table), list):
            yield from (((table, index), entry) for index, entry in enumerate(entries) if isinstance(entry, dict))


def _naming_faults(document: Mapping[str, Any]) -> list[tuple[Location, str]]:
    faults = []
    for tables in (SPACES, ("loading",), ("solid",), ("barrier",), ("opening",), ("damage",)):
        named = {at: name for at, entry in _entries(document, *tables) if isinstance(name := entry.get("name"), str)}
        counts, first = Counter(named.values()), {name: at for at, name in reversed(named.items())}
        faults += [
            (at, f"the name is used {counts[name]} times. Give each its own.")
            for at, name in named.items()
            if at != first[name]
        ]
    spaces = [name for _, entry in _entries(document, *SPACES) if isinstance(name := entry.get("name"), str)]
    for table, key in _MENTIONS:
        for at, entry in _entries(document, table):
            names = entry[key] if isinstance(entry.get(key), list) else [entry.get(key)]
            faults += [
                ((*at, key), f"there is no room {name!r}. {suggestion(name, spaces)}")
                for name in names
                if isinstance(name, str) and name not in spaces
            ]
    return faults
