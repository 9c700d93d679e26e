"""The triples of the write-back, worked out only as far as a pattern needs them.

They may repeat asserted ones. An instance is good until the knowledge base changes.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property
from typing import Any, Final

from owlreason import model as m
from owlreason.mapping import terms
from owlreason.mapping import vocabulary as v
from owlreason.mapping.triples import Triples
from owlreason.services.knowledge import KnowledgeBase
from owlreason.views.signature import Signature, Spellings
from owlreason.views.tables import Index, Pair, Relation, Table
from owlreason.writeback.kinds import new_rows, one_for_each_value
from owlreason.writeback.rows import spelled

_TYPE: Final = v.SPELLINGS[v.TYPE]
_SAME_AS: Final = v.SPELLINGS[v.SAME_AS]
_EXTREMES: Final = {
    v.SPELLINGS[term] for term in (v.THING, v.TOP_OBJECT_PROPERTY, v.TOP_DATA_PROPERTY)
}
# The kinds that are worked out whole, with the predicates that each can write.
WHOLE_KINDS: Final = {
    kind: [v.SPELLINGS[predicate] for predicate in predicates]
    for kind, predicates in {
        "classes": [v.SUB_CLASS_OF, v.EQUIVALENT_CLASS],
        "properties": [v.SUB_PROPERTY_OF, v.EQUIVALENT_PROPERTY, v.INVERSE_OF],
        "disjoint": [v.DISJOINT_WITH],
        "different": [v.DIFFERENT_FROM],
        "characteristics": [v.TYPE, v.DOMAIN, v.RANGE],
    }.items()
}
# A caller who asks about this many individuals, one by one, is likely to ask about them all.
_LOOKUPS_BEFORE_BULK: Final = 64


class Inferences:
    def __init__(
        self, knowledge: KnowledgeBase, asserted: Index, kinds: Sequence[str], spellings: Spellings
    ) -> None:
        self._knowledge = knowledge
        self._asserted = asserted
        self._kinds = kinds
        self._spellings = spellings
        self.names = Signature(knowledge, spellings)
        self._tables: dict[object, Table] = {}
        self._lookups: Counter[object] = Counter()

    @cached_property
    def relations(self) -> dict[str, list[Relation]]:
        """For each predicate, its sources of inferences."""
        found: dict[str, list[Relation]] = {}

        def note(predicate: str, relation: Callable[..., Iterable[Pair]], *given: Any) -> None:
            if predicate not in _EXTREMES:
                found.setdefault(predicate, []).append(lambda s, o: relation(*given, s, o))

        for kind in self._kinds:
            for predicate in WHOLE_KINDS.get(kind, ()):
                note(predicate, self._of_whole_kind, kind, predicate)
        if "types" in self._kinds:
            note(_TYPE, self._types)
        if "relations" in self._kinds:
            note(_SAME_AS, self._same)
            for spelling, role in self.names.roles.items():
                note(spelling, self._related, role)
        if "values" in self._kinds:
            for spelling, attribute in self.names.attributes.items():
                note(spelling, self._values, attribute)
        return found

    def prepare_all(self) -> None:
        """The engine is faster at all properties together than at each in turn."""
        if "relations" in self._kinds:
            roles = [role for name, role in self.names.roles.items() if name not in _EXTREMES]
            self._knowledge.relations(roles)

    def _table(self, key: object, pairs: Callable[[], Iterable[Pair]]) -> Table:
        table = self._tables.get(key)
        if table is None:
            table = self._tables[key] = Table(pairs(), self._knowledge.budget)
        return table

    def _is_occasional(self, key: object) -> bool:
        """Whether to ask the engine about one individual, and not to make the whole table."""
        if key in self._tables:
            return False
        self._lookups[key] += 1
        return self._lookups[key] <= _LOOKUPS_BEFORE_BULK

    def _of_whole_kind(
        self, kind: str, predicate: str, subject: str | None, object: str | None
    ) -> Iterable[Pair]:
        def work(_: Any) -> Index:
            written, terms_only = Triples(), Triples()
            for triple in spelled(new_rows(self._knowledge, terms_only, [kind]), terms_only):
                written.add(*triple)
            return Index(written)

        if subject is not None and not any(subject in names for names in self._subjects(kind)):
            return ()
        written = self._knowledge.remember(("written", kind), work, kind != "different")
        return written.table(predicate).pairs(subject, object)

    def _subjects(self, kind: str) -> list[Collection[str]]:
        if kind in ("classes", "disjoint"):
            return [self.names.classes]
        if kind == "different":
            return [self.names.individuals]
        return [self.names.roles, self.names.attributes]

    def _types(self, subject: str | None, object: str | None) -> Iterable[Pair]:
        knowledge, spell, names = self._knowledge, self._spellings, self.names
        if object is not None and (object not in names.classes or object in _EXTREMES):
            return ()
        if subject is not None and subject not in names.individuals:
            return ()

        def of_all() -> Iterable[Pair]:
            found = knowledge.all_types().items()
            return ((spell[each], spell[c]) for each, types in found for c in types if c != m.THING)

        if _TYPE in self._tables:
            return self._tables[_TYPE].pairs(subject, object)
        if subject is not None and self._is_occasional((_TYPE, object) if object else _TYPE):
            types = [spell[c] for c in knowledge.types(names.individuals[subject]) if c != m.THING]
            return [(subject, name) for name in types if object in (None, name)]
        if object is None:
            return self._table(_TYPE, of_all).pairs(subject, None)
        members = self._table(
            (_TYPE, object),
            lambda: ((object, spell[each]) for each in knowledge.instances(names.classes[object])),
        )
        return [(each, object) for _, each in members.pairs(object, subject)]

    def _same(self, subject: str | None, object: str | None) -> Iterable[Pair]:
        def pairs() -> Iterable[Pair]:
            for members in self._knowledge.same_individuals():
                group = [self._spellings[each] for each in members]
                yield from ((one, other) for one in group for other in group if one != other)

        return self._table(_SAME_AS, pairs).pairs(subject, object)

    def _related(
        self, role: m.ObjectProperty, subject: str | None, object: str | None
    ) -> Iterable[Pair]:
        knowledge, spell, known = self._knowledge, self._spellings, self.names.individuals
        if (subject is not None and subject not in known) or (object and object not in known):
            return ()
        if subject is not None and self._is_occasional(role):
            targets = [spell[each] for each in knowledge.related(known[subject], role)]
            return [(subject, target) for target in targets if object in (None, target)]
        if subject is None and object is not None and self._is_occasional(role):
            sources = knowledge.related(known[object], m.inverse(role))
            return [(spell[source], object) for source in sources]

        def pairs() -> Iterable[Pair]:
            rows = knowledge.relations([role])[0]
            return ((spell[source], spell[each]) for source, targets in rows for each in targets)

        return self._table(role, pairs).pairs(subject, object)

    def _values(
        self, attribute: m.DataProperty, subject: str | None, object: str | None
    ) -> Iterable[Pair]:
        knowledge, known = self._knowledge, self.names.individuals
        if (subject is not None and subject not in known) or (object and object[0] != '"'):
            return ()
        asserted = self._asserted.table(self._spellings[attribute])

        def written(owner: str, literals: list[m.Literal]) -> list[Pair]:
            if len(literals) > 1:
                literals = one_for_each_value(
                    literals, lambda x: asserted.has(owner, terms.spell(x))
                )
            return [(owner, terms.spell(literal)) for literal in literals]

        if subject is not None and self._is_occasional(attribute):
            pairs = written(subject, knowledge.values(known[subject], attribute))
            return [pair for pair in pairs if object in (None, pair[1])]

        def of_all() -> Iterable[Pair]:
            if knowledge.all_values(attribute, asserted=False):
                for owner, literals in knowledge.all_values(attribute):
                    yield from written(self._spellings[owner], literals)

        return self._table(attribute, of_all).pairs(subject, object)
