"""Why a rewritten query may miss answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.logic.profiles.grammars import GRAMMARS
from owlreason.logic.rewriting.patterns import datatypes_passing, value_tests
from owlreason.logic.rewriting.queries import Member
from owlreason.logic.rewriting.rewriter import Union
from owlreason.logic.rewriting.tbox import TBox
from owlreason.logic.signature import is_logical, named_property

TOP_PROPERTIES = (m.TOP_OBJECT_PROPERTY, m.TOP_DATA_PROPERTY)


def outside_ql(axioms: Sequence[m.Axiom], budget: Budget) -> Iterator[m.Skipped]:
    """The axioms that rewriting does not use in full."""
    for axiom in axioms:
        budget.check()
        if is_logical(axiom) and not _is_data(axiom):
            rule = next(GRAMMARS["QL"].violations(axiom), None)
            if rule is not None:
                yield m.Skipped(f"outside OWL 2 QL: {rule}", axiom)
            elif _uses_top_property(axiom):
                yield m.Skipped("rewriting can use a top property only as a superproperty", axiom)


def inexact_tests(unions: Sequence[Union], tbox: TBox) -> list[m.Skipped]:
    """The axioms that ask more of a stored value than its datatype tells."""
    atoms = [atom for union in unions for branch in union.branches for atom in branch.atoms]
    tests = {test for atom in atoms if isinstance(atom, Member) for test in value_tests(atom)}
    axioms = dict.fromkeys(
        axiom
        for test, axiom in tbox.value_tests.items()
        if test in tests and not datatypes_passing(test, tbox)[1]
    )
    reason = "a stored value is taken to be in the data range only if its whole datatype is"
    return [m.Skipped(reason, axiom) for axiom in axioms]


def _is_data(axiom: m.Axiom) -> bool:
    """Whether it is one plain triple. QL's limits on datatypes and blank nodes do not matter."""
    if isinstance(axiom, m.ClassAssertion):
        return isinstance(axiom.class_expression, m.Class)
    return isinstance(axiom, m.ObjectPropertyAssertion | m.DataPropertyAssertion)


def _uses_top_property(axiom: m.Axiom) -> bool:
    if isinstance(axiom, m.SubObjectPropertyOf) and named_property(axiom.sup) in TOP_PROPERTIES:
        return False
    if isinstance(axiom, m.SubDataPropertyOf) and axiom.sup in TOP_PROPERTIES:
        return False
    return any(part in TOP_PROPERTIES for part in axiom.walk())
