"""Making sure that a Dask cluster can make a study's runs, and saying so when it has no workers."""

import time
import warnings
from collections.abc import Callable
from typing import Any

from hydro.support.errors import DrybasinError, InputError, Notice
from scenarios.runs.design import solver_digest

_SECONDS_BETWEEN_LOOKS = 2.0
_REMEDY = "Install the same drybasin and libraries there as here, and start it again."


class ClusterWatch:
    """The scheduler is probed at once, and each worker when it is first seen."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._address = client.scheduler.address
        self._sound: set[str] = set()
        self._had_workers = True
        self._last_look = 0.0
        try:
            answer = client.run_on_scheduler(_probe())
        except Exception as error:  # another version of Python or Dask raises anything
            answer = error
        # It only unpacks the tasks, so its versions do not matter.
        if not isinstance(answer, str):
            raise InputError(f"scheduler {self._address}: cannot import drybasin ({answer}). {_REMEDY}")
        self.look()

    def wait_for_a_worker(self) -> None:
        """Before a task is sent. A worker that cannot read its task shuts down, and could not then be asked why."""
        while not self._had_workers:
            time.sleep(_SECONDS_BETWEEN_LOOKS / 4)
            self.look()

    def look_now_and_then(self) -> None:
        if time.monotonic() - self._last_look > _SECONDS_BETWEEN_LOOKS:
            self.look()

    def look(self) -> None:
        try:
            present = set(self._client.nthreads())
            new = sorted(present - self._sound)
            answers = self._client.run(_probe(), workers=new, on_error="return") if new else {}
        except (OSError, RuntimeError) as error:
            raise DrybasinError("The scheduler went away. Finished runs are kept: start the study again.") from error
        for worker, answer in answers.items():
            self._judge(worker, answer)
        if self._had_workers and not present:
            message = (
                f"The scheduler {self._address} has no workers. The runs wait for one: dask worker {self._address}"
            )
            warnings.warn(message, Notice, stacklevel=2)
        self._had_workers = bool(present)
        self._last_look = time.monotonic()

    def _judge(self, worker: str, answer: Any) -> None:
        if isinstance(answer, OSError):  # it has just died, which costs only its runs
            return
        if not isinstance(answer, str):
            raise InputError(f"worker {worker}: cannot import drybasin ({answer}). {_REMEDY}")
        if answer != solver_digest():
            raise DrybasinError(f"worker {worker}: has other versions of drybasin or its libraries. {_REMEDY}")
        self._sound.add(worker)


def _probe() -> Callable[[], str | Exception]:
    """A local function, since that is sent whole. One of a module is sent by name, which needs drybasin to read."""
    module = solver_digest.__module__

    def probe() -> str | Exception:
        from importlib import import_module

        try:
            return str(import_module(module).solver_digest())
        except Exception as error:
            return ImportError(str(error))

    return probe
