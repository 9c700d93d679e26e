import random
from itertools import combinations, product

import pytest

from owlreason.budget import Budget
from owlreason.datatypes.counting import Row, solve
from owlreason.errors import ResourceLimitError


def meets(rows, amounts):
    sums = [sum(amounts[member] for member in row.members) for row in rows]
    return min(amounts, default=0) >= 0 and all(
        total >= row.bound if row.at_least else total <= row.bound
        for row, total in zip(rows, sums, strict=True)
    )


def exactly(members, bound):
    return [Row(members, True, bound), Row(members, False, bound)]


def test_agrees_with_brute_force():
    rng = random.Random(5)
    answers = set()
    for _ in range(500):
        columns, rows = rng.randint(1, 5), []
        for _ in range(rng.randint(0, 5)):
            members = rng.sample(range(columns), rng.randint(0, columns) or min(2, columns))
            rows += rng.sample(exactly(members, rng.randint(0, 3)), rng.randint(1, 2))
        found = solve(rows, columns)
        answers.add(found is None)
        if found is None:
            assert not any(meets(rows, amounts) for amounts in product(range(4), repeat=columns))
        else:
            assert meets(rows, found)
    assert answers == {True, False}


@pytest.mark.parametrize("scale", [3, 10**12])
def test_finds_planted_solutions(scale):
    rng = random.Random(6)
    for _ in range(30):
        columns = rng.choice([12, 20, 100])
        planted = [rng.randrange(scale) * (rng.random() < 8 / columns) for _ in range(columns)]
        rows = []
        for _ in range(8):
            members = [column for column in range(columns) if rng.random() < 0.4]
            rows += exactly(members, sum(planted[member] for member in members))
        assert meets(rows, solve(rows, columns))


@pytest.mark.parametrize("bound", [1, 2, 10**18, 10**18 + 1])
def test_parity_is_decided_without_counting_up(bound):
    # Each column serves two of five rows, so the five bounds must add up to an even number.
    pairs = list(combinations(range(5), 2))
    rows = []
    for row in range(5):
        rows += exactly([column for column, pair in enumerate(pairs) if row in pair], bound)
    found = solve(rows, len(pairs))
    assert found is None if bound % 2 else meets(rows, found)


def test_degenerate_problems():
    assert solve([], 2) == [0, 0]
    assert solve([Row([], True, 1)], 0) is None
    assert solve([Row([0], False, -1)], 1) is None


def test_polls_the_budget():
    with pytest.raises(ResourceLimitError):
        solve(exactly([0, 1], 5), 2, Budget(seconds=-1))
