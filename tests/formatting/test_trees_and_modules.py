"""The layout of `tree`, `family`, `module`, `cooccur` and `lexeme` statements."""

import pytest

from formatting.layout import formatted


@pytest.mark.parametrize(
    ("written", "expected"),
    [
        ("tree  t :( S  NP[ num = ?n ] !( VP V < > ) )", "tree t: (S NP[num=?n]! (VP V<>))"),
        ('tree t:(VP { SA a,b } VP *(P"by")( ))', 'tree t: (VP{SA a, b} VP* (P "by") ())'),
        ("tree t: (S[f=a] / [f = b|c] NP ↓ V ◇ {NA})", "tree t: (S[f=a]/[f=b|c] NP↓ V◇{NA})"),
        ("tree t: (S [f=a]! @ n( sg,?x )! @m (A ()))", "tree t: (S [f=a]! @n(sg, ?x)! @m (A ()))"),
        ("tree t: (S NP|PP! ?x&V[f=< a >]<>)", "tree t: (S NP | PP! ?x & V[f=<a>]<>)"),
        ("family  f :a,b", "family f: a, b"),
        ("word a:V anchors  f,t", "word a: V anchors f, t"),
        ("disjunctive  module m  extends a,b", "disjunctive module m extends a, b"),
        ("module m :s :S,v:V <>,s>v,s > *x,x<v,x=y", "module m: s: S, v: V<>, s > v, s >* x, x < v, x = y"),
        ("module m: f: S *,( a<b or(b<a) ),e:( )", "module m: f: S*, (a < b or (b < a)), e: ()"),
        (
            "module m:\n    profile  [ +f,g = ?x ]\n    n:N[g=?x] !",
            "module m:\n  profile [+f, g=?x]\n  n: N[g=?x]!",
        ),
        ("cooccur  a,b", "cooccur a, b"),
        ("lexeme a,b :[ +f ]&@t", "lexeme a, b: [+f] & @t"),
    ],
)
def test_spacing(written, expected):
    assert formatted(written) == expected + "\n"


def test_a_tree_keeps_its_lines_and_comments():
    text = "tree t:\n  (S NP!  # the subject\n    (VP V<> NP!))\n"
    assert formatted(text) == text


def test_a_tree_with_a_syntax_error_is_left_alone():
    assert formatted("tree t:  ( S NP!\n") == "tree t:  ( S NP!\n"
