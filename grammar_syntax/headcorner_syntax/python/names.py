"""What the names of a Python program stand for, where the text alone tells."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise, takewhile
from operator import attrgetter
from typing import NamedTuple

from .expressions import Call, Expression, ExpressionReader, Name, Opaque
from .tokens import Token

_GROWING = ("append", "extend", "insert")
_LONGEST_CHAIN = 20


class Binding(NamedTuple):
    """`value` is the number of the token at which it starts. `is_item` is for the variable of a loop."""

    statement: int
    value: int | None = None
    is_item: bool = False
    #: The full name that an `import` gives it.
    imported: str = ""


class Names:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._tokens = tokens
        #: The number of each statement's first token.
        self._firsts = [number for number, token in enumerate(tokens) if token.indent is not None]
        self._offsets = [tokens[number].start for number in self._firsts]
        self._bindings: dict[str, list[Binding]] = {}
        #: By name, the offsets at which the program adds to it.
        self.additions: dict[str, list[int]] = {}
        #: By the offset of a value, the name that it is given.
        self.targets: dict[int, str] = {}
        self._values: dict[int, Expression] = {}
        for statement, (first, end) in enumerate(pairwise([*self._firsts, len(tokens)])):
            for name, binding in self._bound(statement, first, end):
                self._bindings.setdefault(name, []).append(binding)

    def _bound(self, statement: int, first: int, end: int) -> Iterator[tuple[str, Binding]]:
        tokens = self._tokens[first:end]
        texts = [token.text for token in tokens]
        if texts[0] in ("import", "from"):
            yield from ((name, Binding(statement, imported=full)) for name, full in _imports(texts))
        elif texts[0] == "for" and texts[2:3] == ["in"]:
            yield texts[1], Binding(statement, first + 3, is_item=True)
        elif texts[0] in ("for", "def", "class", "async"):
            head = takewhile(lambda token: token.text != "in", tokens[1:])
            befores = zip(head, texts, strict=False)
            yield from (
                (t.text, Binding(statement)) for t, b in befores if t.kind == "name" and b not in "=.:"
            )
        else:
            yield from self._assigned(statement, first, tokens)
        for number, text in enumerate(texts[1:-1], 1):
            if text == "as" and texts[0] not in ("import", "from"):
                yield texts[number + 1], Binding(statement)
            elif text == ":=":
                yield texts[number - 1], Binding(statement)
            elif text == "for" and texts[number + 2 : number + 3] == ["in"]:
                yield texts[number + 1], Binding(statement, first + number + 3, is_item=True)
            elif text == "+=" or (text == "." and texts[number + 1] in _GROWING):
                self.additions.setdefault(_dotted_before(texts, number), []).append(tokens[number].start)

    def _assigned(self, statement: int, first: int, tokens: Sequence[Token]) -> Iterator[tuple[str, Binding]]:
        texts, depth, start = [token.text for token in tokens], 0, 0
        for number, text in enumerate(texts[:-1]):
            depth += (text in ("(", "[", "{")) - (text in (")", "]", "}"))
            if not depth and (text == ";" or (text == ":" and texts[0] in ("if", "elif", "else", "try"))):
                start = number + 1
            elif not depth and text == "=":
                target = list(takewhile(lambda each: each != ":", texts[start:number]))
                if (name := "".join(target)).replace(".", "").isidentifier():
                    self.targets[tokens[number + 1].start] = name
                    # After `if x:` on the same line, it may not happen.
                    is_sure = texts[0] not in ("if", "elif", "else")
                    yield name, Binding(statement, first + number + 1 if is_sure else None)
                else:
                    yield from ((each, Binding(statement)) for each in target if each.isidentifier())
                start = number + 1

    def binding(self, name: Name) -> Binding | None:
        """Its only one; or else the last before it, if the program cannot get round that."""
        bindings = self._bindings.get(name.text) or self._bindings.get(self._attribute(name.text), [])
        here = bisect_right(self._offsets, name.at) - 1
        if len(bindings) == 1:
            return bindings[0]
        for number in reversed(range(bisect_right(bindings, here, key=attrgetter("statement")))):
            if (last := bindings[number]).statement < here + last.is_item:
                return last if here < self._block_ends.get(last.statement, here + 1) else None
        return None

    @cached_property
    def _block_ends(self) -> dict[int, int]:
        """For each statement, the next that is indented less, if there is one."""
        ends: dict[int, int] = {}
        unended: list[tuple[int, int]] = []
        for statement, first in enumerate(self._firsts):
            if (token := self._tokens[first]).kind != "cell":
                indent = token.indent or 0
                while unended and unended[-1][1] > indent:
                    ends[unended.pop()[0]] = statement
                unended.append((statement, indent))
        return ends

    def _attribute(self, text: str) -> str:
        """`self.RULES` may be the `RULES` of the class."""
        owner, _, last = text.rpartition(".")
        is_class = any(
            self._tokens[self._firsts[e.statement]].text == "class" for e in self._bindings.get(owner, ())
        )
        return last if owner in ("self", "cls") or is_class else text

    def value(self, binding: Binding | None) -> Expression | None:
        if binding is None or binding.value is None or binding.value >= len(self._tokens):
            return None
        if binding.value not in self._values:
            reader = ExpressionReader(self._tokens, binding.value)
            found = reader.expression()
            is_tuple = [token.text for token in self._tokens[reader.at : reader.at + 1]] == [","]
            self._values[binding.value] = Opaque(found.at) if is_tuple else found
        return self._values[binding.value]

    def resolved(self, expression: Expression | None) -> Expression | None:
        """Through names that only stand for other values."""
        for _ in range(_LONGEST_CHAIN):
            if not isinstance(expression, Name) or (binding := self.binding(expression)) is None:
                break
            if binding.is_item or (value := self.value(binding)) is None:
                break
            expression = value
        return expression

    def full_name(self, call: Call) -> str:
        """The function's, with the program's own short names and `import … as` undone."""
        if call.owner is not None and not isinstance(call.owner, Name):
            return ""
        name = Name(call.at, f"{call.owner.text}.{call.function}" if call.owner else call.function)
        for _ in range(_LONGEST_CHAIN):
            first, dot, rest = name.text.partition(".")
            if (binding := self.binding(Name(name.at, first))) is None:
                break
            if binding.imported:
                return binding.imported + dot + rest
            if not isinstance(value := self.value(binding), Name):
                return ""
            name = Name(value.at, value.text + dot + rest)
        return name.text


def _dotted_before(texts: Sequence[str], end: int) -> str:
    start = end - 1
    while start > 1 and texts[start - 1] == ".":
        start -= 2
    return "".join(texts[start:end])


def _imports(texts: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each name that the statement binds, with its full name."""
    if "import" not in texts:
        return
    at = texts.index("import")
    module = "".join(texts[1:at]) + "." if at else ""
    listed = " ".join(takewhile(lambda text: text != ";", texts[at + 1 :]))
    for item in listed.replace(" . ", ".").strip("( )").split(","):
        if len(words := item.split()) == 3:
            yield words[2], module + words[0]
        elif words and module:
            yield words[0], module + words[0]
