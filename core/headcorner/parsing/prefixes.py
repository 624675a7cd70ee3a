"""The rules as a trie, head first: rules that begin alike share their work. It grows as it is walked."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..grammar.model import Piece, Rule
from .joins import Access, Join, Stage, keeps_order, stages
from .phrases import Interner, Pattern

# The variable that every daughter shares with its mother, where slots are linked.
_LINKS = -1


class Member(NamedTuple):
    """A rule at a prefix, and the place of each of its variables among the prefix's bindings."""

    rule: Rule
    stages: tuple[Stage, ...]
    places: dict[int, int]


class Finish(NamedTuple):
    rule: Rule
    order: tuple[Stage, ...]
    mother: Pattern
    places: tuple[int, ...]


class Prefix:
    __slots__ = ("bound", "depth", "edges", "members", "remembers")

    def __init__(self, members: Sequence[Member], depth: int, bound: int) -> None:
        self.members = members
        self.depth = depth
        self.bound = bound
        self.edges: list[Edge] | None = None
        # Twins are compared over their daughters, so those must not be forgotten.
        self.remembers = any(member.rule.twins for member in members)


class Edge:
    """One daughter, and where each of the rules that ask for it goes next."""

    __slots__ = ("access", "keeps", "members", "pattern", "places", "remembers", "targets")

    def __init__(self, pattern: Pattern, places: tuple[int, ...], access: Access | None) -> None:
        self.pattern = pattern
        self.places = places
        self.access = access
        self.members: list[Member] = []
        self.remembers = False
        self.targets: list[tuple[Prefix | Finish, Join | None]] = []
        # For each target, the bindings that are still needed there.
        self.keeps: list[tuple[int, ...]] = []


class Trie:
    def __init__(self, interner: Interner, linked: bool) -> None:
        self._interner = interner
        self._links = (_LINKS,) if linked else ()

    def root(self, rules: Sequence[Rule]) -> Prefix:
        several = {rule.layout for rule in rules} if any(len(rule.layout) > 1 for rule in rules) else set()
        ordered = bool(several) and keeps_order(several)
        members = [
            Member(rule, stages(rule.layout, len(rule.daughters), rule.head, ordered), {}) for rule in rules
        ]
        return Prefix(members, 0, 0)

    def edges(self, prefix: Prefix) -> list[Edge]:
        if prefix.edges is None:
            edges: dict[tuple[Pattern, tuple[int, ...], Access | None], Edge] = {}
            for member in prefix.members:
                stage = member.stages[prefix.depth]
                piece, sort, _ = member.rule.daughters[stage.daughter]
                key = (
                    self._interner.pattern(sort, piece.graph),
                    self._places(piece, member.places),
                    stage.access,
                )
                edge = edges.get(key) or edges.setdefault(key, Edge(*key))
                edge.members.append(member)
            prefix.edges = list(edges.values())
        return prefix.edges

    def extend(self, prefix: Prefix, edge: Edge) -> None:
        """Finds the edge's targets, the first time that a phrase matches it."""
        going_on: dict[Join | None, list[Member]] = {}
        for rule, order, places in edge.members:
            stage = order[prefix.depth]
            if rule.twins:
                edge.remembers = True
            variables = rule.daughters[stage.daughter].piece.variables + self._links
            if variables:
                places = {variable: prefix.bound + n for n, variable in enumerate(variables)} | places
            if prefix.depth + 1 < len(order):
                going_on.setdefault(stage.join, []).append(Member(rule, order, places))
                continue
            found = self._places(rule.mother, places)
            keep = tuple([place for place in found if place >= 0])
            renumbered = tuple([keep.index(place) if place >= 0 else -1 for place in found])
            mother = self._interner.pattern(rule.sort, rule.mother.graph)
            edge.targets.append((Finish(rule, order, mother, renumbered), stage.join))
            edge.keeps.append(keep)
        for join, members in going_on.items():
            keep = tuple(
                sorted({place for member in members for place in self._needed(member, prefix.depth + 1)})
            )
            if prefix.bound or edge.places:
                new = {place: n for n, place in enumerate(keep)}
                members = [
                    m._replace(places={v: new[p] for v, p in m.places.items() if p in new}) for m in members
                ]
            edge.targets.append((Prefix(members, prefix.depth + 1, len(keep)), join))
            edge.keeps.append(keep)

    def _places(self, piece: Piece, places: dict[int, int]) -> tuple[int, ...]:
        return tuple([places.get(variable, -1) for variable in piece.variables + self._links])

    def _needed(self, member: Member, depth: int) -> list[int]:
        if not member.places:
            return []
        rule = member.rule
        pieces = [rule.mother, *(rule.daughters[stage.daughter].piece for stage in member.stages[depth:])]
        return [place for piece in pieces for place in self._places(piece, member.places) if place >= 0]
