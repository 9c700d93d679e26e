"""The `owlreason` command.

Each command is a module in `commands`, whose `run(job)` returns the exit code. Only the chosen one
is imported. `Job` has the input, the shared options and the ways to answer.
"""

from __future__ import annotations

import gc
import os
import sys

from owlreason.cli.summaries import COMMANDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

__all__ = ["COMMANDS", "console", "main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command in this process, and return its exit code."""
    from owlreason.cli.dispatch import run

    return run(sys.argv[1:] if argv is None else list(argv))


def console() -> NoReturn:
    """Run a command as a process of its own, which ends without freeing its heap piece by piece."""
    gc.disable()
    try:
        import argparse

        from owlreason.cli.dispatch import run

        vars(argparse)["_"] = str  # it has no translations, and looking for them takes 2% of a run
        run(sys.argv[1:], leave=_leave)
    except ImportError as error:
        if error.name != "librt":
            raise
        print(f"owlreason: error: {error}", file=sys.stderr)
        _leave(3)
    except KeyboardInterrupt:
        print("owlreason: interrupted", file=sys.stderr)
    _leave(130)


def _leave(code: int) -> NoReturn:
    for stream in (sys.stdout, sys.stderr):
        try:  # noqa: SIM105
            stream.flush()
        except (AttributeError, OSError, ValueError):
            pass  # the failure was reported when it first happened
    if sys.gettrace() or sys.getprofile():  # coverage and profilers write their results at exit
        sys.exit(code)
    os._exit(code)
