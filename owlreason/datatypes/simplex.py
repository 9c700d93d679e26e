"""Exact integer programming by the dual simplex method, Gomory cuts and branching."""

from __future__ import annotations

from math import gcd
from typing import Final, final

from owlreason.budget import Budget

_CUTS_AT_THE_ROOT: Final = 8
_PIVOTS_BEFORE_BLAND: Final = 200


@final
class Dictionary:
    """Each basic variable as a linear function of the others. All variables are integers >= 0.

    A row [c1, ..., cn, constant, d] stands for (c1·x1 + ... + cn·xn + constant) / d, with d > 0.
    Variables below `width` are those of the problem; the others are slack. Rows are never changed
    in place, so copies share them.
    """

    def __init__(self, width: int) -> None:
        self.width = width
        self.free = list(range(width))
        self.basic: list[int] = []
        self.rows: list[list[int]] = []
        # Small solutions are preferred. Uneven costs make ties, and so idle pivots, rare.
        self.cost = [*[1000 + column * 7919 % 101 for column in range(width)], 0, 1]

    def copy(self) -> Dictionary:
        other = Dictionary(0)
        other.width, other.cost = self.width, self.cost
        other.free, other.basic, other.rows = self.free[:], self.basic[:], self.rows[:]
        return other

    def require(self, row: list[int]) -> None:
        """Add the constraint that the row, an integer in every integer solution, is >= 0."""
        self.basic.append(self.width + len(self.rows))
        self.rows.append(row)

    def make_feasible(self, budget: Budget | None) -> bool:
        """Pivot to a solution in rationals, if there is one."""
        pivots = 0
        while True:
            if budget is not None:
                budget.check()
            negative = [index for index, row in enumerate(self.rows) if row[-2] < 0]
            if not negative:
                return True
            pivots += 1
            if pivots > _PIVOTS_BEFORE_BLAND:  # slower, but it cannot cycle
                leaving = min(negative, key=lambda index: self.basic[index])
            else:
                leaving = min(negative, key=lambda i: self.rows[i][-2] // self.rows[i][-1])
            entering = self._entering(self.rows[leaving])
            if entering < 0:
                return False
            self._pivot(leaving, entering)

    def _entering(self, row: list[int]) -> int:
        best = -1
        cost = self.cost
        for column in range(self.width):
            if row[column] > 0:
                gain = 1 if best < 0 else cost[best] * row[column] - cost[column] * row[best]
                if gain > 0 or (gain == 0 and self.free[column] < self.free[best]):
                    best = column
        return best

    def _pivot(self, leaving: int, entering: int) -> None:
        old = self.rows[leaving]
        solved = [-entry for entry in old]
        solved[entering], solved[-1] = old[-1], old[entering]
        self.rows = [
            solved if index == leaving else _substitute(row, entering, solved)
            for index, row in enumerate(self.rows)
        ]
        self.cost = _substitute(self.cost, entering, solved)
        self.basic[leaving], self.free[entering] = self.free[entering], self.basic[leaving]

    def fractional_row(self) -> list[int] | None:
        """The row of the smallest variable of the problem that is not whole."""
        pairs = zip(self.basic, self.rows, strict=True)
        rows = [row for variable, row in pairs if variable < self.width and row[-2] % row[-1]]
        return min(rows, key=lambda row: row[-2] // row[-1]) if rows else None

    def solution(self) -> list[int]:
        found = [0] * self.width
        for variable, row in zip(self.basic, self.rows, strict=True):
            if variable < self.width:
                found[variable] = row[-2] // row[-1]
        return found


def _substitute(row: list[int], column: int, solved: list[int]) -> list[int]:
    factor, scale = row[column], solved[-1]
    if factor == 0:
        return row
    result = [own * scale + factor * other for own, other in zip(row, solved, strict=True)]
    result[column], result[-1] = factor * solved[column], row[-1] * scale
    divisor = gcd(*result)
    return result if divisor == 1 else [entry // divisor for entry in result]


def _gomory_cut(row: list[int]) -> list[int]:
    denominator = row[-1]
    return [*[-entry % denominator for entry in row[:-2]], -(row[-2] % denominator), denominator]


def integer_solution(problem: Dictionary, largest: int, budget: Budget | None) -> list[int] | None:
    """A solution, given that if there is any, there is one with no variable above `largest`.

    Cuts refute parity conflicts at once, however large the numbers. Branching makes it end.
    """
    pending = [(problem, _CUTS_AT_THE_ROOT)]
    while pending:
        node, cuts = pending.pop()
        if not node.make_feasible(budget):
            continue
        row = node.fractional_row()
        if row is None:
            return node.solution()
        if cuts:
            node.require(_gomory_cut(row))
            pending.append((node, cuts - 1))
            continue
        constant, denominator = row[-2:]
        floor = min(largest, constant // denominator)
        if floor < largest:
            above = node.copy()
            above.require([*row[:-2], constant - (floor + 1) * denominator, denominator])
            pending.append((above, 1))
        node.require([*[-entry for entry in row[:-2]], floor * denominator - constant, denominator])
        pending.append((node, 1))
    return None
