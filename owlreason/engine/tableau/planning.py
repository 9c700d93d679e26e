"""Large cardinalities, by arithmetic instead of merging.

The neighbours of a node fall into sorts, by the at-least restrictions that they serve and the
qualifiers that they lack. If no numbers for the satisfiable sorts meet all the bounds, there is a
clash. If some do, one weighted successor is made for each sort used. That is a choice: should it
fail, the successors are made and merged one by one, so nothing is lost.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.datatypes.counting import Row, solve
from owlreason.engine.concepts import TOP, Concept
from owlreason.engine.tableau.counting import differences, different_ones, mergeable_pair
from owlreason.engine.tableau.graph import PLAN, SAME, Graph
from owlreason.engine.tableau.nodes import GONE, SPELLED_OUT, Edge, Node
from owlreason.engine.tableau.propagation import link, merge, prune_below, reopen, retire

Oracle = Callable[[list[int]], bool]
"""False only if no element can have all these concepts and denials."""

_MOST_PLANS: Final = 8  # for one node on one branch; each is for a label that has grown
_MOST_TESTS: Final = 3000


def spell_out(graph: Graph, node: Node) -> None:
    """Drop the node's weighted successors, so that they are made again one by one."""
    graph.set_flag(node, SPELLED_OUT)
    for child in node.children:
        if child.parent is node and child.state != GONE and child.weight > 1:
            _remove(graph, child)
    reopen(graph, node)


def _remove(graph: Graph, child: Node) -> None:
    prune_below(graph, child)
    retire(graph, child)


@final
class _Sort:
    """A kind of neighbour. `fixed` is the index of the existing ones that it is for, if any."""

    def __init__(
        self, roles: list[int], concepts: list[int], serves: list[int], fixed: int
    ) -> None:
        self.roles = roles
        self.concepts = concepts
        self.serves = serves
        self.fixed = fixed


@final
class Planner:
    """Deals with one broken at-most restriction that counts weighted successors."""

    def __init__(self, graph: Graph, node: Node, broken: Concept, oracle: Oracle) -> None:
        self._graph = graph
        self._node = node
        self._oracle = oracle
        self._tests = 0
        self._at_mosts = [broken]
        self._at_leasts: list[Concept] = []
        self._gather_restrictions()
        # The neighbours that cannot be made anew: the parent, roots, and the node itself.
        self._fixed = vec[Edge]()
        stamp = graph.new_stamp()
        for edge in node.edges:
            target = edge.target
            if self._is_limited(edge.role) and target.state != GONE and target.parent is not node:
                if target.stamp != stamp and (target.parent is None or node.parent is not None):
                    target.stamp = stamp
                    self._fixed = append(self._fixed, edge)

    def _gather_restrictions(self) -> None:
        below = self._graph.roles.is_below
        for at_most in self._at_mosts:
            for at_least in self._node.at_leasts:
                if below(at_least.role, at_most.role) and at_least not in self._at_leasts:
                    self._at_leasts.append(at_least)
                    for other in self._node.at_mosts:
                        if below(at_least.role, other.role) and other not in self._at_mosts:
                            self._at_mosts.append(other)

    def _is_limited(self, role: i64) -> bool:
        return any([self._graph.roles.is_below(role, limit.role) for limit in self._at_mosts])

    def run(self) -> None:
        graph, node = self._graph, self._node
        if node.plans >= _MOST_PLANS:
            spell_out(graph, node)
            return
        groups = self._alike(self._fixed)
        sorts = self._sorts(groups)
        numbers = self._solve(sorts, groups)
        if self._tests > _MOST_TESTS:
            spell_out(graph, node)
        elif numbers is not None:
            self._build(sorts, numbers, groups)
        else:
            self._refute()

    def _refute(self) -> None:
        """No numbers fit while the fixed neighbours are kept apart. Some may have to be merged."""
        graph = self._graph
        apart = different_ones(graph, self._fixed, len(self._fixed))
        if len(apart) < len(self._fixed):
            groups = self._alike(apart)
            if self._solve(self._sorts(groups), groups) is not None or self._tests > _MOST_TESTS:
                first, second = mergeable_pair(graph, self._fixed, apart)
                merge(
                    graph,
                    first.target,
                    second.target,
                    graph.choose(SAME, first.target, second.target),
                )
                return
        dependency = differences(graph, apart)
        for concept in [*self._at_mosts, *self._at_leasts, *self._node.universals]:
            dependency = graph.join(dependency, self._node.dependency(concept.id))
        for edge in apart:
            for other in self._node.edges:
                if other.target is edge.target:
                    dependency = graph.join(dependency, other.dependency)
            for reason in edge.target.dependencies:
                dependency = graph.join(dependency, reason)
        graph.fail(dependency)

    def _alike(self, edges: vec[Edge]) -> list[list[Node]]:
        groups: dict[tuple[tuple[int, ...], tuple[int, ...]], list[Node]] = {}
        for edge in edges:
            roles, label = self._node.roles_to(edge.target), edge.target.label.members()
            groups.setdefault((tuple(sorted(roles)), tuple(sorted(label))), []).append(edge.target)
        return list(groups.values())

    def _sorts(self, groups: list[list[Node]]) -> list[_Sort]:
        """The satisfiable sorts. A sort is extended only if it is satisfiable itself."""
        grown = [_Sort([], [], [], -1)]
        for index, group in enumerate(groups):
            grown.append(
                _Sort(
                    list(self._node.roles_to(group[0])), list(group[0].label.members()), [], index
                )
            )
        for sort in grown:
            for index in range(sort.serves[-1] + 1 if sort.serves else 0, len(self._at_leasts)):
                demand = self._at_leasts[index]
                wider = _Sort(
                    [*sort.roles, demand.role],
                    [*sort.concepts, demand.filler],
                    [*sort.serves, index],
                    sort.fixed,
                )
                if self._is_possible(wider):
                    grown.append(wider)
        return [variant for sort in grown[1:] for variant in self._denying(sort)]

    def _denying(self, sort: _Sort) -> list[_Sort]:
        """The sort, and those like it that some at-most restrictions do not count."""
        qualifiers = sorted({limit.filler for limit in self._at_mosts if self._counts(limit, sort)})
        variants = [sort]
        for qualifier in qualifiers:
            if qualifier != TOP:
                denied = [
                    _Sort(v.roles, [*v.concepts, ~qualifier], v.serves, v.fixed) for v in variants
                ]
                variants += [variant for variant in denied if self._is_possible(variant)]
        return variants

    def _counts(self, at_most: Concept, sort: _Sort) -> bool:
        reached = self._graph.roles.any_below(vec[i64](sort.roles), at_most.role)
        return reached and ~at_most.filler not in sort.concepts

    def _is_possible(self, sort: _Sort) -> bool:
        self._tests += 1
        if self._tests > _MOST_TESTS:
            return False
        graph = self._graph
        concepts = set(sort.concepts)
        for role in sort.roles:
            if any([graph.roles.are_disjoint(role, other) for other in sort.roles]):
                return False
            concepts.update(graph.automata.arrivals(role))
            for universal in self._node.universals:
                concepts.update(graph.automata.across(universal, role))
        return self._oracle(sorted(concepts))

    def _solve(self, sorts: list[_Sort], groups: list[list[Node]]) -> list[int] | None:
        if self._tests > _MOST_TESTS:
            return None
        columns = range(len(sorts))
        rows: list[Row] = []
        for index, demand in enumerate(self._at_leasts):
            rows.append(Row([i for i in columns if index in sorts[i].serves], True, demand.count))
        for limit in self._at_mosts:
            rows.append(
                Row([i for i in columns if self._counts(limit, sorts[i])], False, limit.count)
            )
        for index, group in enumerate(groups):
            members = [i for i in columns if sorts[i].fixed == index]
            rows += [Row(members, True, len(group)), Row(members, False, len(group))]
        return solve(rows, len(sorts), self._graph.program.budget)

    def _build(self, sorts: list[_Sort], numbers: list[int], groups: list[list[Node]]) -> None:
        graph, node = self._graph, self._node
        dependency = graph.choose(PLAN, node)
        graph.edit(node)
        node.plans += 1
        for edge in node.edges:
            if (
                edge.target.parent is node
                and edge.target.state != GONE
                and self._is_limited(edge.role)
            ):
                _remove(graph, edge.target)
        reopen(graph, node)
        for sort, number in zip(sorts, numbers, strict=True):
            if sort.fixed >= 0:
                for _ in range(number):
                    self._shape(groups[sort.fixed].pop(), sort, dependency)
            elif number > 0:
                child = graph.new_node(node)
                child.weight = number
                self._shape(child, sort, dependency)

    def _shape(self, neighbour: Node, sort: _Sort, dependency: i64) -> None:
        for concept in sort.concepts:
            self._graph.add(neighbour, concept, dependency)
        for role in sort.roles:
            link(self._graph, self._node, role, neighbour, dependency)
