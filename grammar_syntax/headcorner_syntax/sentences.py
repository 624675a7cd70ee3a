"""Files of test sentences."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from .source import Source, Span

_LINE = re.compile(r"^[^\S\n]*(?:(\*)|(\d{1,4000})[^\S\n]*:(?!\d))?[^\S\n]*(.*)", re.M)


class SentenceLine(NamedTuple):
    sentence: Span
    starred: bool
    parses: int | None
    count_span: Span | None


def read_sentences(source: Source) -> Iterator[SentenceLine]:
    for match in _LINE.finditer(source.text):
        star, count, text = match.groups()
        if not (star or count) and (not text or text.startswith("#")):
            continue
        sentence = Span(source, match.start(3), match.start(3) + len(text.rstrip()))
        count_span = Span(source, *match.span(2)) if count else None
        yield SentenceLine(sentence, bool(star), int(count) if count else None, count_span)
