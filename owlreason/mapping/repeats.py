"""In OWL 2 the operands of an axiom are a set, so one that is listed twice counts once."""

from __future__ import annotations

from collections.abc import Callable

from owlreason.model import axioms as a


def without_repeats(axiom: a.Axiom) -> a.Axiom:
    """Where repeats would change the meaning: nothing is made disjoint from itself by a slip.

    If all operands are the same, they stay: that axiom can mean nothing else.
    """
    if not isinstance(
        axiom,
        (
            a.DisjointClasses,
            a.DisjointUnion,
            a.DifferentIndividuals,
            a.DisjointObjectProperties,
            a.DisjointDataProperties,
        ),
    ):
        return axiom
    parts = axiom.parts()
    distinct = list(dict.fromkeys(parts[-1]))
    if len(distinct) < 2 or len(distinct) == len(parts[-1]):
        return axiom
    make: Callable[..., a.Axiom] = type(axiom)
    return make(*parts[:-1], distinct, axiom.annotations)
