"""Times classification beside Konclude, HermiT and ELK: whole process, file to written hierarchy.

    python -m benchmarks.classify [pizza large ...] [--peers konclude] [--plot OUT.svg]

Every answer is checked, and a wrong one has no time. Prints Markdown. Results add up from run to
run (see --fresh), but ratios are only worth quoting from one run. Exits with 1 on a missed target.
"""

from __future__ import annotations

import sys
from pathlib import Path

from benchmarks.machine import table
from benchmarks.timing import corpus
from benchmarks.timing.corpus import Entry
from benchmarks.timing.plot import plot
from benchmarks.timing.runs import US, Contestant, Results, arguments, open_results, race
from benchmarks.timing.targets import Targets, megabytes, phase_table, ratios

JOB = "classify"
PEERS = ("konclude", "hermit", "elk")
KINDS = ("classes",)


def contestants(entry: Entry, peers: list[str], limit: float) -> list[Contestant]:
    found = [corpus.ours(entry, ["classify"], KINDS, limit)]
    for peer in peers:
        if peer == "konclude":
            found.append(corpus.konclude(entry, "classes", limit))
        elif peer == "hermit" or entry.group == "large":  # ELK is for EL ontologies
            found.append(corpus.jvm(entry, peer, KINDS, limit))
    return found


def targets(results: Results, entries: list[Entry]) -> Targets:
    names = [entry.name for entry in entries]
    large = [entry.name for entry in entries if entry.group == "large"]
    hermit, elk = ratios(results, JOB, names, "hermit"), ratios(results, JOB, large, "elk")
    konclude = ratios(results, JOB, names, "konclude", grace=0.25)
    own, other = megabytes(results, JOB, "go"), results.get(JOB, "go", "konclude")
    memory = {"go": own / other.megabytes if own and other and other.megabytes else None}
    found = Targets()
    found.all_right("Every hierarchy matches its answers", results, JOB, names)
    found.each("Faster than HermiT on each", hermit, 1, as_speedup=True)
    found.mean("8 times as fast as HermiT, geometric mean", hermit, 1 / 8, as_speedup=True)
    found.each("Twice as fast as ELK on each large one", elk, 1 / 2, as_speedup=True)
    found.each("At most 3 × (Konclude + 0.25 s) on each", konclude, 3)
    found.mean("At most 1.5 × (Konclude + 0.25 s), geometric mean", konclude, 1.5)
    found.each("Peak memory on go at most 1.5 × Konclude's", memory, 1.5)
    return found


def report(results: Results, entries: list[Entry]) -> str:
    header = ["Ontology", "Classes", "owlreason s", "Konclude s", "HermiT s", "ELK s"]
    rows = [
        [entry.name, f"{entry.classes:,}"]
        + [results.cell(JOB, entry.name, who) for who in (US, *PEERS)]
        + [results.memory(JOB, entry.name, who) for who in (US, "konclude", "hermit")]
        for entry in entries
    ]
    times = table([*header, "owlreason MB", "Konclude MB", "HermiT MB"], rows)
    phases = phase_table(results, JOB, [entry.name for entry in entries])
    return "\n".join([times, results.remarks(), phases])


def main() -> int:
    parser = arguments(__doc__, JOB)
    corpus.add_arguments(parser, PEERS)
    parser.add_argument("--limit", type=float, default=45, help="seconds for one run")
    parser.add_argument("--plot", type=Path, help="an SVG or PNG file to write")
    options = parser.parse_args()
    results = open_results(options, JOB)
    entries = [entry for entry in corpus.entries(options) if entry.group != "data"]
    for entry in entries:
        if corpus.is_chosen(entry, options):
            race(
                JOB, entry.name, contestants(entry, options.peers, options.limit), results, options
            )
    measured = [entry for entry in entries if results.get(JOB, entry.name)]
    verdicts = targets(results, entries)
    print(report(results, measured), verdicts, results.machine, sep="\n")
    if options.plot:
        names = [entry.name for entry in sorted(measured, key=lambda entry: entry.triples)]
        plot(results, JOB, names, "seconds to classify, whole process", options.plot)
    return int(verdicts.missed)


if __name__ == "__main__":
    sys.exit(main())
