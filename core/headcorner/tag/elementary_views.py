"""An elementary tree by itself: in .hcg notation, and as a tree for the drawings."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, replace

from headcorner_syntax import trees as t
from headcorner_syntax.hcg.lexer import quote, spell

from ..grammar.elementary import ElementaryNode, ElementaryTree
from ..grammar.model import Entry
from ..parsing.derived import DerivedNode, origins_of
from ..parsing.selection import Seed
from ..parsing.sponsors import BLANK
from ..parsing.trees import Tree
from ..values.graphs import freeze
from ..values.nodes import BOTTOM, CAT, TOP, VARIABLE, Value, arcs_of, resolve, structure
from ..values.printing import Printer, label_of, shared_nodes
from ..values.unification import reachable, unify

_SIGNS = {t.SUBSTITUTION: "↓", t.FOOT: "*", t.ANCHOR: "◇"}


def anchored(tree: ElementaryTree, entry: Entry) -> ElementaryTree | None:
    """With the entry's values carried into it, or None if they do not fit."""
    values = tree.graph.thaw()
    return replace(tree, graph=freeze(values)) if unify(values[-1], entry.graph.thaw()[0]) else None


def _constraint(node: ElementaryNode) -> str:
    if node.allowed is None or node.kind in (t.FOOT, t.SUBSTITUTION):
        return "{OA}" * node.obligatory
    names = ", ".join(map(spell, sorted(node.allowed)))
    return f"{{{'OA' if node.obligatory else 'SA'} {names}}}" if names else "{NA}"


def _halves(tree: ElementaryTree) -> tuple[list[list[Value]], Value]:
    """Each node's top, and its bottom too unless `X[f]` says it all; and the profile."""
    *values, profile = tree.graph.thaw()
    pairs = [[resolve(values[2 * n]), resolve(values[2 * n + 1])] for n in range(len(tree.nodes))]
    shared = shared_nodes([*(value for pair in pairs for value in dict.fromkeys(pair)), profile])
    owners = Counter(node for pair in (*pairs, [profile]) for node in reachable(pair))
    for pair in pairs:
        # What only a node's own top and bottom share must be shown on both, or it would link nothing.
        name = resolve(arcs_of(pair[0]).get(CAT, ""))
        variables = [
            node
            for node in reachable(pair)
            if node in shared and node not in pair and (owners[node] > 1 or node is name)
        ]
        if pair[0] is not pair[1] and any(
            node in shared and node not in (*pair, *variables) for node in reachable(pair)
        ):
            continue
        if freeze([pair[0], *variables]) == freeze([pair[1], *variables]):
            del pair[1]
    return pairs, profile if tree.profile else ""


def _printer(halves: list[list[Value]], profile: Value, blanks: bool = False) -> Printer:
    """The profile's variables are named first, so that all of a module's trees call them the same."""
    printer = Printer([*(half for pair in halves for half in pair), profile], blanks=blanks)
    for node in reversed(reachable([profile])):
        if node.kind == VARIABLE:
            printer.value(node)
    return printer


def profile_notation(tree: ElementaryTree) -> str:
    halves, profile = _halves(tree)
    return _printer(halves, profile, blanks=True).value(profile)


def notation(tree: ElementaryTree) -> str:
    halves, profile = _halves(tree)
    printer = _printer(halves, profile)
    pieces = []
    stack: list[int | str] = [0]
    while stack:
        if isinstance(number := stack.pop(), str):
            pieces.append(number)
            continue
        node = tree.nodes[number]
        if node.kind in (t.WORD, t.NOTHING):
            pieces.append(quote(node.word) if node.word else "()")
            continue
        # A quoted name by itself would be a word.
        texts = [text + "[]" * text.endswith('"') for text in map(printer.category, halves[number])]
        pieces.append("(" * bool(node.children) + "/".join(texts) + _constraint(node) + node.kind)
        stack += [")"] * bool(node.children) + [
            each for child in reversed(node.children) for each in (child, " ")
        ]
    return "".join(pieces)


@dataclass(eq=False, repr=False)
class _ShownNode(DerivedNode):
    _label: str = ""
    _text: str = ""

    @property
    def label(self) -> str:
        return self._label

    @property
    def name(self) -> None:
        return None

    @property
    def _leaf_text(self) -> str:
        return self._text


def picture(tree: ElementaryTree, entry: Entry | None = None) -> Tree:
    """With the entry's word under the anchor, if one is given."""
    tree = (entry and anchored(tree, entry)) or tree
    source = Seed(Entry(tree.statement, tree.written, (), tree.graph), tree.graph, BLANK)
    spine = set(tree.spine(tree.anchor or 0))
    made: list[_ShownNode] = []
    for node, halves in zip(tree.nodes, _halves(tree)[0], strict=True):
        value = halves[0]
        if len(halves) == 2:
            value = structure({CAT: arcs_of(value)[CAT], TOP: halves[0], BOTTOM: halves[1]})
        words = (
            tuple(node.word.split()) if node.word else entry.words if entry and node.kind == t.ANCHOR else ()
        )
        has_label = node.kind not in (t.WORD, t.NOTHING)
        label = (label_of(value) + _SIGNS.get(node.kind, "") + _constraint(node)) * has_label
        head = next((n for n, child in enumerate(node.children) if child in spine), None)
        text = " ".join(words) or "∅" * (node.kind == t.NOTHING)
        made.append(
            _ShownNode(
                source,
                0,
                [],
                value,
                _places=origins_of(tree, node),
                _head=head,
                _words=words,
                _has_label=has_label,
                _label=label,
                _text=text,
            )
        )
    for node, shown in zip(tree.nodes, made, strict=True):
        shown.children = [made[child] for child in node.children]
    return made[0]
