"""Facts that the reference answers lack, each proved without the engine."""

from collections import defaultdict
from pathlib import Path

from rdflib import OWL, RDF, RDFS, Namespace

import owlreason

FAMILY = Namespace("http://www.co-ode.org/roberts/family-tree.owl#")


def many_siblings(path: Path) -> str:
    """60 types as N-Triples, of which the answers for roberts-family (Konclude's) have only one.

    PersonWithManySibling is Person and min 4 directSiblingOf Person. That property is symmetric,
    has Person as its domain and range, and includes brotherOf and sisterOf, whose inverses are
    hasBrother and hasSister. So four asserted siblings from the one AllDifferent prove the type.
    """
    graph = owlreason.load(path)
    included = {FAMILY.directSiblingOf, *graph.subjects(RDFS.subPropertyOf, FAMILY.directSiblingOf)}
    inverses = {other for each in included for other in graph.objects(each, OWL.inverseOf)}
    (members,) = graph.objects(None, OWL.distinctMembers)
    different = set(graph.items(members))
    siblings = defaultdict(set)
    for predicate in included | inverses:
        for first, second in graph.subject_objects(predicate):
            siblings[first].add(second)
            siblings[second].add(first)
    return "".join(
        f"<{person}> <{RDF.type}> <{FAMILY.PersonWithManySibling}> .\n"
        for person, others in siblings.items()
        if len(others & different) >= 4
    )
