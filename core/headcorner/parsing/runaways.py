"""Which rules to blame when a parse does not end."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from ..grammar.model import Rule
from .chart import Chart
from .items import Item


def feeding_rules(chart: Chart) -> tuple[list[Rule], bool]:
    """The rules that kept feeding each other without using a word; or else, and False, the busiest."""
    phrases = [item for _, item in chart.phrases()]
    chain: list[Rule] = []
    item = max(phrases, key=lambda item: item.idle, default=None)
    while item is not None and item.ways and (way := item.ways[0])[1] is not None:
        if way[0] is not None:
            chain.append(way[0])
        same = [
            part for part in way[1:] if part.ways and part.strings.bit_count() == item.strings.bit_count()
        ]
        item = max(same, key=lambda part: part.idle, default=None)
    uses = Counter(reversed(chain))
    if repeated := [rule for rule, times in uses.items() if times > 1]:
        return repeated, True
    busiest = Counter(way[0] for item in phrases for way in item.ways if isinstance(way[0], Rule))
    return [rule for rule, _ in busiest.most_common(3)], False


def cycle_rules(roots: Sequence[Item]) -> list[Rule]:
    """The rules of one cycle in a cyclic forest, in the order in which they apply."""
    done: set[Item] = set()
    path: dict[Item, Rule | None] = {}
    stack: list[Iterator[tuple[Rule | None, Item]]] = [iter([(None, root) for root in roots])]
    while stack:
        for rule, part in stack[-1]:
            if path:
                path[next(reversed(path))] = rule
            if part in path:
                rules = list(path.values())[list(path).index(part) :]
                return [each for each in reversed(rules) if each is not None]
            if part not in done:
                path[part] = None
                below = [(way[0], each) for way in part.ways if way[1] is not None for each in way[1:]]
                stack.append(iter(below))
                break
        else:
            stack.pop()
            if path:
                done.add(path.popitem()[0])
    return []
