"""The table and the plots that `validate` writes into a folder."""

from dataclasses import replace

from drybasin.files.claim import (
    FolderClaim,
    Results,
)
from drybasin.files.csv_tables import write_csv
from drybasin.files.writers import write_json, write_png, write_text
from drybasin.plots.drawing import drawing
from drybasin.summaries.validation import markdown_table
from validation.suite import CASES, ValidationResult

_TABLES = ("validation.md", "validation.csv", "validation.json")
VALIDATION_FILES = Results((*_TABLES, *(f"{case.name}.png" for case in CASES)))


@drawing()
def save_validation(result: ValidationResult, folder: FolderClaim) -> ValidationResult:
    from drybasin.plots.validation import validation_figure  # matplotlib is slow to import

    folder.clear()
    cases = tuple(
        replace(case, plot=folder.path / f"{case.name}.png") if case.panels else case for case in result.cases
    )
    for case in cases:
        if case.plot:
            folder.write(case.plot.name, write_png, validation_figure(case))
    result = ValidationResult(cases, tuple(folder.path / name for name in _TABLES))
    markdown, table, data = _TABLES
    folder.write(markdown, write_text, markdown_table(result))
    folder.write(table, write_csv, [{"case": case.name, **vars(one)} for case in cases for one in case.comparisons])
    folder.write(data, write_json, result)
    return result
