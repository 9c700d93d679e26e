"""The numbers of an ontology's classes, properties and individuals."""

from __future__ import annotations

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from owlreason.engine.concepts import BOTTOM, TOP
from owlreason.engine.containers import ABSENT
from owlreason.engine.normalise.terms import FALSE, TRUE, Terms
from owlreason.engine.program import Program
from owlreason.engine.roles import inverse
from owlreason.model.entities import (
    NOTHING,
    THING,
    TOP_DATA_PROPERTY,
    AnonymousIndividual,
    Class,
    DataProperty,
    Individual,
    ObjectProperty,
)
from owlreason.model.expressions import ObjectInverseOf, ObjectPropertyExpression


class Unsupported(Exception):
    """The axiom at hand cannot be used; the argument says why."""


@final
class Signature:
    """Gives each name a number when it first occurs."""

    def __init__(self, program: Program, terms: Terms) -> None:
        self._program = program
        self._terms = terms
        self.classes: list[Class] = []
        self.class_terms = vec[i64]()
        # Property i is role 2i. Those that the engine makes for itself have no name.
        self.properties: list[ObjectProperty | None] = []
        self.data_properties: list[DataProperty] = []
        self.individuals: list[Individual | None] = []
        self._classes: dict[str, int] = {}
        self._roles: dict[str, int] = {}
        self._attributes: dict[str, int] = {}
        self._named: dict[str, int] = {}
        self._anonymous: dict[str, int] = {}
        self._add_class(THING, TOP, TRUE)
        self._add_class(NOTHING, BOTTOM, FALSE)

    def _add_class(self, entity: Class, concept: i64, term: i64) -> i64:
        number: i64 = len(self.classes)
        self._classes[entity.name] = number
        self.classes.append(entity)
        self.class_terms = append(self.class_terms, term)
        self._program.classes = append(self._program.classes, concept)
        self._program.concepts.all[concept].name = number
        return number

    def class_number(self, entity: Class) -> i64:
        found = self._classes.get(entity.name)
        if found is not None:
            return found
        concept = self._program.concepts.atom()
        return self._add_class(entity, concept, self._terms.new_class(concept))

    def class_term(self, entity: Class) -> i64:
        number = self.class_number(entity)
        return self.class_terms[number]

    def role(self, expression: ObjectPropertyExpression) -> i64:
        if isinstance(expression, ObjectInverseOf):
            return inverse(self.role(expression.property))
        found = self._roles.get(expression.name)
        if found is None:
            found = self._roles[expression.name] = self.new_role(expression)
        return found

    def new_role(self, entity: ObjectProperty | None = None) -> i64:
        self.properties.append(entity)
        return self._program.roles.new()

    def attribute(self, entity: DataProperty) -> i64:
        found = self._attributes.get(entity.name)
        if found is None:
            if entity == TOP_DATA_PROPERTY:
                raise Unsupported("OWL 2 DL allows owl:topDataProperty only as a super-property")
            found = self._attributes[entity.name] = self._program.data.new_attribute()
            self.data_properties.append(entity)
        return found

    def individual(self, entity: Individual) -> i64:
        known = self._anonymous if isinstance(entity, AnonymousIndividual) else self._named
        found = known.get(entity.name)
        if found is None:
            found = known[entity.name] = self.new_individual(entity)
        return found

    def new_individual(self, entity: Individual | None = None) -> i64:
        self.individuals.append(entity)
        self._program.individuals += 1
        return self._program.individuals - 1

    # Looking up without adding: ABSENT for a name that has not occurred.

    def find_class(self, entity: Class) -> i64:
        return self._classes.get(entity.name, ABSENT)

    def find_role(self, expression: ObjectPropertyExpression) -> i64:
        if isinstance(expression, ObjectInverseOf):
            role = self.find_role(expression.property)
            return ABSENT if role == ABSENT else inverse(role)
        return self._roles.get(expression.name, ABSENT)

    def find_attribute(self, entity: DataProperty) -> i64:
        return self._attributes.get(entity.name, ABSENT)

    def find_individual(self, entity: Individual) -> i64:
        known = self._anonymous if isinstance(entity, AnonymousIndividual) else self._named
        return known.get(entity.name, ABSENT)
