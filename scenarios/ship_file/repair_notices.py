"""Folding the routine repairs of a mesh into one line, so that they do not bury what bears on a verdict."""

import re
from collections.abc import Iterable

# How the notice of each repair begins, and its short form. A closed hole is not routine: it may have been meant.
_ROUTINE = {
    "is half a hull": "mirrored the half hull",
    "stitched cracks": "stitched cracks",
    r"left out \d+ repeated or degenerate": "left out degenerate triangles",
    r"left out \d+ triangles of": "left out sheets",
    r"turned \d+ inward-facing": "turned triangles outward",
    "closed the open top": "closed the top",
    "closed the open transom": "closed the transom",
    r"joined \d+ overlapping": "joined overlapping solids",
    r"simplified [\d,]+ triangles": "simplified it",
}


def folded(notices: Iterable[str]) -> tuple[str, ...]:
    """The other notices, and then a line for each file. A file with only one repair keeps its own notice."""
    others: list[str] = []
    repairs: dict[str, dict[str, str]] = {}  # for each file: the short form of each notice
    for notice in notices:
        matches = ((re.match(f"(.+): {start}", notice), short) for start, short in _ROUTINE.items())
        if found := next(((match[1], short) for match, short in matches if match), None):
            repairs.setdefault(found[0], {})[notice] = found[1]
        else:
            others.append(notice)
    for file, own in repairs.items():
        summary = f"{file}: routine repairs: {', '.join(dict.fromkeys(own.values()))}. `drybasin show` has the details."
        others.append(summary if len(own) > 1 else next(iter(own)))
    return tuple(others)
