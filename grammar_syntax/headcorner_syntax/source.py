"""A file's text, and places in it."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

_ESCAPE = re.compile(r'\\(["\\])')


class Source:
    """Text whose lines all end in a line feed; `newline` and `encoding` say how it was saved."""

    def __init__(self, path: str, text: str, encoding: str = "utf-8") -> None:
        self.path = path
        self.encoding = encoding
        self.newline = "\n"
        if "\r" in text:
            self.newline = "\r\n" if "\r\n" in text else "\r"
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        self.text = text

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column, both from 1, in code points."""
        line = bisect_right(self.line_starts, offset)
        return line, offset - self.line_starts[line - 1] + 1

    def line(self, number: int) -> str:
        start = self.line_starts[number - 1]
        return self.text[start : self.line_end(start)]

    def line_end(self, offset: int) -> int:
        end = self.text.find("\n", offset)
        return len(self.text) if end < 0 else end


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def path(self) -> str:
        return self.source.path

    @property
    def line(self) -> int:
        return self.source.position(self.start)[0]

    @property
    def column(self) -> int:
        return self.source.position(self.start)[1]

    @property
    def end_line(self) -> int:
        return self.source.position(self.end)[0]

    @property
    def end_column(self) -> int:
        return self.source.position(self.end)[1]

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    def __repr__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


def starts_in(inner: Span, outer: Span) -> bool:
    return outer.source is inner.source and outer.start <= inner.start < outer.end


def nfc(text: str) -> str:
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def words_of(sentence: str) -> tuple[str, ...]:
    return tuple(nfc(sentence).split())


def unescaped(text: str) -> str:
    """What stands between double quotes, as it is meant."""
    return _ESCAPE.sub(r"\1", text)
