import pickle

import rdflib

from owlreason import model as m


def nested(depth, leaf):
    expression = m.Class(leaf)
    for _ in range(depth):
        expression = m.ObjectComplementOf(expression)
    return expression


def test_equality_is_structural_at_any_depth():
    assert nested(5000, "urn:a") == nested(5000, "urn:a")
    assert nested(5000, "urn:a") != nested(5000, "urn:b")
    assert m.Class("urn:a") != m.NamedIndividual("urn:a")


def test_an_rdflib_term_names_the_same_entity_as_its_text():
    assert m.Class(rdflib.URIRef("urn:a")) == m.Class("urn:a")
    assert m.Class("urn:a").iri == rdflib.URIRef("urn:a")


def test_annotations_survive_pickling_but_do_not_count():
    note = m.Annotation(m.AnnotationProperty("urn:note"), m.Literal("why"))
    axiom = m.SubClassOf(m.Class("urn:a"), m.THING, (note,))
    assert axiom == m.SubClassOf(m.Class("urn:a"), m.THING)
    assert pickle.loads(pickle.dumps(axiom)).annotations == (note,)
