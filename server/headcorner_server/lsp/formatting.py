"""Formatting."""

from __future__ import annotations

from lsprotocol import types

from headcorner import Span
from headcorner_syntax.formatting import format_text

from .edits import Edit
from .server import GrammarServer


def register(server: GrammarServer) -> None:
    @server.feature(types.TEXT_DOCUMENT_FORMATTING)
    def formatting(params: types.DocumentFormattingParams) -> list[types.TextEdit]:
        document = server.document(params)
        source = document.source
        text = format_text(source, document.notation)
        if text is None or text == source.text:
            return []
        _, start, end, length = Edit.between(source.path, source.text, text)
        return [server.buffers.text_edit(Span(source, start, end), text[start : start + length])]
