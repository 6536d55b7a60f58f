"""The function that compares the simulator with its evidence."""

from collections.abc import Iterable
from pathlib import Path

from drybasin.api.progress import progress_bars
from drybasin.files.claim import (
    PathName,
    claim_folder,
)
from drybasin.outputs.validation import VALIDATION_FILES, save_validation
from validation.suite import ValidationResult, run_validation


def validate(
    *,
    data: PathName | None = None,
    cases: Iterable[str] = (),
    long: bool = False,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> ValidationResult:
    """Compare the simulator with theory, other codes and measurements.

    `data` is the folder of third-party files, without which the cases that need them are not run. `cases` names
    the only ones to run. `long` adds the whole-ship studies. `out` names a folder for the table and the plots.
    """
    names = [cases] if isinstance(cases, str) else list(cases)
    with claim_folder(out, VALIDATION_FILES, overwrite) as folder, progress_bars(progress) as bars:
        result = run_validation(None if data is None else Path(data).expanduser(), names, long, bars)
        return result if folder is None else save_validation(result, folder)
