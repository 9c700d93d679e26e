"""Large cardinalities, by arithmetic instead of merging.

The neighbours of a node fall into sorts, by the at-least restrictions that they serve and the
qualifiers that they lack. If no numbers for the possible sorts meet all the bounds, there is a
clash. If some do, one weighted successor is made for each sort used. That is a choice, and a sort
that fails is left out of the next plan. When planning gets nowhere, the successors are made and
merged one by one, so nothing is lost.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.datatypes.counting import Row, solve
from owlreason.engine.concepts import TOP, Concept
from owlreason.engine.containers import ABSENT, IntSet
from owlreason.engine.tableau.counting import differences, different_ones, mergeable_pair
from owlreason.engine.tableau.graph import DISJUNCT, PLAN, SAME, Choice, Graph
from owlreason.engine.tableau.nodes import GONE, SPELLED_OUT, Edge, Node
from owlreason.engine.tableau.propagation import link, merge, prune_below, reopen, retire
from owlreason.engine.tableau.sorts import Exclusion, Sort

Oracle = Callable[[list[int]], bool]
"""False only if no element can have all these concepts and denials."""

_MOST_PLANS: Final = 60  # for one node on one branch
_MOST_TESTS: Final = 3000


def spell_out(graph: Graph, node: Node) -> None:
    """Drop the node's weighted successors, so that they are made again one by one."""
    graph.set_flag(node, SPELLED_OUT)
    for child in node.children:
        if child.parent is node and child.state != GONE and child.weight > 1:
            _remove(graph, child)
    reopen(graph, node)


def give_up_plan(graph: Graph, node: Node, plan: Choice, causes: IntSet, dependency: i64) -> None:
    """Rule out a sort that the plan's clash rests on."""
    guilty = [sort for mark, sort in (plan.sorts or {}).items() if causes.has(mark)]
    graph.edit(node)
    node.plans += 1
    if guilty:
        is_proved = len(guilty) == 1 and guilty[0].fixed == ABSENT
        node.exclusions = Exclusion(
            guilty[-1], dependency if is_proved else ABSENT, node.exclusions
        )


def _remove(graph: Graph, child: Node) -> None:
    prune_below(graph, child)
    retire(graph, child)


@final
class Planner:
    """Takes one step against a broken at-most restriction that counts weighted successors."""

    def __init__(self, graph: Graph, node: Node, broken: Concept, oracle: Oracle) -> None:
        self._graph = graph
        self._node = node
        self._oracle = oracle
        self._tests = 0
        self._at_mosts = [broken]
        self._at_leasts: list[Concept] = []
        self._gather_restrictions()
        self._drop_implied_demands()
        self._sent: dict[int, list[int]] = {}
        self._exclusions: list[Exclusion] = []
        exclusion = node.exclusions
        while exclusion is not None:
            self._exclusions.append(exclusion)
            exclusion = exclusion.earlier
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
        roles = self._graph.roles
        for at_most in self._at_mosts:
            for at_least in self._node.at_leasts:
                if roles.is_below(at_least.role, at_most.role) and at_least not in self._at_leasts:
                    self._at_leasts.append(at_least)
                    for other in self._node.at_mosts:
                        if (
                            roles.is_below(at_least.role, other.role)
                            and other not in self._at_mosts
                        ):
                            self._at_mosts.append(other)

    def _drop_implied_demands(self) -> None:
        """Each at-least restriction doubles the number of sorts."""
        for weak in list(self._at_leasts):
            for strong in self._at_leasts:
                if (
                    strong is not weak
                    and strong.count >= weak.count
                    and weak.filler in (TOP, strong.filler)
                ):
                    if self._graph.roles.is_below(strong.role, weak.role):
                        self._at_leasts.remove(weak)
                        break

    def _is_limited(self, role: i64) -> bool:
        return any(self._graph.roles.is_below(role, limit.role) for limit in self._at_mosts)

    def run(self) -> None:
        groups = self._alike(self._fixed)
        possible = self._sorts(groups) if self._node.plans < _MOST_PLANS else None
        if possible is None:
            spell_out(self._graph, self._node)
            return
        hopeful = [sort for sort in possible if not self._is_excluded(sort, False)]
        numbers = self._solve(hopeful, groups)
        if numbers is not None:
            used = [(sort, number) for sort, number in zip(hopeful, numbers, strict=True) if number]
            if not self._decide_for_fixed(used, groups):
                self._build(used, groups)
        elif len(hopeful) < len(possible) and self._solve(possible, groups) is not None:
            spell_out(self._graph, self._node)
        else:
            self._refute()

    def _refute(self) -> None:
        """No numbers fit while the fixed neighbours are kept apart. Some may have to be merged."""
        graph, node = self._graph, self._node
        apart = different_ones(graph, self._fixed, len(self._fixed))
        if len(apart) < len(self._fixed):
            groups = self._alike(apart)
            sorts = self._sorts(groups)
            if sorts is None or self._solve(sorts, groups) is not None:
                first, second = mergeable_pair(graph, self._fixed, apart)
                dependency = graph.choose(SAME, first.target, second.target)
                merge(graph, first.target, second.target, dependency)
                return
        causes: list[int] = [node.dependency(concept.id) for concept in self._at_mosts]
        causes += [node.dependency(concept.id) for concept in [*self._at_leasts, *node.universals]]
        causes += [exclusion.dependency for exclusion in self._exclusions if exclusion.is_proved()]
        for edge in apart:
            causes += [other.dependency for other in node.edges if other.target is edge.target]
            causes += edge.target.dependencies
        dependency = differences(graph, apart)
        for cause in causes:
            dependency = graph.join(dependency, cause)
        graph.fail(dependency)

    def _alike(self, edges: vec[Edge]) -> list[list[Node]]:
        groups: dict[tuple[tuple[int, ...], tuple[int, ...]], list[Node]] = {}
        for edge in edges:
            roles, label = self._node.roles_to(edge.target), edge.target.label.members()
            groups.setdefault((tuple(sorted(roles)), tuple(sorted(label))), []).append(edge.target)
        return list(groups.values())

    def _sorts(self, groups: list[list[Node]]) -> list[Sort] | None:
        """The possible sorts, or None if there are too many. Only a possible one is narrowed."""
        grown = [Sort([], [], [], ABSENT)]
        for index, group in enumerate(groups):
            roles, label = self._node.roles_to(group[0]), group[0].label.members()
            grown.append(Sort(list(roles), list(label), [], index))
        for sort in grown:
            for index in range(sort.serves[-1] + 1 if sort.serves else 0, len(self._at_leasts)):
                demand = self._at_leasts[index]
                narrower = sort.serving(index, demand.role, demand.filler)
                if self._is_possible(narrower):
                    grown.append(narrower)
        sorts = [variant for sort in grown[1:] for variant in self._uncounted(sort)]
        return sorts if self._tests <= _MOST_TESTS else None

    def _uncounted(self, sort: Sort) -> list[Sort]:
        """The sort, and those within it that some at-most restrictions do not count."""
        qualifiers = {limit.filler for limit in self._at_mosts if self._counts(limit, sort)}
        variants = [sort]
        for qualifier in sorted(qualifiers):
            if qualifier != TOP:
                denied = [variant.denying(qualifier) for variant in variants]
                variants += [variant for variant in denied if self._is_possible(variant)]
        return variants

    def _counts(self, at_most: Concept, sort: Sort) -> bool:
        reached = any(self._graph.roles.is_below(role, at_most.role) for role in sort.roles)
        return reached and ~at_most.filler not in sort.concepts

    def _is_excluded(self, sort: Sort, proved: bool) -> bool:
        return any(x.is_proved() == proved and x.sort.includes(sort) for x in self._exclusions)

    def _is_possible(self, sort: Sort) -> bool:
        self._tests += 1
        if self._tests > _MOST_TESTS or self._is_excluded(sort, True):
            return False
        graph = self._graph
        graph.spend(100)
        concepts = set(sort.concepts)
        for role in set(sort.roles):
            if any(graph.roles.are_disjoint(role, other) for other in sort.roles):
                return False
            concepts.update(self._sent_over(role))
        return self._oracle(sorted(concepts))

    def _sent_over(self, role: int) -> list[int]:
        """What every neighbour over this role gets."""
        if role not in self._sent:
            automata = self._graph.automata
            sent = self._sent[role] = list(automata.arrivals(role))
            for universal in self._node.universals:
                sent += automata.across(universal, role)
        return self._sent[role]

    def _solve(self, sorts: list[Sort], groups: list[list[Node]]) -> list[int] | None:
        columns = range(len(sorts))
        rows: list[Row] = []
        for index, demand in enumerate(self._at_leasts):
            rows.append(Row([i for i in columns if index in sorts[i].serves], True, demand.count))
        for limit in self._at_mosts:
            counted = [i for i in columns if self._counts(limit, sorts[i])]
            rows.append(Row(counted, False, limit.count))
        for index, group in enumerate(groups):
            members = [i for i in columns if sorts[i].fixed == index]
            rows += [Row(members, True, len(group)), Row(members, False, len(group))]
        return solve(rows, len(sorts), self._graph.program.budget)

    def _decide_for_fixed(self, used: list[tuple[Sort, int]], groups: list[list[Node]]) -> bool:
        """What the plan wants of a lone existing neighbour is an ordinary choice, made first."""
        for sort, _ in used:
            if sort.fixed != ABSENT and len(groups[sort.fixed]) == 1:
                neighbour = groups[sort.fixed][0]
                for concept in sort.concepts:
                    if not neighbour.has(concept) and not neighbour.has(~concept):
                        dependency = self._graph.choose(DISJUNCT, neighbour, None, concept)
                        self._graph.add(neighbour, concept, dependency)
                        return True
        return False

    def _build(self, used: list[tuple[Sort, int]], groups: list[list[Node]]) -> None:
        graph, node = self._graph, self._node
        dependency = graph.choose(PLAN, node)
        graph.edit(node)
        node.plans += 1
        for edge in node.edges:
            child = edge.target
            if child.parent is node and child.state != GONE and self._is_limited(edge.role):
                _remove(graph, child)
        reopen(graph, node)
        marked: dict[int, Sort] = {}
        graph.choices[-1].sorts = marked
        for sort, number in used:
            mark = graph.dependencies.copy(dependency)
            marked[mark] = sort
            if sort.fixed == ABSENT:
                child = graph.new_node(node)
                child.weight = number
                self._shape(child, sort, mark)
            else:
                for _ in range(number):
                    self._shape(groups[sort.fixed].pop(), sort, mark)

    def _shape(self, neighbour: Node, sort: Sort, dependency: i64) -> None:
        for concept in sort.concepts:
            self._graph.add(neighbour, concept, dependency)
        for role in sort.roles:
            link(self._graph, self._node, role, neighbour, dependency)
