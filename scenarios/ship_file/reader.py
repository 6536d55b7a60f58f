"""From the bytes of a ship file to checked tables."""

import copy
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from hydro.support.errors import InputError
from scenarios.ship_file.changes import merge
from scenarios.ship_file.documents import Document, entries_of
from scenarios.ship_file.faults import Fault, refusal
from scenarios.ship_file.formulas import Formulas
from scenarios.ship_file.layers import Layer, drop_replaced_lists, is_dictionary, read_layers
from scenarios.ship_file.mirroring import add_twins
from scenarios.ship_file.named_files import NamedFiles
from scenarios.ship_file.overrides import apply_overrides
from scenarios.ship_file.places import Location, Places, key_at
from scenarios.ship_file.remedies import Finding, findings_of
from scenarios.ship_file.schema import FORMAT, ShipFile
from scenarios.spelling import suggestion

SPACES = ("room", "casing", "ramp", "sponson")  # the tables whose entries become rooms
_SHARING_NAMES = (SPACES, ("loading",), ("solid",), ("barrier",), ("opening",), ("damage",))
_KEYS_THAT_NAME_ROOMS = (
    ("damage", "rooms"),
    ("barrier", "room"),
    ("ramp", "room"),
    ("opening", "room"),
    ("opening", "to"),
)


@dataclass(frozen=True, eq=False)
class ShipSource:
    """All that was read from disk for a ship, before any key was overridden. Changed ships are made from this."""

    layers: tuple[Layer, ...]  # the first base first, and last the file that was asked for
    files: NamedFiles

    @property
    def path(self) -> Path:
        """Of the file that was asked for."""
        return self.layers[-1].path

    @property
    def notices(self) -> tuple[str, ...]:
        """On how the files were read."""
        return tuple(notice for layer in self.layers for notice in layer.notices)

    @property
    def paths(self) -> list[Path]:
        """Of the ship files and the lists."""
        return [self.path, *(lines.file for layer in self.layers for lines in layer.lines if lines.file)]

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
    notices: tuple[str, ...]


def read_source(source: Path | Mapping[str, Any], examples: Mapping[str, Path]) -> ShipSource:
    """Read and parse a ship file, with its bases and lists. The other files that it names are kept as it is built."""
    layers = read_layers(source, examples)
    return ShipSource(layers, NamedFiles(layers[-1].path))


def sound_part(source: ShipSource, overrides: Mapping[str, Any]) -> Reading:
    """Merge the layers and the overrides, write out what is mirrored or named, and check the keys."""
    top = source.layers[-1]
    faults = list(top.faults)
    files = [lines for layer in reversed(source.layers) for lines in layer.lines]
    document, unmade = _merged(source.layers)
    faults += unmade
    try:
        apply_overrides(document, overrides, str(source.path))
    except InputError:
        if not faults:  # or else a faulty line may be why the key cannot be found
            raise
    places = Places(files, tuple(overrides), originals=add_twins(document))

    formulas = Formulas(document)
    findings = formulas.work_out()
    without_value = [finding.location for finding in findings]
    tables, unsound = _validated(document)
    findings += [found for found in unsound if not any(_holds(found.location, at) for at in without_value)]
    findings += _repeated_names(document)
    findings += _unknown_rooms(document)
    for location, message in findings:
        fault = places.located(Fault(key_at(location, document), message), location)
        if fault.file or fault.line not in top.unread:  # whose fault of syntax says enough
            faults.append(fault)
    faulty = [finding.location for finding in findings]
    if faulty:
        tables = _without(faulty, document)
    incomplete = frozenset(str(location[0]) for location in faulty)
    notices = tuple(
        f"{source.path}: parameters.{name} moves nothing, since no key uses it." for name in formulas.unused
    )
    return Reading(tables=tables, incomplete=incomplete, places=places, faults=faults, notices=notices)


def tables_when_given(
    source: ShipSource, overrides: Mapping[str, Any], loading: str, keys: tuple[str, ...]
) -> ShipFile | None:
    """The tables as they stood when any of these keys of a loading was last written. None if nothing came after."""
    as_entry = overrides.get(f"loading.{loading}")
    if any(f"loading.{loading}.{key}" in overrides or key in (as_entry or ()) for key in keys):
        return None
    for count in range(len(source.layers), 0, -1):
        entries = entries_of(source.layers[count - 1].document, "loading")
        if any(entry.get("name") == loading and key in entry for entry in entries for key in keys):
            is_last = count == len(source.layers) and not overrides
            return None if is_last else sound_part(replace(source, layers=source.layers[:count]), {}).tables
    return None


def _merged(layers: tuple[Layer, ...]) -> tuple[Document, list[Fault]]:
    """One document, and the faults of the changes that could not be made."""
    document: Document = {}
    faults = []
    for layer in layers:
        places = Places(layer.lines, (), {})
        version = layer.document.get("format")
        if isinstance(version, int) and version > FORMAT:
            too_new = Fault("format", f"{version} is newer than this drybasin reads. Upgrade drybasin.")
            raise refusal(str(layers[-1].path), [places.located(too_new)])
        if layer is layers[0]:
            document = copy.deepcopy(layer.document)
            continue
        _name_variant(document, layer)
        drop_replaced_lists(document, layers[: layers.index(layer)], layer)
        faults += [places.located(Fault(key, message)) for key, message in merge(document, layer.document)]
    return document, faults


def _name_variant(document: Document, variant: Layer) -> None:
    """So that it is not taken for its base, unless it gives a name of its own."""
    ship = document.get("ship")
    if isinstance(ship, dict) and isinstance(ship.get("name"), str) and not is_dictionary(variant.path):
        ship["name"] += f", {variant.path.stem}"


def _holds(outer: Location, inner: Location) -> bool:
    return inner[: len(outer)] == outer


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
