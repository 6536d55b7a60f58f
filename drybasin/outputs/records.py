"""The pages and data that `record` and `compare` write into a folder."""

from collections.abc import Iterable
from dataclasses import replace

from drybasin.files.claim import (
    FolderClaim,
    Results,
    numbered,
)
from drybasin.files.csv_tables import write_csv
from drybasin.files.unfinished import UnfinishedRuns
from drybasin.files.writers import write_json, write_text
from drybasin.plots.drawing import drawing
from drybasin.summaries.records import comparison_summary, record_summary
from hydro.support.netcdf import LONGEST_NAME, netcdf_name, write_netcdf
from validation.comparison.compare import ComparisonResult
from validation.records.judgement import RecordResult

RECORD_FILES = Results(("record.html", "record.json", "record.nc"))
COMPARISON_RUNS = UnfinishedRuns(name="compare-unfinished", last_result="compare.json", owner="a comparison")
COMPARISON_FILES = Results(
    ("compare.html", "compare.json", "compare.csv"), r"compare-run\d{2,}\.nc", COMPARISON_RUNS.is_interrupted
)


@drawing()
def save_record(result: RecordResult, folder: FolderClaim) -> RecordResult:
    from drybasin.pages.html import picture, png_of, result_page
    from drybasin.plots.records import record_figure  # matplotlib is slow to import

    page, summary, series = RECORD_FILES.names
    pictures = [picture(png_of(record_figure(result)), "The channels")]
    folder.clear()
    folder.write(page, write_text, result_page(record_summary(result), pictures, result.notices))
    folder.write(series, write_netcdf, result.data.rename(_netcdf_names(map(str, result.data))))
    result = replace(result, files=tuple(folder.path / name for name in RECORD_FILES.names))
    folder.write(summary, write_json, result)
    return result


def _netcdf_names(names: Iterable[str]) -> dict[str, str]:
    """A different one for each channel, and short enough to take a number."""
    given: dict[str, str] = {}
    for name in names:
        allowed = netcdf_name(name.replace("/", "∕")).encode()[: LONGEST_NAME - 8].decode(errors="ignore").rstrip(" ")
        given[name] = next(one for one in numbered(allowed) if one not in given.values())
    return given


@drawing()
def save_comparison(result: ComparisonResult, folder: FolderClaim) -> ComparisonResult:
    from drybasin.pages.html import picture, png_of, result_page
    from drybasin.plots.records import ensemble_figure, overlay_figure

    page, summary, table = COMPARISON_FILES.names
    pictures = [picture(png_of(overlay_figure(run)), f"{run.file.name}, measured and simulated") for run in result.runs]
    pictures += [
        picture(png_of(ensemble_figure(one)), "The measured runs among simulated seas") for one in result.ensembles
    ]
    folder.clear()
    folder.write(page, write_text, result_page(comparison_summary(result), pictures, result.notices))
    folder.write(
        table,
        write_csv,
        (
            {
                **{"record": run.file.name, "coefficients": state, "calibrated_on": run.calibrated_on, "channel": name},
                **{
                    f"{side}_{key}": value
                    for side in ("measured", "simulated")
                    for key, value in vars(getattr(one, side)).items()
                },
                **{key: value for key, value in vars(one).items() if key not in ("measured", "simulated")},
            }
            for run in result.runs
            for state, errors in (("as given", run.errors), ("calibrated", run.calibrated_errors or {}))
            for name, one in errors.items()
        ),
    )
    series = [f"compare-run{number:02}.nc" for number in range(1, len(result.runs) + 1)]
    for run, name in zip(result.runs, series, strict=True):
        folder.write(name, write_netcdf, run.data.assign_attrs(record=str(run.file)))
    result = replace(result, files=tuple(folder.path / name for name in (page, summary, table, *series)))
    folder.write(summary, write_json, result)  # last, since it marks the comparison as finished
    COMPARISON_RUNS.remove_from(folder.path)
    return result
