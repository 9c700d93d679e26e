"""Successors that need no node, because saturation has a complete model of them already."""

from __future__ import annotations

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.engine.concepts import Concept
from owlreason.engine.saturation.completeness import accepts_any_predecessor
from owlreason.engine.saturation.saturate import Saturation
from owlreason.engine.tableau.graph import Graph
from owlreason.engine.tableau.nodes import COVERED, Node


def cover(graph: Graph, saturation: Saturation, node: Node, at_least: Concept) -> bool:
    """Give the node what such a successor would, and say whether that is all there is to it."""
    role = at_least.role
    if not _is_free(graph, node, role):
        return False
    port = saturation.plain_successor(at_least)
    if port.target.is_incomplete:
        return False
    dependency = node.dependency(at_least.id)
    missing = vec[i64]()
    for universal in node.universals:
        for concept in graph.automata.across(universal, role):
            if not port.target.label.has(concept):
                missing = append(missing, concept)
                dependency = graph.join(dependency, node.dependency(universal.id))
    graph.spend(len(node.universals))
    if len(missing) > 0:
        port = saturation.successor(port, list(missing))
    for concept in port.concepts:
        graph.add(node, concept, dependency)
    if port.target.is_incomplete or not accepts_any_predecessor(graph.roles, port):
        return False
    graph.set_flag(node, COVERED)
    return True


def _is_free(graph: Graph, node: Node, role: i64) -> bool:
    """Nothing here counts the edge, and no chain that leaves by it comes back."""
    for at_most in node.at_mosts:
        if graph.roles.is_below(role, at_most.role):
            return False
    return not graph.roles.can_return(role) and not graph.roles.are_disjoint(role, role)
