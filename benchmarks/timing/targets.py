"""Holds results against the project's targets.

A peer's timeout counts as its limit. We are held to a peer's time even where its answer is wrong.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterable, Mapping

from benchmarks.machine import table
from benchmarks.timing.runs import FAILED, OK, US, Results

# For each input, a figure that should be small; None where it was not measured.
Figures = Mapping[str, float | None]


def seconds(results: Results, job: str, name: str) -> float | None:
    """Our time. Without a right answer it is infinite."""
    result = results.get(job, name, US)
    return result and (result.seconds if result.status == OK else math.inf)


def megabytes(results: Results, job: str, name: str) -> float | None:
    result = results.get(job, name, US)
    return result and (result.megabytes if result.status == OK else math.inf)


def ratios(
    results: Results, job: str, names: Iterable[str], peer: str, grace: float = 0
) -> Figures:
    """Our time, divided by the peer's plus `grace`."""
    found: dict[str, float | None] = {}
    for name in names:
        own, other = seconds(results, job, name), results.get(job, name, peer)
        usable = own is not None and other is not None and other.status != FAILED
        found[name] = own / (other.seconds + grace) if usable else None
    return found


class Targets:
    def __init__(self) -> None:
        self._rows: list[tuple[str, str, str]] = []

    @property
    def missed(self) -> bool:
        return any(verdict.startswith("missed") for _, verdict, _ in self._rows)

    def all_right(self, target: str, results: Results, job: str, names: Iterable[str]) -> None:
        times = {name: seconds(results, job, name) for name in names}
        bad = [name for name, spent in times.items() if spent == math.inf]
        self._add(target, times, not bad, ", ".join(f"{n} {results.cell(job, n)}" for n in bad))

    def each(self, target: str, figures: Figures, most: float, as_speedup: bool = False) -> None:
        ranked = sorted(((x, name) for name, x in figures.items() if x is not None), reverse=True)
        over = [pair for pair in ranked if pair[0] > most]
        listed = ranked if len(ranked) <= 5 else over or ranked[:1]
        shown = ", ".join(f"{name} {_show(x, as_speedup)}" for x, name in listed)
        self._add(target, figures, not over, shown if listed is ranked else f"worst: {shown}")

    def mean(self, target: str, figures: Figures, most: float, as_speedup: bool = False) -> None:
        known = [figure for figure in figures.values() if figure is not None]
        mean = statistics.geometric_mean(known) if known else math.nan
        self._add(target, figures, mean <= most, _show(mean, as_speedup))

    def _add(self, target: str, figures: Figures, met: bool, shown: str) -> None:
        measured = sum(figure is not None for figure in figures.values())
        verdict = "met" if met else "missed"
        if not measured:
            verdict, shown = "not measured", ""
        elif measured < len(figures):
            verdict += f" on the {measured} of {len(figures)} measured"
        self._rows.append((target, verdict, shown))

    def __str__(self) -> str:
        return table(["Target", "Verdict", "Figure"], self._rows)


def _show(figure: float, as_speedup: bool) -> str:
    if math.isinf(figure):
        return "(no answer)"
    shown = 1 / figure if as_speedup else figure
    return f"{shown:.0f}" if shown >= 100 else f"{shown:.2f}"


def phase_table(results: Results, job: str, names: Iterable[str]) -> str:
    """Our seconds by phase. The rest is mostly the start of Python."""
    found = {name: r for name in names if (r := results.get(job, name)) and r.status == OK}
    phases = list(dict.fromkeys(phase for result in found.values() for phase in result.phases))
    rows = [
        [name, *[f"{result.phases.get(phase, 0):.2f}" for phase in phases], result]
        for name, result in found.items()
    ]
    return table(["Input", *phases, "whole process"], rows)
