"""Saturation as a whole: derive, refine, then judge which labels are complete."""

from __future__ import annotations

from typing import Final

from librt.vecs import pop, vec
from mypy_extensions import i64

from owlreason.engine.concepts import BOTTOM
from owlreason.engine.program import Program
from owlreason.engine.saturation.completeness import (
    holds_locally,
    mark_incomplete,
    needs_the_tableau,
)
from owlreason.engine.saturation.consequences import Consequences
from owlreason.engine.saturation.contexts import Context
from owlreason.engine.saturation.refinement import refine

# Refinement can make exponentially many contexts, so it may derive only this many times as much
# as the EL rules did. What it leaves is marked incomplete.
_GROWTH: Final = 20
_ALLOWANCE: Final = 200_000


def saturate(program: Program, concepts: vec[i64]) -> vec[Context]:
    """A context for each concept. Its label is sound; `is_incomplete` says if more may follow."""
    consequences = Consequences(program)
    found = vec[Context]([_derive(consequences, concepts, index) for index in range(len(concepts))])
    _refine_all(consequences)
    for context in consequences.contexts:
        if not context.is_incomplete and not holds_locally(consequences, context):
            mark_incomplete(context)
    # A context can have been connected to one that was marked before.
    for port in consequences.ports:
        if port.target.is_incomplete:
            for source in port.sources:
                mark_incomplete(source)
    return found


def _derive(consequences: Consequences, concepts: vec[i64], index: i64) -> Context:
    if index & 1023 == 0:
        consequences.program.budget.report("saturating", index, len(concepts))
    context = consequences.context(concepts[index])
    consequences.run()
    return context


def _refine_all(consequences: Consequences) -> None:
    if len(consequences.unrefined) == 0:
        return
    # Refining is wasted on what the tableau must look at anyway.
    for context in consequences.contexts:
        if needs_the_tableau(context) and not context.label.has(BOTTOM):
            mark_incomplete(context)
    limit = _GROWTH * consequences.facts + _ALLOWANCE
    steps: i64 = 0
    while len(consequences.unrefined) > 0:
        consequences.unrefined, context = pop(consequences.unrefined)
        context.awaits_refinement = False
        if context.is_incomplete or context.label.has(BOTTOM):
            continue
        if consequences.facts > limit or needs_the_tableau(context):
            mark_incomplete(context)
        else:
            refine(consequences, context)
            consequences.run()
        steps += 1
        if steps & 255 == 0:
            consequences.program.budget.check()
