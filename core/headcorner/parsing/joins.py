"""What a rule does to word positions, one daughter at a time.

A set of positions is a bit mask. An item's sets stand side by side in one `int`, `width` bits each:
a phrase's are its fields, and an unfinished rule's are its registers, the largest parts of its
layout that the daughters so far settle.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from headcorner_syntax.statements import COMPACT, CONCATENATE, INTERLEAVE, PRECEDE, VACANT

from ..grammar.strings import Expression, Field, Layout, Operation, fields_in, operation

FAILS = -1
# Stands for a daughter's number in a layout, where the field is a register.
_REGISTER = -1


class Access(NamedTuple):
    """A register that fixes where the next daughter's `fields` begin, or end if `leftward`."""

    register: int
    fields: tuple[int, ...]
    leftward: bool


class Join:
    """Checks the conditions that a new daughter settles, and gives the new registers or fields."""

    __slots__ = ("_fields", "_ordered", "_outputs", "_program", "_registers")

    def __init__(self, registers: int, fields: int, outputs: Layout, ordered: bool) -> None:
        self._registers = registers
        self._fields = fields
        self._ordered = ordered
        self._program: list[tuple[str, int, int]] = []
        self._outputs = [self._emit(output) for output in outputs]

    def _emit(self, expression: Expression) -> int:
        """Where the expression's value will be. The first value is the empty set."""
        if isinstance(expression, Field):
            return 1 + expression.number + (0 if expression.daughter == _REGISTER else self._registers)
        places = list(map(self._emit, expression.parts)) or [0]
        result = places[0]
        for place in places[1:] or [0] * bool(expression.parts):
            self._program.append((expression.operator, result, place))
            result = self._registers + self._fields + len(self._program)
        return result

    def __call__(self, known: int, found: int, width: int) -> int:
        everything = (1 << width) - 1
        values = [0]
        taken = 0
        for _ in range(self._registers):
            values.append(known & everything)
            taken |= known
            known >>= width
        for _ in range(self._fields):
            positions = found & everything
            if positions & taken:
                return FAILS
            values.append(positions)
            found >>= width
        for operator, first, second in self._program:
            a, b = values[first], values[second]
            if operator == CONCATENATE:
                if a and b and b & -b != 1 << a.bit_length():
                    return FAILS
            elif operator == PRECEDE:
                if b and b & -b < a:
                    return FAILS
            elif (operator == COMPACT and a & (a + (a & -a))) or (operator == VACANT and a):
                return FAILS
            values.append(a | b)
        packed = shift = before = 0
        for output in self._outputs:
            positions = values[output]
            if self._ordered and positions:
                if positions & -positions < before:
                    return FAILS
                before = positions
            packed |= positions << shift
            shift += width
        return packed


class Stage(NamedTuple):
    """One daughter's turn. No `join` means that the index has done the checking, and the sets just unite."""

    daughter: int
    access: Access | None
    join: Join | None


_join = lru_cache(maxsize=4096)(Join)


@lru_cache(maxsize=4096)
def stages(layout: Layout, daughters: int, head: int, ordered: bool) -> tuple[Stage, ...]:
    """The head first, then its sisters outward, those that the index can fetch before the others."""
    widths = [0] * daughters
    for field in (field for expression in layout for field in fields_in(expression)):
        widths[field.daughter] += 1
    waiting = [*range(head + 1, daughters), *reversed(range(head))]
    result, registers, daughter = [], 0, head
    while True:
        access = _access(layout, daughter)
        outputs: list[Expression] = []
        layout = tuple(_settle(part, daughter, outputs) for part in layout) if waiting else layout
        made = tuple(outputs) if waiting else layout
        made = tuple(_as_input(expression) for expression in made)
        plain = widths[daughter] <= 1 and made in _PLAIN[min(registers, 2)]
        join = None if plain else _join(registers, widths[daughter], made, ordered and not waiting)
        result.append(Stage(daughter, access, join))
        if not waiting:
            return tuple(result)
        registers = len(outputs)
        daughter = next((sister for sister in waiting if _access(layout, sister)), waiting[0])
        waiting.remove(daughter)


_OLD, _NEW = Field(_REGISTER, 0), Field(0, 0)
_PLAIN: list[tuple[Layout, ...]] = [
    ((_NEW,), ()),
    ((Operation(CONCATENATE, (_OLD, _NEW)),), (Operation(CONCATENATE, (_NEW, _OLD)),)),
    (),
]


def _as_input(expression: Expression) -> Expression:
    """Which daughter it is no longer matters, so that equal joins are one object."""
    if isinstance(expression, Field):
        return expression if expression.daughter == _REGISTER else Field(0, expression.number)
    return Operation(expression.operator, tuple(map(_as_input, expression.parts)))


def _is_settled(expression: Expression, daughter: int) -> bool:
    return all(field.daughter in (daughter, _REGISTER) for field in fields_in(expression))


def _settle(expression: Expression, daughter: int, outputs: list[Expression]) -> Expression:
    """Puts a register for each largest part that is now known, and adds that part to `outputs`."""
    if isinstance(expression, Operation) and not expression.parts:
        return expression
    if _is_settled(expression, daughter):
        outputs.append(expression)
        return Field(_REGISTER, len(outputs) - 1)
    if isinstance(expression, Field):
        return expression
    parts: Sequence[Expression] = expression.parts
    if expression.operator == INTERLEAVE:
        parts = sorted(parts, key=lambda part: not _is_settled(part, daughter))
    runs: list[Expression] = []
    for settled, run in groupby(parts, lambda part: _is_settled(part, daughter)):
        together = list(run)
        runs += [operation(expression.operator, together)] if settled else together
    return Operation(expression.operator, tuple(_settle(run, daughter, outputs) for run in runs))


def _access(layout: Layout, daughter: int) -> Access | None:
    stack = list(layout)
    while stack:
        expression = stack.pop()
        if isinstance(expression, Field):
            continue
        stack += expression.parts
        if expression.operator == CONCATENATE:
            runs = [
                (owner, [part.number for part in run if isinstance(part, Field)])
                for owner, run in groupby(
                    expression.parts, lambda p: p.daughter if isinstance(p, Field) else None
                )
            ]
            for (left, before), (right, after) in pairwise(runs):
                if (left, right) == (_REGISTER, daughter):
                    return Access(before[-1], tuple(after), False)
                if (left, right) == (daughter, _REGISTER):
                    return Access(after[0], tuple(before), True)
    return None


def keeps_order(layouts: Iterable[Layout]) -> bool:
    """Whether every daughter's fields must be in order, given that its mother's are."""
    for layout in layouts:
        stack: list[Expression] = [Operation(PRECEDE, layout)]
        while stack:
            expression = stack.pop()
            if isinstance(expression, Field) or expression.operator == VACANT:
                continue
            stack += expression.parts
            for earlier, later in combinations([list(_placed(part)) for part in expression.parts], 2):
                pairs = ((a, b) for a in earlier for b in later if a.daughter == b.daughter)
                if any(expression.operator == INTERLEAVE or a.number > b.number for a, b in pairs):
                    return False
    return True


def _placed(expression: Expression) -> Iterable[Field]:
    if isinstance(expression, Field):
        yield expression
    elif expression.operator != VACANT:
        for part in expression.parts:
            yield from _placed(part)


def unpack(strings: int, width: int) -> list[int]:
    """The sets of an item, up to the last that has a position."""
    sets = []
    while strings:
        sets.append(strings & ((1 << width) - 1))
        strings >>= width
    return sets


def all_positions(strings: int, width: int) -> int:
    whole = 0
    while strings:
        whole |= strings
        strings >>= width
    return whole & ((1 << width) - 1)


def side_by_side(strings: int, width: int) -> int:
    """All of an item's positions, if its fields follow each other with no gap between them."""
    whole = 0
    for positions in unpack(strings, width):
        if whole and positions and positions & -positions != 1 << whole.bit_length():
            return FAILS
        whole |= positions
    return whole


def positions_in(mask: int) -> list[int]:
    return [position for position in range(mask.bit_length()) if mask >> position & 1]
