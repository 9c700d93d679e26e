"""The set of values that a data range stands for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Final

from owlreason.datatypes import bounds, known, sets, texts, values
from owlreason.datatypes.intervals import from_spans
from owlreason.datatypes.known import KnownSet
from owlreason.datatypes.lexical import (
    CALENDAR_TYPES,
    INTEGER_TYPES,
    STRING_TYPES,
    is_known,
    value_of,
)
from owlreason.datatypes.parts import Part
from owlreason.datatypes.sets import ValueSet
from owlreason.datatypes.values import INTEGER, STRING, TAGGED, UnsupportedRange, Value
from owlreason.model.entities import OWL, RDF, RDFS, XSD, Datatype
from owlreason.model.expressions import (
    DataComplementOf,
    DataIntersectionOf,
    DataOneOf,
    DataRange,
    DatatypeRestriction,
    DataUnionOf,
    FacetRestriction,
)

_SPACES: Final[dict[str, tuple[int, ...]]] = {
    OWL + "real": values.REALS,
    OWL + "rational": (INTEGER, values.DECIMAL, values.RATIONAL),
    XSD + "decimal": (INTEGER, values.DECIMAL),
    XSD + "float": (values.FLOAT,),
    XSD + "double": (values.DOUBLE,),
    XSD + "boolean": (values.BOOLEAN,),
    XSD + "string": (STRING,),
    RDF + "langString": (TAGGED,),
    RDF + "PlainLiteral": (STRING, TAGGED),
    RDF + "XMLLiteral": (values.XML,),
    XSD + "anyURI": (values.URI,),
    XSD + "hexBinary": (values.HEX,),
    XSD + "base64Binary": (values.BASE64,),
    XSD + "dateTime": (values.ZONED, values.LOCAL),
    XSD + "dateTimeStamp": (values.ZONED,),
    XSD + "duration": values.DURATIONS,
    XSD + "yearMonthDuration": (values.MONTHS,),
    **{iri: (space,) for iri, space in CALENDAR_TYPES.items()},
}
# For each bound: whether it is a lower one, and whether it is inclusive.
_BOUNDS: Final = {
    XSD + "minInclusive": (True, True),
    XSD + "minExclusive": (True, False),
    XSD + "maxInclusive": (False, True),
    XSD + "maxExclusive": (False, False),
}
_LENGTHS: Final = (XSD + "length", XSD + "minLength", XSD + "maxLength")
_PATTERN: Final = XSD + "pattern"
_LANGUAGE_RANGE: Final = RDF + "langRange"
_TEXTS: Final = (STRING, TAGGED, values.URI)
_BINARIES: Final = (values.HEX, values.BASE64)


def value_set(data_range: DataRange, definitions: Mapping[str, DataRange]) -> ValueSet:
    """The values of a data range. `definitions` gives the defined datatypes, by IRI."""
    done: dict[DataRange, ValueSet] = {}
    opened: set[DataRange] = set()
    pending = [(data_range, False)]
    while pending:
        current, is_ready = pending.pop()
        if current in done:
            continue
        operands = _operands(current, definitions)
        if is_ready or not operands:
            done[current] = _combine(current, [done[operand] for operand in operands])
        elif current in opened:
            raise UnsupportedRange("a datatype is defined in terms of itself")
        else:
            opened.add(current)
            pending.append((current, True))
            pending.extend([(operand, False) for operand in operands])
    return done[data_range]


def _operands(data_range: DataRange, definitions: Mapping[str, DataRange]) -> Sequence[DataRange]:
    if isinstance(data_range, Datatype):
        name = data_range.name
        return [definitions[name]] if name in definitions and not is_known(name) else []
    if isinstance(data_range, DatatypeRestriction):
        return [data_range.datatype]
    if isinstance(data_range, DataComplementOf):
        return [data_range.operand]
    return [] if isinstance(data_range, DataOneOf) else data_range.operands


def _combine(data_range: DataRange, operands: list[ValueSet]) -> ValueSet:
    if isinstance(data_range, DataIntersectionOf):
        return sets.intersection(operands)
    if isinstance(data_range, DataUnionOf):
        return sets.union(operands)
    if isinstance(data_range, DataComplementOf):
        return operands[0].complement()
    if isinstance(data_range, DataOneOf):
        found = [value_of(literal) for literal in data_range.literals]
        return sets.enumeration([value for value in found if value is not None])
    if isinstance(data_range, DatatypeRestriction):
        facets = [_facet(data_range.datatype, operands[0], one) for one in data_range.restrictions]
        return sets.intersection([operands[0], *facets])
    if operands:
        return operands[0]
    name = data_range.name
    return _built_in(name) if is_known(name) else sets.satisfying((name,))


@cache
def _built_in(datatype: str) -> ValueSet:
    if datatype == RDFS + "Literal":
        return sets.EVERYTHING
    if datatype in INTEGER_TYPES:
        least, most = INTEGER_TYPES[datatype]
        span = (None if least is None else (least, 0), None if most is None else (most + 1, 0))
        return sets.exactly(known.from_parts({INTEGER: from_spans(INTEGER, [span])}))
    if datatype in STRING_TYPES:
        return sets.exactly(_matching(STRING_TYPES[datatype]) & known.from_spaces(STRING))
    if datatype == XSD + "dayTimeDuration":
        zero = known.from_values([(values.MONTHS, 0, 0)])
        return sets.exactly(known.from_spaces(values.SECONDS) | zero)
    return sets.exactly(known.from_spaces(*_SPACES[datatype]))


def _facet(datatype: Datatype, base: ValueSet, restriction: FacetRestriction) -> ValueSet:
    facet, value = restriction.facet, value_of(restriction.value)
    if not base.is_exact:
        # What a facet means on an unknown datatype is unknown too. No IRI has a space.
        return sets.satisfying((f"{datatype.name} {facet} {restriction.value!r}",))
    if facet not in (*_BOUNDS, *_LENGTHS, _PATTERN, _LANGUAGE_RANGE):
        raise UnsupportedRange(f"the facet <{facet}> is not supported")
    spaces = () if value is None else _spaces_for(facet, value)
    if value is None or not (any(map(base.certain.touches, spaces)) or (spaces and not base.cases)):
        written = f"{restriction.value.lexical!r}"
        written += f"^^<{restriction.value.datatype}>" if restriction.value.datatype else ""
        raise UnsupportedRange(f"<{datatype.name}> has no facet <{facet}> with value {written}")
    if facet in _BOUNDS:
        return sets.exactly(bounds.beyond(value, *_BOUNDS[facet]))
    if facet in _LENGTHS:
        return sets.exactly(_with_length(facet, value[1]))
    return sets.exactly(_matching(value[1]) if facet == _PATTERN else _in_language(value[1]))


def _spaces_for(facet: str, value: Value) -> tuple[int, ...]:
    """The spaces that a facet with this value applies to."""
    if facet in _BOUNDS:
        return bounds.comparable_spaces(value[0])
    if facet in _LENGTHS:
        return _TEXTS + _BINARIES if value[0] == INTEGER and value[1] >= 0 else ()
    if value[0] != STRING:
        return ()
    return _TEXTS if facet == _PATTERN else (TAGGED,)


def _with_length(facet: str, length: int) -> KnownSet:
    shortest = 0 if facet == XSD + "maxLength" else length
    end = None if facet == XSD + "minLength" else length + 1
    parts: dict[int, Part] = {space: texts.with_length(space, shortest, end) for space in _TEXTS}
    for space in _BINARIES:
        parts[space] = from_spans(space, [((shortest, 0), None if end is None else (end, 0))])
    return known.from_parts(parts)


def _matching(pattern: str) -> KnownSet:
    from owlreason.datatypes.patterns import compile_pattern

    automaton = compile_pattern(pattern)
    return known.from_parts({space: texts.matching(space, automaton) for space in _TEXTS})


def _in_language(language_range: str) -> KnownSet:
    from owlreason.datatypes.patterns import compile_language_range

    return known.from_parts({TAGGED: texts.with_tags(compile_language_range(language_range))})
