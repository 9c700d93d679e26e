"""Random OWL 2 QL ontologies, data and queries, and their certain answers by a naive chase."""

from itertools import product

from owlreason import model as m
from tests.logic.support import EX

CLASSES = [m.Class(EX + name) for name in "ABCD"]
PROPERTIES = [m.ObjectProperty(EX + name) for name in "pqr"]
INDIVIDUALS = [m.NamedIndividual(EX + name) for name in "abcd"]


def role(rng):
    property = rng.choice(PROPERTIES)
    return m.inverse(property) if rng.random() < 0.35 else property


def basic(rng):
    if rng.random() < 0.03:
        return m.THING
    return rng.choice(CLASSES) if rng.random() < 0.7 else m.ObjectSomeValuesFrom(role(rng), m.THING)


def tbox(rng):
    def existential():
        return m.ObjectSomeValuesFrom(role(rng), rng.choice([m.THING, *CLASSES]))

    kinds = [
        (4, lambda: m.SubClassOf(basic(rng), rng.choice(CLASSES))),
        (8, lambda: m.SubClassOf(basic(rng), existential())),
        (1, lambda: m.SubClassOf(basic(rng), m.ObjectIntersectionOf([basic(rng), existential()]))),
        (1, lambda: m.EquivalentClasses([rng.choice(CLASSES), basic(rng)])),
        (3, lambda: m.SubObjectPropertyOf(role(rng), role(rng))),
        (1, lambda: m.InverseObjectProperties(*rng.sample(PROPERTIES, 2))),
        (1, lambda: m.ObjectPropertyDomain(role(rng), rng.choice(CLASSES))),
        (1, lambda: m.ObjectPropertyRange(role(rng), rng.choice([existential(), *CLASSES]))),
        (1, lambda: m.SymmetricObjectProperty(role(rng))),
        (1, lambda: m.ReflexiveObjectProperty(role(rng))),
    ]
    weights, makers = zip(*kinds, strict=True)
    declarations = [m.Declaration(name) for name in CLASSES + PROPERTIES]
    return declarations + [make() for make in rng.choices(makers, weights, k=rng.randint(3, 7))]


def abox(rng):
    facts = [m.Declaration(individual) for individual in INDIVIDUALS]
    for _ in range(rng.randint(2, 4)):
        facts.append(m.ClassAssertion(rng.choice(CLASSES), rng.choice(INDIVIDUALS)))
        pair = rng.choices(INDIVIDUALS, k=2)
        facts.append(m.ObjectPropertyAssertion(rng.choice(PROPERTIES), *pair))
    return facts


def query(rng):
    """Answer variables and atoms of any shape. An atom is (class, x) or (property, x, y)."""
    terms = ["x", "y", "z", "w"][: rng.randint(1, 4)] * 4 + INDIVIDUALS[:1]
    atoms = [(rng.choice(PROPERTIES), *rng.choices(terms, k=2)) for _ in range(rng.randint(0, 3))]
    for _ in range(rng.randint(0 if atoms else 1, 2)):
        atoms.append((rng.choice([*CLASSES, *CLASSES, m.THING]), rng.choice(terms)))
    variables = sorted({term for atom in atoms for term in atom if isinstance(term, str)})
    return rng.sample(variables, min(len(variables), rng.choice([0, 1, 1, 2]))), atoms


def tree_query(rng):
    """Atoms that form a tree under x, and the class of the answers for x."""
    names = iter("yzwuvt")

    def below(variable, depth):
        classes = rng.sample(CLASSES, rng.randint(0 if depth else 1, 1))
        atoms = [(name, variable) for name in classes]
        for _ in range(rng.randint(1, depth) if depth else 0):
            step, child = role(rng), next(names)
            inner, filler = below(child, depth - 1)
            forwards = isinstance(step, m.ObjectProperty)
            atoms += [(step, variable, child) if forwards else (step.property, child, variable)]
            atoms += inner
            classes.append(m.ObjectSomeValuesFrom(step, filler))
        return atoms, m.ObjectIntersectionOf([m.THING, *classes])

    return below("x", rng.randint(0, 2))


def sparql(selected, atoms):
    def spell(term):
        return f"?{term}" if isinstance(term, str) else f"<{term.name}>"

    patterns = [
        f"{spell(terms[0])} {spell(name)} {spell(terms[1])}"
        if len(terms) == 2
        else f"{spell(terms[0])} a {spell(name)}"
        for name, *terms in atoms
    ]
    opening = f"SELECT {' '.join(map(spell, selected))}" if selected else "ASK"
    return f"{opening} {{ {' . '.join(patterns)} }}"


class Chase:
    """The least model, cut off at a depth. Each kind of invented element also roots a tree."""

    def __init__(self, axioms, depth):
        self.depth = depth
        self.level = dict.fromkeys(INDIVIDUALS, 0)
        self.members = {name: set() for name in CLASSES}
        self.edges = {name: set() for name in PROPERTIES}
        size = None
        while size != (size := sum(map(len, [*self.members.values(), *self.edges.values()]))):
            for axiom in axioms:
                self.apply(axiom)

    def pairs(self, role):
        if isinstance(role, m.ObjectProperty):
            return set(self.edges[role])
        return {(y, x) for x, y in self.edges[role.property]}

    def relate(self, role, pairs):
        if isinstance(role, m.ObjectProperty):
            self.edges[role].update(pairs)
        else:
            self.edges[role.property].update((y, x) for x, y in pairs)

    def extension(self, basic):
        if isinstance(basic, m.Class):
            return set(self.level if basic == m.THING else self.members[basic])
        return {x for x, _ in self.pairs(basic.property)}

    def make(self, elements, expression):
        if isinstance(expression, m.ObjectIntersectionOf):
            for operand in expression.operands:
                self.make(elements, operand)
        elif isinstance(expression, m.ObjectSomeValuesFrom):
            for x in elements:
                if self.level[x] < self.depth:
                    self.level[x, expression] = self.level[x] + 1
                    self.relate(expression.property, [(x, (x, expression))])
                    self.make([(x, expression)], expression.filler)
                if expression not in self.level:
                    self.level[expression] = 0
                    self.make([expression], expression)
        elif expression != m.THING:
            self.members[expression].update(elements)

    def apply(self, axiom):
        match axiom:
            case m.SubClassOf():
                self.make(self.extension(axiom.sub), axiom.sup)
            case m.EquivalentClasses():
                for sub, sup in (axiom.operands, axiom.operands[::-1]):
                    self.make(self.extension(sub), sup)
            case m.SubObjectPropertyOf():
                self.relate(axiom.sup, self.pairs(axiom.sub))
            case m.InverseObjectProperties():
                self.relate(axiom.first, self.pairs(m.inverse(axiom.second)))
                self.relate(axiom.second, self.pairs(m.inverse(axiom.first)))
            case m.ObjectPropertyDomain():
                self.make({x for x, _ in self.pairs(axiom.property)}, axiom.domain)
            case m.ObjectPropertyRange():
                self.make({y for _, y in self.pairs(axiom.property)}, axiom.range)
            case m.SymmetricObjectProperty():
                self.relate(axiom.property, self.pairs(m.inverse(axiom.property)))
            case m.ReflexiveObjectProperty():
                self.relate(axiom.property, [(x, x) for x in self.level])
            case m.ClassAssertion():
                self.make([axiom.individual], axiom.class_expression)
            case m.ObjectPropertyAssertion():
                self.relate(axiom.property, [(axiom.source, axiom.target)])

    def answers(self, selected, atoms):
        rows = {
            name: self.pairs(name) if len(terms) == 2 else [(x,) for x in self.extension(name)]
            for name, *terms in atoms
        }

        def matches(binding, atoms):
            if not atoms:
                return True
            (name, *terms), *rest = sorted(atoms, key=lambda a: -sum(t in binding for t in a))
            # Atoms that share no open variable are tried apart.
            if not any(t not in binding and t in atom for t in terms for atom in rest):
                return (not rest or matches(binding, [(name, *terms)])) and (
                    matches(binding, rest) if rest else any(extended(binding, name, terms))
                )
            return any(matches(longer, rest) for longer in extended(binding, name, terms))

        def extended(binding, name, terms):
            for row in rows[name]:
                longer = dict(binding)
                if all(longer.setdefault(t, x) == x for t, x in zip(terms, row, strict=True)):
                    yield longer

        constants = {a: a for a in INDIVIDUALS}
        return {
            tuple(f"<{a.name}>" for a in row)
            for row in product(INDIVIDUALS, repeat=len(selected))
            if matches(constants | dict(zip(selected, row, strict=True)), atoms)
        }
