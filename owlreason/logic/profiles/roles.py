"""The global restrictions on properties, to the letter of the specification.

The reasoner asks something else of `model.restrictions`: how little it must leave out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.logic.signature import named_property, reachable
from owlreason.model.expressions import ObjectCardinality
from owlreason.model.role_order import inclusions

Edges = dict[m.ObjectProperty, list[m.ObjectProperty]]

NEED_SIMPLE = (
    ObjectCardinality,
    m.ObjectHasSelf,
    m.FunctionalObjectProperty,
    m.InverseFunctionalObjectProperty,
    m.IrreflexiveObjectProperty,
    m.AsymmetricObjectProperty,
)


def composite_properties(axioms: Sequence[m.Axiom]) -> frozenset[m.ObjectProperty]:
    """The properties that are not simple."""
    sources = [m.TOP_OBJECT_PROPERTY, m.BOTTOM_OBJECT_PROPERTY]
    for axiom in axioms:
        sources += [named_property(sup) for word, sup in inclusions(axiom) if len(word) > 1]
    return reachable(sources, _hierarchy(axioms))


def non_simple_uses(axiom: m.Axiom, composite: frozenset[m.ObjectProperty]) -> Iterator[str]:
    for part in axiom.walk():
        roles = part.operands if isinstance(part, m.DisjointObjectProperties) else ()
        for role in map(
            named_property, (part.property,) if isinstance(part, NEED_SIMPLE) else roles
        ):
            if role in composite:
                yield f"{type(part).__name__} needs a simple property, and <{role.name}> is not"


def irregular_chains(axioms: Sequence[m.Axiom], budget: Budget) -> Iterator[m.Skipped]:
    """The chains that no strict order of the properties, in line with the hierarchy, allows."""
    hierarchy = _hierarchy(axioms)
    greater: Edges = defaultdict(list)
    for _, members, sup in _chains(axioms):
        for member in members:
            greater[member].append(sup)
    for axiom, members, sup in _chains(axioms):
        budget.check()
        not_smaller = reachable(reachable(reachable([sup], greater), hierarchy), greater)
        if not not_smaller.isdisjoint(members):
            yield m.Skipped(f"the chain makes <{sup.name}> depend on itself", axiom)


def uncovered_ranges(axioms: Sequence[m.Axiom], budget: Budget) -> Iterator[m.Skipped]:
    """OWL 2 EL's own restriction: a chain's last property has every range of the one implied."""
    parents: Edges = defaultdict(list)
    ranges: dict[m.ObjectPropertyExpression, list[m.ClassExpression]] = defaultdict(list)
    for axiom in axioms:
        if isinstance(axiom, m.ObjectPropertyRange):
            ranges[axiom.property].append(axiom.range)
        elif isinstance(axiom, m.SubObjectPropertyOf) and isinstance(axiom.sub, m.ObjectProperty):
            parents[axiom.sub].append(named_property(axiom.sup))

    def imposed(role: m.ObjectPropertyExpression) -> set[m.ClassExpression]:
        budget.check()
        return {c for above in reachable([named_property(role)], parents) for c in ranges[above]}

    for axiom in axioms:
        match axiom:
            case m.SubObjectPropertyOf(sub=m.ObjectPropertyChain(properties=[*_, last])):
                if not imposed(axiom.sup) <= imposed(last):
                    rule = "the last property of a chain must have the ranges of the one implied"
                    yield m.Skipped(rule, axiom)


def _hierarchy(axioms: Sequence[m.Axiom]) -> Edges:
    parents: Edges = defaultdict(list)
    for axiom in axioms:
        for word, sup in inclusions(axiom):
            if len(word) == 1:
                parents[named_property(word[0])].append(named_property(sup))
    return parents


def _chains(
    axioms: Sequence[m.Axiom],
) -> Iterator[tuple[m.Axiom, list[m.ObjectProperty], m.ObjectProperty]]:
    """Each chain axiom, with the properties that must be smaller than the one it implies."""
    for axiom in axioms:
        for word, sup in inclusions(axiom):
            if len(word) > 1 and word != (sup, sup):
                lower = word[1:] if word[0] == sup else word[:-1] if word[-1] == sup else word
                yield axiom, [named_property(role) for role in lower], named_property(sup)
