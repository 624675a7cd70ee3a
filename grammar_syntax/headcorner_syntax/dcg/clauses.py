"""What the reader makes of a Prolog program. The linker turns these into rules and entries."""

from __future__ import annotations

from collections.abc import Iterator

from ..node_classes import node_class
from ..prolog.terms import CONS, NIL, Compound, Term, arguments_of, is_a
from ..statements import Broken, Statement

Indicator = tuple[str, int]
CONTROL = {(",", 2), (";", 2), ("->", 2), ("*->", 2), ("\\+", 1)}


@node_class
class Clause(Statement):
    """A rule with `-->` if `is_grammar`. A `pushback` is the list of words that it puts back."""

    head: Compound
    body: Term | None
    is_grammar: bool = False
    pushback: Term | None = None
    #: Kept for the editor, whose index looks again only at new statements.
    written: Statement | None = None


@node_class
class UnreadClause(Statement):
    """It has no `-->`, so its error is reported only if the grammar calls `name`."""

    name: str
    error: Broken


@node_class
class Declaration(Statement):
    """`kind` is `table` or `dynamic`, for a predicate; or `library`, for one that may define anything."""

    kind: str
    predicate: Indicator = ("", 0)


def rule_name(indicator: Indicator) -> str:
    return f"{indicator[0]}//{indicator[1]}"


def parts_of_body(body: Term | None, is_grammar: bool) -> Iterator[tuple[Compound, str]]:
    """Each with its kind, from left to right: `call` for a non-terminal, `words`, or `goal`."""
    stack = [(body, is_grammar)] if body else []
    while stack:
        term, is_grammar = stack.pop()
        if not isinstance(term, Compound):
            continue
        if term.indicator in CONTROL or (not is_grammar and term.indicator in (("not", 1), ("once", 1))):
            stack += [(each, is_grammar) for each in reversed(term.arguments)]
        elif is_grammar and is_a(term, "{}", 1):
            stack.append((arguments_of(term)[0], False))
        elif not is_grammar or term.indicator in (("!", 0), ("{}", 0)):
            yield term, "goal"
        else:
            yield term, "words" if term.indicator in ((CONS, 2), (NIL, 0)) else "call"
