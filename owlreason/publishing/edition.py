"""The input with its inferences, as it is to be written: reduced, marked and named as chosen."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import chain, count
from typing import Final

from owlreason import model as m
from owlreason.inferences.rows import spelled
from owlreason.mapping import terms
from owlreason.mapping import vocabulary as v
from owlreason.mapping.headers import Headers
from owlreason.mapping.reader import Reading
from owlreason.mapping.triples import Triple, Triples
from owlreason.model.ontology import Ontology
from owlreason.publishing.additions import Additions
from owlreason.publishing.choices import Choices
from owlreason.workspace.workspace import Workspace

_MOST_NAMED: Final = 5
# The other kinds can be much quicker than to classify, which a warning is not worth.
_CLASSIFYING: Final = frozenset(["classes", "disjoint"])


class Edition:
    """All reasoning is done when it is made. Then take it once, as triples or as axioms.

    `removed` counts the asserted statements that are left out. The labels of new blank nodes
    begin with `label`.
    """

    def __init__(self, workspace: Workspace, choices: Choices, label: str = "e") -> None:
        self._workspace = workspace
        self._choices = choices
        self._label = label
        snapshot, files = workspace.snapshot, workspace.snapshot.files
        # What only an import states is written like an inference, so the closure has no holes.
        if files is None or not files.imports or choices.only_inferred or choices.merge_imports:
            self._asserted, is_whole = snapshot.merged(), True
        else:
            self._asserted, is_whole = files.triples, False
        self._additions = Additions(workspace, choices, self._asserted, is_whole)
        self._gone: set[Triple] = set()
        self.removed = 0

    @property
    def inferred(self) -> int:
        """How many statements were added."""
        return self._additions.count

    def warnings(self) -> Iterator[str]:
        """What nobody should publish unawares."""
        workspace, choices = self._workspace, self._choices
        if choices.existentials or not _CLASSIFYING.isdisjoint(choices.kinds):
            empty = self._additions.knowledge.class_hierarchy().equivalents(m.NOTHING)[1:]
            if empty:
                are = "class is" if len(empty) == 1 else "classes are"
                yield f"{len(empty):,} {are} unsatisfiable: {self._some_of(empty)}"
        if found := self._additions.violations():
            from owlreason.workspace.skipping import described, summary

            faults = summary(described(found, workspace.snapshot), "at fault")
            yield f"with the inferences the output leaves OWL 2 DL; {faults}"

    def _some_of(self, classes: list[m.Class]) -> str:
        from owlreason.notation.names import Names

        snapshot, shown = self._workspace.snapshot, sorted(classes, key=repr)[:_MOST_NAMED]
        labels = snapshot.labels({each.name for each in shown})
        names = Names(
            [*map(m.Declaration, shown), *labels],
            snapshot.prefixes,
            language=self._workspace.policy.language,
        )
        more = f" and {len(classes) - len(shown):,} more" if len(classes) > len(shown) else ""
        return ", ".join(names.short(each, labels=True) for each in shown) + more

    # As triples

    def added_triples(self) -> Iterable[Triple]:
        """Call this before `kept`."""
        choices = self._choices
        if choices.reduce:
            from owlreason.publishing.removal import optional_rows, with_their_expressions

            reading = self._workspace.snapshot.reading
            optional = {} if choices.only_inferred else optional_rows(reading, len(self._asserted))
            rows = [
                optional[at] for at in self._additions.reduce(reading.ontology.axioms, optional)
            ]
            gone = with_their_expressions(reading.triples, rows, self._workspace.budget)
            self._gone, self.removed = set(map(reading.triples.triple, gone)), len(rows)
        if choices.ontology_iri is None or not (choices.only_inferred or self._header is None):
            return self._added()
        name = terms.spell_iri(choices.ontology_iri)
        return chain([(name, v.SPELLINGS[v.TYPE], v.SPELLINGS[v.ONTOLOGY])], self._added())

    def kept(self, triples: Iterable[Triple]) -> Iterable[Triple]:
        """What is to be written of some triples of the input."""
        gone, iri = self._gone, self._choices.ontology_iri
        if gone:
            triples = (triple for triple in triples if triple not in gone)
        if iri is None or self._header is None:
            return triples
        old, new, source = self._header, terms.spell_iri(iri), v.SPELLINGS[v.ANNOTATED_SOURCE]
        return (
            (new if s == old else s, p, new if o == old and p == source else o)
            for s, p, o in triples
        )

    @cached_property
    def _header(self) -> str | None:
        files = self._workspace.snapshot.files
        triples = self._asserted if files is None or files.beside else files.triples
        main = Headers(triples, None if files is None else files.file_starts).main
        return None if main < 0 else triples.terms[main]

    def _added(self) -> Iterable[Triple]:
        choices, additions, blanks = self._choices, self._additions, self._blanks()
        added: Iterable[Triple] = spelled(additions.rows(), self._asserted)
        restrictions: Iterable[tuple[Triple, ...]] = ()
        if additions.edges:
            from owlreason.inferences.edges import edge_triples

            restrictions = edge_triples(additions.edges, blanks)
        stands_alone = choices.only_inferred and choices.ontology_iri is not None
        if choices.mark is None and not stands_alone:
            return chain(added, chain.from_iterable(restrictions))
        from owlreason.publishing.dressing import declaration, declared, marked

        if choices.mark is None:
            added = chain(added, chain.from_iterable(restrictions))
        else:
            stated = self._workspace.snapshot.triples
            added = marked(chain(zip(added), restrictions), choices.mark, stated, blanks)
        if stands_alone:
            return declared(added, additions.knowledge, choices.mark)
        if choices.mark is None or declaration(choices.mark) in self._asserted:
            return added
        return declared(added, None, choices.mark)

    def _blanks(self) -> Iterator[str]:
        start, taken = f"_:{self._label}", self._workspace.snapshot.triples.terms
        while any(term.startswith(start) for term in taken):
            start += "e"
        yield from map(f"{start}{{}}".format, count(1))

    # As axioms

    def ontology(self, given: Ontology) -> Ontology:
        """In place of the input's ontology, which is empty if only inferences are written."""
        ontology, snapshot = given.copy(), self._workspace.snapshot
        if self._choices.reduce:
            from owlreason.publishing.removal import optional_axioms

            own = set(given.axioms)
            stated = given.axioms + [a for a in snapshot.ontology.axioms if a not in own]
            gone = self._additions.reduce(stated, optional_axioms(given.axioms))
            ontology.axioms = [a for at, a in enumerate(given.axioms) if at not in gone]
            self.removed = len(gone)
        triples = Triples()
        for triple in self._added():
            triples.add(*triple)
        if len(triples):
            read = Reading(triples, self._workspace.budget, known=snapshot.reading).ontology
            ontology.axioms = ontology.axioms + read.axioms
            ontology.skipped = ontology.skipped + read.skipped
        ontology.iri = self._choices.ontology_iri or ontology.iri
        return ontology
