import json

import pytest
from rdflib import Graph, URIRef

from owlreason import model as m
from owlreason import profile
from owlreason.logic.signature import RESERVED, mentioned
from owlreason.model.entities import Entity
from tests.logic.support import EX, ONTOLOGIES, axioms


def declared(text):
    """The axioms, with a declaration for each of their names."""
    given = axioms(text)
    kinds = (m.Class, m.ObjectProperty, m.DataProperty, m.Datatype)
    names = [name for name in mentioned(given, Entity) if isinstance(name, kinds)]
    return given + [m.Declaration(name) for name in names if not name.name.startswith(RESERVED)]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("", "ALC"),
        ("SubClassOf(:A ObjectMinCardinality(1 :r :B))", "ALC"),
        ("TransitiveObjectProperty(:r)", "S"),
        ("SubObjectPropertyOf(:r :s) SymmetricObjectProperty(:r)", "ALCHI"),
        ("SubClassOf(:A ObjectHasValue(:r :a)) FunctionalObjectProperty(:r)", "ALCOF"),
        ("SubClassOf(:A ObjectMaxCardinality(2 :r)) FunctionalObjectProperty(:s)", "ALCN"),
        ("SubClassOf(:A ObjectMaxCardinality(1 ObjectInverseOf(:r) :B))", "ALCIQ"),
        ("IrreflexiveObjectProperty(:r)", "SR"),
        ('AnnotationAssertion(rdfs:label :A "a") Declaration(DataProperty(:d))', "ALC"),
        (
            """TransitiveObjectProperty(:t) SubObjectPropertyOf(:r :t)
            InverseFunctionalObjectProperty(:r) DataPropertyRange(:d xsd:string)""",
            "SHIF(D)",
        ),
        (
            """SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) InverseObjectProperties(:r :s)
            SubClassOf(ObjectOneOf(:a) DataMinCardinality(2 :d xsd:integer))""",
            "SROIQ(D)",
        ),
    ],
)
def test_the_name_of_the_logic(text, name):
    assert profile(axioms(text)).logic == name


@pytest.mark.parametrize(
    ("text", "profiles"),
    [
        ("SubClassOf(:A :B) DisjointClasses(:A :C) ClassAssertion(:A :a)", "EL QL RL"),
        ("SubClassOf(:A owl:Thing)", "EL QL"),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "EL QL"),
        ("SubClassOf(ObjectSomeValuesFrom(:r :B) :A)", "EL RL"),
        ("SubClassOf(ObjectSomeValuesFrom(ObjectInverseOf(:r) owl:Thing) :A)", "QL RL"),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r ObjectIntersectionOf(:B :C)))", "EL"),
        ("SubClassOf(:A ObjectComplementOf(:B))", "QL RL"),
        ("SubClassOf(:A ObjectComplementOf(ObjectUnionOf(:B :C)))", "RL"),
        ("SubClassOf(:A ObjectUnionOf(:B :C))", ""),
        ("SubClassOf(:A ObjectAllValuesFrom(:r ObjectMaxCardinality(1 :r :B)))", "RL"),
        ("SubClassOf(:A ObjectMaxCardinality(2 :r))", ""),
        ("SubClassOf(:A ObjectHasSelf(:r))", "EL"),
        ("SubClassOf(ObjectOneOf(:a) :A)", "EL RL"),
        ("SubClassOf(ObjectOneOf(:a :b) :A)", "RL"),
        ("EquivalentClasses(:A ObjectIntersectionOf(:B ObjectHasValue(:r :a)))", "EL RL"),
        ("EquivalentClasses(:A ObjectSomeValuesFrom(:r owl:Thing))", "EL QL"),
        ("DisjointUnion(:A :B :C)", ""),
        ("ReflexiveObjectProperty(:r)", "EL QL"),
        ("IrreflexiveObjectProperty(:r)", "QL RL"),
        ("TransitiveObjectProperty(:r) FunctionalDataProperty(:d) HasKey(:A () (:d))", "EL RL"),
        ("SubObjectPropertyOf(:r owl:topObjectProperty)", "EL QL"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) ObjectPropertyRange(:t :A)", "RL"),
        (
            """SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t) SubObjectPropertyOf(:s :u)
            ObjectPropertyRange(:t :A) ObjectPropertyRange(:u :A)""",
            "EL RL",
        ),
        ("ClassAssertion(ObjectHasValue(:r :b) :a)", "EL RL"),
        ("ClassAssertion(:A _:x)", "RL"),
        ('DataPropertyAssertion(:d :a "true"^^xsd:boolean)', "RL"),
        ("DataPropertyRange(:d owl:real)", "EL QL"),
        ('DataPropertyRange(:d DataOneOf("a"))', "EL"),
        ('DataPropertyRange(:d DatatypeRestriction(xsd:string xsd:length "1"^^xsd:integer))', ""),
        ("DatatypeDefinition(:T xsd:integer) DataPropertyRange(:d :T)", "EL QL RL"),
        ("SubClassOf(:A :B) ClassAssertion(:B :A)", "EL QL RL"),
    ],
)
def test_membership(text, profiles):
    assert profile(declared(text)).profiles == {"DL", *profiles.split()}


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("TransitiveObjectProperty(:r) FunctionalObjectProperty(:r)", "needs a simple"),
        ("TransitiveObjectProperty(:r) SubClassOf(:A ObjectMinCardinality(1 :r))", "a simple"),
        ("SubObjectPropertyOf(ObjectPropertyChain(:s :r :s) :r)", "depend on itself"),
        (
            "SubObjectPropertyOf(:t :r) SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)",
            "depend on itself",
        ),
        ("SubObjectPropertyOf(:r :s) SubDataPropertyOf(:r :d)", "is both a data property"),
        ("SubClassOf(:A rdfs:Resource)", "reserved"),
        ("DataPropertyRange(:d xsd:date)", "not a datatype of OWL 2"),
        ("DataPropertyRange(:d :T)", "nor defined"),
        ("DatatypeDefinition(:T DataComplementOf(:T))", "in terms of itself"),
        ("DatatypeDefinition(xsd:integer xsd:string)", "more than one definition"),
        ('DataPropertyAssertion(:d :a "x"^^xsd:integer)', "value of its datatype"),
        ("DataPropertyDomain(owl:topDataProperty :A)", "only be the superproperty"),
        ("SameIndividual(:a _:x)", "anonymous"),
        ("ObjectPropertyAssertion(:r _:x _:y) ObjectPropertyAssertion(:s _:y _:x)", "cycle"),
        ("ObjectPropertyAssertion(:r :a _:x) ObjectPropertyAssertion(:r _:x :b)", "a tree of"),
        ("DLSafeRule(Body() Head(ClassAtom(:A :a)))", "SWRL"),
    ],
)
def test_the_one_rule_of_owl_2_dl_that_is_broken(text, rule):
    found = profile(declared(text))
    [violation] = found.violations["DL"]
    assert rule in violation.reason
    assert violation.axiom in declared(text)
    assert not found.profiles


def test_a_missing_declaration():
    [violation] = profile(axioms("ClassAssertion(:A :a)")).violations["DL"]
    assert violation.reason == f"<{EX}A> is used as a class but not declared as one"


def test_a_triple_that_forms_no_axiom():
    text = "@prefix owl: <http://www.w3.org/2002/07/owl#> . [] owl:onProperty <urn:p> ."
    [violation] = profile(Graph().parse(data=text)).violations["DL"]
    assert violation.triple[2] == URIRef("urn:p")


def test_the_numbers_example():
    found = profile(ONTOLOGIES / "numbers.ttl")
    assert found.simple_roles == {URIRef(EX + "numbers#hasSuccessor")}
    assert found.non_simple_roles == {URIRef(EX + "numbers#lessThan")}
    assert [found.sizes[box] for box in ("tbox", "rbox", "abox")] == [2, 3, 1]
    assert [type(entry.axiom) for entry in found.violations["DL"]] == [m.AsymmetricObjectProperty]
    assert "OWL 2 DL: no (1 violation)" in str(found)
    assert json.loads(json.dumps(found.as_json()))["profiles"]["RL"] is False


def test_a_deep_expression():
    expression = m.Class(EX + "A")
    for _ in range(3000):
        expression = m.ObjectSomeValuesFrom(m.ObjectProperty(EX + "r"), expression)
    found = profile([*declared("ObjectPropertyDomain(:r :A)"), m.SubClassOf(expression, m.NOTHING)])
    assert found.profiles == {"DL", "EL", "RL"}
