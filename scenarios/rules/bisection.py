"""The search for a limit, such as the highest KG or wave height that passes, in whole steps."""

from collections.abc import Callable


def highest_passing(passes: Callable[[int], bool], *, passing: int, failing: int) -> int:
    """The step after which `passes` turns false, between a lower one that is known to pass and one known to fail."""
    while failing - passing > 1:
        middle = (passing + failing) // 2
        if passes(middle):
            passing = middle
        else:
            failing = middle
    return passing
