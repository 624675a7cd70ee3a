"""The diagnostics for trees: each fires on its mistake, and stays quiet on a look-alike."""

import pytest

from linting import fixed, found, only, related

BASE = """\
start S
tree clause: (S NP[num=?n]! (VP V[num=?n]<>))
tree noun: NP<>
word kim: NP[num=sg] anchors noun
word sleeps: V[num=sg] anchors clause
"""
USED = BASE + "word x: V anchors t\n"


@pytest.mark.parametrize(
    ("tree", "place", "words"),
    [
        ("(S NP (VP V<>))", "NP", "has no mark"),
        ("(S NP! V<> up)", "up", "put it in quotes"),
        ('(S NP! V<> "up"{NA})', '"up"{NA}', "a node above it"),
        ("(S NP! V<> Prt<>)", "Prt<>", "already has an anchor"),
        ("(S S* V<> S[f=x]*)", "S[f=x]*", "already has a foot"),
        ("(VP V<> S*)", "S*", "the foot is S, but its root is VP"),
        ('(S (NP! "a") V<>)', "NP!", "cannot have children"),
        ("(S NP!{OA} V<>)", "{OA}", "nothing adjoins at a substitution node"),
        ("(S/VP NP! V<>)", "S/VP", "one category"),
        ("NP!", "NP!", "the root"),
        ("(S{SA clause} NP! V<>)", "clause", "`clause` has no foot"),
        ("(S{OA f} NP! V<>)\nfamily f: noun, clause", "f", "no tree of `f` has a foot"),
    ],
)
def test_a_bad_tree_is_one_error_and_excuses_its_tests(tree, place, words):
    only(f'{USED}tree t: {tree}\ntest "kim x"', "bad-tree", place, words)


@pytest.mark.parametrize(
    "tree",
    [
        '(S NP! V<> "up")',
        "(S NP! V<> (NP{NA} ()))",
        "(S V<> S*)",
        "(?x V<> ?x*)",
        "(S[f=a]/[g=b] NP↓ V◇)",
        "(S NP!{NA} V<>)",
        "(S{SA f} V<> S*)\nfamily f: t, clause",
    ],
)
def test_a_good_tree_is_quiet(tree):
    assert found(f"{USED}tree t: {tree}") == []


def test_a_tree_needs_a_word_or_an_anchor():
    only(BASE + "tree t: (NP{NA} NP! NP*)", "unlexicalized-tree", "t", "no word and no anchor")
    assert found(BASE + 'tree t: (NP{NA} NP! "and" NP*)') == []


def test_an_entry_must_fit_one_of_its_anchors():
    text = BASE + "tree t: (S NP! V[num=pl]<>)\nword x: V[num=sg] anchors t"
    mismatch = only(text, "anchor-mismatch", "V[num=sg]", "`t`", "num cannot be both sg and pl")
    assert related(mismatch) == ["V[num=pl]<>"]
    assert found(text + ", clause\nword y: V anchors t") == []


@pytest.mark.parametrize("statement", ['tree t: (S "hello")', "family t: t"])
def test_an_entry_needs_an_anchor(statement):
    only(USED + statement, "anchor-mismatch", "t", "there is no anchor in `t`")


def test_names_are_checked():
    only(USED + "family t: clause, nuon", "undefined-name", "nuon", "did you mean `noun`?")
    only(USED + "tree t: (S{SA nothing} V<>)", "undefined-name", "nothing")
    only(BASE + "family noun: clause", "duplicate-name", "noun")


def test_a_tree_that_no_word_anchors():
    text = BASE + "tree idle: (S V<>)\n"
    only(text, "unreachable-rule", "idle", "`anchors idle`")
    only(text + "word x: V anchors idel", "undefined-name", "idel")
    only(text + "word x: V anchor idle", "syntax-error", "anchor")


def test_a_word_that_names_no_tree():
    only(BASE + "word runs: V[num=sg]", "unusable-entry", "runs", "`anchors clause`")
    assert found(BASE + "word sandy: NP[num=sg]") == []


def test_a_word_that_fits_only_if_something_adjoins():
    text = BASE + "tree t: (S NP! V[mode=ind]/[]<>)\nword x: V anchors t\nword y: V[mode=base] anchors t\n"
    only(text, "unusable-entry", "y", "mode=base", "the tree `t`", "wants mode=ind")
    assert found(text + "tree do: (V[mode=ind] Aux<> V[mode=base]*)\nword does: Aux anchors do") == []


@pytest.mark.parametrize(
    ("tree", "place", "words"),
    [
        ("(S NP! V<> PP!)", "PP!", "nothing builds PP"),
        ("(S NP[num=pl]! V<>)", "NP[num=pl]!", 'gives num=sg, from "kim"'),
        ("(S{OA} NP! V<>)", "S{OA}", "needs an adjunction"),
        ("(S[m=a]/[m=b] NP! V<>)", "S[m=a]/[m=b]", "its top has m=a and its bottom m=b"),
    ],
)
def test_a_node_that_nothing_fills(tree, place, words):
    only(f"{USED}tree t: {tree}", "unfillable-daughter", place, words)


def test_an_auxiliary_tree_with_no_site():
    only(USED + "tree t: (AP V<> AP*)", "unreachable-rule", "t", "no AP node")
    ruled = 'start S\nrule S -> *"a" "b"\ntree t: (S "c" S*)'
    only(ruled, "unreachable-rule", "t", "what rules and plain entries build takes no adjunction")


@pytest.mark.parametrize(
    ("trees", "loop"),
    [
        ("tree t: (VP VP*)", "unary-loop"),
        ("tree t: (S S!)", "unary-loop"),
        ("tree t: (S[n=s(?n)] S[n=?n]!)", "unary-loop"),
        ("tree e: (E ())\ntree t: (NP NP! E!)", "empty-loop"),
        ("tree t: (VP{NA} VP* ())", None),
        ("tree t: (NP[num=sg, +bar] NP[-bar]!)", None),
    ],
)
def test_loops_through_trees_with_no_word(trees, loop):
    assert [each for each in found(BASE + trees) if each[0] != "unlexicalized-tree"] == [(loop, "t")] * bool(
        loop
    )


def test_an_auxiliary_tree_that_would_change_what_its_site_keeps():
    text = 'start S\ntree t: (S[f=?x]/[f=?x] "a")\ntree u: (S[f=p]{NA} "b" S[f=q]*)'
    only(text, "unreachable-rule", "u", "root's f (p)", "foot's f (q)", "but the tree has")


@pytest.mark.parametrize(("node", "place"), [("NP![f=x] V<>", "NP![f=x]"), ("NP! V<>[f=x]", "V<>[f=x]")])
def test_a_mark_before_the_features_is_moved_and_nothing_else_is_blamed(node, place):
    text = (
        f"start S\ntree t: (S (VP {node}))\ntree n: NP<>\ntree adverb: (VP Adv<> VP*)\n"
        "word kim: NP anchors n\nword naps: V anchors t\nword often: Adv anchors adverb"
    )
    assert found(fixed(text, only(text, "bad-tree", place, "after its features"))) == []
