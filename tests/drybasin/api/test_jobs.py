"""Each command that works in parallel hands its --jobs on to that work."""

import sys

import numpy as np
import pytest

from drybasin.cli import main
from hydro.potential_flow import coefficients
from hydro.support import parallel

JOBS = 3
BOX = "box-ferry --set model.panel_size=2.75"
# A KG that no other test uses, so that the statics cannot come from the cache.
UNSEEN = "box-ferry --set loading.departure.kg=7.8135"


class WorkBegan(BaseException):
    """Ends the command at its first piece of parallel work, with the number of threads that this may have."""


def run_command(monkeypatch, tmp_path, arguments):
    monkeypatch.chdir(tmp_path)
    time = np.arange(0, 200, 0.2)
    np.savetxt("waves.txt", np.column_stack([time, np.sin(time) / 2, np.cos(time)]), header="t[s] wave[m] roll[deg]")
    decay = 8 * np.exp(-time / 60) * np.cos(time / 2)
    np.savetxt("decay.txt", np.column_stack([time, decay]), header="t[s] roll[deg]")
    monkeypatch.setattr(sys, "argv", ["drybasin", *arguments.split(), "--jobs", str(JOBS)])
    with pytest.raises(WorkBegan) as began:
        main()
    return began.value.args[0]


@pytest.mark.parametrize(
    "arguments",
    [
        "check box-ferry",
        "limits box-ferry",
        "index box-ferry",
        f"test {UNSEEN}",
        f"boundary {BOX} --damage midship",
        f"highest-kg {BOX} --damage midship",
        f"sweep {BOX} --vary hs=1,2",
        f"compare {BOX} waves.txt --probe-distance 0",
    ],
    ids=lambda arguments: arguments.split()[0],
)
def test_pool_has_so_many_threads(monkeypatch, tmp_path, arguments):
    def submit(pool, *_):
        raise WorkBegan(pool.size)

    monkeypatch.setattr(parallel, "cores", lambda: 8)
    monkeypatch.setattr(parallel.ThreadPool, "submit", submit)
    assert run_command(monkeypatch, tmp_path, arguments) == JOBS


@pytest.mark.parametrize(
    "arguments",
    [f"run {BOX}", f"record decay.txt --ship {BOX}", "validate --case kernel"],
    ids=lambda arguments: arguments.split()[0],
)
def test_hull_is_solved_within_so_many_threads(monkeypatch, tmp_path, arguments):
    def solve_or_load(*_):
        with parallel.thread_pool() as pool:
            raise WorkBegan(pool.size)

    monkeypatch.setattr(parallel, "cores", lambda: 8)
    monkeypatch.setattr(coefficients, "cached_arrays", solve_or_load)
    assert run_command(monkeypatch, tmp_path, arguments) == JOBS
