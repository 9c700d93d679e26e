"""Runs a rewritten query on rdflib, Oxigraph and SQLite. Answers are rows of N-Triples terms."""

import sqlite3
from contextlib import closing

import pyoxigraph

from owlreason import rewrite
from owlreason.mapping.graphs import from_term, to_graph


def on_rdflib(query, triples):
    result = to_graph(triples).query(query)
    if result.type == "ASK":
        return [()] * result.askAnswer
    return [tuple(map(from_term, row)) for row in result]


def on_oxigraph(query, triples):
    store = pyoxigraph.Store()
    text = "".join(f"{s} {p} {o} .\n" for s, p, o in triples)
    store.load(text, pyoxigraph.RdfFormat.N_TRIPLES, lenient=True)
    result = store.query(query)
    if isinstance(result, pyoxigraph.QueryBoolean):
        return [()] * bool(result)
    return [tuple(map(str, row)) for row in result]


def on_sqlite(query, triples):
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE triples (s TEXT, p TEXT, o TEXT)")
        database.executemany("INSERT INTO triples VALUES (?, ?, ?)", triples)
        return [row[: len(query.columns)] for row in database.execute(query)]


def answers(source, query, triples):
    """The rows on which the three stores agree."""
    as_sparql, as_sql = rewrite(source, query), rewrite(source, query, to="sql")
    rows = sorted(on_sqlite(as_sql, triples))
    assert sorted(on_oxigraph(as_sparql, triples)) == rows, as_sparql
    assert sorted(on_rdflib(as_sparql, triples)) == rows, as_sparql
    assert len(set(rows)) == len(rows)
    return set(rows)
