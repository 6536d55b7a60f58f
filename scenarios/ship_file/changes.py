"""Changing a parsed ship file, by the tables of a variant or by --set."""

import copy
from collections.abc import Collection, Iterator, Mapping
from itertools import permutations
from typing import Any

from scenarios.ship_file.documents import NAMED_LISTS, Document, entries_of
from scenarios.ship_file.loading_tables import MOMENT_SOURCES, WAYS_TO_FLOAT
from scenarios.ship_file.mirroring import add_twins
from scenarios.spelling import suggestion

# For each table, ways of saying one thing. To set a key of one removes those of the others, which would contradict it.
_ALTERNATIVES: dict[str, list[tuple[tuple[str, ...], ...]]] = {
    "loading": [(("kg",), ("gm",)), WAYS_TO_FLOAT],
    "heeling_moments": [((moment,), (source,)) for moment, source in MOMENT_SOURCES.items()],
    "roll_damping": [(("decay",), ("linear", "quadratic"))],
    "hull": [(("mesh",), ("offsets",))],
    "room": [(("x", "y"), ("plan",), ("boxes",), ("mesh",)), (("z",), ("boxes",), ("mesh",))],
    "opening": [(("y",), ("side",))],
}
_SUMMED = ("kg", "gm", "tcg", "free_surface_moment")  # which a loading's new weights replace


class ChangeError(Exception):
    """A change cannot be made. The message says why, and what to do."""


def change_table(document: Document, table: str, keys: Mapping[str, Any]) -> None:
    """Set some keys of a table, which is added if it is missing."""
    if keys.get("remove") is True:
        if document.pop(table, None) is None:
            raise ChangeError(f"there is no [{table}] to remove.")
        return
    target = document.setdefault(table, {})
    if not isinstance(target, dict):
        raise ChangeError(f"{table} is not a table.")
    _set_keys(target, table, keys)


def change_entry(document: Document, table: str, name: str, keys: Mapping[str, Any], may_add: bool) -> None:
    """Set some keys of the entry of that name in a list. A mirrored one's twin becomes an entry of its own for that."""
    add_twins(document, only=(table, name))
    named = {str(entry.get("name")): entry for entry in entries_of(document, table)}
    if name not in named and name.strip("\"'") in named:
        name = name.strip("\"'")
    is_removal = keys.get("remove") is True
    if name not in named:
        if is_removal or not may_add:
            purpose = "remove" if is_removal else "set"
            raise ChangeError(f"there is no {table} named {name!r} to {purpose}. {suggestion(name, named)}")
        if not isinstance(document.setdefault(table, []), list):
            raise ChangeError(f"{table} is not a list of tables.")
        named[name] = {"name": name}
        document[table].append(named[name])
    if is_removal:
        document[table] = [entry for entry in document[table] if entry is not named[name]]
    else:
        _set_keys(named[name], table, keys)


def merge(document: Document, variant: Document) -> Iterator[tuple[str, str]]:
    """Make a variant's changes in its base's `document`. Yields the key and the message of each that cannot be made."""
    for table, content in copy.deepcopy(variant).items():
        entries = entries_of(variant, table)
        names = [entry.get("name") for entry in entries]
        has_names = bool(entries) and len(entries) == len(content) and all(isinstance(name, str) for name in names)
        if table in NAMED_LISTS and has_names:
            # Those that are written in the base come first, so that a twin has its original's changes too.
            written = [entry.get("name") for entry in entries_of(document, table)]
            for entry in sorted(content, key=lambda entry: entry["name"] not in written):
                try:
                    if names.count(entry["name"]) > 1:
                        raise ChangeError(f"the name is used {names.count(entry['name'])} times. Give each its own.")
                    change_entry(document, table, entry["name"], entry, may_add=True)
                except ChangeError as error:
                    yield f"{table}.{entry['name']}", str(error)
        elif isinstance(content, dict) and table not in NAMED_LISTS:
            try:
                change_table(document, table, content)
            except ChangeError as error:
                yield table, str(error)
        elif table in NAMED_LISTS:
            if content != []:
                yield table, f"is a list of tables. Write [[{table}]] for each entry, and give it a name."
        else:
            document[table] = content


def alternatives_to(table: str, keys: Collection[str]) -> list[str]:
    """The keys of a table that these would contradict."""
    pairs = [pair for ways in _ALTERNATIVES.get(table, ()) for pair in permutations(ways, 2)]
    contradicted = [key for way, other in pairs if any(key in keys for key in way) for key in other]
    return [*contradicted, *(_SUMMED if table == "loading" and "weights" in keys else ())]


def _set_keys(target: dict[str, Any], table: str, keys: Mapping[str, Any]) -> None:
    removed = keys.get("remove") or []
    if not isinstance(removed, list):
        raise ChangeError('write remove = true, or list the keys to remove, as in remove = ["kxx"].')
    for key in removed:
        if not isinstance(key, str) or target.pop(key, None) is None:
            raise ChangeError(f"there is no key {key!r} to remove. {suggestion(str(key), target)}")
    for key in alternatives_to(table, keys):
        target.pop(key, None)
    target.update({key: value for key, value in keys.items() if key != "remove"})
