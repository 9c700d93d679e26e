"""Times the writing back of inferences, beside the peers.

    python -m benchmarks.materialise [lubm1 data ...] [--jobs expand] [--peers reasonable]

infer    `owlreason infer` to N-Triples, whole process; on three small ontologies, beside HermiT
realise  `infer --what classes,types --direct` beside Konclude's realisation, whole process
expand   a parsed Graph, expanded in place, beside the OWL RL engines owlrl and reasonable

Every answer is checked, and a wrong one has no time; the RL engines may miss facts. Prints
Markdown. Results add up from run to run (see --fresh). Exits with 1 on a missed target.
"""

from __future__ import annotations

import sys

from benchmarks.machine import table
from benchmarks.timing import corpus
from benchmarks.timing.corpus import ALL_KINDS, Entry
from benchmarks.timing.runs import TIMEOUT, US, Contestant, Results, arguments, open_results, race
from benchmarks.timing.targets import Targets, phase_table, ratios, seconds

JOBS = {"infer": ("hermit",), "realise": ("konclude",), "expand": ("owlrl", "reasonable")}
LIMITS = {"infer": 60, "realise": 40, "expand": 90}
BESIDE_HERMIT = ("pizza", "wine", "uobm-tbox")
BESIDE_REASONABLE = ("brick-soda", "carcinogenesis", "lubm1")
BESIDE_OWLRL = ("pizza", "wine", *BESIDE_REASONABLE)
DENSE = ("roberts-family", "owl2bench-rl1")


def is_part_of(job: str, entry: Entry) -> bool:
    if job == "realise":
        return entry.group == "data" or entry.name == "roberts-family"
    return job == "infer" or entry.name in BESIDE_OWLRL


def contestants(job: str, entry: Entry, peers: list[str], limit: float) -> list[Contestant]:
    peers = [peer for peer in JOBS[job] if peer in peers]
    if job == "expand":
        return [_in_memory(entry, tool, limit) for tool in (US, *peers)]
    if job == "realise":
        words = ["infer", "--what", "classes,types", "--direct"]
        others = [corpus.konclude(entry, "types", limit) for _ in peers]
        return [corpus.ours(entry, words, ("classes", "types"), limit), *others]
    others = [corpus.jvm(entry, p, ALL_KINDS, limit) for p in peers if entry.name in BESIDE_HERMIT]
    return [corpus.ours(entry, ["infer"], ALL_KINDS, limit), *others]


def _in_memory(entry: Entry, tool: str, limit: float) -> Contestant:
    command = [sys.executable, "-m", "benchmarks.timing.in_memory", tool, limit, entry.source]
    return Contestant(
        tool,
        lambda output: [*command, output],
        lambda output: entry.check(output.read_text("utf-8"), ALL_KINDS, complete=tool == US),
        limit,
        times_itself=True,
    )


def targets(results: Results, entries: list[Entry]) -> Targets:
    def konclude_gives_up(name: str) -> bool:
        result = results.get("realise", name, "konclude")
        return result is not None and result.status == TIMEOUT

    realised = [
        e.name for e in entries if is_part_of("realise", e) and not konclude_gives_up(e.name)
    ]
    answered = [entry.name for entry in entries if entry.match != "none"]
    hermit = ratios(results, "infer", BESIDE_HERMIT, "hermit")
    owlrl = ratios(results, "expand", BESIDE_OWLRL, "owlrl")
    reasonable = ratios(results, "expand", BESIDE_REASONABLE, "reasonable")
    konclude = ratios(results, "realise", realised, "konclude", grace=0.25)
    dense = {name: seconds(results, "infer", name) for name in DENSE}
    found = Targets()
    found.all_right("`infer` matches all the answers", results, "infer", answered)
    found.each("`infer` is faster than HermiT", hermit, 1, as_speedup=True)
    found.each("`expand` is 20 times as fast as owlrl", owlrl, 1 / 20, as_speedup=True)
    found.each("`expand` takes at most 1.5 × reasonable", reasonable, 1.5)
    found.each("Realisation takes at most 3 × (Konclude + 0.25 s)", konclude, 3)
    found.each("`infer` on dense relations takes under 60 s", dense, 60)
    return found


def report(results: Results, job: str, entries: list[Entry]) -> str:
    field = (US, *JOBS[job])
    measured = [entry for entry in entries if results.get(job, entry.name)]
    header = [f"{who} {unit}" for unit in ("s", "MB") for who in field]
    rows = [
        [entry.name, f"{entry.triples:,}"]
        + [results.cell(job, entry.name, who) for who in field]
        + [results.memory(job, entry.name, who) for who in field]
        for entry in measured
    ]
    parts = [f"### {job}\n", table(["Ontology", "Triples", *header], rows)]
    if job != "expand":
        parts.append(
            phase_table(results, job, [e.name for e in measured if is_part_of("realise", e)])
        )
    return "\n".join(parts)


def main() -> int:
    parser = arguments(__doc__, "materialise")
    corpus.add_arguments(parser, tuple(peer for peers in JOBS.values() for peer in peers))
    parser.add_argument("--jobs", nargs="+", choices=JOBS, default=list(JOBS))
    parser.add_argument("--limit", type=float, help=f"seconds for one run (default: {LIMITS})")
    options = parser.parse_args()
    results, entries = open_results(options, "materialise"), corpus.entries(options)
    for job in options.jobs:
        for entry in entries:
            if is_part_of(job, entry) and corpus.is_chosen(entry, options):
                field = contestants(job, entry, options.peers, options.limit or LIMITS[job])
                race(job, entry.name, field, results, options)
    verdicts = targets(results, entries)
    tables = [report(results, job, entries) for job in options.jobs]
    print(*tables, results.remarks(), verdicts, results.machine, sep="\n")
    return int(verdicts.missed)


if __name__ == "__main__":
    sys.exit(main())
