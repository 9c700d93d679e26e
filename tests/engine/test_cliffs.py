"""Each family of hard inputs gets its answer, from audited graphs. benchmarks/cliffs times them."""

import pytest

from benchmarks.differential.facts import knowledge_of
from benchmarks.generators.cliffs import FAMILIES
from owlreason.engine.compilation import is_compiled
from tests.engine.support import cls, entails, knowledge, local

LARGEST = 40 if is_compiled() else 12


@pytest.mark.parametrize("name", FAMILIES)
def test_the_answer(name):
    family = FAMILIES[name]
    axioms, check = family.at(
        family.size if family.needs == "constant" else min(family.size, LARGEST)
    )
    assert check(knowledge_of(axioms, seconds=120))


def product(first, second, whole):
    return f"""
        FunctionalObjectProperty(:p) FunctionalObjectProperty(:q)
        Sub(:D One(:d)) Is(:D :d) Sub(:D Exactly({first} Inv(:p))) Sub(:D Exactly({whole} Inv(:r)))
        ObjectPropertyDomain(:p :N) ObjectPropertyDomain(:q :M) ObjectPropertyDomain(:r :M)
        Sub(:N And(Some(:p :D) Exactly({second} Inv(:q)))) Sub(:M And(Some(:q :N) Some(:r :D)))"""


def test_cardinalities_multiply_around_a_nominal():
    assert knowledge(product(34, 35, 34 * 35)).is_consistent()
    assert not knowledge(product(34, 35, 34 * 35 + 1)).is_consistent()


def test_those_that_one_node_stands_for_may_choose_differently():
    hub = "Is(Max(60 Inv(:r)) :{})".format
    either = "Sub(:A Or(ObjectHasValue(:r :a) ObjectHasValue(:r :b)))"
    assert knowledge(f"{either} {hub('a')} {hub('b')} Is(Min(100 :s :A) :x)").is_consistent()


def test_disjoint_demands_share_the_room_of_a_range():
    text = f"""ObjectPropertyRange(:r One({" ".join(f":c{n}" for n in range(19))}))
        DisjointClasses(:A :B) Sub(:C And(Min(10 :r :A) Min(10 :r :B)))"""
    assert entails(text, "Sub(:C owl:Nothing)")
    assert not entails(text.replace("10 :r :B", "9 :r :B"), "Sub(:C owl:Nothing)")


def test_an_enumeration_and_a_bound_share_the_successors():
    text = """Sub(Not(:A) One(:a :b :c :d :e :f)) Sub(:C And(Min(20 :r) Max(13 :r :A)))"""
    assert entails(text, "Sub(:C owl:Nothing)")
    assert not entails(text.replace("13", "14"), "Sub(:C owl:Nothing)")


def test_a_finite_class_takes_as_many_edges_as_it_sends():
    text = """Sub(:C Some(:s And(One(:hub) Max(40 Inv(:s)))))
        Sub(:C And(Min(9 :r :C) Max(8 Inv(:r))))"""
    assert entails(text, "Sub(:C owl:Nothing)")
    assert not entails(text.replace("9", "2").replace("8", "2"), "Sub(:C owl:Nothing)")
    assert not entails(text.replace("40 Inv(:s)", "40 :s"), "Sub(:C owl:Nothing)")


def test_a_question_does_not_fight_earlier_ones_for_room():
    text = """Sub(:Guest Some(:s And(One(:hub) Max(6 Inv(:s)))))
        Sub(:Pair And(Only(:s :Pair) Some(:r :Pair) :Seated)) Sub(:Seated :Guest)
        Sub(:Host And(Min(7 :r :Friend) Min(6 :s :Seated))) Sub(:Friend :Host)"""
    hierarchy = knowledge(text).class_hierarchy()
    assert local(hierarchy.above(cls("Friend"))) == ["Host"]


def test_classes_that_share_another_model_take_nothing_from_each_other():
    """Whichever class the first model gives to the nominal, four others need a second one."""
    text = "Is(Or(:A :B) :o) DisjointClasses(:A :B)"
    for kind in "AB":
        text += f" Sub(Some(:r :{kind}) :To{kind})"
        for n in range(4):
            text += f" Sub(:{kind}{n} And(Some(:r And(One(:o) :{kind})) Only(:r :Mark{n})))"
            text += f" Sub(Some(:r :Mark{n}) :Sees{n})"
    base = knowledge(text)
    hierarchy = base.class_hierarchy()
    assert base.live.prover.has_second_tableau
    for kind in "AB":
        for n in range(4):
            assert local(hierarchy.above(cls(f"{kind}{n}"))) == [f"Sees{n}", f"To{kind}"]


def test_the_members_of_a_group_are_not_compared_in_pairs():
    efforts = []
    for size in (300, 3000):
        axioms, check = FAMILIES["nominal-hub"].at(size)
        base = knowledge_of(axioms, seconds=120, audited=False)
        assert check(base)
        efforts.append(base.live.program.meter.spent)
    assert 0 < efforts[1] < 20 * efforts[0]
