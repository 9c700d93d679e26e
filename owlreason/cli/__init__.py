"""The `owlreason` command.

Each command is a module with `configure(parser)` and `run(job)`, which returns the exit code. Only
the chosen one is imported. `Job` has the input, the shared options and the ways to answer.
"""

from __future__ import annotations

import gc
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import NoReturn

COMMANDS = {
    "infer": "write the input with its inferences",
    "check": "check consistency, then look for unsatisfiable classes",
    "classify": "print or write the class hierarchy",
    "entails": "tell whether a statement follows",
    "query": "answer a SPARQL query, or tell what belongs to a class expression",
    "compare-rl": "put our inferences beside those of owlrl",
    "explain": "tell why a statement follows or does not, or what is wrong",
    "report": "write one HTML page with the hierarchy, the types and the faults",
    "profile": "name the description logic and the OWL 2 profiles",
    "convert": "write the input in another syntax, without reasoning",
    "evaluate": "check the axioms in a finite interpretation",
    "rewrite": "compile an OWL 2 QL ontology into a SPARQL or SQL query",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command in this process, and return its exit code."""
    from owlreason.cli.running import run

    return run(sys.argv[1:] if argv is None else list(argv))


def console() -> NoReturn:
    """Run a command as a process of its own, which ends without freeing its heap piece by piece."""
    gc.disable()
    try:
        from owlreason.cli.running import run

        run(sys.argv[1:], leave=_leave)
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
