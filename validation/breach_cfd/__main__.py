"""Computes cases with OpenFOAM, whose interFoam must be on the path, and keeps each one's table as it finishes."""

import argparse
import shutil
import subprocess
from pathlib import Path

from validation.breach_cfd.cases import CASES
from validation.breach_cfd.foam_case import write_case
from validation.breach_cfd.tables import RESULTS, table_of


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.breach_cfd", description=__doc__)
    parser.add_argument("work", type=Path, help="a folder for OpenFOAM's files")
    parser.add_argument("names", nargs="*", help="the cases; by default, all that have no table yet")
    parser.add_argument("--results", type=Path, default=RESULTS, help="the folder of the tables")
    options = parser.parse_args()
    if unknown := [name for name in options.names if name not in CASES]:
        parser.error(f"there is no case named {unknown[0]!r}. The cases are {', '.join(CASES)}.")
    if not shutil.which("interFoam"):
        parser.error("interFoam is not on the path. Install openfoam=2412 from conda-forge, and activate it.")

    for name in options.names or [name for name in CASES if not (options.results / f"{name}.csv").exists()]:
        folder = options.work / name
        if folder.exists():
            parser.error(f"{folder} exists. Delete it, or give another folder.")
        print(f"{name}: computing in {folder}", flush=True)
        write_case(folder, CASES[name])
        with (folder / "log").open("w") as log:
            subprocess.run(["interFoam"], cwd=folder, stdout=log, stderr=log, check=False)
        try:
            table = table_of(folder, CASES[name])
        except (OSError, ValueError) as error:
            print(f"{name}: no table. {error}", flush=True)
            continue
        options.results.mkdir(parents=True, exist_ok=True)
        (options.results / f"{name}.csv").write_text(table)


main()
