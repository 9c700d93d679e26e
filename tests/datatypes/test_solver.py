import random
from itertools import combinations, product

import pytest

from owlreason.datatypes import EVERYTHING, enumeration, singleton
from owlreason.datatypes.solver import DataProperties, Restriction, satisfiable, witness
from tests.datatypes.build import one_of, value, values

P, Q, R = range(3)


def hierarchy(count=3, below=(), disjoint=()):
    supers = [{one} for one in range(count)]
    for _ in below:
        for sub, sup in below:
            supers[sub] |= supers[sup]
    return DataProperties([frozenset(one) for one in supers], disjoint)


FLAT = hierarchy()


def at_least(count, owner, found=EVERYTHING, without=-1):
    return Restriction(True, count, owner, found, without)


def at_most(count, owner, found=EVERYTHING, without=-1):
    return Restriction(False, count, owner, found, without)


def only(owner, found):
    return at_most(0, owner, found.complement())


def has(owner, written):
    return at_least(1, owner, singleton(value(written)))


def holds(restrictions, owners_of, contains=lambda found, member: found.contains(member)):
    for one in restrictions:
        count = sum(
            one.property in owners and one.without not in owners and contains(one.values, member)
            for member, owners in owners_of.items()
        )
        if count < one.count if one.at_least else count > one.count:
            return False
    return True


def admissible(properties):
    everything = range(len(properties.supers))
    return [
        set(owners)
        for size in range(len(everything) + 1)
        for owners in combinations(everything, size)
        if all(properties.supers[one] <= set(owners) for one in owners)
        and not any(first in owners and second in owners for first, second in properties.disjoint)
    ]


def check_witness(restrictions, properties):
    owners_of = {}
    for owner, member in witness(restrictions, properties, range(len(properties.supers)), ()):
        owners_of.setdefault(member, set()).add(owner)
    assert holds(restrictions, owners_of)
    assert all(owners in admissible(properties) for owners in owners_of.values())


def random_problem(rng, count, sets):
    pairs = list(product(range(count), repeat=2))
    distinct = [pair for pair in pairs if pair[0] != pair[1]]
    disjoint = rng.sample(distinct, rng.choice([0, 0, 1, 2]))
    properties = hierarchy(count, rng.sample(pairs, rng.randint(0, 3)), disjoint)
    restrictions = [
        Restriction(
            is_lower := rng.random() < 0.55,
            rng.choice([1, 1, 1, 2] if is_lower else [0, 1, 1, 2]),
            rng.randrange(count),
            rng.choice(sets),
            rng.randrange(count) if rng.random() < 0.15 else -1,
        )
        for _ in range(rng.randint(2, 7))
    ]
    return restrictions, properties


@pytest.mark.parametrize(("seed", "count"), [(0, 2), (1, 3), (2, 4)])
def test_agrees_with_brute_force(seed, count):
    rng = random.Random(seed)
    domain = [value(1), value(2), value("a")]
    sets = [enumeration(some) for size in (1, 2, 3) for some in combinations(domain, size)]
    answers = set()
    for _ in range(400):
        restrictions, properties = random_problem(rng, count, [*sets, EVERYTHING, EVERYTHING])
        restrictions += [only(owner, sets[-1]) for owner in range(count)]
        answer = satisfiable(restrictions, properties)
        answers.add(answer)
        if answer:
            check_witness(restrictions, properties)
        else:
            for choice in product(admissible(properties), repeat=len(domain)):
                assert not holds(restrictions, dict(zip(domain, choice, strict=True)))
    assert answers == {True, False}


def test_witnesses_over_infinite_sets():
    rng = random.Random(7)
    sets = [EVERYTHING, values("integer"), values("boolean"), values("string"), one_of(0, "a")]
    sets += [one.complement() for one in sets[1:]] + [one_of(0), one_of("true^boolean")]
    for _ in range(1000):
        restrictions, properties = random_problem(rng, 4, sets)
        if satisfiable(restrictions, properties):
            check_witness(restrictions, properties)


def test_unknown_datatypes_agree_with_brute_force():
    rng = random.Random(8)
    domain, spare = [value(1), value(2)], value("elsewhere")
    unknown, first, second = values("ex:T"), one_of("a^ex:T"), one_of("b^ex:T")
    sets = [unknown, first, second, one_of(1), one_of(2), first | second, unknown & one_of(1)]
    sets += [one.complement() for one in sets] + [EVERYTHING] * 3
    conditions = sorted((first | second).conditions())
    meanings = [
        dict(zip(conditions, [{*members, a, b}, {a}, {b}], strict=True))
        for members in ([], domain[:1], domain[1:], domain)
        for a, b in product([*domain, spare], repeat=2)
    ]

    def has_model(restrictions, properties, meaning):
        def contains(found, member):
            holding = [one for one in conditions if member in meaning[one]]
            return found.given(holding, conditions).contains(member)

        choices = product(admissible(properties), repeat=2)
        return any(
            holds(restrictions, dict(zip(domain, one, strict=True)), contains) for one in choices
        )

    for _ in range(250):
        restrictions, properties = random_problem(rng, 2, sets)
        restrictions += [only(owner, one_of(1, 2)) for owner in (P, Q)]
        expected = any(has_model(restrictions, properties, meaning) for meaning in meanings)
        assert satisfiable(restrictions, properties) == expected


@pytest.mark.parametrize(
    ("restrictions", "expected"),
    [
        ([at_least(1000, P), at_most(999, P)], False),
        ([at_least(10**20, P, values("integer")), at_most(10**20, P)], True),
        ([at_least(500, P), at_most(500, P), only(P, values("short"))], True),
        ([at_least(256, P, values("byte"))], True),
        ([at_least(257, P, values("byte"))], False),
        ([at_least(129, P), only(P, values("byte")), only(P, values("unsignedInt"))], False),
        ([at_least(200, P, values(n)) for n in ("byte", "unsignedByte")] + [at_most(272, P)], True),
        (
            [at_least(200, P, values(n)) for n in ("byte", "unsignedByte")] + [at_most(271, P)],
            False,
        ),
        ([has(P, "0^float"), has(P, "-0^float"), at_most(1, P)], False),
        ([has(P, "1^int"), has(P, "1.0^decimal"), at_most(1, P)], True),
        ([at_least(1, P, values("ex:T")), only(P, values("ex:T").complement())], False),
        ([at_least(5, P, values("ex:T")), only(P, values("integer"))], True),
        ([has(P, "a^ex:T"), has(P, "b^ex:U"), has(P, 1), at_most(1, P)], True),
        ([has(P, "a^ex:T"), has(P, 2), has(P, 1), at_most(1, P)], False),
        ([at_least(3, P, one_of("a^ex:T", "b^ex:T"))], False),
        ([has(P, f"{n}^ex:T") for n in range(40)] + [at_most(1, P)], True),
        ([has(P, f"{n}^ex:T") for n in range(40)] + [at_most(2, P), at_least(3, P)], False),
        ([has(P, n) for n in range(500)] + [at_least(600, P), at_most(600, P)], True),
    ],
)
def test_one_property(restrictions, expected):
    assert satisfiable(restrictions, FLAT) == expected


def test_disjoint_properties_compete_for_values():
    apart = hierarchy(disjoint=[(P, Q)])
    assert satisfiable([at_least(128, owner, values("byte")) for owner in (P, Q)], apart)
    assert not satisfiable(
        [at_least(128 + owner, owner, values("byte")) for owner in (P, Q)], apart
    )
    pattern = values("string", pattern="x[yz]")
    assert not satisfiable([has(P, "xy"), has(P, "xz"), at_least(1, Q, pattern)], apart)
    assert not satisfiable([has(P, "a^ex:T"), has(Q, "a^ex:T")], apart)
    assert satisfiable([has(P, "a^ex:T"), has(Q, "b^ex:T")], apart)


def test_many_related_properties():
    below = hierarchy(31, [(sub, 30) for sub in range(30)])
    each_one = [bound(1, sub) for sub in range(30) for bound in (at_least, at_most)]
    assert satisfiable([*each_one, at_most(1, 30)], below)
    apart = hierarchy(31, [(sub, 30) for sub in range(30)], list(combinations(range(30), 2)))
    assert satisfiable([*each_one, at_most(30, 30)], apart)
    assert not satisfiable([*each_one, at_most(29, 30)], apart)


def test_many_properties_that_could_share_values_in_many_ways():
    chain = hierarchy(31, [(sub, 30) for sub in range(30)], [(n, n + 1) for n in range(29)])
    some = [at_least(1, sub, values("boolean")) for sub in range(30)]
    assert satisfiable(some, chain)
    assert not satisfiable([*some, at_most(1, 30)], chain)
    # Seven properties in a ring cannot make do with two values, which takes the full search.
    ring = hierarchy(12, disjoint=[(n, (n + 1) % 7) for n in range(7)] + [(0, 7), (0, 8), (0, 9)])
    assert not satisfiable(some[:10], ring)


def test_a_long_enumeration_of_opaque_literals():
    written = [f"{number}^ex:T" for number in range(300)]
    assert satisfiable([only(P, one_of(*written)), *[has(P, one) for one in written]], FLAT)


def test_a_witness_avoids_values_where_it_can():
    restrictions = [at_least(2, P, values("byte")), has(Q, 7), at_least(1, R)]
    avoid = {value(number) for number in range(-128, 127)}
    found = witness(restrictions, FLAT, {P, Q}, avoid)
    assert sorted(owner for owner, _ in found) == [P, P, Q]
    assert {(P, value(127)), (Q, value(7))} < set(found)
    assert witness([has(P, "a^ex:T")], FLAT, {P}, ()) == [(P, value("a^ex:T"))]
    assert witness([has(P, 1), at_most(0, P)], FLAT, {P}, ()) is None
