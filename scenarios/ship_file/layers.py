"""The files that make one ship: a ship file, the base that it may be a variant of, and the lists that they name."""

import copy
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hydro.support.errors import InputError
from hydro.support.text_file import decoded
from scenarios.ship_file.documents import Document, entries_of
from scenarios.ship_file.faults import Fault, refusal
from scenarios.ship_file.lists import read_list
from scenarios.ship_file.named_files import beside
from scenarios.ship_file.overrides import plain
from scenarios.ship_file.places import Lines, lines_of
from scenarios.ship_file.syntax import parsed

MOST_MEGABYTES = 2
_LISTED = {"rooms": "room", "openings": "opening"}  # the keys of [lists]
_PATH_KEYS = (("hull", "mesh"), ("hull", "offsets"), ("roll_damping", "decay"))
_DICTIONARY = "dictionary"  # stands for the file's name of a ship that has none


@dataclass(frozen=True, eq=False)
class Layer:
    """One ship file, with the entries of its lists. Its paths are relative to the last of the layers."""

    path: Path
    document: Document
    lines: tuple[Lines, ...]  # its own, and then those of its lists
    faults: tuple[Fault, ...]
    unread: frozenset[int]  # the lines whose value is only a placeholder
    notices: tuple[str, ...]
    listed: dict[str, list[str]] = field(default_factory=dict)  # the names in each of its lists, by the key of [lists]


def read_layers(source: Path | Mapping[str, Any], examples: Mapping[str, Path]) -> tuple[Layer, ...]:
    """The first base comes first. A `base` may be one of the `examples`. A dictionary lies in the working folder."""
    layers = [_layer(source, last=None)]
    while "base" in layers[-1].document:
        variant = layers[-1]
        base = _base_of(variant, examples)
        if any(base == layer.path for layer in layers):
            raise _refused(variant, "base", "leads back to a file that rests on this one. Name the original ship.")
        layers.append(_layer(base, last=layers[0].path))
    return tuple(reversed(layers))


def drop_replaced_lists(document: Document, earlier: Sequence[Layer], variant: Layer) -> None:
    """Take out of a base's `document` the entries of each list that the variant replaces or removes."""
    lists = variant.document.get("lists")
    if not isinstance(lists, dict):
        return
    removed = lists.get("remove")
    for key, table in _LISTED.items():
        if key in lists or removed is True or (isinstance(removed, list) and key in removed):
            names = [name for layer in earlier for name in layer.listed.get(key, ())]
            document[table] = [entry for entry in entries_of(document, table) if entry.get("name") not in names]


def is_dictionary(path: Path) -> bool:
    """Whether a ship's path only stands for a dictionary."""
    return path.name == _DICTIONARY and not path.is_file()


def _base_of(variant: Layer, examples: Mapping[str, Path]) -> Path:
    written = variant.document["base"]
    if not isinstance(written, str):
        raise _refused(variant, "base", 'write the path of a ship file in quotes, such as base = "ship.toml".')
    with suppress(OSError, ValueError):
        if beside(variant.path, written).is_file():
            return beside(variant.path, written).resolve()
    if written in examples:
        return examples[written].resolve()
    raise _refused(variant, "base", f"there is no file {written!r}. Give its path from this file's folder.")


def _refused(layer: Layer, key: str, message: str) -> InputError:
    return refusal(str(layer.path), [Fault(key, message, layer.lines[0].by_key.get(key))])


def _layer(source: Path | Mapping[str, Any], last: Path | None) -> Layer:
    """`last` is the variant that was asked for, unless this is it."""
    if not isinstance(source, Path):
        document = plain(dict(source))
        own = Layer(Path.cwd() / _DICTIONARY, copy.deepcopy(document), (Lines(None, {}, {}),), (), frozenset(), ())
        return _with_lists(own)
    text, notices = decoded(source, MOST_MEGABYTES)
    syntax = parsed(text)
    if syntax.document is None or (last and syntax.faults):
        raise refusal(str(source), syntax.faults)
    lines = lines_of(text, syntax.document, file=source if last else None)
    layer = Layer(source, syntax.document, (lines,), tuple(syntax.faults), frozenset(syntax.unread), tuple(notices))
    if last:
        for table, key in _paths_in(layer.document):
            table[key] = relative_path(beside(source, table[key]), last.parent)
    return _with_lists(layer)


def _paths_in(document: Document) -> Iterator[tuple[dict[str, Any], str]]:
    tables = [(document.get(table), key) for table, key in _PATH_KEYS]
    for table, key in (*tables, *((room, "mesh") for room in entries_of(document, "room"))):
        if isinstance(table, dict) and isinstance(table.get(key), str):
            yield table, key


def relative_path(file: Path, folder: Path) -> str:
    """As a ship file in that folder would name the file."""
    with suppress(ValueError):  # on another drive
        return Path(os.path.relpath(file, folder)).as_posix()
    return file.as_posix()


def _with_lists(layer: Layer) -> Layer:
    """A list's entries follow those that are written in the file. What else [lists] holds is checked later."""
    lists = layer.document.get("lists")
    for key, table in _LISTED.items():
        written = lists.get(key) if isinstance(lists, dict) else None
        if not isinstance(written, str) or not isinstance(layer.document.get(table, []), list):
            continue
        file = beside(layer.path, written)
        try:
            listed = read_list(file, table)
        except InputError as error:
            raise _refused(layer, f"lists.{key}", str(error)) from None
        layer.document.setdefault(table, []).extend(listed.entries)
        layer.listed[key] = [entry["name"] for entry in listed.entries]
        rows = {f"{table}.{entry['name']}": row for entry, row in zip(listed.entries, listed.rows, strict=True)}
        layer = replace(layer, lines=(*layer.lines, Lines(file, {}, rows)), notices=(*layer.notices, *listed.notices))
    return layer
