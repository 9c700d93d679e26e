"""From the terms, texts and graphs that callers ask about to expressions and axioms."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, Unpack

from owlreason import model as m
from owlreason.errors import InputError, InputWarning
from owlreason.mapping import kinds, terms
from owlreason.mapping.reader import Reading
from owlreason.mapping.triples import Triples
from owlreason.model.entities import OWL, RDF, RDFS
from owlreason.model.ontology import Ontology
from owlreason.workspace.skipping import SkippedStatement, refuse_repairs, summary
from owlreason.workspace.sources import Source, is_graph, is_term, is_triple, snapshot_of
from owlreason.workspace.workspace import Workspace

if TYPE_CHECKING:
    from rdflib import Graph
    from rdflib.term import Node

    from owlreason.workspace.sources import FileOptions


Property: TypeAlias = m.ObjectPropertyExpression | m.DataProperty
ClassLike: TypeAlias = "Node | m.ClassExpression | str"
PropertyLike: TypeAlias = "Node | Property | str"
IndividualLike: TypeAlias = "Node | m.Individual | str"
StatementLike: TypeAlias = (
    "tuple[Any, Any, Any] | m.Axiom | str | Graph | os.PathLike[str] | Iterable[m.Axiom]"
)

_TRIPLE_TEXT = r"(\S+)\s+(a|(?:rdf|rdfs|owl):\w+)\s+(\S.*)"


class Statement(NamedTuple):
    """Axioms that must all follow."""

    axioms: list[m.Axiom]
    existential: bool = False
    """Whether a blank node means "something", and not the source's own individual."""
    unstated: bool = False
    """A triple without logical meaning, such as a label, that the source does not have."""


class Questions:
    """An IRI that the source does not mention is a new name; in text it is taken for a typo."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._snapshot = workspace.snapshot

    def class_expression(self, given: ClassLike) -> m.ClassExpression:
        if isinstance(given, m.ClassExpression):
            return given
        if _is_text(given):
            from owlreason.notation.parsing import parse_class

            return parse_class(str(given), self._workspace.names)
        spelling = self._name(given, "a class")
        if terms.is_iri(spelling):
            return m.Class(terms.iri_of(spelling))
        return self._snapshot.reading.class_expression(spelling)

    def individual(self, given: IndividualLike) -> m.Individual:
        if isinstance(given, m.Individual):
            return given
        if _is_text(given):
            from owlreason.notation.parsing import parse_individual

            return parse_individual(str(given), self._workspace.names)
        return terms.individual_of(self._name(given, "an individual"))

    def properties(self, given: PropertyLike) -> list[Property]:
        """Two for an IRI that is both an object and a data property; none if it is neither."""
        if isinstance(given, Property):
            return [given]
        if _is_text(given):
            from owlreason.notation.parsing import parse_property

            return [parse_property(str(given), self._workspace.names)]
        spelling = self._name(given, "a property")
        if terms.is_blank(spelling):
            return [self._inverse_at(spelling)]
        iri, knowledge = terms.iri_of(spelling), self._workspace.knowledge
        known: list[m.ObjectProperty | m.DataProperty] = [
            *(m.TOP_OBJECT_PROPERTY, m.BOTTOM_OBJECT_PROPERTY, *knowledge.object_properties),
            *(m.TOP_DATA_PROPERTY, m.BOTTOM_DATA_PROPERTY, *knowledge.data_properties),
        ]
        return list(dict.fromkeys(entity for entity in known if entity.name == iri))

    def statement(self, given: StatementLike) -> Statement:
        """A triple, an axiom, its text, several axioms, or a Graph or file of conclusions."""
        if isinstance(given, m.Axiom):
            return Statement([given])
        if _is_text(given):
            return self._text(str(given))
        if is_graph(given) or isinstance(given, os.PathLike):
            return self.conclusions(given)
        if isinstance(given, Iterable) and not isinstance(given, str | bytes):
            items: list[Any] = list(given)
            if all(isinstance(item, m.Axiom) for item in items):
                return Statement(items)
            if all(map(is_triple, items)):
                return self.conclusions(items)
            if len(items) == 3:
                return self._triple(*items)
        raise InputError(f"a statement is a triple, an axiom, its text or a Graph, not {given!r}")

    def conclusions(self, source: Source, **options: Unpack[FileOptions]) -> Statement:
        """A Graph, triples or a file, read in the source's vocabulary. The options are `load`'s."""
        known, budget = self._snapshot.reading, self._workspace.budget
        snapshot = snapshot_of(
            source,
            budget,
            annotations=False,
            known=known,
            label="c",
            names=lambda: self._workspace.names,
            **options,
        )
        self._require_readable(snapshot.ontology)
        if self._workspace.strict:
            refuse_repairs(snapshot.warnings)
        for message in snapshot.warnings:
            self._workspace.warn(InputWarning(message))
        return Statement(snapshot.ontology.axioms, existential=True)

    def _text(self, text: str) -> Statement:
        """Manchester or DL notation; or else a triple as in Turtle, such as "hannah a Mule"."""
        from owlreason.notation.parsing import parse_axioms

        try:
            return Statement(parse_axioms(text, self._workspace.names))
        except InputError:
            if os.path.isfile(text):
                advice = "pass it with --conclusion, or in Python as a pathlib.Path"
                raise InputError(f"this is a file and not a statement; {advice}", text) from None
            triple = re.fullmatch(_TRIPLE_TEXT, text.strip().removesuffix(".").rstrip())
            if triple is None:
                raise
        subject, verb, object = triple.groups()
        return self._triple(subject, f"<{RDF}type>" if verb == "a" else verb, object)

    def _triple(self, subject: Any, predicate: Any, object: Any) -> Statement:
        verb = self._spelling(predicate)
        if not all(map(is_term, (subject, object))):
            axiom = self._class_axiom(subject, verb, object)
            if axiom is not None:
                return Statement([axiom])
        triple = self._spelling(subject), verb, self._spelling(object)
        triples = Triples()
        triples.add(*triple)
        ontology = Reading(triples, self._workspace.budget, known=self._snapshot.reading).ontology
        logical = [
            axiom
            for axiom in ontology.axioms
            if not isinstance(axiom, m.AnnotationAxiom | m.Declaration)
        ]
        if logical:
            return self._with_blank_nodes(logical, triple)
        if triple in self._snapshot.triples:
            return Statement([])
        self._require_readable(ontology)
        declared = [axiom.entity for axiom in ontology.axioms if isinstance(axiom, m.Declaration)]
        bits = self._snapshot.reading.kinds_of(triple[0])
        return Statement([], unstated=not any(bits & kinds.OF_ENTITY[type(e)] for e in declared))

    def _with_blank_nodes(self, axioms: list[m.Axiom], triple: tuple[str, str, str]) -> Statement:
        """A blank node that the source lacks means "something"."""
        blanks = {term for term in triple if terms.is_blank(term)}
        foreign = {term for term in blanks if term not in self._snapshot.triples.ids}
        if not foreign or foreign == blanks:
            return Statement(axioms, existential=bool(foreign))
        own, axiom = terms.individual_of((blanks - foreign).pop()), axioms[0]
        if isinstance(axiom, m.ObjectPropertyAssertion):
            role = axiom.property if axiom.source == own else m.inverse(axiom.property)
            return Statement([m.ClassAssertion(m.ObjectSomeValuesFrom(role, m.THING), own)])
        if isinstance(axiom, m.ClassAssertion):
            return Statement(axioms, existential=True)
        raise InputError(f"{foreign.pop()} does not occur in the graph")

    def _class_axiom(self, subject: Any, verb: str, object: Any) -> m.Axiom | None:
        """A triple whose classes are given as text or as model expressions."""
        read = self.class_expression
        if verb == f"<{RDF}type>":
            return m.ClassAssertion(read(object), self.individual(subject))
        if verb == f"<{RDFS}subClassOf>":
            return m.SubClassOf(read(subject), read(object))
        if verb == f"<{OWL}equivalentClass>":
            return m.EquivalentClasses([read(subject), read(object)])
        if verb == f"<{OWL}disjointWith>":
            return m.DisjointClasses([read(subject), read(object)])
        if verb in (f"<{RDFS}domain>", f"<{RDFS}range>"):
            for role in self.properties(subject):
                if not isinstance(role, m.DataProperty):
                    kind = m.ObjectPropertyDomain if "domain" in verb else m.ObjectPropertyRange
                    return kind(role, read(object))
                if "domain" in verb:
                    return m.DataPropertyDomain(role, read(object))
        return None

    def _require_readable(self, question: Ontology) -> None:
        """To answer for a part of the question would risk a false "yes"."""
        premise = self._snapshot.ontology
        present = [iri for iri in (premise.iri, premise.version_iri, *premise.imports) if iri]
        satisfied = {(f"<{OWL}imports>", terms.spell_iri(iri)) for iri in present}
        unread = [
            SkippedStatement(entry, self._snapshot)
            for entry in question.skipped
            if entry.triple is None or entry.triple[1:] not in satisfied
        ]
        if unread:
            raise InputError(summary(unread, "of the question cannot be read"))

    def _inverse_at(self, node: str) -> m.ObjectPropertyExpression:
        for subject, predicate, object in self._snapshot.triples:
            if subject == node and predicate == f"<{OWL}inverseOf>" and terms.is_iri(object):
                return m.ObjectInverseOf(m.ObjectProperty(terms.iri_of(object)))
        raise InputError(f"{node} is not a property of the graph")

    def _name(self, given: Any, wanted: str) -> str:
        spelling = self._workspace.nodes.spelling(given) if is_term(given) else None
        if spelling is None or terms.is_literal(spelling):
            raise InputError(f"{given!r} is not {wanted}")
        return spelling

    def _spelling(self, given: Any) -> str:
        if isinstance(given, m.Entity | m.AnonymousIndividual | m.Literal):
            return terms.spell(given)
        if _is_text(given):
            return terms.spell_iri(self._workspace.names.iri(given))
        return self._workspace.nodes.spelling(given)


def _is_text(given: object) -> bool:
    return isinstance(given, str) and not is_term(given)
