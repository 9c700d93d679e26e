"""What all expressions and axioms share: structural equality, and walking without recursion."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any


class Construct:
    """An immutable piece of an ontology.

    Two constructs are equal when they have the same type and equal parts in the same order.
    The annotations of an axiom do not count.
    """

    def parts(self) -> tuple[Any, ...]:
        """The constructor's arguments, in order, without annotations."""
        raise NotImplementedError

    def __hash__(self) -> int:
        return hash(self.parts())

    def __eq__(self, other: object) -> bool:
        return self is other or (type(self) is type(other) and _same_structure(self, other))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join([repr(part) for part in self.parts()])})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.parts()

    def children(self) -> list[Construct]:
        """The constructs directly inside this one."""
        found: list[Construct] = []
        for part in self.parts():
            if isinstance(part, Construct):
                found.append(part)
            elif isinstance(part, tuple):
                found.extend(part)
        return found

    def walk(self) -> Iterator[Construct]:
        """This construct and all inside it, inner ones first. A shared object comes once."""
        seen: set[int] = set()
        stack: list[tuple[Construct, bool]] = [(self, False)]
        while stack:
            construct, opened = stack.pop()
            if opened:
                yield construct
            elif id(construct) not in seen:
                seen.add(id(construct))
                stack.append((construct, True))
                for child in reversed(construct.children()):
                    stack.append((child, False))


class Expression(Construct):
    """A construct that can nest. Its hash is fixed when it is built, so depth costs nothing."""

    _hash: int

    def __hash__(self) -> int:
        return self._hash


def _same_structure(first: object, second: object) -> bool:
    compared: set[tuple[int, int]] = set()
    pending: list[tuple[object, object]] = [(first, second)]
    while pending:
        left, right = pending.pop()
        if left is right:
            continue
        if type(left) is not type(right):
            return False
        if isinstance(left, Construct) and isinstance(right, Construct):
            if (id(left), id(right)) not in compared:
                compared.add((id(left), id(right)))
                pending.append((left.parts(), right.parts()))
        elif isinstance(left, tuple) and isinstance(right, tuple):
            if len(left) != len(right):
                return False
            pending.extend(zip(left, right, strict=True))
        elif left != right:
            return False
    return True
