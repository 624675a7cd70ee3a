"""Connect: what is left of some rules after a daughter. Each step is worked out once, for all sentences."""

from __future__ import annotations

from collections.abc import Sequence

from ..grammar.model import Model, Rule
from ..values.graphs import Graph
from ..values.veils import Veiling
from .joins import Access, Join
from .phrases import Bindings, Interner, Phrase, meeting
from .prefixes import Edge, Finish, Prefix, Trie
from .sponsors import BLANK, Ledger, add
from .twins import repeats_a_twin


class State:
    """Some rules, after the same first daughters."""

    __slots__ = ("bindings", "daughters", "ledger", "moves", "prefix", "size")

    def __init__(
        self, prefix: Prefix, bindings: Bindings, ledger: Ledger, daughters: tuple[Phrase, ...]
    ) -> None:
        self.prefix = prefix
        self.bindings = bindings
        self.ledger = ledger
        self.daughters = daughters
        self.size = bindings.size
        self.moves: list[Move] | None = None


# Where a step leads, the rule if it finished one, and what it does to the positions.
Outcome = tuple[State | Phrase, Rule | None, Join | None]


class Move:
    """A state's wish for a daughter of one name, on one side."""

    __slots__ = ("access", "edges", "excludes", "goals", "name", "results", "state")

    def __init__(self, state: State, access: Access | None, name: str | None) -> None:
        self.state = state
        self.access = access
        self.name = name
        self.edges: list[tuple[Edge, int]] = []
        # What all the edges exclude, and what each of them says.
        self.excludes = -1
        self.goals: list[int] = []
        self.results: dict[Phrase, tuple[list[Outcome], int, int]] = {}


class Steps:
    def __init__(
        self,
        model: Model,
        linked: bool = False,
        without: frozenset[str] = frozenset(),
        counting: bool = True,
        veiling: Veiling | None = None,
    ) -> None:
        """Twins only change counts, so they are compared only if `counting`."""
        self.interner = Interner(linked, without, veiling, counting)
        self._trie = Trie(self.interner, linked)
        self._states: dict[tuple[Prefix, Bindings, Ledger, tuple[Phrase, ...]], State] = {}
        self._mothers: dict[tuple[int, Ledger], Phrase] = {}
        self._counting = counting
        self._anchored = model.anchored
        self._openings: dict[str | None, Move] = {}
        self._learn(model.unanchored)

    def _learn(self, rules: Sequence[Rule]) -> None:
        origin = State(self._trie.root(rules), self.interner.bindings(Graph((), ())), BLANK, ())
        self._openings.update((move.name, move) for move in self.moves(origin))

    def openings(self, phrase: Phrase) -> list[Move]:
        """The moves that may make the phrase a head. A tree costs nothing until a word selects it."""
        if phrase.sort in self._anchored and phrase.name not in self._openings:
            self._learn([self._anchored[phrase.sort]])
        return [self._openings[name] for name in meeting(phrase.name, self._openings)]

    def moves(self, state: State) -> list[Move]:
        if state.moves is None:
            moves: dict[tuple[Access | None, str | None], Move] = {}
            for edge in self._trie.edges(state.prefix):
                pattern = edge.pattern
                name, says, excludes = pattern.name, pattern.says, pattern.excludes
                for variable, path in pattern.paths:
                    if (place := edge.places[variable]) >= 0:
                        masks = state.bindings.masks.get((place, path))
                        if masks is None:
                            masks = self.interner.quick.masks(state.bindings.graph, place, path)
                            state.bindings.masks[place, path] = masks
                        says |= masks[0]
                        excludes |= masks[1]
                if name is None:
                    goal = self.interner.instance(pattern, state.bindings, edge.places)
                    if goal is None:
                        continue
                    name = goal.name()
                key = edge.access, name
                move = moves.get(key) or moves.setdefault(key, Move(state, *key))
                move.edges.append((edge, excludes))
                move.goals.append(says)
                move.excludes &= excludes
            state.moves = list(moves.values())
            self.interner.weight += 4 * len(moves)
        return state.moves

    def step(self, move: Move, phrase: Phrase) -> tuple[list[Outcome], int, int]:
        """The outcomes, the unifications behind them, and the work that those count as."""
        result = move.results.get(phrase)
        if result is None:
            outcomes: list[Outcome] = []
            tried = work = 0
            for edge, excludes in move.edges:
                if not excludes & phrase.says:
                    tried += 1
                    work += 10 + edge.pattern.size + phrase.size + move.state.size
                    self._cross(move.state, edge, phrase, outcomes)
            result = move.results[phrase] = (
                outcomes,
                tried,
                work + sum([10 + each[0].size for each in outcomes]),
            )
            self.interner.weight += 2
        return result

    def _cross(self, state: State, edge: Edge, phrase: Phrase, outcomes: list[Outcome]) -> None:
        interner = self.interner
        found = interner.match(edge.pattern, phrase)
        if found is None:
            return
        if not edge.targets:
            self._trie.extend(state.prefix, edge)
        merged = interner.merge(state.bindings, found, edge.places, edge.keeps)
        if merged is None:
            return
        ledger = add(state.ledger, phrase.ledger)
        for (target, join), bindings in zip(edge.targets, merged, strict=True):
            if isinstance(target, Prefix):
                key = (
                    target,
                    bindings,
                    ledger,
                    (*state.daughters, phrase) if target.remembers and self._counting else (),
                )
                outcomes.append(
                    (self._states.get(key) or self._states.setdefault(key, State(*key)), None, join)
                )
                continue
            mother = interner.instance(target.mother, bindings, target.places)
            if mother is None or (
                target.rule.twins and self._counting and self._is_repeat(target, (*state.daughters, phrase))
            ):
                continue
            # The pattern keeps the graph alive, and its identity is cheaper to hash than it is.
            made = self._mothers.get((id(mother), ledger))
            if made is None:
                made = self._mothers[id(mother), ledger] = interner.phrase(target.rule.sort, mother, ledger)
            outcomes.append((made, target.rule, join))

    def _is_repeat(self, finish: Finish, phrases: tuple[Phrase, ...]) -> bool:
        by_daughter = {
            stage.daughter: phrase.graph for stage, phrase in zip(finish.order, phrases, strict=True)
        }
        return repeats_a_twin(finish.rule, [by_daughter[n] for n in range(len(phrases))])
