"""The general method for restrictions that compete for values.

The sets in the restrictions cut the data values into regions, within which values are
interchangeable. A column counts the values of one region that belong to just one set of
properties. The restrictions, and the sizes of the regions, are then bounds on sums of columns.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Final, NamedTuple, final

from owlreason.budget import Budget
from owlreason.datatypes import counting, known
from owlreason.datatypes.counting import Row
from owlreason.datatypes.known import KnownSet
from owlreason.datatypes.restrictions import DataProperties, Restriction
from owlreason.datatypes.sets import Condition, ValueSet, literal_in, singleton
from owlreason.datatypes.values import Value

MAX_CONDITIONS: Final = 8
"""Beyond so many, unknown datatypes and opaque literals are given the benefit of the doubt."""

_FEW_PROPERTY_SETS: Final = 64  # with more in a region, the smallest and largest are tried first

Properties = frozenset[int]


@final
class Group:
    """Restrictions that must be decided together.

    `needs` are lower bounds, already narrowed to what their properties allow; `limits` are upper
    bounds. `escapes` gives the values allowed for each `without` of a limit, and `told` the
    properties that single values are known to have.
    """

    def __init__(self) -> None:
        self.needs: list[Restriction] = []
        self.limits: list[Restriction] = []
        self.escapes: dict[int, ValueSet] = {}
        self.told: dict[Value, Properties] = {}


class Share(NamedTuple):
    """`amount` values of `pool` have the properties. They are equal to the opaque `names`."""

    pool: KnownSet
    amount: int
    properties: Properties
    names: tuple[Value, ...] = ()


class _Column(NamedTuple):
    pool: KnownSet
    base: Properties  # what its values are told to have
    properties: Properties
    inside: int  # a bit for each need, limit and escape whose set the values are in
    literals: tuple[Condition, ...]


def share_out(group: Group, hierarchy: DataProperties, budget: Budget | None) -> list[Share] | None:
    """Values for the properties that meet all restrictions of the group, if there are such."""
    quick = _System(group, hierarchy, budget, is_thorough=False)
    shares = quick.solve()
    if shares is None and quick.has_skipped:
        return _System(group, hierarchy, budget, is_thorough=True).solve()
    return shares


@final
class _System:
    def __init__(
        self, group: Group, hierarchy: DataProperties, budget: Budget | None, is_thorough: bool
    ) -> None:
        self.is_thorough = is_thorough
        self.has_skipped = False
        self.hierarchy = hierarchy
        self.budget = budget
        self.needs, self.limits, self.told = list(group.needs), group.limits, group.told
        self.escapes = list(group.escapes)
        sets = [one.values for one in self.needs + self.limits] + list(group.escapes.values())
        found = {condition for one in sets for condition in one.conditions()}
        self.conditions = sorted(found, key=lambda one: (len(one), one))[:MAX_CONDITIONS]
        if self.conditions:
            # The regions of told values would depend on conditions, so treat them like any others.
            for value, properties in self.told.items():
                self.needs += [Restriction(True, 1, one, singleton(value)) for one in properties]
            self.told = {}
        self.restrictions = self.needs + self.limits
        self.sets = [one.values for one in self.restrictions] + list(group.escapes.values())
        self.demand = sum([need.count for need in self.needs])
        self.columns: list[_Column] = []
        self.rows: list[Row] = []

    def check(self) -> None:
        if self.budget is not None:
            self.budget.check()

    def solve(self) -> list[Share] | None:
        self._add_told_values()
        self._add_other_values()
        for index, restriction in enumerate(self.restrictions):
            self.check()
            members = [n for n, column in enumerate(self.columns) if self._counts(index, column)]
            self.rows.append(Row(members, restriction.at_least, restriction.count))
        for condition in self.conditions:
            if len(condition) == 2:  # a literal denotes one value
                members = [n for n, one in enumerate(self.columns) if condition in one.literals]
                self.rows.append(Row(members, False, 1))
        amounts = counting.solve(self.rows, len(self.columns), self.budget)
        if amounts is None:
            return None
        return self._trim([pair for pair in zip(self.columns, amounts, strict=True) if pair[1]])

    def _counts(self, index: int, column: _Column) -> bool:
        restriction = self.restrictions[index]
        return (
            bool(column.inside >> index & 1)
            and restriction.property in column.properties
            and restriction.without not in column.properties
        )

    def _add_told_values(self) -> None:
        alike: dict[tuple[int, Properties], list[Value]] = {}
        for value, properties in self.told.items():
            self.check()
            inside = sum([1 << n for n, one in enumerate(self.sets) if one.contains(value)])
            alike.setdefault((inside, properties), []).append(value)
        for (inside, base), members in alike.items():
            numbers = self._add_columns(known.from_values(members), base, [(inside, ())])
            self.rows += [Row(numbers, True, len(members)), Row(numbers, False, len(members))]

    def _add_other_values(self) -> None:
        cases = list(self._cases())
        leaves = list(dict.fromkeys([leaf for _, sets in cases for leaf in sets]))
        number_of = {leaf: number for number, leaf in enumerate(leaves)}
        numbered = [(literals, [number_of[leaf] for leaf in sets]) for literals, sets in cases]
        for pool, in_leaves in self._regions(leaves):
            kinds: dict[tuple[int, tuple[Condition, ...]], None] = {}
            for literals, sets in numbered:
                inside = sum([(in_leaves >> leaf & 1) << n for n, leaf in enumerate(sets)])
                kinds[inside, literals] = None
            numbers = self._add_columns(pool, frozenset(), list(kinds))
            size = pool.size(self.demand) if numbers else self.demand
            if size < self.demand:  # no solution takes more, once it is trimmed
                self.rows.append(Row(numbers, False, size))

    def _cases(self) -> Iterator[tuple[tuple[Condition, ...], list[KnownSet]]]:
        """For each way that the conditions can fall: the literals that hold, and all the sets."""
        first_limit, end = len(self.needs), len(self.restrictions)
        for size in range(len(self.conditions) + 1):
            for holding in combinations(self.conditions, size):
                self.check()
                if all(condition[:1] in holding for condition in holding):
                    sets = [
                        self._given(one, holding, first_limit <= number < end)
                        for number, one in enumerate(self.sets)
                    ]
                    yield tuple([one for one in holding if len(one) == 2]), sets

    def _given(self, values: ValueSet, holding: tuple[Condition, ...], surely: bool) -> KnownSet:
        if values.is_exact:
            return values.certain
        if surely:
            return values.complement().given(holding, self.conditions).complement()
        return values.given(holding, self.conditions)

    def _regions(self, leaves: list[KnownSet]) -> list[tuple[KnownSet, int]]:
        """The non-empty regions, each with a bit for every leaf that it lies in."""
        regions = [(known.from_values(self.told).complement(), 0)]
        for number, leaf in enumerate(leaves):
            outside = leaf.complement()
            finer = []
            for region, bits in regions:
                self.check()
                common = region & leaf
                if common.is_empty():
                    finer.append((region, bits))
                else:
                    finer.append((common, bits | 1 << number))
                    rest = region & outside
                    if not rest.is_empty():
                        finer.append((rest, bits))
            regions = finer
        return regions

    def _add_columns(
        self, pool: KnownSet, base: Properties, kinds: list[tuple[int, tuple[Condition, ...]]]
    ) -> range:
        first = len(self.columns)
        for inside, literals in kinds:
            for properties in self._property_sets(base, inside):
                self.columns.append(_Column(pool, base, properties, inside, literals))
        return range(first, len(self.columns))

    def _property_sets(self, base: Properties, inside: int) -> list[Properties]:
        """The sets of properties worth giving to a value that lies in the given sets."""
        supers = self.hierarchy.supers
        owners = [one.property for one in self.restrictions] + self.escapes
        limits = range(len(self.needs), len(self.restrictions))
        applying = [number for number in range(len(owners)) if inside >> number & 1]
        if not base and not (applying and applying[0] < len(self.needs)):
            return []
        additions = list(dict.fromkeys([supers[owners[n]] for n in applying if n not in limits]))
        costly = {owners[number] for number in applying if number in limits}
        costly.update([need.without for need in self.needs], self.hierarchy.rivals)

        def saturated(properties: Properties) -> Properties:
            free = [more for more in additions if costly.isdisjoint(more - properties)]
            return properties.union(*free)

        found = [saturated(base)]
        seen = set(found)
        for properties in found:
            self.check()
            if len(found) > max(_FEW_PROPERTY_SETS, len(additions)) and not self.is_thorough:
                self.has_skipped = True
                found += self._largest_sets(found[0], additions)
                break
            for more in additions:
                larger = saturated(properties | more)
                if larger not in seen:
                    seen.add(larger)
                    if self.hierarchy.can_share(larger):
                        found.append(larger)
        return [properties for properties in found if properties]

    def _largest_sets(self, base: Properties, additions: list[Properties]) -> list[Properties]:
        """For each addition, one set with it to which no other can be added."""
        largest = []
        for first in range(len(additions)):
            self.check()
            properties = base
            for more in additions[first:] + additions[:first]:
                if self.hierarchy.can_share(properties | more):
                    properties |= more
            largest.append(properties)
        return largest

    def _trim(self, chosen: list[tuple[_Column, int]]) -> list[Share]:
        """Keep for each need just as many values as it asks for.

        The solver relies on this when it sets aside upper bounds that the needs cannot reach.
        """
        supers = self.hierarchy.supers
        pieces = [(column, amount, column.base) for column, amount in chosen]
        for index, need in enumerate(self.needs):
            self.check()
            missing = need.count
            pieces.sort(key=lambda piece: (need.property not in piece[2], not piece[2]))
            for number, (column, amount, kept) in enumerate(pieces[:]):
                if missing and self._counts(index, column):
                    taken = min(missing, amount)
                    missing -= taken
                    pieces[number] = (column, taken, kept | supers[need.property])
                    if taken < amount:
                        pieces.append((column, amount - taken, kept))
        shares = []
        for column, amount, kept in pieces:
            if kept:
                kept = kept.union(
                    *[supers[one] for one in self.escapes if one in column.properties]
                )
                names = [name for name in map(literal_in, column.literals) if name is not None]
                shares.append(Share(column.pool, amount, kept, tuple(names)))
        return shares
