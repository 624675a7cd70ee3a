"""Lark's LALR automaton for hcg.lark, and the questions that we ask of it."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark
from lark.lexer import Lexer
from lark.parsers.lalr_analysis import Shift
from lark.parsers.lalr_parser_state import ParserState

from .builder import Builder

END = "$END"
State = ParserState[Any]


class _NoLexer(Lexer):
    """Tokens are fed one by one, because a keyword is one only where it could stand."""

    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, *_arguments: Any) -> Iterator[Any]:
        return iter(())


class Tables:
    def __init__(self) -> None:
        with open(os.path.join(os.path.dirname(__file__), "hcg.lark"), encoding="utf-8") as file:
            lark = Lark(
                file.read(),
                parser="lalr",
                lexer=_NoLexer,
                start=["statement", "category"],
                keep_all_tokens=True,
                maybe_placeholders=False,
                transformer=Builder(),
            )
        self.terminals: dict[str, str] = {each.pattern.value: each.name for each in lark.terminals}
        self._starts = {
            start: lark.parse_interactive("", start).parser_state for start in ("statement", "category")
        }

    def begin(self, start: str) -> State:
        first = self._starts[start]
        return ParserState(first.parse_conf, first.lexer)


tables = cache(Tables)


def shifting_row(state: State, terminal: str) -> dict[str, Any] | None:
    """The row of the table that would shift this terminal, if it can really come next.

    LALR merges look-aheads, so a row that reduces on a terminal is no proof that it fits.
    """
    rows, stack = state.parse_conf.states, state.state_stack
    while True:
        row: dict[str, Any] = rows[stack[-1]]
        if terminal not in row:
            return None
        action, rule = row[terminal]
        if action is Shift:
            return row
        stack = stack[: len(stack) - len(rule.expansion)]
        stack.append(rows[stack[-1]][rule.origin.name][1])
        if terminal == END and stack[-1] == state.parse_conf.end_state:
            return row
