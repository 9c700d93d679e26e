"""A progress bar on standard error, for work that takes long."""

from __future__ import annotations

import time
from typing import TYPE_CHECKING

from owlreason.budget import Budget

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_SECONDS = 1.0
_REDRAW_SECONDS = 0.1


class ProgressBar:
    """A `Progress` callback. A quick run never shows the bar, nor pays for importing rich."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _DELAY_SECONDS
        self._display: Progress | None = None
        self._latest = "reading", 0, 0
        self._shown_phase = ""

    def __call__(self, phase: str, done: int, total: int) -> None:
        self._latest = phase, done, total

    def draw(self) -> None:
        """Show the latest report, if it is time to."""
        now = time.monotonic()
        if now < self._due:
            return
        self._due = now + _REDRAW_SECONDS
        phase, done, total = self._latest
        if self._display is None:
            self._display = _new_display()
            self._display.start()
        display = self._display
        if phase != self._shown_phase or not display.task_ids:
            self._shown_phase = phase
            for task in display.task_ids:
                display.remove_task(task)
            display.add_task(phase, total=total or None)
        display.update(display.task_ids[0], completed=done, total=total or None, refresh=True)

    def hide(self) -> None:
        """Erase the bar until it is next drawn."""
        if self._display is not None:
            self._display.stop()
            self._display = None

    def close(self) -> None:
        """Erase the bar for good."""
        self._due = float("inf")
        self.hide()


class WatchedBudget(Budget):
    """Draws the bar at any check, since a hard search has no steps to report."""

    def __init__(self, seconds: float | None, memory_bytes: int | None, bar: ProgressBar) -> None:
        super().__init__(seconds, memory_bytes, bar)
        self._bar = bar

    def check(self) -> None:
        self._bar.draw()
        super().check()


def _new_display() -> Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    return Progress(
        "{task.description}",
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
