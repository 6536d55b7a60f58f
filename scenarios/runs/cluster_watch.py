"""Making sure that a Dask cluster can make the runs, and saying so when it has no workers."""

import time
import warnings
from collections.abc import Callable
from typing import Any

from hydro.support.errors import DrybasinError, InputError, Notice
from scenarios.runs.design import solver_digest

SCHEDULER_GONE = "The scheduler went away. Finished runs are kept: start the study again."

_SECONDS_BETWEEN_LOOKS = 2.0
_REMEDY = "Install the same drybasin and libraries there as here, and start it again."
# A wheel holds the engineering packages under this name, and a checkout holds them at the top.
_WHEEL_PREFIX = "drybasin._engine."
_AS_WHEEL = "installed from a wheel (pip install .)"
_AS_CHECKOUT = "run from a checkout (pip install -e .)"


class ClusterError(DrybasinError):
    """The cluster is at fault and not a run, so the work ends."""


class ClusterWatch:
    """Probes the scheduler of a Dask client at once, and each worker when it is first seen."""

    def __init__(self, client: Any) -> None:
        self._client = client
        self._address = client.scheduler.address
        self._sound_workers: set[str] = set()
        self._had_workers = True
        self._last_look = 0.0
        try:
            answer = client.run_on_scheduler(_probe())
        except Exception as error:  # another version of Python or Dask raises anything
            answer = error
        # The scheduler only unpacks the tasks, so its versions do not matter.
        _check_import(f"scheduler {self._address}", answer)
        self.look()

    def wait_for_a_worker(self) -> None:
        """Wait before a task is sent. A worker that cannot read its task shuts down, and could not then say why."""
        while not self._had_workers:
            time.sleep(_SECONDS_BETWEEN_LOOKS / 4)
            self.look()

    def look_now_and_then(self) -> None:
        """Look, unless that has just been done."""
        if time.monotonic() - self._last_look > _SECONDS_BETWEEN_LOOKS:
            self.look()

    def look(self) -> None:
        """Probe the workers that have joined, and give notice if the last one has left."""
        try:
            present = set(self._client.nthreads())
            newcomers = sorted(present - self._sound_workers)
            answers = self._client.run(_probe(), workers=newcomers, on_error="return") if newcomers else {}
        except (OSError, RuntimeError) as error:
            raise ClusterError(SCHEDULER_GONE) from error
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
        _check_import(f"worker {worker}", answer)
        if answer["digest"] != solver_digest():
            raise ClusterError(f"worker {worker}: has other versions of drybasin or its libraries. {_REMEDY}")
        self._sound_workers.add(worker)


def _check_import(member: str, answer: dict[str, Any] | Exception) -> None:
    """Refuse a scheduler or a worker whose answer to the probe shows that it cannot read the tasks."""
    if isinstance(answer, Exception):
        raise InputError(f"{member}: cannot import drybasin ({answer}). {_REMEDY}")
    if "digest" in answer:
        return
    if not answer["has_other_layout"]:
        raise InputError(f"{member}: cannot import drybasin ({answer['error']}). {_REMEDY}")
    is_wheel_here = solver_digest.__module__.startswith(_WHEEL_PREFIX)
    here = _AS_WHEEL if is_wheel_here else _AS_CHECKOUT
    there = _AS_CHECKOUT if is_wheel_here else _AS_WHEEL
    raise InputError(
        f"{member}: its drybasin is {there}, but this one is {here}. The two name their modules differently, and "
        "cannot work together even at the same version. Install drybasin in the same way everywhere, and start it "
        "again."
    )


def _probe() -> Callable[[], dict[str, Any]]:
    """A function that tells a computer's solver digest, or why it has none.

    It is a local function, since that is sent whole. One of a module is sent by name, which needs drybasin to read.
    """
    module = solver_digest.__module__
    is_wheel_here = module.startswith(_WHEEL_PREFIX)
    module_in_other_layout = module.removeprefix(_WHEEL_PREFIX) if is_wheel_here else _WHEEL_PREFIX + module

    def probe() -> dict[str, Any]:
        from importlib import import_module
        from importlib.util import find_spec

        try:
            return {"digest": str(import_module(module).solver_digest())}
        except Exception as error:
            reason = str(error)
        try:
            has_other_layout = find_spec(module_in_other_layout) is not None
        except Exception:  # a package above it is missing or broken
            has_other_layout = False
        return {"error": reason, "has_other_layout": has_other_layout}

    return probe
