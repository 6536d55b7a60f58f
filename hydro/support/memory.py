"""Refusing work that would need more memory than is reasonable, before any is taken."""

import os
from contextlib import suppress

from hydro.support.errors import InputError

_MOST_BYTES = 8e9


def most_bytes() -> float:
    """What one piece of work may take: 8 GB, or all that this computer has if that is less."""
    with suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        installed = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        if installed > 0:
            return min(_MOST_BYTES, installed)
    return _MOST_BYTES


def check_memory(size: float, subject: str, remedy: str) -> None:
    """Refuse work that would need `size` bytes, if that is too much.

    The message begins with `subject` and ends with `remedy`.
    """
    if size > most_bytes():
        raise InputError(
            f"{subject} would need about {size / 1e9:.2f} GB of memory, and the limit is "
            f"{most_bytes() / 1e9:.3g} GB. {remedy}"
        )
