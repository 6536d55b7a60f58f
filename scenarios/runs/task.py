"""What the runner is given: a subject, which is the ship as it floats, and a task, which is one run of it.

A new kind of run is a subclass of `Task`. It then runs on threads or on a cluster, and resumes, like all the others.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

from hydro.support.cache import digest
from hydro.support.errors import DrybasinError, SimulationError
from hydro.support.progress import Progress
from scenarios.runs.condition import Condition
from scenarios.runs.store import Content
from simulator.case import Case

Result = TypeVar("Result")

Report = Callable[[float], None]
"""Is told the fraction of a run that is done, and may raise to abandon the run."""


def no_report(fraction: float) -> None:
    """Discard a run's report of its progress."""


@dataclass(frozen=True, eq=False)
class PreparedCase:
    """A condition that is ready for the time loop. `key` is a digest of all that it was made from."""

    key: str
    condition: Condition
    case: Case

    @property
    def notices(self) -> tuple[str, ...]:
        """What the user should know of the condition and of its hydrodynamics."""
        return (*self.condition.notices, *self.case.notices)

    def prepared(self, progress: Progress) -> "PreparedCase":
        """Itself, so that it can be a runner's subject."""
        return self


class Subject(Hashable, Protocol):
    """What is run: a `Design`, which is prepared only if one of its runs is not stored, or a `PreparedCase`."""

    @property
    def key(self) -> str:
        """A digest of everything about the ship and the code that a run depends on."""

    def prepared(self, progress: Progress) -> PreparedCase | None:
        """Ready for the time loop, or None for a ship that calm water sinks or capsizes."""


class Task(ABC, Generic[Result]):
    """One run of a subject, and the way in which its result is stored. It is pickled to reach a cluster's worker."""

    def key(self, subject_key: str) -> str:
        """The name of the stored result. By default the task's `repr` must hold all that the run depends on."""
        return digest(subject_key, repr(self))

    @abstractmethod
    def run(self, case: Case, report: Report) -> Any:
        """Make the run on a worker, which knows nothing of the ship but its `case`."""

    def finish(self, returned: Any, prepared: PreparedCase) -> Result:
        """Make the result from what `run` returned, on the computer that gave the command. By default it is that."""
        return returned

    def lost_in_calm_water(self) -> Result:
        """The result for a ship that has no equilibrium. Only some kinds of run have one."""
        raise SimulationError("The ship has no equilibrium in calm water, so there is nothing to run.")

    @abstractmethod
    def to_store(self, result: Result) -> Content:
        """The result as the fields of a JSON object, or as a dataset."""

    @abstractmethod
    def from_store(self, content: Any) -> Result:
        """The very result that `to_store` was given."""


@dataclass(frozen=True)
class Failure:
    """Stands in place of the result of a run that could not be made. It is neither a capsize nor a survival."""

    error: Exception

    @property
    def message(self) -> str:
        """The reason, for the user."""
        if isinstance(self.error, DrybasinError):
            return str(self.error)
        return f"{type(self.error).__name__}: {self.error}"


def failure_notices(messages: list[str]) -> list[str]:
    """One notice for a study whose runs failed with these messages, or none if there are none."""
    if not messages:
        return []
    return [f"{len(messages)} runs failed, and count neither way. The first: {messages[0]}"]
