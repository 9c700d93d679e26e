import pytest

from owlreason.model.restrictions import restrict
from tests.engine.support import axioms


def dropped(text):
    given = axioms(text)
    kept, skipped = restrict(given)
    assert len(kept) + len(skipped) == len(given)
    return [given.index(entry.axiom) for entry in skipped]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("TransitiveObjectProperty(:r) Sub(:A Min(1 :r)) Sub(:A Max(0 :r :B))", []),
        ("TransitiveObjectProperty(:r) Sub(:A Max(1 :r))", [1]),
        (
            "TransitiveObjectProperty(:r) SubObjectPropertyOf(:r :s) AsymmetricObjectProperty(Inv(:s))",
            [2],
        ),
        (
            "TransitiveObjectProperty(:r) Sub(:A Max(1 :r)) Sub(:B Min(2 :r)) FunctionalObjectProperty(:r)",
            [0],
        ),
        ("SubObjectPropertyOf(Chain(:r :s) :r) SubObjectPropertyOf(Chain(:t :r) :r)", []),
        ("SubObjectPropertyOf(Chain(:s :r :t) :r)", [0]),
        ("SubObjectPropertyOf(Chain(:r Inv(:r)) :r)", [0]),
        ("SubObjectPropertyOf(Chain(:r Inv(:r)) :r) SymmetricObjectProperty(:r)", []),
        ("SubObjectPropertyOf(Chain(:r :s) :r) SubObjectPropertyOf(Chain(:s :r) :s)", [1]),
        ("SubObjectPropertyOf(Chain(:r :s) :t) SubObjectPropertyOf(:t :s)", [0]),
    ],
)
def test_the_fewest_axioms_are_left_out(text, expected):
    assert dropped(text) == expected
