"""The rules for ≥n and ≤n: making successors, merging neighbours, and introducing nominals."""

from __future__ import annotations

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.engine.concepts import NOMINAL, OR, TOP, Concept
from owlreason.engine.containers import ABSENT, IntMap, pair
from owlreason.engine.tableau.dependencies import CERTAIN
from owlreason.engine.tableau.graph import SAME, Graph
from owlreason.engine.tableau.nodes import EXPANDED, GONE, SPELLED_OUT, Edge, Node
from owlreason.engine.tableau.propagation import (
    doubt_blocks,
    drop_weight,
    link,
    link_new,
    merge,
    reopen,
)

# Up to this many successors are made one by one where an at-most restriction may merge them.
_FEW: Final = 3


def neighbours(graph: Graph, node: Node, restriction: Concept) -> vec[Edge]:
    """One edge to each neighbour that has the restriction's role and filler."""
    found = vec[Edge]()
    stamp = graph.new_stamp()
    for edge in node.edges:
        target = edge.target
        if graph.roles.is_below(edge.role, restriction.role) and target.stamp != stamp:
            if target.state != GONE and target.has(restriction.filler):
                target.stamp = stamp
                found = append(found, edge)
    graph.spend(len(node.edges))
    return found


def shuffled(graph: Graph, node: Node, edges: vec[Edge]) -> vec[Edge]:
    """The order in which to try merges, which varies when another model is wanted."""
    if graph.variety != 0:
        for index in range(1, len(edges)):
            other = graph.whim(pair(node.id, index), index + 1)
            edges[index], edges[other] = edges[other], edges[index]
    return edges


def weight(node: Node, neighbour: Node) -> i64:
    return neighbour.weight if neighbour.parent is node else 1


def is_stray(node: Node, neighbour: Node) -> bool:
    """Whether a root's neighbour lies in some other tree, where blocking may copy or drop it."""
    return node.parent is None and neighbour.parent is not None and neighbour.parent is not node


def is_met(graph: Graph, node: Node, at_least: Concept) -> bool:
    """Nodes that have not been merged are different elements of the model, so they all count."""
    if at_least.count == 1:
        for edge in node.edges:
            if graph.roles.is_below(edge.role, at_least.role) and edge.target.state != GONE:
                if edge.target.has(at_least.filler) and not is_stray(node, edge.target):
                    return True
        return False
    total: i64 = 0
    for edge in neighbours(graph, node, at_least):
        if not is_stray(node, edge.target):
            total += weight(node, edge.target)
    return total >= at_least.count


def serve_by_parent(graph: Graph, node: Node, parent: Node) -> bool:
    """If ≤1 r counts the parent, the parent is any r-successor. True if that told something new.

    Generating and merging would find the same, but only after the chance to block the node.
    """
    edges, concepts = len(node.edges), parent.label.size
    for at_most in node.at_mosts:
        if at_most.count == 1 and at_most.filler == TOP:
            for edge in node.edges:
                if edge.target is parent and graph.roles.is_below(edge.role, at_most.role):
                    only = graph.join(node.dependency(at_most.id), edge.dependency)
                    _send_successors(graph, node, at_most.role, parent, only)
    return len(node.edges) > edges or parent.label.size > concepts


def _send_successors(graph: Graph, node: Node, role: i64, target: Node, reason: i64) -> None:
    for at_least in node.at_leasts:
        if graph.roles.is_below(at_least.role, role):
            dependency = graph.join(reason, node.dependency(at_least.id))
            graph.add(target, at_least.filler, dependency)
            link(graph, node, at_least.role, target, dependency)


def generate(graph: Graph, node: Node, at_least: Concept) -> None:
    """The ≥-rule. One successor stands for all n, as long as nothing tells them apart."""
    dependency = node.dependency(at_least.id)
    count = at_least.count
    if count == 1:
        _new_successor(graph, node, at_least, dependency)
    elif _lacks_room(graph, at_least):
        graph.fail(dependency)
    elif _may_use_proxy(graph, node, count):
        _new_successor(graph, node, at_least, dependency).weight = count
    else:
        group = graph.new_group()
        for _ in range(count):
            child = _new_successor(graph, node, at_least, dependency)
            graph.enter_group(child, group, child.edges[0].dependency)


def _may_use_proxy(graph: Graph, node: Node, count: i64) -> bool:
    if node.flags & SPELLED_OUT or not graph.program.options.proxies:
        return False
    return count > _FEW or len(node.at_mosts) == 0


def _new_successor(graph: Graph, node: Node, at_least: Concept, dependency: i64) -> Node:
    child = graph.new_node(node)
    dependency = graph.birth(child, dependency)
    graph.add(child, at_least.filler, dependency)
    link_new(graph, node, at_least.role, child, dependency)
    return child


def _lacks_room(graph: Graph, at_least: Concept) -> bool:
    """Whether the filler is told to lie in an enumeration of fewer than n individuals."""
    concepts = graph.concepts
    if len(concepts.nominals) > 0:
        for number in concepts.told_consequences(vec[i64]([at_least.filler])).members():
            concept = concepts.all[number]
            if concept.kind == OR and len(concept.disjuncts) < at_least.count:
                if all(concepts.all[part].kind == NOMINAL for part in concept.disjuncts):
                    return True
            elif concept.kind == NOMINAL:
                return True
    return False


def support(graph: Graph, at_most: Concept, edge: Edge) -> i64:
    """What it rests on that the restriction counts this neighbour."""
    return graph.join(edge.dependency, edge.target.dependency(at_most.filler))


def possible_root(graph: Graph, counted: vec[Edge], stray: Edge) -> Edge | None:
    """The edge to a counted root that the stray may be the same as."""
    for edge in counted:
        if edge.target.parent is None and graph.difference(edge.target, stray.target) == ABSENT:
            return edge
    return None


def introduce_nominal(graph: Graph, node: Node) -> None:
    """A tree node that a root counts is one of finitely many, so blocking must not copy it.

    It becomes a root once it differs from all the roots counted already. That bounds them by n.
    """
    drop_weight(graph, node)
    graph.edit(node)
    node.parent = node.stand_in = None
    node.state = EXPANDED
    doubt_blocks(graph, node)
    reopen(graph, node)
    graph.crowd(node)


def fail_by_count(graph: Graph, node: Node, at_most: Concept, apart: vec[Edge]) -> None:
    """≤n has n + 1 neighbours that are pairwise different."""
    dependency = graph.join(node.dependency(at_most.id), differences(graph, apart))
    for edge in apart:
        dependency = graph.join(dependency, support(graph, at_most, edge))
    graph.fail(dependency)


def merge_counted(graph: Graph, node: Node, at_most: Concept, first: Edge, second: Edge) -> None:
    """The ≤-rule. It is a choice unless n is 1."""
    if at_most.count == 1:
        both = graph.join(support(graph, at_most, first), support(graph, at_most, second))
        dependency = graph.join(node.dependency(at_most.id), both)
    else:
        dependency = graph.choose(SAME, first.target, second.target)
    merge(graph, first.target, second.target, dependency)


def different_ones(graph: Graph, edges: vec[Edge], enough: i64) -> vec[Edge]:
    """Greedily, edges whose targets are pairwise different, beginning with the largest group."""
    largest = _largest_group(edges)
    if largest == ABSENT:
        return edges[:1]
    apart, others = vec[Edge](), vec[Edge]()
    for edge in edges:
        groups = edge.target.groups
        if groups is not None and groups.has(largest):
            apart = append(apart, edge)
        elif groups is not None:
            others = append(others, edge)
    for edge in others:
        if len(apart) < enough and _first_mergeable(graph, apart, edge.target) == ABSENT:
            apart = append(apart, edge)
    return apart[:enough]


def _largest_group(edges: vec[Edge]) -> i64:
    sizes = IntMap()
    largest: i64 = ABSENT
    most: i64 = 0
    for edge in edges:
        groups = edge.target.groups
        if groups is not None:
            for position in range(groups.size):
                group = groups.at(position)
                size = max(sizes.get(group), 0) + 1
                sizes.put(group, size)
                if size > most:
                    largest, most = group, size
    return largest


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
    graph.spend(len(edges))
    for index in range(len(edges)):
        if graph.difference(edges[index].target, node) == ABSENT:
            return index
    return ABSENT


def differences(graph: Graph, apart: vec[Edge]) -> i64:
    """What it rests on that the targets are pairwise different."""
    dependency: i64 = CERTAIN
    largest = _largest_group(apart)
    members: i64 = 0
    for edge in apart:
        groups = edge.target.groups
        if groups is None or not groups.has(largest):
            break
        members += 1
        dependency = graph.join(
            dependency, edge.target.group_dependencies[groups.position(largest)]
        )
    for index in range(members, len(apart)):
        graph.spend(index)
        for earlier in range(index):
            dependency = graph.join(
                dependency, graph.difference(apart[index].target, apart[earlier].target)
            )
    return dependency
