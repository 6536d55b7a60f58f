"""One of the model test's experiments, as a task for the runner. Its whole record is kept, for the report."""

from dataclasses import dataclass

import xarray as xr

from hydro.support.cache import digest
from scenarios.protocol.criteria import CapsizeLimits
from scenarios.protocol.method import SeaState
from scenarios.protocol.seaway import irregular_seaway
from scenarios.runs.experiment import FinishedRun, run_to_the_end
from scenarios.runs.run_result import RunResult, result_from_dataset, result_to_dataset, run_result
from scenarios.runs.task import PreparedCase, Report, Task
from simulator.case import Case

FILMED_RUNS = 30  # of each case keep the depths of their deck water, which take some 5 MB a run


@dataclass(frozen=True)
class ProtocolRun(Task[RunResult]):
    """A run in one wave train of a sea state, for 30 minutes and then until it is stationary (MSC.141(76) 4.3)."""

    sea: SeaState
    seed: int
    limits: CapsizeLimits
    is_filmed: bool = True  # whether it keeps the depths of its deck water

    def key(self, subject_key: str) -> str:
        """The limits are the method's, which is in the subject's key, and the seed decides whether it is filmed."""
        return digest(subject_key, "test", repr(self.sea), self.seed)

    def run(self, case: Case, report: Report) -> FinishedRun:
        seaway = irregular_seaway(self.sea.hs, self.seed, case.model.water, self.sea.tp, self.sea.gamma)
        return run_to_the_end(case, seaway, None, report, limits=self.limits, with_frames=self.is_filmed)

    def finish(self, returned: FinishedRun, prepared: PreparedCase) -> RunResult:
        return run_result(returned, prepared.condition, prepared.case, self.sea.number)

    def to_store(self, result: RunResult) -> xr.Dataset:
        return result_to_dataset(result)

    def from_store(self, content: xr.Dataset) -> RunResult:
        return result_from_dataset(content)
