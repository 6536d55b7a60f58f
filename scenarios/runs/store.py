"""Finished runs on disk, each under a digest of all that it was made from, so that none can be stale.

Each file holds that key and a checksum, so one that is damaged, edited or renamed is made anew.
"""

import json
import re
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from pathlib import Path

from hydro.sea.sea_statistics import SeaStatistics
from hydro.support.cache import written_whole
from hydro.support.netcdf import load_netcdf, write_netcdf
from hydro.support.seal import Seal, fields_are_intact, seal, seal_of, sealed_fields
from scenarios.runs.experiment import RunResult
from scenarios.runs.trial import Outcome


def is_stored_name(file: Path) -> bool:
    return re.fullmatch(r"[0-9a-f]{24}\.(json|nc)", file.name) is not None


def is_intact(file: Path) -> bool:
    """Whether a file of the store is there, and passes its checksum."""
    try:
        if file.suffix == ".json":
            return fields_are_intact(json.loads(file.read_bytes()))
        return seal_of(file) is Seal.INTACT
    except (OSError, ValueError):
        return False


@dataclass(frozen=True)
class RunStore:
    """Without a folder it keeps nothing. A file that cannot be trusted counts as missing, and so does a failed run."""

    folder: Path | None = None

    def outcome(self, key: str) -> Outcome | None:
        if self.folder:
            with suppress(OSError, ValueError, KeyError):
                stored = json.loads((self.folder / f"{key}.json").read_bytes())
                if fields_are_intact(stored) and stored["key"] == key and stored["failure"] is None:
                    figures = {item.name: stored[item.name] for item in fields(Outcome)}
                    return Outcome(**{**figures, "notices": tuple(stored["notices"])})
        return None

    def keep_outcome(self, key: str, outcome: Outcome) -> None:
        if self.folder:
            self.folder.mkdir(parents=True, exist_ok=True)
            with written_whole(self.folder / f"{key}.json") as partial:
                partial.write_text(json.dumps(sealed_fields({**asdict(outcome), "key": key})), encoding="utf-8")

    def run(self, key: str) -> RunResult | None:
        if self.folder and is_intact(file := self.folder / f"{key}.nc"):
            with suppress(OSError, ValueError, TypeError, KeyError, RuntimeError):
                data = load_netcdf(file)
                if data.attrs.pop("key") == key:
                    summary = json.loads(data.attrs.pop("summary"))
                    probes = tuple(SeaStatistics(**probe) for probe in summary.pop("probes"))
                    return RunResult(**{**summary, "sea": probes[0], "probes": probes, "data": data.drop_encoding()})
        return None

    def keep_run(self, key: str, run: RunResult) -> None:
        if self.folder:
            summary = {name: value for name, value in vars(run).items() if name not in ("data", "file", "notices")}
            self.folder.mkdir(parents=True, exist_ok=True)
            with written_whole(self.folder / f"{key}.nc") as partial:
                write_netcdf(partial, run.data.assign_attrs(key=key, summary=json.dumps(summary, default=asdict)))
                seal(partial)
