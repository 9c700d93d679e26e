import json

import pytest
from rdflib import Graph

from owlreason.cli import main
from tests.plugin.support import DATA, EX, PREFIXES, TERMS

AGES = "SELECT ?x ?age { ?x a :Horse OPTIONAL { ?x :measure ?age } } ORDER BY ?x"


@pytest.fixture
def ask(tmp_path, capfd):
    path = tmp_path / "animals.ttl"
    path.write_text(PREFIXES + TERMS + DATA + ':hans :born "2020-01-01Z"^^xsd:date .')

    def run(query, *options):
        code = main(["query", str(path), "-q", "--sparql", query, *options])
        return code, *capfd.readouterr()

    return run


def test_a_table(ask):
    lines = ["x       age", "------  ----------------", ':hans   "7"^^xsd:integer', ":hilda"]
    assert ask(AGES) == (0, "\n".join(lines) + "\n", "")


def test_csv_tsv_and_json(ask, tmp_path):
    assert ask(AGES, "--to", "csv")[1] == f"x,age\r\n{EX.hans},7\r\n{EX.hilda},\r\n"
    assert ask(AGES, "--to", "tsv")[1].splitlines()[::2] == ["?x\t?age", f"<{EX.hilda}>\t"]
    ask(AGES, "-o", str(tmp_path / "out.json"))
    for text in (ask(AGES, "--json")[1], (tmp_path / "out.json").read_text()):
        bindings = json.loads(text)["results"]["bindings"]
        assert bindings[1] == {"x": {"type": "uri", "value": str(EX.hilda)}}
        assert bindings[0]["age"]["value"] == "7"


def test_ask_sets_the_exit_code(ask):
    assert ask("ASK { :hugo a :Animal }")[:2] == (0, "yes\n")
    assert ask("ASK { :hugo a :Horse }")[:2] == (1, "no\n")
    assert ask('ASK { :hans :born "2020-01-01Z"^^xsd:date }')[0] == 0


def test_construct_gives_the_same_bytes_each_time(ask):
    query = "CONSTRUCT { ?x :link [ :to ?y ] } WHERE { ?x :hasAncestor ?y }"
    text = ask(query, "--to", "nt")[1]
    assert len(Graph().parse(data=text, format="nt")) == 6
    assert ask(query, "--to", "nt")[1] == text


def test_bad_queries(ask, tmp_path):
    path = tmp_path / "bad.rq"
    path.write_text("SELECT ?x\n{ ?x a }")
    code, _, error = ask(str(path))
    assert code == 2
    assert "bad.rq, line 2, column 3" in error
    assert ask(AGES, "--to", "turtle")[0] == 2
