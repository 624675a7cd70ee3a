"""Whether a parse bears a test out."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice

from ..parsing.parser import Forest
from ..parsing.trees import instantiate
from ..values.graphs import Graph
from ..values.nodes import VEIL, Value
from ..values.printing import shared_nodes
from ..values.subsumption import shortfall
from ..values.unification import unify
from .cases import Case

# With more analyses than this, parsing again for an `as` costs less than rebuilding the meaning of each.
_MOST_REBUILT = 30

# Parses again, sparing the values that could match these patterns; or all values.
Reparse = Callable[[Sequence[Graph] | None], Forest]


def top_categories(forest: Forest, rebuilt: bool = True) -> Iterator[Value]:
    """Each category that the sentence has, with what its goal adds."""
    for item, goals in forest.roots.items():
        graph = item.phrase.graph
        if rebuilt and any(cell[0] == VEIL for cell in graph.cells):
            yield from (instantiate(tree, goal)._value for tree, _ in forest.shapes([item]) for goal in goals)
            continue
        for goal in goals:
            category = graph.thaw()[0]
            unify(category, goal.thaw()[0])
            yield category


def has_analysis_as(forest: Forest, patterns: Sequence[Graph], reparse: Reparse) -> bool | None:
    """None if the budget ran out before the answer was certain."""

    def any_fits(categories: Iterator[Value]) -> bool:
        return any(
            shortfall(each.thaw()[0], category) is None for category in categories for each in patterns
        )

    if any_fits(top_categories(forest, rebuilt=False)):
        return True
    if not forest.veiled:
        return False
    if any_fits(islice(top_categories(forest), _MOST_REBUILT)):
        return True
    if (forest.count or 0) * max(map(len, forest.roots.values())) <= _MOST_REBUILT:
        return False
    # Whether two parts are the same cannot be told if both are left out.
    again = reparse(None if any(shared_nodes(each.thaw()) for each in patterns) else patterns)
    return any_fits(top_categories(again, rebuilt=False)) or (False if again.finished else None)


def verdict(case: Case, forest: Forest, reparse: Reparse) -> bool | None:
    """None if the budget ran out before the answer was certain."""
    wanted = 0 if case.starred else case.count
    if wanted is not None and (forest.count is None or forest.count > wanted):
        return False
    holds: bool | None = bool(forest.roots) if wanted is None else forest.count == wanted
    holds = holds and (
        case.patterns is None or (bool(forest.roots) and has_analysis_as(forest, case.patterns, reparse))
    )
    return holds if forest.finished or (holds and wanted is None) else None
