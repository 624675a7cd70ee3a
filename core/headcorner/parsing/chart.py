"""The chart of van Noord's head-corner parser (1991), with tables in place of backtracking.

Seeds enter if a goal admits them. A phrase is connected upward as the head of its rules first, and its
sisters are then fetched by index. Work is counted in steps, never in seconds, and is charged whether
or not it was cached, so that every machine gives the same result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from .. import cancellation
from ..grammar.model import Rule
from .items import Cell, Item
from .joins import FAILS, Access, Join
from .phrases import Phrase, meeting
from .prediction import Goals
from .selection import Seed
from .sponsors import SlotClass, within
from .steps import Move, State, Steps

Target = tuple[Cell, Rule | None, Join | None]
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
        self.found: dict[int, dict[Cell, list[Item]]] = {}
        self.waiting: dict[int, dict[Want, list[Item]]] = {}


class Want:
    """A move in this sentence."""

    __slots__ = ("access", "excludes", "index", "move", "targets")

    def __init__(self, move: Move, index: Index) -> None:
        self.move = move
        self.access = move.access
        self.excludes = move.excludes
        self.index = index
        self.targets: dict[Cell, list[Target]] = {}


class OutOfBudget(Exception):
    pass


class Chart:
    def __init__(
        self, steps: Steps, words: int, supply: dict[SlotClass, int], goals: Goals | None, budget: int
    ) -> None:
        self.width = words + 1
        self.cells: dict[Phrase | State, Cell] = {}
        self.work = 0
        self.unifications = 0
        self.entered = 0
        #: The items that were built again by a step that added no word. Every cycle has one.
        self.rebuilt: list[Item] = []
        self.interner = steps.interner
        self._steps = steps
        self._supply = supply
        self._goals = goals
        self._budget = budget
        self._pause = 0
        self._origin = Item(None, 0, 0, [])  # type: ignore[arg-type]
        self._agenda: list[Item] = []
        self._indexes: dict[tuple[str | None, tuple[int, ...], bool], Index] = {}
        self._indexes_by_name: dict[str | None, list[Index]] = {}
        self._opened: dict[str | None, list[Cell]] = {}
        self._parked: dict[str | None, list[Cell]] = {}
        self._in_index: set[Item] = set()

    def seed(self, seed: Seed, strings: int) -> None:
        cell = self._cell(self._steps.interner.seed(seed.entry.sort, seed.graph, seed.ledger))
        if strings in cell.items:
            cell.items[strings].ways.append((seed, None, None))
        else:
            cell.items[strings] = Item(cell, strings, 0, [(seed, None, None)])
            self._agenda.append(cell.items[strings])

    def predict(self, name: str | None, says: int) -> None:
        if self._goals is None or not (new := self._goals.predict(name, says)) or not self._parked:
            return
        names = {goal[0] for goal in new}
        for parked_name in [each for each in self._parked if each is None or each in names or None in names]:
            for cell in self._parked.pop(parked_name):
                self._agenda += cell.parked or ()
                cell.parked = None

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
                    if item.cell.phrase is None:
                        self._seek_sisters(item)
                    elif item.idle > longest_chain:
                        later.append(item)
                    else:
                        self._connect(item, item.cell.phrase)
                    if self.work > self._pause:
                        self._take_stock()
                self._agenda = later
        except OutOfBudget:
            return False
        return True

    def phrases(self) -> Iterable[tuple[Phrase, Item]]:
        for cell in self.cells.values():
            if cell.phrase is not None:
                for item in cell.items.values():
                    yield cell.phrase, item

    def indexes(self) -> Iterable[Index]:
        return self._indexes.values()

    def _take_stock(self) -> None:
        cancellation.check()
        if self.work > self._budget:
            raise OutOfBudget
        self._pause = min(self._budget, self.work + 10_000)

    def _connect(self, item: Item, phrase: Phrase) -> None:
        """A finished phrase becomes the head of its rules, and the sister that others wait for."""
        cell = item.cell
        if cell.openings is None and not self._open(cell, phrase, item):
            return
        self.entered += 1
        self._in_index.add(item)
        if item.idle > _USUAL_CHAIN:
            self.work += _CHAIN_COST * (min(item.idle, _LONG_CHAIN) - _USUAL_CHAIN + phrase.size)
        alone = [item]
        if cell.openings:
            self._advance(cell.openings, [self._origin], alone)
        says = phrase.says
        for index in cell.indexes:
            key = self._file(index, item)
            for waiting in index.waiting.values() if key == _ANYWHERE else (index.waiting.get(key),):
                if waiting:
                    self.work += len(waiting) >> 2
                    for want, actives in waiting.items():
                        if not want.excludes & says:
                            targets = want.targets.get(cell)
                            if targets is None:
                                targets = want.targets[cell] = self._targets(want.move, phrase)
                            if targets:
                                self._advance(targets, actives, alone)

    def _seek_sisters(self, item: Item) -> None:
        """An unfinished rule takes each phrase that can be its next daughter, and waits for more."""
        cell = item.cell
        if cell.wants is None:
            cell.wants = self._wants(cell)
        self.entered += 1
        alone = [item]
        width = self.width
        access: Access | None = None
        key = _ANYWHERE
        for want in cell.wants:
            if want.access is not access:
                access, key = want.access, _ANYWHERE
                if access and (positions := item.strings >> access.register * width & ((1 << width) - 1)):
                    key = (
                        (positions & -positions).bit_length() - 1
                        if access.leftward
                        else positions.bit_length()
                    )
            index = want.index if key != _ANYWHERE or access is None else self._index(want.move.name, None)
            waiting = index.waiting.get(key)
            if waiting is None:
                index.waiting[key] = {want: [item]}
            elif want in waiting:
                waiting[want].append(item)
            else:
                waiting[want] = [item]
            excludes = want.excludes
            for found in (index.found.get(key), key != _ANYWHERE and index.found.get(_ANYWHERE)):
                if found:
                    self.work += len(found) >> 2
                    for other, phrases in found.items():
                        if not excludes & other.phrase.says:  # type: ignore[union-attr]
                            targets = want.targets.get(other)
                            if targets is None:
                                targets = want.targets[other] = self._targets(want.move, other.phrase)  # type: ignore[arg-type]
                            if targets:
                                self._advance(targets, alone, phrases)
        self.work += len(cell.wants)

    def _advance(self, targets: list[Target], actives: Sequence[Item], phrases: Sequence[Item]) -> None:
        work = 0
        for cell, rule, join in targets:
            items = cell.items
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
                        if not known:
                            idle = phrase.idle if phrase.strings else max(phrase.idle, active.idle)
                        else:
                            idle = 0 if phrase.strings else active.idle
                        item = items[strings] = Item(
                            cell, strings, idle + (rule is not None), [(rule, active, phrase)]
                        )
                        self._agenda.append(item)
                        work += 4
                    else:
                        item.ways.append((rule, active, phrase))
                        if not (known and phrase.strings):
                            self.rebuilt.append(item)
        self.work += work

    def _targets(self, move: Move, phrase: Phrase) -> list[Target]:
        outcomes, unifications, work = self._steps.step(move, phrase)
        self.unifications += unifications
        self.work += work
        if self.work > self._pause:
            self._take_stock()
        cells = self.cells
        return [
            (cells.get(kind) or self._cell(kind), rule, join)
            for kind, rule, join in outcomes
            if not kind.ledger or within(kind.ledger, self._supply)
        ]

    def _cell(self, kind: Phrase | State) -> Cell:
        return self.cells.get(kind) or self.cells.setdefault(kind, Cell(kind))

    def _open(self, cell: Cell, phrase: Phrase, item: Item) -> bool:
        """Lets a phrase into the chart, or parks its item until some goal admits it."""
        if cell.parked is None and self._goals is not None and not self._goals.admit(phrase):
            cell.parked = []
            self._parked.setdefault(phrase.name, []).append(cell)
        if cell.parked is not None:
            cell.parked.append(item)
            return False
        cell.openings = [
            target for move in self._steps.openings(phrase) for target in self._targets(move, phrase)
        ]
        self._opened.setdefault(phrase.name, []).append(cell)
        for name in meeting(phrase.name, self._indexes_by_name):
            cell.indexes += self._indexes_by_name[name]
        return True

    def _wants(self, cell: Cell) -> list[Want]:
        assert cell.state is not None
        wants = []
        for move in self._steps.moves(cell.state):
            for says in move.goals:
                self.predict(move.name, says)
            wants.append(Want(move, self._index(move.name, move.access)))
        return wants

    def _index(self, name: str | None, access: Access | None) -> Index:
        key = (name, access.fields, access.leftward) if access else (name, (), False)
        index = self._indexes.get(key)
        if index is None:
            index = self._indexes[key] = Index(key[1], key[2])
            self._indexes_by_name.setdefault(name, []).append(index)
            for other in meeting(name, self._opened):
                for cell in self._opened[other]:
                    cell.indexes.append(index)
                    for item in cell.items.values():
                        if item in self._in_index:
                            self._file(index, item)
        return index

    def _file(self, index: Index, item: Item) -> int:
        positions, width = 0, self.width
        for field in index.fields:
            positions |= item.strings >> field * width
        positions &= (1 << width) - 1
        key = _ANYWHERE
        if positions:
            key = positions.bit_length() if index.leftward else (positions & -positions).bit_length() - 1
        index.found.setdefault(key, {}).setdefault(item.cell, []).append(item)
        return key
