"""`unusable-entry` and `unreachable-rule`: what can be built, but can be part of no sentence."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from heapq import nsmallest
from typing import NamedTuple

from headcorner_syntax.source import Span

from ..diagnostics import Diagnostic, Related, place_of
from ..grammar.model import PHRASE, Rule
from ..grammar.naming import entry_name, name_and_place, rule_name
from ..parsing.phrases import Phrase, meeting
from ..parsing.steps import Move, State
from ..values.printing import pair_text
from .components import sinks
from .folding import fold
from .near_misses import Demand, NearMisses, Offer, nearest_miss, shown
from .survey import Reach, Supplier, Survey
from .usage import Usage, Vertex

_MOST_COMPARED = 30


class _Head(NamedTuple):
    """Stands for the words that head a vertex. A sister that only they take is not at fault."""

    of: Vertex


class _Word(NamedTuple):
    seed: Phrase
    is_word: bool = True


Node = Vertex | Rule | _Head | _Word


class _Reason(NamedTuple):
    cause: Hashable
    text: str
    related: list[Related]


class Unused:
    def __init__(self, survey: Survey, reach: Reach, usage: Usage, misses: NearMisses) -> None:
        self._survey = survey
        self._usage = usage
        self._misses = misses
        self._ways = reach.closure.ways
        # A statement is at fault only if none of its copies is of use.
        used: set[Hashable] = {rule.written for rule in usage.rules}
        for seed, suppliers in survey.seeds.items():
            if seed in usage.used:
                used.update(each.entry.written for each in suppliers)
        self._used = used
        self._results: dict[Rule, list[Phrase]] = {}
        self._leads: dict[Node, list[Node]] = {}
        self._goes_on: dict[Vertex, list[Vertex]] = {}
        self._link(reach)
        self._moves: dict[str | None, list[Move]] = {}
        for move in usage.moves:
            self._moves.setdefault(move.name, []).append(move)

    @property
    def rules(self) -> list[Rule]:
        return list(self._results)

    def _link(self, reach: Reach) -> None:
        """Leads from each unused thing to those that it serves. The causes are where that ends."""

        def lead(source: Node, target: Node) -> None:
            self._leads.setdefault(source, []).append(target)

        for vertex, ways in self._ways.items():
            if vertex in self._usage.used:
                continue
            if isinstance(vertex, Phrase):
                if self._at_fault(vertex):
                    lead(_Word(vertex), vertex)
                    lead(_Head(vertex), _Word(vertex))
                wide = reach.widening.standing_for(vertex)
                if wide is not vertex and wide not in self._usage.used:
                    lead(vertex, wide)
                    lead(_Head(wide), _Head(vertex))
                    self._goes_on.setdefault(vertex, []).append(wide)
            for rule, move, daughter in ways:
                target: Node = vertex
                if rule and rule.written not in self._used and isinstance(vertex, Phrase):
                    self._results.setdefault(rule, []).append(vertex)
                    lead(target := rule, vertex)
                head = move.state if move.state.prefix.depth else daughter
                lead(head, target)
                lead(_Head(vertex), _Head(head))
                self._goes_on.setdefault(head, []).insert(0, vertex)
                if head is not daughter:
                    lead(daughter, target)
                    lead(daughter, _Head(head))
                    self._goes_on.setdefault(daughter, []).append(vertex)

    def _at_fault(self, seed: Phrase) -> list[Supplier]:
        suppliers = self._survey.seeds.get(seed, ())
        return [
            each for each in suppliers if each.entry.written not in self._used and each.entry.sort == PHRASE
        ]

    def diagnostics(self) -> list[Diagnostic]:
        found: list[tuple[Hashable, Diagnostic]] = []
        starts: list[Node] = [node for node in self._leads if isinstance(node, Rule | _Word)]
        by_mother: dict[str | None, list[Rule]] = {}
        for rule in self._results:
            by_mother.setdefault(rule.mother.graph.name(), []).append(rule)
        for causes in sinks(
            starts, lambda node: self._leads.get(node, ()), lambda node: isinstance(node, Rule | _Word)
        ):
            if rules := [each for each in causes if isinstance(each, Rule)]:
                found += self._report_rules(min(rules, key=lambda rule: rule.span.start), by_mother)
            else:
                found += [
                    each
                    for word in causes
                    if isinstance(word, _Word)
                    for each in self._report_entries(word.seed)
                ]
        return fold(found)

    def _report_rules(
        self, rule: Rule, by_mother: dict[str | None, list[Rule]]
    ) -> Iterator[tuple[Hashable, Diagnostic]]:
        phrase = self._results[rule][0]
        reason = self._reason(phrase, Offer(phrase.graph, rule), rule.span)
        for each in (
            by_mother[phrase.name] if reason.cause == phrase.name and phrase.name in by_mother else [rule]
        ):
            message = f"{rule_name(each)} can be part of no sentence: {reason.text}"
            yield reason.cause, Diagnostic("unreachable-rule", message, each.span, reason.related)

    def _report_entries(self, seed: Phrase) -> Iterator[tuple[Hashable, Diagnostic]]:
        suppliers = sorted(self._at_fault(seed), key=lambda each: each.entry.span.start)
        first = suppliers[0]
        reason = self._reason(seed, Offer(first.graph, first.entry), first.entry.span)
        for entry in {each.entry.statement: each.entry for each in reversed(suppliers)}.values():
            message = f"{entry_name(entry)} can be part of no sentence: {reason.text}"
            yield reason.cause, Diagnostic("unusable-entry", message, entry.span, reason.related)

    def why(self, seed: Phrase, supplier: Supplier, seen_from: Span) -> tuple[str, list[Related]]:
        return self._reason(seed, Offer(supplier.graph, supplier.entry), seen_from)[1:]

    def _reason(self, start: Phrase, offer: Offer, seen_from: Span) -> _Reason:
        """Follows a phrase upward, by its heads if it can, to where it sticks."""
        path: dict[Vertex, None] = {start: None}
        vertex: Vertex = start
        while after := next((each for each in self._goes_on.get(vertex, ()) if each not in path), None):
            path[vertex := after] = None
        if isinstance(vertex, State) and vertex not in self._goes_on:
            for demand in self._misses.demands(vertex):
                miss = self._misses.nearest_offer(demand)
                assert isinstance(demand.origin, Rule)
                needs = f"in {name_and_place(demand.origin, seen_from)} it needs {shown(demand.graph)}"
                text = f"{needs}{'; ' if miss else ', but '}{self._misses.lack(demand, miss, seen_from)}"
                return _Reason(
                    miss.cause if miss else (demand.graph.name(),), text, self._misses.places(miss)
                )
        top = next(each for each in reversed(path) if isinstance(each, Phrase))
        rule = next((way.rule for way in self._ways.get(top, ()) if way.rule), None)
        if top is start or rule is None:
            return self._not_taken(start, offer, seen_from)
        reason = self._not_taken(top, Offer(top.graph, rule), seen_from)
        if top.name == start.name and isinstance(offer.origin, Rule):
            return reason
        return reason._replace(text=f"it leads only to {shown(top.graph)}; {reason.text}")

    def _demands(self, phrase: Phrase) -> list[Demand]:
        starts = [Demand(start.graph, start) for start in self._survey.model.starts]
        moves = [move for name in meeting(phrase.name, self._moves) for move in self._moves[name]]
        edges = [(excludes & phrase.says, move, edge) for move in moves for edge, excludes in move.edges]
        near = nsmallest(_MOST_COMPARED, edges, lambda each: each[0].bit_count())
        demands = [
            demand
            for _, move, edge in near
            for demand in self._misses.demands(move.state, [edge.members[0].rule])
        ]
        return [
            each
            for each in (*demands, *starts)
            if each.graph.name() in (phrase.name, None) or not phrase.name
        ]

    def _not_taken(self, phrase: Phrase, offer: Offer, seen_from: Span) -> _Reason:
        miss = nearest_miss((offer, demand) for demand in self._demands(phrase))
        name = phrase.name or "such a phrase"
        if miss is None:
            taken = any(
                d.piece.graph.name() == phrase.name for r in self._survey.model.rules for d in r.daughters
            )
            return _Reason(phrase.name, f"no rule{' that leads to a start' * taken} takes {name}", [])
        origin = miss.demand.origin
        where = (
            name_and_place(origin, seen_from)
            if isinstance(origin, Rule)
            else f"the start ({place_of(origin.span, seen_from)})"
        )
        path, has, wanted = miss.clash
        if shared := self._misses.shared_variable(miss):
            text = f"in {where}, its {shared}"
        else:
            text = (
                f"it has {pair_text(path, has)}, and the nearest place for it, "
                f"in {where}, wants {pair_text(path, wanted or '')}"
            )
        return _Reason(miss.cause, text, self._misses.places(miss))
