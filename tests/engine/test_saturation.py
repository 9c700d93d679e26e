"""Saturation must be right about when it is complete."""

import pytest

from owlreason.engine.saturation.saturate import Saturation
from owlreason.services.candidates import names_in
from tests.engine.support import cls, knowledge, local


def saturated(text):
    """The named subsumers of A, and whether saturation calls them complete."""
    with knowledge(text).engine() as engine:
        program = engine.program
        context = Saturation(program).contexts(program.classes)[
            engine.signature.find_class(cls("A"))
        ]
        names = [engine.signature.classes[number] for number in names_in(program, context.label)]
    return local(names), not context.is_incomplete


@pytest.mark.parametrize(
    "text",
    [
        "Sub(:A Some(:r And(:C :D))) Sub(Some(:r :C) :B)",
        "Sub(:A Some(:r Some(:s :C))) SubObjectPropertyOf(Chain(:r :s) :t) Sub(Some(:t :C) :B)",
        "Sub(:A And(Some(:r :C) Only(:r :D))) Sub(Some(:r And(:C :D)) :B)",
        "Sub(:A Some(:r :C)) ObjectPropertyRange(:r :D) Sub(Some(:r :D) :B)",
        "Sub(:A And(Some(:r :C) Some(:r :D) Max(1 :r))) Sub(Some(:r And(:C :D)) :B)",
        "Sub(:A Some(:r :C)) Sub(:C Some(Inv(:r) :B)) InverseFunctionalObjectProperty(:r)",
        "Sub(:A And(ObjectHasSelf(:r) Only(:r :B)))",
    ],
)
def test_horn_ontologies_are_decided(text):
    assert saturated(text) == (["A", "B"], True)


@pytest.mark.parametrize(
    "text",
    [
        "Sub(:A Or(:C :D)) Sub(:C :B) Sub(:D :B)",
        "Sub(:A Some(:r Or(:C :D))) Sub(Some(:r :C) :B) Sub(Some(:r :D) :B)",
        "Sub(:A Some(:r One(:a))) Is(:C :a) Sub(Some(:r :C) :B)",
        "Sub(:A And(Some(:r And(:C :E)) Some(:r And(:D :E)) Max(1 :r :E))) Sub(Some(:r And(:C :D)) :B)",
        "Sub(:A And(:E Some(:r :C))) Sub(:C And(Some(Inv(:r) And(:B :E)) Max(1 Inv(:r) :E)))",
    ],
)
def test_what_is_missed_is_left_to_the_tableau(text):
    found, is_complete = saturated(text)
    assert "B" not in found
    assert not is_complete
    assert knowledge(text).class_hierarchy().is_below(cls("A"), cls("B"))


def test_a_range_belongs_to_the_successor_not_to_its_class():
    text = "Sub(:C Some(:r :A)) ObjectPropertyRange(:r :B) Sub(:C Only(:r :D))"
    assert saturated(text) == (["A"], True)
