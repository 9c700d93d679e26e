"""A theory as a TPTP problem, or as text for people."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.datatypes import is_opaque, literal_of
from owlreason.logic.first_order.formulas import READABLE, TPTP, spell
from owlreason.logic.first_order.theory import Theory
from owlreason.logic.first_order.translation import DataConstant
from owlreason.logic.signature import local_name
from owlreason.model.entities import Named

PREFIXES: dict[type, str] = {
    m.Class: "c",
    m.ObjectProperty: "r",
    m.DataProperty: "d",
    m.Datatype: "t",
    m.NamedIndividual: "i",
}


def write_tptp(theory: Theory, budget: Budget) -> str:
    """A problem in TPTP's first-order form, in ASCII, with a legend of its symbols."""
    symbols = _TptpSymbols()
    groups = [("background", theory.background), ("axiom", theory.axioms)]
    lines = [
        f"fof({label}_{number}, axiom, {spell(formula, TPTP, symbols.name, budget)})."
        for label, formulas in groups
        for number, formula in enumerate(formulas, 1)
    ]
    if theory.conjecture is not None:
        lines.append(
            f"fof(goal, conjecture, {spell(theory.conjecture, TPTP, symbols.name, budget)})."
        )
    legend = [
        f"% {symbol}: {_ascii(thing.name)}"
        for thing, symbol in symbols.given.items()
        if isinstance(thing, m.Entity)
    ]
    # Provers reject a file without formulas.
    return "\n".join(legend + (lines or ["fof(empty, axiom, $true)."])) + "\n"


def write_readable(theory: Theory, render: Callable[[m.Construct], str], budget: Budget) -> str:
    """One formula a line. `render` spells names and literals."""

    def name(thing: Hashable) -> str:
        if isinstance(thing, DataConstant):
            return render(literal_of(thing.value))
        if not isinstance(thing, m.Construct):
            return f"${thing}"
        text = render(thing)
        # An individual must not look like a variable.
        return f"'{text}'" if re.fullmatch(r"[xyz]|x\d+", text) else text

    lines = [spell(formula, READABLE, name, budget) for formula in theory.axioms]
    if theory.background:
        lines += ["", "# What OWL takes for granted"]
        lines += [spell(formula, READABLE, name, budget) for formula in theory.background]
    return "".join(line + "\n" for line in lines)


class _TptpSymbols:
    """One plain symbol for each name; a punned IRI has one for each kind."""

    def __init__(self) -> None:
        self.given: dict[Hashable, str] = {}
        self._uses: dict[str, int] = {}

    def name(self, thing: Hashable) -> str:
        if thing not in self.given:
            self.given[thing] = self._invent(thing)
        return self.given[thing]

    def _invent(self, thing: Hashable) -> str:
        if isinstance(thing, DataConstant):
            if is_opaque(thing.value):
                return self._unique("v", "unknown")
            # In TPTP, different texts in double quotes are different objects.
            literal = literal_of(thing.value)
            kind = f"@{literal.language}" if literal.language else local_name(literal.datatype)
            return f'"{_ascii(literal.lexical)}^{_ascii(kind)}"'
        if isinstance(thing, m.AnonymousIndividual):
            return self._unique("b", "node")
        if isinstance(thing, Named):
            word = re.sub(r"[^A-Za-z0-9]", "_", local_name(thing.name))
            return self._unique(PREFIXES[type(thing)], word)
        return str(thing)

    def _unique(self, prefix: str, word: str) -> str:
        uses = self._uses[prefix + word] = self._uses.get(prefix + word, 0) + 1
        return f"{prefix}{uses if uses > 1 else ''}_{word}"


def _ascii(text: str) -> str:
    """The text with all that could end a comment or a string replaced, one to one."""
    return re.sub(r'[^ -~]|["\\{^]', lambda found: f"{{{ord(found[0]):x}}}", text)
