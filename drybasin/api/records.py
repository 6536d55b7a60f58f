"""The functions that read a basin's records, and compare the simulator with them."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from drybasin.api.progress import progress_bars
from drybasin.files.claim import (
    PathName,
    claim_folder,
)
from drybasin.files.inputs import settings_inputs, ship_inputs
from drybasin.outputs.records import COMPARISON_FILES, RECORD_FILES, save_comparison, save_record
from hydro.support.errors import InputError
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.design import Design
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from validation.comparison.compare import ComparisonResult, compare_runs
from validation.records.judgement import RecordResult, judge
from validation.records.measurement import Measurement
from validation.records.reading import read_measurement
from validation.records.settings import read_settings


def record(
    file: PathName,
    *,
    mapping: PathName | None = None,
    ship: Ship | None = None,
    loading: str | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
    **settings: Any,
) -> RecordResult:
    """Read a laboratory's record, bring it to full scale, and judge it as a simulated run is judged.

    `settings` are the keys of a `mapping` file, such as `scale=40, units={"phi": "rad"}`, and come before the file's.
    With the `ship`, a decay gives its viscous damping too. `out` names a folder for the clean channels and a page.
    """
    inputs = [file, *settings_inputs(mapping, settings), *ship_inputs(ship)]
    with claim_folder(out, RECORD_FILES, overwrite, inputs) as folder:
        loaded = None if ship is None else (ship, resolve_loading(ship, loading))
        (measurement,) = _measurements([file], mapping, settings, ship)
        with progress_bars(progress) as bars:
            result = judge(measurement, loaded, bars)
        return result if folder is None else save_record(result, folder)


def compare(
    ship: Ship,
    files: PathName | Iterable[PathName],
    *,
    damage: str | None = None,
    loading: str | None = None,
    heeling_moment: bool = True,
    calibrate_on: PathName | Iterable[PathName] = (),
    own_drift: bool = False,
    ensemble: int = 20,
    seed: int = 0,
    mapping: PathName | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
    **settings: Any,
) -> ComparisonResult:
    """Replay the measured waves of each record, and place it in an `ensemble` of other simulated seas.

    Roll damping and the discharge coefficient are fitted to the records in `calibrate_on`, and checked on the others.
    With `own_drift` the ship meets the waves where it drifts itself, and not on the model's measured track.
    `mapping` and `settings` are as for `record`; `probe_distance` is needed. `out` names a folder for a page and data.
    """
    chosen = _paths(calibrate_on)
    if not (paths := list(dict.fromkeys([*_paths(files), *chosen]))):
        raise InputError("files: give one record or more.")
    case = None if damage is None else resolve_damage(ship, damage)
    inputs = [*paths, *settings_inputs(mapping, settings), *ship_inputs(ship)]
    with claim_folder(out, COMPARISON_FILES, overwrite, inputs) as folder:
        measurements = _measurements(paths, mapping, settings, ship)
        design = Design(ship, resolve_loading(ship, loading), case, heeling_moment, method=measurements[0].method)
        with progress_bars(progress) as bars:
            result = compare_runs(
                design,
                measurements,
                calibrate_on=chosen,
                follow=not own_drift,
                ensemble=ensemble,
                seed=seed,
                progress=bars,
            )
        return result if folder is None else save_comparison(result, folder)


def _paths(files: PathName | Iterable[PathName]) -> list[Path]:
    return [Path(file).expanduser().resolve() for file in ([files] if isinstance(files, str | os.PathLike) else files)]


def _measurements(
    files: Iterable[PathName], mapping: PathName | None, options: dict[str, Any], ship: Ship | None
) -> list[Measurement]:
    settings = read_settings(None if mapping is None else Path(mapping).expanduser(), options)
    return [read_measurement(path, settings, ship) for path in _paths(files)]
