"""Solves a conjunction of atoms, the most selective first. Terms are spellings or `?variables`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Final, NamedTuple

from owlreason.budget import Budget

Row = dict[str, str]
Given = Sequence[str | None]

_SAMPLE_ROWS: Final = 8
_MOST_COUNTED: Final = 20_000


class Atom(NamedTuple):
    """`solve` takes a value or None for each of the terms, and gives values for all of them.

    The terms of `guessed` are found only by trying every name, so others should bind them first.
    """

    terms: tuple[str, ...]
    solve: Callable[[Given], Iterable[Sequence[str]]]
    guessed: frozenset[str] = frozenset()


def is_variable(term: str) -> bool:
    return term[0] == "?"


class Conjunction:
    """It is planned once for each set of variables that arrive bound."""

    def __init__(self, atoms: Sequence[Atom], budget: Budget) -> None:
        self._atoms = atoms
        self._budget = budget
        self._plans: dict[frozenset[str], list[Atom]] = {}

    def solutions(self, start: Row) -> Iterator[Row]:
        bound = frozenset(start)
        if bound not in self._plans:
            self._plans[bound] = self._plan(start)
        plan, check = self._plans[bound], self._budget.check
        stack: list[Iterator[Row]] = [iter([start])]
        while stack:
            check()
            row = next(stack[-1], None)
            if row is None:
                stack.pop()
            elif len(stack) > len(plan):
                yield row
            else:
                stack.append(_extensions(plan[len(stack) - 1], row))

    def _plan(self, start: Row) -> list[Atom]:
        """Run the join on a few rows, and each time take the atom that multiplies them least."""
        plan: list[Atom] = []
        left, bound, sample = list(self._atoms), set(start), [start]
        while len(left) > 1:
            efforts = [_effort(atom, bound) for atom in left]
            least = min(efforts)
            cheap = [atom for atom, effort in zip(left, efforts, strict=True) if effort == least]
            if least == (0, 0):
                atom = cheap[0]  # a mere test, which leaves the sample as good as it was
            else:
                atom, sample = self._most_selective(cheap, sample, bound)
            plan.append(atom)
            left.remove(atom)
            bound.update([term for term in atom.terms if is_variable(term)])
        return plan + left

    def _most_selective(
        self, atoms: list[Atom], sample: list[Row], bound: set[str]
    ) -> tuple[Atom, list[Row]]:
        # Those that are joined to what is bound come first: they win ties, and set a low limit.
        atoms = sorted(atoms, key=lambda atom: bound.isdisjoint(atom.terms))
        best, fewest = atoms[0], self._extended(atoms[0], sample, _MOST_COUNTED)
        for atom in atoms[1:]:
            rows = self._extended(atom, sample, len(fewest))
            if len(rows) < len(fewest):
                best, fewest = atom, rows
        return best, fewest[:: len(fewest) // _SAMPLE_ROWS + 1]

    def _extended(self, atom: Atom, sample: list[Row], limit: int) -> list[Row]:
        self._budget.check()
        return list(islice((new for row in sample for new in _extensions(atom, row)), limit))


def _effort(atom: Atom, bound: set[str]) -> tuple[int, int]:
    """What even trying the atom costs: a test, a look-up, or a whole table."""
    free = [is_variable(term) and term not in bound for term in atom.terms]
    return len(atom.guessed - bound), 0 if not any(free) else 2 if free[0] and free[-1] else 1


def _extensions(atom: Atom, row: Row) -> Iterator[Row]:
    given = [row.get(term) if term[0] == "?" else term for term in atom.terms]
    free = [(place, atom.terms[place]) for place, value in enumerate(given) if value is None]
    for values in atom.solve(given):
        extended = row.copy()
        for place, variable in free:
            if extended.setdefault(variable, values[place]) != values[place]:
                break
        else:
            yield extended
