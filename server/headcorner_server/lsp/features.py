"""Puts a server together from its features."""

from __future__ import annotations

from . import synchronisation
from .server import GrammarServer


def create_server() -> GrammarServer:
    server = GrammarServer()
    for feature in (synchronisation,):
        feature.register(server)
    return server
