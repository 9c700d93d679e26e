"""The workspace of a function that reads a source, answers and is done."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from owlreason.budget import Budget
from owlreason.workspace.calls import Policy, memory_as_limit
from owlreason.workspace.sources import Source, snapshot_of
from owlreason.workspace.workspace import Workspace

if TYPE_CHECKING:
    from owlreason.workspace.sources import FileOptions


def workspace_for(
    source: Source,
    budget: Budget,
    policy: Policy,
    *,
    annotations: bool = False,
    **file_options: Unpack[FileOptions],
) -> Workspace:
    """The budget's one clock covers the reading and all calls."""
    with memory_as_limit():
        snapshot = snapshot_of(source, budget, annotations=annotations, **file_options)
    return Workspace(snapshot, budget, policy, timed_calls=False)
