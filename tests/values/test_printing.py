"""A printed value reads back as itself."""

import pytest

from headcorner.values.graphs import freeze
from headcorner.values.nodes import term
from headcorner.values.printing import category_text, label_of, value_text
from support import category, sound


@pytest.mark.parametrize(
    "text",
    [
        "NP",
        "[]",
        "V'[agr=[per=3], +fin, -inv]",
        '"a b"["c d"="e\\"f\\\\"]',
        '[a="_", b="", c="?x", d="<>"]',
        "[+cat]",
        "[cat=A|B]",
        "[cat=<>]",
        "kiss(john, _)",
        "[a=<>, b=<x, <y>>, c=<x, ..._>, d=<+, ->]",
        "[a=?a, b=?b, c=f(?a, ?b)]",
        "[a=?a & N[+f], b=?a]",
        "[a=?a & (1|2), b=?a, c=1|2]",
        "[a=f(?a & [+g]), b=f(?a)]",
        "[a=<x, ...?a>, b=?a]",
        "[a=NP[]]",
        "NP[+slash]",
    ],
)
def test_text_in_normal_form_prints_as_it_is(text):
    assert category_text(category(text)) == text


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("[z=1, cat=NP, a=+]", "NP[+a, z=1]"),
        ("NP & [p=3|1]", "NP[p=1|3]"),
        ("[a=?t & f(_), b=?t]", "[a=f(?a), b=f(?a)]"),
        ("<a, ...<b>>", "<a, b>"),
        ("f(" + ", ".join(f"?v{n}, ?v{n}" for n in range(60)) + ")", "f(?a, ?a, ?b, ?b"),
    ],
)
def test_other_text_prints_as_an_equal_value(text, printed):
    result = category_text(category(text))
    assert result.startswith(printed)
    assert freeze([category(result)]) == freeze([category(text)])


def test_a_feature_that_says_nothing_is_left_out():
    assert category_text(category("NP[num=_]")) == "NP"


def test_nltk_categories_show_only_a_slash_that_was_written():
    (analysis,) = sound("S -> A/B\nA/B -> 'a'", "fcfg").parse("a").analyses()
    assert [node.category for node in analysis.tree.walk()] == ["S", "A[slash=B[]]"]


def test_an_exponentially_long_text_is_cut():
    value = "x"
    for _ in range(100):
        value = term("f", [value, value])
    assert value_text(value, 10) == "f(f(f(f(f(…"


@pytest.mark.parametrize(
    ("text", "label"), [("NP[+f]", "NP"), ("S[slash=NP[]]", "S/NP"), ("[+f]", "[]"), ("x(v, _)", "v")]
)
def test_labels(text, label):
    assert label_of(category(text)) == label
