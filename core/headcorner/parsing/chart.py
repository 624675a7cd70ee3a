"""The chart of van Noord's head-corner parser (1991), with tables in place of backtracking.

Seeds enter if a goal admits them. A phrase is connected upward as the head of its rules first, and its
sisters are then fetched by index. Work is counted in steps, never in seconds, and is charged whether
or not it was cached, so that every machine gives the same result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from .. import cancellation
from .corners import EVERYTHING
from .items import Item
from .joins import FAILS, Access
from .phrases import Phrase, meeting
from .prediction import Goals
from .selection import Seed, Selection
from .sponsors import within
from .states import Channel, Kind, Move, Opening, Outcome, State, Step
from .steps import Steps

# The key of a daughter whose place is not fixed, or that has no positions there.
_ANYWHERE = -1
# Longer chains of rules that add no word cost more and more, so that a runaway soon ends.
_USUAL_CHAIN, _LONG_CHAIN, _CHAIN_COST = 8, 60, 60
_LOOKS = (12, 24, 48, 96)


class Index:
    """The phrases of one name, and the unfinished rules that want one, by the position where they meet."""

    __slots__ = ("fields", "found", "leftward", "waiting")

    def __init__(self, fields: tuple[int, ...], leftward: bool) -> None:
        self.fields = fields
        self.leftward = leftward
        self.found: dict[int, dict[Phrase, list[Item]]] = {}
        self.waiting: dict[int, dict[Move, list[Item]]] = {}


class OutOfBudget(Exception):
    pass


class Chart:
    """With no `goals`, every phrase is built, and every rule is begun that a phrase can head."""

    def __init__(
        self, steps: Steps, words: int, selection: Selection, goals: Goals | None, budget: int
    ) -> None:
        self.width = words + 1
        #: The items by their positions.
        self.items: dict[Kind, dict[int, Item]] = {}
        self.work = 0
        self.unifications = 0
        self.entered = 0
        #: The items that were built again by a step that added no word. Every cycle has one.
        self.rebuilt: list[Item] = []
        self.interner = steps.interner
        self._steps = steps
        self._supply = selection.supply
        everything = [EVERYTHING] * self.width
        self._corners = steps.corners.around(selection.seeds, words) if goals else (everything, everything)
        self._goals = goals
        self._is_lazy = goals is not None and not goals.has_features
        self._budget = budget
        self._pause = 0
        self._payer = object()
        self._origin = [Item(None, 0, 0, [])]  # type: ignore[arg-type]
        self._agenda: list[Item] = []
        self._indexes: dict[Channel, Index] = {}
        self._indexes_by_name: dict[str | None, list[Index]] = {}
        # By name: the phrases that are in the chart, and the indexes in which they are filed.
        self._connected: dict[str | None, tuple[list[Item], list[Index]]] = {}
        self._opened: dict[Phrase, list[Outcome]] = {}
        self._predicted: set[State | Opening] = set()
        # Items that wait for a goal to admit their phrase.
        self._parked: dict[str | None, list[Item]] = {}

    def seed(self, seed: Seed, strings: int) -> None:
        phrase = self.interner.seed(seed.entry.sort, seed.graph, seed.ledger)
        items = self.items.setdefault(phrase, {})
        if strings not in items:
            items[strings] = Item(phrase, strings, 0, [])
            self._agenda.append(items[strings])
        items[strings].ways.append((seed, None, None))

    def predict(self, name: str | None, says: int) -> None:
        if self._goals is None or not (names := self._goals.predict(name, says)) or not self._parked:
            return
        for parked_name in [each for each in self._parked if each is None or each in names or None in names]:
            self._agenda += self._parked.pop(parked_name)

    def run(self, enough: Callable[[], bool] | None = None) -> bool:
        """Whether it finished within the budget. The shortest chains of rules that add no word come first.

        `enough` is asked whether to stop, each time that those chains grow unusually long.
        """
        longest_chain = 0
        try:
            while self._agenda:
                longest_chain += 1
                if enough and longest_chain in _LOOKS and enough():
                    return False
                later = []
                for item in self._agenda:
                    if not isinstance(kind := item.kind, Phrase):
                        self._seek_sisters(item, kind)
                    elif item.idle > longest_chain:
                        later.append(item)
                    else:
                        self._connect(item, kind)
                    if self.work > self._pause:
                        self._take_stock()
                self._agenda = later
        except OutOfBudget:
            return False
        return True

    def phrases(self) -> Iterable[tuple[Phrase, Item]]:
        for kind, items in self.items.items():
            if isinstance(kind, Phrase):
                for item in items.values():
                    yield kind, item

    def indexes(self) -> Iterable[Index]:
        return self._indexes.values()

    def _take_stock(self) -> None:
        cancellation.check()
        if self.work > self._budget:
            raise OutOfBudget
        self._pause = min(self._budget, self.work + 10_000)

    def _connect(self, item: Item, phrase: Phrase) -> None:
        """A finished phrase becomes the head of its rules, and the sister that others wait for."""
        if (openings := self._opened.get(phrase)) is None:
            if self._goals is not None and not self._goals.admit(phrase):
                self._parked.setdefault(phrase.name, []).append(item)
                self.work += 1
                return
            openings = self._opened[phrase] = self._paid_for(self._steps.start(phrase, self._is_lazy))
        self.entered += 1
        if item.idle > _USUAL_CHAIN:
            self.work += _CHAIN_COST * (min(item.idle, _LONG_CHAIN) - _USUAL_CHAIN + phrase.size)
        alone = [item]
        if openings:
            self._advance(openings, self._origin, alone)
        if (connected := self._connected.get(phrase.name)) is None:
            indexes = [
                index
                for name in meeting(phrase.name, self._indexes_by_name)
                for index in self._indexes_by_name[name]
            ]
            connected = self._connected[phrase.name] = [], indexes
        connected[0].append(item)
        says, payer = phrase.says, self._payer
        for index in connected[1]:
            key = self._file(index, item, phrase)
            for waiting in index.waiting.values() if key == _ANYWHERE else (index.waiting.get(key),):
                if waiting:
                    self.work += len(waiting) >> 2
                    for move, actives in waiting.items():
                        if not move.excludes & says:
                            step = move.results.get(phrase) or self._steps.step(move, phrase)
                            if outcomes := step.outcomes if step.paid_by is payer else self._paid_for(step):
                                self._advance(outcomes, actives, alone)

    def _seek_sisters(self, item: Item, state: State | Opening) -> None:
        """An unfinished rule takes each phrase that can be its next daughter, and waits for more."""
        moves = state.moves or self._steps.moves(state)  # type: ignore[arg-type]
        if not self._is_lazy and state not in self._predicted:
            self._predicted.add(state)
            for move in moves:
                for says in move.goals:
                    self.predict(move.name, says)
        self.entered += 1
        self.work += len(moves)
        indexes, width, payer = self._indexes, self.width, self._payer
        access: Access | None = None
        key, possible = _ANYWHERE, EVERYTHING
        for move in moves:
            if move.access is not access:
                access, key, possible = move.access, _ANYWHERE, EVERYTHING
                if access and (positions := item.strings >> access.register * width & ((1 << width) - 1)):
                    key = (
                        (positions & -positions).bit_length() - 1
                        if access.leftward
                        else positions.bit_length()
                    )
                    possible = self._corners[access.leftward][key]
            if not move.bit & possible:
                continue
            channel = move.channel if key != _ANYWHERE else (move.name, (), False)
            index = indexes.get(channel) or self._index(channel)
            if (waiting := index.waiting.get(key)) is None:
                index.waiting[key] = {move: [item]}
            elif move in waiting:
                waiting[move].append(item)
            else:
                waiting[move] = [item]
            if not (filed := index.found):
                continue
            excludes = move.excludes
            for found in (filed.get(key), key != _ANYWHERE and filed.get(_ANYWHERE)):
                if found:
                    self.work += len(found) >> 2
                    for phrase, items in found.items():
                        if not excludes & phrase.says:
                            step = move.results.get(phrase) or self._steps.step(move, phrase)
                            if outcomes := step.outcomes if step.paid_by is payer else self._paid_for(step):
                                self._advance(outcomes, [item], items)

    def _advance(self, outcomes: list[Outcome], actives: Sequence[Item], phrases: Sequence[Item]) -> None:
        work = 0
        begin, end = self._corners
        for kind, rule, join in outcomes:
            if (items := self.items.get(kind)) is None:
                if kind.ledger and not within(kind.ledger, self._supply):
                    continue
                items = self.items[kind] = {}
            needs = kind.needs
            for active in actives:
                known = active.strings
                for phrase in phrases:
                    if join is None:
                        strings = known | phrase.strings
                        work += 1
                    else:
                        strings = join(known, phrase.strings, self.width)
                        work += 4
                        if strings == FAILS:
                            continue
                    item = items.get(strings)
                    if item is None:
                        if (
                            needs
                            and strings
                            and not (
                                needs[0] & begin[strings.bit_length()]
                                or needs[1] & end[(strings & -strings).bit_length() - 1]
                            )
                        ):
                            continue
                        if not known:
                            idle = phrase.idle if phrase.strings else max(phrase.idle, active.idle)
                        else:
                            idle = 0 if phrase.strings else active.idle
                        item = items[strings] = Item(
                            kind, strings, idle + (rule is not None), [(rule, active, phrase)]
                        )
                        self._agenda.append(item)
                        work += 4
                    else:
                        item.ways.append((rule, active, phrase))
                        if not (known and phrase.strings):
                            self.rebuilt.append(item)
        self.work += work

    def _paid_for(self, step: Step) -> list[Outcome]:
        step.paid_by = self._payer
        self.unifications += step.unifications
        self.work += step.work
        if self.work > self._pause:
            self._take_stock()
        return step.outcomes

    def _index(self, channel: Channel) -> Index:
        index = self._indexes[channel] = Index(*channel[1:])
        if self._is_lazy:
            self.predict(channel[0], 0)
        self._indexes_by_name.setdefault(channel[0], []).append(index)
        for name in meeting(channel[0], self._connected):
            items, indexes = self._connected[name]
            indexes.append(index)
            for item in items:
                self._file(index, item, item.phrase)
        return index

    def _file(self, index: Index, item: Item, phrase: Phrase) -> int:
        positions, width = 0, self.width
        for field in index.fields:
            positions |= item.strings >> field * width
        positions &= (1 << width) - 1
        key = _ANYWHERE
        if positions:
            key = positions.bit_length() if index.leftward else (positions & -positions).bit_length() - 1
        if (found := index.found.get(key)) is None:
            index.found[key] = {phrase: [item]}
        elif phrase in found:
            found[phrase].append(item)
        else:
            found[phrase] = [item]
        return key
