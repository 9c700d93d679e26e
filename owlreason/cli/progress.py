"""A progress bar on standard error, for work that takes long."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 1.0


class ProgressBar:
    """A `Progress` callback. A quick run never shows the bar, nor pays for importing rich."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _DELAY_SECONDS
        self._display: Progress | None = None
        self._phase = ""

    def __call__(self, phase: str, done: int, total: int) -> None:
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + 0.1
        display = self._display = self._display or _started()
        if phase != self._phase or not display.task_ids:
            self._phase = phase
            for task in display.task_ids:
                display.remove_task(task)
            display.add_task(phase, total=total or None)
        display.update(display.task_ids[0], completed=done, total=total or None, refresh=True)

    def hide(self) -> None:
        """Erase the bar. The next report brings it back."""
        if self._display is not None:
            self._display.stop()
            self._display = None


def _started() -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    display = Progress(
        "{task.description}",
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        refresh_per_second=2,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    display.start()
    return display
