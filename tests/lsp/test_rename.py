import re

import pytest
from pygls.exceptions import JsonRpcException

from lsp.editor import ONE_SERVER
from lsp.grammars import EXAMPLES, GAPS, NLTK, TREES

pytestmark = ONE_SERVER


async def renamed(editor, uri, context, name):
    editor.apply(await editor.ask("rename", uri, context, new_name=name))
    return editor.texts[uri]


@pytest.mark.parametrize(
    ("name", "text", "context"),
    [
        *(
            ("g.hcg", GAPS, context)
            for context in (
                "¦num",
                "¦sg",
                "¦V",
                "¦NP",
                "¦noun",
                "¦before",
                "¦core",
                "¦gap",
                "¦subj",
                "¦kim",
                "¦drops",
            )
        ),
        *(("g.fcfg", NLTK, context) for context in ("¦NUM", "¦NP", "¦cats", "¦FIN")),
        ("g.hcg", TREES, "¦adverb"),
    ],
    ids=lambda value: value if "\n" not in value else "",
)
async def test_every_use_of_a_name_changes(editor, name, text, context):
    old = context.removeprefix("¦")
    first = re.search(rf"\b{old}\b", text).start()
    found = await renamed(editor, editor.open(name, text), f"{text[:first]}¦", "𝓃ew")
    assert found == re.sub(rf"\b{old}\b", "𝓃ew", text)


async def test_a_variable_changes_only_in_its_statement(editor):
    uri = editor.open("g.hcg", GAPS)
    prepared = await editor.ask("prepareRename", uri, "noun(?¦n)")
    assert (prepared.placeholder, editor.marked(uri, prepared.range)) == ("?n", "?n")
    found = await renamed(editor, uri, "noun(?¦n)", "?m")
    assert found == GAPS.replace("noun(?n) = NP[num=?n", "noun(?m) = NP[num=?m")


async def test_a_name_is_quoted_where_it_has_to_be(editor):
    found = await renamed(editor, editor.open("g.hcg", GAPS), "k¦im", "k.m")
    assert found == GAPS.replace("kim:", '"k.m":').replace("kim eats", "k.m eats")


async def test_an_op_changes_with_the_atoms_that_choose_it(editor):
    text = "op right(h, a) = h a\nrule S -> *h:V[order=?op] a:N yields ?op(h, a)\nword v: V[order=right]\n"
    assert await renamed(editor, editor.open("g.hcg", text), "op ri¦ght", "r") == text.replace("right", "r")


async def test_it_reaches_each_grammar_that_shares_a_file_with_the_name(editor):
    rules = 'start S\ninclude "words.hcg"\nrule S -> *V[tense=past] Adv\n'
    first, second = editor.save("a.hcg", rules), editor.save("b.hcg", rules)
    words = editor.save("words.hcg", "word ran: V[tense=past]\n")
    editor.save("unrelated.hcg", "start V[tense=past]\n")
    editor.open("a.hcg")
    assert set((await editor.ask("rename", first, "ten¦se", new_name="t")).changes) == {first, second, words}
    assert set((await editor.ask("rename", first, "A¦dv", new_name="A")).changes) == {first}


@pytest.mark.parametrize(
    ("more", "context", "name", "reason"),
    [
        ("", "pred:V¦P", "NP", "already a category `NP`"),
        ("", "k¦im", "two words", "one word"),
        ("word x: [cat=V]", "[c¦at=", "sort", "built in"),
        ("word x: NP[wh=", "+w¦h", "q", "cannot be read"),
    ],
)
async def test_it_refuses_to_change_the_meaning(editor, more, context, name, reason):
    with pytest.raises(JsonRpcException, match=reason):
        await editor.ask("rename", editor.open("g.hcg", GAPS + more), context, new_name=name)


async def test_the_dutch_example_still_passes(editor):
    uri = editor.open("dutch.hcg", (EXAMPLES / "dutch.hcg").read_text(encoding="utf-8"))
    before = await editor.lenses(uri)
    for context in ("start Cl¦ause", "V[nee¦ds", "=fin¦ite", "word p¦iet", "=p¦iet", "low.bef¦ore", "*h¦igh"):
        await renamed(editor, uri, context, f"new{editor.versions[uri]}")
    assert await editor.lenses(uri) == before
    assert await editor.diagnostics(uri) == []
