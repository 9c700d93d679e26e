"""Reads the conjunctive part of SPARQL."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any, NamedTuple

import rdflib
from rdflib.paths import InvPath, SequencePath
from rdflib.plugins.sparql import algebra, parser
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Prologue

from owlreason import model as m
from owlreason.errors import InputError
from owlreason.logic.rewriting.queries import Atom, Link, Member, Query, Term, variables_of
from owlreason.logic.rewriting.tbox import Role, TBox
from owlreason.logic.signature import BUILT_IN_ANNOTATIONS
from owlreason.model.entities import OWL, RDF, RDFS

STANDARD = (OWL, RDF, RDFS)
CLAUSES = {
    "datasetClause": "FROM",
    "groupby": "GROUP BY",
    "having": "HAVING",
    "orderby": "ORDER BY",
    "valuesClause": "VALUES",
}
PATTERNS = {
    "Bind": "BIND",
    "Filter": "FILTER",
    "GraphGraphPattern": "GRAPH",
    "GroupOrUnionGraphPattern": "UNION",
    "InlineData": "VALUES",
    "MinusGraphPattern": "MINUS",
    "OptionalGraphPattern": "OPTIONAL",
    "ServiceGraphPattern": "SERVICE",
    "SubSelect": "a subquery",
}


class Question(NamedTuple):
    """A query with its answer variables, of which an ASK query has none."""

    query: Query
    variables: tuple[m.Variable, ...]
    limit: int | None


def read_query(text: str, prefixes: Mapping[str, str], tbox: TBox) -> Question:
    """Parse a SELECT or ASK query made of triple patterns. `prefixes` need not be declared."""
    tree = _parse(text, prefixes)
    if tree.name not in ("SelectQuery", "AskQuery"):
        raise InputError("only SELECT and ASK queries can be rewritten")
    for key, clause in CLAUSES.items():
        if key in tree:
            raise _not_conjunctive(clause)
    if tree.limitoffset is not None and "offset" in tree.limitoffset:
        raise _not_conjunctive("OFFSET")
    reader = _Reader(tbox)
    atoms = tuple(atom for triple in _triples(tree.where) for atom in reader.atoms(*triple))
    named = [v for v in variables_of(atoms) if v not in reader.unnamed.values()]
    selected = () if tree.name == "AskQuery" else _selected(tree.projection, named)
    limit = None if tree.limitoffset is None else int(tree.limitoffset.limit)
    return Question(Query(selected, atoms), selected, limit)


def _parse(text: str, prefixes: Mapping[str, str]) -> Any:
    try:
        declarations, tree = parser.parseQuery(text)
        prologue = Prologue()
        known = dict(prefixes)
        for declaration in declarations:
            if declaration.name == "Base":
                prologue.base = declaration.iri
            else:
                known[declaration.prefix or ""] = str(prologue.absolutize(declaration.iri))
        tree = algebra.traverse(tree, visitPost=partial(_resolve, known, prologue))
        return algebra.traverse(tree, visitPost=algebra.translatePath)
    except InputError:
        raise
    except Exception as error:  # rdflib raises many kinds, plain Exception among them
        line, column = getattr(error, "lineno", None), getattr(error, "col", None)
        cause = getattr(error, "msg", error)
        raise InputError(f"not a SPARQL query: {cause}", None, line, column) from None


def _resolve(prefixes: Mapping[str, str], prologue: Any, node: Any) -> Any:
    """Resolve prefixed names here, since rdflib keeps only one prefix for each namespace."""
    if not isinstance(node, CompValue) or node.name != "pname":
        return algebra.translatePName(node, prologue)
    prefix = node.prefix or ""
    if prefix not in prefixes:
        raise InputError(f"the query uses the unknown prefix {prefix}:")
    return rdflib.URIRef(prefixes[prefix] + (node.localname or "").replace("\\", ""))


def _not_conjunctive(feature: str) -> InputError:
    return InputError(f"only conjunctive queries can be rewritten, and this one has {feature}")


def _selected(projection: Any, named: list[m.Variable]) -> tuple[m.Variable, ...]:
    if projection is None:
        return tuple(named)
    if any(item.var is None for item in projection):
        raise _not_conjunctive("an expression in SELECT")
    selected = tuple(dict.fromkeys(m.Variable(item.var) for item in projection))
    for variable in selected:
        if variable not in named:
            raise InputError(f"?{variable.name} is selected but occurs in no triple pattern")
    return selected


def _triples(group: Any) -> Iterator[tuple[Any, Any, Any]]:
    pending = [group]
    while pending:
        part = pending.pop()
        if part.name == "GroupGraphPatternSub":
            pending.extend(reversed(part.part or []))
        elif part.name == "GroupOrUnionGraphPattern" and len(part.graph) == 1:
            pending.append(part.graph[0])
        elif part.name == "TriplesBlock":
            terms = [term for run in part.triples for term in run]
            yield from zip(terms[::3], terms[1::3], terms[2::3], strict=True)
        else:
            raise _not_conjunctive(PATTERNS.get(part.name, part.name))


class _Reader:
    def __init__(self, tbox: TBox) -> None:
        self.tbox = tbox
        self.unnamed: dict[rdflib.BNode, m.Variable] = {}

    def atoms(self, subject: Any, path: Any, target: Any) -> Iterator[Atom]:
        pending = [(subject, path, target)]
        while pending:
            subject, path, target = pending.pop()
            if isinstance(path, InvPath):
                pending.append((target, path.arg, subject))
            elif isinstance(path, SequencePath):
                stops = [subject, *[rdflib.BNode() for _ in path.args[1:]], target]
                pending.extend(reversed(list(zip(stops, path.args, stops[1:], strict=False))))
            elif isinstance(path, rdflib.URIRef):
                yield from self._triple(self._term(subject), str(path), self._term(target))
            elif isinstance(path, rdflib.Variable):
                raise _not_conjunctive("a variable for a property")
            else:
                raise _not_conjunctive("a path with more than / and ^")

    def _triple(self, subject: Term, predicate: str, target: Term) -> list[Atom]:
        if isinstance(subject, m.Literal):
            raise InputError("a literal cannot be the subject of a triple pattern")
        if predicate == RDF + "type":
            if not isinstance(target, m.NamedIndividual):
                raise _not_conjunctive("a variable or a literal for a class")
            _check_not_schema(target.name, m.THING.name, m.NOTHING.name)
            return [Member(self.tbox.below([m.Class(target.name)]), subject)]
        if predicate == m.TOP_OBJECT_PROPERTY.name and not isinstance(target, m.Literal):
            return [Member(frozenset([m.THING]), end) for end in (subject, target)]
        _check_not_schema(predicate, *BUILT_IN_ANNOTATIONS)
        roles = self.tbox.roles_below(Role(predicate))
        return [Link(roles, subject, target, predicate in self.tbox.object_properties)]

    def _term(self, term: Any) -> Term:
        if isinstance(term, rdflib.BNode):
            # No SPARQL variable has a space in its name.
            return self.unnamed.setdefault(term, m.Variable(f"blank {len(self.unnamed)}"))
        if isinstance(term, rdflib.Literal):
            return m.Literal.of(term)
        return m.Variable(term) if isinstance(term, rdflib.Variable) else m.NamedIndividual(term)


def _check_not_schema(iri: str, *allowed: str) -> None:
    if iri.startswith(STANDARD) and iri not in allowed:
        raise InputError(f"only questions about data can be rewritten, not ones with <{iri}>")
