"""Whether a rule guarantees `head/2` between its mother and its head. If not, prediction loses analyses."""

from collections.abc import Sequence
from typing import NamedTuple

from .terms import Cell, Compound, Term, Use, resolve, same


class Breach(NamedTuple):
    """`wanted` is the part of `head/2`, and `found` the parts of the rule that do not bear it out."""

    wanted: Term
    found: Sequence[Term]


def breach(relation: Sequence[Term], mother: Term, head: Term) -> Breach | None:
    """None if the pair is an instance of this solution of `head/2`."""
    images: dict[Cell, Term] = {}
    queue = list(zip(relation, (mother, head), strict=True))
    for pattern, written in queue:
        wanted, found = resolve(pattern), resolve(written)
        if isinstance(wanted, Use):
            if not same(first := images.setdefault(wanted.cell, written), written):
                return Breach(wanted, [first, written])
        elif isinstance(found, Compound) and found.indicator == wanted.indicator:
            queue += zip(wanted.arguments, found.arguments, strict=True)
        else:
            return Breach(wanted, [written])
    return None
