"""The features that rules only build up: meanings, mostly. With them in the chart, little is packed."""

from collections import Counter
from collections.abc import Iterator

from ..grammar.model import Model, Rule
from ..values.graphs import Graph, Ref
from ..values.nodes import CAT, STRUCTURE, VARIABLE


def inert_features(model: Model) -> frozenset[str]:
    """Those that no daughter or start asks anything of, and whose values are made of others like them."""
    sources = [rule.mother.graph for rule in model.rules if rule.mother.variables]
    sources += [
        graph
        for graph in {each.graph: None for each in (*model.entries, *model.empties)}
        if len(graph.cells) > 2
    ]
    nesting = {key for graph in dict.fromkeys(sources) for key in _nested(graph) if not key.startswith("\0")}
    if not nesting:
        return frozenset()
    tested = {
        CAT,
        *(
            key
            for start in model.starts
            for key, ref in _features(start.graph)
            if not _is_variable(start.graph, ref)
        ),
    }
    for rule in model.rules:
        tested.update(_tested(rule))
        if nesting <= tested:
            break
    return frozenset(nesting - tested)


def _features(graph: Graph) -> Iterator[tuple[str, Ref]]:
    for kind, keys, refs in graph.cells:
        if kind == STRUCTURE:
            yield from zip(keys, refs, strict=True)


def _is_variable(graph: Graph, ref: Ref) -> bool:
    return isinstance(ref, int) and graph.cells[ref][0] == VARIABLE


def _nested(graph: Graph) -> Iterator[str]:
    """The features whose values have a variable inside."""
    is_open: list[bool] = []
    for kind, keys, refs in graph.cells:
        inner = [n for n, ref in enumerate(refs) if type(ref) is int and is_open[ref]]
        is_open.append(kind == VARIABLE or bool(inner))
        if kind == STRUCTURE:
            yield from (keys[n] for n in inner if not _is_variable(graph, refs[n]))


def _tested(rule: Rule) -> Iterator[str]:
    """A daughter gives the feature a value, or two daughters must agree in it."""
    uses: Counter[int] = Counter()
    under: list[tuple[int, str]] = []
    for (graph, numbers), _, _ in rule.daughters:
        variables = dict(zip(graph.roots[1:], numbers, strict=True))
        for key, ref in _features(graph):
            if not _is_variable(graph, ref):
                yield key
            elif ref in variables:
                uses[variables[ref]] += 1
                under.append((variables[ref], key))
    yield from (key for variable, key in under if uses[variable] > 1)
