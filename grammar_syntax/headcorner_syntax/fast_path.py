"""A fast path for plain features such as `+a, b=c, d=?e`, which are nearly all of a large NLTK grammar.

They are kept as pairs of strings, and become `Feature` nodes only if something asks for their places.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

from .values import Atom, Feature, Variable


class PlainFeatures(NamedTuple):
    """Written as `+a, b=c, d=?e, `. Each pair has a name and its value's text."""

    start: int
    pairs: list[tuple[str, str]]

    def features(self) -> Iterator[Feature]:
        at = self.start
        for name, text in self.pairs:
            if text in ("+", "-"):
                end = at + 1 + len(name)
                yield Feature(at + 1, end, name, Atom(at, at + 1, text))
            else:
                equals = at + len(name)
                end = equals + 1 + len(text)
                yield Feature(
                    at,
                    equals,
                    name,
                    Variable(equals + 1, end, text[1:]) if text[0] == "?" else Atom(equals + 1, end, text),
                )
            at = end + len(", ")


class LazyFeatures(Sequence[Feature]):
    """A structure's features. The plain ones are made when they are first asked for."""

    __slots__ = ("_features", "parts")

    def __init__(self, parts: Sequence[PlainFeatures | Feature]) -> None:
        self.parts = parts
        self._features: list[Feature] = []

    def _all(self) -> list[Feature]:
        if not self._features:
            self._features = [
                each
                for part in self.parts
                for each in (part.features() if isinstance(part, PlainFeatures) else (part,))
            ]
        return self._features

    def __iter__(self) -> Iterator[Feature]:
        return iter(self._all())

    def __len__(self) -> int:
        return len(self._all())

    def __getitem__(self, index: Any) -> Any:
        return self._all()[index]


def features_where(
    features: Sequence[Feature], matters: Callable[[list[tuple[str, str]]], bool]
) -> Sequence[Feature]:
    """Without the plain runs whose pairs do not matter, for which no nodes are then made."""
    if not isinstance(features, LazyFeatures):
        return features
    found: list[Feature] = []
    for part in features.parts:
        if not isinstance(part, PlainFeatures):
            found.append(part)
        elif matters(part.pairs):
            found += part.features()
    return found
