"""Reads a second source, such as facts or conclusions, in the vocabulary of an ontology."""

from __future__ import annotations

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.logic.signature import RESERVED, mentioned
from owlreason.mapping.reader import Reading
from owlreason.mapping.writer import write_axioms
from owlreason.model.ontology import Ontology
from owlreason.sources import Source, ontology_of


def read_beside(source: Source, ontology: Ontology, budget: Budget) -> Ontology:
    """The source's axioms, where each name is of the kind that it has in the ontology."""
    return ontology_of(source, budget, vocabulary_of(ontology, budget))


def vocabulary_of(ontology: Ontology, budget: Budget) -> Reading:
    """A reading that knows the kind of each of the ontology's names."""
    kinds = m.Class, m.Datatype, m.ObjectProperty, m.DataProperty, m.AnnotationProperty
    names = [n for n in mentioned(ontology.axioms, *kinds) if not n.name.startswith(RESERVED)]
    return Reading(write_axioms([m.Declaration(name) for name in names]), budget)
