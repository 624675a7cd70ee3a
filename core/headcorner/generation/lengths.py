"""A chart whose items have a number of words in place of positions. It grows one length at a time."""

from __future__ import annotations

from collections.abc import Iterable

from ..budget import Budget
from ..parsing.items import Item, Way
from ..parsing.phrases import Phrase, meeting
from ..parsing.selection import Seed
from ..parsing.states import Kind, Move, State
from ..parsing.steps import Steps
from ..values.generalisation import restrict


class _Layer:
    """The items with one number of words."""

    def __init__(self) -> None:
        self.items: dict[Kind, Item] = {}
        self.agenda: list[Item] = []
        self.phrases: dict[str | None, list[tuple[Phrase, Item]]] = {}
        self.waiting: dict[str | None, list[tuple[Move, Item]]] = {}


class LengthChart:
    """`horizon` is the sentence's length, and `slots` the most that a word gives: they bound empties."""

    def __init__(self, steps: Steps, seeds: Iterable[Seed], depth: int, horizon: int, slots: int) -> None:
        self.layers: list[_Layer] = []
        self._steps = steps
        self._seeds = list(seeds)
        self._depth = depth
        self._horizon = horizon
        self._slots = slots
        self._origin = Item(None, 0, 0, [])  # type: ignore[arg-type]
        self._restricted: dict[Phrase, Phrase] = {}

    def grow(self, budget: Budget) -> None:
        length = len(self.layers)
        self.layers.append(layer := _Layer())
        for seed in self._seeds:
            if len(seed.entry.words) == length:
                self._add(
                    self._steps.interner.phrase(seed.entry.sort, seed.graph, seed.ledger), (seed, None, None)
                )
        for before in range(1, length):
            budget.spend(1)
            for moves in self.layers[before].waiting.values():
                for move, active in moves:
                    self._take_phrases(move, active, self.layers[length - before], budget)
        # What has no words can join anything, so each new item meets the layer of those.
        wordless = self.layers[0]
        for item in layer.agenda:
            if isinstance(phrase := item.kind, Phrase):
                layer.phrases.setdefault(phrase.name, []).append((phrase, item))
                waiting = [
                    each for name in meeting(phrase.name, wordless.waiting) for each in wordless.waiting[name]
                ]
                for move, active in [
                    *((move, self._origin) for move in self._steps.openings(phrase)),
                    *waiting,
                ]:
                    self._cross(move, active, phrase, item, budget)
            elif isinstance(item.kind, State):
                for move in self._steps.moves(item.kind):
                    layer.waiting.setdefault(move.name, []).append((move, item))
                    self._take_phrases(move, item, wordless, budget)

    def _take_phrases(self, move: Move, active: Item, layer: _Layer, budget: Budget) -> None:
        for name in meeting(move.name, layer.phrases):
            budget.spend(1 + len(layer.phrases[name]) // 4)
            for phrase, item in layer.phrases[name]:
                if not move.excludes & phrase.says:
                    self._cross(move, active, phrase, item, budget)

    def _cross(self, move: Move, active: Item, phrase: Phrase, item: Item, budget: Budget) -> None:
        is_new = phrase not in move.results
        step = self._steps.step(move, phrase)
        budget.spend(2 + 4 * len(step.outcomes) + step.work * is_new)
        to_come = (self._horizon - len(self.layers) + 1) * self._slots
        for made, rule, _ in step.outcomes:
            if all(account.taken <= account.given + to_come for _, account in made.ledger):
                self._add(self._restrict(made) if isinstance(made, Phrase) else made, (rule, active, item))

    def _restrict(self, phrase: Phrase) -> Phrase:
        """So that a rule that feeds itself comes to an end."""
        if phrase not in self._restricted:
            graph = restrict(phrase.graph, self._depth)
            self._restricted[phrase] = self._steps.interner.phrase(phrase.sort, graph, phrase.ledger)
        return self._restricted[phrase]

    def _add(self, kind: Kind, way: Way) -> None:
        layer = self.layers[-1]
        if kind not in layer.items:
            # The forest counts an item's words by its bits.
            layer.items[kind] = Item(kind, (1 << len(self.layers) - 1) - 1, 0, [])
            layer.agenda.append(layer.items[kind])
        layer.items[kind].ways.append(way)
