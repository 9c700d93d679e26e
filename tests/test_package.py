"""The package's public names, and `load`."""

import subprocess
import sys
import tomllib

import pytest
from rdflib import RDF, BNode, Graph

import owlreason
from tests.conftest import PROJECT
from tests.support import EX, save


def test_every_public_name_resolves():
    assert sorted(owlreason._HOMES) == sorted(owlreason.__all__)
    for name in owlreason.__all__:
        assert getattr(owlreason, name).__name__ == name
    assert owlreason.model.Class(EX.A).iri == EX.A
    assert not hasattr(owlreason, "reason")


def test_the_version_is_the_projects():
    project = tomllib.loads((PROJECT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert owlreason.__version__ == project["version"]


def test_importing_the_package_imports_nothing_else():
    code = "import sys; a = set(sys.modules); import owlreason; print(*set(sys.modules) - a)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout.split() == ["owlreason"]


def test_load_merges_imports_and_keeps_literals(tmp_path):
    save(tmp_path / "terms.ttl", ":terms a owl:Ontology . :A rdfs:subClassOf :B .")
    main = ':main a owl:Ontology ; owl:imports :terms . :a a :A ; :d "007"^^xsd:integer .'
    graph = owlreason.load(save(tmp_path / "main.ttl", main))
    assert str(graph.value(EX.a, EX.d)) == "007"
    assert str(dict(graph.namespaces())[""]) == str(EX)
    assert set(owlreason.infer(graph, strict=True)) == {(EX.a, RDF.type, EX.B)}


def test_an_import_found_under_another_name_stays_satisfied(tmp_path):
    save(tmp_path / "terms.ttl", ":renamed a owl:Ontology . :A rdfs:subClassOf :B .")
    (tmp_path / "catalog-v001.xml").write_text(
        '<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">'
        f'<uri name="{EX.terms}" uri="terms.ttl"/></catalog>'
    )
    graph = owlreason.load(save(tmp_path / "main.ttl", ":main owl:imports :terms . :a a :A ."))
    assert owlreason.Reasoner(graph, strict=True).is_instance(EX.a, EX.B)


def test_load_tells_of_a_missing_import(tmp_path):
    path = save(tmp_path / "main.ttl", ":main a owl:Ontology ; owl:imports <urn:absent> .")
    with pytest.warns(owlreason.IncompleteWarning, match="urn:absent"):
        assert len(owlreason.load(path)) == 2
    with pytest.raises(owlreason.InputError, match="urn:absent"):
        owlreason.load(path, strict=True)


def test_loaded_graphs_do_not_share_blank_nodes_by_accident(tmp_path):
    first, second = (save(tmp_path / f"{name}.ttl", f"[] a :{name} .") for name in "AB")
    merged = owlreason.load(first) + owlreason.load(second)
    assert len({node for node in merged.subjects() if isinstance(node, BNode)}) == 2
    assert set(owlreason.load(first)) == set(owlreason.load(str(first)))


@pytest.mark.parametrize("source", [7, Graph(), [], [None]])
def test_load_refuses_what_is_no_file(source):
    with pytest.raises(owlreason.InputError):
        owlreason.load(source)
