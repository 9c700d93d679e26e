"""Makes failing ontologies small.

A shrinker yields lists of candidates and is sent back which of them still fail, so that the
candidates of many cases can share one start of a peer.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Generator, Iterator
from typing import Any

from benchmarks.differential.facts import Axioms
from owlreason import model as m
from owlreason.logic.signature import is_logical
from owlreason.model.expressions import DataCardinality, ObjectCardinality

Shrinker = Generator[list[Axioms], list[bool], Axioms]


def shrink(
    axioms: Axioms, fails: Callable[[Axioms], bool], seconds: float = 20, simplify: bool = True
) -> Axioms:
    """Shrink with a test that is cheap to start. Without `simplify`, only drop axioms."""
    deadline = time.monotonic() + seconds
    step = max(1, len(axioms) // 4)
    while step and time.monotonic() < deadline:
        for start in reversed(range(0, len(axioms), step)):
            smaller = _without(axioms, set(range(start, start + step)))
            if len(smaller) < len(axioms) and time.monotonic() < deadline and fails(smaller):
                axioms = smaller
        step //= 2
    while simplify:
        timely = (other for other in _neighbours(axioms) if time.monotonic() < deadline)
        simpler = next(filter(fails, timely), None)
        if simpler is None:
            break
        axioms = simpler
    return axioms


def shrinker(axioms: Axioms) -> Shrinker:
    """Drops axioms in few rounds: finds those that can go alone, then as many as can together."""
    spare = [place for place, axiom in enumerate(axioms) if is_logical(axiom)]
    gone: set[int] = set()
    while spare:
        failing = yield [_without(axioms, gone | {place}) for place in spare]
        spare = [place for place, fails in zip(spare, failing, strict=True) if fails]
        if spare:
            runs = [spare[: count + 1] for count in range(len(spare))]
            failing = yield [_without(axioms, gone.union(run)) for run in runs]
            longest = max(
                [run for run, fails in zip(runs, failing, strict=True) if fails] or runs[:1]
            )
            gone.update(longest)
            spare = spare[len(longest) + 1 :]
    return _without(axioms, gone)


def shrink_together(
    cases: list[Axioms], fail: Callable[[list[tuple[int, Axioms]]], list[bool]]
) -> list[Axioms]:
    """`fail` judges a whole round of candidates, each with the number of its case."""
    running = {number: shrinker(axioms) for number, axioms in enumerate(cases)}
    replies: dict[int, Any] = dict.fromkeys(running)
    results = list(cases)
    while running:
        asked: list[tuple[int, Axioms]] = []
        for number in list(running):
            try:
                asked += [(number, other) for other in running[number].send(replies[number])]
            except StopIteration as finished:
                results[number] = finished.value
                del running[number]
        replies = {number: [] for number in running}
        for (number, _), fails in zip(asked, fail(asked), strict=True):
            replies[number].append(fails)
    return results


def _without(axioms: Axioms, places: set[int]) -> Axioms:
    return [a for place, a in enumerate(axioms) if place not in places or not is_logical(a)]


def _neighbours(axioms: Axioms) -> Iterator[Axioms]:
    for place, axiom in enumerate(axioms):
        if is_logical(axiom):
            yield _without(axioms, {place})
            for simpler in _simpler(axiom):
                yield [*axioms[:place], simpler, *axioms[place + 1 :]]


def _simpler(construct: Any) -> Iterator[Any]:
    """The construct with one thing in it made simpler."""
    if isinstance(construct, tuple):
        for place, item in enumerate(construct):
            for other in _simpler(item):
                yield (*construct[:place], other, *construct[place + 1 :])
    elif isinstance(construct, m.Construct):
        if isinstance(construct, m.ClassExpression):
            yield from (
                part for part in construct.children() if isinstance(part, m.ClassExpression)
            )
        if isinstance(construct, ObjectCardinality | DataCardinality) and construct.cardinality > 1:
            yield type(construct)(construct.cardinality - 1, *construct.parts()[1:])
        if isinstance(construct, m.EquivalentClasses):
            first, second = construct.operands[:2]
            yield from (m.SubClassOf(first, second), m.SubClassOf(second, first))
        yield from (type(construct)(*parts) for parts in _simpler(construct.parts()))
