"""What the solver is asked about: restrictions, and how the data properties are related."""

from collections.abc import Collection, Sequence
from typing import NamedTuple, final

from owlreason.datatypes.sets import ValueSet


class Restriction(NamedTuple):
    """At least (or at most) `count` distinct values of `property` lie in `values`.

    With `without`, only values that are not also values of that property count.
    """

    at_least: bool
    count: int  # type: ignore[assignment]  # hides tuple.count
    property: int
    values: ValueSet
    without: int = -1


@final
class DataProperties:
    """`supers` is reflexive and transitive; `disjoint` holds the pairs as told."""

    def __init__(
        self, supers: Sequence[frozenset[int]], disjoint: Collection[tuple[int, int]]
    ) -> None:
        self.supers = supers
        self.disjoint = disjoint
        self.rivals: dict[int, set[int]] = {}
        for first, second in disjoint:
            self.rivals.setdefault(first, set()).add(second)
            self.rivals.setdefault(second, set()).add(first)

    def can_share(self, properties: frozenset[int]) -> bool:
        """Whether one value can belong to all of these properties, which include their supers."""
        if self.rivals:
            for one in properties:
                if one in self.rivals and not properties.isdisjoint(self.rivals[one]):
                    return False
        return True
