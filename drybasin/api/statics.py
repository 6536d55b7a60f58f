"""The functions that need no waves."""

from collections.abc import Iterable

from drybasin.api.progress import progress_bars
from drybasin.files.claim import (
    PathName,
    claim_folder,
)
from drybasin.files.inputs import ship_inputs
from drybasin.outputs.statics import CHECK_FILES, GZ_FILES, LIMIT_FILES, save_check, save_gz, save_limits
from scenarios.load_ship import under_rules
from scenarios.protocol.seaway import GREATEST_HS
from scenarios.rules.seasons import wave_height
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from scenarios.statics.check import CheckResult, check_loading
from scenarios.statics.curves import GzCurve, Hydrostatics, gz_curve, hydrostatics
from scenarios.statics.limits import LimitCurves, limit_curves

__all__ = ["CheckResult", "GzCurve", "Hydrostatics", "LimitCurves", "check", "gz", "hydrostatics", "limits"]


def gz(
    ship: Ship,
    *,
    damage: str | None = None,
    loading: str | None = None,
    hs: float | None = None,
    angles: Iterable[float] | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
) -> GzCurve:
    """The GZ curve with free sinkage and trim; when damaged, by lost buoyancy at constant displacement.

    `hs` (m) adds the Stockholm water on deck to the levers. `out` names a folder for a table and a plot.
    """
    with claim_folder(out, GZ_FILES, overwrite, ship_inputs(ship)) as folder:
        curve = gz_curve(ship, damage, loading, hs, angles)
        return curve if folder is None else save_gz(curve, folder)


def check(
    ship: Ship,
    *,
    loading: str | None = None,
    hs: float | None = None,
    season: str | None = None,
    rules: str | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> CheckResult:
    """Judge every damage case by `rules`, and with the Stockholm water on deck for a sea of `hs` (m).

    The rules are by default the ship file's, or else SOLAS 90. Hs is by default 4 m, or that of a `season` of the
    file. `out` names a folder for the tables and plots.
    """
    ship, hs = under_rules(ship, rules), wave_height(ship, hs, season, GREATEST_HS)
    with claim_folder(out, CHECK_FILES, overwrite, ship_inputs(ship)) as folder, progress_bars(progress) as bars:
        result = check_loading(ship, resolve_loading(ship, loading), hs, bars, season)
        return result if folder is None else save_check(result, ship, folder)


def limits(
    ship: Ship,
    *,
    loading: str | None = None,
    hs: float = GREATEST_HS,
    draughts: Iterable[float] | None = None,
    trims: Iterable[float] | None = None,
    tested_gm: float | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> LimitCurves:
    """The limiting KG and GM over draught and trim, with and without water on deck.

    By default at six draughts from lightship to subdivision, and at the loading's trim and 0.5 % LBP either way.
    `tested_gm` (m) is the intact GM with which a model survived at the subdivision draught and the loading's trim:
    it adds the curve adjusted by guidance note 3.4 of MSC.141(76). `out` names a folder for a table and a plot.
    """
    state = resolve_loading(ship, loading)
    with claim_folder(out, LIMIT_FILES, overwrite, ship_inputs(ship)) as folder, progress_bars(progress) as bars:
        result = limit_curves(ship, state, hs=hs, draughts=draughts, trims=trims, tested_gm=tested_gm, progress=bars)
        return result if folder is None else save_limits(result, folder)
