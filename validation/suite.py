"""The list of validation cases, and running them."""

import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Literal

from hydro.support.errors import InputError
from hydro.support.progress import Progress, prefixed
from scenarios.spelling import suggestion
from validation.cases import (
    deck_measurements,
    deck_theory,
    ecn_ship,
    ntnu_section,
    other_codes,
    replayed,
    tanks,
    wave_theory,
    whole_ship,
)
from validation.evidence import Comparison, Context, Panel, ValidationCase

_THEORY, _CODES, _MEASURED, _WHOLE = "theory", "other codes", "measurements", "whole ship"
_SHIPS = ("box-ferry", "ropax")

CASES = (
    ValidationCase("emptying-tank", _THEORY, "Torricelli's law", tanks.emptying),
    ValidationCase("equalising-tanks", _THEORY, "Torricelli's law", tanks.equalising),
    ValidationCase("air-pocket", _THEORY, "Boyle's law, and two orifices in series", tanks.air_pocket),
    ValidationCase("cross-flooding", _THEORY, "the closed formula for a linearly falling head", tanks.cross_flooding),
    ValidationCase("ritter", _THEORY, "Ritter's dam break on a dry bed", deck_theory.ritter),
    ValidationCase("stoker", _THEORY, "Stoker's dam break on a wet bed", deck_theory.stoker),
    ValidationCase("thacker", _THEORY, "Thacker's plane surface in a paraboloid", deck_theory.thacker),
    ValidationCase("lake-at-rest", _THEORY, "still water on a tilted, half-dry deck", deck_theory.lake_at_rest),
    ValidationCase("sloshing-period", _THEORY, "linear wave theory", deck_theory.sloshing_period),
    ValidationCase("hemisphere", _THEORY, "Hulme (1982)", wave_theory.hemisphere),
    ValidationCase("kernel", _THEORY, "Capytaine's A(ω) and B(ω) for ropax", wave_theory.kernel),
    ValidationCase("reflecting-wall", _THEORY, "½ρga² on each metre of wall", wave_theory.reflecting_wall),
    ValidationCase(
        "regular-waves", _THEORY, "Capytaine's far-field drift and RAOs for ropax", wave_theory.frequency_domain
    ),
    ValidationCase(
        "wamit-tanker", _CODES, "WAMIT's RAOs, from Fossen's MSS", other_codes.wamit_tanker, other_codes.TANKER
    ),
    ValidationCase("dtmb-5415", _CODES, "GHS, in Ariffin (2017)", other_codes.dtmb_gz, other_codes.DTMB),
    ValidationCase(
        "ecn-ship",
        _MEASURED,
        "basin tests at 1:11, published with xdyn",
        ecn_ship.ecn_ship,
        ecn_ship.ECN,
    ),
    ValidationCase(
        "ntnu-section",
        _MEASURED,
        "Sundsdal, Greco, Hanssen and Lugni (2025)",
        ntnu_section.ntnu_section,
        ntnu_section.NTNU,
    ),
    ValidationCase(
        "ntnu-replay",
        _MEASURED,
        "Sundsdal, Greco, Hanssen and Lugni (2025)",
        replayed.ntnu_replay,
        (replayed.NTNU_REPLAYED,),
    ),
    ValidationCase(
        "bores", _MEASURED, "Bouscasse and others (2013)", deck_measurements.bores, (deck_measurements.BORES,)
    ),
    ValidationCase(
        "roll-damper", _MEASURED, "SPHERIC; Bulian, Souto-Iglesias and Botia-Vera (2010)", deck_measurements.roll_damper
    ),
    ValidationCase(
        "reservoir",
        _MEASURED,
        "Soares-Frazão and Zech (2007)",
        deck_measurements.reservoir,
        (deck_measurements.RESERVOIR,),
    ),
    *(
        ValidationCase(
            f"convergence-{ship}",
            _WHOLE,
            "the same runs at a finer resolution",
            partial(whole_ship.convergence, ship),
            long=True,
        )
        for ship in _SHIPS
    ),
    *(
        ValidationCase(
            f"boundary-{ship}",
            _WHOLE,
            "the spread of the static estimates",
            partial(whole_ship.boundary, ship),
            long=True,
        )
        for ship in _SHIPS
    ),
)


@dataclass(frozen=True, eq=False)
class CaseOutcome:
    name: str
    group: str
    reference: str
    status: Literal["met", "missed", "not run"]
    why_not_run: str | None = None
    comparisons: tuple[Comparison, ...] = ()
    panels: tuple[Panel, ...] = field(default=(), repr=False)
    plot: Path | None = None


@dataclass(frozen=True, eq=False)
class ValidationResult:
    """None of the cases checks the capsize prediction against a measured damaged ship."""

    cases: tuple[CaseOutcome, ...]
    files: tuple[Path, ...] = ()


def run_validation(data: Path | None, names: Sequence[str], long: bool, progress: Progress) -> ValidationResult:
    """With `names` only those cases, long or not."""
    known = {case.name: case for case in CASES}
    if unknown := [name for name in names if name not in known]:
        raise InputError(f"There is no validation case named {unknown[0]!r}. {suggestion(unknown[0], known)}")
    if data is not None and not data.is_dir():
        raise InputError(f"{data}: no such folder. Give the one that holds the third-party files.")
    chosen = [case for case in CASES if case.name in names or not names]
    return ValidationResult(tuple(_outcome(case, data, long or bool(names), progress) for case in chosen))


def _outcome(case: ValidationCase, data: Path | None, long: bool, progress: Progress) -> CaseOutcome:
    about = (case.name, case.group, case.reference)
    if case.long and not long:
        return CaseOutcome(*about, "not run", "needs --long")
    if missing := [name for name in case.needs if data is None or not (data / name).is_file()]:
        return CaseOutcome(*about, "not run", f"needs {missing[0]} under --data")
    progress(case.name, 0.0)
    with tempfile.TemporaryDirectory() as scratch:
        context = Context(data or Path(), Path(scratch), prefixed(progress, case.name))
        evidence = case.run(context)
    progress(case.name, 1.0)
    status: Literal["met", "missed"] = "met" if all(one.passes for one in evidence.comparisons) else "missed"
    return CaseOutcome(*about, status, None, tuple(evidence.comparisons), tuple(evidence.panels))
