"""`headcorner convert`: a grammar of another notation, as .hcg."""

import sys
from argparse import Namespace

from headcorner.conversion.converter import Converter
from headcorner.diagnostics import in_order

from .loading import load_reporting_errors
from .reports.text import diagnostic_text
from .terminal import Style, complain


def run(options: Namespace) -> int:
    grammar, failed = load_reporting_errors(
        options.grammar, needs_start=options.grammar.lower().endswith(".xml")
    )
    documents = grammar._gathered.documents
    if all(each.notation == "hcg" for each in documents):
        complain(f"{options.grammar} is in .hcg already, and so is all that it includes")
        return 2
    converter = Converter(documents, grammar._statements, grammar._compilation)
    print(converter.text(), end="")
    for diagnostic in in_order(converter.diagnostics):
        print(diagnostic_text(diagnostic, Style(sys.stderr)) + "\n", file=sys.stderr)
    return int(failed or bool(converter.diagnostics))
