"""Help with a misspelt name."""

import difflib
from collections.abc import Iterable

_LEAST_LIKENESS = 0.7  # on difflib's scale from 0 to 1


def suggestion(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the known name that is closest to `name`, or else lists them all."""
    names = list(known)
    if not names:
        return "The file has none."
    close = difflib.get_close_matches(name.lower(), names, n=1, cutoff=_LEAST_LIKENESS)
    if close:
        return f"Did you mean {close[0]!r}?"
    return f"Choose from {', '.join(map(repr, names))}."
