"""XML Schema's regular expressions, and language ranges, as automata."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import Final, final

from owlreason.datatypes import characters
from owlreason.datatypes.automata import CODE_POINTS, Automaton, explore
from owlreason.datatypes.characters import Characters
from owlreason.datatypes.values import UnsupportedRange
from owlreason.errors import ResourceLimitError

_MAX_NODES: Final = 200_000
_MAX_WORK: Final = 3_000_000
_CONTROLS: Final = {"n": "\n", "r": "\r", "t": "\t"}
_QUANTIFIERS: Final = {"?": (0, 1), "*": (0, None), "+": (1, None)}

Fragment = tuple[int, int]
"""The entry and the exit of a piece of a nondeterministic automaton."""


@lru_cache(maxsize=1024)
def compile_pattern(pattern: str) -> Automaton:
    """The strings that match the whole pattern."""
    try:
        graph = _Graph()
        return graph.determinise(_Parser(pattern, graph).parse())
    except ResourceLimitError:
        raise UnsupportedRange(f"the pattern {pattern!r} needs too large an automaton") from None


def compile_language_range(language_range: str) -> Automaton:
    """The lower-case tags that match under the extended filtering of RFC 4647."""
    text = language_range.lower()
    if not re.fullmatch(r"(\*|[a-z]{1,8})(-(\*|[a-z0-9]{1,8}))*", text):
        raise UnsupportedRange(f"{language_range!r} is not a language range")
    first, *rest = text.split("-")
    later = "".join([rf"(-[^\-]{{2,}})*-{subtag}" for subtag in rest if subtag != "*"])
    return compile_pattern((r"[^\-]*" if first == "*" else first) + later + r"(-[\s\S]*)?")


def python_syntax(pattern: str, flags: str) -> str:
    """An XPath regular expression, which adds anchors and back-references, for the module `re`."""
    parser = _Parser(pattern, _Graph())
    pieces = []
    while parser.at < len(pattern):
        character = parser.next_character()
        if character == "\\" and pattern[parser.at : parser.at + 1].isdigit():
            pieces.append(character + parser.next_character())
        elif character == "." and "s" in flags:
            pieces.append("(?s:.)")
        elif character in ".[\\":
            parser.at -= 1
            spans = [f"\\U{start:08x}-\\U{end - 1:08x}" for start, end in parser.character_atom()]
            pieces.append(f"[{''.join(spans)}]" if spans else "(?!)")
        elif character == "$" and "m" not in flags:
            pieces.append(r"\Z")
        elif character not in " \t\n\r" or "x" not in flags:
            pieces.append(character)
    return "".join(pieces)


@final
class _Graph:
    """A nondeterministic automaton. A node that reads a character moves on to the next node."""

    def __init__(self) -> None:
        self.reads: list[Characters] = []
        self.jumps: list[list[int]] = []
        self.work = 0

    def node(self, reads: Characters = ()) -> int:
        if len(self.reads) > _MAX_NODES:
            raise ResourceLimitError("too many nodes")
        self.reads.append(reads)
        self.jumps.append([])
        return len(self.reads) - 1

    def repeat(self, body: Fragment, first_node: int, least: int, most: int | None) -> Fragment:
        """Repeat the fragment that consists of the nodes from `first_node` on."""
        size = len(self.reads) - first_node
        copies = max(1, least) if most is None else most
        for source in range(first_node, first_node + (copies - 1) * size):
            self.jumps[self.node(self.reads[source])] = [to + size for to in self.jumps[source]]
        entry = last = self.node()
        way_out = self.node()
        for copy in range(copies):
            if copy >= least:
                self.jumps[last].append(way_out)
            self.jumps[last].append(body[0] + copy * size)
            last = body[1] + copy * size
        if most is None:
            self.jumps[last].append(body[0] + (copies - 1) * size)
        self.jumps[last].append(way_out)
        return entry, way_out

    def determinise(self, whole: Fragment) -> Automaton:
        def closure(nodes: frozenset[int]) -> frozenset[int]:
            reached, pending = set(nodes), list(nodes)
            while pending:
                for target in self.jumps[pending.pop()]:
                    if target not in reached:
                        reached.add(target)
                        pending.append(target)
            self._spend(len(reached))
            return frozenset([node for node in reached if self.reads[node] or node == whole[1]])

        def moves_from(state: frozenset[int]) -> Iterator[tuple[int, frozenset[int]]]:
            changes: dict[int, list[int]] = {0: []}
            for node in state:
                self._spend(len(self.reads[node]))
                for span in self.reads[node]:
                    for code in span:
                        changes.setdefault(code, []).append(node + 1)
            changes.pop(CODE_POINTS, None)
            closures: dict[frozenset[int], frozenset[int]] = {}
            targets: frozenset[int] = frozenset()
            for code in sorted(changes):
                targets = targets.symmetric_difference(changes[code])
                if targets not in closures:
                    closures[targets] = closure(targets)
                yield code, closures[targets]

        return explore(closure(frozenset([whole[0]])), moves_from, lambda state: whole[1] in state)

    def _spend(self, work: int) -> None:
        self.work += work
        if self.work > _MAX_WORK:
            raise ResourceLimitError("too much work")


@final
class _Parser:
    def __init__(self, pattern: str, graph: _Graph) -> None:
        self.pattern = pattern
        self.graph = graph
        self.at = 0

    def error(self, problem: str) -> UnsupportedRange:
        return UnsupportedRange(f"the pattern {self.pattern!r} has {problem}")

    def take(self, text: str) -> bool:
        found = self.pattern.startswith(text, self.at)
        self.at += len(text) if found else 0
        return found

    def next_character(self) -> str:
        if self.at == len(self.pattern):
            raise self.error("an unexpected end")
        self.at += 1
        return self.pattern[self.at - 1]

    def parse(self) -> Fragment:
        graph = self.graph
        group = (graph.node(), graph.node())
        last = group[0]  # the end of the branch so far
        outer: list[tuple[Fragment, int]] = []
        while self.at < len(self.pattern):
            if self.take("("):
                outer.append((group, last))
                group = (graph.node(), graph.node())
                last = group[0]
            elif self.take("|"):
                graph.jumps[last].append(group[1])
                last = group[0]
            else:
                if outer and self.take(")"):
                    graph.jumps[last].append(group[1])
                    atom = group
                    group, last = outer.pop()
                else:
                    atom = (graph.node(self.character_atom()), graph.node())
                piece = self.quantified(atom)
                graph.jumps[last].append(piece[0])
                last = piece[1]
        if outer:
            raise self.error("an unclosed group")
        graph.jumps[last].append(group[1])
        return group

    def quantified(self, atom: Fragment) -> Fragment:
        for symbol, (least, most) in _QUANTIFIERS.items():
            if self.take(symbol):
                return self.graph.repeat(atom, atom[0], least, most)
        if not self.take("{"):
            return atom
        match = re.compile(r"([0-9]{1,9})(,([0-9]{1,9})?)?\}").match(self.pattern, self.at)
        if match is None or (match[3] and int(match[3]) < int(match[1])):
            raise self.error("a bad quantifier")
        self.at = match.end()
        least = int(match[1])
        most = int(match[3]) if match[3] else None if match[2] else least
        return self.graph.repeat(atom, atom[0], least, most)

    def character_atom(self) -> Characters:
        character = self.next_character()
        if character in "?*+{)]":
            raise self.error(f"a misplaced {character!r}")
        if character == ".":
            return characters.negation(characters.one_of("\n\r"))
        if character == "[":
            return self.bracketed()
        return self.escape() if character == "\\" else characters.one_of(character)

    def escape(self) -> Characters:
        letter = self.next_character()
        if letter in _CONTROLS or not letter.isalnum():
            return characters.one_of(_CONTROLS.get(letter, letter))
        if letter in "pP" and self.take("{"):
            name = ""
            while not self.take("}"):
                name += self.next_character()
            found = characters.named_class(name)
            if found is None:
                raise self.error(f"the unknown character class {name!r}")
            return found if letter == "p" else characters.negation(found)
        found = characters.escape_class(letter)
        if found is None:
            raise self.error(f"the unknown escape \\{letter}")
        return found

    def bracketed(self) -> Characters:
        """A class in brackets, such as [a-z-[aeiou]], after its first bracket."""
        groups = [self.class_group()]
        while self.take("-["):
            groups.append(self.class_group())
        result: Characters = ()
        for group in reversed(groups):
            if not self.take("]"):
                raise self.error("an unclosed character class")
            result = characters.difference(group, result)
        return result

    def class_group(self) -> Characters:
        negated = self.take("^")
        ranges: list[tuple[int, int]] = []
        while not self.pattern.startswith(("]", "-["), self.at):
            first = self.class_member()
            is_range = _is_one(first) and not self.pattern.startswith(("-]", "-[", "--["), self.at)
            if is_range and self.take("-"):
                last = self.class_member()
                if not _is_one(last) or last < first:
                    raise self.error("a bad character range")
                first = ((first[0][0], last[0][1]),)
            ranges.extend(first)
        if not ranges:
            raise self.error("an empty character class")
        found = characters.union(ranges)
        return characters.negation(found) if negated else found

    def class_member(self) -> Characters:
        return self.escape() if self.take("\\") else characters.one_of(self.next_character())


def _is_one(found: Characters) -> bool:
    return len(found) == 1 and found[0][1] - found[0][0] == 1
