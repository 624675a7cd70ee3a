"""Reads NLTK's line-based grammars, as `nltk.grammar.read_grammar` does."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import partial

from ..cache import StatementCache
from ..commented_tests import commented_test
from ..source import Source, nfc
from ..statements import Broken, Daughter, Production, ReadError, RightSide, Start, Statement
from ..values import Atom, Structure, Value
from .categories import MARKS, CategoryScanner, Conventions
from .conventions import conventions_of

_SYMBOL = re.compile(rf"([\w/](?:[\w/^<>{MARKS}]|-(?!>))*)\s*")
_TERMINAL = re.compile(r"""("[^"]*"|'[^']*')\s*""")
_PROBABILITY = re.compile(r"\[([\d.]+(?:[eE]-?\d+)?)\]\s*")
_DIRECTIVE = re.compile(r"\s*%\s*(\S*)\s*")
_CONTINUATION = re.compile(r"\\[^\S\n]*(?:\n|$)")
_NAMES = re.compile(r""""([^"]*)"|'([^']*)'|(->|\||[\w]+(?:-\w+)*)""")


def joined_lines(text: str) -> Iterator[tuple[int, str]]:
    """Each line, with those that a final backslash joins to it."""
    offset = start = 0
    for line in text.split("\n"):
        offset += len(line) + 1
        is_comment = start + len(line) + 1 == offset and line.lstrip().startswith("#")
        if is_comment or not line.rstrip().endswith("\\") or offset > len(text):
            yield start, text[start : offset - 1]
            start = offset


class NltkReader:
    def __init__(self, notation: str) -> None:
        self._notation = notation
        self._caches: dict[Conventions, StatementCache] = {}

    def read(self, source: Source) -> list[Statement]:
        plain = Conventions()
        statements = self._read(source, plain)
        conventions = conventions_of(statements, source.text) if self._notation == "fcfg" else plain
        if conventions != plain:
            statements = self._read(source, conventions)
        self._caches = {key: self._caches[key] for key in (plain, conventions)}
        starts = [each for each in statements if isinstance(each, Start)]
        if starts:
            # As in NLTK, the last one holds.
            return [each for each in statements if each not in starts[:-1]]
        first = next((each for each in statements if isinstance(each, Production | Broken)), None)
        if isinstance(first, Production):
            start = Start(first.mother.start, first.mother.end, first.mother, implied=True)
            start.source, start.offset = source, first.offset
            statements.append(start)
        return statements

    def _read(self, source: Source, conventions: Conventions) -> list[Statement]:
        cache = self._caches.setdefault(conventions, StatementCache())
        return cache.read(source, joined_lines(source.text), partial(read_line, self._notation, conventions))


def read_line(notation: str, conventions: Conventions, text: str) -> Statement | None:
    stripped = text.lstrip()
    if stripped.startswith("#"):
        return commented_test(text, len(text) - len(stripped.lstrip("#").lstrip()))
    if "\\" in text:
        text = _CONTINUATION.sub(lambda match: " " * len(match[0]), text)
    if not text.strip():
        return None
    line = _LineScanner(text.rstrip(), conventions, notation)
    line.at = start = len(text) - len(text.lstrip())
    try:
        return line.directive() if stripped.startswith("%") else line.production()
    except ReadError as error:
        if text.startswith(tuple("‘’“”„"), error.place.start):
            error.message += "; NLTK has only straight quotes"
        names = [
            Atom(match.start(), match.end(), nfc(match[match.lastindex or 0]), match.lastindex != 3)
            for match in _NAMES.finditer(text)
        ]
        keyword = "start" if stripped.startswith("%") else "rule"
        return Broken(start, len(line.text), error.place, error.message, keyword, names, error.code)


class _LineScanner(CategoryScanner):
    def __init__(self, text: str, conventions: Conventions, notation: str) -> None:
        super().__init__(text, conventions)
        self._notation = notation

    def directive(self) -> Start:
        match = _DIRECTIVE.match(self.text)
        assert match
        start = self.at
        if match[1] != "start":
            if match[1].startswith(("start:", "start=")):
                self.at = match.start(1) + len("start")
                raise self.expected("a space and a category after `%start`")
            self.at = match.start(1)
            raise self.expected("`start` after `%`")
        self.at = match.end()
        category = self._symbol()
        if self.at < len(self.text):
            raise self.expected("one category after `%start`, and then the end of the line")
        return Start(start, category.end, category)

    def production(self) -> Production:
        text, start = self.text, self.at
        mother = self._symbol()
        if not self._closes("-") or not text.startswith(">", self.at):
            self.at = mother.end
            raise self.expected("`->` after the category")
        self.at += 1
        sides = [self._side(self.at - 2)]
        while self.at < len(text):
            self.at += 1
            sides.append(self._side(self.at - 1))
        return Production(start, len(text), None, mother, sides)

    def _side(self, opening: int) -> RightSide:
        """Up to the next `|`. A side with no daughters takes the span of the sign before it."""
        text, end = self.text, self.at
        daughters: list[Daughter] = []
        probability = None
        self.skip_space()
        while self.at < len(text) and (character := text[self.at]) != "|":
            if character in "'\"":
                value: Value = self._terminal()
            elif self._notation == "pcfg" and character == "[":
                probability = self._probability()
                continue
            elif character == "#":
                raise ReadError(
                    self.at, len(text), "to NLTK, `#` starts a comment only at the start of a line"
                )
            else:
                value = self._symbol()
            daughters.append(Daughter(value.start, value.end, value))
        if daughters:
            opening, end = daughters[0].start, daughters[-1].end
        return RightSide(opening, end, daughters, None, probability)

    def _terminal(self) -> Atom:
        match = _TERMINAL.match(self.text, self.at)
        if not match:
            message = f"expected a closing `{self.text[self.at]}` before the end of the line"
            raise ReadError(self.at, len(self.text), message)
        self.at = match.end()
        return Atom(match.start(1), match.end(1), nfc(match[1][1:-1]), True)

    def _probability(self) -> float:
        match = _PROBABILITY.match(self.text, self.at)
        if not match or match[1].count(".") > 1 or match[1][:2] in (".", ".e", ".E"):
            self.at += 1
            raise self.expected("a probability such as `[0.5]`")
        if float(match[1]) > 1:
            raise ReadError(match.start(1), match.end(1), "expected a probability of at most 1")
        self.at = match.end()
        return float(match[1])

    def _symbol(self) -> Value:
        if self._notation == "fcfg":
            category = self.category()
            self.skip_space()
            if isinstance(category, Structure) and self.text[category.end - 1] != "]":
                self._refuse_detached_features(category)
            return category
        match = _SYMBOL.match(self.text, self.at)
        if not match:
            error = self.expected("a category or a quoted word")
            if self.text.startswith("[", self.at):
                error.message += "; features need the suffix .fcfg, and probabilities .pcfg"
            raise error
        self.at = match.end()
        return Atom(match.start(1), match.end(1), nfc(match[1]))

    def _refuse_detached_features(self, category: Structure) -> None:
        if self.text.startswith("[", self.at):
            name = self.text[category.start : category.end]
            message = f"leave no space between `{name}` and `[`: NLTK would read two categories here"
            raise ReadError(category.end, self.at + 1, message)
