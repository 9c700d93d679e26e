"""What the sets of values within one space have in common."""

from __future__ import annotations

from collections.abc import Iterator

from owlreason.datatypes.values import Value


class Part:
    """An immutable, hashable set of values of one space."""

    def contains(self, value: Value) -> bool:
        raise NotImplementedError

    def complement(self) -> Part:
        """The other values of the space."""
        raise NotImplementedError

    def intersection(self, other: Part) -> Part:
        raise NotImplementedError

    def size(self, limit: int) -> int:
        """The number of values, or `limit` if that is less."""
        raise NotImplementedError

    def members(self, skip: int = 0) -> Iterator[Value]:
        """Distinct values, in a fixed order: all, if they are finitely many and `skip` is 0.

        `skip` is a hint that about so many of the first are of no use.
        """
        raise NotImplementedError
