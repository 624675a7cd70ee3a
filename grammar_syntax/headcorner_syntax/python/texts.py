"""The text that a Python expression stands for, in pieces that remember where they were typed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .expressions import Call, Expression, Formatted, Items, Name, Strings, Sum
from .names import Names
from .tokens import Token, end_of_hole, quotes_of

#: Stands for text that is known only at run time. No file holds a NUL.
HOLE = "\0"

_SPECIAL = re.compile(
    r"\\(?:x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|N\{[^}\n]*\}|[0-7]{1,3}|[\s\S])|\{\{?|\}\}"
)
_SIMPLE = dict(zip("\n\\'\"abfnrtv", ["", *"\\'\"\a\b\f\n\r\t\v"], strict=True))
_IN_LOGIC = re.compile(r"[=(,{+\[]\s*<(?:->|[^>])*$")
_LAMBDA = re.compile(r"\\[\w ]+\.")
_FIELDS = {
    "format": re.compile(r"\{\{|\}\}|\{[^{}\n]*\}"),
    "%": re.compile(r"%%|%(?:\(\w+\))?[-#0+]*\d*(?:\.\d+)?[a-zA-Z]"),
}
_HARMLESS = ("strip", "lstrip", "rstrip", "splitlines", "expandtabs", "encode", "decode")
_WRAPPERS = ("dedent", "cleandoc", "str", "list")
_DEEPEST, _MOST_PIECES = 60, 200_000


class Piece(NamedTuple):
    """What the characters from `start` to `end` stand for. `literal` is the string that they are in.

    `is_lost` marks an escape that would spoil the grammar. Its text is what the writer meant.
    """

    text: str
    start: int
    end: int
    literal: Token | None = None
    is_lost: bool = False


def _hole(at: int) -> list[Piece]:
    return [Piece(HOLE, at, at)]


def body_of(literal: Token) -> tuple[int, int]:
    return literal.start + len(literal.text), literal.end - len(quotes_of(literal.text)) * (
        literal.kind == "string"
    )


def _pieces_of(text: str, literal: Token) -> Iterator[Piece]:
    (at, end), prefix = body_of(literal), literal.text.lower()
    if literal.kind == "unclosed":
        # The rest of the program is no grammar.
        lines = re.compile(r"(?:[^\S\n]*(?:[#%|].*|.*->.*)?\n)*").match(text, at, end)
        end = lines.end() if lines else at
    plain = at
    while match := _SPECIAL.search(text, at, end):
        piece = (
            _escape(text, match, "r" in prefix) if match[0][0] == "\\" else _brace(text, match, "f" in prefix)
        )
        at = min(piece.end, end) if piece else match.start() + 1 + (match[0] == "\\\\")
        if piece:
            yield Piece(text[plain : match.start()], plain, match.start(), literal)
            yield piece._replace(literal=literal)
            plain = at
    yield Piece(text[plain:end], plain, end, literal)
    yield from _hole(end) * (literal.kind == "unclosed")


def _brace(text: str, match: re.Match[str], has_holes: bool) -> Piece | None:
    if not has_holes:
        return None
    return (
        Piece(HOLE, match.start(), end_of_hole(text, match.end()))
        if match[0] == "{"
        else Piece(match[0][0], *match.span())
    )


def _escape(text: str, match: re.Match[str], is_raw: bool) -> Piece | None:
    code, start = match[0][1:], match.start()
    if is_raw or not (code[0] in _SIMPLE or code[0] in "xuUN01234567"):
        return None
    character = _character(code)
    line = text[max(text.rfind("\n", 0, start) + 1, start - 500) : start]
    is_lambda = _LAMBDA.match(text, start) and _IN_LOGIC.search(line)
    if character is None or is_lambda or (character and character < " " and character not in "\n\r\t"):
        return Piece(text[start : start + 2], start, start + 2, is_lost=True)
    return Piece(character.replace("\r", " "), *match.span())


def _character(code: str) -> str | None:
    """None if Python refuses the escape."""
    try:
        if code[0] == "N":
            return unicodedata.lookup(code[2:-1])
        if code in _SIMPLE:
            return _SIMPLE[code]
        number = int(code[1:], 16) if code[0] in "xuU" else int(code, 8)
        return "\ufffd" if 0xD800 <= number <= 0xDFFF else chr(number)
    except (KeyError, OverflowError, ValueError):
        return None


def _with_fields(pieces: Sequence[Piece], field: re.Pattern[str]) -> Iterator[Piece]:
    for piece in pieces:
        at = 0
        for match in field.finditer(piece.text):
            yield piece._replace(
                text=piece.text[at : match.start()], start=piece.start + at, end=piece.start + match.start()
            )
            text = match[0][0] if match[0] in ("{{", "}}", "%%") else HOLE
            yield piece._replace(text=text, start=piece.start + match.start(), end=piece.start + match.end())
            at = match.end()
        yield piece._replace(text=piece.text[at:], start=piece.start + at)


class Texts:
    def __init__(self, text: str, names: Names) -> None:
        self._text, self._names = text, names
        self._left = _MOST_PIECES

    def pieces(self, expression: Expression, separator: str = "\n", depth: int = 0) -> list[Piece]:
        """The items of a list stand between separators, as NLTK takes them for lines."""
        self._left -= 1
        if depth > _DEEPEST or self._left < 0:
            return _hole(expression.at)
        if isinstance(expression, Strings):
            found = [piece for each in expression.literals for piece in _pieces_of(self._text, each)]
            self._left -= len(found) + (found[-1].end - expression.at) // 100
            return found
        if isinstance(expression, Sum):
            return [piece for each in expression.parts for piece in self.pieces(each, separator, depth + 1)]
        if isinstance(expression, Items):
            self._left -= len(expression.items) * len(separator) // 100
            if self._left < 0:
                return _hole(expression.at)
            items = [self.pieces(each, separator, depth + 1) or _hole(each.at) for each in expression.items]
            return [
                piece for item in items for piece in (*item, Piece(separator, item[-1].end, item[-1].end))
            ]
        if isinstance(expression, Formatted):
            return list(_with_fields(self.pieces(expression.template, separator, depth + 1), _FIELDS["%"]))
        if isinstance(expression, Name):
            binding = self._names.binding(expression)
            if binding and not binding.is_item and (value := self._names.value(binding)):
                added = [each for each in self._names.additions.get(expression.text, ()) if each > value.at]
                return self.pieces(value, separator, depth + 1) + [Piece(HOLE, at, at) for at in added[:1]]
        return self._called(expression, depth + 1) if isinstance(expression, Call) else _hole(expression.at)

    def _called(self, call: Call, depth: int) -> list[Piece]:
        _, owner, function, arguments, _ = call
        given = ["".join(piece.text for piece in self.pieces(each, depth=depth)) for each in arguments[:1]]
        if function in _WRAPPERS and len(arguments) == 1:
            return self.pieces(arguments[0], depth=depth)
        if owner is None:
            return _hole(call.at)
        if (function in _HARMLESS and not (function.endswith("strip") and "".join(given).strip())) or (
            function == "split" and given == ["\n"]
        ):
            return self.pieces(owner, depth=depth)
        if function == "format":
            return list(_with_fields(self.pieces(owner, depth=depth), _FIELDS[function]))
        if (
            function == "join"
            and len(arguments) == 1
            and isinstance(self._names.resolved(arguments[0]), Items)
        ):
            separator = "".join(piece.text for piece in self.pieces(owner, depth=depth))
            if separator.isspace():
                return self.pieces(arguments[0], separator, depth)
        return _hole(call.at)
