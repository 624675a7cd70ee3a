"""An editor with few capabilities, which counts columns in bytes."""

from lsprotocol import types

from lsp.editor import EVERYTHING, ONE_SERVER
from lsp.grammars import GAPS

pytestmark = ONE_SERVER
CAPABILITIES = types.ClientCapabilities(
    text_document=types.TextDocumentClientCapabilities(
        hover=types.HoverClientCapabilities(content_format=[types.MarkupKind.PlainText])
    ),
    general=types.GeneralClientCapabilities(position_encodings=[types.PositionEncodingKind.Utf8]),
)


async def test_outcomes_are_hints_where_there_are_no_lenses(editor):
    hints = await editor.ask("inlayHint", editor.open("g.hcg", GAPS), range=EVERYTHING)
    assert [each.label for each in hints] == ["✓ 1 analysis"] * 2


async def test_symbols_are_a_flat_list(editor):
    uri = editor.open("g.hcg", GAPS)
    assert {each.location.uri for each in await editor.ask("documentSymbol", uri)} == {uri}


async def test_a_hover_is_plain_text_and_columns_are_bytes(editor):
    uri = editor.open("g.hcg", "word 𝒜𝓃𝓃, kim: NP[num=sg]\n")
    start = len("word 𝒜𝓃𝓃, ".encode())
    found = await editor.ask("hover", uri, position=types.Position(0, start + 1))
    assert found.contents.value == "word kim: NP[num=sg]"
    assert (found.range.start.character, found.range.end.character) == (start, start + 3)
