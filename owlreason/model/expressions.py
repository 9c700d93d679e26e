"""Property expressions, data ranges and class expressions."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Final, final

from owlreason.model.base import Expression
from owlreason.model.entities import (
    ANY_LITERAL,
    IRI,
    THING,
    Class,
    DataProperty,
    Datatype,
    Individual,
    Literal,
    ObjectProperty,
)


@final
class ObjectInverseOf(Expression):
    """A property read backwards."""

    def __init__(self, property: ObjectProperty) -> None:
        self.property: Final = property
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.property,)


ObjectPropertyExpression = ObjectProperty | ObjectInverseOf


@final
class ObjectPropertyChain(Expression):
    """r₁ ∘ … ∘ rₙ, on the left of `SubObjectPropertyOf`."""

    def __init__(self, properties: Iterable[ObjectPropertyExpression]) -> None:
        self.properties: Final = tuple(properties)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.properties,)


def inverse(expression: ObjectPropertyExpression) -> ObjectPropertyExpression:
    """The property that relates the same pairs the other way round."""
    if isinstance(expression, ObjectInverseOf):
        return expression.property
    return ObjectInverseOf(expression)


@final
class DataIntersectionOf(Expression):
    """The values in all of the ranges."""

    def __init__(self, operands: Iterable[DataRange]) -> None:
        self.operands: Final = tuple(operands)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.operands,)


@final
class DataUnionOf(Expression):
    """The values in any of the ranges."""

    def __init__(self, operands: Iterable[DataRange]) -> None:
        self.operands: Final = tuple(operands)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.operands,)


@final
class DataComplementOf(Expression):
    """The values outside a range."""

    def __init__(self, operand: DataRange) -> None:
        self.operand: Final = operand
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.operand,)


@final
class DataOneOf(Expression):
    """Exactly the listed values."""

    def __init__(self, literals: Iterable[Literal]) -> None:
        self.literals: Final = tuple(literals)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.literals,)


@final
class FacetRestriction(Expression):
    """A facet, by its IRI, with its value."""

    def __init__(self, facet: str, value: Literal) -> None:
        self.facet: Final = IRI(facet).name
        self.value: Final = value
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.facet, self.value


@final
class DatatypeRestriction(Expression):
    """The values of a datatype that meet all the facets."""

    def __init__(self, datatype: Datatype, restrictions: Iterable[FacetRestriction]) -> None:
        self.datatype: Final = datatype
        self.restrictions: Final = tuple(restrictions)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.datatype, self.restrictions


DataRange = (
    Datatype | DataIntersectionOf | DataUnionOf | DataComplementOf | DataOneOf | DatatypeRestriction
)


@final
class ObjectIntersectionOf(Expression):
    """C ⊓ D."""

    def __init__(self, operands: Iterable[ClassExpression]) -> None:
        self.operands: Final = tuple(operands)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.operands,)


@final
class ObjectUnionOf(Expression):
    """C ⊔ D."""

    def __init__(self, operands: Iterable[ClassExpression]) -> None:
        self.operands: Final = tuple(operands)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.operands,)


@final
class ObjectComplementOf(Expression):
    """¬C."""

    def __init__(self, operand: ClassExpression) -> None:
        self.operand: Final = operand
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.operand,)


@final
class ObjectOneOf(Expression):
    """{a, b}."""

    def __init__(self, individuals: Iterable[Individual]) -> None:
        self.individuals: Final = tuple(individuals)
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.individuals,)


class ObjectQuantifier(Expression):
    """The shape of `some` and `only`."""

    def __init__(self, property: ObjectPropertyExpression, filler: ClassExpression) -> None:
        self.property: Final = property
        self.filler: Final = filler
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.filler


@final
class ObjectSomeValuesFrom(ObjectQuantifier):
    """∃r.C."""


@final
class ObjectAllValuesFrom(ObjectQuantifier):
    """∀r.C."""


@final
class ObjectHasValue(Expression):
    """∃r.{a}."""

    def __init__(self, property: ObjectPropertyExpression, value: Individual) -> None:
        self.property: Final = property
        self.value: Final = value
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.value


@final
class ObjectHasSelf(Expression):
    """∃r.Self."""

    def __init__(self, property: ObjectPropertyExpression) -> None:
        self.property: Final = property
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return (self.property,)


class ObjectCardinality(Expression):
    """The shape of `min`, `max` and `exactly`."""

    def __init__(
        self, cardinality: int, property: ObjectPropertyExpression, filler: ClassExpression = THING
    ) -> None:
        self.cardinality: Final = cardinality
        self.property: Final = property
        self.filler: Final = filler
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.cardinality, self.property, self.filler


@final
class ObjectMinCardinality(ObjectCardinality):
    """≥n r.C."""


@final
class ObjectMaxCardinality(ObjectCardinality):
    """≤n r.C."""


@final
class ObjectExactCardinality(ObjectCardinality):
    """=n r.C."""


class DataQuantifier(Expression):
    """The shape of `some` and `only`."""

    def __init__(self, property: DataProperty, filler: DataRange) -> None:
        self.property: Final = property
        self.filler: Final = filler
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.filler


@final
class DataSomeValuesFrom(DataQuantifier):
    """∃d.R."""


@final
class DataAllValuesFrom(DataQuantifier):
    """∀d.R."""


@final
class DataHasValue(Expression):
    """∃d.{v}."""

    def __init__(self, property: DataProperty, value: Literal) -> None:
        self.property: Final = property
        self.value: Final = value
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.property, self.value


class DataCardinality(Expression):
    """The shape of `min`, `max` and `exactly`."""

    def __init__(
        self, cardinality: int, property: DataProperty, filler: DataRange = ANY_LITERAL
    ) -> None:
        self.cardinality: Final = cardinality
        self.property: Final = property
        self.filler: Final = filler
        self._hash = hash(self.parts())

    def parts(self) -> tuple[Any, ...]:
        return self.cardinality, self.property, self.filler


@final
class DataMinCardinality(DataCardinality):
    """≥n d.R."""


@final
class DataMaxCardinality(DataCardinality):
    """≤n d.R."""


@final
class DataExactCardinality(DataCardinality):
    """=n d.R."""


ClassExpression = (
    Class
    | ObjectIntersectionOf
    | ObjectUnionOf
    | ObjectComplementOf
    | ObjectOneOf
    | ObjectHasSelf
    | ObjectSomeValuesFrom
    | ObjectAllValuesFrom
    | ObjectHasValue
    | ObjectMinCardinality
    | ObjectMaxCardinality
    | ObjectExactCardinality
    | DataSomeValuesFrom
    | DataAllValuesFrom
    | DataHasValue
    | DataMinCardinality
    | DataMaxCardinality
    | DataExactCardinality
)
