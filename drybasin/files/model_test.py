"""The names in a model test's folder, and the subfolder in which its runs wait until all are done."""

import os
import re
from contextlib import suppress
from pathlib import Path

from drybasin.files.claim import Results
from drybasin.files.locks import TakenError
from drybasin.files.unsealed import is_unsealed_result
from scenarios.runs.store import is_intact, is_stored_name

REPORT = "report.html"
OVERVIEW = "overview.png"
RESULT = "test.json"
DOSSIER = "dossier.json"
UNFINISHED = "unfinished"
RUN_NAME = r"case\d+-[a-z0-9-]+-run\d{2,}\.nc"

_PARTIAL_NAME = r"\.[0-9a-f]{32}\.partial"  # what a kill leaves of a file that was being written


def is_interrupted(folder: Path) -> bool:
    """Whether a test was stopped here. An `unfinished` that is the user's own is refused."""
    waiting = folder / UNFINISHED
    if not os.path.lexists(waiting):
        return False
    is_folder = waiting.is_dir() and not waiting.is_symlink()
    entries = list(waiting.iterdir()) if is_folder else []
    has_runs = any(is_stored_name(file) or re.fullmatch(_PARTIAL_NAME, file.name) for file in entries)
    if not is_folder or (entries and not has_runs):
        raise TakenError(
            f"{waiting} is not drybasin's, and a test needs that name for its runs. "
            "Move it away, or choose another place for the results."
        )
    return has_runs and not (folder / RESULT).exists()


def remove_unfinished(folder: Path) -> None:
    """Delete the stored runs, and then the subfolder if they were all that it held."""
    waiting = folder / UNFINISHED
    with suppress(OSError):
        stored = [file for file in waiting.iterdir() if _is_stored_run(file)]
        for file in stored:
            file.unlink()
        if stored:
            waiting.rmdir()


def _is_stored_run(file: Path) -> bool:
    if file.is_symlink() or not file.is_file():
        return False
    if re.fullmatch(_PARTIAL_NAME, file.name):
        return True
    return is_stored_name(file) and (is_intact(file) or is_unsealed_result(file))


TEST_FILES = Results((REPORT, OVERVIEW, RESULT, DOSSIER), RUN_NAME, is_interrupted)
