import pytest

from lsp.editor import ONE_SERVER

pytestmark = ONE_SERVER
FILES = [
    ("script.pl", "use strict;\nmy $x = 1.5;\nprint $x . 'a';\n", "perl", "headcorner-pl"),
    ("pom.xml", "<project>\n<entry/><lemma/>\n</project>\n", "xml", "headcorner-xml"),
    ("setup.cfg", "[metadata]\nname = x\n[options]\n", "dosini", "nltk-cfg"),
]


@pytest.mark.parametrize(("name", "text", "theirs", "ours"), FILES, ids=[each[0] for each in FILES])
async def test_another_tool_s_file_gets_one_message_and_only_in_our_language(
    editor, name, text, theirs, ours
):
    editor.save(name, text)
    uri = editor.open(name, language=theirs)
    assert await editor.lenses(uri) == []
    await editor.diagnostics(uri)
    assert not await editor.ask("documentSymbol", uri)
    editor.close(uri)
    (found,) = await editor.diagnostics(editor.open(name, language=ours), "unsupported")
    assert "is not a grammar" in found.message


async def test_a_file_is_checked_as_soon_as_it_looks_like_a_grammar(editor):
    uri = editor.open("g.cfg", "S ", "dosini")
    await editor.diagnostics(uri)
    editor.change(uri, "S -> 'a'\n# test \"b\"\n")
    await editor.diagnostics(uri, "unknown-word")
