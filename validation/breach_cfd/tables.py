"""The small table that is kept of each computation."""

from pathlib import Path

import numpy as np

from validation.breach_cfd.cases import DRAUGHT, TOP, Case
from validation.breach_cfd.grid import Grid

RESULTS = Path(__file__).parent / "results"
_SAMPLE_INTERVAL = 0.2  # s


def table_of(folder: Path, case: Case) -> str:
    """CSV of a finished computation: each probe's elevation in m, and the water in each space of the whole ship in m³.

    Raises ValueError if interFoam stopped early.
    """
    grid = Grid(case)
    time = np.arange(_SAMPLE_INTERVAL, case.end_time - _SAMPLE_INTERVAL / 2, _SAMPLE_INTERVAL)

    def recorded(zone: str) -> np.ndarray:
        at, values = np.loadtxt(folder / "postProcessing" / zone / "0/volFieldValue.dat").T
        if at[-1] < time[-1]:
            raise ValueError(f"{folder}: interFoam stopped at {at[-1]:.1f} of {case.end_time:g} s. Read its log.")
        return np.interp(time, at, values)

    columns = {"time": time}
    for name in grid.probe_zones():
        columns[name] = recorded(name) * (TOP + DRAUGHT) - DRAUGHT
    for name in grid.volume_zones():
        columns[f"{name}_m3"] = 2 * recorded(name)  # half of the ship is computed
    digits = [1 if name == "time" else 2 if name.endswith("_m3") else 3 for name in columns]
    lines = [",".join(columns)]
    for row in zip(*columns.values(), strict=True):
        lines.append(",".join(f"{round(value, n) + 0.0:.{n}f}" for value, n in zip(row, digits, strict=True)))
    return "\n".join(lines) + "\n"


def read_table(name: str) -> np.ndarray:
    """The kept table of a case, with a field for each column."""
    return np.genfromtxt(RESULTS / f"{name}.csv", delimiter=",", names=True)
