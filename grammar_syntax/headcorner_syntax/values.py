"""Values as they are written. Offsets count from the start of their statement."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from .node_classes import node_class


@node_class
class Node:
    start: int
    end: int


@node_class
class Atom(Node):
    """An atom, or any other name."""

    text: str
    quoted: bool = False


@node_class
class Variable(Node):
    """`?name`, or `_` if the name is empty."""

    name: str


@node_class
class Feature(Node):
    """The span is that of the name alone."""

    name: str
    value: Value


@node_class
class Structure(Node):
    category: Atom | Variable | None
    features: Sequence[Feature]


@node_class
class Term(Node):
    functor: Atom
    arguments: Sequence[Value]


@node_class
class ListValue(Node):
    items: Sequence[Value]
    rest: Value | None


@node_class
class Conjunction(Node):
    parts: Sequence[Value]


@node_class
class Choice(Node):
    options: Sequence[Value]


@node_class
class Negation(Node):
    """The other atoms in the declaration of the feature that it stands under."""

    atoms: Sequence[Atom]


@node_class
class TemplateUse(Node):
    name: Atom
    arguments: Sequence[Value]


@node_class
class TemplatesOfACell(TemplateUse):
    """`@?tags`. Its name is that of the variable, with the `?`."""


Value = Atom | Variable | Structure | Term | ListValue | Conjunction | Choice | Negation | TemplateUse

# Functors that other notations need. No file holds a NUL, so no writer's term can have one of them.
TUPLE, SET, SUM, UNION, LOGIC = "\0tuple", "\0set", "\0sum", "\0union", "\0logic"
# As a daughter, this term takes any one word, and its argument is that word.
ANY_WORD = "\0word"


class _Implied(str):
    __slots__ = ()


SLASH = "slash"
# The slash of an NLTK category that has none. It is the atom `-`, but nobody wrote it, so it is not shown.
NO_SLASH = _Implied("-")


def parts_of(value: Value) -> Sequence[Value]:
    if isinstance(value, Atom | Variable):
        return ()
    if isinstance(value, Structure):
        values = [feature.value for feature in value.features]
        return values if value.category is None else [value.category, *values]
    if isinstance(value, ListValue):
        return value.items if value.rest is None else [*value.items, value.rest]
    if isinstance(value, Conjunction):
        return value.parts
    if isinstance(value, Negation):
        return value.atoms
    return value.options if isinstance(value, Choice) else value.arguments


def walk(values: Iterable[Value]) -> Iterator[Value]:
    """The values and all their parts, in the order in which they are written."""
    stack = list(values)[::-1]
    while stack:
        value = stack.pop()
        yield value
        if type(value) is not Atom:
            stack.extend(reversed(parts_of(value)))
