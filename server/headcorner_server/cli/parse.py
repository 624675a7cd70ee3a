"""`headcorner parse`: parse sentences and draw their trees."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator

from headcorner import GrammarError, Parse
from headcorner.parsing.parser import DEFAULT_BUDGET

from .analyses import as_json, as_text
from .loading import load_reporting_errors
from .pictures import as_document
from .sentences import read_lines
from .terminal import Progress, Style


def run(options: Namespace) -> int:
    grammar, failed = load_reporting_errors(options.grammar, needs_start=options.start is None)
    if objection := grammar._objection(options.strategy):
        raise GrammarError(objection)
    if not options.sentences and sys.stdin and sys.stdin.isatty():
        print("Type a sentence on each line. Ctrl-D ends.", file=sys.stderr)
    elif len(options.sentences) > 1 and all(len(each.split()) == 1 for each in options.sentences):
        print("Each argument is a sentence; put one of several words in quotes.", file=sys.stderr)

    def parses() -> Iterator[Parse]:
        nonlocal failed
        for number, sentence in enumerate(options.sentences or read_lines()):
            progress.show(f"sentence {number + 1}: {sentence}")
            parse = grammar.parse(
                sentence,
                start=options.start,
                budget=options.budget or DEFAULT_BUDGET,
                strategy=options.strategy,
            )
            failed |= parse.status != "complete" or not parse.count
            yield parse
            sys.stdout.flush()

    with Progress() as progress:
        for text in _rendered(parses(), options):
            progress.clear()
            print(text)
    return int(failed)


def _rendered(parses: Iterator[Parse], options: Namespace) -> Iterator[str]:
    if options.format not in ("text", "json"):
        yield from as_document(
            (parse.answer(options.max_analyses, options.derivation) for parse in parses), options.format
        )
        return
    style = Style(sys.stdout)
    render = as_json if options.format == "json" else as_text
    for number, parse in enumerate(parses):
        if number and options.format == "text" and options.max_analyses:
            yield ""
        yield from render(parse, options.max_analyses, options.stats, style)
