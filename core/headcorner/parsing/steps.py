"""Works out what comes of an edge taking a phrase. Each such step is cached, and serves all sentences."""

from __future__ import annotations

from collections.abc import Sequence

from ..grammar.model import PHRASE, Model, Rule
from ..values.deferred import Deferral
from ..values.graphs import Graph
from .corners import Corners
from .edges import ActiveEdge, DaughterGoal, LazyEdge, Outcome, Sides, Sought, Step, Transition
from .equivalents import repeats_an_equivalent
from .gaps import Gaps
from .joins import Join, Placement
from .phrases import Bindings, Interner, Phrase, compatible_names
from .prefixes import Branch, Finish, Prefix, Trie
from .sponsors import NO_SLOTS, ONE_FAULT, SlotCounts, add, confined


class Steps:
    def __init__(
        self,
        model: Model,
        linked: bool = False,
        without: frozenset[str] = frozenset(),
        counting: bool = True,
        deferral: Deferral | None = None,
    ) -> None:
        """Equivalent productions only change counts, so they are compared only if `counting`."""
        self.interner = Interner(linked, without, deferral, counting)
        self._trie = Trie(self.interner, linked)
        self._edges: dict[tuple[Prefix, Bindings, SlotCounts, tuple[Phrase, ...]], ActiveEdge] = {}
        self._mothers: dict[tuple[int, SlotCounts], Phrase] = {}
        self._counting = counting
        self.corners = Corners(model)
        self.gaps = Gaps(model)
        self._anchored = model.anchored
        self._head_transitions: dict[str | None, Transition] = {}
        self._starts: dict[tuple[Phrase, bool], Step] = {}
        # For each branch that takes a head: the edge that it leaves; and its target, if that can be lazy.
        self._origins: dict[Branch, ActiveEdge] = {}
        self._lazy_prefixes: dict[Branch, Prefix] = {}
        # For a branch that takes the first sister of a lazy edge, the branch that takes the head.
        self._head_branches: dict[Branch, Branch] = {}
        self._daughter_goals: dict[tuple[Branch, ...], list[DaughterGoal]] = {}
        # Placements that differ only in the edge's registers share an index.
        self._sought: dict[tuple[str | None, Sides, tuple[int, ...]], Sought] = {}
        self._sought_by_placement: dict[tuple[Placement, str | None], Sought] = {}
        self._add_rules(model.unanchored)

    def _add_rules(self, rules: Sequence[Rule]) -> None:
        origin = ActiveEdge(self._trie.root(rules), self.interner.bindings(Graph((), ())), NO_SLOTS, ())
        self._head_transitions.update(
            (transition.name, transition) for transition in self.transitions(origin)
        )

    def head_transitions(self, phrase: Phrase) -> list[Transition]:
        """The transitions that may take it as a head. A tree costs nothing until a word selects it."""
        if phrase.sort in self._anchored and phrase.name not in self._head_transitions:
            self._add_rules([self._anchored[phrase.sort]])
        return [
            self._head_transitions[name] for name in compatible_names(phrase.name, self._head_transitions)
        ]

    def start(self, phrase: Phrase, lazily: bool) -> Step:
        """Makes the phrase the head of all its rules. With `lazily`, through lazy edges where it can."""
        if (step := self._starts.get((phrase, lazily))) is None:
            outcomes: list[Outcome] = []
            put_off: dict[Join | None, list[Branch]] = {}
            now: list[Branch] = []
            check_bits = phrase.check_bits
            for transition in self.head_transitions(phrase):
                for branch in [
                    branch for branch, conflict_bits in transition.branches if not conflict_bits & check_bits
                ]:
                    if branch not in self._origins:
                        self._prepare(transition.edge, branch)
                    (
                        put_off.setdefault(branch.targets[0][1], [])
                        if lazily and branch in self._lazy_prefixes
                        else now
                    ).append(branch)
            for join, branches in put_off.items():
                if len(branches) == 1:
                    now += branches
                    continue
                outcomes.append((lazy_edge := LazyEdge(phrase), None, join))
                lazy_edge.transitions = [
                    Transition(lazy_edge, goal) for goal in self._goals_after(tuple(branches))
                ]
                lazy_edge.needs = self.corners.needs(self._lazy_prefixes[branch] for branch in branches)
                self.interner.weight += 2 * len(lazy_edge.transitions)
            for branch in now:
                self._take(self._origins[branch], branch, phrase, outcomes)
            work = sum([10 + branch.pattern.size + phrase.size for branch in now])
            step = self._starts[phrase, lazily] = Step(
                outcomes, len(now), work + 2 * sum(map(len, put_off.values()))
            )
        return step

    def _prepare(self, origin: ActiveEdge, branch: Branch) -> None:
        self._origins[branch] = origin
        if not branch.targets:
            self._trie.extend(origin.prefix, branch)
        prefix = branch.targets[0][0]
        # A sister with no name gets one from the head, so there the head must be unified first.
        if (
            len(branch.targets) == 1
            and isinstance(prefix, Prefix)
            and all(each.pattern.name for each in self._trie.branches(prefix))
        ):
            self._lazy_prefixes[branch] = prefix
            self._head_branches.update(dict.fromkeys(self._trie.branches(prefix), branch))

    def _goals_after(self, firsts: tuple[Branch, ...]) -> list[DaughterGoal]:
        if firsts not in self._daughter_goals:
            goals: dict[tuple[Placement, str | None], DaughterGoal] = {}
            for first in firsts:
                for branch in self._trie.branches(self._lazy_prefixes[first]):
                    pattern = branch.pattern
                    goal = self._goal(goals, branch.placement, pattern.name)
                    goal.add(branch, pattern.check_bits, pattern.conflict_bits)
            self._daughter_goals[firsts] = list(goals.values())
        return self._daughter_goals[firsts]

    def _goal(
        self, goals: dict[tuple[Placement, str | None], DaughterGoal], placement: Placement, name: str | None
    ) -> DaughterGoal:
        if (goal := goals.get(key := (placement, name))) is None:
            if (sought := self._sought_by_placement.get(key)) is None:
                sides = tuple([(each.fields, not each.leftward) for each in placement.adjacencies])
                sought = self._sought_by_placement[key] = self._sought.setdefault(
                    (name, sides, placement.vacant), Sought(name, sides, placement.vacant)
                )
            goal = goals[key] = DaughterGoal(placement, sought, self.corners.bit(name))
        return goal

    def transitions(self, edge: ActiveEdge) -> list[Transition]:
        if edge.transitions is None:
            goals: dict[tuple[Placement, str | None], DaughterGoal] = {}
            for branch in self._trie.branches(edge.prefix):
                pattern = branch.pattern
                name, check_bits, conflict_bits = pattern.name, pattern.check_bits, pattern.conflict_bits
                for variable, path in pattern.paths:
                    if (place := branch.places[variable]) >= 0:
                        masks = self.interner.masks(edge.bindings, place, path)
                        check_bits |= masks[0]
                        conflict_bits |= masks[1]
                if name is None:
                    wanted = self.interner.instance(pattern, edge.bindings, branch.places)
                    if wanted is None:
                        continue
                    name = wanted.name()
                self._goal(goals, branch.placement, name).add(branch, check_bits, conflict_bits)
            edge.transitions = [Transition(edge, goal) for goal in goals.values()]
            self.interner.weight += 4 * len(goals)
        return edge.transitions

    def step(self, transition: Transition, phrase: Phrase) -> Step:
        if (step := transition.results.get(phrase)) is None:
            outcomes: list[Outcome] = []
            tried = work = 0
            owner = transition.owner
            for branch, conflict_bits in transition.goal.branches:
                if not conflict_bits & phrase.check_bits:
                    tried += 1
                    work += 10 + branch.pattern.size + phrase.size
                    edge = (
                        owner
                        if isinstance(owner, ActiveEdge)
                        else self._active_edge(owner, self._head_branches[branch])
                    )
                    if edge is not None:
                        work += edge.size
                        self._take(edge, branch, phrase, outcomes)
            step = transition.results[phrase] = Step(outcomes, tried, work)
            self.interner.weight += 2
        return step

    def _active_edge(self, lazy_edge: LazyEdge, first: Branch) -> ActiveEdge | None:
        if first not in lazy_edge.edges:
            outcomes: list[Outcome] = []
            self._take(self._origins[first], first, lazy_edge.head, outcomes)
            lazy_edge.edges[first] = next(
                (made for made, _, _ in outcomes if isinstance(made, ActiveEdge)), None
            )
        return lazy_edge.edges[first]

    def _take(self, edge: ActiveEdge, branch: Branch, phrase: Phrase, outcomes: list[Outcome]) -> None:
        if (found := self.interner.match(branch.pattern, phrase)) is None:
            return
        key = branch, found, phrase.slot_counts
        if (made := edge.outcomes_by_match.get(key)) is None:
            made = self._outcomes(edge, branch, phrase, found)
            if not branch.remembers:
                edge.outcomes_by_match[key] = made
        outcomes += made

    def _outcomes(self, edge: ActiveEdge, branch: Branch, phrase: Phrase, found: Bindings) -> list[Outcome]:
        interner = self.interner
        outcomes: list[Outcome] = []
        if not branch.targets:
            self._trie.extend(edge.prefix, branch)
        merged = interner.merge(edge.bindings, found, branch.places, branch.keeps)
        if merged is None:
            return outcomes
        slot_counts = add(edge.slot_counts, phrase.slot_counts)
        for (target, join), bindings in zip(branch.targets, merged, strict=True):
            if isinstance(target, Prefix):
                key = (
                    target,
                    bindings,
                    slot_counts,
                    (*edge.daughters, phrase) if target.remembers and self._counting else (),
                )
                if (later := self._edges.get(key)) is None:
                    later = self._edges[key] = ActiveEdge(*key)
                    later.needs = self.corners.needs([target])
                outcomes.append((later, None, join))
                continue
            mother = interner.instance(target.mother, bindings, target.places)
            if mother is None or (
                target.rule.equivalents
                and self._counting
                and self._is_repeat(target, (*edge.daughters, phrase))
            ):
                continue
            counts = add(slot_counts, ONE_FAULT) if target.rule.relaxes else slot_counts
            if counts and target.rule.sort == PHRASE:
                if (left := confined(counts, mother.name())) is None:
                    continue
                counts = left
            # The pattern keeps the graph alive, and its identity is cheaper to hash than it is.
            made = self._mothers.get((id(mother), counts))
            if made is None:
                made = self._mothers[id(mother), counts] = interner.phrase(target.rule.sort, mother, counts)
            outcomes.append((made, target.rule, join))
        return outcomes

    def _is_repeat(self, finish: Finish, phrases: tuple[Phrase, ...]) -> bool:
        by_daughter = {
            stage.daughter: phrase.graph for stage, phrase in zip(finish.order, phrases, strict=True)
        }
        return repeats_an_equivalent(finish.rule, [by_daughter[n] for n in range(len(phrases))])
