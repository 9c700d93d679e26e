"""`infer --data` on generated university data. Needs the `benchmark` extra, and Java for Spark.

    python -m benchmarks.large_data [--parts memory growth spark] [--scale 0.1] [--folder DIR]

memory  four million triples on DuckDB, beside `infer` in memory
growth  five million and fifty million, under --max-memory 4G, in turns
spark   one million on two executor processes, beside DuckDB

Every answer is checked against what follows by construction. The folder needs about 20 GB.
Prints Markdown. Exits with 1 on a wrong answer or a missed target.
"""

from __future__ import annotations

import argparse
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from benchmarks import machine
from benchmarks.generators import university
from benchmarks.timing import stopwatch
from benchmarks.timing.clocks import timed_processes
from benchmarks.timing.runs import our_command

PARTS = ("memory", "growth", "spark")
MOST_GROWTH = 13
TURNS = 3  # a machine's speed drifts, and the smaller run is over in seconds
LIMIT_SECONDS = 7200


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float
    megabytes: float
    is_right: bool


def digest(lines: Iterable[str]) -> tuple[int, int]:
    """The same for the same lines in any order, without holding them."""
    count = total = 0
    for line in lines:
        count, total = count + 1, total + hash(line)
    return count, total


class Bench:
    def __init__(self, folder: Path) -> None:
        self.rows: list[list[str]] = []
        self.ontology = folder / "university.ttl"
        self._expected: dict[int, tuple[int, int]] = {}
        self._output = folder / "new.nt"
        self.ontology.write_text(university.ONTOLOGY, "utf-8")

    def data(self, size: int) -> Path:
        path = self.ontology.with_name(f"{size}.nt")
        if size in self._expected:
            return path
        with path.open("w", encoding="utf-8") as file:

            def entailed() -> Iterable[str]:
                for line, is_asserted in university.facts(size):
                    if is_asserted:
                        file.write(line)
                    else:
                        yield line

            self._expected[size] = digest(entailed())
        return path

    def run(self, size: int, way: str, *options: object) -> Run:
        """The data's file comes after the options."""
        words = [*options, self.data(size)]
        command = our_command("infer", self.ontology, *words, "--strict", "-o", self._output)
        timed = [sys.executable, stopwatch.__file__, LIMIT_SECONDS, *command]
        printed, cpu_seconds = timed_processes(
            lambda: subprocess.check_output(list(map(str, timed)))
        )
        seconds, megabytes, code = map(float, printed.split()[-3:])
        is_right = False
        if code == 0:
            with self._output.open(encoding="utf-8") as lines:
                about_data = (line for line in lines if line.startswith("<" + university.DATA))
                is_right = digest(about_data) == self._expected[size]
            self._output.unlink()
        # Spark's own processes are not counted.
        used = ["-", "-"] if "--master" in words else [f"{cpu_seconds:.1f}", f"{megabytes:,.0f}"]
        sizes = [f"{size:,}", f"{self._expected[size][0]:,}"]
        self.rows.append([*sizes, way, f"{seconds:.1f}", *used, "yes" if is_right else "NO"])
        print(*self.rows[-1], sep=" | ", file=sys.stderr, flush=True)
        return Run(seconds, cpu_seconds, megabytes, is_right)


def memory(bench: Bench, scale: float) -> tuple[str, bool]:
    size = round(4_000_000 * scale)
    usual = bench.run(size, "in memory", "--only-inferred")
    ours = bench.run(size, "DuckDB", "--data")
    ratio = ours.seconds / usual.seconds
    said = f"DuckDB takes {ratio:.2f} × the time in memory, and at most 1 is the target."
    return said, ours.is_right and usual.is_right and ratio <= 1


def growth(bench: Bench, scale: float) -> tuple[str, bool]:
    limit = f"{max(round(4096 * scale), 400)}M"
    runs = [
        bench.run(round(size * scale), f"DuckDB, {limit}", "--max-memory", limit, "--data")
        for size in (5_000_000, 50_000_000) * TURNS
    ]
    pairs = list(zip(runs[::2], runs[1::2], strict=True))
    ratio = statistics.median(large.seconds / small.seconds for small, large in pairs)
    by_cpu = statistics.median(large.cpu_seconds / small.cpu_seconds for small, large in pairs)
    said = (
        f"Ten times the data take {ratio:.1f} × the time and {by_cpu:.1f} × the CPU time,"
        f" and at most {MOST_GROWTH} is the target."
    )
    return said, all(run.is_right for run in runs) and ratio <= MOST_GROWTH


def spark(bench: Bench, scale: float) -> tuple[str, bool]:
    size, master = round(1_000_000 * scale), "local-cluster[2,1,1024]"
    runs = [
        bench.run(size, "DuckDB", "--data"),
        bench.run(size, f"Spark, {master}", "--master", master, "--data"),
    ]
    return "Spark is to give the same rows as DuckDB.", all(run.is_right for run in runs)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the sizes and the limit")
    parser.add_argument("--folder", help="for the files (default: the system's)")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.folder) as folder:
        bench = Bench(Path(folder))
        targets = [globals()[part](bench, options.scale) for part in options.parts]
    header = ["Triples", "New", "Way", "Seconds", "CPU seconds", "Peak MB", "Right"]
    print(machine.table(header, bench.rows))
    print(*(f"- {said} {'Met' if met else 'MISSED'}." for said, met in targets), sep="\n")
    print(f"\n{machine.describe()}")
    return int(not all(met for _, met in targets))


if __name__ == "__main__":
    sys.exit(main())
