import pytest

from owlreason.datatypes.builtins import SWRLB, can_run, is_supported, run
from owlreason.errors import ResourceLimitError
from tests.datatypes.build import value


def call(name, *arguments):
    return run(SWRLB + name, [None if one is None else value(one) for one in arguments])


@pytest.mark.parametrize(
    ("name", "arguments", "expected"),
    [
        ("equal", [1, "1^double"], True),
        ("equal", ["0.1^decimal", "0.1^float"], True),
        ("equal", ["0.1^float", "0.1^double"], False),
        ("equal", ["0^float", "-0^float"], True),
        ("equal", ["NaN^double", "NaN^double"], False),
        ("notEqual", ["NaN^double", "NaN^double"], True),
        ("equal", ["2020-01-01T01:00:00+01:00^dateTime", "2020-01-01T00:00:00Z^dateTime"], True),
        ("equal", ["a^ex:T", "a^ex:T"], True),
        ("equal", ["a^ex:T", "b^ex:T"], False),
        ("notEqual", ["a^ex:T", "b^ex:T"], False),
        ("notEqual", [1, "1"], False),
        ("notEqual", ["a@en", "a@de"], True),
        ("lessThan", [9, "9.5^decimal"], True),
        ("lessThan", ["1e300^double", 10**400], True),
        ("lessThan", ["10", "9"], True),
        ("lessThan", [1, "2"], False),
        ("lessThan", ["false^boolean", "true^boolean"], True),
        ("lessThan", ["2019-12-31^date", "2020-01-01^date"], True),
        ("lessThan", ["P1M^duration", "P30D^duration"], False),
        ("greaterThanOrEqual", [2, 2], True),
        ("greaterThan", [2, 2], False),
        ("lessThanOrEqual", ["NaN^float", 1], False),
        ("add", ["3^double", 1, 2], True),
        ("add", [4, 1, 2], False),
        ("add", [3, 1, "a^ex:T"], False),
        ("stringEqualIgnoreCase", ["Ab", "aB"], True),
        ("contains", ["abc@en", "b"], True),
        ("containsIgnoreCase", ["abc", "B"], True),
        ("startsWith", ["abc", "b"], False),
        ("endsWith", ["abc", "bc"], True),
        ("matches", ["a Bc", r"\p{Lu}[a-z-[b]]$"], True),
        ("matches", ["a\n", "a$"], False),
        ("matches", ["ABAB", r"^(a b)\1", "ix"], True),
        ("matches", ["a", "("], False),
    ],
)
def test_with_all_arguments_bound(name, arguments, expected):
    assert call(name, *arguments) == ([tuple(map(value, arguments))] if expected else [])


@pytest.mark.parametrize(
    ("name", "operands", "results"),
    [
        ("add", [1, "0.5^decimal", "0.5^decimal"], [2]),
        ("add", ["16777216^float", 1], ["16777216^float"]),
        ("add", [1, "1"], []),
        ("subtract", [1, "0.5^double"], ["0.5^double"]),
        ("multiply", ["1/3^owl:rational", 3], [1]),
        ("divide", [1, 4], ["0.25^decimal"]),
        ("divide", [2, 3], ["0.666666666666666667^decimal"]),
        ("divide", [1, 0], []),
        ("divide", [-1, "0^double"], ["-INF^double"]),
        ("divide", [0, "0^double"], ["NaN^double"]),
        ("integerDivide", [-7, "2^double"], [-3]),
        ("mod", [-7, 2], [-1]),
        ("pow", [2, -2], ["0.25^decimal"]),
        ("pow", [4, "0.5^decimal"], ["2^double"]),
        ("unaryMinus", ["0^float"], ["-0^float"]),
        ("abs", [-2], [2]),
        ("ceiling", ["-0.5^double"], ["-0^double"]),
        ("floor", ["-0.5^decimal"], [-1]),
        ("round", ["-2.5^decimal"], [-2]),
        ("roundHalfToEven", ["2.5^float"], ["2^float"]),
        ("roundHalfToEven", ["0.135^decimal", 2], ["0.14^decimal"]),
        ("cos", [0], ["1^double"]),
        ("booleanNot", ["1^boolean"], ["false^boolean"]),
        ("booleanNot", [1], []),
        ("equal", [5], [5]),
        ("stringConcat", ["a", 1, "1.5^double"], ["a11.5"]),
        ("stringLength", ["a😀"], [2]),
        ("substring", ["abcde", "1.5^decimal", "2.6^decimal"], ["bcd"]),
        ("substring", ["abcde", 0, 3], ["ab"]),
        ("substring", ["abcde", 4], ["de"]),
        ("normalizeSpace", [" a \n b"], ["a b"]),
        ("upperCase", ["aé"], ["AÉ"]),
        ("translate", ["abca", "aba", "X"], ["XcX"]),
        ("substringBefore", ["a-b-c", "-"], ["a"]),
        ("substringAfter", ["a-b-c", "-"], ["b-c"]),
        ("substringAfter", ["abc", "-"], [""]),
        ("replace", ["a1b2", "([0-9])", r"\$$1"], ["a$1b$2"]),
        ("tokenize", ["a, b,a", "(,) ?"], ["a", "b"]),
    ],
)
def test_computing_the_first_argument(name, operands, results):
    expected = [tuple(map(value, [result, *operands])) for result in results]
    assert call(name, None, *operands) == expected


def test_what_can_run():
    assert is_supported(SWRLB + "add")
    assert not is_supported(SWRLB + "listConcat")
    assert not is_supported("add")
    assert can_run(SWRLB + "add", [False, True, True])
    assert not can_run(SWRLB + "add", [True, False, True])
    assert not can_run(SWRLB + "lessThan", [False, True])
    assert not can_run(SWRLB + "lessThan", [True, True, True])
    assert call("equal", 5, None) == [(value(5), value(5))]


def test_a_runaway_number_is_a_resource_limit():
    with pytest.raises(ResourceLimitError):
        call("pow", None, 10, 10**12)
