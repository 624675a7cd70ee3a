"""`headcorner convert`: a grammar of another notation, as .hcg."""

from argparse import Namespace

from headcorner.conversion.converter import Converter
from headcorner.diagnostics import in_order

from .loading import load_reporting_errors, print_errors
from .terminal import complain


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
    print_errors(in_order(converter.diagnostics))
    return int(failed or bool(converter.diagnostics))
