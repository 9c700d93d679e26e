"""The tableau's main loop: which rule comes first, and what to do after a clash."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from owlreason.engine.concepts import Concept, is_denial
from owlreason.engine.containers import ABSENT
from owlreason.engine.program import Program
from owlreason.engine.saturation.saturate import Saturation
from owlreason.engine.tableau import counting
from owlreason.engine.tableau.attempts import HELD, IMPOSSIBLE, SET_ASIDE, Attempt
from owlreason.engine.tableau.backjumping import Backjumper
from owlreason.engine.tableau.blocking import Blocking
from owlreason.engine.tableau.clauses import Clause, Clauses
from owlreason.engine.tableau.covering import cover
from owlreason.engine.tableau.data_rule import check_data
from owlreason.engine.tableau.disjunctions import Disjunctions
from owlreason.engine.tableau.graph import (
    ATTEMPT,
    DIFFERENT,
    DISJUNCT,
    GUESS,
    LACK,
    LARGE_COUNT,
    PLAN,
    SAME,
    Choice,
    Graph,
)
from owlreason.engine.tableau.learning import learn
from owlreason.engine.tableau.matching import Matcher
from owlreason.engine.tableau.merging import Merger
from owlreason.engine.tableau.nodes import (
    BLOCKED,
    DOUBTED,
    EXCUSED,
    EXPANDED,
    GONE,
    GROWING,
    HUB,
    LATE,
    NO_GUESSING,
    ON_AGENDA,
    POSTPONED,
    Node,
)
from owlreason.engine.tableau.planning import exclude_one, give_up_plan
from owlreason.engine.tableau.propagation import doubt_blocks, merge, propagate, reopen
from owlreason.engine.tableau.room import Room, find_full_enumeration, limit_members
from owlreason.engine.tableau.sorts import Oracle

# The orders of search, which restarts take in turn.
_BREADTH_FIRST: Final = 0  # finds the clashes near the roots soonest
_MERGES_LAST: Final = 1  # sees that there are too many neighbours before it tries to merge any
_DEPTH_FIRST: Final = 2  # wastes the least work on a jump
_ORDERS: Final = 3

_MOST_NEIGHBOURS_WOKEN: Final = 64
_CLASHES_BEFORE_LEARNING: Final = 8
_LONGEST_JUMP: Final = 32
_PATIENCE: Final = 300  # clashes without progress before the first restart
# Plans can keep nodes from blocking each other, and clauses can lead into a pigeonhole that plain
# choices would pass by. So a long search takes turns with and without them.
_EFFORT_OF_A_TURN: Final = 6_000_000
_EFFORT_FOR_A_ROOT: Final = 20_000


@final
class Tableau:
    """Searches for a completion graph without a clash."""

    def __init__(
        self, program: Program, oracle: Oracle | None, saturation: Saturation | None = None
    ) -> None:
        self.graph = Graph(program)
        self.blocking = Blocking(self.graph)
        self.matcher = Matcher(self.graph)
        self.clauses = Clauses(self.graph)
        self._disjunctions = Disjunctions(self.graph, self.clauses)
        self._merger = Merger(self.graph, oracle)
        has_room = saturation is not None and program.options.room
        self._room = Room(self.graph, saturation) if has_room and saturation else None
        self.saturation = (
            saturation if program.options.saturation and program.options.covering else None
        )
        self._backjumper = Backjumper(self.graph)
        self._is_hard = False  # whether this run has had enough clashes to learn from
        self._order: i64 = _BREADTH_FIRST
        self._node_limit: i64 = 0
        self._fruitless: i64 = 0
        self.attempts: list[Attempt] = []
        # Leave alone the choices of nodes that nothing has touched. A clash is then still a proof.
        self.stays_local = False
        # If it is not negative, a run gives up after so many steps, as if it had found a model.
        self.steps_left: i64 = -1
        # If it is set, a run that takes a whole turn fails, and leaves `has_given_up` set.
        self.may_give_up = False
        self.has_given_up = False
        # The levels that the clash of a failed run rests on.
        self.blame: list[int] = []

    def run(self, floor: i64) -> bool:
        """Complete the graph, without undoing the first `floor` choices. False if that fails."""
        variety, self.has_given_up = self.graph.variety, False
        is_possible = self._search(floor)
        self.graph.variety, self.graph.is_plain = variety, False
        return is_possible

    def _search(self, floor: i64) -> bool:
        graph = self.graph
        self._order, self._is_hard = _BREADTH_FIRST, False
        graph.largest_due = LARGE_COUNT
        self._backjumper.forget()
        patience = _PATIENCE + len(graph.individuals) // 16
        furthest: i64 = 0
        clashes: i64 = 0
        last_progress: i64 = 0
        meter, plans = graph.program.meter, self._merger.plans
        allowance = _EFFORT_OF_A_TURN + _EFFORT_FOR_A_ROOT * len(graph.individuals)
        end_of_turn = meter.spent + allowance
        while True:
            if meter.spent > end_of_turn and graph.program.options.turns:
                is_worth_a_turn = self._is_hard or self._merger.plans > plans
                if is_worth_a_turn and self.may_give_up:
                    self.has_given_up = True
                    return False
                if is_worth_a_turn and self._restart(floor, patience):
                    graph.is_plain = not graph.is_plain
                    furthest, last_progress = 0, clashes
                allowance *= 1 if graph.is_plain else 3
                end_of_turn = meter.spent + allowance
            propagate(graph)
            if graph.clash != ABSENT:
                clashes += 1
                if len(graph.choices) + graph.next_attempt > furthest:
                    furthest, last_progress = len(graph.choices) + graph.next_attempt, clashes
                self._is_hard = clashes > _CLASHES_BEFORE_LEARNING
                if self._is_hard and graph.program.options.learning:
                    self._learn_concepts()
                if clashes - last_progress > patience and self._restart(floor, patience):
                    furthest, patience = 0, patience + patience // 2
                elif not self.backjump(floor):
                    return False
            elif not (self.step() if graph.derivations is None else self._step_past_clashes()):
                audit = graph.program.options.audit
                if (
                    audit is not None
                    and graph.may_choose
                    and not self.stays_local
                    and self.steps_left < 0
                    and graph.derivations is None
                ):
                    audit(self)
                return True
            elif self._order == _MERGES_LAST and len(graph.nodes) > self._node_limit:
                self._order = _DEPTH_FIRST  # only merging first is sure to end
            if self.steps_left == 0:
                return True
            self.steps_left -= 1
            graph.spend(10)

    def run_without_choices(self) -> bool:
        """Derive what is certain, and postpone the rest."""
        self.graph.may_choose = False
        possible = self.run(len(self.graph.choices))
        self.graph.may_choose = True
        return possible

    def _step_past_clashes(self) -> bool:
        """A rule whose clash is let pass would be due again, so its node is excused."""
        graph, derivations = self.graph, self.graph.derivations
        assert derivations is not None
        if graph.clause_events or graph.rule_events:
            return self.step()
        node = graph.focus if graph.crowded is None else graph.crowded.node
        faults, facts = derivations.faults, 0 if node is None else node.label.size
        has_worked = self.step()
        if node is not None and derivations.faults > faults and node.label.size == facts:
            graph.set_flag(node, EXCUSED)
        return has_worked

    def step(self) -> bool:
        """Do the most urgent piece of work. False if there is none."""
        graph = self.graph
        if graph.clause_events and graph.is_plain:
            graph.clause_events.clear()
        elif graph.clause_events:
            self.clauses.handle_event()
        elif graph.rule_events:
            self.matcher.handle_event()
        elif graph.crowded is not None:
            is_early = self._order == _MERGES_LAST and graph.next_growing < len(graph.growing)
            self._merger.step(graph.crowded.node, graph.may_choose and not is_early)
        elif graph.focus is not None:
            self._examine(graph.focus)
        elif graph.agenda is not None:
            graph.focus, graph.agenda = graph.agenda.node, graph.agenda.below
        elif graph.undecided is not None:
            self._disjunctions.choose_most_active(graph.undecided)
        elif graph.next_growing < len(graph.growing):
            graph.focus = graph.growing[graph.next_growing]
        elif graph.doubted is not None:
            node, graph.doubted = graph.doubted.node, graph.doubted.below
            graph.clear_flag(node, DOUBTED)
            graph.touch(node)
        elif graph.hubs is not None:
            node, graph.hubs = graph.hubs.node, graph.hubs.below
            graph.clear_flag(node, HUB)
            graph.crowd(node)
        elif graph.late is not None:
            self._admit_larger_counts()
        elif not graph.may_choose:
            return False
        elif graph.next_attempt < len(self.attempts):
            self._attempt(self.attempts[graph.next_attempt])
        elif self.stays_local:
            return False
        elif graph.postponed is not None:
            node, graph.postponed = graph.postponed.node, graph.postponed.below
            self._resume(node)
        elif graph.open_pairs is not None:
            self.matcher.decide_pair(graph.open_pairs)
        elif graph.values_changed and graph.program.rules.by_attribute:
            graph.values_changed = self.matcher.split_on_values()
        else:
            return False
        return True

    # Work on one node

    def _examine(self, node: Node) -> None:
        """Take the next step for the node in focus: block, check data, choose, or generate."""
        graph, parent = self.graph, node.parent
        has_turn = (
            graph.next_growing < len(graph.growing) and graph.growing[graph.next_growing] is node
        )
        if node.state != EXPANDED and node.state != GONE and parent is not None:
            if counting.serve_by_parent(graph, node, parent):
                return
            self.blocking.settle(node, parent)
        if node.state == EXPANDED and not node.flags & EXCUSED:
            if node.weight > 1 and parent is not None and self._room is not None:
                if limit_members(graph, node, parent):
                    return
            if check_data(graph, node) or self._disjunctions.force(node) or self._choose(node):
                return
            if graph.may_choose and node.next_disjunction < len(node.disjunctions):
                graph.decide_later(node)
            elif not (has_turn or self._order == _DEPTH_FIRST) and node.next_at_least < len(
                node.at_leasts
            ):
                graph.grow_later(node)
            elif self._generate(node):
                return
            else:
                self._pass_on_changes(node)
        if has_turn:
            graph.next_growing += 1
        graph.clear_flag(node, ON_AGENDA | GROWING if has_turn else ON_AGENDA)
        graph.focus = None

    def _choose(self, node: Node) -> bool:
        graph = self.graph
        if node.next_disjunction == len(node.disjunctions):
            return False
        if not graph.may_choose:
            graph.postpone(node)
            return False
        is_clever = self._is_hard and not graph.is_plain
        if is_clever and self._order != _DEPTH_FIRST and graph.program.options.activity:
            return False
        self._disjunctions.choose(node)
        return True

    def _generate(self, node: Node) -> bool:
        graph = self.graph
        while node.next_at_least < len(node.at_leasts):
            at_least = node.at_leasts[node.next_at_least]
            graph.edit(node)
            node.next_at_least += 1
            if not counting.is_met(graph, node, at_least):
                if self._meet(node, at_least):
                    return True
            elif graph.derivations is not None and self.saturation is not None:
                # What a successor gives may also follow without the neighbour that is there.
                cover(graph, self.saturation, node, at_least)
        return False

    def _meet(self, node: Node, at_least: Concept) -> bool:
        graph = self.graph
        if at_least.count > 1 and len(graph.concepts.nominals) > 0:
            if self._room is not None and self._room.bound(node, at_least):
                node.next_at_least -= 1
                return True
            # Through nominals, the successors made for smaller numbers may come to meet this one.
            if at_least.count > graph.largest_due and graph.program.options.waiting:
                graph.grow_last(node)
                return False
        if self.saturation is None or not cover(graph, self.saturation, node, at_least):
            counting.generate(graph, node, at_least)
        return True

    def _admit_larger_counts(self) -> None:
        graph = self.graph
        graph.largest_due += graph.largest_due // 2
        while graph.late is not None:
            node, graph.late = graph.late.node, graph.late.below
            graph.clear_flag(node, LATE)
            reopen(graph, node)

    def _pass_on_changes(self, node: Node) -> None:
        """The node is done for now. Blocks that involve it may have been broken on the way."""
        graph = self.graph
        doubt_blocks(graph, node)
        graph.spend(len(node.children))
        for child in node.children:
            blocker = child.stand_in
            if child.state == BLOCKED and blocker is not None:
                if len(node.at_mosts) + len(blocker.at_mosts) > 0:
                    graph.doubt(child)
            elif child.flags & POSTPONED and graph.may_choose:
                self._resume(child)

    def _resume(self, node: Node) -> None:
        if node.flags & POSTPONED:
            self.graph.clear_flag(node, POSTPONED)
            self.graph.touch(node)
            self.graph.crowd(node)

    def _attempt(self, attempt: Attempt) -> None:
        graph = self.graph
        if attempt.outcome == HELD:
            dependency = graph.choose(ATTEMPT, None)
            node, reason = graph.find(graph.individuals[attempt.individual])
            self.wake(node)
            graph.add(node, attempt.concept, graph.join(dependency, reason))
        graph.next_attempt += 1

    def wake(self, node: Node) -> None:
        """Make the postponed choices around a node now, while a clash is still cheap to undo."""
        if len(node.edges) <= _MOST_NEIGHBOURS_WOKEN:
            for edge in node.edges:
                self._resume(edge.target)
        self._resume(node)

    # Clashes

    def _learn_concepts(self) -> None:
        """Where it keeps finding nothing, as among individuals, it is tried ever more rarely."""
        self._fruitless += 1
        if self._fruitless < 16 or self._fruitless & 15 == 0:
            if learn(self.graph):
                self._fruitless = 0

    def _restart(self, floor: i64, patience: i64) -> bool:
        """An early choice may be to blame for a long search: start again, in another order."""
        graph = self.graph
        if len(graph.choices) <= floor or not graph.program.options.restarts:
            return False
        self._backjumper.undo(floor + 1)
        self.clauses.resume(None)
        if self._room is not None and (clash := find_full_enumeration(graph)) != ABSENT:
            graph.fail(clash)
        # Too many attempts at once can make an easy problem hard.
        held = [attempt for attempt in self.attempts if attempt.outcome == HELD]
        for attempt in held[(len(held) + 3) // 4 :]:
            attempt.outcome = SET_ASIDE
        self._order = (self._order + 1) % _ORDERS
        if self._order == _BREADTH_FIRST:
            graph.variety += 1 << 20
        self._node_limit = len(graph.nodes) + patience
        return True

    def backjump(self, floor: i64) -> bool:
        """Undo the latest choice that the clash rests on, and go the other way."""
        graph = self.graph
        level = graph.dependencies.highest(graph.clash)
        if level <= floor:
            self.blame = graph.dependencies.levels(graph.clash)
            return False
        is_learning = self._is_hard and not graph.is_plain and graph.program.options.clauses
        clause = self.clauses.learn(level) if is_learning else None
        if clause is not None and self._jump_by(clause, level, floor):
            return True
        limit = graph.choices[level - 1].dependencies
        causes = graph.dependencies.beneath(graph.clash, limit)
        graph.spend(causes.size)
        remaining = self._backjumper.surviving(causes.members(), level)
        choice = self._backjumper.undo(level)
        dependency = self._backjumper.union(remaining)
        if choice.kind == PLAN and choice.node is not None:
            give_up_plan(graph, choice.node, choice, causes, dependency)
        else:
            self._go_the_other_way(choice, dependency)
        self.clauses.resume(clause)
        return True

    def _jump_by(self, clause: Clause, level: i64, floor: i64) -> bool:
        """Go back to where the clause has one fact left, unless that throws much work away."""
        if self.graph.choices[level - 1].kind != DISJUNCT or not clause.is_about_roots():
            return False
        kept = self.clauses.level_of_assertion(clause, floor)
        if not 0 < level - kept <= _LONGEST_JUMP:
            return False
        self._backjumper.undo(kept + 1)
        self.clauses.assert_first(clause)
        self.clauses.resume(clause)
        return True

    def _go_the_other_way(self, choice: Choice, dependency: i64) -> None:
        graph, node, other = self.graph, choice.node, choice.other
        if node is None:
            self.attempts[graph.next_attempt].outcome = (
                IMPOSSIBLE if graph.is_certain(dependency) else SET_ASIDE
            )
        elif choice.kind == DISJUNCT or choice.kind == SAME:
            self._backjumper.refute(choice, dependency)
            if (
                choice.kind == DISJUNCT
                and not is_denial(choice.concept)
                and graph.program.options.failure_order
            ):
                self._disjunctions.costs.note_failure(choice.concept)
        elif choice.kind == DIFFERENT and other is not None:
            merge(graph, node, other, dependency)
        elif choice.kind == LACK:
            exclude_one(graph, node, choice.other_sorts or [], dependency)
        elif choice.kind == GUESS:
            graph.set_flag(node, NO_GUESSING)
