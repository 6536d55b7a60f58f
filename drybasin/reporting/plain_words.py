"""Keeping the names of files, keys and options, which mean nothing to an owner, in the report's last section."""

import re

from scenarios.ship.ship import Ship

# An option, a table, a dotted or underscored key, a file's name, or a path.
_INPUT_NAME = re.compile(r"--[a-z]|\[[a-z]|[A-Za-z]{2}[._][A-Za-z]{2}|(^|\s)(/|[A-Z]:\\)\w")
# An aside that only tells the user which option or key to give.
_HINT = re.compile(r" \((drybasin \w+ )?--[a-z-]+\)|; \w+\.\w+ sets it")


def without_hints(text: str) -> str:
    """A notice or a finding, less its asides to the user of the program."""
    return _HINT.sub("", text)


def is_about_input(notice: str, ship: Ship) -> bool:
    """Whether a notice cannot be understood without the ship file or the command."""
    return ship.path.name in notice or bool(_INPUT_NAME.search(without_hints(notice)))
