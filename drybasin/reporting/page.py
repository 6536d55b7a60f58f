"""The report's page, from a test's folder alone."""

import json
from collections.abc import Mapping
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from drybasin.files.model_test import DOSSIER, OVERVIEW, RESULT
from drybasin.files.runs import read_run
from drybasin.film.film import film_of
from drybasin.pages.html import Block, picture, png_of, rendered
from drybasin.pages.player import player
from drybasin.plots.arrangement import arrangement_figure
from drybasin.plots.explanation import explanation_figure
from drybasin.plots.overview import overview_figure
from drybasin.plots.run import RunFigure, trials_figure
from drybasin.plots.statics import curves_figure
from drybasin.reporting.dossier import FORMAT_VERSION
from drybasin.reporting.identity import check_runs, run_file_name
from hydro.support.errors import InputError
from hydro.support.seal import checksum_of, fields_are_intact, without_seal

_FIGURES = {"arrangement": arrangement_figure, "trials": trials_figure, "explanation": explanation_figure}
_FILMED_SECONDS = 2000.0  # the last of a longer run
_ADDED_LATER: dict[str, Any] = {"cover": {}, "headlines": [], "margin": None}  # than the first release's dossiers


def report_page(folder: Path, cover: Mapping[str, str]) -> str:
    """The HTML of the report on the test in this folder. It needs neither the ship nor a new run.

    The lines of the `cover` replace those that are stored under the same labels, and an empty one removes its own.
    """
    dossier = _stored(folder / DOSSIER)
    if isinstance(dossier, dict):  # anything else is refused below, as incomplete
        _check_dossier(folder / DOSSIER, dossier)
    run_figure = RunFigure()
    try:
        check_runs(folder, dossier)
        sections = []
        for section in dossier["sections"]:
            blocks = [_drawn(block, folder, run_figure, dossier) for block in section["blocks"]]
            sections.append({**section, "blocks": blocks})
        dossier = {**_ADDED_LATER, **dossier}
        return rendered("report.html", **{**dossier, "sections": sections, "cover": {**dossier["cover"], **cover}})
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{folder}: the stored results are incomplete ({error!r}). Run the test again.") from error


def _check_dossier(file: Path, dossier: dict[str, Any]) -> None:
    if dossier.get("format_version", 0) > FORMAT_VERSION:
        raise InputError(f"{file}: its format is newer than this drybasin reads. Upgrade drybasin.")
    was_sealed = "checksum" in dossier or "files" in dossier  # the first release wrote neither
    if was_sealed and not fields_are_intact(dossier):
        raise InputError(f"{file}: is damaged, for it fails its checksum. Run the test again.")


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
    """The picture or the player that a block of the dossier names. Any other block is returned as it is."""
    match block["kind"]:
        case "film":
            data = read_run(folder / Path(block["file"]).name)
            film = film_of(data, block["file"], start=float(data.time[-1]) - _FILMED_SECONDS)
            return player(film, block["roll_limit"])
        case "run":
            data = read_run(folder / Path(block["file"]).name, series_only=True)
            figure = run_figure.of(data, block["title"], block["limits"], block["spectra"])
            return picture(png_of(figure), block["title"])
        case "overview":
            checksum = dossier.get("files", {}).get(OVERVIEW)
            return picture(_overview(folder, checksum), "Roll and deck water of all runs")
        case "figure" if block["name"] == "residual curves":
            fields = json.loads(json.dumps(block["data"]), object_hook=_with_attributes)
            return picture(png_of(curves_figure(fields.cases, fields.hs, fields.rules)), block["alt"])
        case "figure":
            draw: Any = _FIGURES[block["name"]]
            return picture(png_of(draw(**block["data"])), block["alt"])
    return block


def _overview(folder: Path, checksum: str | None) -> bytes:
    """The folder's picture, or a new one if that is gone or is not the test's own."""
    file = folder / OVERVIEW
    if file.is_file() and checksum in (None, checksum_of(file)):
        png = file.read_bytes()
        if png.startswith(b"\x89PNG"):
            return without_seal(png)
    result = _stored(folder / RESULT, object_hook=_with_attributes)
    for case in result.cases:
        for run in case.runs:
            run.data = read_run(folder / run_file_name(run.file), series_only=True)
    return png_of(overview_figure(result))
