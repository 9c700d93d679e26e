"""The corners of SROIQ, each in the smallest ontology that reaches it."""

import pytest

from owlreason.budget import Budget
from owlreason.errors import ResourceLimitError
from owlreason.services.knowledge import KnowledgeBase
from tests.engine.support import axioms, knowledge

CONSISTENT = {
    "an endless chain": "Sub(:A Some(:r :A)) Is(:A :a)",
    "only infinite models": """
        Is(And(Not(:A) Some(:r :A)) :a) Sub(:A Some(:r :A)) InverseFunctionalObjectProperty(:r)""",
    "no unique names": "Is(Max(1 :r) :a) Link(:r :a :b) Link(:r :a :c)",
    "merging must not go on for ever": """
        Link(:r :a :a) Is(And(Some(:r :A) Max(1 :r)) :a) Sub(:A Some(:r :A))""",
    "nominal introduction must not go on for ever": """
        Sub(:B And(Some(:r :C) Some(:s One(:a)))) Sub(:C Some(:r :B))
        Is(And(:B Max(2 Inv(:s))) :a)""",
    "a chain that does not close": """
        SubObjectPropertyOf(Chain(:r :s) :t) Link(:s :a :b) Link(:r :b :c) Is(Only(:t owl:Nothing) :a)""",
    "a thousand successors": "Is(And(Min(1000 :r :A) Max(1000 :r)) :a)",
    "a billion successors": "Sub(:A Exactly(1000000000 :r :A)) Is(:A :a)",
    "large groups that overlap": "Is(And(Min(600 :r :A) Min(600 :r :B) Max(1000 :r)) :a)",
    "a named successor among many": "Is(And(Min(500 :r :A) Max(500 :r)) :a) Link(:r :a :b)",
    "a parent among many": "Is(Some(Inv(:r) And(Min(500 :r :A) Max(500 :r))) :a)",
    "split by a qualifier": "Is(And(Min(999 :r) Max(499 :r :A) Max(500 :r Not(:A))) :a)",
}
INCONSISTENT = {
    "an empty domain": "Sub(owl:Thing owl:Nothing)",
    "a clash that comes up through an inverse": """
        Is(And(:A Some(:r Some(:r Only(Inv(:r) Only(Inv(:r) Not(:A)))))) :a)""",
    "a clash deep in a cycle": """
        Sub(:A Some(:r :B)) Sub(:B Some(:r :A)) TransitiveObjectProperty(:r)
        Sub(:B Only(Inv(:r) Not(:B))) Is(:A :a)""",
    "infinity under a nominal's bound": """
        Is(And(Not(:A) Some(:r :A)) :a) Sub(:A And(Some(:r :A) Some(:s One(:o))))
        InverseFunctionalObjectProperty(:r) Is(Max(3 Inv(:s)) :o)""",
    "a chain through an unnamed element": """
        SubObjectPropertyOf(Chain(:r :s) :t) Is(Some(:r Some(:s One(:b))) :a)
        NegativeObjectPropertyAssertion(:t :a :b)""",
    "a loop on an irreflexive super-property": """
        SubObjectPropertyOf(:r :s) IrreflexiveObjectProperty(:s) Link(:r :a :b) SameIndividual(:a :b)""",
    "disjoint properties meet in a merge": """
        DisjointObjectProperties(:r :s) SubObjectPropertyOf(:r :t) SubObjectPropertyOf(:s :t)
        Is(And(Some(:r :A) Some(:s :A) Max(1 :t)) :a)""",
    "asymmetry": "AsymmetricObjectProperty(:r) Is(ObjectHasSelf(:r) :a)",
    "the top property reaches everything": """
        Is(Only(owl:topObjectProperty :A) :a) Is(Some(:r Not(:A)) :b)""",
    "the bottom property": "Is(Some(owl:bottomObjectProperty owl:Thing) :a)",
    "one too many": "Is(And(Min(1000 :r :A) Max(999 :r :B)) :a) Sub(:A :B)",
    "large groups that cannot overlap": """
        Is(And(Min(600 :r :A) Min(600 :r :B) Max(1000 :r)) :a) DisjointClasses(:A :B)""",
    "no room for a named successor": """
        Is(And(Min(500 :r :A) Max(500 :r)) :a) Link(:r :a :b) Is(Not(:A) :b)""",
    "no room for the parent": """
        Is(And(Not(:A) Some(Inv(:r) And(Min(500 :r :A) Max(500 :r)))) :a)""",
    "no way to split": "Is(And(Min(1000 :r) Max(499 :r :A) Max(500 :r Not(:A))) :a)",
    "more successors than the enumeration has": "Is(Min(1000 :r One(:a :b :c)) :a)",
    "a key over a finite range": """
        HasKey(:A () (:d)) Sub(:A DataSomeValuesFrom(:d xsd:boolean))
        Is(:A :a) Is(:A :b) Is(:A :c) DifferentIndividuals(:a :b :c)""",
    "an ill-typed literal": 'DataPropertyAssertion(:d :a "many"^^xsd:integer)',
    "a value outside a super-property's range": """
        SubDataPropertyOf(:d :e) DataPropertyRange(:e xsd:integer) DataPropertyAssertion(:d :a "x")""",
    "sibling choices that clash only together": """
        Sub(:E Min(3 :q)) FunctionalObjectProperty(:p) EquivalentClasses(:E Max(1 :p))
        Sub(Or(Only(:q :C) Min(3 :q :E)) One(:c))""",
}


@pytest.mark.parametrize("text", CONSISTENT.values(), ids=CONSISTENT)
def test_consistent(text):
    assert knowledge(text).is_consistent()


@pytest.mark.parametrize("text", INCONSISTENT.values(), ids=INCONSISTENT)
def test_inconsistent(text):
    assert not knowledge(text).is_consistent()


def test_large_numbers_need_few_nodes():
    base = knowledge(CONSISTENT["large groups that overlap"])
    with base.engine() as engine:
        assert len(engine.prover.model().nodes) < 20


def test_a_run_that_is_cut_short_gives_no_answer_and_spoils_no_later_one():
    names = " ".join(f":i{number}" for number in range(5000))
    budget = Budget(0)
    base = KnowledgeBase(axioms(f"DifferentIndividuals({names}) Sub(owl:Thing Or(:A :B))"), budget)
    with pytest.raises(ResourceLimitError):
        base.is_consistent()
    budget.seconds = None
    budget.restart()
    assert base.is_consistent()
