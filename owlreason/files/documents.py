"""Reads one document, in any syntax, without its imports."""

from __future__ import annotations

import importlib
import os
import re
import sys
from typing import IO, Final

from owlreason.budget import Budget
from owlreason.errors import InputError
from owlreason.files.input.decoding import decode, read_whole, text_of
from owlreason.files.input.detection import OWL_FORMATS, detect
from owlreason.files.input.dl_text import is_dl_string
from owlreason.files.input.relative_iris import uses_base
from owlreason.files.rdf.sink import Sink
from owlreason.mapping import vocabulary as v
from owlreason.mapping.headers import Headers
from owlreason.mapping.triples import Triples
from owlreason.model.ontology import Ontology

Source = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]

_OWL_READERS: Final = {
    "ofn": "owl.functional",
    "owx": "owl.owlxml",
    "omn": "owl.manchester",
    "obo": "obo.reader",
}
DL_STRING: Final = "<text>"
_SCAN_FROM_BYTES: Final = 1 << 18
_BYTES_OF_A_PARSER: Final = 10 << 20  # what importing it takes
_NO_FILE_BASE: Final = "file:///input"


class Document:
    """`content` is triples for an RDF syntax, and axioms for the others. `path` is absolute."""

    def __init__(self, name: str, path: str | None, content: Triples | Ontology) -> None:
        self.name = name
        self.path = path
        self.content = content
        self.format = ""
        self.dl_text = ""  # which has yet to be read, with the names of the other documents
        self.is_remote = False
        self.may_have_blank_nodes = True
        self.graphs: dict[str, Triples] = {}
        self.warnings: list[str] = []
        # The IRIs of its own ontology, of all whose headers it has, and of those it imports.
        self.own_names: list[str] = []
        self.names: list[str] = []
        self.imports: list[str] = []

    def read_headers(self) -> None:
        content = self.content
        if isinstance(content, Ontology):
            self.own_names = self.names = [n for n in (content.iri, content.version_iri) if n]
            if self.format == "obo":
                from owlreason.files.obo.identifiers import with_flat_names

                self.own_names = self.names = with_flat_names(self.names)
            self.imports = content.imports
            return
        headers = Headers(content)
        self.imports = headers.imports()
        self.own_names = headers.names(headers.main) if headers.nodes else []
        stubs = _stubs(content, headers) if self.format == "xml" else set()
        self.names = [n for node in headers.nodes if node not in stubs for n in headers.names(node)]


def _stubs(triples: Triples, headers: Headers) -> set[int]:
    """OWL 1 tools type what they import, inside the owl:imports element, without including it."""
    return {
        triples.objects[row]
        for row in headers.import_rows
        if abs(triples.find(int(triples.objects[row]), v.TYPE, v.ONTOLOGY) - row) == 1
    }


class DocumentReader:
    """See `loading.load` for the options."""

    def __init__(self, budget: Budget, fetch: bool, parser: str, encoding: str | None) -> None:
        self.budget = budget
        self.may_fetch = fetch
        self._parser = parser
        self._encoding = encoding

    def offline(self) -> DocumentReader:
        return DocumentReader(self.budget, False, self._parser, self._encoding)

    def read(
        self, source: Source, label: str, format: str | None = None, base: str | None = None
    ) -> Document:
        """Read a path, `-`, bytes or a stream. Blank nodes are numbered after `label`."""
        name, path, data = _open(source, self.budget)
        format = "dl" if name == DL_STRING and path is None else format
        own_base = _NO_FILE_BASE if path is None else _file_iri(path).removesuffix(".gz")
        return self.parse(data, name, path, label, format, base or own_base)

    def parse(
        self, data: bytes, name: str, path: str | None, label: str, format: str | None, base: str
    ) -> Document:
        try:
            data = decode(data, self.budget, self._encoding)
            if not data or data.isspace():
                raise InputError("the file is empty")
            self.budget.report("reading")
            chosen = format or detect(data, name)
            if chosen == "dl":
                document = Document(name, path, Ontology())
                document.dl_text, document.may_have_blank_nodes = data.decode(), b"_:" in data
            elif chosen in OWL_FORMATS:
                document = self._parse_owl(data, name, path, chosen, base)
            else:
                sink = Sink(label, self.budget)
                chosen = self._parse_rdf(data, chosen, base, sink, is_guess=format is None)
                document = Document(name, path, sink.triples)
                document.graphs = sink.graphs if any(sink.graphs) else {}
                document.warnings = sink.repairs.warnings()
        except InputError as error:
            raise InputError(error.cause, error.file or name, error.line, error.column) from None
        document.format = chosen
        document.read_headers()
        is_local = base.startswith("file:") and chosen != "obo"  # whose imports may be paths
        if is_local and uses_base(document.content, data, chosen, base):
            document.warnings.append(
                f"it has relative IRIs but no base, so they were resolved against {base}"
            )
        return document

    def _parse_owl(
        self, data: bytes, name: str, path: str | None, format: str, base: str
    ) -> Document:
        reader = importlib.import_module(f"owlreason.files.{_OWL_READERS[format]}")
        warnings: list[str] = []
        content = data if format == "owx" else text_of(data, self.budget)
        ontology = reader.read(content, name, base, self.budget, warnings.append)
        document = Document(name, path, ontology)
        document.warnings = warnings
        document.may_have_blank_nodes = (b"nodeID" if format == "owx" else b"_:") in data
        return document

    def _parse_rdf(self, data: bytes, format: str, base: str, sink: Sink, is_guess: bool) -> str:
        """Returns the format that it turned out to be."""
        if format == "nt" or format == "turtle":
            from owlreason.files.rdf.lines import read_plain_ntriples

            if self._parser != "rdflib" and read_plain_ntriples(data, sink):
                return "nt" if is_guess else format
            sink.reset()
        candidates = [format, "trig", "nquads"] if is_guess and format == "turtle" else [format]
        errors: list[InputError] = []
        for candidate in candidates:
            try:
                self._parse_as(data, candidate, base, sink)
                return candidate
            except InputError as error:
                if error.line is None:  # no matter of syntax
                    raise
                errors.append(error)
                sink.reset()
        if len(candidates) > 1 and re.search(rb"<[^\s<>]*[:#]|\w:\w|(?i:prefix)", data) is None:
            start = data[:40].decode(errors="ignore").strip()
            raise InputError(f"this is in no known syntax of RDF or OWL: it starts with {start!r}")
        # The syntax that got furthest is the one that was meant.
        raise max(errors, key=lambda error: (error.line or 0, error.column or 0))

    def _parse_as(self, data: bytes, format: str, base: str, sink: Sink) -> None:
        if format != "xml" and "pyoxigraph" not in sys.modules:
            self.budget.make_room(_BYTES_OF_A_PARSER)
        if format == "json-ld":
            from owlreason.files.rdf import jsonld

            try:
                jsonld.read(data, base, sink, self._fetch_context if self.may_fetch else None)
            except MemoryError:
                raise InputError("a JSON string is longer than 16 MB") from None
        elif self._parser == "rdflib" and format != "nquads":
            _parse_with_rdflib(data, format, base, sink)
        elif format == "xml":
            _parse_xml(data, base, sink)
        else:
            _parse_with_oxigraph(data, format, base, sink)

    def _fetch_context(self, iri: str) -> tuple[bytes, str]:
        from owlreason.files.input.fetching import JSON_TYPES, fetch

        try:
            data, location = fetch(iri, self.budget, JSON_TYPES)
            return decode(data, self.budget), location
        except InputError as error:
            raise InputError(f"the JSON-LD context {iri} is not available: {error.cause}") from None


def _parse_xml(data: bytes, base: str, sink: Sink) -> None:
    from owlreason.files.rdf import xml

    if len(data) > _SCAN_FROM_BYTES:
        if xml.read_plain(data, base, sink):
            return
        sink.reset()
    xml.read(data, base, sink)


def _parse_with_oxigraph(data: bytes, format: str, base: str, sink: Sink) -> None:
    try:
        from owlreason.files.rdf import oxigraph

        oxigraph.read(data, format, base, sink)
    except (ImportError, MemoryError):  # not built for this platform, or a term over 16 MB
        if format == "nquads":
            raise InputError("N-Quads needs pyoxigraph, and terms under 16 MB") from None
        sink.reset()
        _parse_with_rdflib(data, format, base, sink)


def _parse_with_rdflib(data: bytes, format: str, base: str, sink: Sink) -> None:
    from owlreason.files.rdf import fallback

    fallback.read(data, format, base, sink)


def _file_iri(path: str) -> str:
    if os.name == "posix" and re.fullmatch(r"[a-zA-Z0-9/._~-]*", path):
        return f"file://{path}"
    from pathlib import Path  # 3 ms of a small run

    return Path(path).as_uri()


def _open(source: Source, budget: Budget) -> tuple[str, str | None, bytes]:
    """The name to show, the absolute path if it is a file, and the content."""
    if isinstance(source, bytes):
        return "<data>", None, source
    if is_dl_string(source):
        return DL_STRING, None, str(source).encode("utf-8", "replace")
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else "<stream>"
    try:
        if not isinstance(source, str | os.PathLike):
            return name, None, read_whole(source, budget)
        if source == "-":
            name = "<stdin>"
            if sys.stdin is None:
                raise InputError("standard input is closed", name)
            return name, None, read_whole(getattr(sys.stdin, "buffer", sys.stdin), budget)
        if os.path.isdir(name):
            raise InputError("this is a folder, not a file", name)
        with open(name, "rb") as file:
            size = os.fstat(file.fileno()).st_size  # 0 for a pipe
            budget.make_room(size)
            data = file.read() if size else read_whole(file, budget)
            return name, os.path.abspath(name), data
    except FileNotFoundError:
        hint = "; a URL is never opened, so download it first" if "://" in name else ""
        raise InputError(f"no such file{hint}", name) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", name) from None
    except ValueError as error:
        raise InputError(f"cannot be read: {error}", name) from None
