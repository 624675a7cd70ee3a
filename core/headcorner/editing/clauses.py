"""A Prolog grammar as its writer sees it: clauses, and not the statements that they unfold to."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from headcorner_syntax import statements as s
from headcorner_syntax.prolog.terms import CONS, NIL, Compound, Term, Use
from headcorner_syntax.prolog.unfolding import Clause
from headcorner_syntax.values import Atom

from ..files import Document
from .occurrences import Indexed, Occurrence

_FUNCTOR = re.compile(r"(?:[\w\u0300-\u036f]+|'(?:[^'\\]|\\.|'')*+')(?=\()")
_CONTROL = {(",", 2), (";", 2), ("->", 2), ("*->", 2), ("\\+", 1)}


@dataclass(slots=True, eq=False)
class WrittenClause(Indexed):
    predicate: str
    unfolded: Sequence[s.Statement]


class Clauses(Document):
    """`statements` are the clauses and the tests. `read` is what the compiler gets."""

    def __init__(self, read: Document, clauses: Sequence[Clause]) -> None:
        self.read = read
        by_start: dict[int, list[s.Statement]] = {}
        for statement in read.statements:
            by_start.setdefault(statement.offset + statement.start, []).append(statement)
        statements: list[s.Statement] = []
        for clause in clauses:
            start, end = clause.place.start - clause.offset, clause.place.end - clause.offset
            unfolded = [each for each in by_start.pop(clause.place.start, ()) if type(each) is not s.Broken]
            written = WrittenClause(start, end, list(self._names(clause)), _indicator(clause.head), unfolded)
            written.source, written.offset = read.source, clause.offset
            statements.append(written)
        statements += [each for rest in by_start.values() for each in rest]
        super().__init__(read.source, read.notation, sorted(statements, key=lambda e: e.offset + e.start))

    @cached_property
    def _words(self) -> Mapping[int, Sequence[str]]:
        """By where they are written, which may be in a clause that the entry only calls."""
        return {form.start: form.text.split() for each in self.read.statements for form in forms_of(each)}

    def _names(self, clause: Clause) -> Iterator[Occurrence]:
        text, offset = self.read.source.text, clause.offset
        variables: set[str] = set()
        words: list[str] = []
        stack: list[tuple[Term, bool]] = [(each, True) for each in (clause.body, clause.head) if each]
        while stack:
            term, is_goal = stack.pop()
            if isinstance(term, Use):
                if (name := term.cell.name) != "_":
                    yield Occurrence(term.start, term.end, "variable", name, name not in variables)
                    variables.add(name)
                continue
            stack += [(each, is_goal and term.indicator in _CONTROL) for each in reversed(term.arguments)]
            end = term.end
            if term.arguments:
                functor = _FUNCTOR.match(text, offset + term.start)
                if not functor or term.name == CONS or term.arguments[0].start == term.start:
                    continue
                end = functor.end() - offset
            if is_goal:
                yield Occurrence(term.start, end, "predicate", _indicator(term), term is clause.head)
            elif term.arguments:
                yield Occurrence(term.start, end, "functor", term.name)
            elif words := list(self._words.get(offset + term.start, words)):
                # An entry of several words has only the place of its first.
                is_word = offset + term.start in self._words or term.name == words[0]
                yield Occurrence(term.start, end, "word", words.pop(0), True) if is_word else _atom(term)
            elif term.name != NIL:
                yield _atom(term)


def forms_of(statement: s.Statement) -> list[Atom]:
    """The words of an unfolded entry or rule."""
    if isinstance(statement, s.UnfoldedWord):
        return [each for each in statement.forms if each.text]
    values = statement.values() if isinstance(statement, s.UnfoldedRule) else ()
    return [each for each in values if isinstance(each, Atom) and each.quoted]


def _atom(term: Compound) -> Occurrence:
    return Occurrence(term.start, term.end, "atom", term.name)


def _indicator(term: Compound) -> str:
    return f"{term.name}/{len(term.arguments)}"
