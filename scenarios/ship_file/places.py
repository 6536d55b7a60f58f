"""On which line of a ship file each key stands. tomllib does not tell, so the text is scanned for it."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from scenarios.ship_file.faults import Fault

Location = tuple[int | str, ...]  # the way into the parsed document, such as ("room", 3, "x")

_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADING = re.compile(rf"\s*\[(?P<is_entry>\[?)\s*(?P<name>{_DOTTED})\s*\]\]?\s*(#.*)?")
ASSIGNMENT = re.compile(rf"\s*(?P<key>{_DOTTED})\s*=")


class Lines(NamedTuple):
    """Those of the keys in one ship file, or the rows of one list."""

    file: Path | None  # None for the file that was asked for
    by_location: dict[Location, tuple[str, int]]  # with the key there
    by_key: dict[str, int]


def lines_of(text: str, document: Mapping[str, Any], file: Path | None) -> Lines:
    """Of a ship file's `text`, which parses to `document`."""
    by_location = {location: (key_at(location, document), line) for location, line in _lines_of(text).items()}
    return Lines(file, by_location, dict(by_location.values()))


@dataclass(frozen=True)
class Places:
    """Where each key of a ship was written."""

    files: Sequence[Lines]  # the one that counts most comes first
    overridden: Collection[str]  # the keys that --set changed
    originals: Mapping[str, str]  # the key of each mirrored twin's original

    def located(self, fault: Fault, location: Location = ()) -> Fault:
        """Return the fault with its line. `location` tells apart the entries of a list that have the same name."""
        key = fault.key
        if any(_lies_in(key, overridden) for overridden in self.overridden):
            return replace(fault, is_overridden=True)
        for twin, original in self.originals.items():
            if _lies_in(key, twin):
                key = original + key.removeprefix(twin)

        found = []  # the length of a key that holds this one, with its file and its line
        for lines in self.files:
            at_location = (lines.by_location.get(location[:depth]) for depth in range(len(location), 0, -1))
            for outer, line in (*filter(None, at_location), *lines.by_key.items()):
                if _lies_in(key, outer):
                    found.append((len(outer), lines.file, line))
        if not found:
            return fault
        _, file, line = max(found, key=lambda place: place[0])
        return replace(fault, file=file, line=line)


def _lies_in(key: str, outer: str) -> bool:
    """Whether a key is `outer` itself, or a key or an entry within it."""
    return key == outer or key.startswith((f"{outer}.", f"{outer} (entry"))


def key_at(location: Sequence[int | str], document: Any) -> str:
    """Return the key at a location as --set would name it, with the entries of a list by their names."""
    parts = []
    content = document
    for step in location:
        try:
            content = content[step]
        except (KeyError, IndexError, TypeError):
            content = None
        if isinstance(step, str):
            parts.append(step)
        elif isinstance(content, dict) and content.get("name"):
            parts.append(str(content["name"]))
        else:
            parts[-1] += f" (entry {step + 1})"
    return ".".join(parts)


def _lines_of(text: str) -> dict[Location, int]:
    lines: dict[Location, int] = {}
    entries: Counter[Location] = Counter()  # how many each [[list]] has had so far
    table: Location = ()
    in_long_string = False
    for number, line in enumerate(text.split("\n"), start=1):
        heading = _HEADING.fullmatch(line)
        assignment = ASSIGNMENT.match(line)
        if heading and not in_long_string:
            table = _location_of(heading["name"], entries)
            lines.setdefault(table, number)
            if heading["is_entry"]:
                index = entries[table]
                entries[table] += 1
                table = (*table, index)
                lines[table] = number
        elif assignment and not in_long_string:
            lines.setdefault((*table, *_steps(assignment["key"])), number)
        triple_quotes = line.count('"""') + line.count("'''")
        if triple_quotes % 2 == 1:
            in_long_string = not in_long_string
    return lines


def _location_of(heading: str, entries: Counter[Location]) -> Location:
    """A heading such as [[room.boxes]] continues the last entry of each list on its way."""
    *parents, last = _steps(heading)
    location: Location = ()
    for step in parents:
        location = (*location, step)
        if entries[location]:
            location = (*location, entries[location] - 1)
    return (*location, last)


def _steps(dotted: str) -> list[str]:
    return [step.strip("\"'") for step in re.findall(_KEY, dotted)]
