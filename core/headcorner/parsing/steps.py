"""Connect: what is left of some rules after a daughter. Each step is worked out once, for all sentences."""

from __future__ import annotations

from collections.abc import Sequence

from ..grammar.model import Model, Rule
from ..values.graphs import Graph
from ..values.veils import Veiling
from .corners import Corners
from .joins import Access, Join
from .phrases import Bindings, Interner, Phrase, meeting
from .prefixes import Edge, Finish, Prefix, Trie
from .sponsors import BLANK, Ledger, add
from .states import Move, Opening, Outcome, State, Step, Wish
from .twins import repeats_a_twin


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
        self.corners = Corners(model)
        self._anchored = model.anchored
        self._openings: dict[str | None, Move] = {}
        self._learn(model.unanchored)
        self._starts: dict[tuple[Phrase, bool], Step] = {}
        # For the edges of heads: the state that each leaves, and if it can be put off, where it leads.
        self._origins: dict[Edge, State] = {}
        self._can_wait: dict[Edge, Prefix] = {}
        self._firsts: dict[Edge, Edge] = {}
        self._wishes: dict[tuple[Edge, ...], list[Wish]] = {}

    def _learn(self, rules: Sequence[Rule]) -> None:
        origin = State(self._trie.root(rules), self.interner.bindings(Graph((), ())), BLANK, ())
        self._openings.update((move.name, move) for move in self.moves(origin))

    def openings(self, phrase: Phrase) -> list[Move]:
        """The moves that may make the phrase a head. A tree costs nothing until a word selects it."""
        if phrase.sort in self._anchored and phrase.name not in self._openings:
            self._learn([self._anchored[phrase.sort]])
        return [self._openings[name] for name in meeting(phrase.name, self._openings)]

    def start(self, phrase: Phrase, lazily: bool) -> Step:
        """The steps of all its openings together. With `lazily`, those are put off that can be."""
        if (step := self._starts.get((phrase, lazily))) is None:
            outcomes: list[Outcome] = []
            put_off: dict[Join | None, list[Edge]] = {}
            now: list[Edge] = []
            says = phrase.says
            for move in self.openings(phrase):
                for edge in [edge for edge, excludes in move.edges if not excludes & says]:
                    if edge not in self._origins:
                        self._prepare(move.state, edge)
                    (
                        put_off.setdefault(edge.targets[0][1], [])
                        if lazily and edge in self._can_wait
                        else now
                    ).append(edge)
            for join, edges in put_off.items():
                if len(edges) == 1:
                    now += edges
                    continue
                outcomes.append((opening := Opening(phrase), None, join))
                opening.moves = [Move(opening, wish) for wish in self._wishes_after(tuple(edges))]
                opening.needs = self.corners.needs(self._can_wait[edge] for edge in edges)
                self.interner.weight += 2 * len(opening.moves)
            for edge in now:
                self._cross(self._origins[edge], edge, phrase, outcomes)
            work = sum([10 + edge.pattern.size + phrase.size for edge in now])
            step = self._starts[phrase, lazily] = Step(
                outcomes, len(now), work + 2 * sum(map(len, put_off.values()))
            )
        return step

    def _prepare(self, origin: State, edge: Edge) -> None:
        self._origins[edge] = origin
        if not edge.targets:
            self._trie.extend(origin.prefix, edge)
        prefix = edge.targets[0][0]
        # Where the head says what its sister is, waiting for any sister at all would save nothing.
        if (
            len(edge.targets) == 1
            and isinstance(prefix, Prefix)
            and all(each.pattern.name for each in self._trie.edges(prefix))
        ):
            self._can_wait[edge] = prefix
            self._firsts.update(dict.fromkeys(self._trie.edges(prefix), edge))

    def _wishes_after(self, firsts: tuple[Edge, ...]) -> list[Wish]:
        if firsts not in self._wishes:
            wishes: dict[tuple[Access | None, str | None], Wish] = {}
            for edge in (edge for first in firsts for edge in self._trie.edges(self._can_wait[first])):
                key = edge.access, edge.pattern.name
                (wishes.get(key) or wishes.setdefault(key, Wish(*key, self.corners.bit(key[1])))).add(
                    edge, edge.pattern.says, edge.pattern.excludes
                )
            self._wishes[firsts] = list(wishes.values())
        return self._wishes[firsts]

    def moves(self, state: State) -> list[Move]:
        if state.moves is None:
            wishes: dict[tuple[Access | None, str | None], Wish] = {}
            for edge in self._trie.edges(state.prefix):
                pattern = edge.pattern
                name, says, excludes = pattern.name, pattern.says, pattern.excludes
                for variable, path in pattern.paths:
                    if (place := edge.places[variable]) >= 0:
                        masks = self.interner.masks(state.bindings, place, path)
                        says |= masks[0]
                        excludes |= masks[1]
                if name is None:
                    goal = self.interner.instance(pattern, state.bindings, edge.places)
                    if goal is None:
                        continue
                    name = goal.name()
                key = edge.access, name
                (wishes.get(key) or wishes.setdefault(key, Wish(*key, self.corners.bit(key[1])))).add(
                    edge, says, excludes
                )
            state.moves = [Move(state, wish) for wish in wishes.values()]
            self.interner.weight += 4 * len(wishes)
        return state.moves

    def step(self, move: Move, phrase: Phrase) -> Step:
        if (step := move.results.get(phrase)) is None:
            outcomes: list[Outcome] = []
            tried = work = 0
            for edge, excludes in move.edges:
                if not excludes & phrase.says:
                    tried += 1
                    work += 10 + edge.pattern.size + phrase.size
                    if (
                        state := move.state
                        if move.opening is None
                        else self._begun(move.opening, self._firsts[edge])
                    ):
                        work += state.size
                        self._cross(state, edge, phrase, outcomes)
            step = move.results[phrase] = Step(outcomes, tried, work)
            self.interner.weight += 2
        return step

    def _begun(self, opening: Opening, first: Edge) -> State | None:
        if first not in opening.states:
            outcomes: list[Outcome] = []
            self._cross(self._origins[first], first, opening.head, outcomes)
            opening.states[first] = next((made for made, _, _ in outcomes if isinstance(made, State)), None)
        return opening.states[first]

    def _cross(self, state: State, edge: Edge, phrase: Phrase, outcomes: list[Outcome]) -> None:
        if (found := self.interner.match(edge.pattern, phrase)) is None:
            return
        key = edge, found, phrase.ledger
        if (made := state.crossed.get(key)) is None:
            made = self._outcomes(state, edge, phrase, found)
            if not edge.remembers:
                state.crossed[key] = made
        outcomes += made

    def _outcomes(self, state: State, edge: Edge, phrase: Phrase, found: Bindings) -> list[Outcome]:
        interner = self.interner
        outcomes: list[Outcome] = []
        if not edge.targets:
            self._trie.extend(state.prefix, edge)
        merged = interner.merge(state.bindings, found, edge.places, edge.keeps)
        if merged is None:
            return outcomes
        ledger = add(state.ledger, phrase.ledger)
        for (target, join), bindings in zip(edge.targets, merged, strict=True):
            if isinstance(target, Prefix):
                key = (
                    target,
                    bindings,
                    ledger,
                    (*state.daughters, phrase) if target.remembers and self._counting else (),
                )
                if (later := self._states.get(key)) is None:
                    later = self._states[key] = State(*key)
                    later.needs = self.corners.needs([target])
                outcomes.append((later, None, join))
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
        return outcomes

    def _is_repeat(self, finish: Finish, phrases: tuple[Phrase, ...]) -> bool:
        by_daughter = {
            stage.daughter: phrase.graph for stage, phrase in zip(finish.order, phrases, strict=True)
        }
        return repeats_a_twin(finish.rule, [by_daughter[n] for n in range(len(phrases))])
