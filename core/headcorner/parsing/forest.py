"""Counts the derivations in a packed forest, and reads them from it one by one. Nothing recurses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import log
from typing import Any

from .items import Item, Way

# Unfolding a cyclic forest stops here, and each item then keeps only the way that first built it.
_MOST_UNFOLDED = 50_000
_IMPOSSIBLE = 1e6


def bottom_up(roots: Sequence[Item]) -> tuple[list[Item], bool]:
    """The items under the roots, each after its parts, and whether one of them is part of itself."""
    finished: dict[Item, bool] = {}
    order: list[Item] = []
    cyclic = False
    stack = list(roots)
    while stack:
        item = stack[-1]
        state = finished.get(item)
        if state is None:
            finished[item] = False
            for way in item.ways:
                for part in way[1:]:
                    if part is not None:
                        seen = finished.get(part)
                        if seen is None:
                            stack.append(part)
                        elif not seen:
                            cyclic = True
        else:
            stack.pop()
            if not state:
                finished[item] = True
                order.append(item)
    return order, cyclic


def counts(order: Sequence[Item]) -> dict[Item | None, int]:
    """Sums of products, for the items of an acyclic forest."""
    table: dict[Item | None, int] = {None: 1}
    for item in order:
        table[item] = sum([table[before] * table[last] for _, before, last in item.ways]) if item.ways else 1
    return table


def without_cycles(roots: Sequence[Item]) -> list[Item]:
    """A copy of a cyclic forest with the derivations in which no phrase stands above itself."""
    return _unfold(roots, None) or _unfold(roots, 1) or []


def _unfold(roots: Sequence[Item], ways_kept: int | None) -> list[Item] | None:
    # A cycle adds no word, so only the phrases above with as many words need remembering.
    copies: dict[tuple[Item, frozenset[Item]], Item] = {}
    todo: list[tuple[Item, frozenset[Item]]] = []

    def copy(item: Item, above: frozenset[Item]) -> Item:
        if not item.ways:
            return item
        if (item, above) not in copies:
            copies[item, above] = Item(item.kind, item.strings, item.idle, [])
            todo.append((item, above))
        return copies[item, above]

    tops = [copy(root, frozenset()) for root in roots]
    repeats = 0
    for item, above in todo:
        repeats += bool(above)
        if repeats > _MOST_UNFOLDED:
            return None
        ways, words = copies[item, above].ways, item.strings.bit_count()
        if item.is_phrase and ways_kept is None:
            above = above | {item}
        for way in item.ways[:ways_kept]:
            if way[1] is None:
                ways.append(way)
            elif way[2] not in above:
                before, last = (
                    copy(p, above if p.strings.bit_count() == words else frozenset()) for p in way[1:]
                )
                ways.append((way[0], before, last))
    made = set(copies.values())
    for item in bottom_up(tops)[0]:
        item.ways = [way for way in item.ways if all(part.ways for part in way[1:] if part in made)]
    return [top for top in tops if top.ways]


def _cost(way: Way) -> float:
    source = way[0].entry if way[1] is None else way[0]
    probability = None if source is None else source.probability
    return 0.0 if probability is None else -log(probability) if probability else _IMPOSSIBLE


def derivations(roots: Sequence[Item], order: Sequence[Item]) -> Iterator[list[tuple[Item, Way]]]:
    """Each derivation as its items with their ways, top down and last daughter first; the likeliest first.

    A best-first search whose estimates are exact, so it never follows a dead end.
    """
    best: dict[Item | None, float] = {None: 0.0}
    for item in order:
        best[item] = min([_cost(way) + best[way[1]] + best[way[2]] for way in item.ways], default=0.0)
    # Among equals the latest comes first, which keeps the heap small. Both lists are chains of pairs.
    stamps = count(0, -1)
    heap: list[tuple[float, int, Any, Any]] = []
    for root in reversed(roots):
        heappush(heap, (best[root], next(stamps), None, (root, None)))
    while heap:
        cost, _, chosen, pending = heappop(heap)
        if pending is None:
            steps = []
            while chosen:
                step, chosen = chosen
                steps.append(step)
            yield steps[::-1]
            continue
        item, rest = pending
        for way in reversed(item.ways):
            after = rest
            for part in way[1:]:
                if part is not None and part.ways:
                    after = (part, after)
            regret = _cost(way) + best[way[1]] + best[way[2]] - best[item]
            heappush(heap, (cost + regret, next(stamps), ((item, way), chosen), after))
