"""What the source states of its properties, whatever kind they are."""

from collections.abc import Callable, Iterable, Iterator
from typing import Final, NamedTuple

from owlreason.inferences.annotations.logic import is_ordinary
from owlreason.inferences.signature import Signature
from owlreason.inferences.tables import Pair
from owlreason.mapping import terms
from owlreason.mapping import vocabulary as v
from owlreason.mapping.triples import Triple

VERBS: Final = v.SUB_PROPERTY_OF, v.EQUIVALENT_PROPERTY, v.INVERSE_OF, v.DOMAIN, v.RANGE

# The words of OWL that people put properties beneath, as schema.org does with rdf:type.
_SPECIALISED: Final = v.TYPE, v.SUB_CLASS_OF, v.EQUIVALENT_CLASS, v.SAME_AS
_TOPS: Final = v.THING, v.RESOURCE, v.RDFS_LITERAL


class Link(NamedTuple):
    """Every pair of some property is one of `target`, or the other way round if it `turns`."""

    target: str
    turns: bool
    cause: Triple


class Schema:
    """`links` and `bounds` are by property. A bound is the triple that states a domain or range.

    Unless it `is_fed`, the knowledge base is not told of the inclusions that follow from it.
    """

    def __init__(
        self, pairs: Callable[[str], Iterable[Pair]], names: Signature, is_fed: bool = True
    ) -> None:
        self._names = names
        self.is_fed = is_fed
        self.links: dict[str, list[Link]] = {}
        self.bounds: dict[str, list[Triple]] = {}
        inverse_of = v.SPELLINGS[v.INVERSE_OF]
        self._inverted = {s: o for s, o in pairs(inverse_of) if terms.is_blank(s)}
        for verb in VERBS:
            for subject, object in pairs(v.SPELLINGS[verb]):
                self._read((subject, v.SPELLINGS[verb], object), verb)

    def _read(self, triple: Triple, verb: int) -> None:
        subject, _, object = triple
        if verb in (v.DOMAIN, v.RANGE):
            if is_ordinary(subject) and v.NUMBERS.get(object) not in _TOPS:
                self.bounds.setdefault(subject, []).append(triple)
            return
        turns = (verb == v.INVERSE_OF) ^ (subject in self._inverted) ^ (object in self._inverted)
        lower, upper = self._inverted.get(subject, subject), self._inverted.get(object, object)
        self.link(lower, Link(upper, turns, triple))
        if verb != v.SUB_PROPERTY_OF:
            self.link(upper, Link(lower, turns, triple))

    def link(self, source: str, link: Link) -> None:
        has_target = is_ordinary(link.target) or v.NUMBERS.get(link.target) in _SPECIALISED
        if is_ordinary(source) and has_target and (link.turns or source != link.target):
            self.links.setdefault(source, []).append(link)

    def is_inside(self, property: str) -> bool:
        return property in self._names.roles or property in self._names.attributes

    def leaving(self, property: str, of_literals: bool) -> list[Link]:
        """The links that take assertions of the property to where the logic does not follow."""
        held = self._names.attributes if of_literals else self._names.roles
        links = self.links.get(property, ()) if property in held else ()
        return [
            link
            for link in links
            if link.target not in held
            or (of_literals and link.turns)
            or (not self.is_fed and link.cause[1] == v.SPELLINGS[v.SAME_AS])
        ]

    def outside(self) -> Iterator[Triple]:
        """The statements that say more than the knowledge base has."""
        for property, links in self.links.items():
            if self.is_inside(property):
                links = self.leaving(property, False) + self.leaving(property, True)
            yield from (link.cause for link in links)
        for property, bounds in self.bounds.items():
            if not self.is_inside(property):
                yield from bounds
