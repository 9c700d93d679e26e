"""Tables in HTML, styled in place, since a notebook has no style sheet of ours."""

from __future__ import annotations

from collections.abc import Sequence

from owlreason.explanation.folding import MOST_LINES

_MOST_IN_HTML = 2000


def table(heads: Sequence[str], rows: Sequence[Sequence[str]], limit: int = MOST_LINES) -> str:
    """Of cells in HTML, with the later rows behind a click."""

    def part(some: Sequence[Sequence[str]]) -> str:
        body = "".join(_row("td", cells) for cells in some)
        return f"<table>{_row('th', heads) if heads else ''}{body}</table>"

    more, beyond = len(rows) - limit, len(rows) - _MOST_IN_HTML
    if more <= 0:
        return part(rows)
    end = f"<p>And {beyond:,} more, which the JSON form lists.</p>" * (beyond > 0)
    rest = f"<summary>{more:,} more</summary>{part(rows[limit:_MOST_IN_HTML])}{end}"
    return f"{part(rows[:limit])}<details>{rest}</details>"


def escape(text: str) -> str:
    import html  # 2 ms, and each run that leaves something out comes by this module

    return html.escape(text)


def code_html(text: str) -> str:
    return f"<code>{escape(text)}</code>"


def _row(tag: str, cells: Sequence[str]) -> str:
    inner = "".join(f'<{tag} style="text-align:left">{cell}</{tag}>' for cell in cells)
    return f"<tr>{inner}</tr>"
