"""`owlreason infer`."""

from __future__ import annotations

from argparse import ArgumentParser
from collections.abc import Iterable, Iterator
from itertools import chain

from owlreason.cli.arguments import add_merge_imports, add_output
from owlreason.cli.documents import Output
from owlreason.cli.job import DONE, Job
from owlreason.mapping.reader import Reading
from owlreason.mapping.triples import Triple, Triples
from owlreason.model.ontology import Ontology
from owlreason.writeback.kinds import DEFAULT_KINDS, KINDS, kinds_named, new_rows
from owlreason.writeback.rows import Row, spelled

USAGE = "[-o OUT] [--what a,b] [--direct] [--only-inferred]"


def configure(parser: ArgumentParser) -> None:
    add_output(parser, "the file to write (default: Turtle on standard output)")
    others = ", ".join(KINDS[len(DEFAULT_KINDS) :])
    parser.add_argument(
        "--what",
        metavar="a,b",
        action="append",
        help=f"the kinds to infer: by default {', '.join(DEFAULT_KINDS)}; also {others}, or all",
    )
    parser.add_argument(
        "--direct", action="store_true", help="only nearest superclasses, superproperties and types"
    )
    parser.add_argument("--only-inferred", action="store_true", help="leave out the input")
    add_merge_imports(parser)


def run(job: Job) -> int:
    options = job.options
    kinds, output = kinds_named(options.what), Output(job)
    job.annotations = output.holds_axioms
    knowledge, snapshot = job.consistent_knowledge(), job.snapshot
    assert snapshot.files is not None
    # What only an import states is written like an inference, so that the closure has no holes.
    is_whole = options.only_inferred or options.merge_imports or not snapshot.files.imports
    with job.phase("reason"):
        asserted = snapshot.merged() if is_whole else snapshot.files.triples
        rows = _Counted(new_rows(knowledge, asserted, kinds, options.direct, is_whole))
    inferred = spelled(rows if options.json else rows.rows, asserted)
    if options.only_inferred:
        output.write(_with_axioms(job, Ontology(), inferred) if output.holds_axioms else inferred)
    else:
        write_input(job, output, inferred)
    output.finish(consistent=True, inferred=rows.count)
    return DONE


def write_input(job: Job, output: Output, inferred: Iterable[Triple] = ()) -> None:
    """Write the input, with its imports if that was asked for, and some more triples."""
    files, merge = job.snapshot.files, job.options.merge_imports
    assert files is not None
    graphs: dict[str, Iterable[Triple]] = dict(files.graphs)
    if output.keeps_graphs(graphs):
        imported = (t for t in job.snapshot.merged() if t not in files.triples) if merge else ()
        output.write_graphs(graphs | {"": chain(graphs.get("", ()), imported, inferred)})
    elif output.holds_axioms:
        output.write(_with_axioms(job, _merged(job) if merge else files.own_ontology, inferred))
    else:
        output.write(chain(job.snapshot.merged() if merge else files.triples, inferred))


def _merged(job: Job) -> Ontology:
    """All the axioms, under a header that keeps only the imports that were not found."""
    files, merged = job.snapshot.files, _copy(job.snapshot.ontology)
    assert files is not None
    merged.imports = [iri for iri, failure in files.imports.items() if failure]
    merged.skipped = [s for s in merged.skipped if not s.reason.startswith("unresolved import")]
    return merged


def _with_axioms(job: Job, ontology: Ontology, inferred: Iterable[Triple]) -> Ontology:
    triples = Triples()
    for triple in inferred:
        triples.add(*triple)
    if len(triples):
        read = Reading(triples, job.budget, known=job.snapshot.reading).ontology
        ontology = _copy(ontology)
        ontology.axioms = ontology.axioms + read.axioms
        ontology.skipped = ontology.skipped + read.skipped
    return ontology


def _copy(ontology: Ontology) -> Ontology:
    copy = Ontology(ontology.axioms)
    copy.iri, copy.version_iri = ontology.iri, ontology.version_iri
    copy.imports, copy.annotations = ontology.imports, ontology.annotations
    copy.skipped = ontology.skipped
    return copy


class _Counted:
    def __init__(self, rows: Iterable[Row]) -> None:
        self.rows = rows
        self.count = 0

    def __iter__(self) -> Iterator[Row]:
        for row in self.rows:
            self.count += len(row[2])
            yield row
