"""`headcorner parse`: parse sentences and draw their trees."""

from __future__ import annotations

import sys
from argparse import Namespace

from headcorner.parsing.parser import DEFAULT_BUDGET

from .analyses import as_json, as_text
from .loading import load_reporting_errors
from .sentences import read_lines
from .terminal import Progress, Style


def run(options: Namespace) -> int:
    grammar, failed = load_reporting_errors(options.grammar, needs_start=options.start is None)
    style = Style(sys.stdout)
    render = as_json if options.format == "json" else as_text
    if not options.sentences and sys.stdin and sys.stdin.isatty():
        print("Type a sentence on each line. Ctrl-D ends.", file=sys.stderr)
    elif len(options.sentences) > 1 and all(len(each.split()) == 1 for each in options.sentences):
        print("Each argument is a sentence; put one of several words in quotes.", file=sys.stderr)
    with Progress() as progress:
        for number, sentence in enumerate(options.sentences or read_lines()):
            progress.show(f"sentence {number + 1}: {sentence}")
            parse = grammar.parse(sentence, start=options.start, budget=options.budget or DEFAULT_BUDGET)
            failed |= parse.status != "complete" or not parse.count
            if number and options.format == "text" and options.max_analyses:
                progress.clear()
                print()
            for text in render(parse, options.max_analyses, options.stats, style):
                progress.clear()
                print(text)
            sys.stdout.flush()
    return int(failed)
