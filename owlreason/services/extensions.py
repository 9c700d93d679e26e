"""Axioms that the tableau cannot be asked about directly, and the axioms that would break them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from owlreason.engine.normalise.safe_rules import key_as_rule
from owlreason.errors import InputError
from owlreason.model import axioms as owl
from owlreason.model import rules
from owlreason.model.entities import (
    ANY_LITERAL,
    AnonymousIndividual,
    DataProperty,
    Individual,
    Literal,
    NamedIndividual,
    Variable,
)
from owlreason.model.expressions import (
    DataComplementOf,
    DataIntersectionOf,
    DataSomeValuesFrom,
    DataUnionOf,
    ObjectComplementOf,
)

FRESH = "urn:x-owlreason:fresh:"
"""The namespace of the names that questions make up."""

NEED_EXTENSION = (owl.HasKey, rules.DLSafeRule, owl.DisjointDataProperties, owl.DatatypeDefinition)


def breaking_extensions(axiom: owl.Axiom) -> Iterator[list[owl.Axiom]]:
    """The axiom is entailed if the ontology is inconsistent with each of these lists."""
    probe, someone = DataProperty(FRESH + "probe"), AnonymousIndividual(FRESH)
    if isinstance(axiom, owl.DisjointDataProperties):
        for both in combinations(axiom.operands, 2):
            shared = owl.ClassAssertion(DataSomeValuesFrom(probe, ANY_LITERAL), someone)
            yield [shared, *[owl.SubDataPropertyOf(probe, sup) for sup in both]]
    elif isinstance(axiom, owl.DatatypeDefinition):
        sides = (axiom.datatype, axiom.range)
        in_one_only = DataIntersectionOf(
            [DataUnionOf(sides), DataComplementOf(DataIntersectionOf(sides))]
        )
        yield [owl.ClassAssertion(DataSomeValuesFrom(probe, in_one_only), someone)]
    else:
        rule = key_as_rule(axiom) if isinstance(axiom, owl.HasKey) else axiom
        assert isinstance(rule, rules.DLSafeRule)
        body = [_ground(atom, True) for atom in rule.body]
        if not rule.head:
            yield body
        for atom in rule.head:
            yield [*body, _ground(atom, False)]


def _ground(atom: rules.Atom, holds: bool) -> owl.Axiom:
    """The atom, or its negation, about new names that stand for its variables."""
    if isinstance(atom, rules.ClassAtom):
        expression = atom.class_expression
        return owl.ClassAssertion(
            expression if holds else ObjectComplementOf(expression), _name(atom.argument)
        )
    if isinstance(atom, rules.ObjectPropertyAtom):
        link = owl.ObjectPropertyAssertion if holds else owl.NegativeObjectPropertyAssertion
        return link(atom.property, _name(atom.source), _name(atom.target))
    if isinstance(atom, rules.DataPropertyAtom):
        value = atom.target
        # A literal of an unknown datatype is some fixed value, and it may be any.
        literal = Literal(value.name, FRESH + "value") if isinstance(value, Variable) else value
        has = owl.DataPropertyAssertion if holds else owl.NegativeDataPropertyAssertion
        return has(atom.property, _name(atom.source), literal)
    if isinstance(atom, rules.SameIndividualAtom | rules.DifferentIndividualsAtom):
        same = holds == isinstance(atom, rules.SameIndividualAtom)
        both = [_name(atom.first), _name(atom.second)]
        return owl.SameIndividual(both) if same else owl.DifferentIndividuals(both)
    raise InputError("cannot decide whether a rule with built-ins or data ranges is entailed")


def _name(argument: Individual | Variable) -> Individual:
    return NamedIndividual(FRESH + argument.name) if isinstance(argument, Variable) else argument
