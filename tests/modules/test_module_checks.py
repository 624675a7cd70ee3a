"""The diagnostics for modules: each fires on its mistake, and stays quiet on a look-alike."""

from time import process_time

import pytest

from linting import found, only, related

BASE = """\
start S
disjunctive module verb:
  profile [pos=verb]
  s: S, v: V<>, s > v
module plain extends verb
lexeme rains: [pos=verb]
"""


def test_a_cycle_is_one_error():
    cycle = only(
        BASE + "module a extends b\nmodule b extends a\nmodule c extends b", "inheritance-cycle", "a"
    )
    assert (cycle.message, related(cycle)) == ("`b` extends itself, through `a`", ["a"])
    assert found(BASE + "module a extends plain\nmodule b extends plain\nmodule c extends a, b") == []


def test_profiles_must_agree_with_those_inherited():
    text = BASE + "module a extends verb:\n  profile [pos=noun]\nmodule b extends a"
    clash = only(text, "profile-clash", "[pos=noun]", "`verb`", "pos cannot be both noun and verb")
    assert related(clash) == ["[pos=verb]"]
    assert found(text.replace("noun", "noun|verb")) == []


def test_two_parents_clash_in_their_child():
    parents = BASE + "module a extends plain:\n  profile [+f]\nmodule b extends plain:\n  profile [-f]\n"
    parents = parents.replace("rains: [", "rains: [+f, ")
    assert found(parents) == []
    only(parents + "module c extends a, b", "profile-clash", "c", "`a`", "`b`")


@pytest.mark.parametrize(
    ("description", "words", "literals"),
    [
        ('x: "x", s > x, x < v, v < x', "both before and after", ["x < v", "v < x"]),
        ("s < v", "one has the other in it", ["s > v", "s < v"]),
        ("v < v", "before itself", ["v < v"]),
        ("s > x, x >* s", "above itself", ["s > x", "x >* s"]),
        ("s: VP", "cannot be both S and VP", ["s: S", "s: VP"]),
        ("v: [f=a], v: [f=b]", "f cannot be both a and b", ["v: [f=a]", "v: [f=b]"]),
        ("x: NP!, v > x", "can have no child", ["v: V<>", "v > x"]),
        ("x: N<>, s > x", "are both the anchor", ["v: V<>", "x: N<>"]),
        ("x: VP, x > v", "are both the parent of `v`", ["s: S", "s > v", "x: VP", "x > v"]),
        ("x: S, x > v", "no `=` makes them one", ["s > v", "x > v"]),
        ("x: NP, s > x", "the leaf `x` has no mark", ["x: NP", "s > x"]),
        ('x: "x", s > x, x < vv', "did you mean `v`?", ["x < vv"]),
        ("x: VP*, s > x", "not of the category of the root", ["s: S", "s > v", "x: VP*", "s > x"]),
    ],
)
def test_a_dead_module_shows_the_literals_at_fault(description, words, literals):
    assert related(only(f"{BASE}module a extends verb: {description}", "dead-module", "a", words)) == literals


@pytest.mark.parametrize(
    "description", ['x: "x", s > x, (x < v, v < x or x < v)', "x: S, x > v, x = s", "x: S, s >* x", 'x: "x"']
)
def test_a_module_with_one_way_out_is_alive(description):
    assert found(f"{BASE}module a extends verb: {description}") == []


def test_modules_that_must_and_cannot_cooccur():
    text = BASE + "module a extends verb\ncooccur a, plain"
    assert found(text) == [("dead-module", "plain"), ("dead-module", "a")]
    assert found(text.replace("disjunctive ", "")) == []


@pytest.mark.parametrize(
    ("profile", "words"),
    [
        ("[pos=noun]", "`noun`, wants a value for num (the lexeme has no num)"),
        ("[pos=nuon, num=sg]", "`noun`, wants pos=noun (the lexeme has pos=nuon)"),
    ],
)
def test_an_unanchored_lexeme_is_told_its_nearest_miss(profile, words):
    text = BASE + "module noun:\n  profile [pos=noun, num=?n]\n  n: S[num=?n]<>\nlexeme kim: "
    assert related(only(text + profile, "unanchored-lexeme", profile, words)) == ["[pos=noun, num=?n]"]
    assert found(text + "[pos=noun, num=sg, extra=x]") == []


def test_the_lexemes_of_a_dead_module_stay_quiet():
    only(
        BASE + "module noun:\n  profile [pos=noun]\nlexeme kim: [pos=noun]", "dead-module", "noun", "no node"
    )


def test_words_and_lexemes_are_not_mixed_up():
    only(BASE + "word x: V anchors plain", "undefined-name", "plain", "is a module", "`lexeme`")
    only(BASE + "word x: V", "unusable-entry", "x", "only a `lexeme`")


def test_names_are_checked():
    only(BASE + "module a extends vreb\nlexeme b: [pos=b]", "undefined-name", "vreb", "did you mean `verb`?")
    only(BASE + "cooccur plain, nothing", "undefined-name", "nothing")
    only(BASE + "module plain extends verb", "duplicate-name", "plain")


def test_a_module_with_an_error_excuses_its_words():
    only(BASE + 'module a extends verb: x: "it", y: @nope!\ntest "it rains"', "undefined-name", "nope")


def test_a_profile_comes_first():
    text = BASE + "module a extends verb:\n  s: S,\n  profile [f=x]"
    only(text, "syntax-error", "[", "right after its `:`")


def sisters(number):
    return "module a extends verb: " + ", ".join(f'x{n}: "w{n}", s > x{n}' for n in range(number))


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("".join(f"module m{n}: s: S[+f{n}]\n" for n in range(30)), "verb", "`m27`"),
        (sisters(12) + '\ntest "rains w0"', "a", "`>` and `<` would settle"),
    ],
    ids=["free modules", "unordered sisters"],
)
def test_too_large_comes_within_seconds(text, place, words):
    start = process_time()
    only(BASE + text, "too-large", place, "25,000", words)
    assert process_time() - start < 10
