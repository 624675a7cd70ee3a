import asyncio

import pytest

from lsp.editor import ONE_SERVER
from lsp.grammars import MODULES, TREES

pytestmark = ONE_SERVER
LTAG = TREES + 'word kim: NP\nword often: Adv anchors adverb\ntest "kim often 𝓈ees kim"\n'
DEAD = MODULES + "module never extends subject:\n  v < subj, subj < v\n"


def labels(view):
    return [node.label for node in view.picture.nodes]


def origins(view, label):
    return [each.message for each in view.picture.nodes[labels(view).index(label)].origins]


async def test_a_test_has_its_derived_tree_and_its_derivation(editor):
    uri = editor.open("g.hcg", LTAG)
    derived, derivation = [
        await editor.preview(uri, "te¦st", view=each) for each in ("derived", "derivation")
    ]
    assert (derived.hasDerivation, labels(derived)) == (True, ["S", "NP", "VP", "Adv", "VP", "V", "NP"])
    assert labels(derivation) == [
        *("transitive[𝓈ees]", "NP[kim] (subst 1)", "adverb[often] (adj 2)", "NP[kim] (subst 2.2)")
    ]


@pytest.mark.parametrize(
    ("context", "title", "expected"),
    [
        ("Adv¦<>", "tree adverb", ["VP", "Adv◇", "VP*"]),
        ("fam¦ily", "family verbs", ["S", "NP↓", "VP{SA adverb}", "V◇", "NP↓"]),
        ("Adv anch¦ors", "word often", ["VP", "Adv◇", "VP*"]),
    ],
)
async def test_a_statement_shows_its_elementary_trees(editor, context, title, expected):
    uri = editor.open("g.hcg", LTAG)
    view = await editor.preview(uri, context)
    assert (view.title, view.total, view.hasDerivation, labels(view)) == (title, "1", False, expected)
    assert editor.marked(uri, view.location.range) == title.split()[1]
    assert await editor.preview(uri, "word k¦im") is None


async def test_a_module_s_trees_are_paged(editor):
    uri = editor.open("g.hcg", MODULES)
    views = [await editor.preview(uri, "s > ¦subj", index=index) for index in (0, 1, 7)]
    assert [(each.summary, each.index, each.hasNext, labels(each)) for each in views] == [
        ("2 trees\nbefore", 0, True, ["S", "NP↓", "V◇"]),
        *[("2 trees\nafter", 1, False, ["S", "V◇", "NP↓"])] * 2,
    ]


async def test_a_lexeme_shows_the_form_at_the_cursor_under_the_anchor(editor):
    view = await editor.preview(editor.open("g.hcg", MODULES), "𝓅a¦rt")
    assert (view.title, view.total) == ("lexeme 𝓅art", "2")
    assert "𝓅art" in view.picture.svg


async def test_each_node_of_a_parse_leads_to_its_modules(editor):
    uri = editor.open("g.hcg", MODULES)
    derived, derivation = [
        await editor.preview(uri, "te¦st", view=each) for each in ("derived", "derivation")
    ]
    assert origins(derived, "V") == ["the module clause", "the module before", "its entry"]
    assert origins(derivation, "before[dort]") == [
        "the module clause",
        "the module subject",
        "the module before",
    ]


@pytest.mark.parametrize(
    ("more", "context", "code"),
    [
        ("", "module ne¦ver", "dead-module"),
        ("module lost extends missing\n", "module lo¦st", "undefined-name"),
        ("module a extends subject:\n  v < v\nmodule b extends a\n", "module ¦a ", "dead-module"),
        ("lexeme table: [pos=noun]\n", "ta¦ble", "unanchored-lexeme"),
        ("tree bad: (S NP*)\nfamily all: bad\n", "family a¦ll", "bad-tree"),
    ],
)
async def test_where_there_is_no_tree_the_reason_is_shown(editor, more, context, code):
    uri = editor.open("g.hcg", DEAD + more)
    view = await editor.preview(uri, context)
    assert (view.summary, view.total, view.picture, view.explanation.code) == ("no tree", "0", None, code)
    assert view.explanation.message in await editor.hover(uri, context)


async def test_lenses_count_trees_and_follow_an_edit(editor):
    uri = editor.open("g.hcg", MODULES)
    assert await editor.lenses(uri) == ["2 trees"] * 2 + ["1 tree"] * 3 + ["2 trees", "✓ 1 analysis"]
    editor.change(uri, MODULES.replace("v < subj", "v < subj, subj < v"))
    assert await editor.lenses(uri) == ["1 tree"] * 3 + ["no tree"] + ["1 tree"] * 2 + ["✓ 1 analysis"]


@pytest.mark.parametrize(
    ("grammar", "context", "expected"),
    [
        (LTAG, "tr¦ee adverb", ["Adv◇  VP*"]),
        (LTAG, "{SA adv¦erb", ["tree adverb: (VP Adv<> VP*)", "Adv◇  VP*"]),
        (LTAG, "family ver¦bs", ["The family verbs has 1 tree.", "transitive\n"]),
        (LTAG, "often 𝓈e¦es", ["word 𝓈ees: V anchors verbs", '"𝓈ees" anchors 1 tree.', "V◇"]),
        (MODULES, "anne do¦rt", ["lexeme dort: [pos=verb]", '"dort" anchors 1 tree.']),
        (
            MODULES,
            "module af¦ter",
            ["extends subject, and so clause.", "profile [+inverts, pos=verb]", "V◇  NP↓"],
        ),
        (MODULES, "module sub¦ject", ["before and after, which exclude", "2 lexical modules, with 2 trees"]),
    ],
    ids=lambda value: value if "¦" in value else "",
)
async def test_a_hover_draws_trees(editor, grammar, context, expected):
    text = await editor.hover(editor.open("g.hcg", grammar), context)
    assert [each for each in expected if each not in text] == []


async def test_a_hover_and_the_preview_do_not_overtake_each_other(editor):
    uri = editor.open("g.hcg", MODULES)
    view, text = await asyncio.gather(editor.preview(uri, "te¦st"), editor.hover(uri, "module af¦ter"))
    assert view.summary == "1 analysis"
    assert "V◇" in text


async def test_a_new_entry_is_a_lexeme_like_one_that_fits(editor):
    uri = editor.open("g.hcg", MODULES + 'test "surgit anne"\n')
    (unknown,) = await editor.diagnostics(uri, "unknown-word")
    editor.apply(
        next(e for title, e in (await editor.fixes(uri, unknown.range)).items() if "Add" in title).edit
    )
    assert "\nlexeme surgit: [pos=verb, +inverts]\n" in editor.texts[uri]
    await editor.diagnostics(uri)
