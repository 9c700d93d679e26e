"""What a command works with: its options, its input, and the ways to answer."""

from __future__ import annotations

import os
import re
import sys
import time
import warnings
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypedDict

from owlreason.budget import Budget
from owlreason.cli.colours import has_colours, painted
from owlreason.cli.progress import ProgressBar, WatchedBudget
from owlreason.engine.compilation import is_compiled
from owlreason.errors import IncompleteWarning, InputError
from owlreason.workspace.calls import UNCOMPILED, Policy

if TYPE_CHECKING:
    from owlreason.model.entities import Named
    from owlreason.model.ontology import Ontology
    from owlreason.services.knowledge import KnowledgeBase
    from owlreason.workspace.sources import FileOptions, Snapshot
    from owlreason.workspace.workspace import Workspace

    class Limits(TypedDict):
        strict: bool
        timeout: float | None


DONE, NO, BAD_INPUT, UNKNOWN = range(4)
_ADVICE = "(--all lists them)"


class Job:
    """One run of a command. The time limit covers all of it.

    Set `annotations` before the input is first used, if the command needs annotation axioms.
    """

    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.annotations = False
        is_watched = not options.quiet and sys.stderr is not None and sys.stderr.isatty()
        self._bar = ProgressBar()
        limits = options.timeout, options.max_memory
        self.budget = WatchedBudget(*limits, self._bar) if is_watched else Budget(*limits)
        self._seconds: dict[str, float] = {}
        self._warned: set[str] = set()

    def __enter__(self) -> Job:
        return self

    def __exit__(self, *_: object) -> None:
        self._bar.close()
        if os.environ.get("OWLREASON_PHASES") == "1":
            fields = ", ".join(f'"{name}": {spent:.6f}' for name, spent in self._seconds.items())
            print(f"{{{fields}}}", file=sys.stderr)

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        """Count the time of a phase, for the benchmark."""
        start = time.perf_counter()
        try:
            yield
        finally:
            self._seconds[name] = self._seconds.get(name, 0.0) + time.perf_counter() - start

    # The input

    @property
    def file_options(self) -> FileOptions:
        """The options for reading any file, not only the input."""
        given = self.options
        return {
            "catalog": given.catalog,
            "fetch_imports": given.fetch_imports,
            "encoding": given.encoding,
        }

    @cached_property
    def snapshot(self) -> Snapshot:
        return self.read(self.options.files)

    def read(self, files: list[str]) -> Snapshot:
        with self.phase("read"):
            from owlreason.workspace.sources import snapshot_of

            return snapshot_of(
                files,
                self.budget,
                annotations=self.annotations,
                **(self.file_options | {"format": self.options.source_format}),
            )

    def ontology(self) -> Ontology:
        """The axioms, for a command that does not reason."""
        snapshot = self.snapshot
        with self.phase("map"):
            ontology = snapshot.ontology
        self.admit_warnings(snapshot)
        return ontology

    def admit_warnings(self, snapshot: Snapshot) -> None:
        """Tell of what had to be guessed or mended so far; under `--strict`, refuse the latter."""
        if self.options.strict and snapshot.warnings:
            from owlreason.workspace.skipping import refuse_repairs

            refuse_repairs(snapshot.warnings)
        for message in snapshot.warnings:
            self.warn(message)

    @property
    def limits(self) -> Limits:
        """The options of a public function that does the rest of the work."""
        self.budget.check()
        left = self.budget.remaining()
        return {"strict": self.options.strict, "timeout": None if left is None else max(left, 0)}

    @contextmanager
    def relaying_warnings(self) -> Iterator[None]:
        """Show the warnings of a public function as the command's own."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", IncompleteWarning)
            yield
        for each in caught:
            if issubclass(each.category, IncompleteWarning):
                self.warn(each.message)

    @property
    def policy(self) -> Policy:
        given = vars(self.options)
        return Policy(
            given["strict"],
            given.get("on_conflict", "fail"),
            given.get("unique_names", False),
            language=given["language"],
            notation=given["notation"] or self._notation_without_input(),
        )

    def _notation_without_input(self) -> str | None:
        """With no file, that of the question."""
        if self.options.files:
            return None
        from owlreason.files.input.dl_text import is_dl

        return "dl" if is_dl(vars(self.options).get("axiom") or "") else None

    def seems_in_dl(self) -> bool:
        """Whether answers are in DL notation, as far as that shows before the input is read."""
        from owlreason.files.input.dl_text import is_dl_string

        given = self.options
        if given.notation or given.source_format:
            return str(given.notation or given.source_format).lower() == "dl"
        return bool(given.files[0].lower().endswith(".dl") or is_dl_string(given.files[0]))

    @cached_property
    def workspace(self) -> Workspace:
        """The input, ready for questions. What it leaves out has been warned of, or refused."""
        self.ontology()
        with self.phase("normalise"):
            from owlreason.workspace.workspace import Workspace

            workspace = Workspace(
                self.snapshot, self.budget, self.policy, self.warn, timed_calls=False
            )
            workspace.admit()
        return workspace

    def is_consistent(self) -> bool:
        knowledge = self.workspace.knowledge
        if not is_compiled():
            self.warn(UNCOMPILED)
        with self.phase("consistency"):
            return knowledge.is_consistent()

    def consistent_knowledge(self) -> KnowledgeBase:
        """The knowledge base, for a command that has no answer if it is inconsistent."""
        if not self.is_consistent():
            raise self.workspace.inconsistency()
        return self.workspace.knowledge

    def title(self, entity: Named) -> str:
        """An entity's short name, and its label if that says more."""
        return printable(self.workspace.title(entity))

    # The output

    def expect_no_document(self) -> None:
        """For a command that only answers: `--to` is shared, but has no syntax to choose here."""
        chosen = (self.options.to or "text").lower()
        if chosen == "json":
            self.options.json = True
        elif chosen != "text":
            self.warn(f"--to {chosen} has no effect: the answer is text, or JSON with --json")

    @property
    def fold(self) -> int | None:
        """How many of a long list of faults to print."""
        from owlreason.explanation.folding import MOST_LINES

        return None if self.options.all else MOST_LINES

    @property
    def fold_results(self) -> int | None:
        """The same for a list that is the answer itself, of which a pipe must get all."""
        return self.fold if sys.stdout is not None and sys.stdout.isatty() else None

    def answer(self, fields: Mapping[str, object], lines: Iterable[str]) -> None:
        """Print the result: the fields with `--json`, and else the lines."""
        if not self.options.json:
            texts = (with_advice(line) + "\n" for line in lines)
            self.write(map(painted, texts) if has_colours(sys.stdout) else texts)
            return
        self._bar.close()
        print_json(self.with_skipped(fields))

    def with_skipped(self, fields: Mapping[str, object]) -> Mapping[str, object]:
        """The fields, and what was left out if the command has reasoned."""
        if "skipped" in fields or "workspace" not in vars(self):
            return fields
        return {**fields, "skipped": [entry.as_json() for entry in self.workspace.skipped]}

    def write(self, text: str | Iterable[str], destination: str | None = None) -> None:
        """Write text to standard output or, atomically, to a file."""
        from owlreason.files.output.destinations import write_text

        self.hide_progress()
        write_text(text, destination or _standard_output())

    def hide_progress(self) -> None:
        """For good: results are about to appear on the terminal."""
        self._bar.close()

    def warn(self, warning: Warning | str, place: str = "") -> None:
        self._say_once(f"warning: {place}{warning}", warning)

    def note(self, advice: str) -> None:
        self._say_once(f"note: {advice}")

    def _say_once(self, message: str, origin: object = None) -> None:
        if not self.options.quiet and message not in self._warned:
            self._warned.add(message)
            self._bar.hide()
            tell(one_line(message, origin, self.options.all))


def tell(message: str) -> None:
    """Say something on standard error, if there is one to say it on."""
    if sys.stderr is not None:
        with suppress(OSError):
            text = f"owlreason: {with_advice(printable(message))}"
            print(painted(text) if has_colours(sys.stderr) else text, file=sys.stderr, flush=True)


def with_advice(text: str) -> str:
    """Each line that stands for the rest of a list says how to see it."""
    if " more" not in text:
        return text
    return re.sub(r"(?m)^ *(\.\.\. )?and [\d,]+ more( causes)?$", rf"\g<0> {_ADVICE}", text)


def one_line(message: str, origin: object, lists_all: bool) -> str:
    """If its `origin` has a `Summary` of statements, these can be listed below it instead."""
    summary: Any = origin.args[0] if isinstance(origin, Exception) and origin.args else origin
    if not getattr(summary, "entries", None):
        return " ".join(message.splitlines())
    short = summary.heading if lists_all else f"{summary.brief} {_ADVICE}"
    lines = [message.replace(summary, short), *(f"  {e}" for e in summary.entries if lists_all)]
    return "\n".join(" ".join(line.splitlines()) for line in lines)


def json_text(fields: Mapping[str, object]) -> str:
    import json

    return json.dumps(fields, ensure_ascii=False, indent=2) + "\n"


def print_json(fields: Mapping[str, object]) -> None:
    from owlreason.files.output.destinations import write_text

    write_text(json_text(fields), _standard_output())


def printable(text: str) -> str:
    """Text from a file must not steer the terminal."""
    if text.isprintable():
        return text
    return re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: ascii(found[0])[1:-1], text)


def _standard_output() -> str:
    if sys.stdout is None:
        raise InputError("cannot write the output: standard output is closed")
    return "-"
