import random

import pytest

from benchmarks.generators.ontologies import generate
from owlreason import model as m
from owlreason.logic.locality import Locality, names_in
from owlreason.logic.signature import is_logical
from tests.explanation.support import EX, axioms, follows, questions


def module(text, *names):
    ontology = axioms(text)
    kinds = [(m.Class if name[0].isupper() else m.ObjectProperty)(EX + name) for name in names]
    return Locality(ontology).module(kinds)


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("SubClassOf(:B :C) SubClassOf(:A :B) SubClassOf(:D :A)", ["A"], [1, 0]),
        ("DisjointClasses(:A :B :C)", ["A"], []),
        ("DisjointClasses(:A :B :C)", ["A", "C"], [0]),
        ("EquivalentClasses(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :C)))", "BC", []),
        ("EquivalentClasses(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :C)))", "BCr", [0]),
        ("SubClassOf(ObjectAllValuesFrom(:r :B) :C)", [], [0]),
        ("SubClassOf(ObjectMaxCardinality(1 :r) :C)", [], [0]),
        ("SubClassOf(ObjectMinCardinality(0 :r :B) :C)", [], [0]),
        ("SubClassOf(owl:Thing ObjectAllValuesFrom(:r :B))", [], []),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :s) :t)", "rt", []),
        ("SubObjectPropertyOf(ObjectPropertyChain(:r :r) :t)", "r", [0]),
        ("SubObjectPropertyOf(owl:topObjectProperty :t)", [], [0]),
        ("ReflexiveObjectProperty(:r) ObjectPropertyRange(:r :A)", [], [0, 1]),
        ("ClassAssertion(:A :a) SubClassOf(:A :B) SubClassOf(:C :B)", [], [0, 1]),
        ("HasKey(:A (:r) ())", "A", []),
        ("HasKey(:A (:r) ())", "Ar", [0]),
    ],
)
def test_module(text, names, expected):
    assert module(text, *names) == expected


def test_a_rule_brings_in_the_individuals_that_it_could_apply_to():
    rule = "DLSafeRule(Body(ClassAtom(owl:Thing Variable(:x))) Head(ClassAtom(:A Variable(:x))))"
    assert sorted(module(f"Declaration(NamedIndividual(:a)) {rule}")) == [0, 1]


def test_a_module_within_some_axioms_does_not_pass_through_the_others():
    locality = Locality(axioms("SubClassOf(:A :B) SubClassOf(:B :C) SubClassOf(:C :D)"))
    assert locality.module([m.Class(EX + "A")], {0, 2}) == [0]


@pytest.mark.parametrize("seed", range(45))
def test_a_module_entails_what_the_ontology_does(seed):
    logical = [axiom for axiom in generate(seed) if is_logical(axiom)]
    ontology = random.Random(seed).sample(logical, 2 * len(logical) // 3)
    locality = Locality(ontology)
    for statement in questions(seed, logical, 4):
        part = [ontology[position] for position in locality.module(names_in(statement))]
        assert follows(part, statement) == follows(ontology, statement)
