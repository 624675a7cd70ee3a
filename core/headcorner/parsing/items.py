"""The chart's items. With their ways of being built, they are the packed forest."""

from __future__ import annotations

from ..grammar.model import Rule
from .phrases import Phrase
from .selection import Seed
from .states import Kind


class Item:
    """A phrase or an unfinished rule at some positions. `idle` counts the rules since the last word."""

    __slots__ = ("idle", "kind", "strings", "ways")

    def __init__(self, kind: Kind, strings: int, idle: int, ways: list[Way]) -> None:
        self.kind = kind
        self.strings = strings
        self.idle = idle
        self.ways = ways

    @property
    def is_phrase(self) -> bool:
        return isinstance(self.kind, Phrase)

    @property
    def phrase(self) -> Phrase:
        assert isinstance(self.kind, Phrase)
        return self.kind


# The rule that this finishes, the item for the daughters before, and the last daughter.
# A seed has neither, and a head has the chart's origin before it, which has no ways.
Way = tuple[Rule | None, Item, Item] | tuple[Seed, None, None]
