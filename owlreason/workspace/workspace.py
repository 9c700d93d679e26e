"""One source with all that is known of it: what `Reasoner`, the commands and the plugins share."""

from __future__ import annotations

from _thread import RLock  # what `threading` offers, without the time that it takes to import
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cached_property, partial
from typing import TYPE_CHECKING

from owlreason.budget import Budget, Progress
from owlreason.datatypes import Definitions
from owlreason.errors import InconsistentOntologyError, InputWarning
from owlreason.model.entities import NOTHING, THING
from owlreason.model.ontology import Skipped
from owlreason.services.knowledge import KnowledgeBase
from owlreason.workspace.calls import (
    Policy,
    budget_for,
    log_once_if_uncompiled,
    memory_as_limit,
    warn_caller,
)
from owlreason.workspace.sources import Snapshot

if TYPE_CHECKING:
    from owlreason.explanation.conflicts.diagnosis import Diagnosis
    from owlreason.explanation.conflicts.results import Conflicts
    from owlreason.explanation.explainer import Explainer
    from owlreason.explanation.wording import Wording
    from owlreason.model.axioms import Axiom
    from owlreason.model.entities import Named
    from owlreason.notation.names import Names
    from owlreason.services.conflicts.settling import Settlement
    from owlreason.workspace.rdflib_terms import Nodes
    from owlreason.workspace.skipping import SkippedStatement

_CONSEQUENCE = "; what is inferred holds, but more may follow"
_SECONDS_FOR_AN_ERROR = 10
_A_YEAR = 3e7


class Workspace:
    """Each part is made when first needed. Use them inside `call`, unless the thread is alone.

    Without `timed_calls`, the budget's clock is not restarted, so it covers all calls together.
    """

    def __init__(
        self,
        snapshot: Snapshot,
        budget: Budget,
        policy: Policy | None = None,
        warn: Callable[[Warning], None] = warn_caller,
        timed_calls: bool = True,
    ) -> None:
        self.snapshot = snapshot
        self.budget = budget
        self.policy = policy or Policy()
        self.strict = self.policy.strict
        self.warn = warn
        self._timed_calls = timed_calls
        self.lock = RLock()
        self._depth = 0
        self._has_warned = False
        self._explainer: Explainer | None = None
        self._diagnosis: Diagnosis | None = None
        if warn is warn_caller:  # a command says it in its own way
            log_once_if_uncompiled()

    @property
    def seconds(self) -> float | None:
        """What each call may take."""
        with self.lock:
            return self.budget.seconds

    @seconds.setter
    def seconds(self, seconds: float | None) -> None:
        with self.lock:
            self.budget.seconds = seconds

    @contextmanager
    def call(self, needs_model: bool = True) -> Iterator[KnowledgeBase]:
        """One question: it waits its turn, gets its own time, and tells of what was left out.

        With `needs_model`, an inconsistent ontology is an error. Calls may nest.
        """
        with self.lock, memory_as_limit():
            if self._timed_calls and not self._depth:
                self.budget.restart()
            self._depth += 1
            try:
                self.admit()
                if needs_model and not self.knowledge.is_consistent():
                    raise self.inconsistency()
                yield self.knowledge
            finally:
                self._depth -= 1

    @contextmanager
    def options(
        self, timeout: float | None, strict: bool, progress: Progress | None
    ) -> Iterator[None]:
        """Put those that are given in place of the usual ones, for a call."""
        given, budget = budget_for(timeout, None, progress), self.budget
        with self.lock:
            usual = budget.seconds, budget.progress, self.strict
            budget.seconds = budget.seconds if timeout is None else given.seconds
            budget.progress = budget.progress if progress is None else progress
            self.strict = self.strict or strict
            try:
                yield
            finally:
                budget.seconds, budget.progress, self.strict = usual

    def inconsistency(self) -> InconsistentOntologyError:
        """The error for an inconsistent ontology, with a justification if one is found in time."""
        from owlreason.explanation.justifications.justification import as_text

        found, diagnosis = self.explainer.first_fault, self._diagnosis
        lines = [] if found is None else [", because:", *as_text(found)]
        settlement = None if diagnosis is None else diagnosis.settlement
        if settlement is not None and settlement.set_aside and len(settlement.conflicts) > 1:
            count = f"{'' if settlement.is_complete else 'at least '}{len(settlement.conflicts):,}"
            lines.append(
                f"The data has {count} conflicts: 'check --conflicts' or the"
                " error's `conflicts` lists them, and on_conflict skip reasons past them."
            )
        error = InconsistentOntologyError("the ontology is inconsistent" + "\n".join(lines))
        if diagnosis is not None:
            error._conflicts = lambda: diagnosis.conflicts(Budget(_SECONDS_FOR_AN_ERROR))
        return error

    def conflicts(self) -> Conflicts:
        """Of the whole source. With a time limit, the search leaves a part of it for the words."""
        if self.whole.is_consistent():
            from owlreason.explanation.conflicts.results import Conflicts

            return Conflicts()
        with self.budget.shortened(0.7):
            diagnosis = self.diagnosis()
        return diagnosis.conflicts(self.budget.spare(_A_YEAR))

    def diagnosis(self) -> Diagnosis:
        from owlreason.explanation.conflicts.diagnosis import Diagnosis
        from owlreason.services.conflicts.settling import settlement_of

        settlement = settlement_of(self.whole)
        if self._diagnosis is None or self._diagnosis.settlement is not settlement:
            prefix = partial(getattr, self.snapshot, "blank_prefix")
            self._diagnosis = Diagnosis(settlement, self.whole, self._wording_for, prefix)
        return self._diagnosis

    def _wording_for(self, axioms: list[Axiom] | None = None) -> Wording:
        """For some axioms that costs no more than they do; by default it is for all."""
        from owlreason.explanation.wording import Wording
        from owlreason.notation.names import Names

        snapshot = self.snapshot
        if axioms is None or "names" in vars(self):
            names = self.names
        else:
            names = Names(
                [*axioms, *snapshot.labels()], snapshot.prefixes, language=self.policy.language
            )
        definitions = Definitions(self.whole.used if axioms is None else axioms)
        return Wording(names, snapshot.file_of, definitions, self.notation)

    @property
    def notation(self) -> str:
        return self.policy.notation or self.snapshot.notation

    def note_change(self) -> None:
        """Call this when the assertions of `whole` have changed."""
        if self.policy.skips_conflicts:
            before = vars(self).pop("_settlement", None)
            vars(self).pop("skipped", None)
            had = {} if before is None else before.set_aside
            self._has_warned &= had.keys() >= self._settlement.set_aside.keys()

    def admit(self) -> None:
        """Warn once of what is left out; under `strict`, refuse it every time."""
        if self._has_warned and not self.strict:
            return
        found: list[Warning] = []
        skipped, warnings = self._news()
        if skipped:
            from owlreason.workspace.skipping import objection

            found.append(objection(skipped, self.strict, _CONSEQUENCE))
        if self.strict and warnings:
            from owlreason.workspace.skipping import refuse_repairs

            refuse_repairs(warnings)
        if not self._has_warned:
            self._has_warned = True
            for each in [*map(InputWarning, warnings), *found]:
                self.warn(each)

    def _news(self) -> tuple[list[SkippedStatement], list[str]]:
        return self.skipped, self.snapshot.warnings

    def _admit_late(self, entries: list[Skipped]) -> None:
        """As `admit`, for rules that reasoning has only now found it cannot apply in full."""
        vars(self).pop("skipped", None)
        if entries and self._has_warned:
            from owlreason.workspace.skipping import described, objection

            self.warn(objection(described(entries, self.snapshot), self.strict, _CONSEQUENCE))

    @cached_property
    def whole(self) -> KnowledgeBase:
        """With all the assertions."""
        knowledge = self._new_knowledge()
        knowledge.gaps.listener = self._admit_late
        return knowledge

    def _new_knowledge(self) -> KnowledgeBase:
        knowledge = KnowledgeBase(self.snapshot.ontology.stated, self.budget)
        if self.policy.unique_names:
            from owlreason.services.unique_names import UniqueNames

            knowledge.unique_names = UniqueNames(knowledge.stated)
        return knowledge

    def with_axioms(self, axioms: list[Axiom]) -> Workspace:
        """One for the same source and the same calls, which reasons from other axioms."""
        other = Workspace(self.snapshot, self.budget, self.policy, self.warn, timed_calls=False)
        other.whole = self.whole.with_axioms(axioms)
        return other

    @property
    def knowledge(self) -> KnowledgeBase:
        """What questions are put to: without the assertions that are set aside, if any."""
        return (self.policy.skips_conflicts and self._settlement.rest) or self.whole

    @cached_property
    def _settlement(self) -> Settlement:
        from owlreason.services.conflicts.settling import settlement_of

        settlement = settlement_of(self.whole)
        if settlement.ran_out is not None:
            raise settlement.ran_out
        return settlement

    @property
    def set_aside(self) -> Collection[Axiom]:
        return () if self.knowledge is self.whole else self._settlement.set_aside

    @cached_property
    def skipped(self) -> list[SkippedStatement]:
        entries = self.snapshot.skipped + self.knowledge.skipped
        if not entries and not self.set_aside:
            return []
        from owlreason.workspace.skipping import described, in_conflict

        found = described(entries, self.snapshot, notation=self.notation)
        if self.set_aside:
            found += in_conflict(self.diagnosis(), self.snapshot, self.budget.silent())
        return found

    @cached_property
    def names(self) -> Names:
        """For reading and writing text, with the labels."""
        from owlreason.notation.names import Names

        snapshot = self.snapshot
        return Names(
            [*snapshot.ontology.axioms, *snapshot.labels()],
            snapshot.prefixes,
            language=self.policy.language,
        )

    def title(self, entity: Named) -> str:
        """An entity's short name, and its label if that says more."""
        if self.notation == "dl" and entity in (THING, NOTHING):
            return "⊤" if entity == THING else "⊥"
        short, label = self.names.short(entity), " ".join((self.names.label(entity) or "").split())
        return f"{short} '{label}'" if _letters(label) not in _letters(short) else short

    @property
    def explainer(self) -> Explainer:
        """For why and why not."""
        from owlreason.explanation.explainer import Explainer

        explainer, knowledge = self._explainer, self.knowledge
        if explainer is None or explainer.knowledge is not knowledge or not explainer.is_current():
            explainer = self._explainer = Explainer(knowledge, self._wording_for, self.diagnosis)
        return explainer

    @cached_property
    def nodes(self) -> Nodes:
        """For answers as rdflib terms."""
        from owlreason.workspace.rdflib_terms import Nodes

        return Nodes(self.snapshot)


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.lower()))
