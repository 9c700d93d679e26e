"""Writes a rewritten query as SPARQL 1.1."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import count

from owlreason import model as m
from owlreason.logic.rewriting.patterns import (
    INDIVIDUAL_PROPERTIES,
    INDIVIDUAL_TYPES,
    STANDARD,
    TYPE,
    AnyIndividual,
    Constant,
    Pattern,
    Place,
    patterns_of,
)
from owlreason.logic.rewriting.queries import Atom, Query
from owlreason.logic.rewriting.reading import Question
from owlreason.logic.rewriting.rewriter import Union
from owlreason.logic.rewriting.tbox import TBox

Lines = list[str]

# Up to this many alternatives are spelled out with UNION, which every store plans well.
FEW = 8

_NOT_IN_IRI = re.compile(r'[\x00-\x20<>"{}|^`\\]')
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"})
# Some parsers expand \u0022 before anything else, even after a backslash.
_BEFORE_ESCAPE = re.compile(r"(?<=\\)(?=[uU])")


def write_sparql(question: Question, unions: Sequence[Union], tbox: TBox) -> str:
    writer = _Writer(question.variables, tbox)
    # Tests without answer variables come last, so that they filter the whole group.
    ordered = sorted(unions, key=lambda union: not union.variables)
    body = [line for union in ordered for line in writer.union(union)]
    opening = f"SELECT DISTINCT {_names(question.variables)} WHERE" if question.variables else "ASK"
    limit = [] if question.limit is None else [f"LIMIT {question.limit}"]
    return "\n".join([opening + " {", *_indented(body), "}", *limit]) + "\n"


class _Writer:
    def __init__(self, answers: Sequence[m.Variable], tbox: TBox) -> None:
        self.tbox = tbox
        self.names = {variable: f"?{variable.name}" for variable in answers}
        taken = set(self.names.values())
        self.unused = (name for number in count(1) if (name := f"?_{number}") not in taken)

    def union(self, union: Union) -> Lines:
        lines = _union([self._branch(branch, union.variables) for branch in union.branches])
        if not union.variables:
            return _group(lines, "FILTER EXISTS ") if lines else []
        if all(branch.head == union.variables for branch in union.branches):
            return lines
        # BIND needs a scope of its own, which not every engine gives to a plain group.
        return _group(_group(lines, f"SELECT DISTINCT {_names(union.variables)} WHERE "))

    def _branch(self, branch: Query, variables: Sequence[m.Variable]) -> Lines:
        lines = [line for atom in branch.atoms for line in self._atom(atom)]
        for variable, term in zip(variables, branch.head, strict=True):
            if term != variable:
                value = self._variable(term) if isinstance(term, m.Variable) else _expression(term)
                lines.append(f"BIND({value} AS {self._variable(variable)})")
        return lines

    def _atom(self, atom: Atom) -> Lines:
        patterns = patterns_of(atom, self.tbox)
        if isinstance(patterns, AnyIndividual):
            return self._any_individual(patterns)
        alternatives = [self._pattern(each) for whole in patterns for each in _spelled_out(whole)]
        if len(alternatives) == 1 and len(alternatives[0]) > 1:
            return _group(alternatives[0])
        return _union(alternatives)

    def _pattern(self, pattern: Pattern) -> Lines:
        before: Lines = []
        after: Lines = []

        def write(place: Place) -> str:
            if isinstance(place, m.Variable):
                return self._variable(place)
            if place is not None and len(place) == 1 and _is_plain(place[0]):
                return _expression(place[0])
            name = next(self.unused)
            if place is not None and all(map(_is_plain, place)):
                before.append(f"VALUES {name} {{ {' '.join(map(_expression, place))} }}")
            elif place is not None:
                after.append(f"FILTER({' || '.join(_equals(name, each) for each in place)})")
            return name

        subject, predicate, target = map(write, pattern[:3])
        if pattern.datatypes:
            tests = " || ".join(_equals_iri(f"DATATYPE({target})", d) for d in pattern.datatypes)
            after.append(f"FILTER(isLiteral({target}) && ({tests}))")
        return [
            *before,
            f"{subject} {'a' if predicate == f'<{TYPE}>' else predicate} {target} .",
            *after,
        ]

    def _any_individual(self, pattern: AnyIndividual) -> Lines:
        x, kind, other = self._variable(pattern.variable), next(self.unused), next(self.unused)

        def own(allowed: Iterable[str]) -> str:
            outside = " && ".join(f"!STRSTARTS(STR({kind}), {_string(ns)})" for ns in STANDARD)
            return " || ".join([f"({outside})", *[_equals_iri(kind, iri) for iri in allowed]])

        linking = [f"FILTER({own(INDIVIDUAL_PROPERTIES)})"]
        if pattern.annotations:
            linking.append(
                f"FILTER(STR({kind}) NOT IN ({', '.join(map(_string, pattern.annotations))}))"
            )
        typed = [f"{x} a {kind} .", f"FILTER(isBlank({kind}) || {own(INDIVIDUAL_TYPES)})"]
        target = [f"{other} {kind} {x} .", f"FILTER(!isLiteral({x}))", *linking]
        return _union([typed, [f"{x} {kind} {other} .", *linking], target])

    def _variable(self, variable: m.Variable) -> str:
        if variable not in self.names:
            self.names[variable] = next(self.unused)
        return self.names[variable]


def _spelled_out(pattern: Pattern) -> list[Pattern]:
    if 1 < len(pattern.predicate) <= FEW:
        return [pattern._replace(predicate=(iri,)) for iri in pattern.predicate]
    if isinstance(pattern.object, tuple) and 1 < len(pattern.object) <= FEW:
        return [pattern._replace(object=(constant,)) for constant in pattern.object]
    return [pattern]


def _union(alternatives: list[Lines]) -> Lines:
    # Parsers recurse over a run of UNIONs, so a long one is nested.
    while len(alternatives) > 2 * FEW:
        starts = range(0, len(alternatives), 2 * FEW)
        alternatives = [_flat_union(alternatives[at : at + 2 * FEW]) for at in starts]
    return _flat_union(alternatives)


def _flat_union(alternatives: list[Lines]) -> Lines:
    if len(alternatives) < 2:
        return alternatives[0] if alternatives else ["FILTER(1 = 0)"]
    groups = [_group(lines, "UNION " if at else "") for at, lines in enumerate(alternatives)]
    return [line for group in groups for line in group]


def _group(lines: Lines, opening: str = "") -> Lines:
    if len(lines) == 1:
        return [f"{opening}{{ {lines[0].removesuffix(' .')} }}"]
    return [opening + "{", *_indented(lines), "}"]


def _indented(lines: Lines) -> Lines:
    return ["  " + line for line in lines]


def _names(variables: Iterable[m.Variable]) -> str:
    return " ".join(f"?{variable.name}" for variable in variables)


def _is_plain(constant: Constant) -> bool:
    """Whether the constant can be written as a token, and need not be computed."""
    if isinstance(constant, m.Literal):
        return not _BEFORE_ESCAPE.search(constant.lexical) and not _NOT_IN_IRI.search(
            constant.datatype
        )
    return not _NOT_IN_IRI.search(constant.name)


def _expression(constant: Constant) -> str:
    if not isinstance(constant, m.Literal):
        return f"<{constant.name}>" if _is_plain(constant) else f"IRI({_string(constant.name)})"
    text, plain = _string(constant.lexical), _is_plain(constant)
    if constant.language:
        tag = constant.language
        return f"{text}@{tag}" if plain else f"STRLANG({text}, {_string(tag)})"
    if constant.datatype:
        datatype = _expression(m.NamedIndividual(constant.datatype))
        return f"{text}^^{datatype}" if plain else f"STRDT({text}, {datatype})"
    return text


def _equals(name: str, constant: Constant) -> str:
    if isinstance(constant, m.Literal):
        return f"sameTerm({name}, {_expression(constant)})"
    return _equals_iri(name, constant.name)


def _equals_iri(expression: str, iri: str) -> str:
    if _NOT_IN_IRI.search(iri):
        return f"(isIRI({expression}) && STR({expression}) = {_string(iri)})"
    return f"{expression} = <{iri}>"


def _string(text: str) -> str:
    pieces = [f'"{piece.translate(_ESCAPES)}"' for piece in _BEFORE_ESCAPE.split(text)]
    return pieces[0] if len(pieces) == 1 else f"CONCAT({', '.join(pieces)})"
