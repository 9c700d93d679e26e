"""From what callers pass as a source to an ontology."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from owlreason.budget import Budget
from owlreason.errors import InputError
from owlreason.mapping.reader import Reading
from owlreason.model.axioms import Axiom
from owlreason.model.ontology import Ontology
from owlreason.syntax.loading import load

if TYPE_CHECKING:
    from rdflib import Graph

FilePath: TypeAlias = str | os.PathLike[str]
Source: TypeAlias = "Graph | FilePath | Iterable[FilePath] | Axiom | Iterable[Axiom] | Ontology"
"""A Graph, a Dataset (the union of its graphs), paths, model axioms, or a loaded ontology."""


def ontology_of(
    source: Source, budget: Budget | None = None, known: Reading | None = None
) -> Ontology:
    """The source's axioms. With `known`, names in RDF keep the kinds that they have there."""
    if isinstance(source, Ontology):
        return source
    if _is_graph(source):
        from owlreason.mapping.graphs import from_graph

        graph: Any = source
        return Reading(from_graph(graph, budget), budget, known=known).ontology
    single = isinstance(source, str | bytes) or not isinstance(source, Iterable)
    items: list[Any] = [source] if single else list(source)  # type: ignore[arg-type]
    if all(isinstance(item, Axiom) for item in items):
        return Ontology(items)
    if all(isinstance(item, str | os.PathLike) for item in items):
        return load(items, budget=budget, known=known).ontology
    kinds = " and ".join(sorted({type(item).__name__ for item in items}))
    raise InputError(f"a source is a Graph, a Dataset, paths or axioms, not {kinds}")


def _is_graph(source: object) -> bool:
    # Whoever has a graph has imported rdflib; nobody else should wait for that.
    rdflib = sys.modules.get("rdflib")
    return rdflib is not None and isinstance(source, rdflib.Graph)
