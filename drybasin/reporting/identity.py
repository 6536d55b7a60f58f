"""Which test a run belongs to: marking a test's runs, and refusing a folder that holds another's."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from drybasin.files.model_test import RESULT, RUN_NAME
from drybasin.files.runs import read_run
from hydro.support.cache import digest
from hydro.support.errors import InputError
from hydro.support.netcdf import attributes_of
from hydro.support.seal import Seal, checksum_of, seal_of
from scenarios.model_test.procedure import ModelTestResult

_REMEDY = "Put the test's own file back, or run the test again."


def identified(result: ModelTestResult) -> ModelTestResult:
    """The result with a `test_id` in each run's data: a digest of what was tested, in which seas, by which code."""
    test_id = digest(
        *(case._design.key for case in result.cases),
        *(repr((case.sea_states, [run.seed for run in case.runs])) for case in result.cases),
    )
    cases = []
    for case in result.cases:
        runs = (replace(run, data=run.data.assign_attrs(test_id=test_id)) for run in case.runs)
        cases.append(replace(case, runs=tuple(runs)))
    return replace(result, cases=tuple(cases))


def run_file_name(stored_path: str) -> str:
    """The last part of a path in `test.json`, which another system may have written."""
    return re.split(r"[/\\]", stored_path)[-1]


def check_runs(folder: Path, dossier: Mapping[str, Any]) -> None:
    """Refuse the folder unless each run in it is the one that the test wrote under that name."""
    files = [file for file in sorted(folder.iterdir()) if re.fullmatch(RUN_NAME, file.name) and file.is_file()]
    if "checksum" in dossier:
        for file in files:
            _check_against_dossier(file, dossier)
    else:
        _check_unsealed(folder, files)


def _check_against_dossier(file: Path, dossier: Mapping[str, Any]) -> None:
    listed = dossier["files"].get(file.name)
    if listed == checksum_of(file):
        return
    attributes = _attributes(file)
    if "drybasin_version" in attributes and attributes.get("test_id") != dossier["test_id"]:
        raise _stranger(file)
    if listed is not None:
        raise InputError(f"{file}: is not the run that this test wrote under that name, or is damaged. {_REMEDY}")


def _check_unsealed(folder: Path, files: list[Path]) -> None:
    """The first release stored no identity. But a run must have the figures that `test.json` gives for it."""
    listed = _listed_runs(folder)
    first_runs: dict[str, Path] = {}  # of each loaded ship
    for file in files:
        attributes = _attributes(file)
        if "drybasin_version" not in attributes:
            continue
        if "checksum" in attributes:  # so it was written by a later release
            raise _stranger(file)
        if listed is not None and not _has_figures(file, listed.get(file.name)):
            raise _stranger(file)
        inputs = json.loads(attributes["inputs"])
        loaded_ship = json.dumps([inputs["tables"], inputs["hull_digest"], inputs["loading"]])
        first_runs.setdefault(loaded_ship, file)
    if len(first_runs) > 1:
        first, second, *_ = first_runs.values()
        raise InputError(f"{first} and {second.name} are runs of different tests. {_REMEDY}")


def _listed_runs(folder: Path) -> dict[str, Any] | None:
    """Each run's summary by its file's name. None without a `test.json`, which a report does not need."""
    try:
        cases = json.loads((folder / RESULT).read_bytes())["cases"]
        return {run_file_name(run["file"]): run for case in cases for run in case["runs"]}
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _has_figures(file: Path, summary: Mapping[str, Any] | None) -> bool:
    if summary is None:
        return False
    data = read_run(file, series_only=True)
    figures = {
        "seed": data.attrs.get("seed", -1),
        "simulated_seconds": data.time.values[-1],
        "greatest_roll": np.abs(data["roll"].values).max(),
        "greatest_deck_water": data.deck_water.values.max(),
    }
    return all(math.isclose(summary[name], value, rel_tol=1e-12) for name, value in figures.items())


def _attributes(file: Path) -> dict[str, Any]:
    """The attributes of a NetCDF file. One that is damaged, or is of another format, has none."""
    try:
        return {} if seal_of(file) is Seal.BROKEN else attributes_of(file)
    except (OSError, ValueError, RuntimeError, AttributeError):
        return {}


def _stranger(file: Path) -> InputError:
    return InputError(f"{file}: is a run of another test. Take it out, and put back any file that it replaced.")
