"""`owlreason infer`."""

from __future__ import annotations

from argparse import ArgumentParser

from owlreason.cli.annotations import attend_to_annotations
from owlreason.cli.arguments import (
    Once,
    add_gates,
    add_large_data,
    add_merge_imports,
    add_output,
    add_reasoning,
)
from owlreason.cli.input_copy import write_input
from owlreason.cli.job import DONE, NO, Job, tell
from owlreason.cli.output import Output
from owlreason.inferences.selection import KINDS_IN_WORDS, kinds_named
from owlreason.model.ontology import Ontology
from owlreason.publishing.choices import Choices, absolute_iri, mark_named, roles_named
from owlreason.publishing.edition import Edition

USAGE = "[-o OUT] [--what a,b] [--direct] [--only-inferred] [--reduce]"


def configure(parser: ArgumentParser) -> None:
    add_output(parser, "the file to write (default: Turtle on standard output)")
    parser.add_argument(
        "--what",
        metavar="a,b",
        action="append",
        help=f"the kinds to infer: {KINDS_IN_WORDS}; or none",
    )
    parser.add_argument(
        "--direct", action="store_true", help="only nearest superclasses, superproperties and types"
    )
    parser.add_argument("--only-inferred", action="store_true", help="leave out the input")
    add_merge_imports(parser)
    add_reasoning(parser)
    add_large_data(parser)
    releasing = parser.add_argument_group("for a release")
    add_gates(releasing)
    add = releasing.add_argument
    add("--reduce", action="store_true", help="leave out the statements that the others give")
    add(
        "--mark-inferred",
        nargs="?",
        const="",
        metavar="PROPERTY",
        help="annotate each inferred axiom (default: with oboInOwl:is_inferred)",
    )
    add(
        "--existentials",
        metavar="PROPERTIES",
        action="append",
        help="also infer 'A SubClassOf r some B' for these properties, or for all",
    )
    add(
        "--ontology-iri",
        action=Once,
        metavar="IRI",
        help="make the output an ontology of this name",
    )


def run(job: Job) -> int:
    options = job.options
    if options.data or options.engine or options.master or options.scratch:
        from owlreason.cli import large_data

        return large_data.run(job)
    kinds, output = kinds_named(options.what), Output(job, is_answer=True)
    iri = None if options.ontology_iri is None else absolute_iri(options.ontology_iri)
    gates: list[str] = []
    if options.fail_on:
        from owlreason.publishing.faults import gates_named

        gates = gates_named(options.fail_on)
    job.annotations = output.holds_axioms or options.reduce
    workspace = job.workspace
    roles = roles_named(options.existentials, workspace)
    mark = mark_named(options.mark_inferred == "" or options.mark_inferred, workspace)
    job.consistent_knowledge()
    attend_to_annotations(job, kinds)
    fields: dict[str, object] = {"consistent": True}
    with job.phase("reason"):
        if gates:
            from owlreason.publishing.gates import as_text, run_gates

            check = run_gates(workspace, gates)
            fields |= check.as_json()
            if not check.passed:
                job.hide_progress()
                tell("nothing is written, as the gates have " + "\n".join(as_text(check, job.fold)))
                job.answer(fields, ())
                return NO
        whole = options.only_inferred, options.merge_imports
        choices = Choices(kinds, options.direct, *whole, roles, options.reduce, mark, iri)
        edition = Edition(workspace, choices)
    if mark is not None:
        from owlreason.notation.lexical import OBO_IN_OWL

        output.more_prefixes["oboInOwl"] = OBO_IN_OWL
    if not options.only_inferred:
        write_input(job, output, edition)
    else:
        output.write(
            edition.ontology(Ontology()) if output.holds_axioms else edition.added_triples()
        )
    for warning in () if options.quiet else edition.warnings():
        job.warn(warning)
    fields["inferred"] = edition.inferred
    output.finish(**fields, **({"removed": edition.removed} if options.reduce else {}))
    return DONE
