"""What an edition is to be like, from the names and texts that a caller gives."""

import re
from collections.abc import Iterable, Sequence
from typing import Final, NamedTuple, TypeAlias, cast

from owlreason import model as m
from owlreason.errors import InputError
from owlreason.workspace.sources import is_term
from owlreason.workspace.workspace import Workspace

Terms: TypeAlias = str | m.Entity | Iterable[str | m.Entity]
"""Entities, rdflib terms or names; or one text of names with commas between."""

_IRI: Final = r'[A-Za-z][A-Za-z0-9+.-]*:[^\x00-\x20<>"{}|^`\\]+'
_ITEM: Final = r"""\s*(<[^>]*>|'(?:[^'\\]|\\.)*'(?=\s*(?:,|$))|"(?:[^"\\]|\\.)*"|[^,]+)"""


class Choices(NamedTuple):
    kinds: Sequence[str]
    direct: bool = False
    only_inferred: bool = False
    merge_imports: bool = False
    existentials: Sequence[m.ObjectProperty] = ()
    reduce: bool = False
    mark: m.AnnotationProperty | None = None
    ontology_iri: str | None = None


def listed(given: Terms) -> list[str]:
    """Each as text. Quotes or angle brackets keep a comma in a name."""
    is_one = isinstance(given, str | m.Entity) or not isinstance(given, Iterable)
    found: list[str] = []
    for item in [given] if is_one else given:  # type: ignore[union-attr]
        if isinstance(item, m.Entity):
            found.append(f"<{item.name}>")
        elif not isinstance(item, str):
            raise InputError(f"{item!r} is not a name")
        elif is_term(item):
            found.append(f"<{item}>")
        else:
            found += filter(None, map(str.strip, re.findall(_ITEM, item)))
    return found


def roles_named(given: Terms | None, *sources: Workspace) -> list[m.ObjectProperty]:
    """`all` is every object property of the sources but the two that are built in."""
    texts = [] if given is None else listed(given)
    if not texts:
        if given:
            raise InputError("existentials need the names of object properties, or all")
        return []
    from owlreason.notation.names import Names

    built_in = (m.TOP_OBJECT_PROPERTY, m.BOTTOM_OBJECT_PROPERTY)
    known = dict.fromkeys(role for each in sources for role in each.knowledge.object_properties)
    if "all" in texts:
        return [role for role in known if role not in built_in]
    # The names of the properties alone are much quicker to index than all names.
    iris = {role.name for role in known}
    labels = (label for each in sources for label in each.snapshot.labels(iris))
    prefixes = {name: iri for each in sources[::-1] for name, iri in each.snapshot.prefixes.items()}
    few = Names([*map(m.Declaration, [*built_in, *known]), *labels], prefixes)

    def role(text: str) -> m.ObjectProperty:
        names = few if m.ObjectProperty in few.kinds(text) else sources[0].names
        return cast(m.ObjectProperty, names.entity(text, m.ObjectProperty))

    return list(dict.fromkeys(map(role, texts)))


def mark_named(
    given: bool | str | m.Entity | None, workspace: Workspace
) -> m.AnnotationProperty | None:
    """True is oboInOwl:is_inferred. A full or prefixed name need not be in the ontology."""
    if given is False or given is None:
        return None
    from owlreason.logic.signature import BUILT_IN_ANNOTATIONS, RESERVED
    from owlreason.notation.lexical import OBO_IN_OWL

    if given is True:
        iri = OBO_IN_OWL + "is_inferred"
    else:
        texts = listed(given)
        if len(texts) != 1:
            raise InputError(f"inferences are marked with one property, not with {given!r}")
        names, (prefix, _, local) = workspace.names, texts[0].partition(":")
        is_usual = prefix == "oboInOwl" and prefix not in names.prefixes
        iri = absolute_iri(OBO_IN_OWL + local if is_usual else names.iri(texts[0]))
    knowledge = workspace.knowledge
    logical = {each.name for each in (*knowledge.object_properties, *knowledge.data_properties)}
    if iri in logical or (iri.startswith(RESERVED) and iri not in BUILT_IN_ANNOTATIONS):
        raise InputError(f"<{iri}> cannot mark inferences: it is not an annotation property")
    return m.AnnotationProperty(iri)


def absolute_iri(given: str) -> str:
    text = str(given).removeprefix("<").removesuffix(">")
    if re.fullmatch(_IRI, text) is None:
        raise InputError(f"{str(given)!r} is not an absolute IRI")
    return text
