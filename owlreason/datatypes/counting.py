"""Whole numbers whose sums meet lower and upper bounds: the arithmetic behind cardinalities."""

from collections.abc import Sequence
from typing import NamedTuple

from owlreason.budget import Budget
from owlreason.datatypes.simplex import Dictionary, integer_solution


class Row(NamedTuple):
    """The sum over the distinct columns `members` is at least, or at most, `bound`."""

    members: Sequence[int]
    at_least: bool
    bound: int


class _Column(NamedTuple):
    """A column with the rows that it is in, as bit masks."""

    number: int
    lower: int
    upper: int


def solve(rows: Sequence[Row], columns: int, budget: Budget | None = None) -> list[int] | None:
    """Non-negative integers, few of them non-zero, that meet every row; None if there are none."""
    if any(row.bound < 0 and not row.at_least for row in rows):
        return None
    rows = [row for row in rows if row.bound > 0 or not row.at_least]
    useful = _useful_columns(rows, columns, budget)
    amounts = _greedy(rows, useful, budget)
    if amounts is None:
        amounts = _exact(rows, useful, budget)
    if amounts is None:
        return None
    solution = [0] * columns
    for column, amount in zip(useful, amounts, strict=True):
        solution[column.number] = amount
    return solution


def _useful_columns(rows: Sequence[Row], columns: int, budget: Budget | None) -> list[_Column]:
    """Leave out each column that must be 0, or that another one can stand in for."""
    lower, upper = [0] * columns, [0] * columns
    closed = 0
    for index, row in enumerate(rows):
        masks, bit = (lower if row.at_least else upper), 1 << index
        for member in row.members:
            masks[member] |= bit
        if row.bound == 0:
            closed |= bit
    candidates = [number for number in range(columns) if lower[number]]
    candidates.sort(key=lambda number: (-lower[number].bit_count(), upper[number].bit_count()))
    kept: list[_Column] = []
    kept_by_upper: dict[int, list[int]] = {}
    for number in candidates:
        if budget is not None and number % 64 == 0:
            budget.check()
        rivals = kept_by_upper.setdefault(upper[number], [])
        if not upper[number] & closed and all(lower[number] & ~rival for rival in rivals):
            rivals.append(lower[number])
            kept.append(_Column(number, lower[number], upper[number]))
    return kept


def _greedy(rows: Sequence[Row], columns: list[_Column], budget: Budget | None) -> list[int] | None:
    """Keep filling the column that serves most unmet rows. Most problems need no more."""
    left = [row.bound for row in rows]
    unmet = sum([1 << index for index, row in enumerate(rows) if row.at_least])
    full = 0
    amounts = [0] * len(columns)
    while unmet:
        if budget is not None:
            budget.check()
        gains = [0 if one.upper & full else (one.lower & unmet).bit_count() for one in columns]
        if not any(gains):
            return None
        best = gains.index(max(gains))
        mask = columns[best].lower & unmet | columns[best].upper
        touched = [index for index in range(len(rows)) if mask >> index & 1]
        amount = min([left[index] for index in touched])
        amounts[best] += amount
        for index in touched:
            left[index] -= amount
            if left[index] == 0:
                unmet &= ~(1 << index)
                full |= 1 << index
    return amounts


def _exact(rows: Sequence[Row], columns: list[_Column], budget: Budget | None) -> list[int] | None:
    problem = Dictionary(len(columns))
    masks = [column.lower | column.upper for column in columns]
    for index, row in enumerate(rows):
        sign = 1 if row.at_least else -1
        problem.require([*[sign * (mask >> index & 1) for mask in masks], -sign * row.bound, 1])
    return integer_solution(problem, max([row.bound for row in rows if row.at_least]), budget)
