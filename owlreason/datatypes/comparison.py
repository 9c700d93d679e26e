"""XPath's comparison of values, which unlike OWL's identity reaches across numeric types."""

from __future__ import annotations

import math
from typing import Any

from owlreason.datatypes import arithmetic, temporal, values
from owlreason.datatypes.bounds import ZONE_DOUBT, comparable_spaces
from owlreason.datatypes.values import NO_ZONE, Value


def compare(first: Value, second: Value) -> int | None:
    """-1, 0 or 1; None if the values are not ordered, or not surely."""
    promoted = arithmetic.promote([first, second])
    if promoted is not None:
        return _sign(*promoted[1])
    space, other = first[0], second[0]
    if space in (values.STRING, values.URI) and other in (values.STRING, values.URI):
        return _sign(first[1], second[1])
    if space in (values.BOOLEAN, values.TAGGED) and (space, first[2]) == (other, second[2]):
        return _sign(first[1], second[1])
    if space in values.REALS or other not in comparable_spaces(space):
        return None
    if space in values.DURATIONS:
        ends = [temporal.duration_ends(*temporal.duration_parts(one)) for one in (first, second)]
        signs = set(map(_sign, *ends))
        # -P2M and -P1M31D end together from all four starts, and still are not equal.
        return signs.pop() if first == second or signs in ({-1}, {1}) else None
    (start, zone), (other_start, other_zone) = map(temporal.instant_of, (first, second))
    if (zone == NO_ZONE) != (other_zone == NO_ZONE) and abs(start - other_start) <= ZONE_DOUBT:
        return None
    return _sign(start, other_start)


def are_equal(first: Value, second: Value) -> bool | None:
    """None for values of types that cannot be compared, and where the answer is not sure."""
    order = compare(first, second)
    if order is not None:
        return order == 0
    if arithmetic.promote([first, second]) is not None:
        return False  # NaN
    if first == second:
        return True
    if first[0] in values.DURATIONS and second[0] in values.DURATIONS:
        return False
    unordered = (values.TAGGED, values.XML, values.HEX, values.BASE64)
    return False if first[0] == second[0] and first[0] in unordered else None


def _sign(first: Any, second: Any) -> int | None:
    if isinstance(first, float) and (math.isnan(first) or math.isnan(second)):
        return None
    return int(first > second) - int(first < second)
