"""Finds the conventions of a whole .fcfg file from a first, plain reading of it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..statements import Production, Statement
from ..values import SLASH, Atom, Structure, Value, Variable, parts_of
from .categories import Conventions

_MAY_MATTER = re.compile(r"^[^#\n]*?(?:/|\*slash\*)|[=\[(,{+]\s*0*[01]\b", re.M)


def conventions_of(statements: Sequence[Statement], text: str) -> Conventions:
    if not _MAY_MATTER.search(text):
        return Conventions()
    slashes = inner_slashes = False
    truths: set[str] = set()
    digits: set[str] = set()
    # Features whose values can meet, because one variable stands under both.
    meetings: set[frozenset[str]] = set()
    for statement in statements:
        if not isinstance(statement, Production):
            continue
        variables: dict[str, set[str]] = {}
        stack: list[tuple[Value, str]] = [(value, "") for value in statement.values()]
        while stack:
            value, under = stack.pop()
            if isinstance(value, Structure):
                for feature in value.features:
                    if (feature.name == SLASH and feature.start == feature.end) or text.startswith(
                        "*slash*", statement.offset + feature.start
                    ):
                        slashes = True
                        inner_slashes |= under not in ("", SLASH)
                    if type(inner := feature.value) is not Atom or inner.text in "01":
                        stack.append((inner, feature.name))
                    elif inner.text in "+-":
                        truths.add(feature.name)
            elif isinstance(value, Variable):
                variables.setdefault(value.name, set()).add(under)
            elif not isinstance(value, Atom):
                stack.extend((part, under) for part in parts_of(value))
            elif under and value.text in ("0", "1", "+", "-"):
                (digits if value.text.isdigit() else truths).add(under)
        meetings.update(frozenset(features) for features in variables.values() if len(features) > 1)
    mixed = _reach(digits, meetings) & _reach(truths, meetings)
    return Conventions(slashes, inner_slashes, frozenset(mixed))


def _reach(features: set[str], meetings: set[frozenset[str]]) -> set[str]:
    while more := [group for group in meetings if not group <= features and not group.isdisjoint(features)]:
        features = features.union(*more)
    return features
