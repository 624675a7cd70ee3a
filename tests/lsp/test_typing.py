"""No request fails on a text that is half written."""

import asyncio

import pytest
from lsprotocol import types

from lsp.editor import EVERYTHING, ONE_SERVER
from lsp.grammars import GAPS, NLTK

pytestmark = ONE_SERVER


@pytest.mark.parametrize(("name", "text"), [("g.hcg", GAPS), ("g.fcfg", NLTK)], ids=["hcg", "fcfg"])
async def test_a_grammar_is_typed_in_character_by_character(editor, name, text):
    uri = editor.open(name, "")
    for length in range(1, len(text) + 1):
        editor.change(uri, text[:length])
        cursor = text[:length] + "¦"
        at = editor.at(uri, cursor)
        await asyncio.gather(
            *(editor.ask(f, uri, cursor) for f in ("completion", "hover", "definition", "documentHighlight")),
            *(
                editor.ask(f, uri)
                for f in ("documentSymbol", "foldingRange", "semanticTokens/full", "codeLens")
            ),
            editor.references(uri, cursor),
            editor.ask("inlayHint", uri, range=EVERYTHING),
            editor.ask("formatting", uri, options=types.FormattingOptions(2, True)),
            editor.fixes(uri, types.Range(at, at)),
        )
    assert await editor.diagnostics(uri) == []
    assert set(await editor.lenses(uri)) == {"✓ 1 analysis"}
