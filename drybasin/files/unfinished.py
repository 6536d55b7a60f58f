"""The subfolder in which a command's finished runs wait until all are done, so that it can resume."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from drybasin.files.claim import FolderClaim
from drybasin.files.locks import TakenError
from drybasin.files.unsealed import is_unsealed_result
from scenarios.runs.store import RunStore, is_intact, is_stored_name

_PARTIAL_NAME = r"\.[0-9a-f]{32}\.partial"  # what a kill leaves of a file that was being written


@dataclass(frozen=True)
class UnfinishedRuns:
    """One command's subfolder. Each command has its own, so that it never deletes the runs of another."""

    name: str
    last_result: str  # the file that the command writes last, which marks it as finished
    owner: str  # the command in a message, such as "a test"

    def store_in(self, folder: FolderClaim | None) -> RunStore:
        """The store of the runs in a claimed folder. Without a folder it keeps nothing."""
        return RunStore(folder.path / self.name if folder else None)

    def is_interrupted(self, folder: Path) -> bool:
        """Whether the command was stopped here. Something of the user's own under the subfolder's name is refused."""
        waiting = folder / self.name
        if not os.path.lexists(waiting):
            return False
        is_folder = waiting.is_dir() and not waiting.is_symlink()
        entries = list(waiting.iterdir()) if is_folder else []
        has_runs = any(is_stored_name(file) or re.fullmatch(_PARTIAL_NAME, file.name) for file in entries)
        if not is_folder or (entries and not has_runs):
            raise TakenError(
                f"{waiting} is not drybasin's, and {self.owner} needs that name for its runs. "
                "Move it away, or choose another place for the results."
            )
        return has_runs and not (folder / self.last_result).exists()

    def remove_from(self, folder: Path) -> None:
        """Delete the stored runs, and then the subfolder if they were all that it held."""
        waiting = folder / self.name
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
