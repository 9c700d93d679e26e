"""Questions to the tableau, asked so that the work on the assertions is done once.

One tableau keeps a finished model, and each question is first tried on top of it. That settles
it unless the clash rests on the model's own choices. Only then does a second tableau, which
holds just what is certain, build a model afresh. The next question about classes that gets so far
is tried on top of that one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from owlreason.datatypes import Value
from owlreason.engine.containers import ABSENT, IntSet
from owlreason.engine.program import Assertions, Program
from owlreason.engine.saturation.saturate import Saturation
from owlreason.engine.tableau import loading
from owlreason.engine.tableau.attempts import HELD, IMPOSSIBLE, SET_ASIDE, Attempt
from owlreason.engine.tableau.dependencies import CERTAIN
from owlreason.engine.tableau.derivations import Derivations
from owlreason.engine.tableau.graph import ASSUMPTION, BARRIER, Graph
from owlreason.engine.tableau.influence import is_detached, within_reach
from owlreason.engine.tableau.matching import Examples
from owlreason.engine.tableau.nodes import Node
from owlreason.engine.tableau.questions import ShortSearch, Witness, about_one, ask, lift, retract
from owlreason.engine.tableau.retraction import take_back
from owlreason.engine.tableau.search import Tableau

_SMALL_GAP: Final = 4
_CELLS_IN_A_NODE: Final = 100  # of dependencies, which take as much memory


@final
class _Layer:
    """Assertions that lie on top of the others for a while."""

    def __init__(
        self, assertions: Assertions, individuals_below: i64, model_level: i64, examples: Examples
    ) -> None:
        self.assertions = assertions
        self.individuals_below = individuals_below
        self.model_level = model_level  # of the model beneath; ABSENT if that had to give way
        self.examples = examples  # of that model


@final
class Prover:
    """`only` is for trials: the individuals that there are, and all that is asserted of them.

    Assertions can be removed from one that `is_changeable`.
    """

    def __init__(
        self,
        program: Program,
        only: tuple[IntSet, Assertions] | None = None,
        is_changeable: bool = False,
    ) -> None:
        self._program = program
        self._individuals = None if only is None else only[0]
        self.saturation = Saturation(program)
        self._oracle = ShortSearch(program, self.saturation)
        self.batches = [program.assertions if only is None else only[1]]
        self._layer: _Layer | None = None
        self._certain: Tableau | None = None
        self._certain_level: i64 = 0  # 1 while the layer lies on that tableau
        self._other_level: i64 = ABSENT  # the choices of its model, while it has one for classes
        self._settled = self._new_tableau(self.batches, program.individuals, is_changeable)
        self._models: i64 = 0
        self._has_abridged = False  # whether the kept questions were about classes
        self._model_level: i64 = 0  # the choices of the ontology's own model
        self._kept_level: i64 = 0  # those, and the choices of the questions that are kept
        self._examples: Examples = {}  # of the model; the matcher has those of the latest question
        self.is_consistent = self._settle()

    def _new_tableau(
        self,
        batches: list[Assertions],
        individuals: i64,
        keeps_origins: bool = False,
        is_tolerant: bool = False,
    ) -> Tableau:
        tableau = Tableau(self._program, self._oracle.is_possible, self.saturation)
        if keeps_origins:
            tableau.graph.keep_origins()
        if is_tolerant:
            tableau.graph.derivations = Derivations(tableau.graph.dependencies)
        tableau.graph.new_node(None)  # a domain is never empty
        for batch in batches:
            self._load(tableau.graph, batch, individuals)
        return tableau

    def _load(self, graph: Graph, assertions: Assertions, individuals: i64) -> None:
        loading.add_individuals(graph, individuals, self._individuals)
        loading.add_assertions(graph, assertions, vec[Node](), CERTAIN)
        graph.values_changed = True  # they may mention values to which rules can bind
        loading.place_nominals(graph)

    def _settle(self) -> bool:
        settled, graph = self._settled, self._settled.graph
        consistent = settled.run_without_choices()
        if consistent and graph.keeps_origins:
            graph.choose(BARRIER, None)  # what search proves does not tell all its assertions
        consistent = consistent and settled.run(len(graph.choices))
        self._model_level = self._kept_level = len(graph.choices)
        self._examples = settled.matcher.examples
        return consistent

    def _unsettle(self) -> Graph:
        """The first tableau's graph, with nothing chosen."""
        self._certain = None
        retract(self._settled, 0)
        if self._settled.graph.keeps_origins:
            self._settled.clauses.forget()
        return self._settled.graph

    def add_assertions(self, assertions: Assertions) -> None:
        """Carry on from what is certain, with more assertions."""
        self.batches.append(assertions)
        if self.is_consistent:
            self._load(self._unsettle(), assertions, self._program.individuals)
            self.is_consistent = self._settle()

    def remove_assertions(self, origins: IntSet) -> bool:
        """Carry on from what does not rest on these. If False, this prover is of no more use."""
        if not (self.is_consistent and self._settled.graph.keeps_origins):
            return False
        return take_back(self._unsettle(), self.batches, origins) and self._settle()

    def certain_size(self) -> int:
        """The memory, in nodes, that a consistent and changeable one holds without a choice."""
        barrier = self._settled.graph.choices[0]
        return barrier.nodes + barrier.dependencies // _CELLS_IN_A_NODE

    def push(self, assertions: Assertions, individuals_below: i64) -> None:
        """Add assertions, and the individuals after the first so many, until `pop`."""
        self.model()
        self._other_level = ABSENT
        layer = self._layer = _Layer(
            assertions, individuals_below, self._model_level, self._examples
        )
        self._lay(self._settled, layer)
        self.is_consistent = self._settle()
        if not self.is_consistent and self._settled.blame:
            layer.model_level = ABSENT
            lift(self._settled, 0)
            self._lay(self._settled, layer)
            self.is_consistent = self._settle()
        self.batches.append(assertions)

    def _lay(self, tableau: Tableau, layer: _Layer) -> None:
        tableau.graph.choose(BARRIER, None)
        tableau.graph.nominals_placed = 0  # an earlier layer may have left those of its numbers
        self._load(tableau.graph, layer.assertions, self._program.individuals)

    def pop(self) -> None:
        layer, self._layer = self._layer, None
        assert layer is not None
        self.batches.pop()
        if self._certain is not None and self._certain_level > 0:
            lift(self._certain, 0)
        self._certain_level, self._other_level = 0, ABSENT
        lift(self._settled, max(layer.model_level, 0))
        self._model_level = self._kept_level = layer.model_level
        self._examples = layer.examples
        self.is_consistent = layer.model_level != ABSENT or self._settle()

    def is_layer_detached(self) -> bool:
        """Whether the layer has a model of its own, which can stand beside any of the rest."""
        layer, graph = self._layer, self.model()
        assert layer is not None
        if layer.model_level == ABSENT or self._program.rules.all:
            return False
        if layer.assertions.is_about_any_below(layer.individuals_below):
            return False
        return is_detached(graph, graph.choices[layer.model_level])

    def within_reach_of_layer(self) -> list[int]:
        """The individuals of which more may follow with the layer than without."""
        layer, graph = self._layer, self.model()
        assert layer is not None
        if self.is_layer_detached():
            return list(range(layer.individuals_below, len(graph.individuals)))
        if layer.model_level == ABSENT:
            return list(range(len(graph.individuals)))
        return within_reach(graph, graph.choices[layer.model_level], layer.assertions)

    def tolerant_tableau(self) -> Tableau:
        """A new one with the assertions loaded, which notes each clash in them and goes on."""
        return self._new_tableau(self.batches, self._program.individuals, True, True)

    def model(self) -> Graph:
        """The ontology's own model, without the questions asked since."""
        self._kept_level = self._model_level
        retract(self._settled, self._model_level)
        return self._settled.graph

    def values_chosen(self, node: Node) -> list[tuple[int, Value]]:
        """If keys or rules limit the values of a node of the model: those it has in some model."""
        return self._examples.get(node, [])

    @property
    def has_second_tableau(self) -> bool:
        return self._certain is not None

    def _from_scratch(self) -> Tableau:
        """The second tableau, with nothing chosen."""
        layer, self._other_level = self._layer, ABSENT
        if self._certain is None:
            if layer is None:
                self._certain = self._new_tableau(self.batches, self._program.individuals)
            else:
                self._certain = self._new_tableau(self.batches[:-1], layer.individuals_below)
        tableau = self._certain
        _return_to(tableau, self._certain_level)
        if layer is not None and self._certain_level == 0:
            self._lay(tableau, layer)
            self._certain_level = 1
            tableau.run_without_choices()
        return tableau

    def narrow(self, gap: int, refute: Callable[[Graph], int]) -> None:
        """Show `refute` models made by arbitrary choices, for as long as they narrow a large gap.

        `gap` counts the facts that are possible, and `refute` returns how many still are. One
        model refutes more, and more cheaply, than tests for single facts do.
        """
        while gap > _SMALL_GAP and self._program.options.batches:
            tableau = self._from_scratch()
            self._models += 1
            tableau.graph.variety = self._models
            tableau.run(self._certain_level)
            tableau.graph.variety = 0
            previous, gap = gap, refute(tableau.graph)
            if 50 * gap >= 49 * previous:
                return

    def element_with(self, concepts: list[int]) -> Witness | None:
        """A model with such an element, in which only the label of that one is to be read."""
        return self._satisfy(about_one(concepts), 1, True)

    def satisfy(self, assertions: Assertions, roots: i64) -> Witness | None:
        """A model in which the assertions hold too, about individuals and `roots` new elements."""
        if self._has_abridged:
            self._kept_level, self._has_abridged = self._model_level, False
        return self._satisfy(assertions, roots, False)

    def _satisfy(
        self, assertions: Assertions, roots: i64, is_about_classes: bool
    ) -> Witness | None:
        settled = self._settled
        self._has_abridged = is_about_classes
        while True:
            _return_to(settled, self._kept_level)
            expansions = settled.blocking.expansions
            witness = _ask_on_top(settled, assertions, roots, is_about_classes)
            if witness is not None:
                # Its new trees are worth keeping, since their nodes can block later ones.
                if settled.blocking.expansions > expansions and self._program.options.kept_models:
                    self._kept_level = len(settled.graph.choices)
                return witness
            if settled.has_given_up:
                self._kept_level = self._model_level
                break
            others = [level for level in settled.blame if level <= self._kept_level]
            if not others:
                return None
            if others[-1] <= self._model_level:
                break
            self._forget_question(others[-1])
        if is_about_classes and self._program.options.kept_models:
            return self._in_another_model(assertions, roots)
        return ask(self._from_scratch(), assertions, roots, is_about_classes)

    def _in_another_model(self, assertions: Assertions, roots: i64) -> Witness | None:
        """Classes that the first model has no room for are often alike, and fit the same other."""
        if self._certain is not None and self._other_level != ABSENT:
            _return_to(self._certain, self._other_level)
            witness = _ask_on_top(self._certain, assertions, roots, True)
            if witness is not None:
                return witness
        witness = ask(self._from_scratch(), assertions, roots, True)
        if witness is not None:
            self._other_level = len(witness.graph.choices)
        return witness

    def _forget_question(self, level: i64) -> None:
        """Drop the kept question that made the choice of this level, and those after it."""
        while self._settled.graph.choices[level - 1].kind != ASSUMPTION:
            level -= 1
        self._kept_level = level - 1

    def find_impossible(self, attempts: list[Attempt], phase: str) -> None:
        """Leave each attempt HELD or IMPOSSIBLE, with as few models as can be."""
        pending = attempts
        is_stuck = False
        while pending:
            self._program.budget.report(phase, len(attempts) - len(pending), len(attempts))
            if len(pending) == 1 or is_stuck or not self._program.options.batches:
                self._try_alone(pending[0])
                pending, is_stuck = pending[1:], False
            else:
                self._try_together(pending)
                still_open = [attempt for attempt in pending if self._stays_open(attempt)]
                pending, is_stuck = still_open, len(still_open) == len(pending)

    def _try_alone(self, attempt: Attempt) -> None:
        attempt.outcome = IMPOSSIBLE if self.satisfy(_asserting(attempt), 0) is None else HELD

    def _try_together(self, attempts: list[Attempt]) -> None:
        """Build one model with as many as fit."""
        tableau = self._from_scratch()
        for attempt in attempts:
            attempt.outcome = HELD
        tableau.graph.next_attempt = 0
        tableau.attempts = attempts
        tableau.run(self._certain_level)
        tableau.attempts = []

    def _stays_open(self, attempt: Attempt) -> bool:
        """For an attempt that was set aside, look for a proof in its own surroundings."""
        if attempt.outcome != SET_ASIDE:
            return False
        tableau = self._from_scratch()
        graph = tableau.graph
        assumption = graph.choose(ASSUMPTION, None)
        node = graph.find(graph.individuals[attempt.individual])[0]
        tableau.wake(node)
        graph.add(node, attempt.concept, assumption)
        tableau.stays_local = True
        if not tableau.run(self._certain_level + 1):
            attempt.outcome = IMPOSSIBLE
        tableau.stays_local = False
        return attempt.outcome == SET_ASIDE


def _return_to(tableau: Tableau, level: i64) -> None:
    retract(tableau, level)
    # New nominals go beneath the question, or every later one would place them again.
    loading.place_nominals(tableau.graph)
    tableau.run_without_choices()


def _ask_on_top(
    tableau: Tableau, assertions: Assertions, roots: i64, is_about_classes: bool
) -> Witness | None:
    """Where nominals limit the room, the model beneath can make a pigeonhole of a question."""
    graph = tableau.graph
    tableau.may_give_up = len(graph.choices) > 0 and len(graph.concepts.nominals) > 0
    witness = ask(tableau, assertions, roots, is_about_classes)
    tableau.may_give_up = False
    return witness


def _asserting(attempt: Attempt) -> Assertions:
    assertions = Assertions()
    assertions.add_type(attempt.individual, attempt.concept)
    return assertions
