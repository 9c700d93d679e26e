"""The grammars of OWL 2 EL, QL and RL, after sections 2.2, 3.2 and 4.2 of OWL 2 Profiles."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from owlreason import model as m
from owlreason.logic.signature import local_name
from owlreason.model.entities import OWL, RDF, RDFS, XSD, Entity

SUB, SUPER = "a subclass expression", "a superclass expression"
EQUIVALENT, ASSERTED = "an equivalent class", "the class of an assertion"

Placed = list[tuple[m.ClassExpression, str]]
"""Class expressions, each with the position that it stands in."""


def _xsd(names: str) -> frozenset[str]:
    return frozenset(XSD + name for name in names.split())


_EVERYWHERE = {
    RDF + "PlainLiteral",
    RDF + "langString",
    RDF + "XMLLiteral",
    RDFS + "Literal",
} | _xsd(
    "decimal integer nonNegativeInteger string normalizedString token Name NCName NMTOKEN "
    "hexBinary base64Binary anyURI dateTime dateTimeStamp"
)
_NOT_IN_RL = frozenset([OWL + "real", OWL + "rational"])
_ONLY_IN_RL = _xsd(
    "nonPositiveInteger positiveInteger negativeInteger long int short byte unsignedLong "
    "unsignedInt unsignedShort unsignedByte float double language boolean"
)
OWL2_DATATYPES = _NOT_IN_RL | _ONLY_IN_RL | _EVERYWHERE


class Grammar(NamedTuple):
    """What a profile leaves out."""

    banned: frozenset[type]
    """Kinds of axiom and expression that may occur nowhere."""
    banned_names: frozenset[str]
    inside: Callable[[m.ClassExpression, str], Placed | str]
    """The expressions inside one that may stand in this position, or else why it may not."""

    def violations(self, axiom: m.Axiom) -> Iterator[str]:
        """The rules that the axiom breaks; one may come more than once."""
        for part in () if isinstance(axiom, m.AnnotationAxiom) else axiom.walk():
            if type(part) in self.banned:
                yield f"{type(part).__name__} is not allowed"
            elif isinstance(part, Entity) and part.name in self.banned_names:
                yield f"{_short(part.name)} is not allowed"
            elif isinstance(part, m.Literal) and part.datatype in self.banned_names:
                yield f"{_short(part.datatype)} is not allowed"
            elif isinstance(part, m.DataOneOf) and len(set(part.literals)) > 1:
                yield "DataOneOf may have only one literal"
        pending = _positions(axiom)
        seen = set(pending)
        while pending:
            expression, position = pending.pop()
            inner = [] if type(expression) in self.banned else self.inside(expression, position)
            if isinstance(inner, str):
                yield inner
            else:
                pending += [placed for placed in inner if placed not in seen]
                seen.update(inner)


def _short(iri: str) -> str:
    return ("xsd:" if iri.startswith(XSD) else "owl:") + local_name(iri)


def _positions(axiom: m.Axiom) -> Placed:
    match axiom:
        case m.SubClassOf():
            return [(axiom.sup, SUPER), (axiom.sub, SUB)]
        case m.EquivalentClasses():
            return [(operand, EQUIVALENT) for operand in axiom.operands]
        case m.DisjointClasses():
            return [(operand, SUB) for operand in axiom.operands]
        case m.ObjectPropertyDomain() | m.DataPropertyDomain():
            return [(axiom.domain, SUPER)]
        case m.ObjectPropertyRange():
            return [(axiom.range, SUPER)]
        case m.ClassAssertion():
            return [(axiom.class_expression, ASSERTED)]
        case m.HasKey():
            return [(axiom.class_expression, SUB)]
    return []


def _misplaced(expression: m.ClassExpression, position: str) -> str:
    name = "owl:Thing" if expression == m.THING else type(expression).__name__
    return f"{name} is not allowed as {position}"


def _each(operands: Sequence[m.ClassExpression], position: str) -> Placed:
    return [(operand, position) for operand in operands]


def _inside_el(expression: m.ClassExpression, position: str) -> Placed | str:
    match expression:
        case m.ObjectOneOf() if len(set(expression.individuals)) > 1:
            return "ObjectOneOf may have only one individual"
        case m.ObjectIntersectionOf():
            return _each(expression.operands, position)
        case m.ObjectSomeValuesFrom():
            return [(expression.filler, position)]
    return []


def _inside_ql(expression: m.ClassExpression, position: str) -> Placed | str:
    match expression:
        case m.Class():
            return []
        case _ if position == ASSERTED:
            return "a class assertion must have a named class"
        case m.DataSomeValuesFrom() | m.ObjectSomeValuesFrom(filler=m.THING):
            return []
        case m.ObjectSomeValuesFrom() if position != SUPER:
            return f"the filler of ObjectSomeValuesFrom must be owl:Thing in {position}"
        case m.ObjectSomeValuesFrom():
            named = isinstance(expression.filler, m.Class)
            return [] if named else "the filler of ObjectSomeValuesFrom must be a named class"
        case m.ObjectIntersectionOf() if position == SUPER:
            return _each(expression.operands, SUPER)
        case m.ObjectComplementOf() if position == SUPER:
            return [(expression.operand, SUB)]
    return _misplaced(expression, position)


def _inside_rl(expression: m.ClassExpression, position: str) -> Placed | str:
    as_sub, as_super = position == SUB, position in (SUPER, ASSERTED)
    match expression:
        case m.Class() | m.ObjectHasValue() | m.DataHasValue() if expression != m.THING:
            return []
        case m.ObjectIntersectionOf():
            return _each(expression.operands, position)
        case m.ObjectUnionOf() if as_sub:
            return _each(expression.operands, SUB)
        case m.ObjectOneOf() | m.DataSomeValuesFrom() if as_sub:
            return []
        case m.ObjectSomeValuesFrom() if as_sub:
            return [] if expression.filler == m.THING else [(expression.filler, SUB)]
        case m.ObjectComplementOf() if as_super:
            return [(expression.operand, SUB)]
        case m.ObjectAllValuesFrom() if as_super:
            return [(expression.filler, SUPER)]
        case m.ObjectMaxCardinality() | m.DataMaxCardinality() if (
            as_super and expression.cardinality > 1
        ):
            return "a maximum cardinality must be 0 or 1"
        case m.ObjectMaxCardinality() if as_super:
            return [] if expression.filler == m.THING else [(expression.filler, SUB)]
        case m.DataAllValuesFrom() | m.DataMaxCardinality() if as_super:
            return []
    return _misplaced(expression, position)


_IN_NO_PROFILE: frozenset[type] = frozenset(
    [m.DisjointUnion, m.DLSafeRule, m.DataUnionOf, m.DataComplementOf, m.DatatypeRestriction]
) | {m.ObjectMinCardinality, m.ObjectExactCardinality, m.DataMinCardinality, m.DataExactCardinality}
_RL_ALONE: frozenset[type] = frozenset(
    [m.AnonymousIndividual, m.ObjectUnionOf, m.ObjectAllValuesFrom, m.DataAllValuesFrom]
) | {
    m.ObjectMaxCardinality,
    m.DataMaxCardinality,
    m.FunctionalObjectProperty,
    m.InverseFunctionalObjectProperty,
}
_NOT_EL: frozenset[type] = frozenset(
    [
        m.ObjectComplementOf,
        m.ObjectInverseOf,
        m.InverseObjectProperties,
        m.DisjointObjectProperties,
        m.DisjointDataProperties,
        m.IrreflexiveObjectProperty,
        m.SymmetricObjectProperty,
        m.AsymmetricObjectProperty,
    ]
)
# IrreflexiveObjectProperty is in QL by its feature overview, though one production omits it.
_NOT_QL: frozenset[type] = frozenset(
    [
        m.ObjectOneOf,
        m.ObjectHasSelf,
        m.ObjectHasValue,
        m.DataHasValue,
        m.DataOneOf,
        m.ObjectPropertyChain,
        m.TransitiveObjectProperty,
        m.FunctionalDataProperty,
        m.HasKey,
        m.SameIndividual,
        m.NegativeObjectPropertyAssertion,
        m.NegativeDataPropertyAssertion,
    ]
)
_NOT_RL: frozenset[type] = frozenset([m.ObjectHasSelf, m.DataOneOf, m.ReflexiveObjectProperty])
_TOP_AND_BOTTOM = {
    f"{OWL}{end}{kind}Property" for end in ("top", "bottom") for kind in ("Object", "Data")
}

GRAMMARS = {
    "EL": Grammar(_IN_NO_PROFILE | _RL_ALONE | _NOT_EL, _ONLY_IN_RL, _inside_el),
    "QL": Grammar(_IN_NO_PROFILE | _RL_ALONE | _NOT_QL, _ONLY_IN_RL, _inside_ql),
    "RL": Grammar(_IN_NO_PROFILE | _NOT_RL, _NOT_IN_RL | _TOP_AND_BOTTOM, _inside_rl),
}
