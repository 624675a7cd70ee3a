"""The tokens of Python text. Any text has them, be it half typed, Python 2, or a notebook's magics."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..source import CELL_MARK

_TOKEN = re.compile(
    rf"""(?P<cell>{CELL_MARK}\d+)|(?P<skipped>\#.*|\\\n)|(?P<newline>\n)"""
    r"""|(?P<string>(?i:[rbuft]{0,2})(?:\"\"\"|\'\'\'|"|'))|(?P<name>[^\W\d]\w*)|(?P<number>\d[\w.]*)"""
    r"""|(?P<sign>(?:\*\*|//|[-+*/%&|^<>=!:])=|->|[^\s\w])"""
)
_SHELL_LINE, _MAGIC = re.compile(r"!.*"), re.compile(r"%+\w+")
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")


class Token(NamedTuple):
    """`indent` is that of the statement that it begins, and None if it begins none.

    The text of a `string` is its prefix and its opening quotes. That of an `unclosed` one is the same.
    """

    kind: str
    text: str
    start: int
    end: int
    indent: int | None = None


def tokens(text: str) -> Iterator[Token]:
    at = line_start = depth = outer_indent = 0
    is_first, last = True, Token("cell", "", 0, 0)
    while match := _TOKEN.search(text, at):
        kind, start, at = match.lastgroup or "", match.start(), match.end()
        if kind == "newline":
            is_first, line_start = True, at
        if kind in ("newline", "skipped"):
            continue
        indent = start - line_start
        # A bracket that is never closed must not swallow the rest of the file.
        may_begin = kind == "name" and indent <= outer_indent and not _wants_more(last)
        if kind == "cell" or (is_first and may_begin and match[0] not in ("for", "if", "else", "and", "or")):
            depth = 0
        begins = is_first and not depth
        if begins and (magic := _SHELL_LINE.match(text, start) or _MAGIC.match(text, start)):
            at, line_start = magic.end(), magic.end() + 1
            continue
        if kind == "string":
            at, is_closed = _end_of_string(text, at, match[0])
            kind = kind if is_closed else "unclosed"
        outer_indent = indent if begins else outer_indent
        depth = max(0, depth + (match[0] in OPENERS) - (match[0] in CLOSERS))
        is_first, last = False, Token(kind, match[0], start, at, indent if begins else None)
        yield last


def _wants_more(token: Token) -> bool:
    return token.kind == "sign" and token.text not in CLOSERS


def quotes_of(opening: str) -> str:
    return opening.lstrip("rbuftRBUFT")


def _end_of_string(text: str, at: int, opening: str) -> tuple[int, bool]:
    """The end of the string whose body starts here, and whether it is closed."""
    quotes = quotes_of(opening)
    has_holes = "f" in opening.lower()
    stops = re.compile(rf"\\[^{{{CELL_MARK}]|{quotes}|\n{CELL_MARK}|\{{\{{?" + r"|\n" * (len(quotes) == 1))
    while match := stops.search(text, at):
        if match[0] == quotes:
            return match.end(), True
        if match[0][0] == "\n":
            return match.start(), False
        at = end_of_hole(text, match.end()) if match[0] == "{" and has_holes else match.end()
    return len(text), False


_IN_A_HOLE = re.compile(r"""[{}]|"[^"\n]*"|'[^'\n]*'""")
_LONGEST_HOLE = 2_000


def end_of_hole(text: str, at: int) -> int:
    """Past the `}` of an f-string's `{`, which ends at `at`. If there is none, `at` itself."""
    if text.find("}", at, at + _LONGEST_HOLE) < 0:
        return at
    depth = 1
    for match in _IN_A_HOLE.finditer(text, at, at + _LONGEST_HOLE):
        depth += (match[0] == "{") - (match[0] == "}")
        if not depth:
            return match.end()
    return at
