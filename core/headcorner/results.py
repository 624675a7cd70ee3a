"""What the library gives back for a sentence and for a check."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Protocol

from headcorner_syntax.source import Span
from headcorner_syntax.spelling import counted

from .diagnostics import Diagnostic, GrammarError
from .drawing.answers import Answer
from .drawing.latex import tree_latex
from .drawing.page import answers_html, tree_html
from .drawing.sheet import sheet_svg
from .drawing.svg import tree_svg
from .drawing.text import draw
from .explaining.explanation import Explanation
from .meanings import MISSING, Reduced, meaning_in
from .parsing.derivations import Derivation, derivation_tree
from .parsing.parser import Stats
from .parsing.trees import Tree
from .testing.runner import TestResult

_MOST_IN_A_NOTEBOOK = 5


@dataclass(frozen=True)
class Analysis:
    tree: Tree

    @property
    def category(self) -> str:
        """The top category, in .hcg notation."""
        return self.tree.category

    @property
    def meaning(self) -> str | None:
        """The logic expression in an NLTK grammar's `SEM` or `sem`, reduced. None if there is none.

        Raises `GrammarError` if NLTK is not installed, or cannot reduce it.
        """
        found = meaning_in(self.tree._value)
        if found is None or isinstance(found, Reduced):
            return found and str(found)
        raise GrammarError(found if isinstance(found, str) else MISSING)

    @cached_property
    def derivation(self) -> Derivation | None:
        """Which elementary tree went where. None if the analysis has rules alone."""
        return derivation_tree(self.tree._derivation) if self.tree._derivation else None

    def draw(self, width: int | None = None) -> str:
        """The tree as text, or as an outline if it would be wider than `width`."""
        return draw(self.tree, width)

    def svg(self) -> str:
        """The tree as an SVG document."""
        return tree_svg(self.tree)

    def latex(self) -> str:
        """The tree for the package `forest`, or in TikZ if branches cross."""
        return tree_latex(self.tree)

    def _repr_svg_(self) -> str:
        return self.svg()

    def _repr_html_(self) -> str:
        return tree_html(self.tree)


class Analysed(Protocol):
    """What either strategy makes of a sentence."""

    @property
    def status(self) -> str: ...
    @property
    def count(self) -> int | None: ...
    @property
    def stats(self) -> Stats: ...
    def trees(self) -> Iterator[Tree]: ...


class Parse:
    """The answer for one sentence. Only the status `complete` with count 0 means that it has no analysis."""

    def __init__(
        self,
        words: Sequence[str],
        forest: Analysed | None,
        explain: Callable[[], Explanation | None],
        unknown_words: Sequence[str] = (),
        reached: int | None = None,
        finish: Callable[[Tree], Tree] = lambda tree: tree,
    ) -> None:
        self.sentence = " ".join(words)
        self.unknown_words = list(unknown_words)
        #: `complete`, `infinite` or `limit`.
        self.status = forest.status if forest else "complete" if unknown_words else "limit"
        #: Exact; at `limit`, what was found so far; None if `infinite`.
        self.count = forest.count if forest else 0
        self.stats = forest.stats if forest else Stats(0, 0, 0, 0)
        #: With the strategy `earley`, how many words it got past from the left.
        self.reached = reached
        self._forest = forest
        self._finish = finish
        self._explain = explain

    def analyses(self) -> Iterator[Analysis]:
        """Each is built when it is asked for. If there are infinitely many, those without a cycle."""
        return map(Analysis, map(self._finish, self._forest.trees() if self._forest else ()))

    @cached_property
    def explanation(self) -> Explanation | None:
        """Why there is no analysis, or why the status is not `complete`."""
        return self._explain()

    @property
    def summary(self) -> str:
        """The status and the count in words, such as "2 analyses"."""
        if self.count is None:
            return "infinitely many analyses"
        analyses = counted(self.count, "analysis", "analyses")
        if self.status == "limit":
            return f"undecided; {analyses} so far"
        return analyses if self.count else "no analysis"

    def _explanation_for(self, most: int) -> Explanation | None:
        """Where no analyses are asked for, no time goes into explaining a failure."""
        return self.explanation if most or self.status != "complete" or self.unknown_words else None

    def _answer(self, most: int, derivations: bool = False) -> Answer:
        """For the drawings, with at most this many trees."""
        trees = [
            (derivations and each.derivation) or each.tree
            for each in islice(self.analyses(), min(most, sys.maxsize))
        ]
        why = self._explanation_for(most)
        message, phrases = (why.message, why.phrases if most and not trees else ()) if why else ("", ())
        return Answer(self.sentence, self.summary, trees, message, phrases, (self.count or 0) > len(trees))

    def _repr_svg_(self) -> str:
        return sheet_svg([self._answer(_MOST_IN_A_NOTEBOOK)])

    def _repr_html_(self) -> str:
        return answers_html([self._answer(_MOST_IN_A_NOTEBOOK)])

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
