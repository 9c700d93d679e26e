"""The canonical literal for each value."""

from __future__ import annotations

from typing import Final

from owlreason.datatypes import numeric, temporal, values
from owlreason.datatypes.lexical import CALENDAR_TYPES
from owlreason.datatypes.values import Value
from owlreason.model.entities import OWL, RDF, XSD, Literal

UNNAMED: Final = "urn:owlreason:unnamed-value"
"""The datatype written for a value that no literal denotes, such as an irrational number."""

_DATATYPES: Final = {
    values.STRING: "",
    values.URI: XSD + "anyURI",
    values.XML: RDF + "XMLLiteral",
    values.OTHER: UNNAMED,
    values.INTEGER: XSD + "integer",
    values.DECIMAL: XSD + "decimal",
    values.RATIONAL: OWL + "rational",
    values.IRRATIONAL: UNNAMED,
    values.FLOAT: XSD + "float",
    values.DOUBLE: XSD + "double",
    values.BOOLEAN: XSD + "boolean",
    values.HEX: XSD + "hexBinary",
    values.BASE64: XSD + "base64Binary",
    values.ZONED: XSD + "dateTime",
    values.LOCAL: XSD + "dateTime",
    **{space: iri for iri, space in CALENDAR_TYPES.items()},
    **dict.fromkeys(values.DURATIONS, XSD + "duration"),
}


def literal_of(value: Value) -> Literal:
    """The canonical literal for a value. A string gets no datatype."""
    space, position, slot = value
    if space == values.TAGGED:
        return Literal(position, "", slot)
    if space == values.OPAQUE:
        return Literal(position, slot)
    return Literal(_text(value), _DATATYPES[space])


def _text(value: Value) -> str:
    space, position, slot = value
    if space <= values.OTHER:
        return str(position)
    if space in (values.INTEGER, values.DECIMAL):
        return numeric.decimal_text(position)
    if space in (values.RATIONAL, values.IRRATIONAL):
        above, below = position.numerator, position.denominator
        return f"{numeric.integer_text(above)}/{numeric.integer_text(below)}"
    if space in (values.FLOAT, values.DOUBLE):
        return numeric.floating_text(value)
    if space == values.BOOLEAN:
        return "true" if position else "false"
    if space in (values.HEX, values.BASE64):
        from binascii import b2a_base64

        octets: bytes = slot.to_bytes(position, "big")
        return octets.hex().upper() if space == values.HEX else b2a_base64(octets).decode().strip()
    if space in values.DURATIONS:
        return temporal.duration_text(value)
    return temporal.moment_text(value)
