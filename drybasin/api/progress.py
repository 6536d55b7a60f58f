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
    if not shown:
        yield no_progress
        return
    console = Console(stderr=True, markup=False, emoji=False, highlight=False)
    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
    tasks: dict[str, TaskID] = {}
    lock = threading.Lock()

    with ExitStack() as stack:
        live = (console.is_terminal or console.is_jupyter) and _TERMINAL.acquire(blocking=False)
        if live:
            stack.callback(_TERMINAL.release)
        bars = stack.enter_context(Bars(*columns, console=console, disable=not live, redirect_stdout=False))

        def report(task: str, fraction: float) -> None:
            with lock:
                if task not in tasks:
                    tasks[task] = bars.add_task(task, total=None)
                    if not live:
                        console.print(f"{task} ...", soft_wrap=True)
                if fraction > 0:
                    bars.update(tasks[task], total=1.0, completed=fraction)

        yield report
