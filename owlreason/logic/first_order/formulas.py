"""First-order formulas, and their spelling in a notation."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from typing import NamedTuple

from owlreason.budget import Budget


class Var(NamedTuple):
    """A variable. Within one formula the same number is the same variable."""

    number: int


Term = Hashable
"""A `Var`, or whatever stands for a constant."""


class Holds(NamedTuple):
    """A predicate, which is an entity or a word of our own, applied to terms."""

    predicate: Hashable
    terms: tuple[Term, ...]


class Equation(NamedTuple):
    """left = right, or left ≠ right."""

    left: Term
    right: Term
    equal: bool = True


class Compound(NamedTuple):
    """`not`, `and`, `or`, `implies` or `iff` over formulas."""

    connective: str
    operands: tuple[Formula, ...]


class Quantified(NamedTuple):
    """`forall` or `exists`."""

    quantifier: str
    variables: tuple[Var, ...]
    body: Formula


Formula = bool | Holds | Equation | Compound | Quantified


def conjunction(operands: Iterable[Formula]) -> Formula:
    return _junction("and", operands, neutral=True)


def disjunction(operands: Iterable[Formula]) -> Formula:
    return _junction("or", operands, neutral=False)


def _junction(connective: str, operands: Iterable[Formula], neutral: bool) -> Formula:
    kept: list[Formula] = []
    for operand in operands:
        if operand is (not neutral):
            return operand
        if isinstance(operand, Compound) and operand.connective == connective:
            kept.extend(operand.operands)
        elif operand is not neutral:
            kept.append(operand)
    if len(kept) < 2:
        return kept[0] if kept else neutral
    return Compound(connective, tuple(kept))


def negation(operand: Formula) -> Formula:
    return not operand if isinstance(operand, bool) else Compound("not", (operand,))


def implication(condition: Formula, conclusion: Formula) -> Formula:
    if isinstance(condition, bool) or isinstance(conclusion, bool):
        return disjunction([negation(condition), conclusion])
    return Compound("implies", (condition, conclusion))


def equivalence(left: Formula, right: Formula) -> Formula:
    return Compound("iff", (left, right))


def quantified(quantifier: str, variables: Iterable[Var], body: Formula) -> Formula:
    bound = tuple(variables)
    return body if isinstance(body, bool) or not bound else Quantified(quantifier, bound, body)


class Notation(NamedTuple):
    """How each connective, quantifier (`{}` is its variables) and variable is written."""

    words: dict[str, str]
    variable: Callable[[int], str]


TPTP = Notation(
    {"true": "$true", "false": "$false", "not": "~ ", "and": " & ", "or": " | "}
    | {"implies": " => ", "iff": " <=> ", "forall": "! [{}] : ", "exists": "? [{}] : "}
    | {"equal": " = ", "unequal": " != "},
    lambda index: f"X{index}",
)
READABLE = Notation(
    {"true": "⊤", "false": "⊥", "not": "¬", "and": " ∧ ", "or": " ∨ "}
    | {"implies": " → ", "iff": " ↔ ", "forall": "∀{} ", "exists": "∃{} "}
    | {"equal": " = ", "unequal": " ≠ "},
    lambda index: "xyz"[index] if index < 3 else f"x{index}",
)


def spell(
    formula: Formula, notation: Notation, name: Callable[[Hashable], str], budget: Budget
) -> str:
    """The formula as text. `name` spells predicates and constants."""
    words = notation.words
    variables: dict[Var, str] = {}

    def term(thing: Term) -> str:
        if isinstance(thing, Var):
            return variables.setdefault(thing, notation.variable(len(variables)))
        return name(thing)

    pieces: list[str] = []
    pending: list[Formula | str] = [formula]
    while pending:
        budget.check()
        match item := pending.pop():
            case str():
                pieces.append(item)
            case bool():
                pieces.append(words["true" if item else "false"])
            case Holds():
                pieces.append(f"{name(item.predicate)}({', '.join(map(term, item.terms))})")
            case Equation():
                sign = words["equal" if item.equal else "unequal"]
                pieces.append(term(item.left) + sign + term(item.right))
            case Quantified():
                pieces.append(words[item.quantifier].format(", ".join(map(term, item.variables))))
                pending.extend(_enclosed(item.body, equations=True))
            case Compound(connective="not"):
                pieces.append(words["not"])
                pending.extend(_enclosed(item.operands[0], equations=True))
            case Compound():
                for operand in reversed(item.operands):
                    pending.extend([*_enclosed(operand, equations=False), words[item.connective]])
                pending.pop()
    return "".join(pieces)


def _enclosed(formula: Formula, equations: bool) -> list[Formula | str]:
    """The formula, in brackets where it needs them, last piece first."""
    binary = isinstance(formula, Compound) and formula.connective != "not"
    return (
        [")", formula, "("]
        if binary or (equations and isinstance(formula, Equation))
        else [formula]
    )
