"""One thread at a time in matplotlib, and one notice for the characters that no font has."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from hydro.support.errors import Notice
from hydro.support.threads import SETTINGS

_MISSING_GLYPH = r"Glyph (\d+) .*missing from"
_UNSUPPORTED_SCRIPT = r"Matplotlib currently does not support"  # which follows a missing glyph
_MOST_LISTED = 12

_is_drawing = False  # read and set under the lock


@contextmanager
def drawing(notices: list[str] | None = None) -> Iterator[None]:
    """A block, or a function, that imports or uses matplotlib. Blocks may be nested.

    The outermost one reports missing characters: in `notices` if that is given, and otherwise as a warning.
    """
    global _is_drawing
    missing: dict[str, None] = {}  # a set that keeps its order
    with SETTINGS:
        if _is_drawing:
            yield
            return
        _is_drawing = True
        try:
            with _noting_glyphs(missing):
                yield
        finally:
            _is_drawing = False
    if missing and notices is not None:
        notices.append(_notice(list(missing)))
    elif missing:
        warnings.warn(_notice(list(missing)), Notice, stacklevel=3)


@contextmanager
def _noting_glyphs(missing: dict[str, None]) -> Iterator[None]:
    """Within the block, matplotlib's warnings of missing characters go into `missing` and are not shown."""
    with warnings.catch_warnings():
        show_otherwise = warnings.showwarning

        def show(message: Warning | str, *details: Any, **options: Any) -> None:
            glyph = re.match(_MISSING_GLYPH, str(message))
            if glyph:
                missing[chr(int(glyph[1]))] = None
            else:
                show_otherwise(message, *details, **options)

        warnings.filterwarnings("always", _MISSING_GLYPH)
        warnings.filterwarnings("ignore", _UNSUPPORTED_SCRIPT)
        warnings.showwarning = show
        font_log = logging.getLogger("matplotlib.font_manager")
        font_log.addFilter(_is_not_about_weight)
        try:
            yield
        finally:
            font_log.removeFilter(_is_not_about_weight)


def _is_not_about_weight(record: logging.LogRecord) -> bool:
    """A fallback font may have no bold, which does no harm."""
    return "Failed to find font weight" not in str(record.msg)


def _printable(character: str) -> str:
    return character if character.isprintable() else f"U+{ord(character):04X}"


def _notice(characters: list[str]) -> str:
    listed = " ".join(_printable(character) for character in characters[:_MOST_LISTED])
    more = " …" if len(characters) > _MOST_LISTED else ""
    return (
        f"No font that was found has {listed}{more}, so the pictures show boxes there. Install a Noto Sans font for "
        "that script and delete matplotlib's list of fonts from its cache, or change the names."
    )
