"""Random names, data ranges and class expressions."""

from __future__ import annotations

import random
from functools import cache
from typing import Any, NamedTuple

from benchmarks.generators.themes import Theme
from owlreason import model as m
from owlreason.model.entities import XSD

NAMESPACE = "http://example.org/"


class Size(NamedTuple):
    classes: int
    individuals: int
    axioms: int
    roles: float  # times the theme's number


@cache
def _weighted(table: str) -> tuple[list[str], list[float]]:
    entries = [entry.split(":") for entry in table.split()]
    return [name for name, _ in entries], [float(weight) for _, weight in entries]


def _names(kind: type, stem: str, count: float) -> list[Any]:
    return [kind(f"{NAMESPACE}{stem}{number}") for number in range(round(count))]


def integer(number: int) -> m.Literal:
    return m.Literal(str(number), XSD + "integer")


class Expressions:
    """Each constructor takes a table to draw its operands from, and the depth that is left."""

    def __init__(self, source: random.Random, theme: Theme, size: Size) -> None:
        self.source, self.theme = source, theme
        self.classes = _names(m.Class, "C", size.classes)
        self.individuals = _names(m.NamedIndividual, "i", size.individuals)
        self.simple = _names(m.ObjectProperty, "r", max(1, theme.simple_roles * size.roles))
        self.roles = self.simple + _names(m.ObjectProperty, "t", theme.complex_roles * size.roles)
        self.attributes = _names(m.DataProperty, "d", theme.attributes * size.roles)

    def pick(self, table: str) -> str:
        return self.source.choices(*_weighted(table))[0]

    def several(self, items: list[Any], most: int = 2) -> list[Any]:
        return self.source.sample(items, min(len(items), self.source.randint(2, most)))

    def individual(self) -> m.NamedIndividual:
        return self.source.choice(self.individuals)

    def attribute(self) -> m.DataProperty:
        return self.source.choice(self.attributes)

    def turned(self, role: m.ObjectProperty) -> m.ObjectPropertyExpression:
        return m.inverse(role) if self.source.random() < self.theme.inverses else role

    def role(self) -> m.ObjectPropertyExpression:
        return self.turned(self.source.choice(self.roles))

    def simple_role(self) -> m.ObjectPropertyExpression:
        return self.turned(self.source.choice(self.simple))

    def count(self) -> int:
        return self.source.randint(*self.theme.counts)

    def literal(self) -> m.Literal:
        kind = self.pick("integer:12 decimal:1 boolean:2 string:1")
        if kind == "integer":
            return integer(self.source.randint(0, 3))
        forms = {"decimal": ["1.0", "1.5"], "boolean": ["true", "false"], "string": ["a", "b"]}
        return m.Literal(self.source.choice(forms[kind]), XSD + kind)

    def data_range(self, depth: int = 1) -> m.DataRange:
        kind = self.pick("interval:5 listed:3 named:3" + " not:1 and:0.5 or:1" * depth)
        if kind == "interval":
            low = self.source.randint(0, 2)
            bounds = {"minInclusive": low, "maxInclusive": low + self.source.randint(0, 3)}
            facets = [m.FacetRestriction(XSD + name, integer(n)) for name, n in bounds.items()]
            return m.DatatypeRestriction(m.Datatype(XSD + "integer"), facets)
        if kind == "listed":
            return m.DataOneOf(dict.fromkeys(self.literal() for _ in range(3)))
        if kind == "named":
            return m.Datatype(XSD + self.pick("integer:3 boolean:2 decimal:1 string:0.5"))
        if kind == "not":
            return m.DataComplementOf(self.data_range(0))
        operands = [self.data_range(0), self.data_range(0)]
        return m.DataUnionOf(operands) if kind == "or" else m.DataIntersectionOf(operands)

    def draw(self, table: str, depth: int) -> m.ClassExpression:
        return getattr(self, self.pick(table))(table, depth - 1) if depth > 0 else self.name()

    def filler(self, table: str, depth: int) -> m.ClassExpression:
        return m.THING if self.source.random() < 0.3 else self.draw(table, depth)

    def operands(self, table: str, depth: int) -> list[m.ClassExpression]:
        first = self.draw(table, depth)
        second = self.draw(table, depth)
        while second == first:
            second = self.name()
        return [first, second]

    def name(self, *_: object) -> m.Class:
        return self.source.choice(self.classes)

    def not_name(self, *_: object) -> m.ClassExpression:
        return m.ObjectComplementOf(self.name())

    def both(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectIntersectionOf(self.operands(table, depth))

    def either(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectUnionOf(self.operands(table, depth))

    def negation(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectComplementOf(self.draw(table, depth))

    def some(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectSomeValuesFrom(self.role(), self.draw(table, depth))

    def only(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectAllValuesFrom(self.role(), self.draw(table, depth))

    def somewhere(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectSomeValuesFrom(m.TOP_OBJECT_PROPERTY, self.draw(table, depth))

    def everywhere(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectAllValuesFrom(m.TOP_OBJECT_PROPERTY, self.draw(table, depth))

    def at_least(self, table: str, depth: int) -> m.ClassExpression:
        count = max(2, self.count())
        return m.ObjectMinCardinality(count, self.simple_role(), self.filler(table, depth))

    def at_most(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectMaxCardinality(self.count(), self.simple_role(), self.filler(table, depth))

    def exactly(self, table: str, depth: int) -> m.ClassExpression:
        return m.ObjectExactCardinality(self.count(), self.simple_role(), self.filler(table, depth))

    def at_most_one(self, table: str, _: int) -> m.ClassExpression:
        return m.ObjectMaxCardinality(1, self.simple_role(), self.filler(table, 0))

    def one_of(self, *_: object) -> m.ClassExpression:
        count = min(len(self.individuals), self.source.randint(1, 3))
        return m.ObjectOneOf(self.source.sample(self.individuals, count))

    def singleton(self, *_: object) -> m.ClassExpression:
        return m.ObjectOneOf([self.individual()])

    def value(self, *_: object) -> m.ClassExpression:
        return m.ObjectHasValue(self.role(), self.individual())

    def itself(self, *_: object) -> m.ClassExpression:
        return m.ObjectHasSelf(self.simple_role())

    def data_some(self, *_: object) -> m.ClassExpression:
        return m.DataSomeValuesFrom(self.attribute(), self.data_range())

    def data_only(self, *_: object) -> m.ClassExpression:
        return m.DataAllValuesFrom(self.attribute(), self.data_range())

    def data_value(self, *_: object) -> m.ClassExpression:
        return m.DataHasValue(self.attribute(), self.literal())

    def data_at_least(self, *_: object) -> m.ClassExpression:
        return m.DataMinCardinality(self.count(), self.attribute(), self._qualifier())

    def data_at_most(self, *_: object) -> m.ClassExpression:
        return m.DataMaxCardinality(self.count(), self.attribute(), self._qualifier())

    def data_exactly(self, *_: object) -> m.ClassExpression:
        return m.DataExactCardinality(self.count(), self.attribute(), self._qualifier())

    def _qualifier(self) -> m.DataRange:
        return m.ANY_LITERAL if self.source.random() < 0.5 else self.data_range()
