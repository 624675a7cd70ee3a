"""The derived tree: what a derivation's elementary trees make together."""

from __future__ import annotations

from dataclasses import dataclass, field

from headcorner_syntax.source import Span
from headcorner_syntax.trees import ANCHOR, FOOT, INNER, NOTHING, Module

from ..diagnostics import Related
from ..grammar.elementary import ElementaryNode, ElementaryTree
from ..grammar.model import ADJUNCT, Rule
from ..values.printing import category_text, label_of
from .trees import Tree


def origins_of(tree: ElementaryTree, node: ElementaryNode) -> list[Related]:
    return [
        Related(
            statement.span(written),
            f"the module {statement.name.text}" if isinstance(statement, Module) else f"the tree {tree.name}",
        )
        for statement, written in {each[0]: each for each in reversed(node.origins)}.values()
    ][::-1]


@dataclass(eq=False, repr=False)
class DerivedNode(Tree):
    """A node of an elementary tree. An anchor is a leaf with its word."""

    _places: list[Related] = field(default_factory=list)
    _head: int | None = None
    _words: tuple[str, ...] = ()
    _has_label: bool = True

    @property
    def label(self) -> str:
        return label_of(self._value) if self._has_label else ""

    @property
    def category(self) -> str:
        return category_text(self._value) if self._has_label else ""

    @property
    def head(self) -> int | None:
        return self._head

    @property
    def words(self) -> tuple[str, ...]:
        return self._words

    @property
    def name(self) -> str | None:
        shape = self._shape
        return shape.elementary.name if shape else None

    @property
    def span(self) -> Span:
        return self._places[0].span

    @property
    def _origins(self) -> list[Related]:
        return self._places


def derive(derivation: Tree) -> Tree:
    """Where rules take trees, they stay as they are."""
    steps = list(derivation.walk())
    if not any(step._shape for step in steps):
        return derivation
    # For each step, the top of what it makes; and for an auxiliary tree, the place that its foot leaves.
    made: dict[Tree, tuple[Tree, list[Tree] | None]] = {}
    for step in reversed(steps):
        if step._shape:
            made[step] = _plant(step, made)
        elif isinstance(step._source, Rule):
            made[step] = Tree(step._source, 0, [made[child][0] for child in step.children], step._value), None
        else:
            made[step] = step, None
    top = made[derivation][0]
    for node in reversed(list(top.walk())):
        for child in node.children:
            node._mask |= child._mask
    top._derivation = derivation
    return top


def _plant(step: Tree, made: dict[Tree, tuple[Tree, list[Tree] | None]]) -> tuple[Tree, list[Tree] | None]:
    shape = step._shape
    assert shape is not None
    tree = shape.elementary
    filled, adjoined = dict[int, Tree](), dict[int, Tree]()
    for number, child in zip(shape.places, step.children, strict=True):
        (adjoined if child._sort == ADJUNCT else filled)[number] = child
    spine = set(tree.spine(tree.anchor if tree.anchor is not None else tree.foot or 0))
    built: dict[int, Tree] = {}
    foot: list[Tree] | None = None
    for number, node in reversed(list(enumerate(tree.nodes))):
        own = DerivedNode(step._source, 0, [], step._nodes[2 * number + 1], _places=origins_of(tree, node))
        built[number] = own
        if node.kind == FOOT:
            foot = [own]
        elif node.kind == INNER:
            # `(NP ())` is an empty NP, as an entry with no words is.
            if [tree.nodes[child].kind for child in node.children] != [NOTHING]:
                own.children = [built[child] for child in node.children]
                own._head = next(
                    (n for n, child in enumerate(node.children) if child in spine),
                    0 if len(own.children) == 1 else None,
                )
        elif node.kind == NOTHING or node.word or node.kind == ANCHOR:
            own._has_label = node.kind == ANCHOR
            if word := filled.get(number):
                own._words, own._mask = word.words, word._mask
                own._places += word._origins * own._has_label
        else:
            built[number] = made[filled[number]][0]
        if number in adjoined and adjoined[number]._shape:
            built[number], hole = made[adjoined[number]]
            assert hole is not None
            # The foot takes on all that the node was.
            own._places += hole[0]._origins
            hole[0].__dict__.update(own.__dict__)
    return built[0], foot
