"""A loaded grammar: what the command line, the language server and other programs all call."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING

from headcorner_syntax.decoding import UnreadableError
from headcorner_syntax.hcg.lexer import quote
from headcorner_syntax.limits import SENTENCE_WORDS
from headcorner_syntax.notations import NOTATIONS
from headcorner_syntax.source import Source, Span, nfc, words_of
from headcorner_syntax.spelling import listing
from headcorner_syntax.statements import Broken

from .diagnostics import Diagnostic, GrammarError, StatementError, in_order, undefined
from .explaining.explanation import Explanation
from .explaining.unfinished import explain_unfinished
from .explaining.unknown_words import explain_unknown, unknown_words
from .files import Files, gather
from .grammar.compiler import Compiler
from .grammar.lexicon import category_copies
from .ignores import Ignores
from .meanings import reduce_logic
from .parsing.parser import DEFAULT_BUDGET, Forest, Parser, collector_paused
from .parsing.selection import select, slots_offered
from .parsing.trees import Tree
from .results import Parse, Report, Sponsor
from .testing.cases import Case, cases_of
from .testing.runner import TestResult, run_case, too_long
from .values.graphs import Graph

if TYPE_CHECKING:
    from headcorner_syntax.xmg.linking import Linker

    from .testing.coverage import Parts


_LOGIC = re.compile(r"^[^#\n][^\n]*?[=(,{+\[]\s*<", re.M)
_LACKS = {
    "pl": "this file has no `top/1` to say what a sentence is",
    "xml": "no grammar includes this file; write an .hcg file that has a `start`, and includes XMG's files",
}


class Grammar:
    """Made by `load` or `loads`. A statement with an error is left out, and the rest still parses."""

    def __init__(self, path: str, files: Files, before: Grammar | None = None) -> None:
        self.path = path
        self._files = files
        self._compiler: Compiler = before._compiler if before else Compiler()
        with collector_paused():
            self._gathered = gather(files, path)
            self._statements = list(self._gathered.statements())
            self._linker: Linker | None = before._linker if before else None
            if any(document.notation == "xml" for document in self._gathered.documents):
                from headcorner_syntax.xmg.linking import Linker

                self._linker = self._linker or Linker()
                self._statements = self._linker.link(self._statements)
            self._compilation = self._compiler.compile(self._statements, self._gathered.lost)
        self._model = self._compilation.model
        self._parser: Parser = Parser(self._model, before=before._parser if before else None)

    @cached_property
    def errors(self) -> Sequence[Diagnostic]:
        """The mistakes found on loading. `check` finds these and more."""
        errors = [*self._gathered.diagnostics, *self._compilation.diagnostics, *self._cases[1]]
        if not self._model.starts and not any(
            o.keyword not in ("word", "rule", "empty") for o in self._model.omissions
        ):
            errors += self._missing_start()
        return self._unsilenced(errors)

    def check(
        self,
        *,
        tests: bool = True,
        budget: int = DEFAULT_BUDGET,
        progress: Callable[[int, int], None] | None = None,
    ) -> Report:
        """Looks for mistakes, and runs the tests. `progress` is told how many of how many are done."""
        cases = self._cases[0] if tests else []
        results: list[TestResult] = []
        for case in cases:
            if progress:
                progress(len(results), len(cases))
            results.append(self._test(case, budget)[0])
        failures = [result.diagnostic for result in results if result.diagnostic]
        return Report(in_order([*self.errors, *self._lint, *failures]), results)

    def parse(
        self,
        sentence: str | Sequence[str],
        *,
        start: str | None = None,
        budget: int = DEFAULT_BUDGET,
        strategy: str = "head-corner",
    ) -> Parse:
        """A sentence is split at white space. `start` is a category to use in place of the grammar's own.

        `strategy` may also be `earley`, for a grammar of lexicalized trees.
        """
        if objection := self._objection(strategy):
            raise GrammarError(objection)
        words = words_of(sentence if isinstance(sentence, str) else " ".join(sentence))
        return self._parse(
            words, None if start is None else self._categories(start), budget, strategy=strategy
        )

    def sponsors(self, empty: str) -> list[Sponsor]:
        """The words that give this empty a slot, by their own statement or through `every`."""
        names = [each.name for each in self._model.empties if each.name]
        if nfc(empty) not in names:
            raise GrammarError(str(undefined("empty", empty, self._top, names)))
        return list(
            dict.fromkeys(
                Sponsor(entry.form, slot.number, slot.required, slot.span)
                for entry in self._model.entries
                for slot in entry.slots
                if slot.empty == nfc(empty)
            )
        )

    def supply(self, sentence: str | Sequence[str]) -> dict[str, int]:
        """For each sponsored empty, the most slots that an analysis of these words could have."""
        words = words_of(sentence if isinstance(sentence, str) else " ".join(sentence))
        names = dict.fromkeys(each.name for each in self._model.empties if each.name in self._model.sponsored)
        offers = slots_offered(select(self._model, words))
        return {name: sum(offers.get(name, {}).values()) for name in names if name}

    @cached_property
    def _parts(self) -> Parts:
        """For coverage."""
        from .testing.coverage import Parts

        return Parts(self._compilation)

    def _measured_parts(self, is_excluded: Callable[[str], bool]) -> dict[Span, str]:
        sources = {
            source for source in self._ignores if source.path == self.path or not is_excluded(source.path)
        }
        return {
            span: name
            for span, name in self._parts.all().items()
            if span.source in sources and not self._ignores[span.source].silences("uncovered", span)
        }

    def _test(self, case: Case, budget: int) -> tuple[TestResult, Forest | None]:
        result, forest = run_case(
            case, self._parser, budget, partial(self._explain, case.words, case.goals, case.span)
        )
        if (found := result.diagnostic) and any(
            self._ignores[span.source].silences(found.code, span)
            for span in (found.span, case.statement.span())
        ):
            result = replace(result, diagnostic=None)
        return result, forest

    @cached_property
    def _lint(self) -> Sequence[Diagnostic]:
        from .checks.encodings import doubtful_encodings
        from .checks.lint import lint

        with collector_paused():
            found = lint(self._statements, self._compilation, self._top)
        found += doubtful_encodings(self._ignores)
        return self._unsilenced(
            [*found, *(each for file in self._ignores.values() for each in file.unknown_codes())]
        )

    @cached_property
    def _ignores(self) -> dict[Source, Ignores]:
        sentence_files = {case.span.source for case in self._cases[0] if case.statement.is_file}
        documents = {document.source: document.ignores for document in self._gathered.documents}
        return {source: Ignores(source) for source in sentence_files} | documents

    def _unsilenced(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        return in_order(
            each for each in diagnostics if not self._ignores[each.span.source].silences(each.code, each.span)
        )

    @property
    def _top(self) -> Span:
        """The first line of the first statement."""
        document = self._gathered.documents[0]
        first = document.statements[0].span() if document.statements else Span(document.source, 0, 0)
        return Span(first.source, first.start, first.start + len(first.text.partition("\n")[0]))

    def _parse(
        self,
        words: Sequence[str],
        goals: Sequence[Graph] | None,
        budget: int,
        predict: bool = True,
        strategy: str = "head-corner",
    ) -> Parse:
        if len(words) > SENTENCE_WORDS:
            return Parse(words, None, lambda: Explanation("too-large", too_long(len(words))))
        if unknown := unknown_words(self._model, words):
            return Parse(words, None, lambda: explain_unknown(self._model, unknown), unknown)
        if strategy == "earley":
            return self._parse_left_to_right(words, goals, budget)
        forest = self._parser.parse(words, goals, budget, predict=predict)

        def explain() -> Explanation | None:
            if forest.status != "complete":
                return explain_unfinished(forest, self._top)
            return None if forest.roots else self._explain(words, goals, self._top, forest)

        return Parse(words, forest, explain, finish=self._reduced)

    def _reduced(self, tree: Tree) -> Tree:
        """With NLTK's logic expressions reduced for display."""
        return reduce_logic(tree, self._is_drt) if self._has_logic else tree

    @cached_property
    def _has_logic(self) -> bool:
        return any(
            each.notation == "fcfg" and _LOGIC.search(each.source.text) for each in self._gathered.documents
        )

    @cached_property
    def _is_drt(self) -> bool:
        return any("DRS(" in each.source.text for each in self._gathered.documents)

    def _objection(self, strategy: str) -> str | None:
        if strategy == "head-corner":
            return None
        if strategy != "earley":
            return f"there is no strategy {quote(strategy)}: use head-corner or earley"
        from .tag.earley_forest import objection

        reason = objection(self._model)
        return reason and f"the strategy earley cannot serve this grammar: {reason}"

    def _parse_left_to_right(self, words: Sequence[str], goals: Sequence[Graph] | None, budget: int) -> Parse:
        from .tag.earley_forest import EarleyForest

        with collector_paused():
            forest = EarleyForest(self._parser, words, goals or self._goals(None), budget)

        def explain() -> Explanation | None:
            return forest.explanation(lambda: self._parse(words, goals, budget).explanation)

        return Parse(words, forest, explain, reached=forest.reached)

    def _explain(
        self, words: Sequence[str], goals: Sequence[Graph] | None, seen_from: Span, forest: Forest
    ) -> Explanation:
        from .explaining.attempts import Failure
        from .explaining.relaxations import explain_no_analysis

        templates = self._compilation.declarations.templates
        return explain_no_analysis(
            Failure(tuple(words), goals or self._goals(None), self._parser, forest, templates, seen_from)
        )

    def _goals(self, start: str | None) -> list[Graph]:
        return [each.graph for each in self._model.starts] if start is None else self._categories(start)

    @cached_property
    def _cases(self) -> tuple[list[Case], list[Diagnostic]]:
        return cases_of(self._statements, self._compilation.declarations, self._files)

    def _categories(self, text: str) -> list[Graph]:
        from headcorner_syntax.hcg.parser import read_category

        statement = read_category(text)
        statement.source, statement.offset = Source("", text), 0
        if isinstance(statement, Broken):
            raise GrammarError(f"{quote(text)} is not a category: {statement.message}")
        try:
            return category_copies(statement, statement.category, self._compilation.declarations)
        except StatementError as error:
            raise GrammarError(
                f"{quote(text)} is not a category: {str(error) or 'its template has an error'}"
            ) from None

    def _missing_start(self) -> list[Diagnostic]:
        document, span = self._gathered.documents[0], self._top
        if document.notation != "hcg":
            broken = any(isinstance(statement, Broken) for statement in document.statements)
            lack = _LACKS.get(document.notation, "this file has no productions")
            return [] if broken else [Diagnostic("missing-start", lack, span)]
        state = "has no `start`, and no grammar includes it" if document.statements else "has no statements"
        return [
            Diagnostic("missing-start", f"this file {state}; say what a sentence is, as in `start S`", span)
        ]


def load(path: str | os.PathLike[str]) -> Grammar:
    """Reads a grammar, and the files that it includes. The suffix picks the notation."""
    try:
        return Grammar(os.fspath(path), Files())
    except UnreadableError as error:
        raise GrammarError(f"{os.fspath(path)} {error}") from None


def loads(text: str, notation: str = "hcg") -> Grammar:
    """Reads a grammar from text. Files that it names are sought in the working folder."""
    if notation not in NOTATIONS:
        raise GrammarError(f"there is no notation {quote(notation)}: use {listing(NOTATIONS, 'or')}")
    files = Files()
    files.open("<text>", text, notation)
    return Grammar("<text>", files)
