"""Loads files of any syntax, with their imports, as triples and as axioms."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from owlreason.budget import Budget, paused_gc
from owlreason.errors import InputError
from owlreason.files.documents import DL_STRING, Document, DocumentReader, Source
from owlreason.files.input.detection import format_named
from owlreason.mapping import terms
from owlreason.mapping.reader import Reading
from owlreason.mapping.repeats import without_repeats
from owlreason.mapping.triples import Triples
from owlreason.model.axioms import AnnotationAxiom, Axiom
from owlreason.model.entities import OWL
from owlreason.model.ontology import Ontology, Skipped

if TYPE_CHECKING:
    from owlreason.notation.names import Names

Vocabulary = Callable[[], "Names"]


def load(
    sources: Source | Iterable[Source],
    format: str | None = None,
    catalog: str | os.PathLike[str] | None = None,
    fetch_imports: bool = False,
    budget: Budget | None = None,
    *,
    annotations: bool = True,
    follow_imports: bool = True,
    known: Reading | None = None,
    base: str | None = None,
    encoding: str | None = None,
    parser: str | None = None,
    label: str = "b",
    beside: Triples | None = None,
    present: Iterable[str] = (),
    vocabulary: Vocabulary | None = None,
) -> Loaded:
    """Read paths, `-` (standard input), bytes or streams. A string is never a URL.

    `format` and `base` apply to the sources, not to their imports. `encoding` is for files that
    do not show their own. `parser="rdflib"`, or OWLREASON_PARSER=rdflib, asks for rdflib's
    parsers. Blank nodes are numbered after `label`. For `annotations` and `known` see `Reading`.
    The triples `beside` the files can satisfy an import, but their own imports are not followed.
    Nor need the ontologies be found whose IRIs are `present`. DL notation is read with the
    names of the `vocabulary`.
    """
    budget = budget or Budget()
    parser = parser or os.environ.get("OWLREASON_PARSER", "")
    reader = DocumentReader(budget, fetch_imports, parser, encoding)
    format = None if format is None else format_named(format)
    documents: list[Document] = []

    def next_label() -> str:
        return _label(label, len(documents))

    with paused_gc():
        for source in _distinct(sources):
            documents.append(reader.read(source, next_label(), format, base))
        if not documents:
            raise InputError("no input was given")
        loaded = Loaded(documents, budget, annotations, known, label)
        if beside is not None:
            loaded.beside.append(Document("", None, beside))
            loaded.beside[0].read_headers()
        if follow_imports and (catalog or any(document.imports for document in documents)):
            from owlreason.files.imports.resolver import ImportResolver

            resolver = ImportResolver(documents, reader, catalog, next_label)
            resolver.resolve([*present, *(name for each in loaded.beside for name in each.names)])
            loaded.imports.update(resolver.outcomes)
            loaded.warnings += resolver.warnings
        if any(document.dl_text for document in documents):
            _read_dl(loaded, known, vocabulary, budget)
    # A `Repair` stays one.
    loaded.warnings += [type(each)(f"{d.name}: {each}") for d in documents for each in d.warnings]
    return loaded


def _read_dl(
    loaded: Loaded, known: Reading | None, vocabulary: Vocabulary | None, budget: Budget
) -> None:
    """DL notation has bare names, which mean those of the other documents if these have them."""
    from owlreason.notation.more_names import MoreNames
    from owlreason.notation.names import Names
    from owlreason.notation.textbook.reading import Text, read_together

    own = [each for each in loaded.documents if each.dl_text]
    others = [each for each in loaded.documents + loaded.beside if not each.dl_text]
    names = vocabulary() if vocabulary else None if known is None else Names(known.ontology)
    if others:
        more, names = Loaded(others, budget, True, known, "k").ontology, names or Names()
        names = MoreNames(names, [*more.axioms], more.prefixes | names.prefixes)
    found = read_together([Text(each.dl_text, each.name) for each in own], names, budget)
    for document, (ontology, warnings) in zip(own, found, strict=True):
        document.content, document.warnings, document.dl_text = ontology, warnings, ""
        document.read_headers()


class Loaded:
    """The documents, given ones first. Triples and axioms are made when first asked for.

    `imports` tells, for each imported IRI, why it is missing, or None. `warnings` is for the
    user; asking for `ontology` can add to it. What is `beside` the files counts like an import.
    """

    def __init__(
        self,
        documents: list[Document],
        budget: Budget,
        annotations: bool,
        known: Reading | None,
        label: str,
    ) -> None:
        self.documents = documents
        self.beside: list[Document] = []
        self.imports: dict[str, str | None] = {}
        self.warnings: list[str] = []
        self.given = documents.copy()
        self._budget = budget
        self._annotations = annotations
        self._known = known
        self._label = label

    def __getstate__(self) -> dict[str, object]:
        return without_caches(self)

    @property
    def format(self) -> str:
        """The syntax of the first input."""
        return self.documents[0].format

    @cached_property
    def prefixes(self) -> dict[str, str]:
        """Where documents disagree, the first one wins."""
        found: dict[str, str] = {}
        for document in self.documents + self.beside:
            for prefix, namespace in document.content.prefixes.items():
                found.setdefault(prefix, namespace)
        return found

    @property
    def triples(self) -> Triples:
        """The inputs' own triples, from all their graphs."""
        return self._own[0]

    @property
    def file_starts(self) -> list[int]:
        """The first row of each input in `triples`."""
        return [start for start, _ in self._own[1]]

    @property
    def all_triples(self) -> Triples:
        """With those of the imports."""
        return self._all[0]

    @cached_property
    def graphs(self) -> dict[str, Triples]:
        """The inputs' triples by graph, "" for the default one; empty without named graphs."""
        found: dict[str, Triples] = {}
        if any(document.graphs for document in self.given):
            for index, document in enumerate(self.given):
                for name, triples in (document.graphs or {"": self._triples_of(index)}).items():
                    found.setdefault(name, Triples()).update(triples)
        return found

    @cached_property
    def reading(self) -> Reading:
        """The reading of `all_triples`, to read conclusions and patterns against."""
        triples, files = self._all
        reading = Reading(
            triples,
            self._budget,
            annotations=self._annotations,
            known=self._known,
            imports=self.imports,
            files=files,
        )
        self._take_warnings(reading)
        return reading

    @property
    def damaged(self) -> list[Skipped]:
        """The axioms of the inputs that are not in `triples`, as they could not be read."""
        return _damaged(self.given)

    @property
    def all_damaged(self) -> list[Skipped]:
        """With those of the imports."""
        return _damaged(self.documents)

    @property
    def dropped(self) -> list[Skipped]:
        """What `ontology` lacks of `all_triples`, though it has no logical effect."""
        return [] if self._is_native else self.reading.dropped

    @cached_property
    def ontology(self) -> Ontology:
        """All axioms, with those of the imports, under the first input's header."""
        if self._is_native:
            ontology = self._joined(self.documents)
            ontology.skipped.extend(self._missing_imports())
        else:
            ontology = self.reading.ontology
            ontology.skipped.extend(self.all_damaged)
        ontology.prefixes = self.prefixes
        return ontology

    @cached_property
    def own_ontology(self) -> Ontology:
        """Only the inputs' own axioms, read with the imports' declarations: for conversion.

        Its `skipped` has every triple that no axiom holds, even one without logical effect.
        """
        if self._is_native:
            return self._joined(self.given)
        reading = Reading(
            self.triples,
            self._budget,
            known=self.reading if len(self.documents) > len(self.given) else self._known,
            asking=False,
            imports={iri: None for document in self.given for iri in document.imports},
            files=self._own[1],
        )
        reading.ontology.skipped.extend(reading.dropped)
        reading.ontology.skipped.extend(self.damaged)
        self._take_warnings(reading)
        return reading.ontology

    def _take_warnings(self, reading: Reading) -> None:
        self.warnings += [each for each in reading.warnings if each not in self.warnings]

    def file_of(self, axiom: Axiom) -> str | None:
        """The name of the first file that states one of `ontology.axioms`."""
        if self._is_native:
            name = self._native_files.get(axiom)
        else:
            name = self.reading.file_of_row(self.reading.row_of(axiom))
        return name if name and name != DL_STRING else None

    @cached_property
    def _is_native(self) -> bool:
        """Whether the axioms can be had without going through triples."""
        with_blanks = sum(document.may_have_blank_nodes for document in self.documents)
        parts = self.documents + self.beside
        return len(_ontologies(parts)) == len(parts) and with_blanks < 2

    @cached_property
    def _native_files(self) -> dict[Axiom, str]:
        pairs = zip(self.documents, _ontologies(self.documents), strict=True)
        return {axiom: d.name for d, ontology in reversed(list(pairs)) for axiom in ontology.axioms}

    def _joined(self, documents: list[Document]) -> Ontology:
        parts = _ontologies(documents)
        axioms = [axiom for part in parts for axiom in part.axioms]
        if not self._annotations:
            axioms = [axiom for axiom in axioms if not isinstance(axiom, AnnotationAxiom)]
        joined = Ontology(list(map(without_repeats, axioms)))
        joined.iri, joined.version_iri = parts[0].iri, parts[0].version_iri
        joined.imports = list(dict.fromkeys(iri for part in parts for iri in part.imports))
        joined.skipped = [entry for part in parts for entry in part.skipped]
        joined.prefixes = self.prefixes
        if self._annotations:
            joined.annotations = [a for part in parts[: len(self.given)] for a in part.annotations]
        return joined

    def _missing_imports(self) -> list[Skipped]:
        missing: list[Skipped] = []
        for ontology in _ontologies(self.documents):
            subject = terms.spell_iri(ontology.iri) if ontology.iri else "_:ontology"
            for iri in ontology.imports:
                reason = self.imports.get(iri, "unresolved import: imports were not followed")
                if reason is not None:
                    triple = subject, f"<{OWL}imports>", terms.spell_iri(iri)
                    missing.append(Skipped(reason, None, triple))
        return missing

    @cached_property
    def _own(self) -> tuple[Triples, list[tuple[int, str]]]:
        first = self._triples_of(0), [(0, self.documents[0].name)]
        return self._merged(first, range(1, len(self.given)))

    @cached_property
    def _all(self) -> tuple[Triples, list[tuple[int, str]]]:
        triples, files = self._merged(self._own, range(len(self.given), len(self.documents)))
        for document in self.beside:
            assert isinstance(document.content, Triples)
            triples, files = _with_blank_prefix(triples), [*files, (len(triples), document.name)]
            triples.update(document.content)
        return triples, files

    def _merged(
        self, start: tuple[Triples, list[tuple[int, str]]], more: range
    ) -> tuple[Triples, list[tuple[int, str]]]:
        """Triples, with the first row and the name of each file in them."""
        if not more:
            return start
        triples, files = start[0].copy(), start[1].copy()
        for index in more:
            self._budget.check()
            files.append((len(triples), self.documents[index].name))
            triples.update(self._triples_of(index))
        return triples, files

    def _triples_of(self, index: int) -> Triples:
        content = self.documents[index].content
        if isinstance(content, Triples):
            return content
        from owlreason.mapping.writer import write_ontology

        label = _label(self._label, index)
        triples = write_ontology(content, self._budget, label=label)
        if not self._is_native:
            triples.renumber_blank_nodes(label)
        return triples


def blank_prefix_of(triples: Triples) -> str:
    """What keeps the blank nodes of files apart from all others, and is the same each time."""
    from hashlib import blake2b

    digest = blake2b(digest_size=8)
    for triple in triples:
        digest.update(" ".join(triple).encode("utf-8", "backslashreplace"))
    return f"f{digest.hexdigest()}"


def _with_blank_prefix(triples: Triples) -> Triples:
    copy, prefix = triples.copy(), blank_prefix_of(triples)
    copy.rename_blank_nodes(lambda label: prefix + label)
    return copy


def without_caches(source: object) -> dict[str, object]:
    """The state to pickle: what a `cached_property` has made is made again."""
    state, kind = vars(source).copy(), type(source)
    return {
        k: v for k, v in state.items() if not isinstance(getattr(kind, k, None), cached_property)
    }


def _label(label: str, index: int) -> str:
    return f"{label}{index + 1}_" if index else label


def _ontologies(documents: list[Document]) -> list[Ontology]:
    return [document.content for document in documents if isinstance(document.content, Ontology)]


def _damaged(documents: list[Document]) -> list[Skipped]:
    return [entry for ontology in _ontologies(documents) for entry in ontology.skipped]


def _distinct(sources: Source | Iterable[Source]) -> list[Source]:
    """A file that is given twice is read once, or its blank nodes would double."""
    if isinstance(sources, str | bytes | os.PathLike) or hasattr(sources, "read"):
        return [sources]  # type: ignore[list-item]
    found: dict[object, Source] = {}
    for source in sources:
        is_path = isinstance(source, str | os.PathLike) and source != "-"
        found.setdefault(os.path.abspath(str(source)) if is_path else source, source)
    return list(found.values())
