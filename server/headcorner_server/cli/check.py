"""`headcorner check`: lint grammars and run their tests."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from headcorner import Diagnostic, Grammar, Report, Span, TestResult
from headcorner.diagnostics import in_order
from headcorner.files import Files
from headcorner.parsing.parser import DEFAULT_BUDGET, collector_paused
from headcorner.projects import grammar_files, grammars_among
from headcorner_syntax.decoding import UnreadableError
from headcorner_syntax.source import Source

from .terminal import Progress, Style, complain


def run(options: Namespace) -> int:
    files = Files()
    diagnostics: list[Diagnostic] = []
    tests: list[TestResult] = []
    checked = []
    with Progress() as progress, collector_paused():
        named = options.paths or ["."]
        paths, problems = _expand(named, files)
        progress.show("reading")
        for path in grammars_among(paths, files):
            progress.show(f"checking {path}")
            try:
                grammar = Grammar(path, files)
            except UnreadableError as error:
                if path in named and error.code != "too-large":
                    problems.append(f"{path} {error}")
                    continue
                diagnostics.append(Diagnostic(error.code, f"this file {error}", Span(Source(path, ""), 0, 0)))
            else:
                report = grammar.check(
                    tests=not options.no_tests,
                    budget=options.budget or DEFAULT_BUDGET,
                    progress=partial(_show_test, progress, path),
                )
                diagnostics += report.diagnostics
                tests += report.tests
            checked.append(path)
    report = Report(in_order(diagnostics), tests)
    for problem in problems:
        complain(problem)
    if checked or options.format != "text":
        render = import_module(f"{__package__}.reports.{options.format}").render
        print(render(report, checked, Style(sys.stdout)))
    failing = ("error", "warning") if options.strict else ("error",)
    return 2 if problems else int(any(diagnostic.severity in failing for diagnostic in report.diagnostics))


def _show_test(progress: Progress, path: str, done: int, total: int) -> None:
    progress.show(f"{path}: test {done + 1} of {total}")


def _expand(named: Sequence[str], files: Files) -> tuple[list[str], list[str]]:
    """The files that the arguments stand for, and a complaint about each folder that has none."""
    paths, problems = [], []
    for path in named:
        found = list(grammar_files(path, files)) if os.path.isdir(path) else [path]
        paths += found
        if not found:
            problems.append(f"there is no grammar in the folder {path}")
    return paths, problems
