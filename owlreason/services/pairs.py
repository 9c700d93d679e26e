"""Finding all the pairs of a set that cannot go together, with few tests where there are few."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def conflicting_pairs(
    items: Sequence[Item], fit: Callable[[Sequence[Item]], bool]
) -> Iterator[tuple[Item, Item]]:
    """`fit` says whether some items can all go together. One yes clears every pair among them."""
    within = [list(items)]
    between: list[tuple[list[Item], list[Item]]] = []
    while within:
        group = within.pop()
        if len(group) > 1 and not fit(group):
            left, right = _halves(group)
            within += [left, right]
            between.append((left, right))
    while between:
        left, right = between.pop()
        if fit(left + right):
            continue
        if len(left) == len(right) == 1:
            yield left[0], right[0]
        elif len(left) > len(right):
            between += [(half, right) for half in _halves(left)]
        else:
            between += [(left, half) for half in _halves(right)]


def _halves(group: list[Item]) -> tuple[list[Item], list[Item]]:
    return group[: len(group) // 2], group[len(group) // 2 :]
