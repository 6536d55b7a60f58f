"""The table of the validation cases."""

from drybasin.summaries.text import Summary, table
from validation.evidence import Comparison
from validation.suite import ValidationResult

HEADINGS = ("Case", "Quantity", "Reference", "Result", "Error", "Tolerance", "Outcome")


def validation_rows(result: ValidationResult) -> list[list[str]]:
    """The cells under `HEADINGS`: a row for each comparison, and one for each case that was not run."""
    rows = []
    for case in result.cases:
        if case.why_not_run:
            rows.append([case.name, case.why_not_run, "", "", "", "", case.status])
        rows += [[case.name, *_cells(comparison)] for comparison in case.comparisons]
    return rows


def _cells(comparison: Comparison) -> list[str]:
    error = f"{comparison.error:z.1f}" if comparison.error_unit == "%" else f"{comparison.error:z.2g}"
    reference = f"{comparison.reference:z.4g}"
    if comparison.reference_range:
        reference = "{:.3g} to {:.3g}".format(*comparison.reference_range)
    return [
        comparison.quantity,
        _with_unit(reference, comparison.unit),
        _with_unit(f"{comparison.result:z.4g}", comparison.unit),
        _with_unit(error, comparison.error_unit),
        _with_unit(f"{comparison.tolerance:g}", comparison.error_unit),
        "met" if comparison.passes else "missed",
    ]


def _with_unit(figure: str, unit: str) -> str:
    return f"{figure}{unit}" if unit in ("", "°") else f"{figure} {unit}"


def markdown_table(result: ValidationResult) -> str:
    """The table as the manual holds it."""
    rule = ("---", "---", "--:", "--:", "--:", "--:", "---")
    return "".join(f"| {' | '.join(row)} |\n" for row in (HEADINGS, rule, *validation_rows(result)))


def validation_summary(result: ValidationResult) -> Summary:
    """The table, and how many cases met their tolerances."""
    statuses = [case.status for case in result.cases]
    counts = ", ".join(f"{statuses.count(status)} {status}" for status in ("met", "missed", "not run"))
    summary: Summary = [
        table(HEADINGS, validation_rows(result), left=(0, 1, 6)),
        "",
        f"Cases: {counts}",
        "None checks the capsize prediction against a measured damaged ship.",
    ]
    if result.files:
        summary.append(f"The table and a plot for each case are in {result.files[0].parent}")
    return summary
