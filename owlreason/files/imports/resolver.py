"""Finds imported ontologies: among those given, in catalogs, beside the input, on the web."""

from __future__ import annotations

import gzip
import os
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Final

from owlreason.budget import Budget
from owlreason.errors import InputError
from owlreason.files.documents import Document, DocumentReader
from owlreason.files.imports.catalogs import DEFAULT_NAME, Catalog, path_of, rivalry, short
from owlreason.files.input.decoding import decode
from owlreason.files.obo.identifiers import names_in_header
from owlreason.mapping.headers import import_key
from owlreason.mapping.wellknown import is_built_in_ontology

MAX_FETCHED: Final = 1000
_LARGE_BYTES: Final = 8 << 20
_SMALL_BYTES: Final = 1 << 16
_EXTENSIONS: Final = frozenset(
    ["owl", "rdf", "rdfs", "xml", "ttl", "n3", "nt", "nq", "trig", "jsonld", "owx", "ofn", "omn"]
) | {"obo"}


class ImportResolver:
    """Appends the import closure to `documents`.

    `outcomes` tells, for each imported IRI, why it is missing, or None if it was found.
    `warnings` is for the user.
    """

    def __init__(
        self,
        documents: list[Document],
        reader: DocumentReader,
        catalog: str | os.PathLike[str] | None,
        next_label: Callable[[], str],
    ) -> None:
        self.documents = documents
        self.outcomes: dict[str, str | None] = {}
        self._reader = reader
        self._next_label = next_label
        self.warnings: list[str] = []
        self._catalog = (
            Catalog(Path(catalog), reader.budget, self._warn) if catalog is not None else None
        )
        # The imports that were found by what a file says of itself, and where that was looked for.
        self._by_name: dict[str, tuple[Path, list[Path]]] = {}
        self._folders = [Path(document.path).parent for document in documents if document.path]
        self._catalogs: dict[Path, Catalog | None] = {}
        self._listings: dict[Path, list[Path]] = {}
        self._starts: dict[Path, bytes] = {}
        self._identities: dict[Path, object] = {}
        self._loaded = {_identity(Path(document.path)) for document in documents if document.path}
        self._names_in: dict[Path, list[str]] = {}
        self._present = {import_key(name) for document in documents for name in document.names}

    def resolve(self, at_hand: Iterable[str] = ()) -> None:
        """The ontologies whose IRIs are `at_hand` need no document."""
        self._present.update(map(import_key, at_hand))
        for document in self.documents:  # grows
            for iri in document.imports:
                self._reader.budget.check()
                if iri not in self.outcomes or (self.outcomes[iri] and not document.is_remote):
                    self.outcomes[iri] = self._resolve(iri, document)
        # A later document may have brought what an earlier one lacked.
        for iri in self.outcomes:
            if import_key(iri) in self._present:
                self.outcomes[iri] = None
        self._warn_of_rivals()

    def _warn(self, warning: str) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def _warn_of_rivals(self) -> None:
        """This comes last, as by now most files have been read anyway."""
        loaded: dict[str, list[str]] = {}
        for document in self.documents:
            for key in dict.fromkeys(map(import_key, document.own_names)):
                loaded.setdefault(key, []).append(document.name)
        for iri in self.outcomes:
            if len(names := loaded.get(import_key(iri), [])) > 1:
                self._warn(rivalry(iri, names) + "; all are used")
        for iri, (chosen, folders) in self._by_name.items():
            if others := list(self._siblings(iri, folders, as_rivals=True)):
                names = [str(short(path)) for path in [chosen, *others]]
                self._warn(rivalry(iri, names) + "; the first is used")

    def _resolve(self, iri: str, importer: Document) -> str | None:
        if import_key(iri) in self._present or is_built_in_ontology(iri):
            return None
        own = [Path(importer.path).parent] if importer.path else []
        folders = list(dict.fromkeys([*own, *self._folders]))
        problem = "it is not among the inputs, in a catalog or beside the input"
        web_location = iri
        catalogs = list(
            filter(None, [self._catalog, *[self._catalog_in(f, importer) for f in folders]])
        )
        for location in (each for catalog in catalogs for each in catalog.locations(iri)):
            path = path_of(location)
            if path is None:
                web_location = location if web_location == iri else web_location
            elif os.path.isfile(path):
                return self._add_file(iri, path)
            else:
                problem = f"the catalog gives {path.name}, which does not exist"
        path = self._named_file(iri, importer, folders)
        if path is None and (path := next(self._siblings(iri, folders), None)):
            self._by_name[iri] = path, folders
        if claimants := [each for catalog in catalogs for each in catalog.claimants(iri)]:
            problem = "the catalog does not say which of several files it is"
            used = "" if path is None else f"; {short(path)} is used"
            self._warn(rivalry(iri, list(dict.fromkeys(claimants))) + used)
            self._by_name.pop(iri, None)
        if path is not None:
            return self._add_file(iri, path)
        if not web_location.lower().startswith(("http://", "https://")):
            return f"unresolved import: {problem}"
        if not self._reader.may_fetch:
            return f"unresolved import: {problem}, and --fetch-imports is off"
        return self._fetch(iri, web_location)

    def _catalog_in(self, folder: Path, importer: Document) -> Catalog | None:
        if folder not in self._catalogs:
            self._catalogs[folder] = None
            try:
                if os.path.isfile(folder / DEFAULT_NAME):
                    budget = self._reader.budget
                    self._catalogs[folder] = Catalog(folder / DEFAULT_NAME, budget, self._warn)
            except InputError as error:
                importer.warnings.append(f"its catalog was ignored: {error}")
        return self._catalogs[folder]

    def _named_file(self, iri: str, importer: Document, folders: list[Path]) -> Path | None:
        """The file that a relative or `file:` IRI names, if it lies within an input's folder."""
        path = None if importer.is_remote else path_of(iri)
        if path is None or not os.path.isfile(path):
            return None
        real = path.resolve()
        return path if any(real.is_relative_to(folder.resolve()) for folder in folders) else None

    def _siblings(self, iri: str, folders: list[Path], as_rivals: bool = False) -> Iterator[Path]:
        """The unread files that have this ontology IRI or version IRI, likely names first."""
        key = import_key(iri)
        ending = key.replace(":", "/").replace("#", "/").rpartition("/")[2]
        stem = ending.partition(".")[0].lower()
        for folder in folders:
            files = self._files_in(folder)
            files = sorted(files, key=lambda file: _is_flat(file) != key.endswith(".obo"))
            for path in sorted(files, key=lambda file: file.name.partition(".")[0].lower() != stem):
                if not self._is_loaded(path) and key in self._names(path, key, ending, as_rivals):
                    yield path

    def _files_in(self, folder: Path) -> list[Path]:
        if folder not in self._listings:
            self._listings[folder] = _ontology_files(folder)
        return self._listings[folder]

    def _names(self, path: Path, key: str, ending: str, as_rival: bool) -> list[str]:
        """The names of a file's ontology. It is parsed only if its text gives cause."""
        if path not in self._names_in:
            reader = self._reader.offline()
            reader.budget.check()
            try:
                if _is_flat(path):
                    # Beside the same ontology in OWL, it is a poorer copy and no rival.
                    return [] if as_rival else names_in_header(_start_of(path))
                if as_rival:
                    is_likely = self._may_claim(path, key, ending)
                else:
                    is_named = path.name.removesuffix(".gz") == ending
                    is_likely = is_named or _mentions(path, ending, reader.budget)
                if is_likely:
                    document = reader.read(path, "b")
                    self._names_in[path] = [import_key(name) for name in document.own_names]
            except (InputError, OSError, EOFError, zlib.error):
                self._names_in[path] = []  # nobody asked for this file
        return self._names_in.get(path, [])

    def _may_claim(self, path: Path, key: str, ending: str) -> bool:
        """A mere warning is not worth parsing a large file that only imports the IRI."""
        if path not in self._starts:
            self._starts[path] = _start_of(path)
        start = self._starts[path]
        if len(start) < _SMALL_BYTES:
            return ending.encode() in start
        whole = re.escape(key.encode(errors="replace")) + rb"""[#/]?[>"'<]"""
        return any(
            not re.search(rb"(?i)import|prefix|xmlns", start[max(0, at - 30) : at].split(b"\n")[-1])
            for at in (found.start() for found in re.finditer(whole, start))
        )

    def _is_loaded(self, path: Path) -> bool:
        if path not in self._identities:
            self._identities[path] = _identity(path)
        return self._identities[path] in self._loaded

    def _add_file(self, iri: str, path: Path) -> str | None:
        """A file that was found but is broken is bad input, like any other."""
        if not self._is_loaded(path):
            self._add(self._reader.read(short(path), self._next_label()))
        self._present.add(import_key(iri))
        return None

    def _fetch(self, iri: str, location: str) -> str | None:
        from owlreason.files.input.fetching import fetch

        if sum(document.is_remote for document in self.documents) >= MAX_FETCHED:
            return f"unresolved import: {MAX_FETCHED} documents have been fetched already"
        try:
            data, base = fetch(location, self._reader.budget)
            document = self._reader.parse(data, location, None, self._next_label(), None, base)
        except InputError as error:
            return f"unresolved import: {location} could not be fetched: {error.cause}"
        document.is_remote = True
        if self._present.isdisjoint(map(import_key, document.own_names[-1:])):
            self._add(document)
        self._present.add(import_key(iri))
        return None

    def _add(self, document: Document) -> None:
        self.documents.append(document)
        if document.path is not None:
            self._loaded.add(_identity(Path(document.path)))
        self._present.update(map(import_key, document.names))


def _ontology_files(folder: Path) -> list[Path]:
    try:
        names = sorted(os.listdir(folder))
    except OSError:
        return []
    return [
        folder / name
        for name in names
        if name.lower().removesuffix(".gz").rpartition(".")[2] in _EXTENSIONS
        and name != DEFAULT_NAME
        and os.path.isfile(folder / name)
    ]


def _is_flat(path: Path) -> bool:
    return path.name.lower().removesuffix(".gz").endswith(".obo")


def _mentions(path: Path, text: str, budget: Budget) -> bool:
    """Of a large file only the start is searched, where its header is."""
    if path.stat().st_size < _LARGE_BYTES:
        return text.encode() in decode(path.read_bytes(), budget)
    return text.encode() in _start_of(path)


def _start_of(path: Path) -> bytes:
    with gzip.open(path) if path.suffix == ".gz" else open(path, "rb") as file:
        return file.read(_SMALL_BYTES)


def _identity(path: Path) -> tuple[int, int] | Path:
    """What two names of one file have in common."""
    status = path.stat()
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()
