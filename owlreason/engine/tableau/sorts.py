"""Sorts of neighbour, by which large cardinalities are counted."""

from __future__ import annotations

from typing import final

from mypy_extensions import i64

from owlreason.engine.containers import ABSENT


@final
class Sort:
    """The neighbours over at least these roles with at least these concepts and denials.

    `serves` lists the at-least restrictions that they count for. `fixed` says which group of the
    node's existing neighbours the sort is for, or is ABSENT if they are to be made.
    """

    def __init__(
        self, roles: list[int], concepts: list[int], serves: list[int], fixed: i64
    ) -> None:
        self.roles = roles
        self.concepts = concepts
        self.serves = serves
        self.fixed = fixed

    def serving(self, index: int, role: int, filler: int) -> Sort:
        return Sort(
            [*self.roles, role], [*self.concepts, filler], [*self.serves, index], self.fixed
        )

    def denying(self, concept: int) -> Sort:
        return Sort(self.roles, [*self.concepts, ~concept], self.serves, self.fixed)

    def includes(self, other: Sort) -> bool:
        return all(concept in other.concepts for concept in reversed(self.concepts)) and all(
            role in other.roles for role in self.roles
        )


@final
class Exclusion:
    """A cell of a node's list of the sorts that have failed there.

    `dependency` is ABSENT if the sort failed only together with others: avoiding it is then worth
    a try, but proves nothing.
    """

    def __init__(self, sort: Sort, dependency: i64, earlier: Exclusion | None) -> None:
        self.sort = sort
        self.dependency = dependency
        self.earlier = earlier

    def is_proved(self) -> bool:
        return self.dependency != ABSENT
