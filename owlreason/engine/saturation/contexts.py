"""Contexts: one shared node for each set of concepts that some element must have."""

from __future__ import annotations

from typing import final

from librt.vecs import append, pop, vec
from mypy_extensions import i64

from owlreason.engine.concepts import Concept
from owlreason.engine.containers import IntSet


@final
class Context:
    """Everything that follows, without a choice, for any element that has the concepts `core`."""

    def __init__(self, core: vec[i64]) -> None:
        self.core = core
        self.label = IntSet()
        self.derived: i64 = 0  # how much of the label the rules have seen
        self.universals = vec[Concept]()
        self.at_leasts = vec[Concept]()
        self.at_mosts = vec[Concept]()
        # Disjunctions, nominals, Self and data restrictions, which completeness must look at.
        self.critical = vec[Concept]()
        self.ports = vec[Port]()
        # Set once the plain contexts of its fillers are not enough; see `refinement`.
        self.successors: list[Successor] | None = None
        self.refined_at_leasts: i64 = 0
        self.joined: IntSet | None = None  # the ports that refinement has connected it to
        self.is_refined = False
        self.awaits_refinement = False
        self.is_incomplete = False


@final
class Port:
    """The edges of one role into one context. All their sources get the same concepts."""

    def __init__(self, number: i64, role: i64, target: Context) -> None:
        self.id = number
        self.role = role
        self.target = target
        self.sources = vec[Context]()
        self.concepts = vec[i64]()


@final
class Successor:
    """`count` neighbours, over edges of all of `roles`, that have the concepts of `target`."""

    def __init__(self, role: i64, target: Context, count: i64) -> None:
        self.roles = vec[i64]([role])
        self.target = target
        self.count = count
        self.lacks = vec[i64]()  # what merged successors had, until `target` is made to have it


def mark_incomplete(context: Context) -> None:
    """Mark the context, and every context from which it can be reached."""
    pending = vec[Context]([context])
    while len(pending) > 0:
        pending, current = pop(pending)
        if not current.is_incomplete:
            current.is_incomplete = True
            for port in current.ports:
                for source in port.sources:
                    if not source.is_incomplete:
                        pending = append(pending, source)
