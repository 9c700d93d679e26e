"""What reasoning left out, as people read it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from owlreason.budget import Budget
from owlreason.errors import IncompleteWarning, InputError, InputWarning, Repair
from owlreason.explanation.listing import Results
from owlreason.explanation.tables import code_html, escape, table
from owlreason.mapping import terms
from owlreason.model.ontology import Skipped
from owlreason.workspace.calls import warn_caller
from owlreason.workspace.sources import Snapshot

if TYPE_CHECKING:
    from rdflib.term import Identifier

    from owlreason.explanation.conflicts.diagnosis import Diagnosis
    from owlreason.explanation.conflicts.results import Conflict
    from owlreason.notation.names import Names

_SHOWN = 3
_LONGEST = 300
_LARGEST_REPEATED = 60
_STRING_OR_IRI = r'"(?:[^"\\]|\\.)*"|<[a-zA-Z][a-zA-Z0-9+.-]*:(?:[^\s<>\\]|\\u00[0-7][0-9A-F])*>'


class SkippedStatement:
    """An `axiom`, or else a `triple`, that was not used, with the `reason`.

    Both are None where the `statement` is too damaged to be an axiom, or has a triple term.
    An assertion that `on_conflict="skip"` has set aside has its `conflict` too.
    """

    def __init__(
        self,
        entry: Skipped,
        snapshot: Snapshot,
        names: Names | None = None,
        notation: str | None = None,
    ) -> None:
        self.reason = entry.reason
        self.axiom = entry.axiom
        self.conflict: Conflict | None = None
        self._spellings = entry.triple
        self._text = entry.text
        self._snapshot = snapshot
        self._names = names
        self._notation = notation or snapshot.notation

    @cached_property
    def triple(self) -> tuple[Identifier, ...] | None:
        """Three rdflib terms."""
        from owlreason.mapping.graphs import to_term

        return None if self._terms is None else tuple(map(to_term, self._terms))

    @cached_property
    def _terms(self) -> tuple[str, ...] | None:
        """With the blank nodes as the caller knows them."""
        if self._spellings is None:
            return None
        return tuple(
            "_:" + terms.public_label(self._snapshot.blank_prefix, term[2:])
            if terms.is_blank(term)
            else term
            for term in self._spellings
        )

    @cached_property
    def statement(self) -> str:
        """The axiom in Manchester or DL notation, or the triple or the text with prefixed names."""
        from owlreason.notation.names import Names
        from owlreason.notation.render import written_in

        axioms = [] if self.axiom is None else [self.axiom]
        names = self._names or Names(axioms, self._snapshot.prefixes)
        if self.axiom is not None:
            return written_in(self._notation, self.axiom, names)

        def short(term: str) -> str:
            return names.short(terms.iri_of(term)) if terms.is_iri(term) else term

        if self._text is not None:
            return re.sub(_STRING_OR_IRI, lambda found: short(found[0]), self._text)
        return " ".join(map(short, self._spellings or ()))

    _HEADS = ("Statement", "Reason")

    def _cells(self) -> list[str]:
        return [code_html(self.statement), escape(self.reason)]

    def _repr_html_(self) -> str:
        return table(self._HEADS, [self._cells()])

    def as_json(self) -> dict[str, Any]:
        more = {} if self.conflict is None else {"conflict": _in_brief(self.conflict)}
        return {"statement": self.statement, "reason": self.reason, **more}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SkippedStatement) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> object:
        return self.reason, self.axiom, self._spellings, self._text

    def __getstate__(self) -> dict[str, Any]:
        """With its words in the place of the source that they come from."""
        kept = "reason", "axiom", "conflict", "statement", "_terms", "_spellings", "_text"
        return {name: getattr(self, name) for name in kept}

    def __str__(self) -> str:
        return f"{self.statement}: {self.reason}"

    def __repr__(self) -> str:
        return f"<skipped {self}>"


def _in_brief(conflict: Conflict) -> dict[str, Any]:
    """A large conflict would be spelled out once for each of its assertions."""
    if len(conflict.assertions) <= _LARGEST_REPEATED:
        return conflict.as_json()
    return {"cause": conflict.cause, "reason": conflict.reason, "size": len(conflict.assertions)}


def described(
    entries: Iterable[Skipped],
    snapshot: Snapshot,
    names: Names | None = None,
    notation: str | None = None,
) -> Results[SkippedStatement]:
    return Results(SkippedStatement(entry, snapshot, names, notation) for entry in entries)


def in_conflict(diagnosis: Diagnosis, snapshot: Snapshot, budget: Budget) -> list[SkippedStatement]:
    """The assertions that are set aside. One that is a single triple has that too."""
    from owlreason.mapping.writer import write_axioms

    found = []
    for assertion, conflicting in diagnosis.settlement.set_aside.items():
        conflict = diagnosis.conflict(conflicting, budget)
        first, *others = write_axioms([assertion])
        entry = Skipped(f"in conflict: {conflict.reason}", assertion, None if others else first)
        wording = diagnosis.wording
        found.append(SkippedStatement(entry, snapshot, wording.names, wording.notation))
        found[-1].conflict = conflict
    return sorted(found, key=lambda entry: entry.statement)


def objection(
    skipped: Sequence[SkippedStatement], strict: bool, consequence: str = ""
) -> IncompleteWarning:
    """The warning that these were left out; under `strict`, an error instead."""
    if strict:
        raise InputError(summary(skipped, "cannot be used, and strict mode is on"))
    return IncompleteWarning(summary(skipped, f"left out{consequence}", ", which `skipped` lists"))


def admit(skipped: Sequence[SkippedStatement], strict: bool) -> None:
    """Tell the caller if anything was left out."""
    if skipped:
        warn_caller(objection(skipped, strict))


def refuse_repairs(warnings: Iterable[str]) -> None:
    """For strict mode, which takes no input that had to be mended."""
    for warning in warnings:
        if isinstance(warning, Repair):
            raise InputError(f"strict mode is on, and the input is faulty: {warning}")


def admit_warnings(snapshot: Snapshot, strict: bool) -> None:
    """Tell the caller what had to be guessed or mended so far."""
    if strict:
        refuse_repairs(snapshot.warnings)
    for message in snapshot.warnings:
        warn_caller(InputWarning(message))


class Summary(str):
    """One line on some statements. `brief` is without the advice on where the others are."""

    heading: str
    brief: str
    entries: Sequence[SkippedStatement]

    def __reduce__(self) -> tuple[Any, ...]:
        return str, (str(self),)


def summary(skipped: Sequence[SkippedStatement], fate: str, advice: str = "") -> Summary:
    """How many statements met that fate, and the first few."""
    shown = [f"{_cut(entry.statement)} ({entry.reason})" for entry in skipped[:_SHOWN]]
    is_folded = len(skipped) > _SHOWN
    shown += [f"and {len(skipped) - _SHOWN} more"] * is_folded
    heading = f"{len(skipped)} statement{'s' * (len(skipped) != 1)} {fate}:"
    brief = f"{heading} {'; '.join(shown)}"
    found = Summary(brief + advice * is_folded)
    found.heading, found.brief, found.entries = heading, brief, skipped if is_folded else ()
    return found


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST else text[:_LONGEST] + " ..."
