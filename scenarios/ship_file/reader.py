"""From the bytes of a ship file to checked tables."""

import copy
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hydro.support.errors import InputError
from hydro.support.text_file import decoded
from scenarios.ship_file.faults import Fault, refusal
from scenarios.ship_file.named_files import NamedFiles
from scenarios.ship_file.overrides import apply_overrides
from scenarios.ship_file.places import Location, Places, key_at
from scenarios.ship_file.remedies import Finding, findings_of
from scenarios.ship_file.schema import FORMAT, ShipFile
from scenarios.ship_file.syntax import Parsed, parsed
from scenarios.spelling import suggestion

MOST_MEGABYTES = 2
SPACES = ("room", "casing", "sponson")  # the tables whose entries become rooms
_SHARING_NAMES = (SPACES, ("loading",), ("solid",), ("barrier",), ("opening",), ("damage",))
_KEYS_THAT_NAME_ROOMS = (("damage", "rooms"), ("barrier", "room"), ("opening", "room"), ("opening", "to"))


@dataclass(frozen=True, eq=False)
class ShipSource:
    """All that was read from disk for a ship, before any key was overridden. Changed ships are made from this."""

    path: Path
    text: str
    parsed: Parsed
    notices: tuple[str, ...]
    files: NamedFiles

    def copy(self) -> "ShipSource":
        """Return the same source for a changed ship, which may name further files."""
        return replace(self, files=self.files.copy())


@dataclass(frozen=True)
class Reading:
    """What could be made of a ship file. Its sound part lets the geometry be checked in spite of the faults."""

    tables: ShipFile | None
    incomplete: frozenset[str]  # the tables from which something faulty was left out
    places: Places
    faults: list[Fault]


def read_source(path: Path) -> ShipSource:
    """Read and parse a ship file. The files that it names are kept as the ship is built."""
    text, notices = decoded(path, MOST_MEGABYTES)
    return ShipSource(path=path, text=text, parsed=parsed(text), notices=tuple(notices), files=NamedFiles(path))


def sound_part(source: ShipSource, overrides: Mapping[str, Any]) -> Reading:
    """Apply the overrides to a copy of the document, and check its keys. Returns the sound tables and the faults."""
    faults = list(source.parsed.faults)
    if source.parsed.document is None:
        raise refusal(str(source.path), faults)
    document = copy.deepcopy(source.parsed.document)
    places = Places(source.text, document, overrides)

    version = document.get("format")
    if isinstance(version, int) and version > FORMAT:
        too_new = Fault("format", f"{version} is newer than this drybasin reads. Upgrade drybasin.")
        raise refusal(str(source.path), [places.located(too_new)])
    try:
        apply_overrides(document, overrides, str(source.path))
    except InputError:
        if not faults:  # or else a faulty line may be why the key cannot be found
            raise

    tables, findings = _validated(document)
    findings += _repeated_names(document)
    findings += _unknown_rooms(document)
    for location, message in findings:
        if places.line_at(location) not in source.parsed.unread:  # whose fault of syntax says enough
            faults.append(places.located(Fault(key_at(location, document), message), location))
    faulty = [finding.location for finding in findings]
    if faulty:
        tables = _without(faulty, document)
    incomplete = frozenset(str(location[0]) for location in faulty)
    return Reading(tables=tables, incomplete=incomplete, places=places, faults=faults)


def _validated(document: dict[str, Any]) -> tuple[ShipFile | None, list[Finding]]:
    try:
        return ShipFile.model_validate(document), []
    except ValidationError as error:
        return None, findings_of(error)


def _without(faulty: list[Location], document: dict[str, Any]) -> ShipFile | None:
    """The tables less each faulty entry of a list, key of [ship] and other table; None if the hull is in doubt."""
    sound = copy.deepcopy(document)
    sound["format"] = FORMAT
    for table, *steps in faulty:
        content = sound.get(str(table))
        if isinstance(content, list) and steps:
            content[int(steps[0])] = None  # and not yet removed, so that the other entries keep their indices
        elif table == "ship" and isinstance(content, dict) and steps:
            content.pop(steps[0], None)
        elif table != "format":
            sound.pop(str(table), None)
    for content in sound.values():
        if isinstance(content, list):
            content[:] = [entry for entry in content if entry is not None]

    if sound.get("loading"):
        return _validated(sound)[0]
    # A file needs a loading, but its geometry can be checked without one.
    sound["loading"] = [{"name": "-", "draught": 1, "kg": 0}]
    tables, _ = _validated(sound)
    return None if tables is None else tables.model_copy(update={"loading": []})


def _entries(document: Mapping[str, Any], *tables: str) -> Iterator[tuple[Location, dict[str, Any]]]:
    """The entries of some [[lists]], in a document that may have anything in their place."""
    for table in tables:
        entries = document.get(table)
        if not isinstance(entries, list):
            continue
        for index, entry in enumerate(entries):
            if isinstance(entry, dict):
                yield (table, index), entry


def _names(document: Mapping[str, Any], *tables: str) -> dict[Location, str]:
    entries = _entries(document, *tables)
    return {location: entry["name"] for location, entry in entries if isinstance(entry.get("name"), str)}


def _repeated_names(document: Mapping[str, Any]) -> Iterator[Finding]:
    """Each use of a name after its first."""
    for tables in _SHARING_NAMES:
        names = _names(document, *tables)
        counts = Counter(names.values())
        seen = set()
        for location, name in names.items():
            if name in seen:
                yield Finding(location, f"the name is used {counts[name]} times. Give each its own.")
            seen.add(name)


def _unknown_rooms(document: Mapping[str, Any]) -> Iterator[Finding]:
    rooms = list(_names(document, *SPACES).values())
    for table, key in _KEYS_THAT_NAME_ROOMS:
        for location, entry in _entries(document, table):
            value = entry.get(key)
            names = value if isinstance(value, list) else [value]
            for name in names:
                if isinstance(name, str) and name not in rooms:
                    yield Finding((*location, key), f"there is no room {name!r}. {suggestion(name, rooms)}")
