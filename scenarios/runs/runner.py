"""Making a study's runs: those on disk are reused, the rest go to the workers, a few at a time."""

from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

from hydro.support.cache import digest
from hydro.support.errors import DrybasinError
from hydro.support.progress import Progress
from scenarios.runs.design import Design
from scenarios.runs.store import RunStore
from scenarios.runs.trial import LOST_IN_CALM_WATER, Outcome, Trial
from scenarios.runs.workers import Workers

_QUEUED_PER_WORKER = 3
_CASES_KEPT = 12


class _Waiting(NamedTuple):
    label: Any
    key: str
    notices: tuple[str, ...]


@dataclass
class Runner:
    """Its memory does not grow with the number of runs."""

    workers: Workers
    store: RunStore
    progress: Progress
    done: int = 0
    reused: int = 0
    notices: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._shared = lru_cache(_CASES_KEPT)(self._share)

    def outcomes(self, runs: Iterable[tuple[Design, Trial]]) -> list[Outcome]:
        return [outcome for _, outcome in sorted(self.as_finished(enumerate(runs)), key=lambda pair: pair[0])]

    def as_finished(self, runs: Iterable[tuple[Any, tuple[Design, Trial]]]) -> Iterator[tuple[Any, Outcome]]:
        """Each run's label with its outcome. A run or a design that fails is an outcome too."""
        pending: dict[Future[Outcome], _Waiting] = {}
        queue = _QUEUED_PER_WORKER * self.workers.count()
        try:
            for label, (design, trial) in runs:
                key = digest(design.key, repr(trial))
                if stored := self.store.outcome(key):
                    self.reused += 1
                    self.notices.update(dict.fromkeys(stored.notices))
                    yield label, stored
                    continue
                case, notices = self._shared(design)
                if isinstance(case, Outcome):
                    yield label, self._kept(key, case)
                else:
                    pending[self.workers.submit(case, trial)] = _Waiting(label, key, notices)
                yield from self._collected(pending, block=len(pending) >= queue)
                if self.done % queue == queue - 1:  # workers may have joined
                    queue = _QUEUED_PER_WORKER * self.workers.count()
            while pending:
                yield from self._collected(pending, block=True)
        finally:
            for future in pending:
                future.cancel()

    def _share(self, design: Design) -> tuple[Any, tuple[str, ...]]:
        """What the workers know the design by, or the outcome of all its runs; and its notices."""
        try:
            if design.condition is None:
                return LOST_IN_CALM_WATER, ()
            case = design.prepared(self.progress)
        except DrybasinError as error:
            return Outcome(failure=str(error)), ()
        notices = (*design.condition.notices, *case.notices)
        self.notices.update(dict.fromkeys(notices))
        return self.workers.share(case), notices

    def _collected(self, pending: dict[Future[Outcome], _Waiting], block: bool) -> Iterator[tuple[Any, Outcome]]:
        # With a timeout, because Ctrl-C does not interrupt an endless wait on Windows.
        while block and not wait(pending, timeout=0.5, return_when=FIRST_COMPLETED).done:
            self.workers.watch()
        for future in [future for future in pending if future.done()]:
            label, key, notices = pending.pop(future)
            if future.cancelled():
                raise DrybasinError("The scheduler went away. Finished runs are kept: start the study again.")
            error = future.exception()
            if isinstance(error, DrybasinError):
                raise error
            if error:
                self.workers.check()
            outcome = Outcome(failure=f"{type(error).__name__}: {error}") if error else future.result()
            yield label, self._kept(key, replace(outcome, notices=notices))

    def _kept(self, key: str, outcome: Outcome) -> Outcome:
        self.store.keep_outcome(key, outcome)
        self.done += outcome.failure is None
        return outcome
