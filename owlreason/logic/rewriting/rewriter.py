"""Rewrites a conjunctive query into a join of unions that needs no reasoning.

Hierarchies never multiply the branches: each atom holds all that imply it. What remains is that
an existential variable may stand for something that the ontology promises and the data does not
name. Such things form trees under the named individuals, so a variable that lies deepest has one
neighbour, its parent, and can be replaced by a condition on that parent. Repeating this finds
every way in which the query can match.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from owlreason import model as m
from owlreason.logic.rewriting.queries import (
    Atom,
    Link,
    Member,
    Query,
    Term,
    contains,
    minimised,
    variables_of,
)
from owlreason.logic.rewriting.tbox import Concept, Role, Some, TBox

ANYTHING: frozenset[Concept] = frozenset([m.THING])


class Union(NamedTuple):
    """Branches whose heads give values to the same answer variables."""

    variables: tuple[m.Variable, ...]
    branches: list[Query]


def rewrite(query: Query, tbox: TBox) -> list[Union]:
    """Unions whose join has the query's certain answers over any consistent data."""
    unions = []
    for atoms in _independent_parts(_simplified(query, tbox)):
        variables = tuple(v for v in variables_of(atoms) if v in query.head)
        found = _all_rewritings(_simplified(Query(variables, tuple(atoms)), tbox), tbox)
        unions.append(Union(variables, _pruned(found, tbox)))
    for union in list(unions):
        if _is_implied(union, [other for other in unions if other is not union], tbox):
            unions.remove(union)
    return unions


def _is_implied(union: Union, others: list[Union], tbox: TBox) -> bool:
    """Whether one of its branches holds wherever the unions without a choice do."""
    only = [other.branches[0] for other in others if len(other.branches) == 1]
    certain = Query(union.variables, tuple(atom for branch in only for atom in branch.atoms))
    return any(contains(branch, certain, tbox.budget) for branch in union.branches)


def _independent_parts(query: Query) -> list[list[Atom]]:
    """Groups of atoms that share no existential variable."""
    parts: list[tuple[set[Term], list[Atom]]] = []
    for atom in query.atoms:
        hidden: set[Term] = {v for v in variables_of([atom]) if v not in query.head}
        touched = [part for part in parts if part[0] & hidden]
        parts = [part for part in parts if not part[0] & hidden]
        atoms = [other for part in touched for other in part[1]]
        parts.append((hidden.union(*[part[0] for part in touched]), [*atoms, atom]))
    return [atoms for _, atoms in parts]


def _all_rewritings(query: Query, tbox: TBox) -> list[Query]:
    seen = {(query.head, frozenset(query.atoms))}
    found: list[Query] = []
    pending = [query]
    while pending:
        query = pending.pop()
        # A smaller query that covers this one makes it, and its other rewritings, needless.
        covering = next(_covering(query, tbox), None)
        if covering is None:
            found.append(query)
        for smaller in _steps(query, tbox) if covering is None else [covering]:
            smaller = _simplified(smaller, tbox)
            if (smaller.head, frozenset(smaller.atoms)) not in seen:
                seen.add((smaller.head, frozenset(smaller.atoms)))
                pending.append(smaller)
    return found


def _covering(query: Query, tbox: TBox) -> Iterator[Query]:
    for variable in query.hidden_variables():
        smaller = _fold(query, variable, tbox, named_too=True)
        if smaller is not None and contains(smaller, query, tbox.budget):
            yield smaller


def _steps(query: Query, tbox: TBox) -> Iterator[Query]:
    """The queries with fewer variables or atoms that imply this one."""
    steps = [_fold(query, v, tbox, named_too=False) for v in query.hidden_variables()]
    steps.append(_lift(query, tbox))
    for atom in query.atoms:
        if isinstance(atom, Link) and atom.roles & tbox.reflexive:
            steps.append(_merged(query, atom.terms))
    return (step for step in steps if step is not None)


def _fold(query: Query, leaf: m.Variable, tbox: TBox, named_too: bool) -> Query | None:
    """The query for the case that `leaf` is a promised successor of all its neighbours.

    With `named_too`, it also covers successors in the data that qualify by their role alone.
    """
    own = [atom for atom in query.atoms if leaf in atom.terms]
    links = [atom for atom in own if isinstance(atom, Link)]
    inward = [(roles, x) for link in links for roles, x, y in link.views if y == leaf]
    if not inward or any(x == leaf for _, x in inward):
        return None
    roles = frozenset.intersection(*[roles for roles, _ in inward])
    wanted = [atom.concepts for atom in own if isinstance(atom, Member)]
    parents = _parents(roles, wanted, tbox)
    if named_too:
        parents += [Some(role) for role in roles if _fits([Some(role.inverse())], wanted)]
    # The subject of a property that is not known to link individuals has no individual as parent.
    outward = any(link.source == leaf and not link.to_individual for link in links)
    if not parents or outward or isinstance(inward[0][1], m.Literal):
        return None
    rest = [atom for atom in query.atoms if leaf not in atom.terms]
    folded = Query(query.head, (*rest, Member(tbox.below(parents), inward[0][1])))
    return _merged(folded, [x for _, x in inward])


def _lift(query: Query, tbox: TBox) -> Query | None:
    """The query for the case that its only term is promised by something, anything."""
    wanted = [atom.concepts for atom in query.atoms if isinstance(atom, Member)]
    hidden = query.hidden_variables()
    if len(hidden) != 1 or len(wanted) < 2 or any(atom.terms != (*hidden,) for atom in query.atoms):
        return None
    parents = _parents(tbox.promises, wanted, tbox)
    return Query(query.head, (Member(tbox.below(parents), hidden[0]),))


def _parents(roles: Iterable[Role], wanted: list[frozenset[Concept]], tbox: TBox) -> list[Concept]:
    """The promises, by one of the roles, of something that is in a concept of each wanted set."""
    return [
        promise
        for role in roles
        for promise in tbox.promises.get(role, ())
        if _fits([promise.filler, Some(role.inverse()), m.THING] if promise.filler else [], wanted)
    ]


def _fits(types: Sequence[Concept], wanted: list[frozenset[Concept]]) -> bool:
    return all(not concepts.isdisjoint(types) for concepts in wanted)


def _merged(query: Query, terms: Sequence[Term]) -> Query | None:
    """The query with the terms made one; None if they cannot be one individual."""
    constants = {term for term in terms if not isinstance(term, m.Variable)}
    if len(constants) > 1 or any(isinstance(term, m.Literal) for term in constants):
        return None
    answers = [term for term in query.head if term in terms]
    survivor = [*constants, *answers, *terms][0]
    return query.substituted(dict.fromkeys(terms, survivor))


def _simplified(query: Query, tbox: TBox) -> Query:
    """An equivalent query without what holds anyway."""
    atoms: list[Atom] = [
        Member(ANYTHING, atom.source)
        if isinstance(atom, Link) and atom.source == atom.target and atom.roles & tbox.reflexive
        else atom
        for atom in query.atoms
    ]
    query = minimised(Query(query.head, tuple(dict.fromkeys(atoms))), tbox.budget)
    hidden = query.hidden_variables()
    if len(query.atoms) == 1 and isinstance(only := query.atoms[0], Member) and hidden:
        query = Query(query.head, (Member(_above_too(only.concepts, tbox), only.term),))
    # Every IRI names an individual, and there always is some individual.
    open_terms = {term for atom in query.atoms if isinstance(atom, Link) for term in atom.terms}
    open_terms = {term for term in [*open_terms, *query.head] if isinstance(term, m.Variable)}
    needed = (
        atom
        for atom in query.atoms
        if isinstance(atom, Link) or not atom.is_trivial or atom.term in open_terms
    )
    return Query(query.head, tuple(needed))


def _above_too(concepts: frozenset[Concept], tbox: TBox) -> frozenset[Concept]:
    """The concepts whose members show that something, at any depth, is in one of these."""
    while True:
        wider = tbox.below([*concepts, *_parents(tbox.promises, [concepts], tbox)])
        if wider == concepts:
            return concepts
        concepts = wider


def _pruned(branches: list[Query], tbox: TBox) -> list[Query]:
    """The branches that can match data, without those that another one contains."""
    kept: list[Query] = []
    for branch in branches:
        matchable = all(
            any(isinstance(concept, m.Class | Some) for concept in atom.concepts)
            for atom in branch.atoms
            if isinstance(atom, Member)
        )
        if matchable and not any(contains(other, branch, tbox.budget) for other in kept):
            kept = [other for other in kept if not contains(branch, other, tbox.budget)]
            kept.append(branch)
    return kept
