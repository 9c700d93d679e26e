"""Which disjunct to try first: the one that asks for the least, and has failed the least."""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from owlreason.engine.concepts import AT_LEAST, NOMINAL, OR, Concepts
from owlreason.engine.containers import ABSENT

_CHOICE: Final = 1
_SUCCESSOR: Final = 4
_MERGE: Final = 8
_FAILURE: Final = 2
_LOOKAHEAD: Final = 2


@final
class Costs:
    def __init__(self, concepts: Concepts) -> None:
        self._concepts = concepts
        self._estimates: dict[tuple[int, int], int] = {}

    def of(self, number: i64) -> i64:
        concept = self._concepts.all[number]
        if concept.cost == ABSENT:
            concept.cost = self._estimate(number, _LOOKAHEAD)
        return concept.cost

    def without_failures(self, number: i64) -> i64:
        return self._estimate(number, _LOOKAHEAD)

    def note_failure(self, number: i64) -> None:
        self._concepts.all[number].cost = self.of(number) + _FAILURE

    def _estimate(self, number: i64, depth: i64) -> i64:
        if (number, depth) not in self._estimates:
            total: i64 = 0
            for implied in self._concepts.told_consequences(vec[i64]([number])).members():
                concept = self._concepts.all[implied]
                if concept.kind == AT_LEAST:
                    total += _SUCCESSOR + (
                        self._estimate(concept.filler, depth - 1) // 2 if depth > 0 else 0
                    )
                elif concept.kind == NOMINAL:
                    total += _MERGE
                elif concept.kind == OR:
                    total += _CHOICE
            self._estimates[number, depth] = total
        return self._estimates[number, depth]
