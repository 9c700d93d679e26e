"""Which choices a fact rests on.

A dependency is a number: CERTAIN, one choice, or the union of two earlier dependencies. A union
costs one step to make, and is spelled out only at a clash, to find how far back to jump.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.engine.containers import ABSENT, IntSet, shorten

CERTAIN: Final = 0


@final
class Dependencies:
    def __init__(self) -> None:
        # Pairs: the two parts of a union, or ABSENT and the level of a choice.
        self._parts = vec[i64]([ABSENT, 0])

    def size(self) -> i64:
        return len(self._parts)

    def shorten(self, size: i64) -> None:
        self._parts = shorten(self._parts, size)

    def of_level(self, level: i64) -> i64:
        return self._new(ABSENT, level)

    def join(self, first: i64, second: i64) -> i64:
        if first == second or second == CERTAIN:
            return first
        if first == CERTAIN:
            return second
        later, earlier = max(first, second), min(first, second)
        left = self._parts[later]
        if left != ABSENT and (left == earlier or self._parts[later + 1] == earlier):
            return later
        return self._new(later, earlier)

    def _new(self, left: i64, right: i64) -> i64:
        self._parts = append(append(self._parts, left), right)
        return len(self._parts) - 2

    def levels(self, dependency: i64) -> list[int]:
        """The levels of the choices in a dependency, lowest first."""
        found: list[int] = []
        seen = IntSet()
        if dependency != CERTAIN:
            seen.add(dependency)
        position: i64 = 0
        while position < seen.size:
            current = seen.at(position)
            position += 1
            if self._parts[current] == ABSENT:
                found.append(self._parts[current + 1])
            else:
                seen.add(self._parts[current])
                seen.add(self._parts[current + 1])
        found.sort()
        return found
