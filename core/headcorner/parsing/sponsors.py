"""The accounts of sponsored empties (Johnson and Kay 1994)."""

from __future__ import annotations

from typing import NamedTuple

from ..grammar.model import Slot
from ..values.graphs import Graph


class SlotClass(NamedTuple):
    """Slots that no analysis tells apart. `sponsor` names a token's entry if they are linked to it."""

    empty: str
    features: Graph
    sponsor: str | None


class Account(NamedTuple):
    """How many slots of one class a phrase's empties take, and how many its words give and require."""

    taken: int = 0
    given: int = 0
    required: int = 0


Ledger = frozenset[tuple[SlotClass, Account]]
BLANK: Ledger = frozenset()


def class_of(slot: Slot, sponsor: str) -> SlotClass:
    return SlotClass(slot.empty, slot.features, sponsor if slot.linked else None)


def ledger_of(slots: tuple[Slot, ...], sponsor: str) -> Ledger:
    ledger = BLANK
    for slot in slots:
        account = Account(0, slot.number, slot.number if slot.required else 0)
        ledger = add(ledger, frozenset({(class_of(slot, sponsor), account)}))
    return ledger


def add(a: Ledger, b: Ledger) -> Ledger:
    if not (a and b):
        return a or b
    accounts = dict(a)
    for slots, new in b:
        old = accounts.get(slots)
        accounts[slots] = Account(old[0] + new[0], old[1] + new[1], old[2] + new[2]) if old else new
    return frozenset(accounts.items())


def within(ledger: Ledger, supply: dict[SlotClass, int]) -> bool:
    """The whole sentence's supply bounds what a phrase may take, and that ends the search."""
    return all(account.taken <= supply[slots] for slots, account in ledger)


def balanced(ledger: Ledger) -> bool:
    return all(account.required <= account.taken <= account.given for _, account in ledger)
