"""The chart's items. With their ways of being built, they are the packed forest."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..grammar.model import Rule
from .phrases import Phrase
from .selection import Seed
from .steps import State

if TYPE_CHECKING:
    from .chart import Index, Target, Want


class Cell:
    """The items of one sentence that have one phrase, or one state, by their positions."""

    __slots__ = ("indexes", "items", "openings", "parked", "phrase", "state", "wants")

    def __init__(self, kind: Phrase | State) -> None:
        self.items: dict[int, Item] = {}
        self.phrase = kind if isinstance(kind, Phrase) else None
        self.state = kind if isinstance(kind, State) else None
        self.wants: list[Want] | None = None
        self.openings: list[Target] | None = None
        self.indexes: list[Index] = []
        # Items that wait for a goal to admit their phrase.
        self.parked: list[Item] | None = None


class Item:
    """`idle` counts the rules that applied since a word was last added."""

    __slots__ = ("cell", "idle", "strings", "ways")

    def __init__(self, cell: Cell, strings: int, idle: int, ways: list[Way]) -> None:
        self.cell = cell
        self.strings = strings
        self.idle = idle
        self.ways = ways


# The rule that this finishes, the item for the daughters before, and the last daughter.
# A seed has neither, and a head has the chart's origin before it, which has no ways.
Way = tuple[Rule | None, Item, Item] | tuple[Seed, None, None]
