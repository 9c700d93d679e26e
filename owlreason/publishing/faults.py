"""The faults that can stop a release, each with its gate."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Final, NamedTuple

from owlreason import model as m
from owlreason.errors import InputError
from owlreason.logic.signature import Partition
from owlreason.services.hierarchy import Hierarchy
from owlreason.services.knowledge import KnowledgeBase


class Fault(NamedTuple):
    """Some entities, and a statement that says what is wrong with them."""

    entities: Sequence[m.Entity]
    statement: m.Axiom


def unsatisfiable(knowledge: KnowledgeBase) -> list[Fault]:
    empty = _empty(knowledge.class_hierarchy())
    return [Fault([each], m.SubClassOf(each, m.NOTHING)) for each in empty]


def empty_properties(knowledge: KnowledgeBase) -> list[Fault]:
    roles, attributes = knowledge.object_property_hierarchy(), knowledge.data_property_hierarchy()
    return [
        *(Fault([each], m.SubObjectPropertyOf(each, roles.bottom)) for each in _empty(roles)),
        *(Fault([a], m.SubDataPropertyOf(a, attributes.bottom)) for a in _empty(attributes)),
    ]


def equivalences(knowledge: KnowledgeBase) -> list[Fault]:
    """The sets of equivalent satisfiable classes that stated equivalences do not hold together."""
    stated: Partition[m.Class] = Partition()
    for axiom in knowledge.axioms:
        if isinstance(axiom, m.EquivalentClasses):
            stated.join([each for each in axiom.operands if isinstance(each, m.Class)])
    found = []
    for members, _ in knowledge.class_hierarchy().groups():
        if len(members) > 1 and m.NOTHING not in members:
            first, *others = _in_order(members)
            apart = [each for each in others if stated.leader(each) != stated.leader(first)]
            if apart:
                found.append(Fault([first, *others], m.EquivalentClasses([first, apart[0]])))
    return sorted(found, key=lambda fault: fault.entities[0].name)


def _empty(hierarchy: Hierarchy[Any]) -> list[Any]:
    return _in_order(e for e in hierarchy.equivalents(hierarchy.bottom) if e != hierarchy.bottom)


def _in_order(entities: Iterable[Any]) -> list[Any]:
    return sorted(entities, key=lambda entity: entity.name)


class Gate(NamedTuple):
    find: Callable[[KnowledgeBase], list[Fault]]
    singular: str
    plural: str

    def counted(self, number: int) -> str:
        return f"{number:,} {self.singular if number == 1 else self.plural}"


GATES: Final = {
    "unsatisfiable": Gate(unsatisfiable, "unsatisfiable class", "unsatisfiable classes"),
    "empty-properties": Gate(empty_properties, "empty property", "empty properties"),
    "equivalences": Gate(equivalences, "unstated equivalence", "unstated equivalences"),
}


def gates_named(given: str | Iterable[str] | None) -> list[str]:
    """Names of gates, or texts of them with commas between. `all` names them all."""
    if given is None:
        return []
    texts = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    chosen = [name for text in texts for name in str(text).replace(",", " ").split() or [""]]
    for name in chosen:
        if name != "all" and name not in GATES:
            raise InputError(f"unknown gate {name!r}; choose from {', '.join(GATES)} or all")
    return [name for name in GATES if name in chosen or "all" in chosen]
