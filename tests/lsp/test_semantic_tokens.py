from lsprotocol import types

from headcorner_server.lsp.semantic_tokens import LEGEND
from lsp.editor import ONE_SERVER

pytestmark = ONE_SERVER


def decoded(editor, uri, tokens):
    found, line, column = [], 0, 0
    for down, across, length, kind, _ in zip(*[iter(tokens.data)] * 5, strict=True):
        line, column = line + down, across + (0 if down else column)
        stretch = types.Range(types.Position(line, column), types.Position(line, column + length))
        found.append(f"{editor.marked(uri, stretch)}:{LEGEND.token_types[kind]}")
    return " ".join(found)


async def test_each_name_has_its_kind_and_a_keyword_is_one_only_in_its_place(editor):
    uri = editor.open("g.hcg", "word 𝒜𝓃𝓃, word: NP[head=sg, f=?x] & @t #𝒸\r\n#d\r\nrule [\r\n")
    assert decoded(editor, uri, await editor.ask("semanticTokens/full", uri)) == (
        "word:keyword 𝒜𝓃𝓃:string word:string NP:type head:property sg:enumMember f:property ?x:variable "
        "t:macro #𝒸:comment #d:comment rule:keyword"
    )


async def test_nltk_notation_with_a_test_in_a_comment(editor):
    uri = editor.open("g.fcfg", "#c\nS[F=a] -> '𝒶' B\n# test \"𝒶\" todo\n")
    assert decoded(editor, uri, await editor.ask("semanticTokens/full", uri)) == (
        "#c:comment S:type F:property a:enumMember 𝒶:string B:type "
        "# :comment test:keyword 𝒶:string todo:keyword"
    )


async def test_a_range(editor):
    uri = editor.open("g.hcg", "start A\nstart B\nstart C\nstart D\n")
    stretch = types.Range(types.Position(1, 0), types.Position(1, 6))
    assert decoded(editor, uri, await editor.ask("semanticTokens/range", uri, range=stretch)) == (
        "start:keyword B:type"
    )
