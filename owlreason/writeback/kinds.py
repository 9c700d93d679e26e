"""The kinds of inference, and the triples of each."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

from owlreason.errors import InputError
from owlreason.mapping import vocabulary as v
from owlreason.mapping.triples import Triples
from owlreason.model.entities import THING, TOP_OBJECT_PROPERTY, Class, Entity, Literal, Named
from owlreason.services.hierarchy import Hierarchy
from owlreason.services.knowledge import KnowledgeBase
from owlreason.writeback.rows import Numbers, Row, checked, unasserted

DEFAULT_KINDS = ("classes", "properties", "types", "relations", "values")
KINDS = (*DEFAULT_KINDS, "disjoint", "different", "characteristics")

What = str | Iterable[str] | None
"""Names of kinds, or one text of them with commas between. `all` and `default` name several."""


def kinds_named(what: What) -> list[str]:
    """The chosen kinds, in the order of `KINDS`."""
    if what is None:
        return list(DEFAULT_KINDS)
    groups = {"all": KINDS, "default": DEFAULT_KINDS} | {kind: (kind,) for kind in KINDS}
    chosen: set[str] = set()
    for text in [what] if isinstance(what, str) or not isinstance(what, Iterable) else what:
        for name in str(text).replace(",", " ").split():
            if name not in groups:
                known = ", ".join(KINDS)
                raise InputError(f"unknown kind of inference {name!r}; choose from {known} or all")
            chosen.update(groups[name])
    return [kind for kind in KINDS if kind in chosen]


def new_rows(
    knowledge: KnowledgeBase,
    asserted: Triples,
    kinds: Sequence[str],
    direct: bool = False,
    is_whole: bool = True,
) -> Iterator[Row]:
    """The inferences that `asserted` lacks, each once, numbered as its terms are.

    All reasoning is done before this returns; the rows are then made as they are consumed.
    `is_whole` says that `asserted` has every assertion of the knowledge base.
    """
    source = _Inferences(knowledge, Numbers(asserted), direct, is_whole)
    parts: list[Iterable[Row]] = [getattr(source, kind)() for kind in kinds]
    return unasserted(checked(chain(*parts), knowledge.budget), asserted)


def direct_hierarchy(hierarchy: Hierarchy[Class], triples: Triples) -> Iterator[Row]:
    """Every class's declaration, equivalents and nearest superclasses, asserted or not."""
    numbers = Numbers(triples)
    declaration = [v.CLASS]
    for number in numbers.all(hierarchy.items[2:]):
        yield number, v.TYPE, declaration
    yield from _hierarchy_rows(hierarchy, numbers, v.SUB_CLASS_OF, v.EQUIVALENT_CLASS, True)


class _Inferences:
    """One method for each kind. It reasons at once, and leaves making the rows for later."""

    def __init__(
        self, knowledge: KnowledgeBase, numbers: Numbers, direct: bool, is_whole: bool
    ) -> None:
        self._knowledge = knowledge
        self._numbers = numbers
        self._direct = direct
        self._is_whole = is_whole

    def classes(self) -> Iterable[Row]:
        hierarchy = self._knowledge.class_hierarchy()
        verbs = v.SUB_CLASS_OF, v.EQUIVALENT_CLASS
        return _hierarchy_rows(hierarchy, self._numbers, *verbs, self._direct)

    def properties(self) -> Iterable[Row]:
        knowledge, numbers = self._knowledge, self._numbers
        verbs = v.SUB_PROPERTY_OF, v.EQUIVALENT_PROPERTY
        roles, attributes = (
            list(checked(_hierarchy_rows(each, numbers, *verbs, self._direct), knowledge.budget))
            for each in (knowledge.object_property_hierarchy(), knowledge.data_property_hierarchy())
        )
        ambiguous = self._ambiguous_properties()
        as_data = {(s, p, o) for s, p, objects in attributes if s in ambiguous for o in objects}
        for_both = (
            (s, p, [o for o in objects if (s, p, o) in as_data])
            for s, p, objects in roles
            if s in ambiguous
        )
        plain = (row for row in roles + attributes if row[0] not in ambiguous)
        return chain(plain, for_both, self._pairs(knowledge.inverse_properties(), v.INVERSE_OF))

    def types(self) -> Iterable[Row]:
        numbers, found = self._numbers, self._knowledge.all_types()
        choose: Callable[[tuple[Class, ...]], Iterable[Class]] = iter
        if self._direct and found:
            choose = self._knowledge.class_hierarchy().lowest
        # Individuals with the same types share one tuple.
        shared = {id(types): types for types in found.values()}
        objects = {
            key: numbers.all(name for name in choose(types) if name != THING)
            for key, types in shared.items()
        }
        return ((numbers[each], v.TYPE, objects[id(types)]) for each, types in found.items())

    def relations(self) -> Iterable[Row]:
        knowledge, numbers = self._knowledge, self._numbers
        roles = [role for role in knowledge.object_properties if role != TOP_OBJECT_PROPERTY]
        related = (
            (numbers[source], predicate, numbers.all(targets))
            for predicate, rows in zip(numbers.all(roles), knowledge.relations(roles), strict=True)
            for source, targets in rows
        )
        groups = map(numbers.all, knowledge.same_individuals())
        same = ((each, v.SAME_AS, _others(group, each)) for group in groups for each in group)
        return chain(same, related)

    def values(self) -> Iterable[Row]:
        knowledge, numbers = self._knowledge, self._numbers
        found = [
            (numbers[attribute], knowledge.all_values(attribute))
            for attribute in knowledge.data_properties
            if not self._is_whole or knowledge.all_values(attribute, asserted=False)
        ]
        return (
            self._one_spelling_each(numbers[owner], predicate, literals)
            for predicate, rows in found
            for owner, literals in rows
        )

    def disjoint(self) -> Iterable[Row]:
        from owlreason.services.extras import disjoint_classes

        return self._pairs(disjoint_classes(self._knowledge), v.DISJOINT_WITH)

    def different(self) -> Iterable[Row]:
        from owlreason.services.extras import different_individuals

        return self._pairs(different_individuals(self._knowledge), v.DIFFERENT_FROM)

    def characteristics(self) -> Iterable[Row]:
        from owlreason.mapping.writer import write_axioms
        from owlreason.services.extras import characteristics

        intern = self._numbers.triples.intern
        found = write_axioms(characteristics(self._knowledge, self._direct))
        rows = ((intern(subject), intern(verb), [intern(each)]) for subject, verb, each in found)
        ambiguous = self._ambiguous_properties()
        return (row for row in rows if row[0] not in ambiguous)

    def _ambiguous_properties(self) -> set[int]:
        """IRIs used as both object and data property. A triple about one would speak of both."""
        roles, attributes = self._knowledge.object_properties, self._knowledge.data_properties
        shared = {role.name for role in roles}.intersection(each.name for each in attributes)
        return set(self._numbers.all(role for role in roles if role.name in shared))

    def _pairs(self, pairs: Iterable[tuple[Named, Named]], predicate: int) -> Iterator[Row]:
        """A symmetric predicate, in both directions."""
        partners: dict[int, dict[int, None]] = {}
        for first, second in map(self._numbers.all, pairs):
            partners.setdefault(first, {})[second] = None
            partners.setdefault(second, {})[first] = None
        return ((subject, predicate, list(objects)) for subject, objects in partners.items())

    def _one_spelling_each(self, subject: int, predicate: int, literals: list[Literal]) -> Row:
        """Leave out the literals that only respell an asserted value, or each other."""
        numbers = self._numbers
        if len(literals) > 1:
            find = numbers.triples.find
            literals = one_for_each_value(
                literals, lambda literal: find(subject, predicate, numbers[literal]) >= 0
            )
        return subject, predicate, numbers.all(literals)


def one_for_each_value(
    literals: Iterable[Literal], is_asserted: Callable[[Literal], bool]
) -> list[Literal]:
    """Of several spellings of one value, an asserted one if there is any, and else the shortest."""
    from owlreason.datatypes import value_of

    def rank(literal: Literal) -> tuple[bool, int, tuple[Any, ...]]:
        return not is_asserted(literal), len(literal.lexical), literal.parts()

    spellings: dict[object, list[Literal]] = {}
    for literal in literals:
        value = value_of(literal)
        spellings.setdefault(literal if value is None else value, []).append(literal)
    return [same[0] if len(same) == 1 else min(same, key=rank) for same in spellings.values()]


def _hierarchy_rows(
    hierarchy: Hierarchy[Any], numbers: Numbers, below: int, equivalent: int, direct: bool
) -> Iterator[Row]:
    """Nothing is said of the top and the bottom, nor that something is below the top."""
    top, bottom = numbers.all([hierarchy.top, hierarchy.bottom])
    members: list[Entity]
    for members, parents in hierarchy.groups():
        group = numbers.all(members)
        if bottom in group:
            yield from ((each, below, [bottom]) for each in group if each != bottom)
            continue
        above = numbers.all(parents if direct else hierarchy.above(members[0]))
        if top in above:
            above.remove(top)
        if len(group) == 1:
            yield group[0], below, above
            continue
        named = _others(group, top)
        for each in named:
            yield each, equivalent, _others(group, each)
            yield each, below, above if direct else _others(named, each) + above


def _others(group: list[int], member: int) -> list[int]:
    return [each for each in group if each != member]
