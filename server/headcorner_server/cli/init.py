"""`headcorner init`: a small grammar to start from."""

import os
from argparse import Namespace
from importlib.resources import files
from shlex import quote

from headcorner import GrammarError
from headcorner_syntax.notations import notation_of

from .terminal import visible


def run(options: Namespace) -> int:
    path = options.path if notation_of(options.path) else os.path.join(options.path, "grammar.hcg")
    path = os.path.normpath(path)
    if notation_of(path) != "hcg":
        raise GrammarError(f"{path} would be read in another notation; use the suffix .hcg")
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    try:
        with open(path, "x", encoding="utf-8") as file:
            file.write((files(__package__) / "first.hcg").read_text(encoding="utf-8"))
    except FileExistsError:
        raise GrammarError(f"{path} is there already, and is left as it is; name another file") from None
    shown = visible(quote(path))
    print(f'wrote {shown}; try\n  headcorner check {shown}\n  headcorner parse {shown} "the cats see a dog"')
    return 0
