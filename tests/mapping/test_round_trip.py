from itertools import pairwise

import pytest
from hypothesis import given, settings

from owlreason import model as m
from owlreason.mapping.reader import read_ontology
from owlreason.mapping.repeats import without_repeats
from owlreason.mapping.writer import write_axioms, write_ontology
from owlreason.model.ontology import Ontology
from tests import strategies
from tests.mapping.support import ONE, A, B, C, a, dp, logical, p

_EQUALITIES = (
    m.EquivalentClasses | m.EquivalentObjectProperties | m.EquivalentDataProperties
) | m.SameIndividual


def as_rdf_holds_it(axiom):
    """RDF states equalities pair by pair, and assertions only with named properties."""
    if isinstance(axiom, _EQUALITIES):
        return [type(axiom)(pair, axiom.annotations) for pair in pairwise(axiom.parts()[0])]
    if isinstance(axiom, m.ObjectPropertyAssertion) and isinstance(
        axiom.property, m.ObjectInverseOf
    ):
        return [type(axiom)(axiom.property.property, axiom.target, axiom.source, axiom.annotations)]
    return [without_repeats(axiom)]


def remarks(annotated):
    """Each annotation, with the path of annotations that it is on."""
    return {(outer, *path) for outer in annotated.annotations for path in {(), *remarks(outer)}}


def content(axioms):
    return {(axiom, *path) for axiom in axioms for path in {(), *remarks(axiom)}}


def assert_survives(ontology):
    back = read_ontology(write_ontology(ontology))
    assert back.skipped == []
    expected = [part for axiom in ontology.axioms for part in as_rdf_holds_it(axiom)]
    assert content(back.axioms) == content(expected)


@pytest.mark.parametrize("kind", strategies.AXIOM_TYPES, ids=lambda kind: kind.__name__)
def test_each_kind_of_axiom_survives(kind):
    @settings(max_examples=12)
    @given(strategies.axioms_of(kind))
    def check(axiom):
        assert_survives(strategies.declared([axiom]))

    check()


@settings(max_examples=60)
@given(strategies.ontologies)
def test_ontologies_survive(ontology):
    assert_survives(ontology)


def test_the_header_survives():
    note = m.AnnotationProperty("urn:note")
    ontology = Ontology()
    ontology.iri, ontology.version_iri = "urn:o", "urn:o:1"
    ontology.imports = ["urn:other"]
    ontology.annotations = [m.Annotation(note, ONE, (m.Annotation(note, m.IRI("urn:x")),))]
    back = read_ontology(write_ontology(ontology))
    assert (back.iri, back.version_iri, back.imports) == ("urn:o", "urn:o:1", ["urn:other"])
    assert remarks(back) == remarks(ontology)


def test_undeclared_properties_keep_their_kind():
    axioms = [m.FunctionalDataProperty(dp)]
    assert logical(read_ontology(write_ontology(Ontology(axioms)))) == axioms
    assert len(write_axioms(axioms)) == 1


def test_deep_expressions_and_long_lists_need_no_recursion():
    deep = A
    for _ in range(1500):
        deep = m.ObjectIntersectionOf([B, m.ObjectSomeValuesFrom(p, deep)])
    long = m.ObjectOneOf(m.NamedIndividual(f"urn:{n}") for n in range(5000))
    axioms = [m.ClassAssertion(deep, a), m.SubClassOf(C, long)]
    assert logical(read_ontology(write_axioms(axioms))) == axioms
