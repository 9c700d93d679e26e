"""Expands a parsed Graph, and prints the seconds that took: in_memory TOOL LIMIT IN OUT.nt"""

from __future__ import annotations

import os
import signal
import sys
import time
from collections.abc import Callable

from rdflib import Graph, URIRef


def expander(tool: str) -> Callable[[Graph], object]:
    """Imports the tool and returns its call. What it imports lazily counts towards its time."""
    if tool == "owlrl":
        import owlrl

        return owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand
    if tool == "reasonable":
        import reasonable

        def expand(graph: Graph) -> None:
            reasoner = reasonable.PyReasoner()
            reasoner.from_graph(graph)
            graph.addN((*triple, graph) for triple in reasoner.reason())

        return expand
    import owlreason

    return owlreason.expand


def main(tool: str, limit: str, source: str, target: str) -> None:
    def give_up(*_: object) -> None:
        print(limit, flush=True)
        os._exit(0)

    graph, expand = Graph().parse(source), expander(tool)
    signal.signal(signal.SIGALRM, give_up)
    signal.setitimer(signal.ITIMER_REAL, float(limit))
    start = time.perf_counter()
    expand(graph)
    seconds = time.perf_counter() - start
    signal.setitimer(signal.ITIMER_REAL, 0)
    lines = [
        "<{}> <{}> <{}> .\n".format(*triple)
        for triple in graph
        if all(isinstance(term, URIRef) for term in triple)
    ]
    with open(target, "w", encoding="utf-8") as file:
        file.writelines(sorted(lines))
    print(seconds)


if __name__ == "__main__":
    main(*sys.argv[1:])
