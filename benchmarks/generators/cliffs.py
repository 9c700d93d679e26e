"""Families of ontologies on which a naive calculus is far slower than the job needs.

Each gives, for a size, axioms in Functional syntax and a check of what follows from them.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple

from owlreason import model as m
from owlreason.files.owl import functional
from owlreason.services.knowledge import KnowledgeBase

NAMESPACE = "http://example.org/"
Check = Callable[[KnowledgeBase], bool]
Case = tuple[Iterable[str], Check]


class Family(NamedTuple):
    make: Callable[[int], Case]
    size: int
    needs: str
    """How the size of the input and of its answer grows."""

    def at(self, size: int) -> tuple[list[m.Axiom], Check]:
        lines, check = self.make(size)
        swrlb = "Prefix(swrlb:=<http://www.w3.org/2003/11/swrlb#>)"
        text = f"Prefix(:=<{NAMESPACE}>) {swrlb} Ontology({' '.join(lines)})"
        return functional.read(text).axioms, check


FAMILIES: dict[str, Family] = {}


def family(size: int, needs: str = "linear") -> Callable[[Callable[[int], Case]], None]:
    def note(make: Callable[[int], Case]) -> None:
        FAMILIES[make.__name__.replace("_", "-")] = Family(make, size, needs)

    return note


def _class(name: str) -> m.Class:
    return m.Class(NAMESPACE + name)


def _all(pattern: str, size: int) -> str:
    return " ".join(pattern.format(n) for n in range(size))


def _band(low: object, high: object, base: str = "xsd:integer") -> str:
    bounds = f'xsd:minInclusive "{low}"^^{base} xsd:maxExclusive "{high}"^^{base}'
    return f"DatatypeRestriction({base} {bounds})"


def _defined(name: str, values: str) -> str:
    return f"EquivalentClasses(:{name} ObjectIntersectionOf(:P DataSomeValuesFrom(:d {values})))"


def _has_children(parent: m.Class, count: int) -> Check:
    return lambda base: len(base.class_hierarchy().below(parent, direct=True)) == count


def _is_inconsistent(base: KnowledgeBase) -> bool:
    return not base.is_consistent()


# Data values


@family(100)
def data_bands(size: int) -> Case:
    lines = ["FunctionalDataProperty(:d)", "SubClassOf(:P DataSomeValuesFrom(:d xsd:integer))"]
    lines += [_defined(f"B{n}", _band(10 * n, 10 * n + 10)) for n in range(size)]
    return lines, _has_children(_class("P"), size)


@family(300)
def data_codes(size: int) -> Case:
    lines = ["FunctionalDataProperty(:d)", "SubClassOf(:P DataSomeValuesFrom(:d xsd:string))"]
    lines += [_defined(f"B{n}", f'DataOneOf("c{n}")') for n in range(size)]
    return lines, _has_children(_class("P"), size)


@family(50, "quadratic: each class is below all earlier ones")
def data_thresholds(size: int) -> Case:
    lines = [_defined(f"B{n}", _band(n, 10**9)) for n in range(size)]
    last = _class(f"B{size - 1}")
    return lines, lambda base: len(base.class_hierarchy().above(last)) == size + 1


@family(50)
def many_numeric_bands(size: int) -> Case:
    lines = [_defined(f"B{n}", _band(10 * n, 10 * n + 10, "xsd:decimal")) for n in range(size)]
    for n in range(40 * size):
        lines.append(
            f'ClassAssertion(:P :x{n}) DataPropertyAssertion(:d :x{n} "{n / 4}"^^xsd:decimal)'
        )
    return lines, lambda base: {len(types) for types in base.all_types().values()} == {3}


@family(10**8, "constant")
def many_data_values(size: int) -> Case:
    attribute = m.DataProperty(NAMESPACE + "d")
    return [f"ClassAssertion(DataMinCardinality({size} :d) :a)"], (
        lambda base: base.all_values(attribute) == []
    )


@family(60)
def opaque_datatypes(size: int) -> Case:
    lines = [f"EquivalentClasses(:B{n} DataSomeValuesFrom(:d :T{n}))" for n in range(size)]
    return lines, _has_children(m.THING, size)


# Ordinary data


@family(20_000)
def merge_many_by_one_value(size: int) -> Case:
    lines = [
        "InverseFunctionalObjectProperty(:r)",
        _all("ObjectPropertyAssertion(:r :x{} :v)", size),
    ]
    return lines, lambda base: [len(same) for same in base.same_individuals()] == [size]


@family(500)
def rule_joins_computed_value(size: int) -> Case:
    lines = [
        _all('DataPropertyAssertion(:d :x{0} "{0}"^^xsd:integer)', size),
        "DLSafeRule(Body(DataPropertyAtom(:d Variable(:x) Variable(:a))",
        "DataPropertyAtom(:d Variable(:y) Variable(:b))",
        'BuiltInAtom(swrlb:add Variable(:b) Variable(:a) "1"^^xsd:integer))',
        "Head(ObjectPropertyAtom(:r Variable(:x) Variable(:y))))",
    ]
    role = m.ObjectProperty(NAMESPACE + "r")
    return lines, lambda base: len(base.relations([role])[0]) == size - 1


# Counting


@family(5, "constant: the numbers grow, and the 17 qualifiers stay")
def counting_ring(size: int) -> Case:
    demands = _all(f"ObjectMinCardinality({size} :r :C{{}})", 17)
    limit = f"ObjectMaxCardinality({-(-17 * size // 8)} :r)"
    lines = [f"DisjointClasses(:C{n} :C{(n + 1) % 17})" for n in range(17)]
    lines.append(f"ClassAssertion(ObjectIntersectionOf({demands} {limit}) :a)")
    return lines, KnowledgeBase.is_consistent


@family(40, "quadratic: every two qualifiers are disjoint")
def disjoint_minimums(size: int) -> Case:
    demands = _all("ObjectMinCardinality(3 :r :C{})", size)
    return [
        f"DisjointClasses({_all(':C{}', size)})",
        f"ClassAssertion(ObjectIntersectionOf({demands}) :a)",
        f"ClassAssertion(ObjectMaxCardinality({3 * size - 1} :r) :a)",
    ], _is_inconsistent


@family(100)
def distinct_by_id(size: int) -> Case:
    return [
        _all('ObjectPropertyAssertion(:r :t :x{0}) DataPropertyAssertion(:d :x{0} "{0}")', size),
        f"FunctionalDataProperty(:d) ClassAssertion(ObjectMaxCardinality({size // 2} :r) :t)",
    ], _is_inconsistent


@family(100)
def distinct_by_owner(size: int) -> Case:
    return [
        _all("ObjectPropertyAssertion(:r :t :x{0}) ObjectPropertyAssertion(:f :x{0} :o{0})", size),
        f"FunctionalObjectProperty(:f) DifferentIndividuals({_all(':o{}', size)})",
        f"ClassAssertion(ObjectMaxCardinality({size - 1} :r) :t)",
    ], _is_inconsistent


def _hub(size: int, room: int) -> list[str]:
    return [
        "SubClassOf(ObjectUnionOf(:A :B) ObjectHasValue(:r :o)) DisjointClasses(:A :B)",
        f"ClassAssertion(ObjectMaxCardinality({room} ObjectInverseOf(:r)) :o)",
        f"ClassAssertion(ObjectMinCardinality({size} :s :A) :x)",
        f"ClassAssertion(ObjectMinCardinality({size} :s :B) :y)",
    ]


@family(500)
def nominal_hub(size: int) -> Case:
    return _hub(size, 2 * size - 1), _is_inconsistent


@family(100)
def nominal_hub_satisfiable(size: int) -> Case:
    return _hub(size, 2 * size), KnowledgeBase.is_consistent


@family(7)
def range_of_seven(size: int) -> Case:
    lines = [f"ObjectPropertyRange(:r ObjectOneOf({_all(':c{}', size)}))"]
    role = m.ObjectProperty(NAMESPACE + "r")
    limits = [m.SubClassOf(m.THING, m.ObjectMaxCardinality(n, role)) for n in (size, size - 1)]
    return lines, lambda base: list(map(base.entails, limits)) == [True, False]


@family(12, "quadratic: a first search tries each member with each individual")
def full_enumeration(size: int) -> Case:
    return [
        f"SubClassOf(:A ObjectOneOf({_all(':c{}', size)}))",
        _all("ClassAssertion(:A :x{})", size + 1),
        f"DifferentIndividuals({_all(':x{}', size + 1)})",
    ], _is_inconsistent


@family(1, "linear: so many hard puzzles, side by side")
def sudoku(size: int) -> Case:
    lines = [f"DisjointUnion(:Cell {_all(':D{}', 9)})", "SymmetricObjectProperty(:r)"]
    lines.append(_all("SubClassOf(:D{0} ObjectAllValuesFrom(:r ObjectComplementOf(:D{0})))", 9))
    for puzzle in range(size):
        givens = random.Random(puzzle).sample(range(81), 24)
        for cell in range(81):
            row, column = divmod(cell, 9)
            digit = f"D{(3 * row + row // 3 + column) % 9}"
            lines.append(
                f"ClassAssertion(:{digit if cell in givens else 'Cell'} :c{puzzle}x{cell})"
            )
        for a, b in combinations(range(81), 2):
            if a // 9 == b // 9 or a % 9 == b % 9 or (a // 27, a % 9 // 3) == (b // 27, b % 9 // 3):
                lines.append(f"ObjectPropertyAssertion(:r :c{puzzle}x{a} :c{puzzle}x{b})")
    return lines, KnowledgeBase.is_consistent


# Normalising


@family(60, "quadratic: each class is below all earlier ones")
def shared_definitions(size: int) -> Case:
    lines = [
        f"EquivalentClasses(:{name}{n + 1} ObjectIntersectionOf(:A{n} :B{n} "
        f"ObjectAllValuesFrom(:r :X{name}{n})))"
        for n in range(size)
        for name in "AB"
    ]
    return lines, lambda base: base.entails(m.SubClassOf(_class(f"A{size}"), _class("B0")))


@family(200, "quadratic: each property is below all earlier ones")
def long_property_hierarchy(size: int) -> Case:
    lines = [f"SubObjectPropertyOf(:r{n + 1} :r{n})" for n in range(size)]
    return [*lines, "ObjectPropertyDomain(:r0 :A)", f"ObjectPropertyAssertion(:r{size} :a :b)"], (
        lambda base: len(base.instances(_class("A"))) == 1
    )


@family(40, "quadratic: every two are disjoint")
def disjoint_universals(size: int) -> Case:
    members = _all("ObjectIntersectionOf(:A{0} ObjectAllValuesFrom(:r :B{0}))", size)
    return [f"DisjointClasses({members})", "ClassAssertion(:A0 :a)"], KnowledgeBase.is_consistent
