"""Names and literals. They hold plain strings, so that reasoning need not import rdflib."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Final, final

from owlreason.model.base import Expression

if TYPE_CHECKING:
    import rdflib

OWL: Final = "http://www.w3.org/2002/07/owl#"
RDF: Final = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS: Final = "http://www.w3.org/2000/01/rdf-schema#"
XSD: Final = "http://www.w3.org/2001/XMLSchema#"


def _plain(text: object) -> str:
    # An rdflib term is a str that equals no plain str.
    return str(text)


class Named(Expression):
    """Something known by a string, `name`."""

    def __init__(self, name: str) -> None:
        self.name: Final = _plain(name)
        self._hash = hash(self.name)

    def parts(self) -> tuple[Any, ...]:
        return (self.name,)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Named) and type(self) is type(other) and self.name == other.name


class Entity(Named):
    """Something named by an IRI: `name` as a plain string, `iri` as an rdflib term."""

    @property
    def iri(self) -> rdflib.URIRef:
        from rdflib import URIRef

        return URIRef(self.name)


@final
class Class(Entity):
    """A named set of individuals."""


@final
class Datatype(Entity):
    """A named set of data values."""


@final
class ObjectProperty(Entity):
    """A named relation between individuals."""


@final
class DataProperty(Entity):
    """A named relation from individuals to data values."""


@final
class AnnotationProperty(Entity):
    """A property without logical meaning."""


@final
class NamedIndividual(Entity):
    """An individual with an IRI."""


@final
class IRI(Entity):
    """A bare IRI, as the subject or value of an annotation."""


@final
class Variable(Entity):
    """A variable of a rule."""


@final
class AnonymousIndividual(Named):
    """An individual that is a blank node; `name` is its label, without `_:`."""


@final
class Literal(Expression):
    """A literal exactly as written. `datatype` is an IRI, or empty where none was written."""

    def __init__(self, lexical: str, datatype: str = "", language: str = "") -> None:
        self.lexical: Final = _plain(lexical)
        self.datatype: Final = _plain(datatype)
        self.language: Final = language
        self._hash = hash(self.lexical) ^ hash(self.datatype)

    def parts(self) -> tuple[Any, ...]:
        return self.lexical, self.datatype, self.language

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Literal)
            and self.lexical == other.lexical
            and self.datatype == other.datatype
            and self.language == other.language
        )

    @staticmethod
    def of(term: rdflib.Literal) -> Literal:
        """The literal for an rdflib term."""
        return Literal(term, term.datatype or "", term.language or "")


Individual = NamedIndividual | AnonymousIndividual

THING: Final = Class(OWL + "Thing")
NOTHING: Final = Class(OWL + "Nothing")
TOP_OBJECT_PROPERTY: Final = ObjectProperty(OWL + "topObjectProperty")
BOTTOM_OBJECT_PROPERTY: Final = ObjectProperty(OWL + "bottomObjectProperty")
TOP_DATA_PROPERTY: Final = DataProperty(OWL + "topDataProperty")
BOTTOM_DATA_PROPERTY: Final = DataProperty(OWL + "bottomDataProperty")
ANY_LITERAL: Final = Datatype(RDFS + "Literal")
