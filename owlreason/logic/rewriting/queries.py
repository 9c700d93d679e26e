"""Conjunctive queries whose atoms each stand for a union, and containment between them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from owlreason import model as m
from owlreason.budget import Budget
from owlreason.logic.rewriting.tbox import Concept, Role, Some

Term = m.Variable | m.NamedIndividual | m.Literal


@dataclass(frozen=True)
class Member:
    """The term is in one of the concepts."""

    concepts: frozenset[Concept]
    term: Term

    @property
    def terms(self) -> tuple[Term, ...]:
        return (self.term,)

    @property
    def is_trivial(self) -> bool:
        """Whether it says only that the term is an individual."""
        return m.THING in self.concepts


@dataclass(frozen=True)
class Link:
    """One of the roles relates the source to the target."""

    roles: frozenset[Role]
    source: Term
    target: Term
    to_individual: bool
    """Whether the target is known to be an individual rather than a data value."""

    @property
    def terms(self) -> tuple[Term, ...]:
        return self.source, self.target

    @cached_property
    def views(self) -> list[tuple[frozenset[Role], Term, Term]]:
        """The link as seen from each of its ends."""
        backwards = frozenset(role.inverse() for role in self.roles)
        return [(self.roles, self.source, self.target), (backwards, self.target, self.source)]


Atom = Member | Link


@dataclass(frozen=True)
class Query:
    """The values of `head` for which all the atoms hold. Other variables are existential."""

    head: tuple[Term, ...]
    atoms: tuple[Atom, ...]

    def hidden_variables(self) -> list[m.Variable]:
        return [variable for variable in variables_of(self.atoms) if variable not in self.head]

    def substituted(self, replacements: Mapping[Term, Term]) -> Query:
        def new(term: Term) -> Term:
            return replacements.get(term, term)

        atoms = (
            Member(atom.concepts, new(atom.term))
            if isinstance(atom, Member)
            else Link(atom.roles, new(atom.source), new(atom.target), atom.to_individual)
            for atom in self.atoms
        )
        return Query(tuple(map(new, self.head)), tuple(dict.fromkeys(atoms)))


def variables_of(atoms: Iterable[Atom]) -> list[m.Variable]:
    terms = dict.fromkeys(term for atom in atoms for term in atom.terms)
    return [term for term in terms if isinstance(term, m.Variable)]


def contains(general: Query, specific: Query, budget: Budget) -> bool:
    """Whether every answer to `specific` is one to `general`, as a homomorphism shows."""
    start = _extended({}, general.head, specific.head)
    # The atoms with the fewest images go first, so that a mismatch shows at once.
    choices = sorted(
        ((atom.terms, _images(atom, specific.atoms)) for atom in general.atoms),
        key=lambda choice: len(choice[1]),
    )
    pending = [] if start is None else [(0, start)]
    while pending:
        budget.check()
        done, mapping = pending.pop()
        if done == len(choices):
            return True
        terms, images = choices[done]
        longer = (_extended(mapping, terms, image) for image in images)
        pending.extend((done + 1, each) for each in longer if each is not None)
    return False


def minimised(query: Query, budget: Budget) -> Query:
    """The query without the atoms that the others imply."""
    atoms = list(query.atoms)
    for atom in reversed(query.atoms):
        rest = [other for other in atoms if other != atom]
        whole, smaller = Query(query.head, tuple(atoms)), Query(query.head, tuple(rest))
        if _images(atom, rest) and contains(whole, smaller, budget):
            atoms = rest
    return Query(query.head, tuple(atoms))


def _images(atom: Atom, others: Iterable[Atom]) -> list[tuple[Term, ...]]:
    """The terms of which one of the other atoms implies this one."""
    images: list[tuple[Term, ...]] = []
    for other in others:
        if isinstance(atom, Link):
            views = other.views if isinstance(other, Link) else ()
            images += [(x, y) for roles, x, y in views if roles <= atom.roles]
        elif isinstance(other, Member):
            images += [other.terms] if atom.is_trivial or other.concepts <= atom.concepts else []
        elif atom.is_trivial:
            images += [(term,) for term in other.terms[: 2 if other.to_individual else 1]]
        else:
            for roles, x, _ in other.views:
                images += [(x,)] if all(Some(role) in atom.concepts for role in roles) else []
    return list(dict.fromkeys(images))


def _extended(
    mapping: dict[Term, Term], terms: Iterable[Term], images: Iterable[Term]
) -> dict[Term, Term] | None:
    longer = dict(mapping)
    for term, image in zip(terms, images, strict=True):
        if longer.setdefault(term, image if isinstance(term, m.Variable) else term) != image:
            return None
    return longer
