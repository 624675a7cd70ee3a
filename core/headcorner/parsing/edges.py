"""Active edges (dotted rules), and the transitions by which they take their next daughter.

None of this has positions, so it is kept from one sentence to the next.
"""

from __future__ import annotations

from typing import Final

from ..grammar.model import Rule
from .corners import Needs
from .joins import Adjacency, Join, Placement
from .phrases import Bindings, Phrase
from .prefixes import Branch, Prefix
from .sponsors import SlotCounts


class ActiveEdge:
    """A dotted rule, or several that have begun with the same daughters, with their variables' values."""

    __slots__ = (
        "bindings",
        "daughters",
        "needs",
        "outcomes_by_match",
        "prefix",
        "searches",
        "size",
        "slot_counts",
        "transitions",
    )

    def __init__(
        self, prefix: Prefix, bindings: Bindings, slot_counts: SlotCounts, daughters: tuple[Phrase, ...]
    ) -> None:
        self.prefix = prefix
        self.bindings = bindings
        self.slot_counts = slot_counts
        self.daughters = daughters
        self.needs: Needs | None = None
        self.size = bindings.size
        self.transitions: list[Transition] | None = None
        self.searches: list[Search] | None = None
        # Many phrases give a daughter's variables the same values, and then lead to the same outcomes.
        self.outcomes_by_match: dict[tuple[Branch, Bindings, SlotCounts], list[Outcome]] = {}


class LazyEdge:
    """Stands for the active edges of all the rules that one phrase may head.

    Most rules that a phrase can head never find a sister. So a rule is unified with the head only when a
    sister turns up.
    """

    __slots__ = ("edges", "head", "needs", "searches", "size", "slot_counts", "transitions")

    def __init__(self, head: Phrase) -> None:
        self.head = head
        self.slot_counts = head.slot_counts
        self.size = 0
        self.transitions: list[Transition] = []
        self.searches: list[Search] | None = None
        self.needs: Needs | None = None
        self.edges: dict[Branch, ActiveEdge | None] = {}


EdgeLabel = Phrase | ActiveEdge | LazyEdge
# One result of a step: the new phrase or edge, the rule if that is now complete, and the join of positions.
Outcome = tuple[EdgeLabel, Rule | None, Join | None]
_NO_OUTCOMES: Final[list[Outcome]] = []


class Step:
    """What comes of a transition taking a phrase.

    Its `work` counts once against the budget of each sentence that uses it, cached or not. `charged_to` is
    the token of the last chart that has counted it.
    """

    __slots__ = ("charged_to", "outcomes", "unifications", "work")

    def __init__(self, outcomes: list[Outcome], unifications: int, work: int) -> None:
        for made, _, _ in outcomes:
            work += 10 + made.size
        # Most steps come to nothing.
        self.outcomes = outcomes or _NO_OUTCOMES
        self.unifications = unifications
        self.work = work
        self.charged_to: object = None


# For each boundary, the daughter's fields that have it, and whether it is their start.
Sides = tuple[tuple[tuple[int, ...], bool], ...]


class Sought:
    """Picks an index of the chart: phrases of one name, by the boundaries that some rules fix."""

    __slots__ = ("name", "sides", "vacant")

    def __init__(self, name: str | None, sides: Sides, vacant: tuple[int, ...]) -> None:
        self.name = name
        self.sides = sides
        self.vacant = vacant


class DaughterGoal:
    """The daughters of one name, in one place, that some dotted rules want next."""

    __slots__ = ("bit", "branches", "conflict_bits", "goals", "placement", "sought")

    def __init__(self, placement: Placement, sought: Sought, bit: int) -> None:
        self.placement = placement
        self.sought = sought
        self.bit = bit
        # Each branch of the rules' trie, with the quick-check bits that conflict with its daughter.
        self.branches: list[tuple[Branch, int]] = []
        # The bits that conflict with every one of the daughters.
        self.conflict_bits = -1
        # The quick-check bits of each daughter, for prediction.
        self.goals: list[int] = []

    def add(self, branch: Branch, check_bits: int, conflict_bits: int) -> None:
        self.branches.append((branch, conflict_bits))
        self.goals.append(check_bits)
        self.conflict_bits &= conflict_bits


class Transition:
    """A daughter goal of one edge, with the step that it has worked out for each phrase."""

    __slots__ = ("conflict_bits", "goal", "owner", "results")

    def __init__(self, owner: ActiveEdge | LazyEdge, goal: DaughterGoal) -> None:
        self.owner = owner
        self.goal = goal
        self.conflict_bits = goal.conflict_bits
        self.results: dict[Phrase, Step] = {}

    @property
    def edge(self) -> ActiveEdge:
        """Outside the chart, no edge is lazy."""
        assert isinstance(self.owner, ActiveEdge)
        return self.owner

    @property
    def name(self) -> str | None:
        return self.goal.sought.name

    @property
    def branches(self) -> list[tuple[Branch, int]]:
        return self.goal.branches


class Search:
    """An edge's transitions whose daughters would all stand in the same place."""

    __slots__ = ("adjacencies", "transitions")

    def __init__(self, adjacencies: tuple[Adjacency, ...]) -> None:
        self.adjacencies = adjacencies
        self.transitions: list[Transition] = []


def searches_of(transitions: list[Transition]) -> list[Search]:
    searches: dict[Placement, Search] = {}
    for transition in transitions:
        placement = transition.goal.placement
        if (search := searches.get(placement)) is None:
            search = searches[placement] = Search(placement.adjacencies)
        search.transitions.append(transition)
    return list(searches.values())
