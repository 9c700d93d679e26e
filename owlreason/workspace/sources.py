"""From what callers pass as a source to a snapshot of it, as triples and as axioms."""

from __future__ import annotations

import os
import sys
from collections.abc import Collection, Container, Iterable, Iterator
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, TypeAlias, TypedDict, TypeGuard, Unpack

from owlreason.budget import Budget
from owlreason.errors import InputError
from owlreason.files.input.dl_text import is_dl_string
from owlreason.files.loading import Loaded, Vocabulary, blank_prefix_of, load, without_caches
from owlreason.mapping import terms, vocabulary, wellknown
from owlreason.mapping.headers import import_key
from owlreason.mapping.reader import Reading
from owlreason.mapping.repeats import without_repeats
from owlreason.mapping.triples import Triples
from owlreason.model.axioms import AnnotationAssertion, Axiom
from owlreason.model.entities import IRI, RDFS, AnnotationProperty
from owlreason.model.ontology import Ontology, Skipped

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Node

    class FileOptions(TypedDict, total=False):
        """How files are read; see `load`."""

        format: str | None
        catalog: FilePath | None
        fetch_imports: bool
        encoding: str | None


FilePath: TypeAlias = str | os.PathLike[str]
Part: TypeAlias = "Graph | FilePath | IO[str] | IO[bytes] | Axiom | tuple[Node, Node, Node]"
Source: TypeAlias = "Part | Ontology | Iterable[Part | Iterable[Part]]"
"""Any mix of Graphs, Datasets (the union of their graphs), files, triples and axioms."""

_LABELS = (RDFS + "label", "http://www.w3.org/2004/02/skos/core#prefLabel")


def snapshot_of(
    source: Source,
    budget: Budget,
    *,
    annotations: bool = True,
    known: Reading | None = None,
    label: str = "b",
    present: Collection[str] = (),
    names: Vocabulary | None = None,
    **file_options: Unpack[FileOptions],
) -> Snapshot:
    """Copy the source. `annotations` and `known` are `Reading`'s; the rest are `load`'s."""
    if isinstance(source, Ontology):
        return Snapshot(source, budget)
    files, graphs, triples, axioms = _by_kind(source)
    if not (files or graphs or triples):
        return Snapshot(Ontology(list(map(without_repeats, axioms))), budget)
    held = _union(graphs + [triples] * bool(triples), axioms, budget)
    if files:
        loaded = load(
            files,
            budget=budget,
            annotations=annotations,
            known=known,
            label=label,
            beside=held,
            present=present,
            vocabulary=names,
            **file_options,
        )
        return Snapshot(loaded, budget)
    assert held is not None
    return Snapshot(held, budget, annotations, known)


def _by_kind(source: object) -> tuple[list[Any], list[Any], list[Any], list[Axiom]]:
    """The files, graphs, triples and axioms of a source, or of the lists in it."""
    files, graphs, triples, axioms = (list[Any]() for _ in range(4))
    for outer in items_of(source):
        for item in items_of(outer):
            if isinstance(item, Axiom):
                axioms.append(item)
            elif is_triple(item):
                triples.append(item)
            elif is_graph(item):
                graphs.append(item)
            elif is_file(item):
                files.append(item)
            else:
                kind = type(item).__name__
                raise InputError(
                    f"a source is a Graph, a Dataset, paths, triples or axioms, not {kind}"
                )
    return files, graphs, triples, axioms


def _union(graphs: list[Any], axioms: list[Axiom], budget: Budget) -> Triples | None:
    """Of what is in memory, whose blank nodes keep their labels. None if there is nothing."""
    if not (graphs or axioms):
        return None
    from owlreason.mapping.graphs import from_graph

    union = from_graph(graphs[0], budget) if graphs else Triples()
    for graph in graphs[1:]:
        union.update(from_graph(graph, budget))
    if axioms:
        from owlreason.mapping.writer import write_axioms

        label = "n"
        while any(term.startswith(f"_:{label}") for term in union.terms):
            label += "n"
        union.update(write_axioms(map(without_repeats, axioms), budget, declare=True, label=label))
    return union


def items_of(source: object) -> list[Any]:
    """A list of the one thing, or of the several. Text, graphs, triples and open files are one."""
    if (
        not isinstance(source, Iterable)
        or _is_statement(source)
        or is_graph(source)
        or is_file(source)
    ):
        return [source]
    return list(source)


def _is_statement(given: object) -> bool:
    """Also a quad or a faulty triple, whose terms must not be taken for paths."""
    return isinstance(given, tuple | list) and len(given) > 1 and any(map(is_term, given[:2]))


def is_file(source: object) -> bool:
    if (
        isinstance(source, str)
        and "\n" in source
        and not os.path.exists(source)
        and not is_dl_string(source)
    ):
        advice = "for a document in a string, pass io.StringIO(text), unless it is in DL notation"
        raise InputError(f"a string is a path; {advice}")
    return isinstance(source, str | bytes | os.PathLike) or hasattr(source, "read")


def is_term(given: object) -> bool:
    """Whether it is an rdflib term, which is a str too; asked without importing rdflib."""
    return isinstance(given, str) and hasattr(type(given), "n3")


def is_triple(given: object) -> bool:
    return isinstance(given, tuple) and len(given) == 3 and all(map(is_term, given))


def is_graph(source: object) -> TypeGuard[Graph]:
    # Whoever has a graph has imported rdflib; nobody else should wait for that.
    rdflib = sys.modules.get("rdflib")
    return rdflib is not None and isinstance(source, rdflib.Graph)


class Snapshot:
    """Files, triples or axioms. The forms that it was not given in are made when first needed."""

    def __init__(
        self,
        content: Loaded | Triples | Ontology,
        budget: Budget,
        annotations: bool = True,
        known: Reading | None = None,
    ) -> None:
        self._content = content
        self._budget = budget
        self._annotations = annotations
        self._known = known

    def __getstate__(self) -> dict[str, object]:
        return without_caches(self)

    @property
    def files(self) -> Loaded | None:
        """The documents, if the source had files."""
        return self._content if isinstance(self._content, Loaded) else None

    @cached_property
    def ontology(self) -> Ontology:
        """The axioms, with those of the imports."""
        if isinstance(self._content, Triples):
            return self.reading.ontology
        return self._content.ontology if isinstance(self._content, Loaded) else self._content

    @cached_property
    def skipped(self) -> list[Skipped]:
        """What could not be read as axioms."""
        return self.ontology.skipped

    @cached_property
    def triples(self) -> Triples:
        """The triples, with those of the imports."""
        if isinstance(self._content, Ontology):
            from owlreason.mapping.writer import write_axioms

            return write_axioms(self._content.axioms, self._budget, declare=True)
        return self._content.all_triples if isinstance(self._content, Loaded) else self._content

    @cached_property
    def reading(self) -> Reading:
        """How the triples were read, to read questions in the same vocabulary."""
        if isinstance(self._content, Loaded):
            return self._content.reading
        return Reading(self.triples, self._budget, annotations=self._annotations, known=self._known)

    @property
    def notation(self) -> str:
        """That of the answers, unless another is asked for."""
        return "dl" if self.files is not None and self.files.format == "dl" else "manchester"

    @property
    def prefixes(self) -> dict[str, str]:
        return self._content.prefixes

    @property
    def warnings(self) -> list[str]:
        """What had to be guessed or repaired so far."""
        if isinstance(self._content, Triples):
            return self.reading.warnings
        return self._content.warnings if isinstance(self._content, Loaded) else []

    @cached_property
    def blank_prefix(self) -> str:
        """What callers see before the labels of blank nodes; see `Nodes`."""
        return "" if self.files is None or self.files.beside else blank_prefix_of(self.triples)

    def own_label(self, label: str) -> str:
        """The label in here of a blank node that callers know by this one."""
        return label.removeprefix(self.blank_prefix)

    @property
    def is_axioms(self) -> bool:
        """Whether it was given as axioms, so that nothing had to be read."""
        return isinstance(self._content, Ontology)

    @property
    def whole_reading(self) -> Reading:
        """As `reading`, which may be no more than is needed for questions."""
        return self.reading

    @cached_property
    def import_keys(self) -> frozenset[str]:
        """Those of the ontologies that need not be imported beside this."""
        found = (
            [] if self.files is None else [i for i, why in self.files.imports.items() if not why]
        )
        return frozenset(map(import_key, [*self.whole_reading.names(), *found]))

    def file_of(self, axiom: Axiom) -> str | None:
        """The name of the first file that states one of the axioms."""
        return None if self.files is None else self.files.file_of(axiom)

    def labels(self, only: Container[str] | None = None) -> Iterator[AnnotationAssertion]:
        """The labels, which `ontology` lacks if it was read without annotations.

        With `only`, those of other IRIs may be left out.
        """
        given = self._content
        for part in (
            [d.content for d in given.documents + given.beside]
            if isinstance(given, Loaded)
            else [given]
        ):
            if isinstance(part, Triples):
                yield from _labels_in(part, only)
            else:
                yield from (axiom for axiom in part.axioms if type(axiom) is AnnotationAssertion)

    def merged(self) -> Triples:
        """`triples`, saying of each import that was found under another name that it is there."""
        if self.files is None:
            return self.triples
        documents = self.files.documents + self.files.beside
        present = {import_key(name) for document in documents for name in document.names}
        renamed = [
            iri
            for iri, failure in self.files.imports.items()
            if not (failure or import_key(iri) in present or wellknown.is_built_in_ontology(iri))
        ]
        triples = self.triples.copy() if renamed else self.triples
        for iri in renamed:
            ontology = triples.intern(terms.spell_iri(iri))
            triples.add_ids(ontology, vocabulary.TYPE, vocabulary.ONTOLOGY)
        return triples


def _labels_in(triples: Triples, only: Container[str] | None) -> Iterator[AnnotationAssertion]:
    wanted = {triples.ids.get(f"<{iri}>"): AnnotationProperty(iri) for iri in _LABELS}
    for row, predicate in enumerate(triples.predicates):
        if predicate in wanted:
            subject, _, text = triples.triple(row)
            if terms.is_iri(subject) and terms.is_literal(text):
                iri = terms.iri_of(subject)
                if only is None or iri in only:
                    yield AnnotationAssertion(wanted[predicate], IRI(iri), terms.literal_of(text))
