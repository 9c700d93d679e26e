"""From the text of a query or an update to rdflib's algebra, with errors that name the place."""

from __future__ import annotations

import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from rdflib import BNode, URIRef, Variable
from rdflib.plugins.sparql import algebra, parser
from rdflib.plugins.sparql.parserutils import CompValue
from rdflib.plugins.sparql.sparql import Prologue, Query, Update

from owlreason.errors import InputError
from owlreason.mapping.graphs import exact_literal
from owlreason.model.entities import OWL, RDF, RDFS, XSD

_ALWAYS_KNOWN = {"owl": OWL, "rdf": RDF, "rdfs": RDFS, "xsd": XSD}
# rdflib's grammar is one shared object, which changes itself as it is used.
_GRAMMAR_LOCK = threading.Lock()

# What would make rdflib read from the network or the disk.
_REFUSED = {
    "ServiceGraphPattern": "SERVICE is not supported: a query never reaches the network",
    "Load": "LOAD is not supported: parse the document into the graph instead",
    "UsingClause": "USING is not supported: use WITH or GRAPH instead",
}


def parse_query(
    query: str | Query,
    prefixes: Mapping[str, Any],
    base: str | None = None,
    exact_literals: bool = False,
) -> Query:
    """With `exact_literals`, literals keep their form, as those that we read from files do."""
    if isinstance(query, Query):
        _refuse_outside_access(query.algebra)
        return query
    text = _text_of(query)
    with _located(text):
        declarations, tree = parser.parseQuery(text)
        _refuse_outside_access(tree)
        names = _Names(text, prefixes, base, exact_literals)
        tree = names.resolve(declarations, tree)
        tree = _with_numbered_blanks(tree)
        order = {variable: None for variable in walk(tree) if isinstance(variable, Variable)}
        selects_all = tree.name == "SelectQuery" and not tree.projection
        parsed = algebra.translateQuery([[], tree], names.prologue.base)  # type: ignore[arg-type]
    if selects_all:  # rdflib leaves the columns in the order of a set
        parsed.algebra.PV.sort(key=list(order).index)
    return parsed


def refuse_outside_query(query: str | Query, prefixes: Mapping[str, Any], base: str | None) -> None:
    """For a query that is left to rdflib, which would fetch what SERVICE and FROM name."""
    if parse_query(query, prefixes, base).algebra.datasetClause:
        raise InputError("FROM is not supported here: use GRAPH instead")


def parse_update(update: str | Update, prefixes: Mapping[str, Any]) -> Update:
    if isinstance(update, Update):
        _refuse_outside_access(update.algebra)
        return update
    text = _text_of(update)
    with _located(text):
        tree = parser.parseUpdate(text)
        _refuse_outside_access(tree)
        if not tree.request:
            return Update(Prologue(), [])
        names = _Names(text, prefixes, None, exact_literals=False)
        requests = [names.resolve(*pair) for pair in zip(tree.prologue, tree.request, strict=False)]
        resolved = CompValue("Update", prologue=[[] for _ in requests], request=requests)
        return algebra.translateUpdate(resolved, names.prologue.base)


def walk(root: Any) -> Iterator[Any]:
    """Every node and term of a parse tree or an algebra, in the order of the text."""
    pending = [root]
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, CompValue):
            pending.extend(reversed([*dict.values(node), vars(node).get("graph")]))
        elif isinstance(node, list | tuple) or hasattr(node, "as_list"):
            pending.extend(reversed(list(node)))


class _Names:
    """Resolves prefixed names, since rdflib keeps only one prefix for each namespace."""

    def __init__(
        self, text: str, prefixes: Mapping[str, Any], base: str | None, exact_literals: bool
    ) -> None:
        self._text = text
        self._prefixes = _ALWAYS_KNOWN | {name: str(iri) for name, iri in prefixes.items()}
        self._exact_literals = exact_literals
        self.prologue = Prologue()
        self.prologue.base = base or ""

    def resolve(self, declarations: Any, tree: Any) -> Any:
        for declaration in declarations:
            iri = str(self.prologue.absolutize(declaration.iri))
            if declaration.name == "Base":
                self.prologue.base = iri
            else:
                self._prefixes[declaration.prefix or ""] = iri
        return algebra.traverse(tree, visitPost=self._term)

    def _term(self, node: Any) -> Any:
        if isinstance(node, CompValue):
            if node.name == "pname":
                return self._iri(node.prefix or "", node.localname or "")
            if node.name == "literal" and self._exact_literals:
                return exact_literal(str(node.string), node.datatype or "", node.lang or "")
            if node.name == "InversePath":  # rdflib's parser forgets which property it was
                raise InputError("^ inside !( ) is not supported: write ^!p instead")
        return algebra.translatePName(node, self.prologue)

    def _iri(self, prefix: str, local: str) -> URIRef:
        if prefix in self._prefixes:
            return URIRef(self._prefixes[prefix] + local.replace("\\", ""))
        found = re.search(rf"(?<![\w<]){re.escape(f'{prefix}:{local}')}", self._text)
        before = self._text[: found.start() if found else 0]
        line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
        raise InputError(f"the prefix {prefix}: is not declared", None, line, column)


def _with_numbered_blanks(tree: Any) -> Any:
    """rdflib sorts patterns by their terms, so random labels would reach the order of answers."""
    labels: dict[BNode, BNode] = {}

    def relabel(node: Any) -> BNode | None:
        if not isinstance(node, BNode):
            return None
        return labels.setdefault(node, BNode(f"b{len(labels)}"))

    return algebra.traverse(tree, visitPost=relabel)


def _text_of(query: object) -> str:
    if not isinstance(query, str):
        raise InputError(f"SPARQL is text or a prepared query, not {type(query).__name__}")
    return query


@contextmanager
def _located(text: str) -> Iterator[None]:
    try:
        with _GRAMMAR_LOCK:
            yield
    except InputError:
        raise
    except RecursionError:
        raise InputError("the query is too long or too deeply nested for rdflib's parser") from None
    except Exception as error:  # rdflib raises many kinds, plain Exception among them
        line, column = getattr(error, "lineno", None), getattr(error, "col", None)
        if line is None:
            raise InputError(f"not valid SPARQL: {error}") from None
        rest = text.split("\n")[line - 1].expandtabs()[(column or 1) - 1 :].strip()
        found = f"cannot read on from {rest[:30]!r}" if rest else "the text ends too early"
        raise InputError(f"not valid SPARQL: {found}", None, line, column) from None


def _refuse_outside_access(tree: Any) -> None:
    for node in walk(tree):
        if isinstance(node, CompValue) and node.name in _REFUSED:
            raise InputError(_REFUSED[node.name])
