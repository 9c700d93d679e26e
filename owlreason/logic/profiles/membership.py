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
    own["EL"] += uncovered_ranges(ontology.axioms, budget)
    return {"DL": shared} | {name: found + shared for name, found in own.items()}


def grammar_violations(profile: str, axioms: Sequence[m.Axiom], budget: Budget) -> list[m.Skipped]:
    """Each axiom outside the profile's grammar, once for each rule that it breaks."""
    found = []
    for axiom in axioms:
        budget.check()
        rules = dict.fromkeys(GRAMMARS[profile].violations(axiom))
        found += [m.Skipped(rule, axiom) for rule in rules]
    return found
