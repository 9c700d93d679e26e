"""The rules and the reasoner in turn, to a fixed point."""

from collections.abc import Collection, Mapping, Sequence
from types import MappingProxyType
from typing import TYPE_CHECKING, NamedTuple

from owlreason import model as m
from owlreason.errors import InconsistentOntologyError
from owlreason.inferences.annotations.logic import Logic, as_text
from owlreason.inferences.annotations.schema import Schema
from owlreason.inferences.tables import Index
from owlreason.mapping.triples import Triple
from owlreason.services.changes import add_assertions
from owlreason.services.knowledge import KnowledgeBase
from owlreason.workspace.workspace import Workspace

if TYPE_CHECKING:
    from owlreason.workspace.skipping import SkippedStatement

_OF_THE_HIERARCHY = m.SubObjectPropertyOf, m.EquivalentObjectProperties, m.InverseObjectProperties
_NOT_DL = (
    "what annotations add to the hierarchy of properties leaves OWL 2 DL,"
    " so this is applied only to the individuals of the input"
)


class Completed(NamedTuple):
    """A knowledge base, with what the rules have added to it and beside it; see `Conclusions`."""

    knowledge: KnowledgeBase
    outside: Collection[Triple] = ()
    indirect: Collection[Triple] = ()
    inside: Mapping[Triple, m.Axiom] = MappingProxyType({})
    has_fed_values: bool = False
    set_aside: Collection[m.Axiom] = ()
    skipped: Sequence["SkippedStatement"] = ()
    """Beyond those of the workspace."""


class Completion:
    """For a consistent workspace. That stays as it is: what is fed goes to a wider one."""

    def __init__(self, workspace: Workspace, stated: Index) -> None:
        self._base = workspace
        self._stated = stated
        self._set_aside = set(workspace.set_aside)
        self._skipped: list[SkippedStatement] = []
        self._feeds_schema = True
        self._result: Completed | None = None
        self._start_from(None)

    def _start_from(self, wider: Workspace | None) -> None:
        self._wider = wider
        self._fed: dict[m.Axiom, Triple] = {}
        self._inside: dict[Triple, m.Axiom] = {}

    def result(self) -> Completed:
        """It warns of what could not be fed or had to be set aside; under `strict` it refuses."""
        is_first = self._result is None
        if self._result is None:
            self._result = self._fixed_point()
        if self._result.skipped and (is_first or self._base.strict):
            from owlreason.workspace.skipping import objection

            consequence = " once annotations take part"
            self._base.warn(objection(self._result.skipped, self._base.strict, consequence))
        return self._result

    def after_adding(self, assertions: Sequence[m.Axiom]) -> "Completion | None":
        """For when the workspace has got these, and `stated` lost nothing. None: start again."""
        if self._wider is None or self._base.policy.skips_conflicts:
            return None
        self._result = None
        if assertions:
            add_assertions(self._wider.whole, assertions)
        return self

    def _fixed_point(self) -> Completed:
        from owlreason.inferences.annotations.conclusions import Conclusions
        from owlreason.inferences.annotations.equality import Equality
        from owlreason.inferences.annotations.inheritance import Inheritance
        from owlreason.inferences.annotations.values import Values

        while True:
            logic = Logic(self._consistent_knowledge(), self._base.snapshot, self._stated)
            found = Conclusions(logic)
            schema = Schema(self._stated.scan, logic.names, self._feeds_schema)
            equality = Equality(logic, schema, found)
            if equality.has_properties or any(schema.outside()):
                Inheritance(logic, schema, found).conclude()
            Values(logic, schema, equality, found, self._set_aside).conclude()
            self._inside.update(
                item for item in found.inside.items() if item[1] not in self._set_aside
            )
            if not self._feed(found.causes):
                break
        inside = {equality.gathered(triple): axiom for triple, axiom in self._inside.items()}
        return Completed(
            logic.knowledge,
            dict.fromkeys(equality.spread(found.outside)),
            found.indirect,
            {each: axiom for t, axiom in inside.items() for each in equality.spread([t])},
            any(isinstance(axiom, m.DataPropertyAssertion) for axiom in self._fed),
            self._set_aside,
            self._skipped + self._newly_skipped(),
        )

    def _feed(self, causes: Mapping[m.Axiom, Triple]) -> bool:
        new = [a for a in causes if a not in self._fed and a not in self._set_aside]
        if not new:
            return False
        self._fed.update((axiom, causes[axiom]) for axiom in new)
        if self._wider is None:
            self._wider = self._base.with_axioms([*self._base.knowledge.axioms, *new])
        else:
            add_assertions(self._wider.whole, new)
            self._wider.note_change()
        return True

    def _consistent_knowledge(self) -> KnowledgeBase:
        """All that was fed may rest on an assertion that is set aside, so then it starts over."""
        wider = self._wider
        if wider is None:
            return self._base.knowledge
        if self._has_broken_restrictions(wider):
            return self._without_inclusions(wider)
        if not wider.knowledge.is_consistent():
            raise self._inconsistency(wider)
        if wider.set_aside:
            self._skipped += [entry for entry in wider.skipped if entry.conflict is not None]
            self._set_aside.update(wider.set_aside)
            return self._start_over(wider.knowledge)
        return wider.whole

    def _start_over(self, knowledge: KnowledgeBase) -> KnowledgeBase:
        """From its axioms, less those that were fed."""
        fed = set(map(id, self._fed))
        wider = self._base.with_axioms([a for a in knowledge.axioms if id(a) not in fed])
        self._start_from(wider)
        return wider.whole

    def _has_broken_restrictions(self, wider: Workspace) -> bool:
        """Whether the inclusions that were fed cost axioms that the source alone can use."""
        if not any(isinstance(axiom, _OF_THE_HIERARCHY) for axiom in self._fed):
            return False
        before = {entry.axiom for entry in self._base.whole.refused}
        return any(entry.axiom not in before for entry in wider.whole.refused)

    def _without_inclusions(self, wider: Workspace) -> KnowledgeBase:
        """The rules then carry each pair across them, which is all that OWL 2 RL does."""
        from owlreason.workspace.skipping import described

        entries = [m.Skipped(_NOT_DL, a) for a in self._fed if isinstance(a, _OF_THE_HIERARCHY)]
        self._skipped += described(entries, wider.snapshot)
        self._feeds_schema = False
        return self._start_over(wider.whole)

    def _newly_skipped(self) -> "list[SkippedStatement]":
        if self._wider is None:
            return []
        known = {None, *(entry.axiom for entry in self._base.skipped)}
        return [entry for entry in self._wider.skipped if entry.axiom not in known]

    def _inconsistency(self, wider: Workspace) -> InconsistentOntologyError:
        """The usual error, which also says where the axioms come from that the input lacks."""
        from owlreason.explanation.wording import printable
        from owlreason.notation.render import manchester

        error = wider.inconsistency()
        lines = [
            f"{manchester(axiom, wider.names)} comes from {as_text(cause, wider.snapshot)}."
            for axiom in wider.explainer.first_fault or ()
            if (cause := self._fed.get(axiom)) is not None
        ]
        lines.append("It is consistent without the kind annotations.")
        error.args = ("\n".join([str(error), *map(printable, lines)]),)
        return error
