"""`headcorner server`: the language server on standard input and output."""

from __future__ import annotations

from argparse import Namespace

from ..lsp.features import create_server


def run(_options: Namespace) -> int:
    return create_server().serve()
