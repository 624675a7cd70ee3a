import pytest
from lsprotocol import types

from lsp.editor import ONE_SERVER
from lsp.grammars import GAPS, NLTK, TREES

pytestmark = ONE_SERVER


@pytest.mark.parametrize(
    ("text", "context", "expected"),
    [
        (GAPS, "kim: @no¦un", "template «noun»("),
        (GAPS, "yields be¦fore", "op «before»("),
        (GAPS, "before(pr¦ed", "*«pred»:VP"),
        (GAPS, "V.co¦re", "*«core»"),
        (GAPS, "sponsors g¦ap", "empty «gap»:"),
        (GAPS, "V[n¦um=sg", "feature «num»:"),
        (GAPS, "V[num=s¦g", "feature num: «sg»|pl"),
        (GAPS, "VP[num=?¦n]", "subj:NP[num=«?n»]"),
        (GAPS, "pred:V¦P", "rule «VP» ->"),
        (GAPS, '"k¦im eats"', "word 𝒜𝓃𝓃, «kim»:"),
        (TREES, "V anchors ve¦rbs", "family «verbs»:"),
        (TREES, "{SA adv¦erb}", "tree «adverb»:"),
        ("template n = N[]\nword a: @n\nstart N", "start ¦N", "template n = «N»[]"),
        ("module top: s: S\nmodule low extends top", "extends t¦op", "module «top»:"),
        ("module top: s: S\nmodule low: v: V, s > v", ", ¦s > v", "top: «s»: S"),
    ],
    ids=lambda value: value if "¦" in value else "",
)
async def test_definition(editor, text, context, expected):
    (line,) = editor.shown(await editor.ask("definition", editor.open("g.hcg", text), context))
    assert expected in line


async def test_definition_and_references_across_files_and_notations(editor):
    words = editor.save("words.fcfg", NLTK)
    editor.save("good.txt", "𝒜𝓃𝓃 sees kim\n")
    uri = editor.open("g.hcg", 'include "words.fcfg"\ntests "good.txt"\ntest "kim sees cats"\n')
    assert [each.uri for each in await editor.ask("definition", uri, '"wor¦ds')] == [words]
    assert editor.shown(await editor.ask("definition", uri, '"k¦im')) == ["NP[NUM=sg] -> '𝒜𝓃𝓃' | '«kim»'"]
    assert editor.shown(await editor.references(uri, '"k¦im', declarations=False)) == [
        'test "«kim» sees cats"',
        "𝒜𝓃𝓃 sees «kim»",
    ]


async def test_a_variable_is_local_to_its_statement(editor):
    uri = editor.open("g.fcfg", NLTK)
    assert editor.shown(await editor.references(uri, "S -> NP[NUM=?¦n]")) == [
        "S -> NP[NUM=«?n»] VP[NUM=?n]",
        "S -> NP[NUM=?n] VP[NUM=«?n»]",
    ]


async def test_highlights_tell_the_definition_from_the_uses(editor):
    uri = editor.open("g.hcg", GAPS)
    found = await editor.ask("documentHighlight", uri, '"𝒜𝓃𝓃 𝓈e¦es')
    assert [(editor.marked(uri, each.range), each.kind) for each in found] == [
        ("𝓈ees", types.DocumentHighlightKind.Write),
        ("𝓈ees", types.DocumentHighlightKind.Read),
    ]


async def test_a_keyword_leads_nowhere(editor):
    assert await editor.ask("definition", editor.open("g.hcg", GAPS), "st¦art") is None
