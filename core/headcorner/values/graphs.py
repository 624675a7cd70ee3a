"""Frozen values. Values that are equal up to the names of variables freeze to equal graphs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .nodes import CAT, CHOICE, STRUCTURE, VARIABLE, VEIL, Ground, Node, Value, ground, variable
from .unification import unify_all

# A constant, or the number of a cell.
Ref = str | Ground | int
# The kind, the keys in order, and their values.
Cell = tuple[str, tuple[str, ...], tuple[Ref, ...]]
_VARIABLE_CELL: Cell = (VARIABLE, (), ())


class Graph(NamedTuple):
    """Several values that may share parts. A cell refers only to cells before it."""

    roots: tuple[Ref, ...]
    cells: tuple[Cell, ...]

    def thaw(self) -> list[Value]:
        """A new live copy of each root."""
        nodes: list[Value] = []
        for kind, keys, refs in self.cells:
            if kind == VARIABLE:
                nodes.append(variable())
            else:
                values = [nodes[ref] if type(ref) is int else ref for ref in refs]
                nodes.append(Node(kind, dict(zip(keys, values, strict=False))))  # type: ignore[arg-type]
        return [nodes[ref] if isinstance(ref, int) else ref for ref in self.roots]

    def feature(self, ref: Ref, key: str) -> Ref | None:
        if type(ref) is not int:
            return None
        kind, keys, refs = self.cells[ref]
        return refs[keys.index(key)] if kind == STRUCTURE and key in keys else None

    def name(self, root: int = 0) -> str | None:
        """What a category is indexed by: its `cat`, or the functor of a term. None if that is open."""
        ref = self.roots[root]
        if not isinstance(ref, int):
            return ref if isinstance(ref, str) else ref.functor
        kind = self.cells[ref][0]
        if kind == STRUCTURE:
            name = self.feature(ref, CAT)
            return name if isinstance(name, str) else None
        return None if kind in (VARIABLE, CHOICE) else kind

    def size(self) -> int:
        return sum([len(cell[1]) for cell in self.cells], len(self.cells))


def freeze(values: Sequence[Value], without: frozenset[str] = frozenset()) -> Graph:
    """The values as one graph, leaving out the features named by `without` at every depth."""
    cells: list[Cell] = []
    done: dict[Node, Ref] = {}
    # A term has no identity, so equal ones get one cell.
    terms: dict[Cell, int] = {}
    roots: list[Ref] = []
    stack: list[tuple[Node, tuple[str, ...], Iterator[Value], list[Ref]]] = []
    parts, refs = iter(values), roots
    while True:
        for part in parts:
            while type(part) is Node and part.forward is not None:
                part = part.forward
            if type(part) is not Node:
                refs.append(part)  # type: ignore[arg-type]
            elif part in done:
                refs.append(done[part])
            elif part.kind == VARIABLE:
                done[part] = len(cells)
                refs.append(len(cells))
                cells.append(_VARIABLE_CELL)
            else:
                arcs = part.arcs
                if part.kind == STRUCTURE:
                    keys = tuple(sorted(arcs.keys() - without if without else arcs))
                else:
                    keys = tuple(arcs)
                stack.append((part, keys, parts, refs))
                parts, refs = map(arcs.__getitem__, keys), []
                break
        else:
            if not stack:
                return Graph(tuple(roots), tuple(cells))
            node, keys, parts, outer = stack.pop()
            kind = node.kind
            cell = (kind, keys, tuple(refs))
            ref: Ref = len(cells)
            if kind != STRUCTURE and kind != CHOICE and kind != VEIL:
                is_open = int in map(type, refs)
                ref = terms.setdefault(cell, len(cells)) if is_open else ground(kind, cell[2])  # type: ignore[arg-type]
            if ref == len(cells):
                cells.append(cell)
            done[node] = ref
            outer.append(ref)
            refs = outer


def unifiable(a: Graph, b: Graph) -> bool:
    """Whether the first roots unify."""
    return unify_all([(a.thaw()[0], b.thaw()[0])])
