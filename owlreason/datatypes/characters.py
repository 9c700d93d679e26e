"""The character classes of XML Schema's regular expressions."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import groupby
from typing import Final

from owlreason.datatypes.automata import CODE_POINTS

Characters = tuple[tuple[int, int], ...]
"""Sorted ranges of code points that do not touch, each from its start up to before its end."""


def union(ranges: Iterable[tuple[int, int]]) -> Characters:
    merged: list[tuple[int, int]] = []
    for start, end in sorted(ranges):
        if merged and start <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return tuple(merged)


def negation(characters: Characters) -> Characters:
    starts = [0, *[end for _, end in characters]]
    ends = [*[start for start, _ in characters], CODE_POINTS]
    return tuple([(start, end) for start, end in zip(starts, ends, strict=True) if start < end])


def difference(characters: Characters, removed: Characters) -> Characters:
    return negation(union(negation(characters) + removed))


def one_of(text: str) -> Characters:
    return union([(ord(character), ord(character) + 1) for character in text])


def _ranges(text: str) -> Characters:
    """From hexadecimal ranges such as "41-5A", which include their ends."""
    bounds = [part.split("-") for part in text.split()]
    return union([(int(bound[0], 16), int(bound[-1], 16) + 1) for bound in bounds])


_NAME_START: Final = (
    "3A 41-5A 5F 61-7A C0-D6 D8-F6 F8-2FF 370-37D 37F-1FFF 200C-200D 2070-218F 2C00-2FEF "
    "3001-D7FF F900-FDCF FDF0-FFFD 10000-EFFFF"
)
_NAME_REST: Final = " 2D-2E 30-39 B7 300-36F 203F-2040"
_BLOCKS: Final = {
    "BasicLatin": "0-7F",
    "Latin-1Supplement": "80-FF",
    "LatinExtended-A": "100-17F",
    "LatinExtended-B": "180-24F",
    "IPAExtensions": "250-2AF",
    "SpacingModifierLetters": "2B0-2FF",
    "CombiningDiacriticalMarks": "300-36F",
    "Greek": "370-3FF",
    "GreekandCoptic": "370-3FF",
    "Cyrillic": "400-4FF",
    "Armenian": "530-58F",
    "Hebrew": "590-5FF",
    "Arabic": "600-6FF",
    "Devanagari": "900-97F",
    "Bengali": "980-9FF",
    "Tamil": "B80-BFF",
    "Thai": "E00-E7F",
    "Georgian": "10A0-10FF",
    "HangulJamo": "1100-11FF",
    "LatinExtendedAdditional": "1E00-1EFF",
    "GreekExtended": "1F00-1FFF",
    "GeneralPunctuation": "2000-206F",
    "CurrencySymbols": "20A0-20CF",
    "Arrows": "2190-21FF",
    "MathematicalOperators": "2200-22FF",
    "CJKSymbolsandPunctuation": "3000-303F",
    "Hiragana": "3040-309F",
    "Katakana": "30A0-30FF",
    "CJKUnifiedIdeographs": "4E00-9FFF",
    "HangulSyllables": "AC00-D7AF",
}


@cache
def escape_class(letter: str) -> Characters | None:
    r"""The class for \s, \i, \c, \d, \w or a capital of these."""
    if letter in "SICDW":
        return negation(escape_class(letter.lower()) or ())
    if letter == "s":
        return one_of(" \t\n\r")
    if letter in "ic":
        return _ranges(_NAME_START if letter == "i" else _NAME_START + _NAME_REST)
    if letter == "d":
        return _digits()
    if letter == "w":
        return negation(union([span for name in "PZC" for span in named_class(name) or ()]))
    return None


def _digits() -> Characters:
    # Far cheaper than sorting all of Unicode into categories; the higher planes have no digits.
    return one_of("".join(filter(str.isdecimal, map(chr, range(0x20000)))))


@cache
def named_class(name: str) -> Characters | None:
    r"""The class for \p{name}: a general category or a block."""
    if name.startswith("Is"):
        return _ranges(_BLOCKS[name[2:]]) if name[2:] in _BLOCKS else None
    found = [span for category, span in _categories() if name in (category, category[0])]
    return union(found) if found else None


@cache
def _categories() -> list[tuple[str, tuple[int, int]]]:
    from unicodedata import category

    runs = []
    start = 0
    for name, run in groupby(map(category, map(chr, range(CODE_POINTS)))):
        end = start + len(list(run))
        runs.append((name, (start, end)))
        start = end
    return runs
