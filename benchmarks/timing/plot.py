"""One row for each ontology, with a mark for each reasoner's time."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from benchmarks.timing.runs import OK, TIMEOUT, US, Results

STYLES = {
    US: ("owlreason", "o", "#0072b2"),
    "konclude": ("Konclude", "s", "#e69f00"),
    "elk": ("ELK", "D", "#009e73"),
    "hermit": ("HermiT", "^", "#cc79a7"),
}


def plot(results: Results, job: str, names: Sequence[str], title: str, path: Path) -> None:
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7.5, 1.4 + 0.21 * len(names)), layout="constrained")
    axes = figure.subplots()
    for who, (label, marker, colour) in STYLES.items():
        found = [(results.get(job, name, who), row) for row, name in enumerate(names)]
        for status, face, text in ((OK, colour, label), (TIMEOUT, "white", f"{label}, stopped")):
            points = [(r.seconds, row) for r, row in found if r and r.status == status]
            if points:
                style = {"marker": marker, "facecolors": face, "edgecolors": colour}
                axes.scatter(*zip(*points, strict=True), s=28, label=text, zorder=3, **style)
    axes.set(xscale="log", xlabel=title, ylim=(len(names) - 0.4, -0.6))
    axes.set_yticks(range(len(names)), names, fontsize=9)
    axes.xaxis.set_major_formatter("{x:g}")
    axes.grid(color="#e5e5e5")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside upper center", ncols=5, frameon=False, fontsize=9)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": job}):
        figure.savefig(path, dpi=130, metadata={"Date": None} if path.suffix == ".svg" else None)
