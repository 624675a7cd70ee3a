"""Statements kept from one reading of a file to the next, so that an edit re-reads only its own."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .source import Source
from .statements import Statement


class StatementCache:
    def __init__(self) -> None:
        self._known: dict[str, list[Statement]] = {}

    def read(
        self, source: Source, chunks: Iterable[tuple[int, str]], read_one: Callable[[str], Statement | None]
    ) -> list[Statement]:
        """One statement for each chunk of text that has one, placed at the chunk's offset."""
        known = self._known
        kept: dict[str, list[Statement]] = {}
        statements = []
        for offset, text in chunks:
            same = known.get(text)
            statement = same.pop() if same else read_one(text)
            if statement is not None:
                statement.source, statement.offset = source, offset
                statements.append(statement)
                kept.setdefault(text, []).append(statement)
        self._known = kept
        return statements
