import random
import sqlite3
from contextlib import closing

import pytest

from owlreason import Reasoner, rewrite
from owlreason import model as m
from owlreason.errors import IncompleteWarning, InputError
from owlreason.logic.rewriting.sql import quoted
from owlreason.mapping.terms import spell
from owlreason.mapping.writer import write_axioms
from tests.logic import generated_ql as generated
from tests.logic import stores
from tests.logic.support import EX, ONTOLOGIES, axioms, ontology

pytestmark = pytest.mark.filterwarnings("error::owlreason.errors.IncompleteWarning")


def answers(text, query):
    """The answers, by local name, over all the triples of the ontology."""
    source = ontology(text)
    rows = stores.answers(source, query, write_axioms(source.axioms))
    return {" ".join(term.removeprefix("<" + EX).removesuffix(">") for term in row) for row in rows}


def test_the_worked_example():
    query = rewrite(ONTOLOGIES / "rewriting.ttl", (ONTOLOGIES / "rewriting.rq").read_text())
    branches = [f"{{ ?x a <{EX}rewriting#{name}> }}" for name in ("A", "C1", "C2", "D")]
    expected = f"SELECT DISTINCT ?x WHERE {{ {' UNION '.join(branches)} }}"
    assert query.split() == expected.split()
    assert query.columns == ("x",)


MOTHERS = """
    SubClassOf(:Person ObjectSomeValuesFrom(:mother :Woman)) SubClassOf(:Woman :Person)
    SubObjectPropertyOf(:mother :parent) InverseObjectProperties(:parent :child)
    ClassAssertion(:Person :a) ObjectPropertyAssertion(:child :c :b)
"""


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT ?x { ?x :parent ?y }", {"a", "b"}),
        ("SELECT * { ?x :parent ?y }", {"b c"}),
        ("SELECT * { ?x :parent [ a :Woman ; :mother [] ] }", {"a"}),
        ("SELECT * { ?x :parent/:child ?y }", {"a a", "b b"}),
        ("SELECT ?y { :a :parent/^:mother ?y }", {"a"}),
        ("SELECT ?x { ?x a owl:Thing }", {"a", "b", "c"}),
        ("SELECT ?x { ?x :child :b . [] a :Woman }", {"c"}),
        ("SELECT ?x { ?x :child :b . [] a :Man }", set()),
        ("ASK { ?x :mother ?y . ?y :mother ?z . ?x a :Woman }", {""}),
        ("ASK { ?x :mother ?x }", set()),
        ("ASK { }", {""}),
        ("SELECT ?_1 { { ?_1 :child [] } } LIMIT 5", {"c"}),
    ],
)
def test_existential_variables(query, expected):
    assert answers(MOTHERS, query) == expected


@pytest.mark.parametrize(
    ("tbox", "query", "patterns"),
    [
        ("SubClassOf(:A :B)", "SELECT ?x { ?x a :A, :B }", 1),
        ("ObjectPropertyDomain(:r :A)", "SELECT * { ?x a :A ; :r ?y }", 1),
        ("SubObjectPropertyOf(:r :s)", "SELECT ?x { ?x :r ?y ; :s ?z ; :r [] }", 1),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "SELECT ?x { ?x a :A ; :r [ a :B ] }", 1),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "SELECT ?x { ?x :r [ a :B ] }", 3),
        ("SubClassOf(:A ObjectSomeValuesFrom(:r :B))", "SELECT ?x { ?x :r [ a :C ] }", 2),
    ],
)
def test_redundant_branches_and_atoms_are_pruned(tbox, query, patterns):
    assert rewrite(ontology(tbox), query).count("<" + EX) == patterns


def test_independent_choices_add_up_and_do_not_multiply():
    tbox = " ".join(f"SubClassOf(:A{i} ObjectSomeValuesFrom(:r{i} :B{i}))" for i in range(70))
    facts = " ".join(f"ClassAssertion(:A{i} :a)" for i in range(70))
    query = "SELECT ?x { " + " ".join(f"?x :r{i} [ a :B{i} ] ." for i in range(70)) + " }"
    assert rewrite(ontology(tbox), query).count("<" + EX) == 3 * 70
    as_sql = rewrite(ontology(tbox), query, "sql")
    assert stores.on_sqlite(as_sql, write_axioms(axioms(facts))) == [(f"<{EX}a>",)]


def test_a_long_hierarchy():
    chain = " ".join(f"SubClassOf(:C{i + 1} :C{i})" for i in range(1500))
    assert answers(chain + " ClassAssertion(:C1500 :a)", "SELECT ?x { ?x a :C0 }") == {"a"}


VALUES = """
    SubDataPropertyOf(:nick :name) DataPropertyRange(:nick xsd:string)
    SubClassOf(DataSomeValuesFrom(:name xsd:string) :Called)
    SubClassOf(:Pet DataSomeValuesFrom(:nick rdfs:Literal))
    SubClassOf(:Robot DataSomeValuesFrom(:name xsd:integer))
    DataPropertyAssertion(:nick :a "Al") DataPropertyAssertion(:name :b "Bo"@en)
    DataPropertyAssertion(:name :c "7"^^xsd:int) DataPropertyAssertion(:name :d "Al"^^xsd:string)
    ClassAssertion(:Pet :e) ClassAssertion(:Robot :f) AnnotationAssertion(rdfs:label :Pet "pet")
"""


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("SELECT ?x { ?x a :Called }", "ade"),
        ("SELECT ?x { ?x :name [] }", "abcdef"),
        ("SELECT ?x { ?x :name 7 }", "c"),
        ("SELECT ?x { ?x :name 'Al' }", "ad"),
        ("SELECT ?x { ?x :name 'Bo'@en }", "b"),
        ("SELECT ?x { ?x :name [ a owl:Thing ] }", ""),
        ("SELECT ?x { ?x a owl:Thing }", "abcdef"),
    ],
)
def test_data_properties(query, expected):
    assert answers(VALUES, query) == set(expected)


def test_a_test_that_the_datatype_does_not_settle_is_reported():
    text = """SubClassOf(DataSomeValuesFrom(:d xsd:integer) :A)
        DataPropertyAssertion(:d :a "1"^^xsd:integer) DataPropertyAssertion(:d :b "x")"""
    with pytest.warns(IncompleteWarning, match="whole datatype"):
        assert answers(text, "SELECT ?x { ?x a :A }") == {"a"}
    assert answers(text, "SELECT ?x { ?x :d 1 }") == {"a"}


def test_axioms_outside_ql_are_reported_and_their_ql_part_is_used():
    text = """TransitiveObjectProperty(:r) ClassAssertion(:A :a)
        EquivalentClasses(:A ObjectIntersectionOf(:B ObjectSomeValuesFrom(:r :C)))"""
    query = "SELECT ?x { ?x a :B ; :r [ a :C ] }"
    with pytest.warns(IncompleteWarning, match="outside OWL 2 QL") as caught:
        rewritten = rewrite(ontology(text), query)
    assert [warning.filename for warning in caught] == [__file__]
    assert [entry.axiom for entry in rewritten.skipped] == axioms(text)[::2]
    assert stores.on_rdflib(rewritten, write_axioms(axioms(text))) == [(f"<{EX}a>",)]
    with pytest.raises(InputError, match="TransitiveObjectProperty is not allowed"):
        rewrite(ontology(text), query, strict=True)


AWKWARD = ["it's", 'say "hi"', "back\\slash", "end\\", "\\' OR 1=1 --", "${x}", "a> . ?x ?p <b"]
AWKWARD += ["two\nlines", "\\u0022", "?", "é😀", "%_"]


@pytest.mark.parametrize("text", AWKWARD)
def test_an_awkward_iri_stays_an_iri(text):
    odd, plain = m.Class(EX + text), m.Class(EX + "A")
    a, b = m.NamedIndividual(EX + "a"), m.NamedIndividual(EX + "b")
    facts = [m.ClassAssertion(odd, a), m.ClassAssertion(m.Class(EX + "Other"), b)]
    source, query = [m.SubClassOf(odd, plain)], f"SELECT ?x {{ ?x a <{plain.name}> }}"
    triples = write_axioms(facts)
    assert stores.on_sqlite(rewrite(source, query, "sql"), triples) == [(spell(a),)]
    assert stores.on_rdflib(rewrite(source, query), triples) == [(spell(a),)]


@pytest.mark.parametrize("text", [text for text in AWKWARD if "\\u" not in text])
def test_an_awkward_literal_stays_a_literal(text):
    name = m.DataProperty(EX + "name")
    facts = [
        m.DataPropertyAssertion(name, m.NamedIndividual(EX + who), m.Literal(value))
        for who, value in (("a", text), ("b", text + "!"))
    ]
    query = f"SELECT ?x {{ ?x <{name.name}> {spell(m.Literal(text))} }}"
    assert stores.answers(facts, query, write_axioms(facts)) == {(f"<{EX}a>",)}


@pytest.mark.parametrize("text", [*AWKWARD, "", "'" * 2000])
def test_quoting_in_sql(text):
    with closing(sqlite3.connect(":memory:")) as database:
        assert database.execute(f"SELECT {quoted(text)}").fetchone() == (text,)


def test_columns_are_distinct_plain_names():
    query = rewrite(ontology(""), "SELECT ?order ?X ?x { ?order :r ?X, ?x }", to="sql")
    assert query.columns == ("v_order", "v_x", "v_x_")
    assert stores.on_sqlite(query, [("<a>", f"<{EX}r>", "<b>")]) == [("<a>", "<b>", "<b>")]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("SELECT ?x { ?x a", "not a SPARQL query"),
        ("SELECT ?x { ?x a nope:A }", "unknown prefix"),
        ("SELECT ?y { ?x a :A }", "occurs in no triple"),
        ("SELECT ?x { ?x a ?c }", "for a class"),
        ("SELECT ?x { ?x ?p :a }", "for a property"),
        ("SELECT ?x { ?x :r+ :a }", "a path"),
        ("SELECT ?x { ?x rdfs:subClassOf :A }", "about data"),
        ("SELECT ?x { ?x a :A OPTIONAL { ?x a :B } }", "OPTIONAL"),
        ("SELECT ?x { ?x a :A FILTER(?x != :a) }", "FILTER"),
        ("SELECT ?x { { ?x a :A } UNION { ?x a :B } }", "UNION"),
        ("SELECT ?x { SELECT ?x { ?x a :A } }", "subquery"),
        ("SELECT ?x FROM :g { ?x a :A }", "FROM"),
        ("SELECT ?x { ?x a :A } ORDER BY ?x", "ORDER BY"),
        ("SELECT ?x { ?x a :A } VALUES ?x { :a }", "VALUES"),
        ("SELECT (COUNT(?x) AS ?n) { ?x a :A }", "expression"),
        ("CONSTRUCT WHERE { ?x a :A }", "SELECT and ASK"),
    ],
)
def test_other_queries_are_refused(query, message):
    with pytest.raises(InputError, match=message):
        rewrite(ontology(""), query)


@pytest.mark.parametrize("seed", range(120))
def test_any_query_has_the_answers_of_the_chase(seed):
    rng = random.Random(seed)
    tbox, abox = generated.tbox(rng), generated.abox(rng)
    selected, atoms = generated.query(rng)
    expected = generated.Chase(tbox + abox, depth=3).answers(selected, atoms)
    assert stores.answers(tbox, generated.sparql(selected, atoms), write_axioms(abox)) == expected


@pytest.mark.parametrize("seed", range(40))
def test_a_tree_query_has_the_answers_of_the_reasoner(seed):
    rng = random.Random(seed)
    tbox, abox = generated.tbox(rng), generated.abox(rng)
    atoms, expression = generated.tree_query(rng)
    reasoner = Reasoner(tbox + abox)
    members = [
        a for a in generated.INDIVIDUALS if reasoner.entails(m.ClassAssertion(expression, a))
    ]
    found = stores.answers(tbox, generated.sparql(["x"], atoms), write_axioms(abox))
    assert found == {(spell(a),) for a in members}
