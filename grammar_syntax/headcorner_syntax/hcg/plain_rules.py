"""Reads a rule whose categories are bare names, without the automaton. A treebank's grammar has thousands.

It gives the same nodes as `parser.read_statement`. Such rules have few different `yields`. Each goes through
the automaton once, to see that it is sound, and its nodes are made when something asks for them.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from .. import statements as s
from ..values import Atom
from .parser import read_statement
from .tables import tables

_NAME = r"[A-Za-z0-9]\w*+(?:-\w++)*+"
_DAUGHTER = re.compile(rf"(\*)?(?:({_NAME}):)?({_NAME})", re.ASCII)
_RULE = re.compile(
    rf"rule ({_NAME}) ->((?: ++(?!yields\b)\*?(?:{_NAME}:)?{_NAME})++)"
    r"(?: yields ([\w .,()=<~{}-]*[\w)}]))?(?:\s|#.*+)*+",
    re.ASCII,
)


def _field_list(text: str) -> s.FieldList | None:
    rule = read_statement(text)
    found = rule.sides[0].yields if isinstance(rule, s.RuleStatement) else None
    return found if isinstance(found, s.FieldList) else None


@lru_cache(maxsize=4096)
def _is_field_list(text: str) -> bool:
    """It must span the whole text, which it does not if that begins or ends with brackets around a name."""
    found = _field_list(rule := f"rule A -> B yields {text}")
    return found is not None and (found.start, found.end) == (len(rule) - len(text), len(rule))


class _LazyExpressions(Sequence[s.StringExpression]):
    __slots__ = ("_read", "_rule")

    def __init__(self, rule: str) -> None:
        self._rule = rule
        self._read: Sequence[s.StringExpression] | None = None

    def _all(self) -> Sequence[s.StringExpression]:
        if self._read is None:
            found = _field_list(self._rule)
            assert found is not None
            self._read = found.expressions
        return self._read

    def __getitem__(self, index: Any) -> Any:
        return self._all()[index]

    def __iter__(self) -> Iterator[s.StringExpression]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())


def read_plain_rule(text: str) -> s.RuleStatement | None:
    """None if the text is any other statement, or may have a mistake."""
    if (rule := _RULE.fullmatch(text)) is None or rule[1] in (keywords := tables().terminals):
        return None
    start, end = rule.span(2)
    daughters = []
    for match in _DAUGHTER.finditer(text, start, end):
        star, label, name = match.groups()
        if name in keywords or label in keywords:
            return None
        first, last = match.span()
        daughters.append(
            s.Daughter(
                first,
                last,
                Atom(last - len(name), last, name),
                Atom(match.start(2), match.end(2), label) if label else None,
                Atom(first, first + 1, star) if star else None,
            )
        )
    yields = None
    if rule[3]:
        if not _is_field_list(rule[3]):
            return None
        end = rule.end(3)
        yields = s.FieldList(rule.start(3), end, _LazyExpressions(text))
    side = s.RightSide(daughters[0].start, end, daughters, yields)
    return s.RuleStatement(0, end, None, Atom(rule.start(1), rule.end(1), rule[1]), [side])
