"""On which line of a ship file each key stands. tomllib does not tell, so the text is scanned for it."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from scenarios.ship_file.faults import Fault

Location = tuple[int | str, ...]  # the way into the parsed document, such as ("room", 3, "x")

_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?:\s*\.\s*{_KEY})*"
_HEADING = re.compile(rf"\s*\[(?P<is_entry>\[?)\s*(?P<name>{_DOTTED})\s*\]\]?\s*(#.*)?")
ASSIGNMENT = re.compile(rf"\s*(?P<key>{_DOTTED})\s*=")


class Places:
    """The lines of the keys in a ship file's `text`, which parses to `document`, and the keys that --set changed."""

    def __init__(self, text: str, document: Mapping[str, Any], overridden: Iterable[str]) -> None:
        self._overridden = set(overridden)
        self._line_by_location = _lines_of(text)
        self._line_by_key = {key_at(location, document): line for location, line in self._line_by_location.items()}

    def line_at(self, location: Location) -> int | None:
        """Return the line of the key, or else that of the nearest table that holds it."""
        for depth in range(len(location), 0, -1):
            if location[:depth] in self._line_by_location:
                return self._line_by_location[location[:depth]]
        return None

    def located(self, fault: Fault, location: Location | None = None) -> Fault:
        """Return the fault with its line. `location` tells apart the entries of a list that have the same name."""
        if any(_lies_in(fault.key, key) for key in self._overridden):
            return replace(fault, is_overridden=True)
        if location:
            return replace(fault, line=self.line_at(location))
        around = [key for key in self._line_by_key if _lies_in(fault.key, key)]
        nearest = max(around, key=len, default="")
        return replace(fault, line=self._line_by_key.get(nearest))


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
