import gzip
import io
import subprocess
import sys
from pathlib import Path

import pytest
import rdflib
from rdflib.compare import isomorphic

from benchmarks import fuzz_reading
from owlreason import model as m
from owlreason.budget import Budget
from owlreason.errors import InputError, ResourceLimitError
from owlreason.files.input.detection import format_named
from owlreason.files.loading import load
from owlreason.mapping.graphs import to_graph
from owlreason.model.iris import resolve
from tests.conftest import PROJECT

SAMPLES = Path(__file__).parent / "samples"
HARBOURS = ["harbour.ttl", "harbour.rdf", "harbour.jsonld"]
SUBCLASS = "<urn:A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <urn:B>"
OWX = """<Ontology xmlns="http://www.w3.org/2002/07/owl#">
    <SubClassOf><Class IRI="urn:A"/><Class IRI="urn:B"/></SubClassOf></Ontology>"""
RDF_XML = """<?xml version="1.0"?><!-- <Ontology> -->
    <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><r:Description r:about="urn:A">
    <subClassOf xmlns="http://www.w3.org/2000/01/rdf-schema#" r:resource="urn:B"/>
    </r:Description></r:RDF>"""


def harbour():
    return set(load(SAMPLES / "harbour.ttl").ontology.axioms)


@pytest.mark.parametrize(
    ("format", "text"),
    [
        ("nt", f"# a comment\n{SUBCLASS} .\n"),
        ("turtle", f"PREFIX x: <urn:>\n{SUBCLASS}."),
        ("nquads", f"{SUBCLASS} <urn:g> ."),
        ("trig", f"<urn:g> {{ {SUBCLASS} }}"),
        ("trig", f"{{ {SUBCLASS} }}"),
        (
            "json-ld",
            '[{"@id": "urn:A",'
            '"http://www.w3.org/2000/01/rdf-schema#subClassOf": {"@id": "urn:B"}}]',
        ),
        ("xml", RDF_XML),
        ("owx", OWX),
        ("ofn", "# a comment\nOntology (SubClassOf(<urn:A> <urn:B>))"),
        ("omn", "Ontology:\nClass: <urn:A> SubClassOf: <urn:B> Class: <urn:B>"),
    ],
)
def test_the_content_tells_the_syntax(tmp_path, format, text):
    path = tmp_path / "näme with space.owl"
    path.write_text(text)
    loaded = load(path)
    assert loaded.format == format
    assert m.SubClassOf(m.Class("urn:A"), m.Class("urn:B")) in loaded.ontology.axioms
    assert tuple(SUBCLASS.split()) in loaded.triples
    assert loaded.warnings == []


@pytest.mark.parametrize("name", HARBOURS)
@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("utf-32"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: f"\n  {text}\x1a".encode(),
        lambda text: gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode()),
    ],
)
def test_however_a_file_was_saved_it_reads_the_same(name, save):
    text = (SAMPLES / name).read_text("utf-8")
    assert set(load(save(text)).ontology.axioms) == harbour()


def test_a_declared_or_given_encoding_is_used():
    xml = (SAMPLES / "harbour.rdf").read_text("utf-8").replace("UTF-8", "windows-1252")
    assert set(load(xml.encode("cp1252")).ontology.axioms) == harbour()
    assert set(load(io.StringIO(xml)).ontology.axioms) == harbour()
    turtle = (SAMPLES / "harbour.ttl").read_text("utf-8").encode("cp1252")
    assert set(load(turtle, encoding="cp1252").ontology.axioms) == harbour()


@pytest.mark.parametrize(
    ("name", "parser"),
    [*((name, None) for name in HARBOURS), ("harbour.ttl", "rdflib"), ("harbour.rdf", "rdflib")],
)
def test_literals_stay_as_written(name, parser):
    xsd = "^^<http://www.w3.org/2001/XMLSchema#"
    assert {o for _, _, o in load(SAMPLES / name, parser=parser).triples if o[0] == '"'} == {
        '"bøye"@nb-NO',
        f'"buoy"{xsd}string>',
        '"floats & marks\\na channel"',
        f'"012.50"{xsd}decimal>',
        f'"1.23456789012E1"{xsd}double>',
        f'"2020-01-02+01:00"{xsd}date>',
    }
    assert rdflib.NORMALIZE_LITERALS


def test_both_parsers_read_every_pattern_alike():
    ours, theirs = (load(SAMPLES / "everything.ttl", parser=parser) for parser in (None, "rdflib"))
    assert ours.ontology.skipped == []
    assert isomorphic(to_graph(ours.triples), to_graph(theirs.triples))


def test_each_spelling_of_a_term_is_one_term():
    data = (
        '<urn:\\u00e9> <urn:p> "\\u0041\\t" .\n<urn:é> <urn:p> "A\t" .\n<urn:a b> <urn:p> _:é .\n'
    )
    assert list(load(data.encode()).triples) == [
        ("<urn:é>", "<urn:p>", '"A\\t"'),
        ("<urn:a\\u0020b>", "<urn:p>", "_:b1"),
    ]


def test_standard_input(monkeypatch):
    data = gzip.compress((SAMPLES / "harbour.rdf").read_bytes())
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert set(load("-").ontology.axioms) == harbour()


@pytest.mark.parametrize(
    "texts",
    [
        ["_:x a <urn:A> .", "_:x a <urn:B> ."],
        ["Ontology(ClassAssertion(<urn:A> _:x))", "Ontology(ClassAssertion(<urn:B> _:x))"],
        ["_:x a <urn:A> .", "Ontology(ClassAssertion(<urn:B> _:b1))"],
    ],
)
def test_blank_nodes_of_two_files_differ(texts):
    axioms = load([text.encode() for text in texts]).ontology.axioms
    assert len({x.individual for x in axioms if isinstance(x, m.ClassAssertion)}) == 2


def test_data_is_read_with_the_declarations_of_another_syntax():
    loaded = load([b"<urn:a> <urn:p> 1 .", b"Ontology(Declaration(AnnotationProperty(<urn:p>)))"])
    assert isinstance(loaded.ontology.axioms[0], m.AnnotationAssertion)


@pytest.mark.parametrize("parser", [None, "rdflib"])
def test_graph_names_are_kept(parser):
    loaded = load(f"<urn:a> <urn:p> 1 . <urn:g> {{ {SUBCLASS} }}".encode(), parser=parser)
    assert {name: len(triples) for name, triples in loaded.graphs.items()} == {"": 1, "<urn:g>": 1}
    assert len(loaded.triples) == 2


@pytest.mark.parametrize("text", ["<#a> a <../A> .", "Ontology(Declaration(Class(<#a>)))"])
@pytest.mark.parametrize("name", ["o.owl", "é #1%.owl"])
def test_a_local_path_enters_names_only_with_a_warning(tmp_path, name, text):
    path = tmp_path / name
    path.write_text(text)
    loaded = load(path)
    assert f"<{path.as_uri()}#a>" in loaded.triples.ids
    assert "relative IRIs" in loaded.warnings[0]
    assert load(path, base="http://example.org/o").warnings == []


@pytest.mark.parametrize(
    ("reference", "expected"),
    [
        ("", "http://h/a/b?q"),
        ("#", "http://h/a/b?q#"),
        ("c#", "http://h/a/c#"),
        ("../../c", "http://h/c"),
        ("./", "http://h/a/"),
        ("..", "http://h/"),
        ("?r", "http://h/a/b?r"),
        ("//i/c", "http://i/c"),
        ("urn:x", "urn:x"),
    ],
)
def test_relative_iris(reference, expected):
    assert resolve(reference, "http://h/a/b?q#f") == expected


@pytest.mark.parametrize(
    ("data", "cause", "line"),
    [
        (b"", "empty", None),
        (b"\xef\xbb\xbf \n", "empty", None),
        (b"<!DOCTYPE html>\n<html><body>404", "HTML page", None),
        (b"<html><head><title>Not found", "HTML page", None),
        (b'<?xml version="1.0"?><Error><Code>Denied</Code></Error>', "neither RDF/XML", None),
        (b"404: Not Found", "no known syntax", None),
        (b"PK\x03\x04...", "zip archive", None),
        (b'{"message": "Not Found"}', "not JSON-LD", None),
        (RDF_XML[:-8].encode(), "truncated", 4),
        (b"<urn:a> <urn:p> 1 .\n<urn:a> <urn:p>", "truncated", 2),
        (b'<urn:a> <urn:p> 1 .\n<urn:a> <urn:p> "abc', "truncated", 2),
        (b'{"@id": "urn:a",\n"urn:p": [1', "truncated", 2),
        (gzip.compress(b"<urn:a> <urn:p> 1 .", mtime=0)[:-5], "truncated", None),
        (b"<urn:a> <urn:p> 1 .\n<urn:a> x:p 1 .", "prefix x:", 2),
        (b"<urn:a> <urn:p> <urn:b .\n<urn:a> <urn:p> <urn:c> .\n", "IRI|dot", None),
        (b'\n<urn:a> <urn:p> "\xe9" .', "save the file as UTF-8", 2),
        pytest.param(
            b"<a:a> <a:p> " + b"<<( <a:a> <a:p> " * 99_999, "triple terms", None, id="terms"
        ),
        pytest.param(b'{"a:p":' * 6000 + b"1" + b"}" * 6000, "nested more than", None, id="json"),
        (b'{"@context": "context.jsonld", "@id": "urn:a"}', "only with --fetch-imports", None),
    ],
)
def test_bad_files_get_one_plain_line(tmp_path, data, cause, line):
    path = tmp_path / "bad.owl"
    path.write_bytes(data)
    with pytest.raises(InputError, match=cause) as raised:
        load(path)
    assert raised.value.file == str(path)
    assert line is None or raised.value.line == line
    assert "\n" not in str(raised.value)


def test_what_is_no_file_is_named(tmp_path):
    with pytest.raises(InputError, match="folder"):
        load(tmp_path)
    with pytest.raises(InputError, match="no such file"):
        load(tmp_path / "absent.ttl")
    with pytest.raises(InputError, match="unknown format"):
        load(b"", format="csv")


def test_a_gzip_bomb_is_refused():
    with pytest.raises(InputError, match="decompressed size"):
        load(gzip.compress(b" " * (1 << 22)) * 1000)


def test_deep_json_ld_loads():
    assert len(load(b'{"a:p":[{"@list":[' * 1000 + b"1" + b"]}]}" * 1000).triples) == 3000


def test_json_ld_that_would_overflow_the_parser_is_refused():
    with pytest.raises(InputError, match="nested more than 2,100 deep"):
        load(b'{"a:p":' * 4900 + b"1" + b',"@type":"a:C"}' * 4900)


def test_loading_heeds_the_budget():
    with pytest.raises(ResourceLimitError):
        load(SAMPLES / "harbour.rdf", budget=Budget(seconds=-1))


def test_loading_does_not_import_rdflib():
    code = (
        "import sys; from owlreason.files.loading import load;"
        "load(sys.argv[1:]).ontology; sys.exit('rdflib' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, *SAMPLES.iterdir()], check=True, cwd=PROJECT)


@pytest.mark.parametrize("target", fuzz_reading.TARGETS)
def test_fuzzing_yields_nothing_but_input_errors(target):
    assert sum(fuzz_reading.run_case(target, seed) for seed in range(300)) > 20


def test_one_relative_iri_among_many_axioms_is_announced(tmp_path):
    axioms = [f"Declaration(Class(<urn:c{n}>))" for n in range(5000)]
    axioms[1] = "AnnotationAssertion(rdfs:seeAlso <urn:c0> <notes.txt>)"
    path = tmp_path / "large.ofn"
    path.write_text(f"Ontology(<urn:o> {' '.join(axioms)})")
    (warning,) = load(path).warnings
    assert "relative IRIs" in warning


def test_an_undeclared_name_in_manchester_syntax_gets_a_warning():
    (warning,) = load(b"Ontology: <urn:o> Class: <urn:A> SubClassOf: <urn:p> some <urn:A>").warnings
    assert "<urn:p> as an object property" in warning


@pytest.mark.parametrize(
    ("name", "format"),
    [("text/turtle", "turtle"), ("application/rdf+xml", "xml"), ("application/ld+json", "json-ld")],
)
def test_a_media_type_names_a_format(name, format):
    assert format_named(name) == format
