"""The ⊔-rule."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from owlreason.engine.concepts import NOMINAL, Concept, denial
from owlreason.engine.containers import ABSENT, pair
from owlreason.engine.tableau.clauses import Clauses
from owlreason.engine.tableau.costs import Costs
from owlreason.engine.tableau.graph import DISJUNCT, Graph, Task
from owlreason.engine.tableau.nodes import EXCUSED, EXPANDED, HAS_DENIALS, UNDECIDED, Node

_NOISE: Final = 8  # on costs, when another model is wanted
_MOST_COMPARED: Final = 128


@final
class Disjunctions:
    def __init__(self, graph: Graph, clauses: Clauses) -> None:
        self._graph = graph
        self._clauses = clauses
        self.costs = Costs(graph.concepts)

    def force(self, node: Node) -> bool:
        """Take a step that needs no choice, if one is due. Open disjunctions are then left."""
        graph = self._graph
        for index in range(node.next_disjunction, len(node.disjunctions)):
            disjunction = node.disjunctions[index]
            graph.spend(len(disjunction.disjuncts))
            if disjunction.has_disjunct_in(node.label):
                if index == node.next_disjunction:
                    graph.edit(node)
                    node.next_disjunction += 1
            else:
                if graph.program.options.exclusions:
                    self._deny_excluded(node, disjunction)
                if _ways_left(node, disjunction) < 2:
                    _force(graph, node, disjunction)
                    return True
        return node.propagated < node.label.size

    def _deny_excluded(self, node: Node, disjunction: Concept) -> None:
        for disjunct in disjunction.disjuncts:
            foes = self._graph.concepts.all_foes(disjunct)
            if foes.size > 0 and not node.has(denial(disjunct)):
                foe = foes.first_shared(node.label)
                if foe != ABSENT:
                    self._graph.add(node, denial(disjunct), node.dependency(foe))

    def choose(self, node: Node) -> None:
        """An enumeration goes first, since the merge may make the other choices needless."""
        disjunction = node.disjunctions[node.next_disjunction]
        for index in range(node.next_disjunction, len(node.disjunctions) if node.depth > 0 else 0):
            other = node.disjunctions[index]
            if self._starts_with_nominal(other) and not other.has_disjunct_in(node.label):
                disjunction = other
                break
        self._choose(node, disjunction)

    def _starts_with_nominal(self, disjunction: Concept) -> bool:
        return self._graph.concepts.all[disjunction.disjuncts[0]].kind == NOMINAL

    def _choose(self, node: Node, disjunction: Concept) -> None:
        graph = self._graph
        disjunct = _most_promising(graph, self.costs, node, disjunction)
        graph.add(node, disjunct, graph.choose(DISJUNCT, node, None, disjunct))

    def choose_most_active(self, undecided: Task) -> None:
        """Among the nodes that wait, choose where recent clashes were, or else fewest ways are."""
        graph = self._graph
        if not (_is_open(undecided.node) and graph.may_choose):
            graph.undecided = undecided.below
            graph.clear_flag(undecided.node, UNDECIDED)
            if _is_open(undecided.node):
                graph.touch(undecided.node)
            return
        nodes = [node for node in self._clauses.recent if node.flags & UNDECIDED]
        task: Task | None = undecided
        while task is not None and len(nodes) < _MOST_COMPARED:
            nodes.append(task.node)
            task = task.below
        best, chosen = undecided.node, undecided.node.disjunctions[undecided.node.next_disjunction]
        highest: i64 = -(1 << 40)
        for node in nodes:
            for index in range(
                node.next_disjunction, len(node.disjunctions) if _is_open(node) else 0
            ):
                disjunction = node.disjunctions[index]
                if not disjunction.has_disjunct_in(node.label):
                    urgency = self._urgency(node, disjunction)
                    if urgency > highest:
                        best, chosen, highest = node, disjunction, urgency
        self._choose(best, chosen)

    def _urgency(self, node: Node, disjunction: Concept) -> i64:
        self._graph.spend(len(disjunction.disjuncts))
        if node.parent is not None and self._starts_with_nominal(disjunction):
            return 1 << 50
        activity: i64 = 0
        ways: i64 = 0
        for disjunct in disjunction.disjuncts:
            if not node.has(denial(disjunct)):
                activity = max(activity, self._clauses.activity(node, disjunct))
                ways += 1
        return 16 * activity - ways


def _is_open(node: Node) -> bool:
    is_active = node.state == EXPANDED and not node.flags & EXCUSED
    return is_active and node.next_disjunction < len(node.disjunctions)


def _force(graph: Graph, node: Node, disjunction: Concept) -> None:
    dependency = node.dependency(disjunction.id)
    left: i64 = ABSENT
    for disjunct in disjunction.disjuncts:
        if node.has(denial(disjunct)):
            dependency = graph.join(dependency, node.dependency(denial(disjunct)))
        else:
            left = disjunct
    if left == ABSENT:
        graph.fail(dependency)
    else:
        graph.add(node, left, dependency)


def _most_promising(graph: Graph, costs: Costs, node: Node, disjunction: Concept) -> i64:
    best: i64 = ABSENT
    lowest: i64 = 0
    for disjunct in disjunction.disjuncts:
        if not node.has(denial(disjunct)):
            cost = costs.without_failures(disjunct) if graph.is_plain else costs.of(disjunct)
            cost += graph.whim(pair(node.id, disjunct), _NOISE)
            if best == ABSENT or cost < lowest:
                best, lowest = disjunct, cost
    return best


def _ways_left(node: Node, disjunction: Concept) -> i64:
    """How many disjuncts are not denied."""
    if not node.flags & HAS_DENIALS:
        return len(disjunction.disjuncts)
    ways: i64 = 0
    for disjunct in disjunction.disjuncts:
        if not node.has(denial(disjunct)):
            ways += 1
    return ways
