"""Tells the caller what a function of the toolkit left out."""

from __future__ import annotations

import warnings
from collections.abc import Sequence

from owlreason.errors import IncompleteWarning, InputError
from owlreason.model import Skipped
from owlreason.syntax.names import Names
from owlreason.syntax.render import manchester


def describe(entry: Skipped, names: Names) -> dict[str, str]:
    """The axiom in Manchester syntax, or the triple, with the reason."""
    if entry.axiom is None:
        return {"statement": " ".join(entry.triple or ()), "reason": entry.reason}
    return {"statement": manchester(entry.axiom, names), "reason": entry.reason}


def admit(skipped: Sequence[Skipped], names: Names, strict: bool) -> None:
    """One warning, attributed to the caller's caller, or an error under `strict`."""
    if not skipped:
        return
    first = "{statement}: {reason}".format(**describe(skipped[0], names))
    count = f"{len(skipped)} statements were left out (see `skipped`), the first being"
    message = f"left out {first}" if len(skipped) == 1 else f"{count} {first}"
    if strict:
        raise InputError(message)
    warnings.warn(message, IncompleteWarning, stacklevel=3)
