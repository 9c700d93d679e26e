"""Data about universities, of any size, in which every entailed assertion is known by construction.

Beyond what OWL RL covers, a research assistant works for some unnamed group, and a visitor is a
lecturer or a professor.
"""

from __future__ import annotations

import random
from collections.abc import Iterator

from owlreason.model.entities import RDF

TERMS, DATA = "http://example.org/university#", "http://example.org/data/"
ONTOLOGY = f"""@prefix : <{TERMS}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:Person a owl:Class ; owl:disjointWith :Organisation, :Course, :Paper .
:Organisation a owl:Class . :Course a owl:Class . :Paper a owl:Class .
:University a owl:Class ; rdfs:subClassOf :Organisation .
:Department a owl:Class ; rdfs:subClassOf :Organisation .
:Group a owl:Class ; rdfs:subClassOf :Organisation .
:Faculty a owl:Class ; rdfs:subClassOf :Employee .
:Professor a owl:Class ; rdfs:subClassOf :Faculty ; owl:disjointWith :Lecturer .
:Lecturer a owl:Class ; rdfs:subClassOf :Faculty .
:Visitor a owl:Class ; rdfs:subClassOf [ a owl:Class ; owl:unionOf ( :Lecturer :Professor ) ] .
:Undergraduate a owl:Class ; rdfs:subClassOf :Person .
:Graduate a owl:Class ; rdfs:subClassOf :Person .
:Assistant a owl:Class ; rdfs:subClassOf :Graduate,
    [ a owl:Restriction ; owl:onProperty :worksFor ; owl:someValuesFrom :Group ] .
:Employee a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Person
    [ a owl:Restriction ; owl:onProperty :worksFor ; owl:someValuesFrom :Organisation ] ) ] .
:Student a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Person
    [ a owl:Restriction ; owl:onProperty :takes ; owl:someValuesFrom :Course ] ) ] .
:Chair a owl:Class ; owl:equivalentClass [ a owl:Class ; owl:intersectionOf ( :Person
    [ a owl:Restriction ; owl:onProperty :heads ; owl:someValuesFrom :Department ] ) ] .
:partOf a owl:ObjectProperty, owl:TransitiveProperty .
:memberOf a owl:ObjectProperty ; owl:propertyChainAxiom ( :memberOf :partOf ) .
:worksFor a owl:ObjectProperty ; rdfs:subPropertyOf :memberOf .
:heads a owl:ObjectProperty, owl:InverseFunctionalProperty ; rdfs:subPropertyOf :worksFor .
:teaches a owl:ObjectProperty ; rdfs:domain :Faculty ; rdfs:range :Course .
:takes a owl:ObjectProperty .
:advisor a owl:ObjectProperty, owl:FunctionalProperty ; rdfs:range :Professor .
:degreeFrom a owl:ObjectProperty ; rdfs:range :University ; owl:inverseOf :hasAlumnus .
:hasAlumnus a owl:ObjectProperty .
:author a owl:ObjectProperty ; rdfs:domain :Paper ; rdfs:range :Person .
:name a owl:DatatypeProperty .
"""
DEPARTMENTS = 8
TRIPLES_A_UNIVERSITY = 20_000

# An N-Triples line, and whether it is asserted or only entailed.
Fact = tuple[str, bool]


def facts(triples: int, seed: int = 0) -> Iterator[Fact]:
    """Whole departments, until about so many triples are asserted."""
    source, asserted, number = random.Random(seed), 0, 0
    universities = [f"u{n}" for n in range(triples // TRIPLES_A_UNIVERSITY + 1)]
    for university in universities:
        yield from _thing(university, "University Organisation")
    while asserted < triples:
        home = universities[number // DEPARTMENTS % len(universities)]
        for fact in _department(f"{home}d{number}", home, universities, source):
            asserted += fact[1]
            yield fact
        number += 1


def _type(name: str, kind: str, asserted: bool = False) -> Fact:
    return f"<{DATA}{name}> <{RDF}type> <{TERMS}{kind}> .\n", asserted


def _link(name: str, role: str, other: str, asserted: bool = True) -> Fact:
    return f"<{DATA}{name}> <{TERMS}{role}> <{DATA}{other}> .\n", asserted


def _thing(name: str, kinds: str, typed: bool = True) -> Iterator[Fact]:
    """At most the first of the kinds is asserted."""
    yield f'<{DATA}{name}> <{TERMS}name> "{name}" .\n', True
    yield from (_type(name, kind, typed and not n) for n, kind in enumerate(kinds.split()))


def _department(
    unit: str, home: str, universities: list[str], source: random.Random
) -> Iterator[Fact]:
    def degree(person: str) -> list[Fact]:
        school = source.choice(universities)
        return [_link(person, "degreeFrom", school), _link(school, "hasAlumnus", person, False)]

    yield from _thing(unit, "Department Organisation")
    yield _link(unit, "partOf", home)
    for group in [f"{unit}g{n}" for n in range(5)]:
        yield from _thing(group, "Group Organisation")
        yield from (_link(group, "partOf", unit), _link(group, "partOf", home, False))

    ranks = ["Professor"] * 12 + ["Lecturer"] * 6 + ["Visitor"] * 2
    staff = [f"{unit}f{n}" for n in range(len(ranks))]
    courses = [f"{unit}c{n}" for n in range(36)]
    yield from (_link(staff[0], "heads", unit), _type(staff[0], "Chair"))
    for person, rank in zip(staff, ranks, strict=True):
        yield from _thing(person, f"{rank} Faculty Employee Person")
        yield _link(person, "worksFor", unit, person != staff[0])
        yield from (_link(person, "memberOf", place, False) for place in (unit, home))
        yield from degree(person)
    for course in courses:
        yield from _thing(course, "Course", typed=False)
        yield _link(source.choice(staff[:18]), "teaches", course)
    for paper in [f"{unit}p{n}" for n in range(80)]:
        yield from _thing(paper, "Paper", typed=False)
        yield from (_link(paper, "author", a) for a in source.sample(staff, source.randint(1, 3)))

    levels = ["Undergraduate", "Graduate", "Assistant Graduate Employee"]
    for number, level in enumerate(source.choices(levels, [7, 2, 1], k=source.randint(250, 350))):
        student = f"{unit}s{number}"
        yield from _thing(student, f"{level} Student Person")
        yield from (_link(student, "memberOf", unit), _link(student, "memberOf", home, False))
        yield from (
            _link(student, "takes", c) for c in source.sample(courses, source.randint(2, 4))
        )
        if level != "Undergraduate":
            yield from (_link(student, "advisor", source.choice(staff[:12])), *degree(student))
