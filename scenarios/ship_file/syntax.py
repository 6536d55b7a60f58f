"""Parsing a ship file's TOML, past as many faulty lines as can be told apart.

tomllib stops at the first fault. So each faulty line is noted and mended, and the text is parsed again.
"""

import re
import tomllib
import unicodedata
from typing import Any, NamedTuple

from scenarios.ship_file.faults import Fault
from scenarios.ship_file.places import ASSIGNMENT

_MOST_FAULTS = 100
_MOST_QUOTED = 80  # characters of a line, in a message
_PLACEHOLDER = "1979-05-27"  # no key takes a date, so it cannot pass for a value
_PATH = re.compile(
    r'^(?P<opening>\s*(?:hull\.)?(?:mesh|offsets|decay|base|rooms|openings)\s*=\s*")(?P<path>[^"\n]*)"', re.MULTILINE
)
_ESCAPE = re.compile(r"\\\\|\\u[0-9a-fA-F]{4}")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_THOUSANDS = re.compile(r"[1-9]\d*,\d{3}(?!\d)")


class Parsed(NamedTuple):
    """What a ship file's text says, once its faulty lines are mended."""

    document: dict[str, Any] | None  # None if a fault leaves the rest of the file in doubt
    faults: list[Fault]
    unread: set[int]  # the lines whose value is only a placeholder


def parsed(text: str) -> Parsed:
    """Parse the text of a ship file, and collect its faults of syntax."""
    lines = _PATH.sub(_as_typed, text).split("\n")
    faults: list[Fault] = []
    unread: set[int] = set()
    while len(faults) < _MOST_FAULTS:
        mended_text = "\n".join(lines)
        try:
            return Parsed(tomllib.loads(mended_text), faults, unread)
        except (ValueError, RecursionError) as error:
            reason, number = _reason_and_line(error, mended_text)
        line = lines[number - 1]
        assignment = ASSIGNMENT.match(line)
        key = assignment["key"] if assignment else ""
        with_points = _DECIMAL_COMMA.sub(".", line)

        if _is_toml(with_points) and not _is_toml(line):
            faults.append(Fault(key, _on_decimal_comma(line, with_points), number))
            lines[number - 1] = with_points
        elif key and reason.startswith("Cannot overwrite"):
            message = "is given twice in one table. Remove one, or add the heading that is missing."
            faults.append(Fault(key, message, number))
            lines[number - 1] = ""
        else:
            message = f"is not valid TOML ({reason}). The line reads {_quoted(line)!r}. {_remedy(line)}"
            faults.append(Fault(key, message, number))
            placeholder = f"{key} = {_PLACEHOLDER}"
            if not key or _is_toml(line) or not _is_toml(placeholder):
                break
            lines[number - 1] = placeholder
            unread.add(number)
    return Parsed(None, faults, unread)


def _reason_and_line(error: Exception, text: str) -> tuple[str, int]:
    """Before Python 3.14 tomllib gives the line only in its message, and none at the end of the text."""
    reason, _, place = str(error).partition(" (at ")
    line = re.match(r"line (\d+)", place)
    if line:
        return reason, int(line[1])
    return reason, text.rstrip().count("\n") + 1


def _as_typed(assignment: re.Match[str]) -> str:
    r"""TOML would find a tab in "meshes\tanker.stl". A path that was not escaped throughout is taken as it stands."""
    path = assignment["path"]
    if "\\" in _ESCAPE.sub("", path):
        path = path.replace("\\", "/")
    return f'{assignment["opening"]}{path}"'


def _is_toml(line: str) -> bool:
    try:
        tomllib.loads(line)
    except (ValueError, RecursionError):
        return False
    return True


def _quoted(line: str) -> str:
    return line.strip()[:_MOST_QUOTED]


def _on_decimal_comma(line: str, with_points: str) -> str:
    message = f"has a decimal comma. Write a decimal point: {_quoted(with_points)}"
    if _THOUSANDS.search(line):
        message += ", or leave the comma out if it parts the thousands."
    return message


def _remedy(line: str) -> str:
    for character in line:
        if not character.isprintable() and character != "\t":
            return f"It holds a {unicodedata.name(character, repr(character)).lower()}: type the line again."
    if _is_toml(line):
        return "Look above it for a bracket or a quote that is not closed, or for the same heading."
    return "Numbers take a decimal point and no unit, text takes straight quotes, and true and false are lower case."
