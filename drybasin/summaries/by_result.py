"""Which summary belongs to each kind of result."""

from functools import singledispatch
from typing import Any

from drybasin.summaries.check import check_summary
from drybasin.summaries.comparison import comparison_summary
from drybasin.summaries.design import remedies_summary, screen_summary
from drybasin.summaries.index import index_summary
from drybasin.summaries.limits import limits_summary
from drybasin.summaries.model_test import all_notices, model_test_summary, run_summary
from drybasin.summaries.records import record_summary
from drybasin.summaries.statics import gz_summary
from drybasin.summaries.studies import boundary_summary, highest_kg_summary, sweep_summary
from drybasin.summaries.text import Summary, notice_lines
from scenarios.model_test.procedure import ModelTestResult


@singledispatch
def summary_of(result: object) -> Summary:
    """The tables and paragraphs that describe a result."""
    raise TypeError(f"No summary is registered for a {type(result).__name__}.")


# Each function is registered for the type with which its first argument is annotated.
summary_of.register(gz_summary)
summary_of.register(check_summary)
summary_of.register(limits_summary)
summary_of.register(index_summary)
summary_of.register(run_summary)
summary_of.register(model_test_summary)
summary_of.register(boundary_summary)
summary_of.register(highest_kg_summary)
summary_of.register(sweep_summary)
summary_of.register(screen_summary)
summary_of.register(remedies_summary)
summary_of.register(record_summary)
summary_of.register(comparison_summary)


def summary_with_notices(result: Any) -> Summary:
    """What the terminal shows of a result, followed by its notices. Those of a test include its cases' own."""
    notices = all_notices(result) if isinstance(result, ModelTestResult) else result.notices
    return [*summary_of(result), *notice_lines(notices)]
