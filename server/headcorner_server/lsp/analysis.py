"""In the worker: the grammars that the open buffers are part of, checked one layer at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from headcorner import Diagnostic, Grammar, Span, TestResult, cancellation
from headcorner.files import Files
from headcorner.parsing.parser import DEFAULT_BUDGET
from headcorner.projects import Projects
from headcorner_syntax.decoding import UnreadableError
from headcorner_syntax.notations import notation_of
from headcorner_syntax.source import Source

from .messages import Finished, Job, Places, Results

# Tests get this much work first, so that one that runs away holds up neither the others nor the lint.
_FIRST_BUDGET = 300_000


@dataclass
class Checked:
    """A grammar, and the tests that have been settled. A cancelled run takes up from here."""

    grammar: Grammar
    tests: dict[int, TestResult] = field(default_factory=dict)
    postponed: set[int] = field(default_factory=set)
    current: bool = True


class Analyst:
    def __init__(self) -> None:
        self._files = Files()
        self._projects = Projects(self._files)
        self._job = Job(0, {}, [])
        self._roots: list[str] = []
        self._checked: dict[str, Checked] = {}

    def take(self, job: Job) -> None:
        for path in self._job.texts.keys() - job.texts.keys():
            self._files.close(path)
        for path, buffer in job.texts.items():
            if self._job.texts.get(path) != buffer:
                self._files.open(path, *buffer)
        if job.texts == self._job.texts:
            self._projects.forget()
        self._job, self._projects.folders = job, job.folders
        self._outdate()

    def look_at_disk(self) -> bool:
        """Whether there is work to do. Not every editor reports changes on disk."""
        changed = self._files.changed_on_disk() or self._find_roots() != self._roots
        if changed:
            self._outdate()
        return changed

    def run(self) -> Iterator[Results | Finished]:
        self._roots = self._find_roots()
        self._checked = {root: each for root, each in self._checked.items() if root in self._roots}
        loaded = []
        for root in self._roots:
            try:
                checked = self._load(root)
            except UnreadableError as error:
                span = Span(Source(root, ""), 0, 0)
                yield self._results(root, "errors", [Diagnostic(error.code, f"this file {error}", span)])
                yield from (self._results(root, layer, []) for layer in ("tests", "lint"))
                continue
            loaded.append((root, checked))
            yield self._results(root, "errors", checked.grammar.errors)
            yield self._run_tests(root, checked, _FIRST_BUDGET)
        for root, checked in loaded:
            yield self._results(root, "lint", checked.grammar._lint)
        for root, checked in loaded:
            for number in sorted(checked.postponed):
                checked.tests[number] = checked.grammar._test(
                    checked.grammar._cases[0][number], DEFAULT_BUDGET
                )[0]
                checked.postponed.remove(number)
                yield self._run_tests(root, checked, _FIRST_BUDGET)
        yield Finished(self._job.generation, self._roots)

    def _outdate(self) -> None:
        for checked in self._checked.values():
            checked.current = False

    def _find_roots(self) -> list[str]:
        texts = self._job.texts
        inclusions = self._projects.inclusions(list(texts))
        roots = dict.fromkeys(root for path in texts for root in inclusions.outermost(path))
        return [root for root in roots if notation_of(root) or texts.get(root, ("", None))[1]]

    def _load(self, root: str) -> Checked:
        before = self._checked.get(root)
        if before is None or not before.current:
            self._checked[root] = Checked(Grammar(root, self._files, before.grammar if before else None))
        return self._checked[root]

    def _run_tests(self, root: str, checked: Checked, budget: int) -> Results:
        for number, case in enumerate(checked.grammar._cases[0]):
            if number not in checked.tests and number not in checked.postponed:
                cancellation.check()
                result, forest = checked.grammar._test(case, budget)
                if forest and not forest.finished:
                    checked.postponed.add(number)
                else:
                    checked.tests[number] = result
        return self._results(
            root, "tests", [each.diagnostic for each in checked.tests.values() if each.diagnostic]
        )

    def _results(self, root: str, layer: str, diagnostics: Iterable[Diagnostic]) -> Results:
        return Results(self._job.generation, root, layer, list(map(Places().finding, diagnostics)))
