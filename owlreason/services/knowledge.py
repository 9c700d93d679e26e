"""A list of axioms, and the answers that follow from it. Everything is lazy, and cached."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from owlreason.budget import Budget
from owlreason.engine.containers import ABSENT
from owlreason.engine.normalise.signature import Unsupported
from owlreason.engine.options import Options
from owlreason.errors import InconsistentOntologyError, InputError
from owlreason.memory import paused_gc
from owlreason.model import axioms as owl
from owlreason.model.entities import (
    TOP_OBJECT_PROPERTY,
    AnonymousIndividual,
    Class,
    DataProperty,
    Individual,
    Literal,
    NamedIndividual,
    ObjectProperty,
)
from owlreason.model.expressions import ClassExpression, ObjectPropertyExpression
from owlreason.model.ontology import Skipped
from owlreason.model.role_order import named
from owlreason.services.classification import classify
from owlreason.services.hierarchy import Hierarchy
from owlreason.services.properties import DataProperties, ObjectProperties
from owlreason.services.running import Engine

Answer = TypeVar("Answer")

# An individual, with the individuals that it is related to.
Related = tuple[Individual, list[Individual]]


class KnowledgeBase:
    """Not for use from two threads at once. Restart `budget` to give a call its own time.

    On an inconsistent ontology, all but `skipped`, the signature, `is_consistent` and the
    `entails` methods raise `InconsistentOntologyError`. Answers are shared: do not change them.
    Types and instances include owl:Thing; a name that the axioms lack has no other facts.
    """

    def __init__(
        self,
        axioms: Sequence[owl.Axiom],
        budget: Budget | None = None,
        options: Options | None = None,
    ) -> None:
        self.axioms = list(axioms)
        self.budget = budget or Budget()
        self.options = options or Options()
        self._engine: Engine | None = None
        self._about_terms: dict[object, Any] = {}
        self._about_individuals: dict[object, Any] = {}

    @contextmanager
    def engine(self, needs_model: bool = True) -> Iterator[Engine]:
        """The engine, for one piece of work."""
        with paused_gc():
            try:
                if self._engine is None:
                    self._engine = Engine(self.axioms, self.budget, self.options)
                if needs_model and not self._engine.prover.is_consistent:
                    raise InconsistentOntologyError("the ontology is inconsistent")
                yield self._engine
            except Unsupported as reason:
                raise InputError(str(reason)) from None
            except (InconsistentOntologyError, InputError):
                raise
            except BaseException:
                self._engine = None  # it stopped halfway through a rule
                raise

    def remember(
        self, key: object, work: Callable[[Engine], Answer], about_terms: bool = False
    ) -> Answer:
        """The result of `work`, which is kept until assertions that could change it are added."""
        cache = self._about_terms if about_terms else self._about_individuals
        if key not in cache:
            with self.engine() as engine:
                cache[key] = work(engine)
        answer: Answer = cache[key]
        return answer

    def extended(self, axioms: Iterable[owl.Axiom]) -> KnowledgeBase:
        """A knowledge base with the axioms that this one uses, and some more."""
        unused = {id(entry.axiom) for entry in self.skipped}
        used = (
            [axiom for axiom in self.axioms if id(axiom) not in unused] if unused else self.axioms
        )
        return KnowledgeBase([*used, *axioms], self.budget, self.options)

    # The signature

    @property
    def skipped(self) -> list[Skipped]:
        with self.engine(needs_model=False) as engine:
            return engine.normaliser.skipped

    @property
    def classes(self) -> list[Class]:
        """With owl:Thing and owl:Nothing first."""
        with self.engine(needs_model=False) as engine:
            return engine.signature.classes

    @property
    def object_properties(self) -> list[ObjectProperty]:
        with self.engine(needs_model=False) as engine:
            return [entity for entity in engine.signature.properties if entity is not None]

    @property
    def data_properties(self) -> list[DataProperty]:
        with self.engine(needs_model=False) as engine:
            return engine.signature.data_properties

    @property
    def individuals(self) -> list[Individual]:
        with self.engine(needs_model=False) as engine:
            return _entities(engine, range(engine.program.individuals))

    # Yes or no

    def is_consistent(self) -> bool:
        with self.engine(needs_model=False) as engine:
            return engine.prover.is_consistent

    def entails(self, axiom: owl.Axiom) -> bool:
        """Here a blank node is the ontology's own individual of that label."""
        from owlreason.services.entailment import entails

        return entails(self, axiom)

    def entails_all(self, conclusions: Iterable[owl.Axiom]) -> bool:
        """Here a blank node means that some such thing exists."""
        from owlreason.services.entailment import entails_all

        return entails_all(self, conclusions)

    # Hierarchies

    def class_hierarchy(self) -> Hierarchy[Class]:
        def work(engine: Engine) -> Hierarchy[Class]:
            return Hierarchy(
                list(engine.signature.classes), classify(engine.program, engine.prover)
            )

        return self.remember("classes", work, about_terms=True)

    def known_class_hierarchy(self) -> Hierarchy[Class] | None:
        """The class hierarchy, if it has been worked out already."""
        return self._about_terms.get("classes")

    def object_property_hierarchy(self) -> Hierarchy[ObjectProperty]:
        return self._object_properties()[0]

    def inverse_properties(self) -> list[tuple[ObjectProperty, ObjectProperty]]:
        """In both orders; a symmetric property is its own inverse. Empty ones are left out."""
        return self._object_properties()[1]

    def _object_properties(
        self,
    ) -> tuple[Hierarchy[ObjectProperty], list[tuple[ObjectProperty, ObjectProperty]]]:
        def work(engine: Engine) -> Any:
            found = ObjectProperties(engine.normaliser, engine.prover)
            return Hierarchy(found.items, found.taxonomy), found.inverses()

        answer: tuple[Any, Any] = self.remember("object properties", work, about_terms=True)
        return answer

    def data_property_hierarchy(self) -> Hierarchy[DataProperty]:
        def is_below(sub: DataProperty, sup: DataProperty) -> bool:
            return self.entails(owl.SubDataPropertyOf(sub, sup))

        def work(engine: Engine) -> Hierarchy[DataProperty]:
            found = DataProperties(engine.normaliser, engine.prover, is_below)
            return Hierarchy(found.items, found.taxonomy)

        return self.remember("data properties", work, about_terms=True)

    def naming(self, expression: ClassExpression) -> tuple[KnowledgeBase, Class]:
        """A knowledge base in which a class stands for the expression, and that class.

        For a class of this one, that is itself. Otherwise leave the new class out of any answer.
        """
        from owlreason.services.entailment import naming

        return naming(self, expression)

    # Individuals

    def all_types(self) -> dict[Individual, tuple[Class, ...]]:
        """Individuals with the same types share one tuple."""

        def work(engine: Engine) -> dict[Individual, tuple[Class, ...]]:
            entities, classes = engine.signature.individuals, engine.signature.classes
            shared: dict[tuple[int, ...], tuple[Class, ...]] = {}
            found = {}
            for entity, numbers in zip(
                entities, engine.realiser.types(list(range(len(entities)))), strict=True
            ):
                key = tuple(numbers)
                if key not in shared:
                    shared[key] = tuple([classes[number] for number in key])
                if entity is not None:
                    found[entity] = shared[key]
            return found

        return self.remember("types", work)

    def types(self, individual: Individual) -> tuple[Class, ...]:
        def work(engine: Engine) -> tuple[Class, ...]:
            number = engine.signature.find_individual(individual)
            if number == ABSENT:
                return tuple(self.class_hierarchy().equivalents(engine.signature.classes[0]))
            return tuple([engine.signature.classes[n] for n in engine.realiser.types([number])[0]])

        known: dict[Individual, tuple[Class, ...]] = self._about_individuals.get("types", {})
        return known.get(individual) or self.remember(("types", individual), work)

    def instances(self, expression: ClassExpression) -> list[Individual]:
        def work(engine: Engine) -> list[Individual]:
            knowledge, name = self.naming(expression)
            if knowledge is not self:
                return knowledge.instances(name)
            return _entities(engine, engine.realiser.instances(engine.signature.find_class(name)))

        return self.remember(("instances", expression), work)

    def same_individuals(self) -> list[list[Individual]]:
        """The sets of two or more individuals that are all the same."""

        def work(engine: Engine) -> list[list[Individual]]:
            sets = [_entities(engine, members) for members in engine.same]
            return [members for members in sets if len(members) > 1]

        return self.remember("same", work)

    def relations(self, roles: Sequence[ObjectPropertyExpression]) -> list[list[Related]]:
        """For each property, the individuals that it relates to any. Ask for many at once."""
        cache = self._about_individuals
        missing = [role for role in roles if ("related", role) not in cache]
        if missing:
            with self.engine() as engine:
                for role, rows in zip(missing, _rows(engine, missing, None), strict=True):
                    cache["related", role] = rows
        return [cache["related", role] for role in roles]

    def related(self, source: Individual, role: ObjectPropertyExpression) -> list[Individual]:
        def work(engine: Engine) -> list[Individual]:
            number = engine.signature.find_individual(source)
            rows = [] if number == ABSENT else _rows(engine, [role], number)[0]
            return rows[0][1] if rows else []

        return self.remember(("related", role, source), work)

    def all_values(
        self, attribute: DataProperty, asserted: bool = True
    ) -> list[tuple[Individual, list[Literal]]]:
        """Without `asserted`, only the literals that are not asserted for this very property."""

        def work(engine: Engine) -> list[tuple[Individual, list[Literal]]]:
            number = engine.signature.find_attribute(attribute)
            rows = {} if number == ABSENT else engine.values.rows(number, None, asserted)
            entities = engine.signature.individuals
            return [
                (entity, row)
                for owner, row in rows.items()
                if (entity := entities[owner]) is not None
            ]

        return self.remember(("values", attribute, asserted), work)

    def values(self, source: Individual, attribute: DataProperty) -> list[Literal]:
        def work(engine: Engine) -> list[Literal]:
            owner, number = (
                engine.signature.find_individual(source),
                engine.signature.find_attribute(attribute),
            )
            return (
                []
                if ABSENT in (owner, number)
                else engine.values.rows(number, owner).get(owner, [])
            )

        return self.remember(("values", attribute, source), work)

    # Change

    def add_assertions(self, axioms: Sequence[owl.Axiom]) -> None:
        """Add axioms. If they only assert known classes and properties, work done is kept."""
        engine, self._engine = self._engine, None
        self.axioms += axioms
        self._about_individuals = {}
        if engine is None or not all(_is_plain_assertion(engine, axiom) for axiom in axioms):
            self._about_terms = {}
            return
        # Assertions bear on the terminology only through nominals, or by being inconsistent.
        kept, self._about_terms = self._about_terms, {}
        with paused_gc():
            engine.add_assertions(axioms)
        self._engine = engine
        if engine.prover.is_consistent and not engine.normaliser.has_nominals:
            self._about_terms = kept

    def replace_assertions(self, old: Iterable[owl.Axiom], new: Sequence[owl.Axiom]) -> None:
        """Take out one copy of each old assertion, and add the new ones.

        The old ones must use declared names only. What is known of the terminology is kept,
        unless nominals let assertions bear on it.
        """
        engine, self._engine = self._engine, None
        kept, self._about_terms = self._about_terms, {}
        self._about_individuals = {}
        surplus = Counter(old)
        kinds = tuple({type(axiom) for axiom in surplus})
        rest: list[owl.Axiom] = []
        for axiom in self.axioms:
            if isinstance(axiom, kinds) and surplus.get(axiom):
                surplus[axiom] -= 1
            elif not (engine and _declares_class(axiom)):
                rest.append(axiom)
        # The classes come first, so that they keep the numbers that they have in the hierarchy.
        classes = engine.signature.classes[2:] if engine else []
        self.axioms = [*map(owl.Declaration, classes), *rest, *new]
        if engine is None or engine.normaliser.has_nominals:
            return
        if all(_is_plain_assertion(engine, axiom) for axiom in new) and self.is_consistent():
            self._about_terms = kept


def _declares_class(axiom: owl.Axiom) -> bool:
    return isinstance(axiom, owl.Declaration) and isinstance(axiom.entity, Class)


def _is_plain_assertion(engine: Engine, axiom: owl.Axiom) -> bool:
    if isinstance(axiom, owl.ClassAssertion):
        return isinstance(axiom.class_expression, Class) and engine.knows(axiom.class_expression)
    if isinstance(axiom, owl.ObjectPropertyAssertion):
        return engine.signature.find_role(axiom.property) != ABSENT
    if isinstance(axiom, owl.DataPropertyAssertion):
        number = engine.signature.find_attribute(axiom.property)
        return engine.knows(axiom.property) or (
            number != ABSENT
            and not engine.program.data.restricts_unknown(number, axiom.target.datatype)
        )
    if isinstance(axiom, owl.Declaration):
        return isinstance(axiom.entity, NamedIndividual | AnonymousIndividual)
    return isinstance(axiom, owl.SameIndividual | owl.DifferentIndividuals | owl.AnnotationAxiom)


def _entities(engine: Engine, numbers: Iterable[int]) -> list[Individual]:
    entities = engine.signature.individuals
    return [entity for number in numbers if (entity := entities[number]) is not None]


def _rows(
    engine: Engine, roles: Sequence[ObjectPropertyExpression], only: int | None
) -> list[list[Related]]:
    universal = [named(role) == TOP_OBJECT_PROPERTY for role in roles]
    numbers = [
        ABSENT if is_top else engine.signature.find_role(role)
        for role, is_top in zip(roles, universal, strict=True)
    ]
    known = [number for number in numbers if number != ABSENT]
    rows = dict(zip(known, engine.relations.rows(known, only), strict=True))
    return [
        _all_pairs(engine, only) if is_top else engine.relations.with_names(rows.get(number, []))
        for number, is_top in zip(numbers, universal, strict=True)
    ]


def _all_pairs(engine: Engine, only: int | None) -> list[Related]:
    everyone = _entities(engine, range(engine.program.individuals))
    sources = everyone if only is None else _entities(engine, [only])
    return [(source, everyone) for source in sources]
