"""The report: one HTML page that needs no other file and no network."""

from __future__ import annotations

import json
import math
import os
from base64 import b64encode
from hashlib import sha256
from html import escape
from importlib.resources import files
from string import Template

from owlreason import __version__
from owlreason import model as m
from owlreason.explanation import findings
from owlreason.explanation.conflicts.results import as_html as conflicts_as_html
from owlreason.explanation.explainer import Fault
from owlreason.explanation.tables import code_html, table
from owlreason.explanation.wording import counted, printable
from owlreason.files.documents import DL_STRING
from owlreason.logic.profiles.naming import logic_name
from owlreason.logic.signature import is_logical
from owlreason.report.content import SECONDS_FOR_PROPERTIES, Content
from owlreason.workspace.workspace import Workspace

SECONDS_FOR_REASONS = 5.0
_OPEN_FAULTS = 3
_MOST_FAULTS = 25
_MOST_HEIRS = 12


def page(workspace: Workspace, seconds: float | None) -> str:
    """Text from the ontology is escaped here, or reaches the script as data.

    The seconds are for the answers to "why?"; None is no limit.
    """
    seconds = math.inf if seconds is None else seconds
    faults, script = workspace.explainer.faults(), _asset("report.js")
    content = Content(workspace, faults) if workspace.knowledge.is_consistent() else None
    verdict, mood = _verdict(workspace)
    sections = {"faults": _faults(workspace, faults, content), "conflicts": _conflicts(workspace)}
    data = {} if content is None else content.data(seconds)
    data |= {"command": _command(workspace), "isDl": workspace.notation == "dl"}
    return Template(_asset("page.html")).substitute(
        sections,
        title=_text(_title(workspace)),
        iri=_text(workspace.snapshot.ontology.iri or ""),
        verdict=verdict,
        mood=mood,
        sizes=_sizes(workspace, content),
        limits="" if content is None else _limits(content, len(data["reasons"]), seconds),
        skipped=_skipped(workspace),
        version=__version__,
        style=_asset("report.css"),
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def _limits(content: Content, answered: int, seconds: float) -> str:
    asked, notes = content.inferences, []
    if asked:
        some = f"{answered:,} of the" if answered < asked else "all"
        more = " Each of the others names the command that explains it." * (answered < asked)
        notes.append(
            f"“Why?” is answered for {some} {asked:,} nearest inferences, within a budget of"
            f" {seconds:g} s (<code>--why SECONDS</code>).{more}"
        )
    if not content.has_properties:
        notes.append(
            f"The properties are not shown: their hierarchy takes over {SECONDS_FOR_PROPERTIES} s,"
            " or over half of the time that was left."
        )
    return f'<p id="limits" class="quiet">{" ".join(notes)}</p>' * bool(notes)


def _asset(name: str) -> str:
    return files("owlreason.report").joinpath(name).read_text(encoding="utf-8")


def _text(text: str) -> str:
    return escape(printable(text))


def _title(workspace: Workspace) -> str:
    loaded = workspace.snapshot.files
    first = None if loaded is None else loaded.documents[0]
    return "Ontology" if first is None or first.name == DL_STRING else os.path.basename(first.name)


def _command(workspace: Workspace) -> list[str]:
    """The words that ask for a justification, but for the statement."""
    loaded, policy = workspace.snapshot.files, workspace.policy
    paths = [] if loaded is None else [each.path for each in loaded.given]
    inputs = ["FILE" if path is None else os.path.basename(path) for path in paths] or ["FILE"]
    options = ["--unique-names"] * policy.unique_names
    options += ["--on-conflict", "skip"] * policy.skips_conflicts
    return ["owlreason", "explain", *inputs, *options, "--axiom"]


def _verdict(workspace: Workspace) -> tuple[str, str]:
    if not workspace.knowledge.is_consistent():
        return "Inconsistent", "bad"
    empty = workspace.explainer.unsatisfiable_classes()
    verdict = "Consistent"
    if empty:
        verdict += f", with {counted(len(empty), 'unsatisfiable class', 'unsatisfiable classes')}"
    if workspace.skipped:
        verdict += f"; {counted(len(workspace.skipped), 'statement')} left out"
    return verdict, "doubtful" if empty or workspace.skipped else "good"


def _sizes(workspace: Workspace, content: Content | None) -> str:
    knowledge = workspace.knowledge
    built_in = (m.TOP_OBJECT_PROPERTY, m.BOTTOM_OBJECT_PROPERTY, m.BOTTOM_DATA_PROPERTY)
    properties = [*knowledge.object_properties, *knowledge.data_properties]
    counts = {
        "Logical axioms": sum(map(is_logical, knowledge.axioms)),
        "Classes": len(knowledge.classes) - 2,
        "Properties": sum(name not in built_in for name in properties),
        "Individuals": len(knowledge.individuals),
    }
    if content is not None:
        counts["Inferred links"] = sum(len(row.inferred) for row in content.rows)
        counts["Inferred types"] = sum(len(row[3]) + len(row[4]) for row in content.individuals)
    sizes = {"Logic": logic_name(knowledge.axioms)} | {k: f"{n:,}" for k, n in counts.items()}
    return "".join(f"<div><dt>{name}</dt><dd>{size}</dd></div>" for name, size in sizes.items())


def _faults(workspace: Workspace, faults: list[Fault], content: Content | None) -> str:
    """The causes. All that they take with them is in the tree of classes."""
    if not faults:
        return ""
    explainer, articles = workspace.explainer, []
    for fault in faults[:_MOST_FAULTS]:
        heirs = _heirs(fault, content) if fault.heirs and content else ""
        articles.append(
            f"<article>{findings.as_html(explainer.finding(fault.goal))}{heirs}</article>"
        )
    if len(faults) > _MOST_FAULTS and content:
        rest = _button(content.number[m.NOTHING], f"{len(faults) - _MOST_FAULTS:,} more")
        articles.append(f"<p>And {rest}, among the classes.</p>")
    shown = "".join(articles[:_OPEN_FAULTS])
    if len(faults) > _OPEN_FAULTS:
        summary = f"<summary>{counted(len(faults) - _OPEN_FAULTS, 'more cause')}</summary>"
        shown += f"<details>{summary}{''.join(articles[_OPEN_FAULTS:])}</details>"
    title = "The contradiction" if content is None else "Unsatisfiable classes"
    return f'<section id="faults"><h2>{title}</h2>{shown}</section>'


def _heirs(fault: Fault, content: Content) -> str:
    numbers = [content.number[heir] for heir in fault.heirs[:_MOST_HEIRS]]
    names = [_button(number, content.rows[number].title) for number in numbers]
    if more := len(fault.heirs) - len(names):
        names.append(_button(content.number[fault.goal.names[0]], f"and {more:,} more"))
    return f"<p>{findings.inheriting(len(fault.heirs))}: {', '.join(names)}</p>"


def _button(row: int, text: str) -> str:
    return f'<button class="more" data-row="{row}">{_text(text)}</button>'


def _conflicts(workspace: Workspace) -> str:
    found = workspace.conflicts()
    if not any(conflict.assertions for conflict in found):
        return ""
    advice = "<p>In bold is what <code>--on-conflict skip</code> sets aside.</p>"
    table = conflicts_as_html(found)
    return f'<section id="conflicts"><h2>Conflicts in the data</h2>{table}{advice}</section>'


def _skipped(workspace: Workspace) -> str:
    skipped = workspace.skipped
    if not skipped:
        return "<p>Nothing: every statement was used.</p>"
    rows = [[code_html(printable(entry.statement)), _text(entry.reason)] for entry in skipped]
    listed = table(("Statement", "Reason"), rows)
    return f"<p>What is inferred holds, but more may follow from these.</p>{listed}"
