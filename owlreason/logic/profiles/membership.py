"""The violations of OWL 2 DL and of each of its profiles."""

from __future__ import annotations

from collections.abc import Sequence

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.logic.profiles.grammars import GRAMMARS
from owlreason.logic.profiles.owl2dl import dl_violations
from owlreason.logic.profiles.roles import uncovered_ranges
from owlreason.model.ontology import Ontology


def violations(ontology: Ontology, budget: Budget) -> dict[str, list[m.Skipped]]:
    """By "DL", "EL", "QL" and "RL". What breaks OWL 2 DL breaks every profile too."""
    shared = [*ontology.skipped, *dl_violations(ontology.axioms, budget)]
    own = {name: grammar_violations(name, ontology.axioms, budget) for name in GRAMMARS}
    own["RL"] = [entry for entry in own["RL"] if not _declares_blank_node(entry.axiom)]
    own["EL"] += uncovered_ranges(ontology.axioms, budget)
    return {"DL": shared} | {name: found + shared for name, found in own.items()}


def grammar_violations(profile: str, axioms: Sequence[m.Axiom], budget: Budget) -> list[m.Skipped]:
    """Each axiom outside the profile's grammar, once for each rule that it breaks."""
    found = []
    rules: dict[object, list[str]] = {}
    for axiom in axioms:
        budget.check()
        shape = _shape(axiom)
        if shape not in rules:
            rules[shape] = list(dict.fromkeys(GRAMMARS[profile].violations(axiom)))
        found += [m.Skipped(rule, axiom) for rule in rules[shape]]
    return found


def _declares_blank_node(axiom: m.Axiom | None) -> bool:
    """Whether it is `_:x a owl:Thing`, which is also how `_:x a owl:NamedIndividual` is read."""
    return (
        isinstance(axiom, m.ClassAssertion)
        and axiom.class_expression == m.THING
        and isinstance(axiom.individual, m.AnonymousIndividual)
    )


def _shape(axiom: m.Axiom) -> object:
    """All that a grammar sees of an axiom. Most of a large ABox has only a few shapes."""
    match axiom:
        case m.ClassAssertion():
            return axiom.class_expression, type(axiom.individual)
        case m.ObjectPropertyAssertion():
            return axiom.property, type(axiom.source), type(axiom.target)
        case m.DataPropertyAssertion():
            return axiom.property, type(axiom.source), axiom.target.datatype
    return axiom
