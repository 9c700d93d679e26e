"""Reads OWL/XML from the events of an XML parser. Nothing outside the text is ever opened."""

from __future__ import annotations

import re
from typing import Any, NamedTuple
from xml.parsers import expat

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.errors import InputError
from owlreason.model.entities import OWL, RDF
from owlreason.model.ontology import Ontology
from owlreason.syntax import lexical
from owlreason.syntax.structure import CONSTRUCTS, ENTITIES, Builder, add_to, unknown_construct

MAX_ENTITY_CHARACTERS = 1_000_000
MAX_EXPANSION = 100

_XML = lexical.STANDARD_PREFIXES["xml"]
_NAMESPACES = ("", OWL, "http://www.w3.org/2006/12/owl2-xml#", "http://www.w3.org/2003/11/swrl#")
_WITH_TEXT = ("Literal", "IRI", "AbbreviatedIRI", "Import")
_OTHER_ELEMENTS = (*_WITH_TEXT, "Prefix", "AnonymousIndividual", "Body", "Head")
_WITH_IRI = frozenset(kind.__name__ for kind in (*ENTITIES, m.Variable, m.BuiltInAtom))


class _Element(NamedTuple):
    name: str
    attributes: dict[str, str]
    base: str | None
    position: tuple[int, int]
    parts: list[Any]


def read(
    text: str, file: str | None = None, base: str | None = None, budget: Budget | None = None
) -> Ontology:
    """The ontology in an OWL/XML document."""
    reader = _Reader(base, budget or Budget(), len(text))
    try:
        reader.parser.Parse(text.removeprefix("\ufeff").encode("utf-8", "surrogatepass"), True)
    except expat.ExpatError as error:
        cause = f"not well-formed XML: {expat.ErrorString(error.code)}"
        if reader.is_open and "no element found" in cause:
            cause = "the text ends before the closing tag; is the file cut short?"
        raise InputError(cause, file, error.lineno, error.offset + 1) from None
    except InputError as error:
        raise InputError(error.cause, file, *reader.position) from None
    return reader.ontology


class _Reader:
    def __init__(self, base: str | None, budget: Budget, size: int) -> None:
        self.ontology = Ontology()
        self.position = (1, 1)  # of what an error is about
        self._base = base
        self._budget = budget
        self._builder = Builder()
        self._stack: list[_Element] = []
        self._entities: dict[str, int] = {}
        self._allowance = MAX_ENTITY_CHARACTERS + MAX_EXPANSION * size
        # The text is decoded already, so whatever encoding it declares no longer holds.
        self.parser = parser = expat.ParserCreate("utf-8", " ")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._declare_entity
        parser.ExternalEntityRefHandler = self._refuse_external
        parser.SkippedEntityHandler = self._refuse_external

    @property
    def is_open(self) -> bool:
        return bool(self._stack)

    def _mark(self) -> None:
        self.position = (self.parser.CurrentLineNumber, self.parser.CurrentColumnNumber + 1)

    def _declare_entity(self, name: str, _parameter: bool, value: str | None, *_: Any) -> None:
        self._mark()
        inner = re.findall("&([^&;]+);", value or "")
        size = len(value or "") + sum(self._entities.get(each, 0) for each in inner)
        if size > MAX_ENTITY_CHARACTERS:
            raise InputError(
                f"the entity &{name}; expands to over {MAX_ENTITY_CHARACTERS:,} characters"
            )
        self._entities.setdefault(name, size)

    def _refuse_external(self, *_: Any) -> int:
        self._mark()
        raise InputError("an external XML entity is used, and such entities are never read")

    def _spend(self, characters: int) -> None:
        self._budget.check()
        self._allowance -= characters
        if self._allowance < 0:
            raise InputError(f"XML entities expand the file more than {MAX_EXPANSION} times")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._mark()
        self._spend(sum(map(len, attributes.values()), 4))
        namespace, _, name = tag.rpartition(" ")
        if namespace not in _NAMESPACES or (name == "Ontology") == self.is_open:
            expected = "an element of OWL/XML" if self.is_open else "the Ontology element"
            raise InputError(f"expected {expected}, found <{name}>")
        if self.is_open and name not in CONSTRUCTS and name not in _OTHER_ELEMENTS:
            raise unknown_construct(name)
        if self.is_open and self._stack[-1].name in _WITH_TEXT:
            raise InputError(f"<{self._stack[-1].name}> holds text, not elements")
        lexical.check_depth(len(self._stack) - 1)
        base = self._stack[-1].base if self.is_open else self._base
        if _XML + " base" in attributes:
            base = lexical.resolve(attributes[_XML + " base"], base)
        elif not self.is_open and not base:
            base = attributes.get("ontologyIRI")
        element = _Element(name, attributes, base, self.position, [])
        if not self.is_open:
            self._header(element)
        self._stack.append(element)

    def _header(self, root: _Element) -> None:
        iri, version = root.attributes.get("ontologyIRI"), root.attributes.get("versionIRI")
        self.ontology.iri = None if iri is None else lexical.resolve(iri, root.base)
        self.ontology.version_iri = None if version is None else lexical.resolve(version, root.base)

    def _text(self, text: str) -> None:
        self._spend(len(text))
        if self._stack[-1].name in _WITH_TEXT:
            self._stack[-1].parts.append(text)
        elif not text.isspace():
            self._mark()
            raise InputError(f"unexpected text {text.strip()[:40]!r}")

    def _end(self, _: str) -> None:
        element = self._stack.pop()
        self.position = element.position
        if not self.is_open:
            return
        if len(self._stack) > 1:
            self._stack[-1].parts.append(self._construct(element))
        elif element.name == "Import":
            self.ontology.imports.append(_iri_in(element))
        elif element.name == "Prefix":
            namespace = lexical.resolve(_attribute(element, "IRI"), element.base)
            self.ontology.prefixes[_attribute(element, "name").removesuffix(":")] = namespace
        else:
            add_to(self.ontology, self._construct(element))

    def _construct(self, element: _Element) -> Any:
        name, parts = element.name, element.parts
        if name == "Literal":
            return _literal(element)
        if name == "IRI":
            return _iri_in(element)
        if name == "AbbreviatedIRI":
            return self._expand("".join(parts).strip())
        if name == "AnonymousIndividual":
            return m.AnonymousIndividual(_attribute(element, "nodeID").removeprefix("_:"))
        if name in ("Import", "Prefix"):
            raise InputError(f"<{name}> belongs directly in <Ontology>")
        if name in _WITH_IRI:
            parts = [self._named_by(element), *parts]
        elif name == "FacetRestriction":
            parts = [lexical.resolve(_attribute(element, "facet"), element.base), *parts]
        elif name.endswith("Cardinality"):
            digits = _attribute(element, "cardinality").strip().removeprefix("+")
            parts = [lexical.natural(digits), *parts]
        return self._builder.build(name, parts)

    def _named_by(self, element: _Element) -> str:
        if "abbreviatedIRI" in element.attributes:
            return self._expand(element.attributes["abbreviatedIRI"])
        return _resolve(_attribute(element, "IRI"), element.base)

    def _expand(self, name: str) -> str:
        return lexical.expand(name, self.ontology.prefixes, self.ontology.iri)


def _attribute(element: _Element, name: str) -> str:
    if name not in element.attributes:
        raise InputError(f"<{element.name}> lacks the attribute {name}")
    return element.attributes[name]


def _resolve(reference: str, base: str | None) -> str:
    # The OWL API shortens `http://a/b#c` to `c` under the base `http://a/b#`.
    if base and base.endswith("#") and not re.search("[:#/]", reference):
        return base + reference
    return lexical.resolve(reference, base)


def _iri_in(element: _Element) -> str:
    return _resolve("".join(element.parts).strip(" \t\r\n"), element.base)


def _literal(element: _Element) -> m.Literal:
    text = "".join(element.parts)
    datatype = element.attributes.get("datatypeIRI", "")
    if datatype not in ("", RDF + "PlainLiteral", RDF + "langString"):
        return m.Literal(text, lexical.resolve(datatype, element.base))
    language = element.attributes.get(_XML + " lang", "")
    if not re.fullmatch("[A-Za-z0-9_-]*", language):
        raise InputError(f"{language[:40]!r} is not a language tag")
    return m.Literal(text, "", language)
