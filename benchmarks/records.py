"""Times small records on one prepared ontology, against starting afresh for each.

    python -m benchmarks.records [FILE] [--records 1000] [--afresh 1000] [--stream 100000]

A record is three triples: two new individuals of random classes, and a random property between
them. Those that contradict the ontology are drawn again. `--afresh` of them are also run from the
start, and must give the same new facts. Then a stream of records, each with a new value too, shows
whether memory stays level. Prints Markdown, in CPU seconds. Exits with 1 if a target is missed.
"""

from __future__ import annotations

import argparse
import gc
import random
import statistics
import sys
import warnings
from collections.abc import Iterator
from itertools import count, islice

from rdflib import OWL, RDF, Graph, Literal, URIRef

import owlreason
from benchmarks.machine import describe, table
from benchmarks.outside import SHARED
from benchmarks.timing.clocks import timed
from owlreason.budget import resident_bytes

WHAT = "types,relations,values"
TIMES_AS_FAST = 200
MOST_GROWTH = 1.1
TURN = 100  # records, so that neither way pays for the other's garbage and cold caches


def records(ontology: Graph, with_values: bool = False) -> Iterator[list[tuple]]:
    def named(kind: URIRef) -> list[URIRef]:
        return sorted(s for s in ontology.subjects(RDF.type, kind) if isinstance(s, URIRef))

    source = random.Random(0)
    classes, roles = named(OWL.Class), named(OWL.ObjectProperty)
    attributes = named(OWL.DatatypeProperty) if with_values else []
    for number in count():
        first, second = URIRef(f"urn:record:{number}:a"), URIRef(f"urn:record:{number}:b")
        triples = [(each, RDF.type, source.choice(classes)) for each in (first, second)]
        triples.append((first, source.choice(roles), second))
        if attributes:
            triples.append((second, source.choice(attributes), Literal(number)))
        yield triples


def graph_of(triples: list[tuple]) -> Graph:
    graph = Graph()
    for triple in triples:
        graph.add(triple)
    return graph


def compare(ontology: Graph, size: int, afresh: int) -> bool:
    reasoner, own = owlreason.Reasoner(ontology), set(owlreason.infer(ontology, WHAT))
    usable = (each for each in records(ontology) if reasoner.with_data(each).is_consistent())
    prepared, again, differing = [], [], 0
    graphs = list(map(graph_of, islice(usable, size)))
    for start in range(0, size, TURN):
        turn, results = graphs[start : start + TURN], []
        gc.collect()
        for record in turn:
            new, seconds = timed(lambda r=record: reasoner.with_data(r).infer(WHAT), collect=False)
            prepared.append(seconds)
            results.append(set(new))
        for record, facts in islice(zip(turn, results, strict=True), max(afresh - start, 0)):
            whole, seconds = timed(
                lambda r=record: owlreason.infer([ontology, r], WHAT), collect=False
            )
            again.append(seconds)
            differing += set(whole) - own != facts
    rows = [
        [name, len(times), *(f"{1000 * each:.2f}" for each in _spread(times))]
        for name, times in (
            ("with_data(record).infer", prepared),
            ("infer([ontology, record])", again),
        )
    ]
    ratio = statistics.median(again) / statistics.median(prepared)
    print(table(["way", "records", "median ms", "90% ms", "mean ms"], rows))
    print(f"{ratio:.0f} times as fast in the median; the new facts differ for {differing}.\n")
    return ratio >= TIMES_AS_FAST and not differing


def _spread(times: list[float]) -> list[float]:
    return [statistics.median(times), sorted(times)[len(times) * 9 // 10], statistics.mean(times)]


def stream(ontology: Graph, size: int) -> bool:
    reasoner, rows = owlreason.Reasoner(ontology), []
    for number, triples in enumerate(islice(records(ontology, with_values=True), size), 1):
        record = reasoner.with_data(triples)
        if record.is_consistent():
            record.infer(WHAT)
        if number % (size // 5) == 0:
            rows.append([f"{number:,}", (resident_bytes() or 0) >> 20])
    print(table(["after records", "MB"], rows))
    return rows[-1][1] <= MOST_GROWTH * rows[0][1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", default=SHARED / "corpus" / "obi.ttl.gz")
    parser.add_argument("--records", type=int, default=1000)
    parser.add_argument("--afresh", type=int, default=1000)
    parser.add_argument("--stream", type=int, default=100_000, help="0 for none")
    options = parser.parse_args()
    warnings.simplefilter("ignore", owlreason.IncompleteWarning)
    ontology = owlreason.load(options.file)
    print(describe() + "\n")
    met = [compare(ontology, options.records, options.afresh)]
    met.append(not options.stream or stream(ontology, options.stream))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
