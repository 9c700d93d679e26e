"""XPath's functions on strings. A language tag is ignored, and an anyURI counts as its text."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from owlreason.datatypes import arithmetic, numeric, values
from owlreason.datatypes.canonical import literal_of
from owlreason.datatypes.values import STRING, UnsupportedRange, Value

Operands = Sequence[Value]


def _texts(operands: Operands) -> list[str] | None:
    if all(operand[0] in (STRING, values.TAGGED, values.URI) for operand in operands):
        return [operand[1] for operand in operands]
    return None


def predicate(holds: Callable[..., bool], ignore_case: bool = False) -> Callable[[Operands], bool]:
    """A test on Python strings, as one on values."""

    def on_values(operands: Operands) -> bool:
        texts = _texts(operands)
        return texts is not None and holds(*(map(str.casefold, texts) if ignore_case else texts))

    return on_values


def function(compute: Callable[..., str | None]) -> Callable[[Operands], list[Value]]:
    """A function on Python strings, as one on values."""

    def on_values(operands: Operands) -> list[Value]:
        texts = _texts(operands)
        result = None if texts is None else compute(*texts)
        return [] if result is None else [(STRING, result, "")]

    return on_values


def concatenate(operands: Operands) -> list[Value]:
    if any(operand[0] in (values.OPAQUE, values.OTHER, values.IRRATIONAL) for operand in operands):
        return []
    return [(STRING, "".join([_cast(operand) for operand in operands]), "")]


def _cast(value: Value) -> str:
    text = literal_of(value).lexical
    if value[0] in (values.FLOAT, values.DOUBLE):
        size = abs(numeric.to_float(value))
        if size == 0:
            return text.removesuffix(".0E0")
        if 1e-6 <= size < 1e6:
            return numeric.decimal_text(numeric.parse_decimal(text))
    return text


def length(operands: Operands) -> list[Value]:
    return [(values.INTEGER, len(text), 0) for text in _texts(operands) or ()]


def substring(operands: Operands) -> list[Value]:
    """The characters from a position, counted from 1, and perhaps only so many."""
    texts = _texts(operands[:1])
    rounded = [value for one in operands[1:] for value in arithmetic.round_half_up([one])]
    if texts is None or len(rounded) < len(operands) - 1:
        return []
    start, *rest = [arithmetic.to_double(value) for value in rounded]
    end = start + rest[0] if rest else math.inf
    if not start < end:  # also for NaN
        return [(STRING, "", "")]
    first, last = [int(min(max(bound - 1, 0), len(texts[0]))) for bound in (start, end)]
    return [(STRING, texts[0][first:last], "")]


def translate(text: str, old: str, new: str) -> str:
    # Backwards, so that the first mention of a character wins.
    return text.translate({ord(old[i]): new[i : i + 1] for i in reversed(range(len(old)))})


def before(text: str, mark: str) -> str:
    return text[: max(0, text.find(mark))]


def after(text: str, mark: str) -> str:
    return text.partition(mark)[2] if mark else text


def matches(text: str, pattern: str, flags: str = "") -> bool:
    expression = _regular_expression(pattern, flags)
    return expression is not None and expression.search(text) is not None


def replace(text: str, pattern: str, replacement: str, flags: str = "") -> str | None:
    expression = _regular_expression(pattern, flags)
    if expression is None or expression.search(""):
        return None
    if not re.fullmatch(r"(?:[^\\$]|\\[\\$]|\$[0-9])*", replacement):
        return None
    number = "[1-9][0-9]|[0-9]" if expression.groups > 9 else "[0-9]"

    def expand(match: re.Match[str]) -> str:
        groups = dict(enumerate([match[0], *match.groups("")]))
        reference = rf"\\(.)|\$({number})"
        return re.sub(reference, lambda one: one[1] or groups.get(int(one[2]), ""), replacement)

    return expression.sub(expand, text)


def tokenize(operands: Operands) -> list[Value]:
    texts = _texts(operands)
    if texts is None or not texts[0]:
        return []
    expression = _regular_expression(texts[1], texts[2] if len(texts) > 2 else "")
    if expression is None or expression.search(""):
        return []
    return [(STRING, token, "") for token in expression.split(texts[0])[:: expression.groups + 1]]


@lru_cache(maxsize=256)
def _regular_expression(pattern: str, flags: str) -> re.Pattern[str] | None:
    from owlreason.datatypes.patterns import python_syntax

    if flags.strip("smix"):
        return None
    try:
        translated = python_syntax(pattern, flags)
        return re.compile(translated, (re.I if "i" in flags else 0) | (re.M if "m" in flags else 0))
    except (UnsupportedRange, re.error, OverflowError, RecursionError):
        return None
