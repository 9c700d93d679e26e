"""Which nodes are pairwise different: by their groups, or because merging them would clash."""

from __future__ import annotations

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.datatypes import Value, is_opaque
from owlreason.engine.concepts import Concept, denial, is_denial
from owlreason.engine.containers import ABSENT, IntMap, IntSet, pair
from owlreason.engine.tableau.dependencies import CERTAIN
from owlreason.engine.tableau.graph import Graph
from owlreason.engine.tableau.nodes import GONE, Edge, Node


def contrast(graph: Graph, first: Node, second: Node) -> i64:
    """What it rests on that the nodes cannot be one, or ABSENT if no look at them shows that."""
    dependency = graph.difference(first, second)
    if dependency != ABSENT or not graph.program.options.contrasts:
        return dependency
    if first.label.size > second.label.size:
        first, second = second, first
    graph.spend(first.label.size)
    for position in range(first.label.size):
        entry = first.label.at(position)
        other = second.dependency(denial(entry))
        if other == ABSENT and not is_denial(entry):
            for foe in graph.concepts.all[entry].foes:
                if other == ABSENT:
                    other = second.dependency(foe)
        if other != ABSENT:
            return graph.join(first.dependencies[position], other)
    return ABSENT


def group_by_values(graph: Graph, edges: vec[Edge]) -> None:
    """Put targets in one group whose values of a functional property are different."""
    holders: dict[int, dict[Value | int, tuple[Node, int]]] = {}
    for edge in edges:
        node = edge.target
        if node.weight == 1:
            for limit in node.data:
                _note_data_value(graph, holders, node, limit)
            for limit in node.at_mosts:
                if limit.is_functional():
                    _note_neighbour(graph, holders, node, limit)
    known = _largest_group(edges)[1] if holders else 0
    for members in holders.values():
        if len(members) > max(known, 2):
            group, known = graph.new_group(), len(members)
            entered = IntSet()
            for node, dependency in members.values():
                if entered.add(node.id):
                    graph.enter_group(node, group, dependency)


def _note_data_value(
    graph: Graph,
    holders: dict[int, dict[Value | int, tuple[Node, int]]],
    node: Node,
    limit: Concept,
) -> None:
    data = graph.program.data
    attribute = ABSENT if limit.is_value else data.functional_attribute(limit)
    if attribute == ABSENT:
        return
    graph.spend(len(node.data))
    for concept in node.data:
        if concept.is_value and attribute in data.attributes[concept.role].above:
            value = data.value_of[concept.id]
            if not is_opaque(value):
                both = graph.join(node.dependency(limit.id), node.dependency(concept.id))
                holders.setdefault(pair(limit.id, 0), {}).setdefault(value, (node, both))
                return


def _note_neighbour(
    graph: Graph,
    holders: dict[int, dict[Value | int, tuple[Node, int]]],
    node: Node,
    limit: Concept,
) -> None:
    graph.spend(len(node.edges))
    for edge in node.edges:
        groups = edge.target.groups
        if groups is not None and edge.target.state != GONE:
            if graph.roles.is_below(edge.role, limit.role):
                only = graph.join(node.dependency(limit.id), edge.dependency)
                for position in range(groups.size):
                    if groups.at(position) > 0:
                        both = graph.join(only, edge.target.group_dependencies[position])
                        members = holders.setdefault(pair(limit.id, groups.at(position)), {})
                        members.setdefault(edge.target.id, (node, both))
                return


def different_ones(graph: Graph, edges: vec[Edge], enough: i64) -> vec[Edge]:
    """Greedily, edges whose targets are pairwise different, beginning with the largest group."""
    apart, others = in_largest_group(edges)
    return extended_by(graph, apart, others, enough)[:enough]


def in_largest_group(edges: vec[Edge]) -> tuple[vec[Edge], vec[Edge]]:
    """The edges whose targets are in it, and the others."""
    largest = _largest_group(edges)[0]
    apart, others = vec[Edge](), vec[Edge]()
    for edge in edges:
        if _is_member(edge.target, largest):
            apart = append(apart, edge)
        else:
            others = append(others, edge)
    return apart, others


def extended_by(graph: Graph, apart: vec[Edge], others: vec[Edge], enough: i64) -> vec[Edge]:
    """Members of the others' largest group need not be compared with each other."""
    if len(apart) >= enough:
        return apart
    largest = _largest_group(others)[0]
    outsiders = vec[Edge]([edge for edge in apart if not _is_member(edge.target, largest)])
    for edge in others:
        is_member = _is_member(edge.target, largest)
        rivals = outsiders if is_member else apart
        if len(apart) < enough and _first_mergeable(graph, rivals, edge.target) == ABSENT:
            apart = append(apart, edge)
            if not is_member:
                outsiders = append(outsiders, edge)
    return apart


def _is_member(node: Node, group: i64) -> bool:
    groups = node.groups
    return groups is not None and group > 0 and groups.has(group)


def _largest_group(edges: vec[Edge]) -> tuple[i64, i64]:
    """The group, or 0 if there is none, and how many of the targets it has."""
    sizes = IntMap()
    largest: i64 = 0
    most: i64 = 0
    for edge in edges:
        groups = edge.target.groups
        if groups is not None:
            for position in range(groups.size):
                group = groups.at(position)
                if group > 0:
                    size = max(sizes.get(group), 0) + 1
                    sizes.put(group, size)
                    if size > most:
                        largest, most = group, size
    return largest, most


def mergeable_pair(graph: Graph, edges: vec[Edge], apart: vec[Edge]) -> tuple[Edge, Edge]:
    """One of `apart`, and one of the other edges whose target may be the same.

    Should their merge fail, the set of different ones has come a step nearer to growing.
    """
    stamp = graph.new_stamp()
    for edge in apart:
        edge.target.stamp = stamp
    for edge in edges:
        if edge.target.stamp != stamp:
            return apart[_first_mergeable(graph, apart, edge.target)], edge
    raise AssertionError("all the targets are different")


def _first_mergeable(graph: Graph, edges: vec[Edge], node: Node) -> i64:
    for index in range(len(edges)):
        graph.spend(1)
        if contrast(graph, edges[index].target, node) == ABSENT:
            return index
    return ABSENT


def differences(graph: Graph, apart: vec[Edge]) -> i64:
    """What it rests on that the targets are pairwise different."""
    dependency: i64 = CERTAIN
    largest = _largest_group(apart)[0]
    earlier, others = in_largest_group(apart)
    for edge in earlier:
        groups = edge.target.groups
        if groups is not None and len(earlier) > 1:
            cause = edge.target.group_dependencies[groups.position(largest)]
            dependency = graph.join(dependency, cause)
    for edge in others:
        graph.spend(len(earlier))
        for other in earlier:
            dependency = graph.join(dependency, contrast(graph, edge.target, other.target))
        earlier = append(earlier, edge)
    return dependency
