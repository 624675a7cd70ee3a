"""The Earley-type parser of Schabes and Joshi (1988), left to right over the trees that the words select.

A dot goes round each tree. It works on the elementary trees themselves, and not on the rules made from them,
so that it is a check on the head-corner parser. Predictions go by category; features are unified later.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from headcorner_syntax.trees import ANCHOR, FOOT, INNER, SUBSTITUTION, WORD

from ..budget import Budget
from ..grammar.elementary import ElementaryTree
from ..parsing.selection import Seed
from ..values.graphs import Graph, freeze
from ..values.nodes import Value
from ..values.unification import unify, unify_all

# The dot's four places at a node: left or right of it, and above or below it.
_LEFT_ABOVE, _LEFT_BELOW, _RIGHT_BELOW, _RIGHT_ABOVE = range(4)


class State(NamedTuple):
    """`open` has, for each node that the dot is under, where an adjoined tree began and reached its foot."""

    seed: int
    node: int
    dot: int
    start: int
    foot: tuple[int, ...]
    open: tuple[tuple[int, int] | None, ...]
    features: Graph
    position: int


# The state before, and what was put in at its node: a finished tree, or the word at a position.
Way = tuple[State | None, State | int | None]


class Earley:
    """`trees` has the tree of each seed, or None for a plain entry, which can only be substituted."""

    def __init__(
        self,
        words: Sequence[str],
        seeds: Sequence[Seed],
        trees: Sequence[ElementaryTree | None],
        budget: Budget,
    ) -> None:
        self.ways: dict[State, list[Way]] = {}
        self.finished: list[State] = []
        self.unifications = 0
        #: How many words some state has got past.
        self.reached = 0
        self._words, self._seeds, self._trees, self._budget = words, seeds, trees, budget
        self._agendas: list[list[State]] = [[] for _ in range(len(words) + 1)]
        self._met: dict[Hashable, tuple[list[State], list[State]]] = {}
        self._predicted: set[Hashable] = set()

    def run(self, names: Sequence[str | None]) -> None:
        for name in names:
            self._predict(name, 0, False)
        for position, agenda in enumerate(self._agendas):
            self.reached = position if agenda else self.reached
            for state in agenda:
                self._budget.spend(10)
                (self._left_above, self._left_below, self._right_below, self._right_above)[state.dot](state)

    def _add(self, state: State, way: Way) -> None:
        """A step that puts nothing in counts once, however often it is predicted."""
        if state not in self.ways:
            self.ways[state] = []
            self._agendas[state.position].append(state)
        if way[1] is not None or way not in self.ways[state]:
            self.ways[state].append(way)

    def _meet(self, key: Hashable, side: int, state: State) -> list[State]:
        """Files a state, and gives those on the other side. Either may come first, as a leaf can be empty."""
        both = self._met.setdefault(key, ([], []))
        both[side].append(state)
        self._budget.spend(len(both[1 - side]))
        return list(both[1 - side])

    def _tree(self, state: State) -> ElementaryTree:
        tree = self._trees[state.seed]
        assert tree is not None
        return tree

    def _predict(self, name: str | None, position: int, is_auxiliary: bool) -> None:
        """The Left Predictor and the Substitution Predictor. A tree whose word is past has had its turn."""
        if (name, position, is_auxiliary) in self._predicted:
            return
        self._predicted.add((name, position, is_auxiliary))
        for number, (seed, tree) in enumerate(zip(self._seeds, self._trees, strict=True)):
            if tree is None:
                if seed.position == position and not is_auxiliary:
                    end = position + len(seed.entry.words)
                    self._add(State(number, 0, _RIGHT_ABOVE, position, (), (), seed.graph, end), (None, None))
            elif (
                seed.position >= position
                and (tree.foot is not None) == is_auxiliary
                and _agree(name, tree.name_of(0))
            ):
                values = tree.graph.thaw()
                if tree.find(ANCHOR) is None or unify(values[-1], seed.graph.thaw()[0]):
                    self._add(
                        State(number, 0, _LEFT_ABOVE, position, (), (), freeze(values[:-1]), position),
                        (None, None),
                    )

    def _left_above(self, state: State) -> None:
        tree = self._tree(state)
        node, name = tree.nodes[state.node], state.features.name(2 * state.node)
        if node.kind in (INNER, ANCHOR) and node.allowed != frozenset():
            self._predict(name, state.position, True)
            for auxiliary in self._meet(("site", state.position), 0, state):
                self._left_complete(state, auxiliary)
        if not node.obligatory:
            self._add(state._replace(dot=_LEFT_BELOW, open=(*state.open, None)), (state, None))

    def _left_complete(self, site: State, auxiliary: State) -> None:
        """The auxiliary tree has been read as far as its foot, so go on with what is under the site."""
        if self._may_adjoin(site, auxiliary):
            below = site._replace(dot=_LEFT_BELOW, open=(*site.open, (site.position, auxiliary.position)))
            self._add(below._replace(position=auxiliary.position), (site, None))

    def _may_adjoin(self, site: State, auxiliary: State) -> bool:
        allowed = self._tree(site).nodes[site.node].allowed
        names = site.features.name(2 * site.node), auxiliary.features.name(0)
        return _agree(*names) and (allowed is None or self._tree(auxiliary).name in allowed)

    def _left_below(self, state: State) -> None:
        tree, seed, position = self._tree(state), self._seeds[state.seed], state.position
        node = tree.nodes[state.node]
        if node.kind == INNER:
            self._add(state._replace(node=node.children[0], dot=_LEFT_ABOVE), (state, None))
        elif node.kind in (ANCHOR, WORD):
            words = seed.entry.words if state.node == tree.anchor else tuple((node.word or "").split())
            is_own_place = state.node != tree.anchor or position == seed.position
            if is_own_place and tuple(self._words[position : position + len(words)]) == words:
                self._add(state._replace(dot=_RIGHT_BELOW, position=position + len(words)), (state, position))
        elif node.kind == SUBSTITUTION:
            self._predict(state.features.name(2 * state.node), position, False)
            self._meet(("initial", position), 0, state)
        elif node.kind == FOOT:
            for site in self._meet(("site", state.start), 1, state):
                self._left_complete(site, state)
            for site in self._meet(("foot", state.start, position), 0, state):
                self._right_predict(state, site)
        else:
            self._add(state._replace(dot=_RIGHT_BELOW), (state, None))

    def _right_predict(self, auxiliary: State, site: State) -> None:
        """What is under the site has been read, so go on with the auxiliary tree behind its foot."""
        if self._may_adjoin(site, auxiliary):
            behind = auxiliary._replace(
                dot=_RIGHT_BELOW, foot=(auxiliary.position, site.position), position=site.position
            )
            self._add(behind, (auxiliary, None))

    def _right_below(self, state: State) -> None:
        top, bottom = 2 * state.node, 2 * state.node + 1
        if (adjoined := state.open[-1]) is None:
            values = state.features.thaw()
            if self._unify([(values[top], values[bottom])], state):
                self._leave(state, values, state.position, None)
            return
        for auxiliary in self._meet(("foot", *adjoined), 1, state):
            self._right_predict(auxiliary, state)
        # With no word behind its foot, the auxiliary tree may be finished already, for another site.
        for auxiliary in self._meet(("auxiliary", *adjoined, state.position), 0, state):
            self._complete(state, auxiliary)

    def _leave(self, state: State, values: list[Value], position: int, put_in: State | None) -> None:
        # A node that is done with is forgotten, so that states can be packed.
        if state.node and state.node != self._tree(state).foot:
            values[2 * state.node : 2 * state.node + 2] = "", ""
        above = state._replace(
            dot=_RIGHT_ABOVE, open=state.open[:-1], features=freeze(values), position=position
        )
        self._add(above, (state, put_in))

    def _right_above(self, state: State) -> None:
        if state.node:
            tree = self._tree(state)
            sisters = tree.nodes[tree.parents[state.node]].children
            if state.node == sisters[-1]:
                self._add(state._replace(node=tree.parents[state.node], dot=_RIGHT_BELOW), (state, None))
            else:
                self._add(
                    state._replace(node=sisters[sisters.index(state.node) + 1], dot=_LEFT_ABOVE),
                    (state, None),
                )
            return
        self.finished.append(state)
        key = ("auxiliary", state.start, *state.foot) if state.foot else ("initial", state.start)
        for site in self._meet(key, 1, state):
            self._complete(site, state)

    def _complete(self, site: State, finished: State) -> None:
        """The Right Completor and the Substitution Completor."""
        names = site.features.name(2 * site.node), finished.features.name()
        if self._may_adjoin(site, finished) if finished.foot else _agree(*names):
            values, own = site.features.thaw(), finished.features.thaw()
            lower = own[2 * (self._tree(finished).foot or 0)] if finished.foot else own[0]
            if self._unify([(values[2 * site.node], own[0]), (values[2 * site.node + 1], lower)], site):
                self._leave(site, values, finished.position, finished)

    def _unify(self, pairs: list[tuple[Value, Value]], state: State) -> bool:
        self.unifications += 1
        self._budget.spend(2 * state.features.size())
        return unify_all(pairs)


def _agree(a: str | None, b: str | None) -> bool:
    return a == b or a is None or b is None
