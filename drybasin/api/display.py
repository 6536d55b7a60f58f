"""How each result draws itself, and how a notebook shows it."""

import json
from typing import TYPE_CHECKING, Any

from drybasin.plots.drawing import drawing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@drawing()
def figure_of(result: Any) -> "Figure":
    from drybasin.plots import index, overview, records, statics, studies

    drawers: dict[str, Any] = {
        "GzCurve": statics.gz_figure,
        "CheckResult": statics.check_figure,
        "LimitCurves": statics.limits_figure,
        "IndexResult": index.index_figure,
        "RunResult": _run_figure,
        "ModelTestResult": overview.overview_figure,
        "BoundaryResult": studies.boundary_figure,
        "HighestKgResult": studies.highest_kg_figure,
        "SweepResult": studies.sweep_figure,
        "RecordResult": records.record_figure,
        "ComparisonResult": records.comparison_figure,
    }
    return drawers[type(result).__name__](result)


def html_of(result: Any) -> str:
    from drybasin.pages.html import blocks_of, rendered
    from drybasin.summaries import check, index, model_test, records, statics, studies, text

    summaries: dict[str, Any] = {
        "GzCurve": statics.gz_summary,
        "CheckResult": check.check_summary,
        "LimitCurves": check.limits_summary,
        "IndexResult": index.index_summary,
        "RunResult": model_test.run_summary,
        "ModelTestResult": model_test.model_test_summary,
        "BoundaryResult": studies.boundary_summary,
        "HighestKgResult": studies.highest_kg_summary,
        "SweepResult": studies.sweep_summary,
        "RecordResult": records.record_summary,
        "ComparisonResult": records.comparison_summary,
    }
    kind = type(result).__name__
    notices = model_test.all_notices(result) if kind == "ModelTestResult" else result.notices
    return rendered("notebook.html", blocks=blocks_of([*summaries[kind](result), *text.notice_lines(notices)]))


def _run_figure(run: Any) -> "Figure":
    from drybasin.plots.run import RunFigure
    from drybasin.summaries.model_test import run_summary

    limits = json.loads(run.data.attrs["inputs"])["capsize_limits"]
    return RunFigure(with_spectra=False).of(run.data, str(run_summary(run)[0]), limits)
