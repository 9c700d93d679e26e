"""Whether an axiom, or a set of conclusions, follows."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from owlreason.datatypes import value_of
from owlreason.engine.tableau.prover import Witness
from owlreason.errors import InputError
from owlreason.model import axioms as owl
from owlreason.model.base import Construct
from owlreason.model.entities import (
    ANY_LITERAL,
    NOTHING,
    TOP_DATA_PROPERTY,
    TOP_OBJECT_PROPERTY,
    AnonymousIndividual,
    Class,
    DataProperty,
    NamedIndividual,
    ObjectProperty,
)
from owlreason.model.expressions import (
    ClassExpression,
    DataSomeValuesFrom,
    ObjectOneOf,
    ObjectSomeValuesFrom,
)
from owlreason.model.restrictions import roles_needed_simple
from owlreason.model.rules import DLSafeRule
from owlreason.services import existentials
from owlreason.services.denials import denials
from owlreason.services.extensions import FRESH, NEED_EXTENSION, agreements, breaking_extensions

if TYPE_CHECKING:
    from owlreason.services.knowledge import KnowledgeBase

QUERY = Class(FRESH + "query")


def entails(knowledge: KnowledgeBase, axiom: owl.Axiom) -> bool:
    if not knowledge.is_consistent() or isinstance(axiom, owl.AnnotationAxiom | owl.Declaration):
        return True
    answer = _look_up(knowledge, axiom)
    if answer is not None:
        return answer
    if isinstance(axiom, NEED_EXTENSION):
        return not any(_can_hold(knowledge, extra) for extra in breaking_extensions(axiom))
    return find_countermodel(covering(knowledge, axiom), axiom) is None


def find_countermodel(knowledge: KnowledgeBase, axiom: owl.Axiom) -> Witness | None:
    """A model that breaks the axiom. The knowledge base must cover it; see `covering`."""
    _require_simple_roles(knowledge, axiom)
    with knowledge.engine() as engine:
        for assertions, roots in denials(engine.normaliser, axiom):
            witness = engine.prover.satisfy(assertions, roots)
            if witness is not None:
                return witness
    return None


def covering(knowledge: KnowledgeBase, question: Construct) -> KnowledgeBase:
    """The knowledge base, or one with the same models that knows all the question's names."""
    with knowledge.engine() as engine:
        lacking = engine.lacks(question)
    if isinstance(question, owl.SubObjectPropertyOf) and question.sup == TOP_OBJECT_PROPERTY:
        lacking = [part for part in lacking if part != TOP_OBJECT_PROPERTY]
    if not lacking:
        return knowledge
    # One wider knowledge base serves all questions, and is made again when it too falls short.
    wider: list[KnowledgeBase] = knowledge.remember("wider", lambda _: [knowledge])
    with wider[0].engine() as engine:
        lacking = [part for part in lacking if not engine.knows(part)]
    if any(isinstance(part, DataProperty) for part in lacking):
        lacking += [entity for entity in knowledge.data_properties if not engine.knows(entity)]
    if lacking:
        wider[0] = wider[0].extended([owl.SubClassOf(NOTHING, _mention(part)) for part in lacking])
    return wider[0]


def naming(knowledge: KnowledgeBase, expression: ClassExpression) -> tuple[KnowledgeBase, Class]:
    with knowledge.engine() as engine:
        if isinstance(expression, Class) and engine.knows(expression):
            return knowledge, expression
    # Only the latest is kept, since each is as large as the ontology.
    latest: dict[ClassExpression, KnowledgeBase] = knowledge.remember("named", lambda _: {})
    if expression not in latest:
        latest.clear()
        latest[expression] = _extended(knowledge, [owl.EquivalentClasses([QUERY, expression])])
    return latest[expression], QUERY


def entails_all(knowledge: KnowledgeBase, conclusions: Iterable[owl.Axiom]) -> bool:
    if not knowledge.is_consistent():
        return True
    plain, patterns = existentials.split(conclusions)
    return all(entails(knowledge, axiom) for axiom in plain) and all(
        _exists(knowledge, pattern) for pattern in patterns
    )


def _exists(knowledge: KnowledgeBase, pattern: existentials.Pattern) -> bool:
    anchored = pattern.anchored()
    if anchored is not None:
        holds = entails(knowledge, anchored)
    else:
        holds = not _extended(
            knowledge, [owl.SubClassOf(pattern.expression, NOTHING)]
        ).is_consistent()
    if not holds or pattern.knot is None:
        return holds
    # The tree in the pattern exists. The whole does if one of the ontology's individuals unties it.
    has_rules = any(isinstance(axiom, owl.HasKey | DLSafeRule) for axiom in knowledge.axioms)
    for individual in knowledge.individuals:
        stand_in = individual
        extra: list[owl.Axiom] = []
        if isinstance(individual, AnonymousIndividual):
            if has_rules:
                continue  # a name would let the rules match it
            stand_in = NamedIndividual(FRESH + individual.name)
            extra = [owl.SameIndividual([stand_in, individual])]
        try:
            if entails_all(
                knowledge.extended(extra) if extra else knowledge,
                existentials.substitute(pattern.axioms, pattern.knot, stand_in),
            ):
                return True
        except InputError:
            continue
    raise InputError(
        "cannot decide a conclusion whose blank nodes form a cycle or are compared "
        "with each other (outside OWL 2 DL)"
    )


def _look_up(knowledge: KnowledgeBase, axiom: owl.Axiom) -> bool | None:
    """The answer, where that is cheaper than a test."""
    hierarchy = knowledge.known_class_hierarchy()
    if isinstance(axiom, owl.SubClassOf) and hierarchy is not None:
        sub, sup = axiom.sub, axiom.sup
        if (
            isinstance(sub, Class)
            and isinstance(sup, Class)
            and sub in hierarchy
            and sup in hierarchy
        ):
            return hierarchy.is_below(sub, sup)
    if isinstance(axiom, owl.DataPropertyAssertion):
        if axiom.property == TOP_DATA_PROPERTY:
            return value_of(axiom.target) is not None
        with knowledge.engine() as engine:
            only_told = engine.knows(axiom.source) and not engine.knows(axiom.property)
        if only_told:
            return value_of(axiom.target) in map(
                value_of, knowledge.values(axiom.source, axiom.property)
            )
    return None


def _can_hold(knowledge: KnowledgeBase, extra: list[owl.Axiom]) -> bool:
    extended = _extended(knowledge, extra)
    return extended.is_consistent() and any(
        not more or extended.extended(more).is_consistent()
        for more in agreements(extra, extended.axioms)
    )


def _extended(knowledge: KnowledgeBase, axioms: list[owl.Axiom]) -> KnowledgeBase:
    for axiom in axioms:
        _require_simple_roles(knowledge, axiom)
    extended = knowledge.extended(axioms)
    if extended.skipped:
        raise InputError(extended.skipped[0].reason)
    return extended


def _require_simple_roles(knowledge: KnowledgeBase, axiom: owl.Axiom) -> None:
    if isinstance(axiom, owl.ObjectPropertyCharacteristic | owl.DisjointObjectProperties):
        return
    with knowledge.engine() as engine:
        for entity in roles_needed_simple(axiom):
            role = engine.signature.find_role(entity)
            if entity == TOP_OBJECT_PROPERTY or (
                role >= 0 and not engine.program.roles.is_simple(role)
            ):
                raise InputError(
                    f"<{entity.name}> is transitive or implied by a chain, so OWL 2 DL "
                    "allows neither counting nor Self on it"
                )


def _mention(name: Construct) -> ClassExpression:
    if isinstance(name, ObjectProperty):
        return ObjectSomeValuesFrom(name, NOTHING)
    if isinstance(name, DataProperty):
        return DataSomeValuesFrom(name, ANY_LITERAL)
    if isinstance(name, NamedIndividual | AnonymousIndividual):
        return ObjectOneOf([name])
    assert isinstance(name, Class)
    return name
