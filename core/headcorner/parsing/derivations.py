"""The derivation tree: which elementary tree went where, and by which operation."""

from __future__ import annotations

from dataclasses import dataclass

from ..grammar.model import ADJUNCT, PHRASE
from ..values.printing import label_of
from .trees import Tree


@dataclass(eq=False, repr=False)
class Derivation(Tree):
    """An elementary tree with its anchor; or a rule or an entry, where those are mixed with trees."""

    #: The words that select it, and the position of the first.
    anchor: tuple[str, ...] = ()
    position: int | None = None
    #: `substitution` or `adjunction`, and Gorn's address of that node in its parent's tree.
    operation: str | None = None
    address: str | None = None

    @property
    def name(self) -> str | None:
        return self._shape.elementary.name if self._shape else super().name

    @property
    def label(self) -> str:
        """Such as `adverb[often] (adj 2)`."""
        name, how = self._title
        return f"{name} ({how})" if how else name

    @property
    def _title(self) -> tuple[str, str]:
        name = (self.name or label_of(self._value)) + f"[{' '.join(self.anchor)}]" * bool(self.anchor)
        return name, f"{'adj' if self.operation == 'adjunction' else 'subst'} {self.address}" * bool(
            self.operation
        )

    @property
    def head(self) -> None:
        return None

    @property
    def words(self) -> tuple[str, ...]:
        return ()

    @property
    def _leaf_text(self) -> str:
        return ""


def derivation_tree(derivation: Tree) -> Derivation:
    top = _node(derivation)
    todo = [(derivation, top)]
    for step, node in todo:
        shape = step._shape
        for place, child in sorted(
            zip(shape.places if shape else range(len(step.children)), step.children, strict=True),
            key=lambda pair: pair[0],
        ):
            if child._shape or child._sort == PHRASE:
                node.children.append(below := _node(child))
                todo.append((child, below))
                if shape:
                    below.address = shape.elementary.address(place)
                    below.operation = "adjunction" if child._sort == ADJUNCT else "substitution"
    return top


def _node(step: Tree) -> Derivation:
    node = Derivation(step._source, 0, [], step._nodes[0] if step._shape else step._value)
    word = step.children[0] if step._shape and step._shape.elementary.anchor is not None else step
    if word.words:
        node.anchor, node.position = word.words, word.positions[0]
    return node
