import pytest
from lsprotocol import types

from lsp.editor import ONE_SERVER

pytestmark = ONE_SERVER


async def edits_for(editor, uri):
    return await editor.ask("formatting", uri, options=types.FormattingOptions(2, True))


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [
        ("g.hcg", "word 𝒜𝓃𝓃 ,kim:NP[num = sg]", "word 𝒜𝓃𝓃, kim: NP[num=sg]\n"),
        ("g.hcg", "\ufeffstart   S\r\n\r\n\r\n\r\nword a:S  \r\n\r\n", "\ufeffstart S\r\n\r\nword a: S\r\n"),
        ("g.hcg", "word  a :[\nstart   S\n", "word  a :[\nstart S\n"),
        ("g.fcfg", "S  ->  '𝒶'|B\n", "S -> '𝒶' | B\n"),
    ],
)
async def test_it_is_tidied_once(editor, name, before, after):
    uri = editor.open(name, before)
    assert editor.edited(uri, await edits_for(editor, uri)) == after
    editor.change(uri, after)
    assert not await edits_for(editor, uri)


async def test_a_line_that_is_in_order_is_not_touched(editor):
    uri = editor.open("g.hcg", "start  S\nword a: S\nword  b: S\n")
    assert [(e.range.start.line, e.range.end.line) for e in await edits_for(editor, uri)] == [(0, 0), (2, 2)]


async def test_a_file_of_sentences_is_left_alone(editor):
    assert not await edits_for(editor, editor.open("good.txt", "kim   sleeps", "plaintext"))
