"""A study's folder: its finished runs, and its results, none of which is ever replaced by a different one."""

import json
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from drybasin.files.claim import FolderClaim, numbered
from drybasin.files.csv_tables import write_csv
from drybasin.files.locks import TakenError
from drybasin.files.paths import check_writable
from drybasin.files.serialise import to_json
from drybasin.files.writers import write_json
from drybasin.pages.html import write_page
from drybasin.plots.drawing import drawing
from drybasin.summaries.studies import boundary_summary, highest_kg_summary, sweep_summary
from hydro.support.netcdf import load_netcdf, write_netcdf
from scenarios.runs.store import RunStore
from scenarios.studies.boundary import BoundaryResult
from scenarios.studies.highest_kg import HighestKgResult
from scenarios.studies.sweep import SweepResult

RUNS = "runs"
# The fields that may differ when the same study is made again.
_OF_THE_OCCASION = ("runs_done", "runs_reused", "notices", "files")


def store_in(folder: FolderClaim | None) -> RunStore:
    """The store of a study's finished runs, which keeps nothing without a folder.

    Its files are named by digests, so they can lie beside whatever else the subfolder holds.
    """
    if folder is None:
        return RunStore()
    check_writable(folder.path / RUNS)
    return RunStore(folder.path / RUNS)


@drawing()
def save_boundary(result: BoundaryResult, folder: FolderClaim) -> BoundaryResult:
    """Write the JSON, the table, the picture and the page. The result is returned with its `files`."""
    from drybasin.plots.studies import boundary_figure  # matplotlib is slow to import

    with folder.writing():
        files = _files(folder, "boundary", ".json", is_same=_holds(to_json(result)))
        result = replace(result, files=files)
        data, table, picture, page = (file.name for file in files)
        folder.write(data, write_json, result)
        folder.write(table, write_csv, [{"hs": point.hs, **vars(point)} for point in result.points])
        write_page(folder, page, boundary_summary(result), {picture: boundary_figure(result)}, result.notices)
    return result


@drawing()
def save_highest_kg(result: HighestKgResult, folder: FolderClaim) -> HighestKgResult:
    """Write the JSON, the table, the picture and the page. The result is returned with its `files`."""
    from drybasin.plots.studies import highest_kg_figure

    rows = [{"damage": case.damage, "kg": point.kg, **vars(point)} for case in result.cases for point in case.points]
    with folder.writing():
        files = _files(folder, "highest-kg", ".json", is_same=_holds(to_json(result)))
        result = replace(result, files=files)
        data, table, picture, page = (file.name for file in files)
        folder.write(data, write_json, result)
        folder.write(table, write_csv, rows)
        write_page(folder, page, highest_kg_summary(result), {picture: highest_kg_figure(result)}, result.notices)
    return result


@drawing()
def save_sweep(result: SweepResult, folder: FolderClaim) -> SweepResult:
    """Write the NetCDF file, the table, the picture and the page. The result is returned with its `files`."""
    from drybasin.plots.studies import sweep_figure

    frame = result.data.drop_vars("capsize_probability").to_dataframe().reset_index()
    rows = (dict(zip(frame.columns, row, strict=True)) for row in frame.itertuples(index=False, name=None))
    with folder.writing():
        files = _files(folder, "sweep", ".nc", is_same=lambda file: load_netcdf(file).identical(result.data))
        data, table, picture, page = (file.name for file in files)
        folder.write(data, write_netcdf, result.data)
        folder.write(table, write_csv, rows)
        write_page(folder, page, sweep_summary(result), {picture: sweep_figure(result)}, result.notices)
    return replace(result, file=files[0], files=files)


def _files(folder: FolderClaim, stem: str, suffix: str, is_same: Callable[[Path], bool]) -> tuple[Path, ...]:
    """The data, the table, the picture and the page, under the first name that is free or holds this very result."""
    for name in numbered(stem):
        files = tuple(folder.path / f"{name}{end}" for end in (suffix, ".csv", ".png", ".html"))
        present = [file for file in files if os.path.lexists(file)]
        with suppress(TakenError, OSError, ValueError):  # a name that holds anything else is passed over
            folder.take_over(present)
            if not present or is_same(files[0]):
                break
    return files


def _holds(result: str) -> Callable[[Path], bool]:
    """A test of whether a JSON file holds the same findings as `result`, which is JSON too."""

    def findings(text: str) -> dict[str, object]:
        return {name: value for name, value in dict(json.loads(text)).items() if name not in _OF_THE_OCCASION}

    return lambda file: findings(file.read_text(encoding="utf-8")) == findings(result)
