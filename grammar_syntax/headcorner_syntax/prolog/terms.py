"""Prolog terms that remember where they were written, and their unification."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..values import Node

CONS, NIL = "[|]", "[]"


@dataclass(slots=True, eq=False)
class Cell:
    """A variable in one use of a clause. Of two that unify, the one made first keeps its name."""

    name: str
    age: int
    is_singleton: bool = False
    value: Term | None = None


@dataclass(slots=True, eq=False)
class Use(Node):
    """One occurrence of a variable."""

    cell: Cell


@dataclass(slots=True, eq=False)
class Compound(Node):
    """An atom has no arguments."""

    name: str
    arguments: Sequence[Term] = ()

    @property
    def indicator(self) -> tuple[str, int]:
        return self.name, len(self.arguments)


Term = Use | Compound
Trail = list[Cell]


def resolve(term: Term) -> Term:
    while type(term) is Use and term.cell.value is not None:
        term = term.cell.value
    return term


def identity(term: Term) -> Cell | Compound:
    term = resolve(term)
    return term.cell if isinstance(term, Use) else term


def is_a(term: Term, name: str, arity: int) -> bool:
    term = resolve(term)
    return isinstance(term, Compound) and term.indicator == (name, arity)


def arguments_of(term: Term) -> Sequence[Term]:
    term = resolve(term)
    return term.arguments if isinstance(term, Compound) else ()


def parts(terms: Iterable[Term]) -> Iterator[Term]:
    """Resolved, and each compound once."""
    stack, seen = list(terms), set()
    while stack:
        if (term := resolve(stack.pop())) not in seen:
            seen.add(term)
            yield term
            stack += arguments_of(term)


def list_items(term: Term) -> tuple[list[Term], Term]:
    items = []
    while is_a(term, CONS, 2):
        item, term = arguments_of(term)
        items.append(item)
    return items, term


def unify(a: Term, b: Term, trail: Trail) -> bool:
    """With the occurs check, since no value is cyclic."""
    pairs, seen = [(a, b)], set()
    while pairs:
        a, b = map(resolve, pairs.pop())
        if isinstance(a, Compound) and isinstance(b, Compound):
            if a.indicator != b.indicator:
                return False
            if a is not b and (a, b) not in seen:
                seen.add((a, b))
                pairs += zip(a.arguments, b.arguments, strict=True)
        elif identity(a) is not identity(b):
            if isinstance(a, Compound) or (isinstance(b, Use) and b.cell.age > a.cell.age):
                a, b = b, a
            assert isinstance(a, Use)
            if arguments_of(b) and any(type(each) is Use and each.cell is a.cell for each in parts([b])):
                return False
            a.cell.value = b
            trail.append(a.cell)
    return True


def undo(trail: Trail, length: int) -> None:
    while len(trail) > length:
        trail.pop().value = None


def same(a: Term, b: Term) -> bool:
    trail: Trail = []
    is_same = unify(a, b, trail) and not trail
    undo(trail, 0)
    return is_same


def copy(terms: Sequence[Term], age: int, shift: int = 0) -> list[Term]:
    """With new variables, and with their places moved by `shift`."""
    cells: dict[Cell, Cell] = {}
    made: dict[Term, Term] = {}
    todo: list[tuple[list[Term], Sequence[Term]]] = [([], terms)]
    for copies, originals in todo:
        for term in map(resolve, originals):
            if isinstance(term, Use):
                old = term.cell
                cell = cells.get(old) or cells.setdefault(old, Cell(old.name, age, old.is_singleton))
                copies.append(Use(term.start + shift, term.end + shift, cell))
                continue
            if term not in made:
                arguments: list[Term] = []
                made[term] = Compound(term.start + shift, term.end + shift, term.name, arguments)
                todo.append((arguments, term.arguments))
            copies.append(made[term])
    return todo[0][0]
