"""A chart with no positions: every category that the rules build from some seeds, and how."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple, Protocol

from ..budget import Budget
from ..grammar.model import Rule
from ..parsing.phrases import Phrase, meeting
from ..parsing.states import Move, Opening, State
from ..parsing.steps import Steps


class Way(NamedTuple):
    """A daughter joins the state of a move. `rule` is the one that this finishes, if any."""

    rule: Rule | None
    move: Move
    daughter: Phrase


class Store(Protocol):
    """Decides which phrases go on to be daughters, and so keeps the closure finite."""

    def add(self, phrase: Phrase) -> Iterable[Phrase]:
        """The phrases that are kept because of this one."""

    def keeps(self, phrase: Phrase) -> bool: ...


class Closure:
    def __init__(self, steps: Steps, store: Store, budget: Budget) -> None:
        self.ways: dict[Phrase | State, list[Way]] = {}
        self._steps = steps
        self._store = store
        self._budget = budget
        self._phrases: dict[str | None, list[Phrase]] = {}
        self._waiting: dict[str | None, list[Move]] = {}
        self._new_phrases: list[Phrase] = []
        self._new_states: list[State] = []

    def run(self, seeds: Iterable[Phrase]) -> None:
        """The lowest trees first. Raises `Exhausted`, and then holds what it has found."""
        self._new_phrases = list(dict.fromkeys(seeds))
        self.ways.update({seed: [] for seed in self._new_phrases})
        while self._new_phrases:
            # All are stored before any is used, since the store may yet put one in place of several.
            kept = [each for phrase in self._new_phrases for each in self._store.add(phrase)]
            self._new_phrases = []
            for name, phrases in self._phrases.items():
                self._phrases[name] = list(filter(self._store.keeps, phrases))
            for phrase in filter(self._store.keeps, kept):
                self._connect(phrase)
            while self._new_states:
                self._seek_sisters(self._new_states.pop())

    def phrases(self, name: str | None) -> Iterator[Phrase]:
        """The kept phrases that may unify with a category of this name."""
        for each in meeting(name, self._phrases):
            yield from self._phrases[each]

    def _connect(self, phrase: Phrase) -> None:
        self._phrases.setdefault(phrase.name, []).append(phrase)
        for moves in (
            self._steps.openings(phrase),
            *(self._waiting[n] for n in meeting(phrase.name, self._waiting)),
        ):
            self._budget.spend(len(moves) >> 2)
            for move in moves:
                if not move.excludes & phrase.says:
                    self._cross(move, phrase)

    def _seek_sisters(self, state: State) -> None:
        for move in self._steps.moves(state):
            self._waiting.setdefault(move.name, []).append(move)
            phrases = list(self.phrases(move.name))
            self._budget.spend(10 * len(move.edges) + (len(phrases) >> 2))
            for phrase in phrases:
                if not move.excludes & phrase.says:
                    self._cross(move, phrase)

    def _cross(self, move: Move, phrase: Phrase) -> None:
        step = self._steps.step(move, phrase)
        self._budget.spend(step.work + 1)
        for made, rule, _ in step.outcomes:
            assert not isinstance(made, Opening)
            if made not in self.ways:
                self.ways[made] = []
                if isinstance(made, State):
                    self._new_states.append(made)
                else:
                    self._new_phrases.append(made)
            self.ways[made].append(Way(rule, move, phrase))
