"""Parses one sentence after another, keeping the steps that it has worked out."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial
from typing import NamedTuple

from ..grammar.model import PHRASE, Model, Rule
from ..values.graphs import Graph, freeze, unifiable
from ..values.sequences import has_computed
from ..values.unification import Unveiled
from ..values.veils import Veiling
from . import forest
from .chart import Chart
from .counting import CountCondition
from .derived import derive
from .inert import inert_features
from .items import Item
from .joins import side_by_side
from .prediction import Goals, HeadRelation
from .runaways import cycle_rules, feeding_rules
from .selection import Seed, Selection, select
from .sponsors import Ledger, balanced
from .steps import Steps
from .trees import Tree, instantiate, shape

DEFAULT_BUDGET = 10_000_000
# The cached steps are dropped between two sentences once they hold about this many parts.
_MOST_CACHED = 4_000_000


@contextmanager
def collector_paused() -> Iterator[None]:
    """Charts and grammars are many small objects that all stay alive, so collecting only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Stats(NamedTuple):
    """`steps` is the work that counts against the budget. None of these depends on what was cached."""

    entries: int
    items: int
    unifications: int
    steps: int
    #: Elementary trees: in the grammar, selected by the words, and left by the count condition.
    trees: int = 0
    trees_selected: int = 0
    trees_left: int = 0


def stats_of(model: Model, selection: Selection, items: int, unifications: int, steps: int) -> Stats:
    def trees(seeds: Sequence[Seed]) -> int:
        return sum(seed.entry.sort in model.anchored for seed in seeds)

    seeds = (selection.before_counting or selection).seeds
    entries = sum(seed.entry.sort == PHRASE for seed in seeds)
    anchors = [seed for seed in seeds if seed.entry.sort in model.anchored]
    entries += len({(seed.position, seed.entry.written) for seed in anchors})
    return Stats(entries, items, unifications, steps, model.tree_count, len(anchors), trees(selection.seeds))


class Forest:
    """A chart that has been run, and the items in it that are sentences."""

    def __init__(
        self,
        model: Model,
        chart: Chart,
        selection: Selection,
        finished: bool,
        roots: dict[Item, list[Graph]],
        veiled: frozenset[str],
    ) -> None:
        self._model = model
        self.chart = chart
        self.selection = selection
        self.finished = finished
        #: The features whose values the chart lacks. Its trees have them.
        self.veiled = veiled
        # Each with the goals that it unifies with.
        self.roots = roots
        self._order, self.cyclic = forest.bottom_up(list(roots))

    @property
    def status(self) -> str:
        return "infinite" if self.cyclic else "complete" if self.finished else "limit"

    @cached_property
    def count(self) -> int | None:
        return None if self.cyclic else sum(map(forest.counts(self._order).__getitem__, self.roots))

    @property
    def stats(self) -> Stats:
        return stats_of(
            self._model, self.selection, self.chart.entered, self.chart.unifications, self.chart.work
        )

    def culprits(self) -> tuple[list[Rule], bool]:
        """Why the status is not `complete`: some rules, and whether they go round without using a word."""
        return (cycle_rules(list(self.roots)), True) if self.cyclic else feeding_rules(self.chart)

    def shapes(self, items: Sequence[Item] | None = None) -> Iterator[tuple[Tree, Graph | None]]:
        """The derivations of the sentence, or of these items, each with its goal."""
        tops = list(self.roots) if items is None else items
        order, cyclic = (self._order, self.cyclic) if items is None else forest.bottom_up(tops)
        goals = {(item.kind, item.strings): found[0] for item, found in self.roots.items()}
        if cyclic:
            tops = forest.without_cycles(tops)
            order, _ = forest.bottom_up(tops)
        for derivation in forest.derivations(tops, order):
            top = derivation[0][0]
            yield shape(derivation, self.chart.width), goals.get((top.kind, top.strings))

    def trees(self, items: Sequence[Item] | None = None) -> Iterator[Tree]:
        return (derive(instantiate(tree, goal)) for tree, goal in self.shapes(items))


class _Tables(NamedTuple):
    steps: Steps
    relation: HeadRelation
    veiled: frozenset[str]


class Parser:
    """`without` names features that are let through, as if no statement had them.

    `before` is the parser of the grammar's last version, whose steps still hold if only words changed.
    """

    def __init__(
        self, model: Model, without: frozenset[str] = frozenset(), before: Parser | None = None
    ) -> None:
        self.model = model
        self._without = without
        # By the features that are left out of the chart.
        self._tables: dict[frozenset[str], _Tables] = {}
        self._lenient: Parser | None = None
        if before and _basis(before.model) == _basis(model):
            self._tables = before._tables

    def parse(
        self,
        words: Sequence[str],
        goals: Sequence[Graph] | None = None,
        budget: int = DEFAULT_BUDGET,
        *,
        predict: bool = True,
        selection: Selection | None = None,
        accept: Callable[[Ledger], bool] = balanced,
        first: bool = False,
        sparing: Sequence[Graph] | None = (),
        veiled: frozenset[str] | None = None,
    ) -> Forest:
        """With `first`, a parse that runs away is stopped once it has an analysis.

        Meanings are left out of the chart, but for what could match a pattern in `sparing`; None spares all.
        `veiled` names the features that an earlier parse of these words could do without.
        """
        with collector_paused():
            goals = [start.graph for start in self.model.starts] if goals is None else goals
            if self._without:
                goals = [freeze(goal.thaw(), self._without) for goal in goals]
            selection = selection or self.select(words)

            def run(tables: _Tables) -> Forest:
                steps, relation, veiled = tables
                chart = Chart(steps, len(words), selection, Goals(relation) if predict else None, budget)
                for goal in goals:
                    chart.predict(goal.name(), steps.interner.quick.masks(goal).says)
                for seed in selection.seeds:
                    chart.seed(seed, seed.positions << self.model.head_field * chart.width)
                roots = partial(_sentences, chart, len(words), goals, accept)
                finished = chart.run((lambda: bool(roots())) if first else None)
                return Forest(self.model, chart, selection, finished, roots(), veiled)

            veiled = self._inert if veiled is None else veiled
            while veiled and sparing is not None and not (sparing and self._has_sums):
                try:
                    found = run(self._new_tables(veiled, sparing) if sparing else self._warm_tables(veiled))
                except Unveiled as touched:
                    veiled -= {touched.feature}
                    continue
                # A phrase that seems to derive itself may have another meaning each time.
                if forest.bottom_up(found.chart.rebuilt)[1]:
                    break
                return found
            return run(self._warm_tables(frozenset()))

    def select(self, words: Sequence[str]) -> Selection:
        selection = select(self.model, words)
        return self._count_condition.apply(selection, words) if self.model.anchored else selection

    @cached_property
    def _count_condition(self) -> CountCondition:
        return CountCondition(self.model)

    @cached_property
    def _inert(self) -> frozenset[str]:
        return inert_features(self.model) - self._without

    @cached_property
    def _has_sums(self) -> bool:
        """One of NLTK's sums may match a pattern that none of its parts does."""
        return any(has_computed(rule.mother.graph) for rule in self.model.rules)

    def letting_through(self, features: frozenset[str]) -> Parser:
        """The last one is kept, with its steps."""
        if self._lenient is None or self._lenient._without != features:
            self._lenient = Parser(self.model, features)
        return self._lenient

    def _warm_tables(self, veiled: frozenset[str]) -> _Tables:
        if veiled not in self._tables or self._tables[veiled].steps.interner.weight > _MOST_CACHED:
            self._tables[veiled] = self._new_tables(veiled, ())
        return self._tables[veiled]

    def _new_tables(self, veiled: frozenset[str], sparing: Sequence[Graph]) -> _Tables:
        model = self.model
        steps = Steps(
            model,
            model.linked,
            self._without,
            not self._without,
            Veiling(veiled, [start.graph for start in model.starts], sparing) if veiled else None,
        )
        return _Tables(steps, HeadRelation(model.unanchored, model.head_features, steps.interner), veiled)


def _basis(model: Model) -> object:
    """All that the tables depend on."""
    return model.rules, model.linked, [start.graph for start in model.starts]


def _sentences(
    chart: Chart, words: int, goals: Sequence[Graph], accept: Callable[[Ledger], bool]
) -> dict[Item, list[Graph]]:
    roots = {}
    names = {goal.name() for goal in goals}
    for phrase, item in chart.phrases():
        if (
            (phrase.name in names or phrase.name is None or None in names)
            and item.strings.bit_count() == words
            and phrase.sort == PHRASE
            and side_by_side(item.strings, chart.width) >= 0
            and accept(phrase.ledger)
            and (found := [goal for goal in goals if unifiable(goal, phrase.graph)])
        ):
            roots[item] = found
    return roots
