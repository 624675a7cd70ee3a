"""What a rule does to word positions, one daughter at a time.

A set of positions is a bit mask. An item's sets stand side by side in one `int`, `width` bits each:
a phrase's are its fields, and an unfinished rule's are its registers, the largest parts of its
layout that the daughters so far settle.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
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


# From the registers so far, the new daughter's fields and the width, to the new registers or fields.
Join = Callable[[int, int, int], int]

_VIOLATIONS = {
    CONCATENATE: "{a} and {b} and {b} & -{b} != 1 << {a}.bit_length()",
    PRECEDE: "{b} and {b} & -{b} < {a}",
    COMPACT: "{a} & ({a} + ({a} & -{a}))",
    VACANT: "{a}",
    INTERLEAVE: "False",
}


@lru_cache(maxsize=4096)
def _join(registers: int, fields: int, outputs: Layout, ordered: bool) -> Join:
    """Checks the conditions that a new daughter settles, as straight-line code made from numbers alone."""
    lines = ["everything = (1 << width) - 1"]
    lines += [f"r{n} = known >> {n} * width & everything" for n in range(registers)]
    lines += [f"f{n} = found >> {n} * width & everything" for n in range(fields)]
    if registers and fields:
        old, new = (
            " | ".join(f"{letter}{n}" for n in range(count))
            for letter, count in (("r", registers), ("f", fields))
        )
        lines.append(f"if ({old}) & ({new}): return {FAILS}")

    def emit(expression: Expression) -> str:
        if isinstance(expression, Field):
            return f"{'r' if expression.daughter == _REGISTER else 'f'}{expression.number}"
        first, *others = list(map(emit, expression.parts)) or ["0"]
        for other in others or ["0"] * bool(expression.parts):
            lines.append(
                f"if {_VIOLATIONS[expression.operator].format(a=f'({first})', b=other)}: return {FAILS}"
            )
            lines.append(f"v{len(lines)} = {first} | {other}")
            first = f"v{len(lines) - 1}"
        return first

    results = list(map(emit, outputs))
    if ordered and len(results) > 1:
        lines.append("before = 0")
        for result in results:
            lines += [f"if {result} and {result} & -{result} < before: return {FAILS}", f"before |= {result}"]
    lines.append("packed = 0")
    lines += [f"packed |= {result} << {n} * width" for n, result in enumerate(results)]
    made: dict[str, Join] = {}
    exec("\n    ".join(["def join(known, found, width):", *lines, "return packed"]), made)
    return made["join"]


class Stage(NamedTuple):
    """One daughter's turn. No `join` means that the index has done the checking, and the sets just unite."""

    daughter: int
    access: Access | None
    join: Join | None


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
