"""How long jobs report their progress."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with a task's name and the fraction of it that is done, possibly from several threads."""


def no_progress(task: str, fraction: float) -> None:
    """Discard a progress report."""


def prefixed(progress: Progress, name: str) -> Progress:
    """A `Progress` that passes each report on, with `name` before the task's own."""
    return lambda task, fraction: progress(f"{name}: {task}", fraction)
