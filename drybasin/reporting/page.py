"""The report's page, from a test's folder alone."""

import json
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from drybasin.files.model_test import DOSSIER, OVERVIEW, RESULT
from drybasin.files.runs import read_run
from drybasin.film.film import film_of
from drybasin.pages.html import Block, picture, png_of, rendered
from drybasin.pages.player import player
from drybasin.plots.arrangement import arrangement_figure
from drybasin.plots.overview import overview_figure
from drybasin.plots.run import RunFigure, trials_figure
from drybasin.plots.statics import curves_figure
from drybasin.reporting.dossier import FORMAT_VERSION
from drybasin.reporting.identity import check_runs
from hydro.support.errors import InputError
from hydro.support.seal import checksum_of, fields_are_intact, without_seal

_FILMED_SECONDS = 2000.0  # the last of a longer run


def report_page(folder: Path) -> str:
    dossier = _stored(folder / DOSSIER)
    if isinstance(dossier, dict) and dossier.get("format_version", 0) > FORMAT_VERSION:
        raise InputError(f"{folder / DOSSIER}: its format is newer than this drybasin reads. Upgrade drybasin.")
    if isinstance(dossier, dict) and {"checksum", "files"} & set(dossier) and not fields_are_intact(dossier):
        raise InputError(f"{folder / DOSSIER}: is damaged, for it fails its checksum. Run the test again.")
    run_figure = RunFigure()
    try:
        check_runs(folder, dossier)
        sections = [
            {**section, "blocks": [_drawn(block, folder, run_figure, dossier) for block in section["blocks"]]}
            for section in dossier["sections"]
        ]
        return rendered("report.html", **{**dossier, "sections": sections})
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{folder}: the stored results are incomplete ({error!r}). Run the test again.") from error


def _stored(file: Path, **options: Any) -> Any:
    try:
        return json.loads(file.read_text(encoding="utf-8-sig"), **options)
    except FileNotFoundError:
        raise InputError(
            f"{file.parent}: holds no {file.name}. Name a folder that `drybasin test` has finished."
        ) from None
    except (OSError, ValueError) as error:
        raise InputError(f"{file}: cannot be read ({error}). Run the test again.") from None


def _with_attributes(fields: dict[str, Any]) -> Any:
    """Stands in for a result, which the plots only read."""
    return SimpleNamespace(**fields)


def _drawn(block: Block, folder: Path, run_figure: RunFigure, dossier: dict[str, Any]) -> Block:
    match block["kind"]:
        case "film":
            data = read_run(folder / Path(block["file"]).name)
            return player(film_of(data, block["file"], float(data.time[-1]) - _FILMED_SECONDS), block["roll_limit"])
        case "run":
            data = read_run(folder / Path(block["file"]).name, series_only=True)
            return picture(
                png_of(run_figure.of(data, block["title"], block["limits"], block["spectra"])), block["title"]
            )
        case "overview":
            return picture(_overview(folder, dossier.get("files", {}).get(OVERVIEW)), "Roll and deck water of all runs")
        case "figure" if block["name"] == "residual curves":
            fields = json.loads(json.dumps(block["data"]), object_hook=_with_attributes)
            return picture(png_of(curves_figure(fields.cases, fields.hs, fields.rules)), block["alt"])
        case "figure":
            draw: Any = {"arrangement": arrangement_figure, "trials": trials_figure}[block["name"]]
            return picture(png_of(draw(**block["data"])), block["alt"])
    return block


def _overview(folder: Path, checksum: str | None) -> bytes:
    """The folder's picture, or a new one if that is gone or is not the test's own."""
    file = folder / OVERVIEW
    if file.is_file() and checksum in (None, checksum_of(file)) and (png := file.read_bytes()).startswith(b"\x89PNG"):
        return without_seal(png)
    result = _stored(folder / RESULT, object_hook=_with_attributes)
    for run in (run for case in result.cases for run in case.runs):
        run.data = read_run(folder / run.file.replace("\\", "/").rpartition("/")[2], series_only=True)
    return png_of(overview_figure(result))
