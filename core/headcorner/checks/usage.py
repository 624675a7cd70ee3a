"""Which of the phrases that can be built can also be part of a sentence."""

from __future__ import annotations

from collections.abc import Sequence

from ..grammar.model import Rule
from ..parsing.phrases import Pattern, Phrase
from ..parsing.states import Move, State
from .closure import Way
from .survey import Reach, Survey

Vertex = Phrase | State


class Usage:
    """`goals` are the starts, and whatever a rule that is missing or dead would have taken."""

    def __init__(self, survey: Survey, reach: Reach, goals: Sequence[Pattern]) -> None:
        self.used: set[Vertex] = set()
        self.rules: set[Rule] = set()
        #: The moves that lead to a sentence.
        self.moves: dict[Move, None] = {}
        self._steps = survey.steps
        self._todo: list[Vertex] = []
        # A phrase that another stands for is used only if it fits one of that one's places itself.
        self._narrower: dict[Phrase, list[Phrase]] = {}
        for phrase in reach.widening.wider:
            if phrase in reach.closure.ways:
                self._narrower.setdefault(reach.widening.standing_for(phrase), []).append(phrase)
        for goal in goals:
            for phrase in reach.closure.phrases(goal.name):
                if self._fits(goal, phrase):
                    for each in [phrase, *self._narrower.get(phrase, ())]:
                        if each not in self.used and self._fits(goal, each):
                            self._use(each)
        while self._todo:
            for way in reach.closure.ways.get(self._todo.pop(), ()):
                self._follow(way)

    def _fits(self, goal: Pattern, phrase: Phrase) -> bool:
        return not goal.excludes & phrase.says and self._steps.interner.match(goal, phrase) is not None

    def _use(self, vertex: Vertex) -> None:
        if vertex not in self.used:
            self.used.add(vertex)
            self._todo.append(vertex)

    def _follow(self, way: Way) -> None:
        rule, move, daughter = way
        if rule:
            self.rules.add(rule)
        self.moves[move] = None
        self._use(move.state)
        self._use(daughter)
        if narrower := self._narrower.get(daughter):
            for phrase in narrower:
                if (
                    phrase not in self.used
                    and not move.excludes & phrase.says
                    and self._steps.step(move, phrase).outcomes
                ):
                    self._use(phrase)
            self._narrower[daughter] = [phrase for phrase in narrower if phrase not in self.used]
