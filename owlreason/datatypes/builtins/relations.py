"""The sorts of built-in, by which of their arguments they can work out from the others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import ClassVar, Final, Generic, TypeVar

from owlreason.datatypes.builtins.comparison import is_among, require_known
from owlreason.datatypes.values import Operands, Value

ANY_NUMBER: Final = 1 << 30

Arguments = Sequence[Value | None]
"""None for one that is not bound."""


Result = TypeVar("Result")


class BuiltIn(Generic[Result]):
    """A relation between `least` to `most` arguments.

    Unless it `takes_opaque` literals, one of those makes it undecided. `check` is given the
    constants of an atom, and raises `Undecided` if they are of no use. `lists` is the slice of
    the arguments that are lists.
    """

    finds_all: ClassVar[bool] = True
    """Whether each solution is equal to one that `run` gives."""

    # Not a dataclass, whose import would add a tenth to a small run with rules.
    def __init__(
        self,
        least: int,
        most: int,
        compute: Callable[[Operands], Result],
        takes_opaque: bool = False,
        check: Callable[[Arguments], None] = lambda _: None,
        lists: tuple[int, int] = (0, 0),
    ) -> None:
        self.least, self.most = least, most
        self.compute = compute
        self.takes_opaque = takes_opaque
        self.check = check
        self.lists = lists

    def can_run(self, bound: Sequence[bool]) -> bool:
        """Whether it can work out the arguments that are not bound."""
        return all(bound)

    def run(self, arguments: Arguments) -> list[tuple[Value, ...]]:
        """The ways to fill in the arguments so that it holds. Of equal values it gives one."""
        given = [argument for argument in arguments if argument is not None]
        if not self.takes_opaque:
            require_known(given)
        if len(given) == len(arguments):
            return [tuple(given)] if self.holds(given) else []
        return self.complete(arguments, given)

    def holds(self, arguments: Operands) -> bool:
        raise NotImplementedError

    def complete(self, arguments: Arguments, given: Operands) -> list[tuple[Value, ...]]:
        raise NotImplementedError


class Test(BuiltIn[bool]):
    """All arguments must be bound."""

    def holds(self, arguments: Operands) -> bool:
        return self.compute(arguments)


class Function(BuiltIn[list[Value]]):
    """The first argument equals one of the results for the others."""

    def can_run(self, bound: Sequence[bool]) -> bool:
        return all(bound[1:])

    def holds(self, arguments: Operands) -> bool:
        return is_among(arguments[0], self.compute(arguments[1:]))

    def complete(self, arguments: Arguments, given: Operands) -> list[tuple[Value, ...]]:
        results = dict.fromkeys(self.compute(given))
        return [(r, *given) if arguments[0] is None else (*given, r) for r in results]


class Involution(Function):
    """A function that is its own inverse, so that either of its two arguments gives the other."""

    def can_run(self, bound: Sequence[bool]) -> bool:
        return any(bound)


class Assembly(BuiltIn[list[Value]]):
    """The first argument is made of the others. `split` tries to fill in the parts of one."""

    finds_all: ClassVar[bool] = False  # a day is also 24 hours

    def __init__(
        self,
        least: int,
        most: int,
        compute: Callable[[Operands], list[Value]],
        split: Callable[[Value, Arguments], Sequence[Value] | None],
    ) -> None:
        super().__init__(least, most, compute)
        self.split = split

    def can_run(self, bound: Sequence[bool]) -> bool:
        return bound[0] or all(bound[1:])

    def holds(self, arguments: Operands) -> bool:
        return self.split(arguments[0], arguments[1:]) is not None

    def complete(self, arguments: Arguments, given: Operands) -> list[tuple[Value, ...]]:
        if arguments[0] is None:
            return [(whole, *given) for whole in self.compute(given)]
        parts = self.split(arguments[0], arguments[1:])
        return [] if parts is None else [(arguments[0], *parts)]
