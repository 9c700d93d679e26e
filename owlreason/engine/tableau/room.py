"""How many elements can have some concepts at all, where nominals make that a finite number.

An enumeration has room for its members. If each element of C has edges to n elements of D, each of
which takes at most m such edges, C has m/n times the room of D.
"""

from __future__ import annotations

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from owlreason.engine.concepts import NOMINAL, OR, TOP, Concept, denial
from owlreason.engine.containers import ABSENT
from owlreason.engine.roles import inverse
from owlreason.engine.saturation.contexts import Context
from owlreason.engine.saturation.saturate import Saturation
from owlreason.engine.tableau.apartness import differences, different_ones, group_by_values
from owlreason.engine.tableau.dependencies import CERTAIN, GIVEN
from owlreason.engine.tableau.graph import Graph
from owlreason.engine.tableau.nodes import GONE, Edge, Node

_DEEPEST: Final = 3
_UNLIMITED: Final = 1 << 61


@final
class Room:
    def __init__(self, graph: Graph, saturation: Saturation) -> None:
        self._graph = graph
        self._saturation = saturation
        self._known: dict[tuple[Context, int], int] = {}

    def bound(self, node: Node, at_least: Concept) -> bool:
        """Fail if the successors have no room, or limit the role if they must share it.

        True if that told something new.
        """
        graph, role = self._graph, at_least.role
        sent: list[int] = list(graph.automata.arrivals(role))
        causes: i64 = CERTAIN
        for universal in node.universals:
            if len(graph.automata.across(universal, role)) > 0:
                sent += graph.automata.across(universal, role)
                causes = graph.join(causes, node.dependency(universal.id))
        room, reason = self._of(self._saturation.context_of([at_least.filler, *sent]), _DEEPEST)
        if room < at_least.count:
            graph.fail(graph.join(graph.join(causes, reason), node.dependency(at_least.id)))
            return True
        demands: list[int] = [e.count for e in node.at_leasts if graph.roles.is_below(e.role, role)]
        if room == _UNLIMITED or len(demands) < 2:
            return False
        room, reason = self._of(self._saturation.context_of(sent), _DEEPEST)
        if room == 0 or room >= min(sum(demands), _UNLIMITED):
            return False
        limit = graph.concepts.limit(role, room)
        is_new = not node.has(limit)
        graph.add_joint(node, limit, causes, reason)
        return is_new

    def _of(self, context: Context, depth: int) -> tuple[int, int]:
        """The room for the context's elements, and what that rests on."""
        if (context, depth) in self._known:
            return self._known[context, depth], CERTAIN
        room, dependency = self._work_out(context, depth)
        if dependency == CERTAIN or room == _UNLIMITED:
            self._known[context, depth] = room
        return room, dependency

    def _work_out(self, context: Context, depth: int) -> tuple[int, int]:
        self._graph.spend(20)
        best: tuple[int, int] = _UNLIMITED, CERTAIN
        for concept in context.critical:
            if concept.kind == NOMINAL:
                return 1, CERTAIN
            if concept.kind == OR:
                best = min(best, self._of_union(concept, depth))
        if depth > 0:
            for at_least in context.at_leasts:
                best = min(best, self._through(context, at_least, depth - 1))
        return best

    def _of_union(self, union: Concept, depth: int) -> tuple[int, int]:
        total = 0
        dependency: i64 = CERTAIN
        for disjunct in union.disjuncts:
            room, reason = 1, CERTAIN
            if self._graph.concepts.all[disjunct].kind != NOMINAL:
                room, reason = _UNLIMITED, CERTAIN
                if depth > 0:
                    room, reason = self._of(self._saturation.context_of([disjunct]), depth - 1)
            total, dependency = total + room, self._graph.join(dependency, reason)
            if total >= _UNLIMITED:
                return _UNLIMITED, CERTAIN
        return total, dependency

    def _through(self, source: Context, at_least: Concept, depth: int) -> tuple[int, int]:
        graph = self._graph
        target = self._saturation.plain_successor(at_least).target
        if at_least.count > 1:
            sent: list[int] = list(target.core)
            for universal in source.universals:
                sent += graph.automata.across(universal, at_least.role)
            target = self._saturation.context_of(sent)
        limits: list[tuple[Concept, int]] = [(at_most, CERTAIN) for at_most in target.at_mosts]
        for concept in target.critical:
            if concept.kind == NOMINAL and concept.individual < len(graph.individuals):
                owner, merged = graph.find(graph.individuals[concept.individual])
                merged = graph.join(merged, GIVEN)
                limits += [(e, graph.join(merged, owner.dependency(e.id))) for e in owner.at_mosts]
        fitting: list[tuple[int, int]] = [
            (at_most.count, dependency)
            for at_most, dependency in limits
            if graph.roles.is_below(inverse(at_least.role), at_most.role)
            and source.label.has(at_most.filler)
        ]
        if not fitting:
            return _UNLIMITED, CERTAIN
        (each, cause), (room, reason) = min(fitting), self._of(target, depth)
        if room == _UNLIMITED:
            return _UNLIMITED, CERTAIN
        needed: int = at_least.count
        if each < needed and all(target.label.has(concept) for concept in source.core):
            room = 0  # a finite set cannot send more edges to itself than it takes
        return min(each * room // needed, _UNLIMITED), graph.join(cause, reason)


def limit_members(graph: Graph, node: Node, parent: Node) -> bool:
    """If the node stands for more than its enumeration has, tell the parent, which can then plan.

    To pick a member would spell the successors out, and leave a pigeonhole to search.
    """
    for union in node.disjunctions:
        graph.spend(len(union.disjuncts))
        members: list[int] = [each for each in union.disjuncts if _is_nominal(graph, each)]
        if not 1 < len(members) < node.weight:
            continue
        if not union.is_enumeration:
            if _narrow_to(graph, node, union, graph.concepts.disjunction(members)):
                return True
            continue
        for role in parent.roles_to(node):
            limit = graph.concepts.limit(role, len(members), union.id)
            if not parent.has(limit):
                graph.add(parent, limit, CERTAIN)
                return True
    return False


def _narrow_to(graph: Graph, node: Node, union: Concept, enumeration: i64) -> bool:
    """Add the enumeration of a disjunction's nominals, once all its other disjuncts are denied."""
    others: list[int] = [each for each in union.disjuncts if not _is_nominal(graph, each)]
    if node.has(enumeration) or not all(node.has(denial(other)) for other in others):
        return False
    dependency = node.dependency(union.id)
    for other in others:
        dependency = graph.join(dependency, node.dependency(denial(other)))
    graph.add(node, enumeration, dependency)
    return True


def _is_nominal(graph: Graph, concept: i64) -> bool:
    return graph.concepts.all[concept].kind == NOMINAL


def find_full_enumeration(graph: Graph) -> i64:
    """The dependency of a clash, if an enumeration has more different members than individuals."""
    holders: dict[Concept, list[Edge]] = {}
    for node in graph.nodes:
        graph.spend(1 + len(node.disjunctions))
        if node.state != GONE:
            for union in node.disjunctions:
                if union.is_enumeration:
                    holders.setdefault(union, []).append(Edge(TOP, node, node.dependency(union.id)))
    for union, edges in holders.items():
        if len(edges) > len(union.disjuncts):
            group_by_values(graph, vec[Edge](edges))
            apart = different_ones(graph, vec[Edge](edges), len(union.disjuncts) + 1)
            if len(apart) > len(union.disjuncts):
                dependency = differences(graph, apart)
                for edge in apart:
                    dependency = graph.join(dependency, edge.dependency)
                return dependency
    return ABSENT
