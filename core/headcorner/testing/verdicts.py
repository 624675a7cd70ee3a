"""Whether a parse bears a test out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..parsing.items import Item
from ..parsing.parser import Forest
from ..values.graphs import Graph
from ..values.nodes import Value
from ..values.subsumption import shortfall
from ..values.unification import unify
from .cases import Case


def top_categories(forest: Forest) -> Iterator[tuple[Item, Value]]:
    """The category of each sentence item, with what its goal adds."""
    for item, goals in forest.roots.items():
        assert item.cell.phrase is not None
        for goal in goals:
            category = item.cell.phrase.graph.thaw()[0]
            unify(category, goal.thaw()[0])
            yield item, category


def has_analysis_as(forest: Forest, patterns: Sequence[Graph]) -> bool:
    return any(
        shortfall(pattern.thaw()[0], category) is None
        for _, category in top_categories(forest)
        for pattern in patterns
    )


def verdict(case: Case, forest: Forest) -> bool | None:
    """None if the budget ran out before the answer was certain."""
    wanted = 0 if case.starred else case.count
    if wanted is not None and (forest.count is None or forest.count > wanted):
        return False
    holds = bool(forest.roots) if wanted is None else forest.count == wanted
    holds = holds and (case.patterns is None or has_analysis_as(forest, case.patterns))
    return holds if forest.finished or (holds and wanted is None) else None
