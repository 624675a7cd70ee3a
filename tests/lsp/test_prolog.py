import pytest
from pygls.exceptions import JsonRpcException

from lsp.editor import ONE_SERVER

pytestmark = ONE_SERVER
PROLOG = """\
top(x(s, _)).
string(x(_, Words-[]), Words).
rule(x(vp, Head), x(s, Whole), [x(np, Arg)]) :-
    join(Arg, Head, Whole).
join(A-B, B-C, A-C).
rule(x(np, [Name|T]-T)) :- name(Name).
name(kim).
name('𝒜𝓃𝓃').
rule(x(np, [new, york|T]-T)).
rule(x(vp, [sleeps|T]-T)).
% test "𝒜𝓃𝓃 sleeps"
% test *"kim new york"
"""


def opened(editor, text=PROLOG):
    return editor.open("g.pl", text, "headcorner-pl")


async def test_tests_have_lenses_and_previews(editor):
    uri = opened(editor)
    await editor.diagnostics(uri)
    assert await editor.lenses(uri) == ["✓ 1 analysis", "✓ no analysis"]
    top = (await editor.preview(uri, "% te¦st")).picture.nodes[0]
    assert top.origins[0].location.range.start.line == 2
    assert (await editor.preview(uri, "¦top", sentence="kim sleeps")).test == '% test "kim sleeps" parses 1'


@pytest.mark.parametrize(
    ("context", "expected"),
    [
        ("jo¦in(Arg", ["«join»(A-B, B-C, A-C)."]),
        (":- na¦me", ["«name»(kim).", "«name»('𝒜𝓃𝓃')."]),
        ("Head, Wh¦ole)", ["rule(x(vp, Head), x(s, «Whole»), [x(np, Arg)]) :-"]),
        ('"𝒜𝓃¦𝓃 ', ["name(«'𝒜𝓃𝓃'»)."]),
        ("new yo¦rk", ["rule(x(np, [new, «york»|T]-T))."]),
    ],
)
async def test_definitions(editor, context, expected):
    assert editor.shown(await editor.ask("definition", opened(editor), context)) == expected


async def test_references(editor):
    uri = opened(editor)
    assert editor.shown(await editor.references(uri, "¦join(A-B", False)) == ["    «join»(Arg, Head, Whole)."]
    assert len(await editor.references(uri, "[sleeps|¦T")) == 2


@pytest.mark.parametrize(
    ("context", "expected"),
    [
        ("ru¦le(x(vp, Head", "rule x(s, _) -> x(np, _) *x(vp, _)"),
        ("[Na¦me", "word kim: x(np, _)\nword 𝒜𝓃𝓃: x(np, _)"),
        ("jo¦in(Arg", "```prolog\njoin(A-B, B-C, A-C).\n```"),
        ("na¦me(kim", "name/1 has 2 clauses, and 1 call."),
        ('"k¦im new', "```hcg\nword kim: x(np, _)\n```"),
    ],
)
async def test_hover(editor, context, expected):
    assert expected in await editor.hover(opened(editor), context)


async def test_the_outline_has_each_clause_once(editor):
    assert [each.name for each in await editor.ask("documentSymbol", opened(editor))][:9] == [
        *("top/1", "string/2", "rule/3", "join/3", "kim, 𝒜𝓃𝓃", "name/1", "name/1", "new york", "sleeps")
    ]


async def test_only_a_variable_is_renamed_and_only_to_a_variable(editor):
    uri = opened(editor)
    edit = await editor.ask("rename", uri, "Wh¦ole", new_name="All")
    assert editor.edited(uri, edit.changes[uri]) == PROLOG.replace("Whole", "All")
    for context, name in [("Wh¦ole", "all"), ("Wh¦ole", "Arg"), ("jo¦in", "glue"), ('"k¦im', "lee")]:
        with pytest.raises(JsonRpcException, match=r"cannot be|already"):
            await editor.ask("rename", uri, context, new_name=name)


async def test_a_mistake_is_on_its_clause_and_the_rest_still_serves(editor):
    uri = opened(editor, PROLOG.replace("join(Arg", "jion(Arg") + "name(lee.\n")
    found = await editor.diagnostics(uri, "undefined-name", "syntax-error")
    assert editor.marked(uri, found[0].range) == "jion"
    assert len(await editor.references(uri, "[x(np, A¦rg")) == 2


async def test_fixes_are_in_prolog(editor):
    uri = opened(editor, PROLOG + 'rule(x(Any, [so|T]-T)).\n% test "kim sleps"\n')
    singleton, unknown = await editor.diagnostics(uri, "singleton-variable", "unknown-word")
    fixes = await editor.fixes(uri, unknown.range)
    assert list(fixes) == ['Change to "sleeps"', "Ignore unknown-word here"]
    editor.apply(fixes['Change to "sleeps"'].edit)
    await editor.diagnostics(uri, "singleton-variable")
    editor.apply((await editor.fixes(uri, singleton.range))["Change to `_`"].edit)
    await editor.diagnostics(uri)
