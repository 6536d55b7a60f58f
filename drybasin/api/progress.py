"""Progress on standard error: bars in a terminal, and a line for each task in a log."""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from rich.console import Console
from rich.progress import BarColumn, TaskID, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.progress import Progress as Bars

from hydro.support.progress import Progress, no_progress

# Live bars take over the terminal and replace sys.stderr, so work in other threads gets lines meanwhile.
_TERMINAL = threading.Lock()


@contextmanager
def progress_bars(shown: bool) -> Iterator[Progress]:
    """A function that shows the progress of the block's work, or discards it if it is not to be `shown`."""
    if not shown:
        yield no_progress
        return
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    bar_of_task: dict[str, TaskID] = {}
    reporting = threading.Lock()

    with ExitStack() as stack:
        can_draw = console.is_terminal or console.is_jupyter
        has_terminal = can_draw and _TERMINAL.acquire(blocking=False)
        if has_terminal:
            stack.callback(_TERMINAL.release)
        bars = stack.enter_context(Bars(*columns, console=console, disable=not has_terminal, redirect_stdout=False))

        def report(task: str, fraction: float) -> None:
            with reporting:
                if task not in bar_of_task:
                    bar_of_task[task] = bars.add_task(task, total=None)  # it pulses until a fraction is known
                    if not has_terminal:
                        console.print(task if fraction >= 1 else f"{task} ...", soft_wrap=True)
                if fraction > 0:
                    bars.update(bar_of_task[task], total=1.0, completed=fraction)

        yield report
