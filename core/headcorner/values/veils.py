"""Values that a parse leaves out of its chart, so that phrases which differ only in them are packed.

A veil stands for some value that is no variable. It keeps only the nodes that it shares with the rest of its
category, so that a cycle through it is still found. Unifying a veil with anything but a variable raises
`Unveiled`; so whatever is found without that is exactly what the whole values would have given.
"""

from __future__ import annotations

from collections.abc import Sequence

from .graphs import Graph
from .nodes import CHOICE, STRUCTURE, VARIABLE, VEIL, Node, Value, arcs_of, argument_keys, kind_of, resolve


class Veiling:
    """Of the values of these features. It spares the parts that could match part of one of the `patterns`."""

    def __init__(self, features: frozenset[str], patterns: Sequence[Graph] = ()) -> None:
        self.features = features
        self._wanted: list[Value] = []
        todo = [pattern.thaw()[0] for pattern in patterns]
        for part in todo:
            if kind_of(part) != VARIABLE:
                self._wanted.append(part)
                todo += arcs_of(part).values()

    def apply(self, values: Sequence[Value]) -> None:
        """In place."""
        visible: dict[Node, None] = {}
        # For each arc under one of the features, whether some pattern could need it.
        needed: dict[tuple[Node, str], bool] = {}
        stack: list[tuple[Value, tuple[Value, ...] | None]] = [(value, None) for value in values]
        seen = set()
        while stack:
            value, wanted = stack.pop()
            if type(node := resolve(value)) is not Node or (node, wanted) in seen:
                continue
            seen.add((node, wanted))
            visible[node] = None
            for key, part in arcs_of(node).items() if node.kind != VEIL else ():
                if wanted is not None:
                    inner = [each for pattern in wanted if (each := arcs_of(pattern).get(key)) is not None]
                elif key in self.features and node.kind == STRUCTURE:
                    inner = self._wanted
                else:
                    needed[node, key] = True
                    stack.append((part, None))
                    continue
                fitting = tuple(
                    each for each in inner if kind_of(each) != VARIABLE and _may_match(each, part)
                )
                if fitting or kind_of(resolve(part)) == VARIABLE:
                    needed[node, key] = True
                    stack.append((part, fitting))
                else:
                    needed.setdefault((node, key), False)
        veils = [
            (node, key, _veil(node.arcs[key], visible))
            for (node, key), is_needed in needed.items()
            if not is_needed
        ]
        for node, key, veil in veils:
            node.arcs[key] = veil


def _veil(value: Value, visible: dict[Node, None]) -> Node:
    shared, seen, stack = set(), set(), [value]
    while stack:
        if type(node := resolve(stack.pop())) is Node and node not in seen:
            seen.add(node)
            if node in visible and node.kind != VEIL:
                shared.add(node)
            else:
                stack += arcs_of(node).values()
    kept = [node for node in visible if node in shared] if shared else []
    return Node(VEIL, dict(zip(argument_keys(len(kept)), kept, strict=True)))


def _may_match(pattern: Value, value: Value) -> bool:
    pairs = [(pattern, value)]
    while pairs:
        pattern, value = map(resolve, pairs.pop())
        kinds = kind_of(pattern), kind_of(value)
        if VEIL in kinds and VARIABLE not in kinds:
            return False
        if pattern != value and VARIABLE not in kinds and CHOICE not in kinds:
            if kinds[0] is None or kinds[0] != kinds[1]:
                return False
            arcs = arcs_of(value)
            pairs += [(part, arcs[key]) for key, part in arcs_of(pattern).items() if key in arcs]
    return True
