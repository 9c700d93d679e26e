"""A list of results that is a result itself."""

from __future__ import annotations

from typing import Any, Protocol, TypeVar

from owlreason.explanation.tables import escape, table


class _Result(Protocol):
    def as_json(self) -> Any: ...


Item = TypeVar("Item", bound=_Result)


class Readable:
    """IPython shows it as its `str`, wherever it cannot show HTML."""

    def _repr_pretty_(self, printer: Any, _is_cycle: bool) -> None:
        printer.text(str(self))


class Results(Readable, list[Item]):
    """It has `as_json()` like its items. A notebook shows those with `_cells` as a table."""

    def as_json(self) -> list[Any]:
        return [each.as_json() for each in self]

    def __str__(self) -> str:
        texts = list(map(str, self))
        return ("\n\n" if any("\n" in text for text in texts) else "\n").join(texts) or "[]"

    def _repr_html_(self) -> str | None:
        items: list[Any] = self
        if items and all(hasattr(each, "_cells") for each in items):
            return table(items[0]._HEADS, [each._cells() for each in items])
        return "".join(map(_as_html, items)) or None


def _as_html(item: Any) -> str:
    show = getattr(item, "_repr_html_", None)
    return f"<pre>{escape(str(item))}</pre>" if show is None else str(show())
