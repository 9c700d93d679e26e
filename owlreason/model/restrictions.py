"""The global restrictions of OWL 2 DL on roles, without which reasoning is undecidable.

Counting, Self and disjointness need simple roles, and property chains must be regular.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import final

from owlreason.model.axioms import (
    AnnotationAxiom,
    AsymmetricObjectProperty,
    Axiom,
    ClassAssertion,
    DataLink,
    Declaration,
    DisjointObjectProperties,
    FunctionalObjectProperty,
    InverseFunctionalObjectProperty,
    IrreflexiveObjectProperty,
    ObjectLink,
    SubClassOf,
)
from owlreason.model.base import Construct
from owlreason.model.entities import (
    BOTTOM_OBJECT_PROPERTY,
    TOP_OBJECT_PROPERTY,
    Class,
    ObjectProperty,
)
from owlreason.model.expressions import (
    ObjectCardinality,
    ObjectHasSelf,
    ObjectMinCardinality,
    ObjectPropertyExpression,
    ObjectQuantifier,
)
from owlreason.model.ontology import Skipped
from owlreason.model.role_order import RoleOrder, named

_NEED_SIMPLE = (
    FunctionalObjectProperty,
    InverseFunctionalObjectProperty,
    IrreflexiveObjectProperty,
    AsymmetricObjectProperty,
)


def non_simple(axioms: Sequence[Axiom]) -> set[ObjectProperty]:
    """The properties that a chain or a transitive property implies, and the two built-in ones."""
    order = RoleOrder(axioms)
    found = {TOP_OBJECT_PROPERTY, BOTTOM_OBJECT_PROPERTY}
    for source in [TOP_OBJECT_PROPERTY, *[chain.sup for chain in order.chains]]:
        found.update([named(role) for role in order.above(source)])
    return found


def restrict(axioms: Sequence[Axiom]) -> tuple[Sequence[Axiom], list[Skipped]]:
    """The axioms that meet the restrictions, and as few as can be found that must go."""
    order = RoleOrder(axioms)
    skipped = [
        Skipped(
            f"the chain makes <{named(chain.sup).name}> depend on itself (irregular)", chain.axiom
        )
        for chain in order.drop_irregular_chains()
    ]
    skipped += _Conflicts(order, axioms).fewest_to_drop()
    if not skipped:
        return axioms, skipped
    dropped = {id(entry.axiom) for entry in skipped}
    return [axiom for axiom in axioms if id(axiom) not in dropped], skipped


def roles_needed_simple(construct: Construct) -> list[ObjectProperty]:
    """The properties that are counted, or otherwise must be simple, in an axiom or expression."""
    if isinstance(construct, _NEED_SIMPLE):
        return [named(construct.property)]
    if isinstance(construct, DisjointObjectProperties):
        return [named(operand) for operand in construct.operands]
    found: list[ObjectPropertyExpression] = []
    if not _is_plain(construct):
        for part in construct.walk():
            if isinstance(part, ObjectHasSelf) or (
                isinstance(part, ObjectCardinality) and _counts(part)
            ):
                found.append(part.property)
    return [named(role) for role in found]


def _counts(restriction: ObjectCardinality) -> bool:
    """Whether it says more than "some" (min 1) or "only not" (max 0) can."""
    return restriction.cardinality > (1 if isinstance(restriction, ObjectMinCardinality) else 0)


def _is_plain(construct: Construct) -> bool:
    """Whether it has one of the shapes that make up most of a large file."""
    if isinstance(construct, SubClassOf):
        sup = construct.sup
        filler = sup.filler if isinstance(sup, ObjectQuantifier) else sup
        return isinstance(construct.sub, Class) and isinstance(filler, Class)
    if isinstance(construct, ClassAssertion):
        return isinstance(construct.class_expression, Class)
    return isinstance(construct, (ObjectLink, DataLink, Declaration, AnnotationAxiom))


@final
class _Conflicts:
    """Axioms that need a simple role, against the chain axioms that make it non-simple."""

    def __init__(self, order: RoleOrder, axioms: Sequence[Axiom]) -> None:
        self.chains = order.chains
        self.users: list[Axiom] = []
        self.roles: list[ObjectProperty] = []
        self.opponents: list[list[int]] = []
        self.universal: list[Skipped] = []
        causes: dict[ObjectProperty, list[int]] = {}
        for index, chain in enumerate(self.chains):
            for role in order.above(chain.sup):
                causes.setdefault(named(role), []).append(index)
        universal = {named(role) for role in order.above(TOP_OBJECT_PROPERTY)}
        for axiom in axioms:
            roles = roles_needed_simple(axiom)
            if roles:
                self._add(axiom, roles, causes, universal)

    def _add(
        self,
        axiom: Axiom,
        roles: list[ObjectProperty],
        causes: dict[ObjectProperty, list[int]],
        universal: set[ObjectProperty],
    ) -> None:
        for role in roles:
            if role in universal:
                self.universal.append(Skipped(_not_simple(role, "it is universal"), axiom))
                return
        faulty = [role for role in roles if role in causes]
        if faulty:
            self.users.append(axiom)
            self.roles.append(faulty[0])
            self.opponents.append(sorted({index for role in faulty for index in causes[role]}))

    def fewest_to_drop(self) -> list[Skipped]:
        """A minimum vertex cover, by König's theorem; on a tie the chain is kept."""
        partner: dict[int, int] = {}
        unmatched = [user for user in range(len(self.users)) if not self._augment(user, partner)]
        kept = set(unmatched)
        dropped_chains: dict[int, int] = {}
        while unmatched:
            user = unmatched.pop()
            for chain in self.opponents[user]:
                if chain not in dropped_chains:
                    dropped_chains[chain] = user
                    kept.add(partner[chain])
                    unmatched.append(partner[chain])
        skipped = list(self.universal)
        for user, axiom in enumerate(self.users):
            if user not in kept:
                cause = "it is transitive or implied by a chain"
                skipped.append(Skipped(_not_simple(self.roles[user], cause), axiom))
        for chain, user in sorted(dropped_chains.items()):
            reason = (
                f"it makes <{self.roles[user].name}> non-simple, and more axioms need it "
                "to be simple (outside OWL 2 DL)"
            )
            skipped.append(Skipped(reason, self.chains[chain].axiom))
        return skipped

    def _augment(self, start: int, partner: dict[int, int]) -> bool:
        """Extend the matching, from chains to users, to cover `start`."""
        reached_from: dict[int, int] = {}
        held: dict[int, int] = {}
        queue = [start]
        for user in queue:
            for chain in self.opponents[user]:
                if chain in reached_from:
                    continue
                reached_from[chain] = user
                if chain not in partner:
                    while chain >= 0:
                        partner[chain] = reached_from[chain]
                        chain = held.get(partner[chain], -1)
                    return True
                held[partner[chain]] = chain
                queue.append(partner[chain])
        return False


def _not_simple(role: ObjectProperty, cause: str) -> str:
    return f"<{role.name}> is non-simple ({cause}), so this use of it is outside OWL 2 DL"
