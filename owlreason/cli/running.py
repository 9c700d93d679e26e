"""Runs a command, and turns each way in which it can fail into a message and an exit code."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress

from owlreason.cli.arguments import parse
from owlreason.cli.job import BAD_INPUT, NO, UNKNOWN, Job, print_json, tell
from owlreason.errors import InconsistentOntologyError, InputError, ResourceLimitError
from owlreason.memory import paused_gc

INTERRUPTED = 130
_GRACE_SECONDS = 0.4


def run(argv: list[str], leave: Callable[[int], object] | None = None) -> int:
    """`leave` ends the process. With it, the command may also use the process's signals."""
    job = None
    with paused_gc():
        try:
            command, options = parse(argv)
            job = Job(options)
            with job, _alarm(options.timeout) if leave else nullcontext():
                code: int = command.run(job)
        except SystemExit as stop:
            code = int(stop.code or 0)
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("OWLREASON_TRACEBACK"):
                raise
            code = _report(error, "--json" in argv, job)
        if leave is not None:
            leave(code)
    return code


def _report(error: BaseException, as_json: bool, job: Job | None) -> int:
    code, kind, message = _diagnosis(error)
    tell(message if code == NO else " ".join(message.splitlines()))
    if as_json and not isinstance(error.__cause__, OSError):
        fields: dict[str, object] = {"error": kind, "message": message}
        if isinstance(error, InputError):
            fields |= {"file": error.file, "line": error.line, "column": error.column}
        if code == NO:
            fields["consistent"] = False
        with suppress(InputError):
            print_json(fields)
    return code


def _diagnosis(error: BaseException) -> tuple[int, str, str]:
    if isinstance(error, InputError):
        return BAD_INPUT, "input", f"error: {error}"
    if isinstance(error, InconsistentOntologyError):
        return NO, "inconsistent", str(error)
    if isinstance(error, ResourceLimitError):
        return UNKNOWN, "unknown", f"unknown: {error}"
    if isinstance(error, MemoryError):
        return UNKNOWN, "unknown", "unknown: out of memory"
    if isinstance(error, KeyboardInterrupt):
        return INTERRUPTED, "interrupted", "interrupted"
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return BAD_INPUT, "input", f"error: {place}{(error.strerror or str(error)).lower()}"
    advice = "please report it, with what OWLREASON_TRACEBACK=1 shows"
    return UNKNOWN, "internal", f"internal error: {type(error).__name__}: {error}; {advice}"


@contextmanager
def _alarm(seconds: float | None) -> Iterator[None]:
    """Enforce the time limit where nothing checks the budget, as while waiting for input."""
    if seconds is None or seconds > 1e8 or os.name != "posix":
        yield
        return
    import signal

    def give_up(*_: object) -> None:
        raise ResourceLimitError(f"no answer within {seconds:g} s")

    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, seconds + _GRACE_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
