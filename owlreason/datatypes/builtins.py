"""SWRL built-ins: comparison, arithmetic, strings and booleanNot, with the meaning of XPath."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Final

from owlreason.datatypes import arithmetic, strings
from owlreason.datatypes.comparison import are_equal, compare
from owlreason.datatypes.lexical import collapse
from owlreason.datatypes.values import FALSE, OPAQUE, TRUE, Value

SWRLB: Final = "http://www.w3.org/2003/11/swrlb#"

_ANY: Final = 1 << 30

Test = Callable[[Sequence[Value]], bool]
Function = Callable[[Sequence[Value]], list[Value]]
"""From the arguments after the first, the values of the first; none on a type error."""


def _ordered(*outcomes: int) -> Test:
    return lambda arguments: compare(arguments[0], arguments[1]) in outcomes


def _boolean_not(arguments: Sequence[Value]) -> list[Value]:
    return [FALSE] if arguments[0] == TRUE else [TRUE] if arguments[0] == FALSE else []


# Each with the least and the greatest number of its arguments.
_TESTS: Final[dict[str, tuple[int, int, Test]]] = {
    "equal": (2, 2, lambda arguments: are_equal(arguments[0], arguments[1]) is True),
    "notEqual": (2, 2, lambda arguments: are_equal(arguments[0], arguments[1]) is False),
    "lessThan": (2, 2, _ordered(-1)),
    "lessThanOrEqual": (2, 2, _ordered(-1, 0)),
    "greaterThan": (2, 2, _ordered(1)),
    "greaterThanOrEqual": (2, 2, _ordered(0, 1)),
    "stringEqualIgnoreCase": (2, 2, strings.predicate(str.__eq__, ignore_case=True)),
    "contains": (2, 2, strings.predicate(str.__contains__)),
    "containsIgnoreCase": (2, 2, strings.predicate(str.__contains__, ignore_case=True)),
    "startsWith": (2, 2, strings.predicate(str.startswith)),
    "endsWith": (2, 2, strings.predicate(str.endswith)),
    "matches": (2, 3, strings.predicate(strings.matches)),
}
_FUNCTIONS: Final[dict[str, tuple[int, int, Function]]] = {
    "equal": (2, 2, list),
    "booleanNot": (2, 2, _boolean_not),
    "add": (2, _ANY, arithmetic.add),
    "subtract": (3, 3, arithmetic.subtract),
    "multiply": (2, _ANY, arithmetic.multiply),
    "divide": (3, 3, arithmetic.divide),
    "integerDivide": (3, 3, arithmetic.integer_divide),
    "mod": (3, 3, arithmetic.mod),
    "pow": (3, 3, arithmetic.power),
    "unaryPlus": (2, 2, arithmetic.add),
    "unaryMinus": (2, 2, arithmetic.negate),
    "abs": (2, 2, arithmetic.absolute),
    "ceiling": (2, 2, arithmetic.ceiling),
    "floor": (2, 2, arithmetic.floor),
    "round": (2, 2, arithmetic.round_half_up),
    "roundHalfToEven": (2, 3, arithmetic.round_half_to_even),
    "sin": (2, 2, arithmetic.sine),
    "cos": (2, 2, arithmetic.cosine),
    "tan": (2, 2, arithmetic.tangent),
    "stringConcat": (1, _ANY, strings.concatenate),
    "substring": (3, 4, strings.substring),
    "stringLength": (2, 2, strings.length),
    "normalizeSpace": (2, 2, strings.function(collapse)),
    "upperCase": (2, 2, strings.function(str.upper)),
    "lowerCase": (2, 2, strings.function(str.lower)),
    "translate": (4, 4, strings.function(strings.translate)),
    "substringBefore": (3, 3, strings.function(strings.before)),
    "substringAfter": (3, 3, strings.function(strings.after)),
    "replace": (4, 5, strings.function(strings.replace)),
    "tokenize": (3, 4, strings.tokenize),
}


def _name(iri: str) -> str:
    return iri[len(SWRLB) :] if iri.startswith(SWRLB) else ""


def is_supported(iri: str) -> bool:
    return _name(iri) in _TESTS or _name(iri) in _FUNCTIONS


def can_run(iri: str, bound: Sequence[bool]) -> bool:
    """Whether the built-in takes so many arguments, and can compute those that are not bound."""
    name = _name(iri)
    entry = _FUNCTIONS.get(name) or _TESTS.get(name)
    if entry is None or not entry[0] <= len(bound) <= entry[1]:
        return False
    if name in ("equal", "booleanNot"):
        return any(bound)
    return all(bound[1:] if name in _FUNCTIONS else bound)


def run(iri: str, arguments: Sequence[Value | None]) -> list[tuple[Value, ...]]:
    """Every way to fill in the unbound (None) arguments so that the built-in surely holds."""
    if not can_run(iri, [argument is not None for argument in arguments]):
        return []
    name = _name(iri)
    given = [argument for argument in arguments if argument is not None]
    if len(given) == len(arguments):
        return [tuple(given)] if _holds(name, given) else []
    if name != "equal" and any(argument[0] == OPAQUE for argument in given):
        return []
    results = dict.fromkeys(_FUNCTIONS[name][2](given))
    if name == "equal" and are_equal(given[0], given[0]) is False:  # NaN
        return []
    return [(result, *given) if arguments[0] is None else (*given, result) for result in results]


def _holds(name: str, arguments: list[Value]) -> bool:
    if name in _TESTS:
        return _TESTS[name][2](arguments)
    results = _FUNCTIONS[name][2](arguments[1:])
    return any(result == arguments[0] or are_equal(result, arguments[0]) for result in results)
