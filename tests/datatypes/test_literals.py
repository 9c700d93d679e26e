import datetime
import random
import struct
import subprocess
import sys

import pytest

from owlreason.datatypes import is_known, is_opaque, literal_of, temporal, value_of
from owlreason.datatypes.numeric import to_float
from owlreason.model import Literal
from tests.datatypes.build import iri, literal, value

# The literals of one row denote one value, which no other row has.
SAME = [
    ["1^integer", "+01^byte", "1.0^decimal", "2/2^owl:rational", " 1\n^int", "1.^decimal"],
    ["0^integer", "-0^nonNegativeInteger", "-.0^decimal", "0^nonPositiveInteger"],
    ["0.5^decimal", "1/2^owl:rational", ".50^decimal", "0.5^owl:real"],
    ["0.0000001^decimal", "1E-7^decimal"],
    ["-1/3^owl:rational", "-2/6^owl:rational"],
    ["-0.3333333333333333333333333333333333^decimal"],
    ["1^float", "1.00000001^float", "10e-1^float"],
    ["1^double", "1.0E0^double"],
    ["0^float", "1e-60^float"],
    ["-0^float", "-1e-60^float"],
    ["0^double"],
    ["-0.0^double"],
    ["16777216^float", "16777217^float"],
    ["16777218^float", "16777217.00000000000000001^float", "16777218.99999999999999999^float"],
    ["INF^float", "+INF^float", "inf^float", "1e40^float"],
    ["3.4028235e38^float", "340282356779733661637539395458142568447^float"],
    ["-INF^double", "-inf^double", "-1e999^double"],
    ["NaN^double", "nan^double"],
    ["NaN^float"],
    ["true^boolean", "1^boolean", "True^boolean"],
    ["false^boolean", "0^boolean"],
    ["1", "1^string", "1@^rdf:PlainLiteral", "1^NMTOKEN"],
    ["a b", " a  b ^token", "a\tb^normalizedString"],
    [" a b"],
    ["", "^string"],
    ["chat@fr-BE", "chat@FR-be", "chat@fr-be^rdf:PlainLiteral"],
    ["chat@fr"],
    ["chat", "chat^NCName", "chat^language", "chat^rdf:PlainLiteral"],
    ["chat^anyURI"],
    ["not a URI %^anyURI"],
    ["0aFF^hexBinary", "0Aff^hexBinary"],
    ["000aff^hexBinary"],
    ["^hexBinary"],
    ["Cv8=^base64Binary", "C v\n8=^base64Binary"],
    ["<a y='1' x='2'/>^rdf:XMLLiteral", '<a x="2"  y="1"></a>^rdf:XMLLiteral'],
    [" <a y='1' x='2'/>^rdf:XMLLiteral"],
    ["<br>^rdf:XMLLiteral"],
    ["2020-03-01T00:00:00Z^dateTime", "2020-02-29T24:00:00-00:00^dateTimeStamp"],
    ["2020-03-01T01:00:00+01:00^dateTime"],
    ["2020-03-01T00:00:00^dateTime", "2020-03-01T00:00:00.000^dateTime"],
    ["2020-03-01T00:00:00.0000000001^dateTime"],
    ["-0044-03-15T12:00:05.5-14:00^dateTime"],
    ["123456-12-31T00:00:00Z^dateTime"],
    ["2020-03-01^date"],
    ["2020-03-01Z^date", "2020-03-01+00:00^date"],
    ["0000-02-29^date"],
    ["00:00:00^time", "24:00:00^time"],
    ["23:30:00.25-05:30^time"],
    ["2020^gYear"],
    ["-0001+02:00^gYear"],
    ["2020-01^gYearMonth"],
    ["P1Y^duration", "P12M^yearMonthDuration"],
    ["P1D^duration", "PT24H^dayTimeDuration", "PT1440M^dayTimeDuration"],
    ["P0M^yearMonthDuration", "-PT0S^dayTimeDuration"],
    ["-P1Y2M3DT4H5M6.7S^duration"],
    ["P1MT1S^duration"],
    ["1^ex:unit"],
]


def test_literals_are_equal_exactly_where_their_values_are():
    for row in SAME:
        assert len({value(written) for written in row}) == 1, row
    assert len({value(row[0]) for row in SAME} - {None}) == len(SAME)


def test_the_canonical_literal_denotes_the_value():
    for row in SAME:
        assert value_of(literal_of(value(row[0]))) == value(row[0]), row


@pytest.mark.parametrize(
    ("written", "canonical"),
    [
        ("+01^byte", "1^integer"),
        ("-10.50^decimal", "-10.5^decimal"),
        ("100.0^decimal", "100^integer"),
        ("0.1^float", "1.0E-1^float"),
        ("-inf^double", "-INF^double"),
        ("0a^hexBinary", "0A^hexBinary"),
        ("1999-12-31T24:00:00+00:00^dateTime", "2000-01-01T00:00:00Z^dateTime"),
        ("P14MT90M^duration", "P1Y2MT1H30M^duration"),
    ],
)
def test_canonical_forms(written, canonical):
    assert literal_of(value(written)) == literal(canonical)


@pytest.mark.parametrize(
    "written",
    """^integer 1.0^integer 1_000^integer ٣^integer +-1^integer 128^byte -1^unsignedInt
    9223372036854775808^long 0^positiveInteger .^decimal NaN^decimal 1,5^decimal 1/0^owl:rational
    1/-2^owl:rational ^double 1_0^double 1e^double 0x1^float infinity^float ٣^float 1٣1^float
    yes^boolean ^boolean 0^hexBinary 0g0a^hexBinary 0_0a^hexBinary Cv8^base64Binary
    Cv9=^base64Binary a:b^NCName 1a^Name ^NMTOKEN toolongtag^language 2020-01-01^dateTime
    2021-02-29T00:00:00^dateTime 1900-02-29T00:00:00^dateTime 2020-01-01T24:00:01^dateTime
    2020-01-01T00:00:00+14:01^dateTime 2020-01-01T00:00:00^dateTimeStamp""".split(),  # noqa: SIM905
)
def test_ill_typed(written):
    assert value(written) is None


@pytest.mark.parametrize(
    "written",
    ["x^ex:unit", "2020-13-01^date", "P^duration", "P1D^yearMonthDuration", "x^rdfs:Literal"],
)
def test_opaque(written):
    assert is_opaque(value(written))
    assert literal_of(value(written)) == literal(written)


def test_known_datatypes():
    assert all(is_known(iri(name)) for name in ["rdfs:Literal", "rdf:langString", "gYear", "Name"])
    assert not any(is_known(name) for name in ["", iri("ex:unit"), iri("QName")])


@pytest.mark.parametrize(
    ("text", "datatype"),
    [
        ("-9" + "0123456789" * 500, "integer"),
        ("9" * 5000 + "." + "0" * 5000 + "1", "decimal"),
        ("1/" + "3" * 5000, "owl:rational"),
        ("9" * 5000, "gYear"),
    ],
    ids=["integer", "decimal", "rational", "year"],
)
def test_huge_numbers(text, datatype):
    assert literal_of(value_of(Literal(text, iri(datatype)))).lexical == text


def test_floats_keep_their_bits():
    rng = random.Random(1)
    for _ in range(300):
        [number] = struct.unpack("f", struct.pack("I", rng.randrange(0x7F800000)))
        for name in ("float", "double"):
            found = value(f"-{number!r}^{name}")
            assert to_float(found) == -number
            assert value_of(literal_of(found)) == found


def test_the_calendar_agrees_with_python():
    rng = random.Random(2)
    for _ in range(1000):
        day = datetime.date.fromordinal(rng.randrange(1, 3_000_000))
        found = value(f"{day.isoformat()}^date")
        assert found[1] == day.toordinal() + 365
        assert temporal.moment_text(found) == day.isoformat()


def test_importing_loads_nothing_slow():
    code = "import sys, owlreason.datatypes.solver; print(*sys.modules)"
    output = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    )
    slow = {"fractions", "decimal", "rdflib", "xml", "owlreason.datatypes.patterns"}
    assert slow.isdisjoint(output.stdout.split())
