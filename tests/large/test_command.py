"""`owlreason infer --data`."""

import gzip
import json
import os
import re
import signal
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path
from shutil import which

import duckdb
import pytest

from owlreason import infer_table
from owlreason.cli import main
from tests.conftest import PROJECT, require
from tests.large.support import TYPE, database, triple
from tests.logic.support import EX
from tests.support import PREFIXES, parse, save

ONTOLOGY = """:A rdfs:subClassOf :B ; owl:disjointWith :C .
:r a owl:ObjectProperty ; owl:inverseOf :s . :d a owl:DatatypeProperty ; rdfs:subPropertyOf :e ."""
STRING = '"x \\"y\\" z"^^<http://www.w3.org/2001/XMLSchema#string>'
DATA = ["a type A", "a r b", f"a d {STRING}"]
NEW = ["a type B", "b s a", f"a e {STRING}"]


def lines(triples):
    return "".join(" ".join(triple(each)) + " .\n" for each in triples)


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(Path("o.ttl"), ONTOLOGY)
    Path("d.nt").write_text(lines(DATA))


def infer(*words):
    before = set(os.listdir())
    code = main(["infer", "o.ttl", *words])
    assert all(name.startswith("out") for name in set(os.listdir()) - before)
    return code


def written(name="out.nt"):
    content = Path(name).read_bytes()
    return sorted(
        (gzip.decompress(content) if name.endswith(".gz") else content).decode().splitlines()
    )


def test_each_way_out(capsys):
    expected = sorted(lines(NEW).splitlines())
    for name in ("out.nt", "out.nt.gz", "out.ttl"):
        assert infer("--data", "d.nt", "-o", name) == 0
        assert written(name) == expected
    assert infer("--data", "d.nt", "-o", "out.parquet", "--max-memory", "8G") == 0
    assert sorted(duckdb.sql("FROM 'out.parquet'").fetchall()) == sorted(map(triple, NEW))
    assert infer("--data", "d.nt") == 0
    assert sorted(capsys.readouterr().out.splitlines()) == expected
    assert infer("--data", "d.nt", "--json", "--what", "types") == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["text"], answer["inferred"], answer["skipped"]) == (lines(NEW[:1]), 1, [])


@pytest.mark.parametrize(
    "name",
    ["d.ttl", "d.rdf", "d.jsonld", "d.nq", "d.ttl.gz", "_it's [1]*.gz", "d.parquet", "parts"],
)
def test_each_way_in(name):
    syntaxes = {".ttl": "turtle", ".rdf": "xml", ".jsonld": "nt", ".nq": "nt", "": "nt"}
    if name in ("d.parquet", "parts"):
        Path("parts").mkdir()
        target = "parts/0.parquet" if name == "parts" else name
        database(map(triple, DATA)).execute(f"COPY triples TO '{target}'")
    else:
        text = parse(lines(DATA)).serialize(format=syntaxes[Path(name.removesuffix(".gz")).suffix])
        if name == "d.jsonld":
            value = {"@value": 'x "y" z', "@type": STRING.split("^^")[1][1:-1]}
            text = json.dumps(
                {"@id": EX + "a", "@type": EX + "A", EX + "r": {"@id": EX + "b"}, EX + "d": value}
            )
        text = text.replace(" .\n", " <urn:graph> .\n") if name == "d.nq" else text
        Path(name).write_bytes(
            gzip.compress(text.encode()) if name.endswith(".gz") else text.encode()
        )
    assert infer("--data", name, "-o", "out.nt") == 0
    assert written() == sorted(lines(NEW).splitlines())


UNUSUAL = (
    f"\ufeff# a comment\r\n\n\t<{EX}a>\t{TYPE}  <{EX}A>. # another\r\n"
    f'_:b.1<{EX}d>"#\t. \\u00e9\x01"@en.\r<{EX}\\u0063> <{EX}r> _:b.1.'
)
FROM_UNUSUAL = ["a type B", '_:b.1 e "#\\t. é\\u0001"@en', "_:b.1 s c"]


def test_lines_of_every_form():
    Path("d.nt").write_bytes(UNUSUAL.encode())
    assert infer("--data", "d.nt", "-o", "out.nt") == 0
    assert written() == sorted(lines(FROM_UNUSUAL).splitlines())


def test_each_file_has_its_own_blank_nodes():
    Path("d.nt").write_text(lines(["_:x type A"]))
    Path("e.nt").write_text(lines(["_:x type C"]))
    Path("empty.nt").write_text("")
    assert infer("--data", "d.nt", "e.nt", "--data", "empty.nt", "-o", "out.nt") == 0
    assert written() == lines(["_:f1_x type B"]).splitlines()


@pytest.mark.parametrize(
    ("name", "content", "code", "words"),
    [
        ("x.nt", lines(DATA) + f"<{EX}a> <{EX}r>\n", 2, "x.nt, line 4: this is not a triple"),
        ("x.nt", lines(["a r b", 'a d "\\q"']), 2, "x.nt, line 2: this is no object"),
        (
            "x.nt",
            lines(["a r b"]).encode() + lines(['a d "é"']).encode("latin-1"),
            2,
            "x.nt, line 2: the text is not UTF-8",
        ),
        (
            "x.nt.gz",
            gzip.compress(lines(f"i{n} r b" for n in range(9000)).encode(), mtime=0)[:-99],
            2,
            "truncated",
        ),
        ("x.ttl", PREFIXES + ":a :r ; .", 2, "x.ttl, line 7"),
        (
            "x.rdf",
            '<?xml version="1.0"?><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">',
            2,
            "truncated",
        ),
        ("x.parquet", "PAR1 and no more", 2, "x.parquet: cannot read it as Parquet"),
        ("x.jsonld", '{"@id": "urn:a", "name": "x"}', 2, "x.jsonld: this is no predicate"),
        ("x.ttl", PREFIXES + ":a :r " + "<<( :a :r " * 20_000, 2, "no triple terms"),
        (
            "x.nt",
            lines(['a d "' + "x" * 2**23 + '"']),
            2,
            "x.nt, line 1: the line has more than 8 MB",
        ),
        ("x.ofn", "Ontology()", 2, "must be in an RDF syntax"),
        ("x.ttl", PREFIXES + ":C rdfs:subClassOf :A .", 2, "schema triples"),
        ("x.nt", lines(["a type C"]), 1, "the data is inconsistent: :?a must be"),
    ],
    ids=range(13),
)
def test_bad_data_leaves_the_output_as_it_was(name, content, code, words, capsys):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    Path("out.nt").write_text("before")
    assert infer("--data", "d.nt", name, "-o", "out.nt") == code
    assert re.search(words, capsys.readouterr().err)
    assert written() == ["before"]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("--data missing.nt", "missing.nt: no such file"),
        ("--engine duckdb", "need --data"),
        ("--data d.nt --direct", "--direct does not work with --data"),
        ("--data d.nt --unique-names", "--unique-names does not work"),
        ("--data d.nt --mark-inferred", "--mark-inferred does not work"),
        ("--data d.nt --on-conflict skip", "--on-conflict skip does not work"),
        ("--data d.nt --engine duckdb --master local", "--master is for --engine spark"),
        ("--data d.nt -o d.nt", "cannot replace an input"),
        ("--data d.nt -o out.rdf", "N-Triples or Parquet"),
        ("--data d.nt --to parquet", "Parquet needs a file"),
        ("--data d.nt -o nowhere/out.nt", "the folder does not exist"),
        ("--data d.nt --scratch nowhere", "cannot make a scratch folder"),
    ],
)
def test_bad_usage(given, words, capsys):
    assert infer(*given.split()) == 2
    assert words in capsys.readouterr().err


def test_a_missing_engine_names_its_extra(monkeypatch, capsys):
    monkeypatch.delitem(sys.modules, "owlreason.large.engines.duckdb", raising=False)
    monkeypatch.setitem(sys.modules, "duckdb", None)
    assert infer("--data", "d.nt") == 2
    assert "[duckdb]" in capsys.readouterr().err


def test_what_may_be_missed_is_named(capsys):
    save(
        Path("o.ttl"),
        ONTOLOGY + ":A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 2 ] .",
    )
    assert infer("--data", "d.nt", "-o", "out.nt", "--strict") == 2
    assert not Path("out.nt").exists()
    assert infer("--data", "d.nt", "-o", "out.nt", "--json") == 0
    printed = capsys.readouterr()
    assert "warning: 1 statement not used in full" in printed.err
    assert "max 2" in json.loads(printed.out)["skipped"][0]["statement"]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_nothing_behind(stop):
    save(Path("o.ttl"), ":r a owl:TransitiveProperty .")
    Path("d.nt").write_text(lines(f"i{n} r i{n + 1}" for n in range(20_000)))
    command = [
        sys.executable,
        "-m",
        "owlreason",
        "infer",
        "o.ttl",
        "-q",
        "--data",
        "d.nt",
        "-o",
        "out.nt",
    ]
    environment = {**os.environ, "PYTHONPATH": str(PROJECT)}
    with subprocess.Popen(
        command,
        env=environment,
        stderr=subprocess.PIPE,
    ) as process:
        try:
            while process.poll() is None and not list(Path().glob("owlreason-*/data0/*")):
                time.sleep(0.05)
            process.send_signal(stop)
            errors = process.communicate(timeout=60)[1]
        finally:
            process.kill()
    assert (errors, process.returncode) == (b"owlreason: interrupted\n", 130)
    assert sorted(os.listdir()) == ["d.nt", "o.ttl"]


@pytest.fixture
def spark(tmp_path_factory, monkeypatch):
    require(find_spec("pyspark") and which("java"), "needs the extra `spark`, and Java")
    from pyspark.sql import SparkSession

    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    settings = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
        # Compiling does not pay for a few rows.
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        "spark.sql.codegen.wholeStage": "false",
        "spark.sql.shuffle.partitions": "1",
    }
    session = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    yield session
    session.stop()


def test_spark_gives_what_duckdb_gives(spark):
    database(map(triple, DATA)).execute("COPY triples TO 'd.parquet'")
    spark.read.parquet("d.parquet").createOrReplaceTempView("triples")
    assert infer_table("o.ttl", spark, "triples", "inferred") == len(NEW)
    assert sorted(map(tuple, spark.table("inferred").collect())) == sorted(map(triple, NEW))
    assert [table.name for table in spark.catalog.listTables()] == ["inferred", "triples"]

    more = """:B owl:hasKey ( :e ) . :r a owl:TransitiveProperty .
        [ owl:onProperty :d ; owl:hasValue "it's \\"${x}\\" \\\\" ] rdfs:subClassOf :Quoted ."""
    save(Path("o.ttl"), ONTOLOGY + more)
    double = "^^<http://www.w3.org/2001/XMLSchema#double>"
    data = [
        "b type A",
        f'a d "1.50"{double}',
        f'b d "15e-1"{double}',
        "b r c",
        'c d "it\'s \\"${x}\\" \\\\"',
    ]
    Path("d [1].nt.gz").write_bytes(gzip.compress(f"{UNUSUAL}\n{lines(data)}".encode()))
    assert infer("--data", "d [1].nt.gz", "-o", "out.nt") == 0
    assert set(lines([*FROM_UNUSUAL, "a r _:b.1", "c type Quoted"]).splitlines()) < set(written())
    # The command takes the session that is there, which spares a second start.
    assert infer("--data", "d [1].nt.gz", "--master", "local[1]", "-o", "out2.nt") == 0
    assert written("out2.nt") == written()
