"""What the library gives back for a sentence and for a check."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from headcorner_syntax.source import Span

from .diagnostics import Diagnostic
from .drawing.text import draw
from .parsing.parser import Forest, Stats
from .parsing.trees import Tree
from .explaining.explanation import Explanation
from .testing.runner import TestResult


@dataclass(frozen=True)
class Analysis:
    tree: Tree

    @property
    def category(self) -> str:
        """The top category, in .hcg notation."""
        return self.tree.category

    def draw(self, width: int | None = None) -> str:
        """The tree as text, or as an outline if it would be wider than `width`."""
        return draw(self.tree, width)


class Parse:
    """The answer for one sentence. Only the status `complete` with count 0 means that it has no analysis."""

    def __init__(
        self,
        words: Sequence[str],
        forest: Forest | None,
        explain: Callable[[], Explanation | None],
        unknown_words: Sequence[str] = (),
    ) -> None:
        self.sentence = " ".join(words)
        self.unknown_words = list(unknown_words)
        #: `complete`, `infinite` or `limit`.
        self.status = forest.status if forest else "complete" if unknown_words else "limit"
        #: Exact; at `limit`, what was found so far; None if `infinite`.
        self.count = forest.count if forest else 0
        self.stats = forest.stats if forest else Stats(0, 0, 0, 0)
        self._forest = forest
        self._explain = explain

    def analyses(self) -> Iterator[Analysis]:
        """Each is built when it is asked for. If there are infinitely many, those without a cycle."""
        return map(Analysis, self._forest.trees() if self._forest else ())

    @cached_property
    def explanation(self) -> Explanation | None:
        """Why there is no analysis, or why the status is not `complete`."""
        return self._explain()

    def __repr__(self) -> str:
        return f"<Parse {self.sentence!r}: {self.status}, count {self.count}>"


@dataclass(frozen=True)
class Sponsor:
    """A word that gives an empty this many slots. `span` is where the slot is written."""

    word: str
    slots: int
    required: bool
    span: Span


@dataclass(frozen=True)
class Report:
    diagnostics: Sequence[Diagnostic]
    tests: Sequence[TestResult]

    @property
    def ok(self) -> bool:
        """Whether there is no error."""
        return all(diagnostic.severity != "error" for diagnostic in self.diagnostics)
