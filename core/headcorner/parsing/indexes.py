"""Where active edges and the phrases that they seek meet: by name, and by every boundary that a rule fixes.

A key packs one number for each boundary, as `positions.boundary` gives it. Where an edge or a phrase has no
words on its side of a boundary, that number is 0, and matches any other.
"""

from __future__ import annotations

from .edges import DaughterGoal, Edge, Sought
from .items import Item
from .phrases import Phrase
from .positions import boundary

#: The items of some edges that have the same key and the same goals.
Actives = dict[Edge, list[Item]]


class Place:
    """The phrases and the edges of one index that have one key."""

    __slots__ = ("fixed", "found", "key", "matching_found", "matching_waiting", "waiting")

    def __init__(self, key: int, fixed: int) -> None:
        self.key = key
        #: The bits of the key that belong to boundaries with words.
        self.fixed = fixed
        self.found: dict[Phrase, list[Item]] = {}
        self.waiting: list[tuple[DaughterGoal, Actives]] = []
        # Those of all the places whose keys match. To hold the places themselves would make a cycle, which
        # would keep the chart in memory.
        self.matching_found = [self.found]
        self.matching_waiting = [self.waiting]

    def match(self, other: Place) -> None:
        self.matching_found.append(other.found)
        self.matching_waiting.append(other.waiting)


def key_bits(width: int) -> int:
    """How many bits of a key each boundary takes."""
    return width.bit_length()


class Index:
    __slots__ = ("_bits", "_partial", "_sought", "_vacant", "_width", "places")

    def __init__(self, sought: Sought, width: int) -> None:
        self.places: dict[int, Place] = {}
        self._sought = sought
        self._width = width
        self._bits = key_bits(width)
        self._vacant = sum([(1 << width) - 1 << field * width for field in sought.vacant])
        # The places with a 0 in their key.
        self._partial: list[Place] = []

    def place(self, key: int) -> Place:
        if (place := self.places.get(key)) is None:
            fixed, is_partial = 0, False
            for number in range(len(self._sought.sides)):
                if key & (bits := (1 << self._bits) - 1 << number * self._bits):
                    fixed |= bits
                else:
                    is_partial = True
            place = Place(key, fixed)
            for other in list(self.places.values()) if is_partial else self._partial:
                if not (key ^ other.key) & fixed & other.fixed:
                    place.match(other)
                    other.match(place)
            self.places[key] = place
            if is_partial:
                self._partial.append(place)
        return place

    def file(self, item: Item, phrase: Phrase) -> Place | None:
        """None if the item does not belong in this index."""
        packed_positions, width = item.packed_positions, self._width
        if packed_positions & self._vacant:
            return None
        key = 0
        for fields, is_start in self._sought.sides:
            positions = 0
            for field in fields:
                positions |= packed_positions >> field * width
            key = key << self._bits | boundary(positions & (1 << width) - 1, is_start)
        place = self.places.get(key) or self.place(key)
        if (items := place.found.get(phrase)) is None:
            place.found[phrase] = [item]
        else:
            items.append(item)
        return place
