"""Times commands in turn, checks what they write, and keeps the results."""

from __future__ import annotations

import argparse
import hashlib
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from benchmarks.machine import describe

US = "owlreason"
OK, WRONG, TIMEOUT, FAILED = "ok", "wrong", "timeout", "failed"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "owlreason-benchmarks"


@dataclass
class Contestant:
    """`check` is given the output, and returns whether it is right, with a remark."""

    name: str
    command: Callable[[Path], Sequence[object]]
    check: Callable[[Path], tuple[bool, str]]
    limit: float
    times_itself: bool = False  # it prints its own seconds, and keeps to the limit
    suffix: str = ".nt"


@dataclass
class Result:
    status: str = OK
    remark: str = ""
    times: list[float] = field(default_factory=list)
    megabytes: float = 0
    phases: dict[str, float] = field(default_factory=dict)

    @property
    def seconds(self) -> float:
        """The median; after a timeout, the limit."""
        return statistics.median(self.times)

    def __str__(self) -> str:
        if self.status == TIMEOUT:
            return f">{self.seconds:g}"
        return f"{self.seconds:.2f}" if self.status == OK else self.status


class Results:
    """By job, input and contestant. A new run replaces only what it measures again."""

    def __init__(self, path: Path, fresh: bool = False) -> None:
        self.path = path
        saved = json.loads(path.read_text()) if path.exists() and not fresh else {}
        self.machine = saved.get("machine", describe())
        self._all = {key: Result(**entry) for key, entry in saved.get("results", {}).items()}

    def get(self, job: str, name: str, contestant: str = US) -> Result | None:
        return self._all.get(f"{job}/{name}/{contestant}")

    def cell(self, job: str, name: str, contestant: str = US) -> str:
        return str(self.get(job, name, contestant) or "")

    def memory(self, job: str, name: str, contestant: str = US) -> str:
        result = self.get(job, name, contestant)
        return f"{result.megabytes:.0f}" if result and result.status == OK else ""

    def put(self, job: str, name: str, contestant: str, result: Result) -> None:
        self._all[f"{job}/{name}/{contestant}"] = result
        self.machine = describe()
        results = {key: asdict(entry) for key, entry in sorted(self._all.items())}
        self.path.parent.mkdir(parents=True, exist_ok=True)
        self.path.write_text(json.dumps({"machine": self.machine, "results": results}, indent=1))

    def remarks(self) -> str:
        return "".join(f"- {key}: {r.remark}\n" for key, r in self._all.items() if r.remark)


def arguments(doc: str | None, name: str) -> argparse.ArgumentParser:
    """The options of every timed benchmark."""
    parser = argparse.ArgumentParser(
        description=doc, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--repeats", type=int, default=3)
    add("--repeat-under", type=float, default=10, help="a slower peer runs only once (seconds)")
    add("--cache", type=Path, default=CACHE, help="for converted and generated inputs")
    add("--results", type=Path, help=f"JSON to add to (default: {name}.json in the cache)")
    add("--fresh", action="store_true", help="forget earlier results")
    add("--report", action="store_true", help="measure nothing; print the saved results")
    return parser


def open_results(options: argparse.Namespace, name: str) -> Results:
    options.cache.mkdir(parents=True, exist_ok=True)
    return Results(options.results or options.cache / f"{name}.json", options.fresh)


def our_command(*words: object) -> list[object]:
    """The command installed beside this Python, or else the package that it finds."""
    installed = shutil.which(US, path=Path(sys.executable).parent)
    return [*([installed] if installed else [sys.executable, "-m", US]), *words, "--quiet"]


def race(
    job: str, name: str, field: Sequence[Contestant], results: Results, options: argparse.Namespace
) -> None:
    """Run the contestants in turn, round after round, so that noise falls on all alike."""
    found = {contestant.name: Result() for contestant in field}
    checked: dict[tuple[str, bytes], tuple[bool, str]] = {}
    for _ in range(options.repeats):
        for contestant in field:
            result = found[contestant.name]
            slow = contestant.name != US and max(result.times, default=0) > options.repeat_under
            if result.status == OK and not slow:
                _run_once(contestant, result, checked)
    for contestant in field:
        results.put(job, name, contestant.name, found[contestant.name])
    print(
        job, name, *[f"{who} {result}" for who, result in found.items()], sep="  ", file=sys.stderr
    )


def _run_once(
    contestant: Contestant, result: Result, checked: dict[tuple[str, bytes], tuple[bool, str]]
) -> None:
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "out" + contestant.suffix)
        patience = contestant.limit * (3 if contestant.times_itself else 1)
        stopwatch = [sys.executable, "-IS", Path(__file__).with_name("stopwatch.py"), patience]
        run = subprocess.run(
            [str(word) for word in [*stopwatch, *contestant.command(output)]],
            capture_output=True,
            text=True,
            errors="replace",
            env={**os.environ, "OWLREASON_PHASES": "1"},
            check=False,
        )
        if run.returncode:
            result.status, result.remark = FAILED, run.stderr.strip().rpartition("\n")[2]
            return
        *printed, seconds, megabytes, code = run.stdout.split()
        spent = float(printed[-1] if contestant.times_itself and code == "0" else seconds)
        result.megabytes = max(result.megabytes, float(megabytes))
        if float(seconds) >= patience or (code == "0" and spent >= contestant.limit):
            result.status, result.times = TIMEOUT, [contestant.limit]
        elif code != "0" or not output.exists():
            last_words = run.stderr.strip().rpartition("\n")[2][:200]
            result.status, result.remark = FAILED, f"exit code {code}. {last_words}"
        else:
            result.times.append(spent)
            if spent <= result.seconds:
                result.phases = _phases(run.stderr)
            with output.open("rb") as file:
                key = contestant.name, hashlib.file_digest(file, "sha256").digest()
            if key not in checked:
                checked[key] = contestant.check(output)
            right, result.remark = checked[key]
            result.status = OK if right else WRONG


def _phases(log: str) -> dict[str, float]:
    lines = [line for line in log.splitlines() if line.startswith('{"')]
    found = json.loads(lines[-1]) if lines else {}
    return {name: seconds for name, seconds in found.items() if isinstance(seconds, float)}
