from lsprotocol import types

from lsp.editor import ONE_SERVER
from lsp.grammars import GAPS, NLTK

pytestmark = ONE_SERVER


async def test_document_symbols(editor):
    uri = editor.open("g.hcg", GAPS + "word broken: [\n")
    symbols = {each.name: each for each in await editor.ask("documentSymbol", uri)}
    assert list(symbols)[4:] == [
        *("noun", "before", "clause", "VP -> *V NP", "gap", "every V sponsors gap"),
        *("𝒜𝓃𝓃, kim", "cats", "𝓈ees, eats", 'test "𝒜𝓃𝓃 𝓈ees cats"', 'test "kim eats"'),
    ]
    word = symbols["𝒜𝓃𝓃, kim"]
    assert editor.marked(uri, word.range) == "word 𝒜𝓃𝓃, kim: @noun(sg)"
    assert editor.marked(uri, word.selection_range) == "𝒜𝓃𝓃"


async def test_nltk_productions_are_named_without_their_features(editor):
    symbols = await editor.ask("documentSymbol", editor.open("g.fcfg", NLTK))
    assert [each.name for each in symbols[1:4]] == ["S -> NP VP", "VP -> V NP", "NP -> '𝒜𝓃𝓃' | 'kim'"]


async def test_workspace_symbols_are_found_in_files_that_are_not_open(editor):
    editor.save("a.hcg", GAPS)
    editor.save("b.fcfg", NLTK)
    found = await editor.client.workspace_symbol_async(types.WorkspaceSymbolParams("KI"))
    assert editor.shown(each.location for each in found) == [
        "word 𝒜𝓃𝓃, «kim»: @noun(sg)",
        "NP[NUM=sg] -> '𝒜𝓃𝓃' | '«kim»'",
    ]


async def test_comments_long_statements_and_runs_of_one_kind_fold(editor):
    uri = editor.open("g.hcg", "# a\n# b\nrule S ->\n  *A B\n\nword a: A\nword b: B\nword c: B\nstart S\n")
    found = await editor.ask("foldingRange", uri)
    assert [(each.start_line, each.end_line, each.kind) for each in found] == [
        (0, 1, "comment"),
        (2, 3, None),
        (5, 7, "region"),
    ]


async def test_a_large_lexicon_is_left_out_of_the_outline(editor):
    uri = editor.open("g.cfg", "S -> N N\n" + "".join(f"N -> 'w{n}'\n" for n in range(2_100)))
    assert [each.name for each in await editor.ask("documentSymbol", uri)] == ["S -> N N"]
