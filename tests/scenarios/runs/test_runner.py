"""The runner, on a made-up kind of run that needs no ship."""

import threading
from dataclasses import dataclass
from types import SimpleNamespace

import pytest

from hydro.support.errors import InputError, SimulationError
from hydro.support.parallel import thread_limit
from hydro.support.progress import no_progress
from scenarios.runs.runner import open_runner
from scenarios.runs.store import RunStore
from scenarios.runs.task import Failure, PreparedCase, Task

SUBJECT = PreparedCase("ship", SimpleNamespace(notices=("Mind the ship.",)), SimpleNamespace(notices=()))


@dataclass(frozen=True)
class Halving(Task):
    number: int

    def run(self, case, report):
        if self.number % 2:
            raise SimulationError(f"{self.number} is odd")
        if self.number < 0:
            raise InputError("give more")
        return self.number // 2

    def to_store(self, result):
        return {"half": result}

    def from_store(self, content):
        return content["half"]


def halvings(*numbers):
    return [(SUBJECT, Halving(number)) for number in numbers]


def test_failed_run_lets_the_others_finish_and_only_those_are_reused(tmp_path):
    with open_runner(RunStore(tmp_path), no_progress) as runner, pytest.raises(SimulationError, match="3 is odd"):
        runner.results(halvings(3, 0, 5, 8))
    with open_runner(RunStore(tmp_path), no_progress) as runner:
        eight, three, zero = runner.attempts(halvings(8, 3, 0))
    assert [eight, zero] == [4, 0]
    assert isinstance(three, Failure)
    assert runner.reused == 2
    assert runner.done == 0


def test_reused_run_repeats_its_notices_without_preparing_the_ship(tmp_path, monkeypatch):
    with open_runner(RunStore(tmp_path), no_progress) as runner:
        runner.results(halvings(2))
    monkeypatch.setattr(PreparedCase, "prepared", None)
    with open_runner(RunStore(tmp_path), no_progress) as runner:
        assert runner.results(halvings(2)) == [1]
    assert list(runner.notices) == ["Mind the ship."]


def test_bad_input_writes_nothing(tmp_path):
    with open_runner(RunStore(tmp_path / "runs"), no_progress) as runner, pytest.raises(InputError):
        runner.results(halvings(-2))
    assert not (tmp_path / "runs").exists()


@pytest.mark.parametrize("jobs", [1, 3])
def test_runs_go_on_as_many_threads_as_there_are_jobs(monkeypatch, jobs):
    group = threading.Barrier(jobs, timeout=60)

    def run(*_):
        group.wait()
        return threading.get_ident()

    monkeypatch.setattr(Halving, "run", run)
    with thread_limit(jobs), open_runner(RunStore(), no_progress) as runner:
        threads = runner.results(halvings(*range(4 * jobs)))
    assert len(set(threads)) == jobs
