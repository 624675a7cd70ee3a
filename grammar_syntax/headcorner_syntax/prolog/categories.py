"""A clause's categories as the values that every notation shares. Their strings become `_`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from .. import values as v
from ..limits import NESTING, VALUE_PARTS
from ..statements import ReadError
from .strings import Path, Shape, at
from .terms import CONS, NIL, Cell, Compound, Term, Use, arguments_of, is_a, list_items, parts, resolve, same


class Categories:
    """`own` are the mother and the daughters, or an entry, with their shapes. `top/1` has none."""

    def __init__(self, own: Sequence[tuple[Term, Shape]], shapes: Sequence[Shape]) -> None:
        self._is_top = not own
        self._shapes = {shape.indicator: shape for shape in shapes}
        self._strings = [at(category, path) for category, shape in own for path in shape.strings]
        self._string_cells = {each.cell for each in parts(self._strings) if isinstance(each, Use)}
        self._variables: list[tuple[Cell, v.Variable]] = []
        self._size = 0

    def values(self, categories: Sequence[Term]) -> list[v.Value]:
        made = [self._value(category, 0) for category in categories]
        uses = Counter(cell for cell, _ in self._variables)
        names: dict[Cell, str] = {}
        taken: Counter[str] = Counter()
        for cell in uses:
            # One that unfolding has left alone is no slip of the writer's.
            if uses[cell] > 1 or cell.is_singleton:
                stem = cell.name.lstrip("_") or "G"
                taken[stem] += 1
                names[cell] = stem + f"-{taken[stem]}" * (taken[stem] > 1)
        for cell, variable in self._variables:
            variable.name = names.get(cell, "")
        return made

    def _value(self, written: Term, depth: int, blanks: Sequence[Path] = ()) -> v.Value:
        term = resolve(written)
        self._size += 1
        if depth > NESTING + 1 or self._size > VALUE_PARTS:
            limit = (
                f"nested deeper than the limit of {NESTING}"
                if depth > NESTING
                else f"larger than the limit of {VALUE_PARTS:,} parts"
            )
            raise ReadError(written.start, written.end, f"once unfolded, this is {limit}", "too-large")
        if () in blanks or (isinstance(term, Use) and term.cell in self._string_cells):
            return self._blank(written, () in blanks)
        if isinstance(term, Use):
            self._variables.append((term.cell, variable := v.Variable(written.start, written.end, "")))
            return variable
        if term.indicator in ((CONS, 2), (NIL, 0)):
            items, rest = list_items(term)
            values = [self._value(item, depth + 1) for item in items]
            return v.ListValue(
                term.start, term.end, values, None if is_a(rest, NIL, 0) else self._value(rest, depth + 1)
            )
        if not term.arguments:
            return v.Atom(term.start, term.end, term.name)
        return self._compound(term, depth, blanks)

    def _compound(self, term: Compound, depth: int, blanks: Sequence[Path]) -> v.Term:
        if not blanks and (shape := self._shapes.get(term.indicator)):
            blanks = shape.strings
        arguments = [
            self._value(each, depth + 1, [path[1:] for path in blanks if path[0] == number])
            for number, each in enumerate(term.arguments)
        ]
        start, end = term.start, term.end
        is_infix = term.arguments[0].start == term.start
        return v.Term(
            start, end, v.Atom(start, start + len(term.name) * (not is_infix), term.name), arguments
        )

    def _blank(self, written: Term, is_string: bool) -> v.Variable:
        """A string that says something of itself, or stands among the features, would be lost."""
        is_own = any(same(written, each) for each in self._strings)
        leaves = [each for each in parts([written]) if not arguments_of(each)]
        cells = {each.cell for each in leaves if isinstance(each, Use)}
        # A sentence does end in `[]`.
        closed = self._is_top and any(is_a(each, NIL, 0) for each in leaves)
        says_nothing = len(cells) + closed == len(leaves) and not any(
            is_a(p, CONS, 2) for p in parts([written])
        )
        if not (is_string and (is_own or says_nothing)):
            what = (
                f"a condition on the string of {'a sentence' if self._is_top else 'a selected category'}"
                if is_string
                else "a string used as a feature's value"
            )
            raise ReadError(
                written.start, written.end, f"{what} cannot be run; use a feature of its own", "unsupported"
            )
        return v.Variable(written.start, written.end, "")
