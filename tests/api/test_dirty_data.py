"""Conflicts and `on_conflict` as users meet them, in Python and on the command line."""

import json
import pickle

import pytest
from rdflib import RDF, BNode, Graph, Literal

import owlreason
from owlreason.engine.data import Data
from owlreason.explanation.goals import Goal
from owlreason.services.conflicts.trials import Trials
from tests.support import EX, parse, save, triples

SCHEMA = """
:Horse rdfs:subClassOf :Animal ; owl:disjointWith :Donkey .
:weight a owl:DatatypeProperty, owl:FunctionalProperty ; rdfs:range xsd:double .
:rides a owl:ObjectProperty, owl:IrreflexiveProperty ; rdfs:range :Horse .
:mother a owl:ObjectProperty, owl:FunctionalProperty .
:good a :Horse .
"""
DIRTY = SCHEMA + ":both a :Horse, :Donkey . :typo a :Horse ; :weight 3 ."
INFERRED = triples(":good a :Animal . :typo a :Animal .")


def skipping():
    return pytest.warns(owlreason.IncompleteWarning, match="in conflict")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (":a :weight 3 .", "3 is an xsd:integer, and no integer is an xsd:double"),
        (':a :weight "heavy"^^xsd:double .', '"heavy" is not a valid xsd:double'),
        (":a :weight 1e0, 2e0 .", "weight allows one value, but one individual has"),
        (":a :rides :b . :b a :Donkey .", "b would be both Horse and Donkey"),
        (":a :rides :a .", "rides relates nothing to itself"),
        (":a :mother :b, :c . :b owl:differentFrom :c .", "would be the same, but are different"),
        (":a owl:differentFrom :a .", "nothing differs from itself"),
        (":a a owl:Nothing .", "can have no members"),
    ],
)
def test_the_reason_is_in_plain_words(data, reason):
    [conflict] = owlreason.Reasoner(parse(SCHEMA + data)).conflicts()
    assert reason in conflict.reason
    assert set(conflict.triples) == triples(data)
    assert not owlreason.Reasoner([*conflict.assertions, *conflict.axioms]).is_consistent()


def test_a_weakened_axiom_is_shown_as_it_was_written():
    graph = parse(":r a owl:TransitiveProperty, owl:IrreflexiveProperty . :a :r :b . :b :r :a .")
    with pytest.warns(owlreason.IncompleteWarning, match="non-simple"):
        [conflict] = owlreason.Reasoner(graph).conflicts()
    assert conflict.cause == "Irreflexive: r"
    assert conflict.reason.startswith("r relates nothing to itself")


def test_those_of_one_cause_are_grouped():
    records = "".join(f":r{n} a :Horse, :Donkey ; :weight {n} ." for n in range(3))
    found = owlreason.Reasoner(
        parse(SCHEMA + records + ":x :rides :y . :y a :Donkey .")
    ).conflicts()
    sizes = {cause: len(group) for cause, group in found.groups.items()}
    assert sizes == {"Horse DisjointWith Donkey": 4, "weight Range xsd:double": 3}
    assert found.is_complete
    assert pickle.loads(pickle.dumps(found)).as_json() == json.loads(json.dumps(found.as_json()))


def test_clean_data_has_none():
    assert owlreason.Reasoner(parse(SCHEMA)).conflicts() == []


def test_blank_nodes_are_the_callers_own():
    graph = parse(SCHEMA + "[] a :Horse, :Donkey .")
    [conflict] = owlreason.Reasoner(graph).conflicts()
    assert isinstance(conflict.triples[0][0], BNode)
    assert all(triple in graph for triple in conflict.triples)


def test_the_error_has_them_too():
    with pytest.raises(owlreason.InconsistentOntologyError, match="has 2 conflicts") as caught:
        owlreason.infer(parse(DIRTY))
    assert pickle.loads(pickle.dumps(caught.value)).conflicts == caught.value.conflicts
    assert caught.value.conflicts == owlreason.Reasoner(parse(DIRTY)).conflicts()


def test_the_error_gives_a_lower_bound_where_the_search_met_a_limit(monkeypatch):
    monkeypatch.setattr("owlreason.services.conflicts.finding.LARGEST_PROVED", 0)
    with pytest.raises(owlreason.InconsistentOntologyError, match="has at least 2 conflicts"):
        owlreason.infer(parse(DIRTY))


def test_skipping_infers_from_the_rest_and_deletes_nothing():
    graph = parse(DIRTY)
    with skipping():
        owlreason.expand(graph, on_conflict="skip")
    assert set(graph) == triples(DIRTY) | INFERRED


def test_each_assertion_is_skipped_with_its_conflict():
    reasoner = owlreason.Reasoner(parse(DIRTY), on_conflict="skip")
    with skipping():
        skipped = reasoner.skipped
    assert {entry.triple for entry in skipped} == triples(
        ":both a :Horse, :Donkey . :typo :weight 3 ."
    )
    assert all(entry.triple in entry.conflict.triples for entry in skipped)
    assert (reasoner.is_consistent(), len(reasoner.conflicts())) == (True, 2)
    assert reasoner.types(EX.both) == set()
    assert not reasoner.query("ASK { :both a :Donkey }")


def test_strict_refuses_to_skip_and_a_misspelt_policy_is_an_error():
    with pytest.raises(owlreason.InputError, match="strict"):
        owlreason.infer(parse(DIRTY), on_conflict="skip", strict=True)
    with pytest.raises(owlreason.InputError, match="on_conflict"):
        owlreason.infer(parse(DIRTY), on_conflict="ignore")


def test_an_inconsistent_terminology_stays_an_error():
    with pytest.raises(owlreason.InconsistentOntologyError):
        owlreason.infer(parse("owl:Thing rdfs:subClassOf owl:Nothing ."), on_conflict="skip")


def test_the_store_follows_conflicts_as_they_come_and_go():
    graph = Graph(owlreason.OWLReasonStore(parse(SCHEMA + ":a a :Horse ."), on_conflict="skip"))
    animal, donkey = (EX.a, RDF.type, EX.Animal), (EX.a, RDF.type, EX.Donkey)
    assert animal in graph
    graph.add(donkey)
    with skipping():
        assert animal not in graph
    assert donkey in graph
    graph.remove(donkey)
    assert animal in graph
    graph.add((EX.a, EX.weight, Literal(3)))
    with skipping():
        assert animal in graph


def test_the_query_processor_takes_the_option():
    with skipping():
        rows = parse(DIRTY).query(
            "SELECT ?x { ?x a <http://example.org/Horse> }",
            processor="owlreason",
            on_conflict="skip",
        )
    assert {row.x for row in rows} == {EX.good, EX.typo}


def test_the_commands(command, tmp_path):
    def run(*words):
        return command(*words, save(tmp_path / "in.ttl", DIRTY), "-q")[:2]

    code, text = run("check", "--conflicts", "--json")
    assert (code, json.loads(text)["conflicts"]["count"]) == (1, 2)
    assert run("entails", "--axiom", "both Type Animal", "--on-conflict", "skip") == (1, "no\n")
    skipped = json.loads(run("classify", "--on-conflict", "skip", "--json")[1])["skipped"]
    assert [len(entry["conflict"]["triples"]) for entry in skipped] == [2, 2, 1]
    assert "no integer is an xsd:double" in run("report")[1]
    [finding] = json.loads(run("explain", "--max", "9", "--json")[1])["explanations"]
    assert len(finding["justifications"]) == 2
    assert all("Type" in each or "weight 3" in each for each in finding["repairs"][0])


@pytest.mark.parametrize("value", [":c{}", "{}"])
def test_a_huge_conflict_does_not_take_a_test_for_each_assertion(value, monkeypatch):
    tests = []
    for owner, name in (Trials, "are_in_conflict"), (Goal, "follows_from"), (Data, "can_hold"):
        usual = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a, usual=usual: tests.append(1) or usual(*a))
    values = ", ".join(map(value.format, range(250)))
    bound = ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 248 ] ."
    graph = parse(f"{SCHEMA} {bound} :x a :A ; :r {values} .")
    reasoner = owlreason.Reasoner(graph, unique_names=True, on_conflict="skip")
    with skipping():
        assert reasoner.is_instance("good", "Animal")
    with pytest.warns(owlreason.IncompleteWarning, match="there may be more"):
        conflicts = reasoner.conflicts()
    assert [each.cause for each in conflicts] == ["A SubClassOf r max 248"]
    assert (len(conflicts[0].assertions), conflicts.is_complete) == (250, False)
    assert len(tests) < 125
    assert reasoner.skipped[0].as_json()["conflict"]["size"] == 250


def test_a_conflict_is_explained_though_the_rest_cannot_be_decided(monkeypatch):
    from owlreason.services.conflicts import settling

    tries = []

    def too_hard(*arguments):
        tries.append(arguments)
        raise owlreason.ResourceLimitError("no answer in time")

    monkeypatch.setattr(settling, "_without", too_hard)
    reasoner = owlreason.Reasoner("A ⊓ B ⊑ ⊥; x : A; x : B")
    assert [len(each.axioms) for each in reasoner.explain()] == [3]
    with pytest.raises(owlreason.InconsistentOntologyError, match="because"):
        reasoner.infer()
    assert len(tries) == 1
