"""ORDER BY, within the budget. rdflib's own sorts for as long as it takes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from rdflib import BNode, Literal, URIRef
from rdflib.plugins.sparql.parserutils import CompValue, value
from rdflib.plugins.sparql.sparql import FrozenBindings

from owlreason.budget import Budget

_RISING = BNode, URIRef, Literal


def ordered(
    solutions: Iterable[FrozenBindings], conditions: Sequence[CompValue], budget: Budget
) -> list[FrozenBindings]:
    rows = list(solutions)
    for condition in reversed(conditions):
        keys = [_Key(value(row, condition.expr, variables=True), budget) for row in rows]
        order = sorted(range(len(rows)), key=keys.__getitem__, reverse=condition.order == "DESC")
        rows = [rows[at] for at in order]
    return rows


class _Key:
    """What is unbound or an error comes first. Terms of one kind compare as in rdflib."""

    __slots__ = ("_budget", "_rank", "_term")

    def __init__(self, term: Any, budget: Budget) -> None:
        budget.check()
        self._rank = next((at for at, kind in enumerate(_RISING, 1) if isinstance(term, kind)), 0)
        self._term = term if self._rank else None
        self._budget = budget

    def __lt__(self, other: _Key) -> bool:
        self._budget.check()
        return (self._rank, self._term) < (other._rank, other._term)
