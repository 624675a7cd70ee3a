import pytest

from lsp.editor import ONE_SERVER
from lsp.grammars import GAPS, NLTK, TREES

pytestmark = ONE_SERVER


@pytest.mark.parametrize(
    ("context", "expected"),
    [
        ("wo¦rd cats", "word cats: NP[num=pl, -wh]"),
        ("𝓈ees, ea¦ts", "word eats: V[+drops, num=sg]\n  sponsors gap  # by the `every` on line 12"),
        ('"𝒜𝓃𝓃 𝓈ees c¦ats"', "word cats: NP[num=pl, -wh]"),
        ("ru¦le VP", "rule VP[num=?a & (pl|sg)] -> *V[num=?a] NP"),
        ("ru¦le clause", "The mother shares num with its head."),
        ("yields bef¦ore", "op before(h, a) = a h.left, h.core"),
        ("kim: @no¦un", "template noun(?n) = NP[num=?n, -wh]"),
        ("empty g¦ap", "Sponsored by every V\\[+drops\\] (line 12)."),
        ("V[nu¦m=sg", "with the values sg (2) and pl (1)"),
        ("NP[+w¦h]", "with the values - (1) and + (1)"),
        ("*V N¦P", "The category NP has 5 uses, with the features num and wh."),
    ],
)
async def test_what_is_under_the_cursor(editor, context, expected):
    assert expected in await editor.hover(editor.open("g.hcg", GAPS), context)


async def test_the_range_is_the_name(editor):
    uri = editor.open("g.hcg", GAPS)
    assert editor.marked(uri, (await editor.ask("hover", uri, '"𝒜𝓃𝓃 𝓈e¦es')).range) == "𝓈ees"


async def test_a_test_shows_its_tree_or_why_it_fails(editor):
    uri = editor.open("g.hcg", GAPS + 'test "cats eats kim"\n')
    tree = await editor.hover(uri, 'te¦st "kim eats"')
    assert tree.startswith("✓ 1 analysis\n\n```text\n")
    assert "VP" in tree
    assert "would parse but for num" in await editor.hover(uri, 'te¦st "cats eats')


async def test_a_head_that_is_a_word_shares_nothing(editor):
    uri = editor.open("g.hcg", 'start S\nhead num\nrule S -> *"if" S\n')
    assert "shares" not in await editor.hover(uri, "ru¦le")


async def test_nltk_notation_and_trees(editor):
    assert "NP[NUM=sg]" in await editor.hover(editor.open("g.fcfg", NLTK), "'𝒜𝓃𝓃' | 'k¦im'")
    assert "family verbs: transitive" in await editor.hover(editor.open("t.hcg", TREES), "anchors ve¦rbs")


async def test_nothing_in_a_comment_or_a_broken_statement(editor):
    uri = editor.open("g.hcg", GAPS + "# kim\nword lee: NP[\n")
    assert [await editor.hover(uri, each) for each in ("# k¦im", "l¦ee")] == [None, None]
