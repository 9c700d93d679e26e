"""`to_tptp`, `to_fol` and `to_dl`: an ontology in a logician's notation."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Self, TypeAlias

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.errors import InputError
from owlreason.logic.first_order.theory import translate
from owlreason.logic.first_order.writing import write_readable, write_tptp
from owlreason.logic.signature import is_logical
from owlreason.model.ontology import Ontology
from owlreason.sources import Source, ontology_of
from owlreason.syntax.names import Names
from owlreason.syntax.render import dl_document, manchester
from owlreason.syntax.text import parse_axioms
from owlreason.toolkit.beside import read_beside
from owlreason.toolkit.omissions import admit, describe

Statement: TypeAlias = "str | m.Axiom | tuple[Any, Any, Any] | Source"


class Translation(str):
    """A text. `skipped` has what it leaves out, each with the reason."""

    skipped: tuple[m.Skipped, ...]
    _described: list[dict[str, str]]

    @classmethod
    def _of(cls, text: str, skipped: Iterable[m.Skipped], names: Names) -> Self:
        made = cls(text)
        made.skipped = tuple(skipped)
        made._described = [describe(entry, names) for entry in made.skipped]
        return made

    def as_json(self) -> dict[str, Any]:
        return {"text": str(self), "skipped": list(self._described)}


def to_tptp(
    source: Source,
    conjecture: Statement | None = None,
    *,
    strict: bool = False,
    timeout: float | None = None,
) -> Translation:
    """The ontology as a TPTP problem in first-order form, for provers such as E and Vampire.

    The conjecture is an axiom, its text, a triple, or a source of axioms that must all follow.
    """
    budget = Budget(timeout)
    ontology = ontology_of(source, budget)
    names = Names(ontology)
    goals = None if conjecture is None else _goals(conjecture, ontology, names, budget)
    theory = translate(ontology.axioms, goals, budget)
    result = Translation._of(write_tptp(theory, budget), ontology.skipped + theory.skipped, names)
    admit(result.skipped, names, strict)
    return result


def to_fol(source: Source, *, strict: bool = False, timeout: float | None = None) -> Translation:
    """The ontology as first-order formulas for people to read, one to a line."""
    budget = Budget(timeout)
    ontology = ontology_of(source, budget)
    names = Names(ontology)
    theory = translate(ontology.axioms, None, budget)
    text = write_readable(theory, lambda construct: manchester(construct, names), budget)
    result = Translation._of(text, ontology.skipped + theory.skipped, names)
    admit(result.skipped, names, strict)
    return result


def to_dl(source: Source, *, strict: bool = False, timeout: float | None = None) -> Translation:
    """The logical axioms in description-logic notation, one to a line."""
    budget = Budget(timeout)
    ontology = ontology_of(source, budget)
    names = Names(ontology)
    # Annotations say nothing in logic, so leaving them out is no loss to warn of.
    bare = Ontology([_without_annotations(axiom) for axiom in ontology.axioms if _counts(axiom)])
    bare.prefixes = ontology.prefixes
    text, skipped = dl_document(bare, budget)
    result = Translation._of(text, ontology.skipped + skipped, names)
    admit(result.skipped, names, strict)
    return result


def _counts(axiom: m.Axiom) -> bool:
    return is_logical(axiom) or isinstance(axiom, m.Declaration)


def _without_annotations(axiom: m.Axiom) -> m.Axiom:
    return type(axiom)(*axiom.parts()) if axiom.annotations else axiom


def _goals(
    conjecture: Statement, ontology: Ontology, names: Names, budget: Budget
) -> list[m.Axiom]:
    if isinstance(conjecture, str):
        return parse_axioms(conjecture, names)
    if isinstance(conjecture, m.Axiom):
        return [conjecture]
    if isinstance(conjecture, tuple) and len(conjecture) == 3 and hasattr(conjecture[0], "n3"):
        from rdflib import Graph

        triple: Any = conjecture
        conjecture = Graph().add(triple)
    conclusions = read_beside(conjecture, ontology, budget)
    if conclusions.skipped:
        raise InputError(f"the conjecture cannot be read: {conclusions.skipped[0]}")
    return conclusions.axioms
