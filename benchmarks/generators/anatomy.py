"""A medical terminology in OWL 2 EL, of any size, whose hierarchy is known by construction.

Structures form a polyhierarchy of fixed depth, with a transitive `partOf`. A disorder is defined
by its kind and by the structure that it is located in; what is located in a part is located in
the whole. So one disorder is below another exactly if its kind is below the other's kind, and its
structure leads to the other's by subclass and `partOf` steps.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

NAMESPACE = "http://example.org/anatomy#"
LEVEL_SHARES = (0.001, 0.003, 0.01, 0.03, 0.08, 0.2, 0.3)  # an eighth level takes the rest
KINDS = 40
HEADER = f"""@prefix : <{NAMESPACE}> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
:partOf a owl:ObjectProperty, owl:TransitiveProperty .
:locatedIn a owl:ObjectProperty ; owl:propertyChainAxiom ( :locatedIn :partOf ) .
"""


def reachable(starts: Iterable[str], steps: Mapping[str, list[str]]) -> set[str]:
    found = set(starts)
    pending = list(found)
    for name in pending:
        for following in steps.get(name, ()):
            if following not in found:
                found.add(following)
                pending.append(following)
    return found


class Anatomy:
    """Seven classes in ten are structures; the others are disorders and their kinds."""

    def __init__(self, classes: int, seed: int = 0) -> None:
        self._source = random.Random(seed)
        self.parents: dict[str, list[str]] = {"Structure": [], "Kind0": []}
        self.parents |= {f"Kind{n}": [f"Kind{(n - 1) // 3}"] for n in range(1, KINDS)}
        self.wholes: dict[str, list[str]] = {}
        self.disorders: dict[str, tuple[str, str]] = {}
        structures = self._add_structures(classes * 7 // 10)
        places: dict[tuple[str, str], None] = {}
        while len(self.parents) + len(places) < classes:
            kind = int(KINDS * self._source.random() ** 3)  # general kinds are the common ones
            places[f"Kind{kind}", self._source.choice(structures)] = None
        self.disorders = {f"Disorder{number}": place for number, place in enumerate(places)}

    def _add_structures(self, count: int) -> list[str]:
        names = [f"Structure{number}" for number in range(count)]
        bounds = [0]
        for share in LEVEL_SHARES:
            bounds.append(bounds[-1] + max(1, round(share * count)))
        levels = [names[low:high] for low, high in pairwise([*bounds, count])]
        self.parents |= {name: ["Structure"] for name in levels[0]}
        for upper, level in pairwise(levels):
            for place, name in enumerate(level):
                # Links stay local, as in real terminologies, so a class has few ancestors.
                middle = place * len(upper) // len(level)
                near = upper[max(0, middle - 1) : middle + 2]
                second = [self._source.choice(near)] if self._source.random() < 0.2 else []
                self.parents[name] = list(dict.fromkeys([upper[middle], *second]))
                if self._source.random() < 0.6:
                    self.wholes[name] = [self._source.choice(near)]
        return names

    def turtle(self) -> Iterator[str]:
        def some(role: str, filler: str) -> str:
            return f"[ a owl:Restriction ; owl:onProperty :{role} ; owl:someValuesFrom :{filler} ]"

        yield HEADER
        for name, parents in self.parents.items():
            above = [f":{parent}" for parent in parents]
            above += [some("partOf", whole) for whole in self.wholes.get(name, ())]
            told = f" ; rdfs:subClassOf {', '.join(above)}" if above else ""
            yield f':{name} a owl:Class ; rdfs:label "{name.lower()}"{told} .\n'
        for name, (kind, site) in self.disorders.items():
            body = f"[ a owl:Class ; owl:intersectionOf ( :{kind} {some('locatedIn', site)} ) ]"
            yield f':{name} a owl:Class ; rdfs:label "{name.lower()}" ; '
            yield f"owl:equivalentClass {body} .\n"

    def superclasses(self) -> Iterator[tuple[str, set[str]]]:
        """Each class, with itself and all that is above it."""
        yield from ((name, reachable([name], self.parents)) for name in self.parents)
        steps = {name: above + self.wholes.get(name, []) for name, above in self.parents.items()}
        at_site: dict[str, list[tuple[str, str]]] = {}
        for name, (kind, site) in self.disorders.items():
            at_site.setdefault(site, []).append((name, kind))
        for name, (kind, site) in self.disorders.items():
            kinds = reachable([kind], self.parents)
            nearby = (pair for place in reachable([site], steps) for pair in at_site.get(place, ()))
            yield name, kinds | {other for other, its_kind in nearby if its_kind in kinds}
