"""The inferences that are written only on request, since there can be very many."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from librt.vecs import vec
from mypy_extensions import i64

from owlreason.engine.program import Assertions
from owlreason.engine.tableau.prover import about_one
from owlreason.model import axioms as owl
from owlreason.model.entities import (
    ANY_LITERAL,
    THING,
    Class,
    DataProperty,
    Individual,
    ObjectProperty,
)
from owlreason.model.expressions import (
    ClassExpression,
    DataSomeValuesFrom,
    ObjectSomeValuesFrom,
    inverse,
)
from owlreason.services.candidates import Inquiry
from owlreason.services.entailment import covering
from owlreason.services.knowledge import KnowledgeBase
from owlreason.services.pairs import conflicting_pairs

_CHARACTERISTICS = (
    owl.FunctionalObjectProperty,
    owl.InverseFunctionalObjectProperty,
    owl.ReflexiveObjectProperty,
    owl.IrreflexiveObjectProperty,
    owl.SymmetricObjectProperty,
    owl.AsymmetricObjectProperty,
    owl.TransitiveObjectProperty,
)


def disjoint_classes(knowledge: KnowledgeBase) -> list[tuple[Class, Class]]:
    """Each pair of satisfiable classes that share no instance, once."""
    hierarchy = knowledge.class_hierarchy()
    # Neighbours in the hierarchy tend to fit together, so they are kept side by side.
    classes = _depth_first(knowledge)
    numbers = {entity: number for number, entity in enumerate(hierarchy.items)}
    with knowledge.engine() as engine:

        def fit(group: Sequence[Class]) -> bool:
            concepts = [engine.program.classes[numbers[entity]] for entity in group]
            return engine.prover.satisfy(about_one(concepts), 1) is not None

        return list(conflicting_pairs(classes, fit))


def _depth_first(knowledge: KnowledgeBase) -> list[Class]:
    hierarchy = knowledge.class_hierarchy()
    found: dict[Class, None] = {}
    pending = hierarchy.below(THING, direct=True)
    while pending:
        entity = pending.pop()
        if entity not in found and not hierarchy.is_empty(entity):
            found[entity] = None
            pending += hierarchy.below(entity, direct=True)
    return list(found)


def different_individuals(knowledge: KnowledgeBase) -> list[tuple[Individual, Individual]]:
    """Each pair of individuals that cannot be the same, once."""
    types = knowledge.all_types()
    individuals = sorted(types, key=lambda entity: [name.name for name in types[entity]])
    with knowledge.engine() as engine:

        def fit(group: Sequence[Individual]) -> bool:
            numbers = [engine.signature.find_individual(entity) for entity in group]
            assertions = Assertions()
            for number in numbers[1:]:
                assertions.add_same(numbers[0], number)
            return engine.prover.satisfy(assertions, 0) is not None

        return list(conflicting_pairs(individuals, fit))


def characteristics(knowledge: KnowledgeBase, direct: bool = False) -> list[owl.Axiom]:
    """Functionality and the like, and named domains and ranges, of the non-empty properties."""
    found: list[owl.Axiom] = []
    roles, attributes = knowledge.object_property_hierarchy(), knowledge.data_property_hierarchy()
    for role in roles.items[2:]:
        if not roles.is_empty(role):
            found += _of_role(knowledge, role, direct)
    for attribute in attributes.items[2:]:
        if not attributes.is_empty(attribute):
            found += _of_attribute(knowledge, attribute, direct)
    return found


def _of_role(knowledge: KnowledgeBase, role: ObjectProperty, direct: bool) -> Iterator[owl.Axiom]:
    yield from filter(knowledge.entails, [kind(role) for kind in _CHARACTERISTICS])
    for name in _named_above(knowledge, ObjectSomeValuesFrom(role, THING), direct):
        yield owl.ObjectPropertyDomain(role, name)
    for name in _named_above(knowledge, ObjectSomeValuesFrom(inverse(role), THING), direct):
        yield owl.ObjectPropertyRange(role, name)


def _of_attribute(
    knowledge: KnowledgeBase, attribute: DataProperty, direct: bool
) -> Iterator[owl.Axiom]:
    if knowledge.entails(owl.FunctionalDataProperty(attribute)):
        yield owl.FunctionalDataProperty(attribute)
    for name in _named_above(knowledge, DataSomeValuesFrom(attribute, ANY_LITERAL), direct):
        yield owl.DataPropertyDomain(attribute, name)


def _named_above(
    knowledge: KnowledgeBase, expression: ClassExpression, direct: bool
) -> list[Class]:
    """The classes, other than owl:Thing, that include a satisfiable expression."""
    with covering(knowledge, expression).engine() as engine:
        inquiry = Inquiry(
            engine.program, engine.prover, vec[i64]([engine.normaliser.concept(expression)])
        )
        label = inquiry.build_model()
        assert label is not None
        inquiry.propose(label)
        inquiry.decide()
        names = [engine.signature.classes[number] for number in sorted(inquiry.known.members())]
    return [
        name
        for name in (knowledge.class_hierarchy().lowest(names) if direct else names)
        if name != THING
    ]
