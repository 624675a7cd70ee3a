"""What is left of some rules after their first daughters, and the daughters that they want next."""

from __future__ import annotations

from ..grammar.model import Rule
from .corners import Needs
from .joins import Access, Join
from .phrases import Bindings, Phrase
from .prefixes import Edge, Prefix
from .sponsors import Ledger

# The name of the phrases that are sought, the fields by which they meet a rule, and whether from its left.
Channel = tuple[str | None, tuple[int, ...], bool]


class State:
    """Some rules, after the same first daughters."""

    __slots__ = ("bindings", "crossed", "daughters", "ledger", "moves", "needs", "prefix", "size")

    def __init__(
        self, prefix: Prefix, bindings: Bindings, ledger: Ledger, daughters: tuple[Phrase, ...]
    ) -> None:
        self.prefix = prefix
        self.bindings = bindings
        self.ledger = ledger
        self.daughters = daughters
        self.needs: Needs | None = None
        self.size = bindings.size
        self.moves: list[Move] | None = None
        # Many phrases give a daughter's variables the same values, and then lead to the same outcomes.
        self.crossed: dict[tuple[Edge, Bindings, Ledger], list[Outcome]] = {}


class Opening:
    """The rules that a phrase may head. Few find a sister, so it is unified with one only once that has."""

    __slots__ = ("head", "ledger", "moves", "needs", "size", "states")

    def __init__(self, head: Phrase) -> None:
        self.head = head
        self.ledger = head.ledger
        self.size = 0
        self.moves: list[Move] = []
        self.needs: Needs | None = None
        self.states: dict[Edge, State | None] = {}


Kind = Phrase | State | Opening
# Where a step leads, the rule if it finished one, and what it does to the positions.
Outcome = tuple[Kind, Rule | None, Join | None]


class Step:
    """What comes of a move and a phrase. `paid_by` stands for the last sentence that its work counted for."""

    __slots__ = ("outcomes", "paid_by", "unifications", "work")

    def __init__(self, outcomes: list[Outcome], unifications: int, work: int) -> None:
        self.outcomes = outcomes
        self.unifications = unifications
        self.work = work + sum([10 + each[0].size for each in outcomes])
        self.paid_by: object = None


class Wish:
    """For a daughter of one name, on one side."""

    __slots__ = ("access", "bit", "channel", "edges", "excludes", "goals", "name")

    def __init__(self, access: Access | None, name: str | None, bit: int) -> None:
        self.access = access
        self.bit = bit
        self.name = name
        self.channel: Channel = (name, access.fields, access.leftward) if access else (name, (), False)
        # Each with what it excludes; what all of them exclude; and what each says.
        self.edges: list[tuple[Edge, int]] = []
        self.excludes = -1
        self.goals: list[int] = []

    def add(self, edge: Edge, says: int, excludes: int) -> None:
        self.edges.append((edge, excludes))
        self.goals.append(says)
        self.excludes &= excludes


class Move:
    """A state's wish. An opening's leaves the state unset, since each of its edges has another."""

    __slots__ = (
        "access",
        "bit",
        "channel",
        "edges",
        "excludes",
        "goals",
        "name",
        "opening",
        "results",
        "state",
    )

    def __init__(self, owner: State | Opening, wish: Wish) -> None:
        self.opening = owner if isinstance(owner, Opening) else None
        if isinstance(owner, State):
            self.state = owner
        self.access, self.name, self.channel = wish.access, wish.name, wish.channel
        self.edges, self.excludes, self.goals = wish.edges, wish.excludes, wish.goals
        self.bit = wish.bit
        self.results: dict[Phrase, Step] = {}
