"""What a kind of inference is, and what it is given to work with. `kinds` has the kinds."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, ClassVar, Final, NamedTuple

from owlreason.inferences.annotations.completion import Completed
from owlreason.inferences.rows import Numbers, Row, checked
from owlreason.inferences.signature import Signature, Spellings
from owlreason.inferences.tables import Index, Pair, Relation, Table
from owlreason.mapping import vocabulary as v
from owlreason.mapping.triples import Triples
from owlreason.model.axioms import Axiom
from owlreason.services.knowledge import KnowledgeBase
from owlreason.services.theory import Topic

if TYPE_CHECKING:
    from owlreason.services.extension import Extension

# A caller who asks about this many individuals, one by one, is likely to ask about them all.
_LOOKUPS_BEFORE_BULK: Final = 64


class Bulk(NamedTuple):
    """A request for all the triples of a kind."""

    completed: Completed
    kinds: Collection[str]
    """All that are asked for, since no two may write the same triple."""
    numbers: Numbers
    direct: bool = False
    is_whole: bool = True
    """Whether the numbered triples have every assertion of the source."""

    @property
    def knowledge(self) -> KnowledgeBase:
        return self.completed.knowledge


class Lookup:
    """What patterns share. It is good until the knowledge base changes."""

    def __init__(
        self, completed: Completed, kinds: tuple[str, ...], asserted: Index, spellings: Spellings
    ) -> None:
        self.completed = completed
        self.knowledge = completed.knowledge
        self.kinds = kinds
        self.asserted = asserted
        self.spellings = spellings
        self.names = Signature(self.knowledge, spellings)
        self.tables: dict[Hashable, Table] = {}
        self._lookups: Counter[Hashable] = Counter()

    def table(self, key: Hashable, pairs: Callable[[], Iterable[Pair]]) -> Table:
        table = self.tables.get(key)
        if table is None:
            table = self.tables[key] = Table(pairs(), self.knowledge.budget)
        return table

    def is_occasional(self, key: Hashable) -> bool:
        """Whether to ask the engine about one individual, and not to make the whole table."""
        if key in self.tables:
            return False
        self._lookups[key] += 1
        return self._lookups[key] <= _LOOKUPS_BEFORE_BULK


class Kind:
    """Only `rows` is needed: a pattern then works the kind out whole, and looks in that."""

    name: ClassVar[str]
    is_default: ClassVar[bool] = False
    is_in_all: ClassVar[bool] = True
    # The predicates of `vocabulary` that it writes whole, and the assertions that it writes.
    predicates: ClassVar[tuple[int, ...]] = ()
    assertions: ClassVar[tuple[type[Axiom], ...]] = ()
    about_terms: ClassVar[bool] = True

    def __init__(self) -> None:
        self._written: Topic[Index] = Topic(self.about_terms)

    def rows(self, bulk: Bulk) -> Iterable[Row]:
        """Each triple once, asserted or not. It reasons at once, and may make the rows later."""
        raise NotImplementedError

    def subjects(self, names: Signature) -> list[Collection[str]]:
        """The names that it speaks of. A pattern about any other needs no reasoning."""
        return [names.classes, names.roles, names.attributes, names.individuals]

    def relations(self, lookup: Lookup) -> Iterator[tuple[str, Relation]]:
        """Each predicate, with the way to match its pairs. These may repeat asserted ones."""
        for number in self.predicates:
            yield v.SPELLINGS[number], partial(self._match_whole, lookup, v.SPELLINGS[number])

    def is_unchanged_by(self, data: "Extension") -> bool:
        """True only if the kind has the same triples with the data as without it."""
        is_of_terms = self.about_terms and not self.assertions
        return is_of_terms and data.keeps_terminology and not self._speaks_of_new_terms(data)

    def _speaks_of_new_terms(self, data: "Extension") -> bool:
        return data.has_new_terms

    def prepare(self, lookup: Lookup) -> None:
        """All of its relations are about to be read."""

    def _match_whole(
        self, lookup: Lookup, predicate: str, subject: str | None, object: str | None
    ) -> Iterable[Pair]:
        if subject is not None and not any(subject in each for each in self.subjects(lookup.names)):
            return ()
        written = lookup.knowledge.remember(
            self._written, lambda _: self._index(lookup), lookup.kinds
        )
        return written.table(predicate).pairs(subject, object)

    def _index(self, lookup: Lookup) -> Index:
        written = Triples()
        rows = self.rows(Bulk(lookup.completed, lookup.kinds, Numbers(written)))
        for subject, predicate, objects in checked(rows, lookup.knowledge.budget):
            for each in objects:
                written.add_ids(subject, predicate, each)
        return Index(written)
