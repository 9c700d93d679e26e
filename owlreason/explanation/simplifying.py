"""Takes out of a small countermodel what the tableau's arbitrary choices have put into it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from itertools import product

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.explanation.unravelling import Element, Link, interpretation_of
from owlreason.logic.interpretation import Evaluator, Undetermined
from owlreason.logic.signature import reachable

_MOST_WORK = 200_000  # elements × elements × axioms
_MOST_ROUNDS = 4


def simplified(
    elements: list[Element],
    focus: Sequence[Element],
    axioms: Sequence[m.Axiom],
    is_countermodel: Callable[[list[Element]], bool],
    budget: Budget,
) -> list[Element]:
    """Drop each invented individual, or else strip it bare, wherever a countermodel remains."""
    if len(elements) ** 2 * len(axioms) > _MOST_WORK:
        return elements
    kept = {element.number for element in elements if element.names or element in focus}
    candidate = _reached(elements, kept)
    if len(candidate) < len(elements) and is_countermodel(candidate):
        elements = candidate
    invented = [element.number for element in elements if element.number not in kept]
    for number, is_dropped in product(invented, (True, False)):
        if any(element.number == number for element in elements):
            candidate = _reached(elements, kept, number, is_dropped)
            if _redefine(candidate, axioms, budget) and is_countermodel(candidate):
                elements = candidate
    return elements


def _reached(
    elements: list[Element], kept: set[int], emptied: int | None = None, is_dropped: bool = False
) -> list[Element]:
    """Copies of the elements that links lead to from the kept ones, with one emptied or dropped."""
    copies = {element.number: copy(element) for element in elements}
    if emptied is not None:
        copies[emptied].classes, copies[emptied].values, copies[emptied].links = [], [], []
    for element in copies.values():
        element.links = [
            Link(link.role, copies[link.target.number], link.count, link.is_fold)
            for link in element.links
            if not (is_dropped and link.target.number == emptied)
        ]
    targets = {number: [link.target.number for link in e.links] for number, e in copies.items()}
    return [copies[number] for number in sorted(reachable(kept, targets))]


def _redefine(elements: list[Element], axioms: Sequence[m.Axiom], budget: Budget) -> bool:
    """Bring the defined classes in line with their definitions. False if they do not settle."""
    definitions = {
        name: definition
        for axiom in axioms
        if isinstance(axiom, m.EquivalentClasses) and len(axiom.operands) == 2
        for name, definition in (axiom.operands, axiom.operands[::-1])
        if isinstance(name, m.Class) and not isinstance(definition, m.Class)
        if name not in (m.THING, m.NOTHING)
    }
    for _ in range(_MOST_ROUNDS):
        evaluator = Evaluator(interpretation_of(elements, axioms, budget), axioms, budget)
        try:
            members = {name: evaluator.extension(each) for name, each in definitions.items()}
        except Undetermined:
            return False
        if all(members[name] == evaluator.extension(name) for name in definitions):
            return True
        for element in elements:
            element.classes = [name for name in element.classes if name not in members] + [
                name for name in members if element.number in members[name]
            ]
    return False
