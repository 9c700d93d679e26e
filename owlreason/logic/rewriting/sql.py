"""Writes a rewritten query as SQL that means the same on SQLite, DuckDB and Spark.

The table is `triples(s, p, o)`: three text columns, each term as N-Triples spells it.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence

from owlreason import model as m
from owlreason.logic.rewriting.patterns import (
    INDIVIDUAL_PROPERTIES,
    INDIVIDUAL_TYPES,
    STANDARD,
    STRING,
    TAGGED,
    TYPE,
    AnyIndividual,
    Constant,
    Pattern,
    patterns_of,
)
from owlreason.logic.rewriting.queries import Atom, Query, Term, variables_of
from owlreason.logic.rewriting.reading import Question
from owlreason.logic.rewriting.rewriter import Union
from owlreason.logic.rewriting.tbox import TBox

TABLE = "triples"

# The engines disagree on a backslash and on a doubled quote inside a string, and share no
# function that makes a character. In each of them these two expressions start with the one
# wanted. Spark also expands ${...} anywhere in a statement, so "$" is kept apart from "{".
_AWKWARD = {"\\": r"substr('\\', 1, 1)", "'": r"substr('''' || '\u0027', 1, 1)", "$": "'$'"}

# SQLite bounds the terms of a compound SELECT, the tables of a join and an expression's depth.
_WIDEST = 50

Source = tuple[str, Sequence[m.Variable]]
"""The name of a subquery, and the variable in each of its columns c0, c1, ..."""


def column_names(variables: Iterable[m.Variable]) -> list[str]:
    """`v_` and each variable's name, made plain: the engines share no way to quote a name."""
    names: list[str] = []
    for variable in variables:
        name = "v_" + re.sub(r"[^a-z0-9]", "_", variable.name.lower())
        while name in names:
            name += "_"
        names.append(name)
    return names


def write_sql(
    question: Question, unions: Sequence[Union], tbox: TBox, spell: Callable[[Constant], str]
) -> str:
    """`spell` gives a term as the table holds it. An ASK query has one row for yes, none for no."""
    writer = _Writer(tbox, spell)
    sources = [writer.union(union) for union in unions]
    select = writer.join(sources, question.variables, column_names(question.variables))
    limit = "" if question.limit is None else f"\nLIMIT {question.limit}"
    parts = ",\n".join(f"{name} AS (\n  {body}\n)" for body, name in writer.subqueries.items())
    return (f"WITH {parts}\n" if parts else "") + select + limit + "\n"


def quoted(text: str) -> str:
    """An expression whose value is the text."""
    pieces = [_AWKWARD.get(piece, f"'{piece}'") for piece in re.split(r"([\\'$])", text) if piece]
    while len(pieces) > 1:
        starts = range(0, len(pieces), _WIDEST)
        pieces = ["(" + " || ".join(pieces[at : at + _WIDEST]) + ")" for at in starts]
    return pieces[0] if pieces else "''"


class _Writer:
    def __init__(self, tbox: TBox, spell: Callable[[Constant], str]) -> None:
        self.tbox = tbox
        self.spell = spell
        self.subqueries: dict[str, str] = {}

    def union(self, union: Union) -> Source:
        [first, *others] = union.branches
        if not others and len(first.atoms) == 1 and not first.hidden_variables():
            source = self._atom(first.atoms[0])
            if first.head == union.variables:
                return source
        return self._subquery([self._branch(branch) for branch in union.branches]), union.variables

    def join(self, sources: list[Source], head: Sequence[Term], names: Sequence[str]) -> str:
        while len(sources) > _WIDEST:
            variables = list(dict.fromkeys(v for _, some in sources[:_WIDEST] for v in some))
            inner = self.join(sources[:_WIDEST], variables, _numbered(variables))
            sources = [(self._subquery([inner]), variables), *sources[_WIDEST:]]
        columns: dict[Term, str] = {}
        tables = []
        for number, (name, bound) in enumerate(sources):
            own = {variable: f"t{number}.c{at}" for at, variable in enumerate(bound)}
            shared = " AND ".join(f"{columns[v]} = {own[v]}" for v in own if v in columns)
            joiner = "FROM" if not number else "JOIN" if shared else "CROSS JOIN"
            tables.append(f" {joiner} {name} t{number}" + (f" ON {shared}" if shared else ""))
            columns.update((v, column) for v, column in own.items() if v not in columns)
        values = [columns[t] if isinstance(t, m.Variable) else self._term(t) for t in head]
        return f"SELECT DISTINCT {_selection(values, names)}{''.join(tables)}"

    def _branch(self, branch: Query) -> str:
        sources = [self._atom(atom) for atom in branch.atoms]
        return self.join(sources, branch.head, _numbered(branch.head))

    def _atom(self, atom: Atom) -> Source:
        variables = variables_of([atom])
        patterns = patterns_of(atom, self.tbox)
        if isinstance(patterns, AnyIndividual):
            return self._subquery(self._any_individual(patterns)), variables
        nothing = (
            f"SELECT {_selection(['s' for _ in variables], _numbered(variables))} FROM {TABLE}"
        )
        selects = [self._pattern(pattern, variables) for pattern in patterns]
        return self._subquery(selects or [nothing + " WHERE 1 = 0"]), variables

    def _subquery(self, selects: list[str]) -> str:
        """The name of a subquery for the union of the statements."""
        while len(selects) > _WIDEST:
            selects = [*selects[_WIDEST:], f"SELECT * FROM {self._subquery(selects[:_WIDEST])}"]
        body = "\n  UNION ".join(selects)
        if len(selects) == 1 and not body.startswith("SELECT DISTINCT"):
            body = "SELECT DISTINCT" + body.removeprefix("SELECT")
        return self.subqueries.setdefault(body, f"q{len(self.subqueries) + 1}")

    def _pattern(self, pattern: Pattern, variables: Sequence[m.Variable]) -> str:
        columns: dict[m.Variable, str] = {}
        conditions = []
        for column, place in (
            ("p", pattern.predicate),
            ("s", pattern.subject),
            ("o", pattern.object),
        ):
            if isinstance(place, tuple):
                conditions.append(self._among(column, place))
            elif place is not None and columns.setdefault(place, column) != column:
                conditions.append("s = o")
        if pattern.datatypes:
            conditions.append("(" + " OR ".join(map(self._has_datatype, pattern.datatypes)) + ")")
        selection = _selection([columns[v] for v in variables], _numbered(variables))
        return f"SELECT {selection} FROM {TABLE} WHERE {' AND '.join(conditions)}"

    def _has_datatype(self, iri: str) -> str:
        if iri == TAGGED:
            return """(substr(o, 1, 1) = '"' AND substr(o, -1) NOT IN ('"', '>'))"""
        suffix = '"^^' + self.spell(m.NamedIndividual(iri))
        test = f"substr(o, -{len(suffix)}) = {quoted(suffix)}"
        return f"""{test} OR substr(o, -1) = '"'""" if iri == STRING else test

    def _any_individual(self, pattern: AnyIndividual) -> list[str]:
        def among(column: str, iris: Iterable[str]) -> str:
            return self._among(column, [m.NamedIndividual(iri) for iri in iris])

        def own(column: str, allowed: Iterable[str]) -> str:
            tests = [f"substr({column}, 1, {len(ns) + 1}) <> {quoted('<' + ns)}" for ns in STANDARD]
            return f"({' AND '.join(tests)} OR {among(column, allowed)})"

        typed = f"{among('p', [TYPE])} AND {own('o', INDIVIDUAL_TYPES)}"
        linking = own("p", INDIVIDUAL_PROPERTIES)
        if pattern.annotations:
            linking += f" AND NOT ({among('p', pattern.annotations)})"
        return [
            f"SELECT s AS c0 FROM {TABLE} WHERE {typed}",
            f"SELECT s AS c0 FROM {TABLE} WHERE {linking}",
            f"""SELECT o AS c0 FROM {TABLE} WHERE {linking} AND substr(o, 1, 1) <> '"'""",
        ]

    def _among(self, column: str, constants: Sequence[Constant]) -> str:
        values = ", ".join(map(self._term, constants))
        return f"{column} = {values}" if len(constants) == 1 else f"{column} IN ({values})"

    def _term(self, constant: Constant) -> str:
        return quoted(self.spell(constant))


def _numbered(terms: Sequence[Term]) -> list[str]:
    return [f"c{at}" for at in range(len(terms))]


def _selection(values: Sequence[str], names: Sequence[str]) -> str:
    pairs = zip(values, names, strict=True)
    return ", ".join(f"{value} AS {name}" for value, name in pairs) or "1 AS yes"
