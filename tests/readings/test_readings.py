import json

import pytest

import headcorner
from support import cli, marked, sound, write

OWLS = """start S
rule S -> NP[num=?n] *VP[num=?n]
rule VP[num=?n] -> *V[num=?n] NP | *VP[num=?n] PP
rule attach: NP[num=?n] -> *NP[num=?n] PP
rule np: NP[num=?n] -> Det[num=?n] *N[num=?n]
rule PP -> *P NP
word we, owls, towers: NP[num=pl]
word a: Det[num=sg]
word hill: N[num=sg]
word hills: N[num=pl]
word saw: V
word sees: V[num=sg]
word on: P
word the: Det
"""
TWICE = '"we saw owls on towers on towers"'


def diagnostics(test):
    return headcorner.loads(f"{OWLS}test {test}").check().diagnostics


@pytest.mark.parametrize(
    "test",
    [
        f'{TWICE} has PP "on towers" at 4 parses 3',
        f'{TWICE} has rule attach "owls on towers" lacks NP "owls on towers on towers" parses 1',
        f'{TWICE} has rule "VP -> V NP" "saw owls" parses 2',
        f'*{TWICE} has NP[num=sg] "owls"',
        '*"we saw owls" as [num=sg] has NP "we"',
    ],
)
def test_a_test_that_names_a_reading_passes(test):
    assert marked(diagnostics(test)) == []


@pytest.mark.parametrize(
    ("test", "code", "said"),
    [
        (f'{TWICE} has PP "on towers"', "bad-reading", "`at 4` or `at 6`"),
        (f'{TWICE} has PP "on towers" at 5', "bad-reading", "does not begin at word 5"),
        (f'{TWICE} has VP "saw towers"', "bad-reading", "write `...` for a gap"),
        (f'{TWICE} lacks rule atach "owls"', "undefined-name", "did you mean `attach`"),
        ('"we saw owls" lacks NP "owls"', "test-failed", 'no analysis lacks NP "owls"'),
        ('"we saw owls" has NP "saw owls"', "test-failed", 'is NP "owls"'),
        ('"we saw owls" has NP[num=sg] "owls"', "test-failed", 'is NP[num=pl] "owls"'),
        ('*"we saw owls" as S', "test-failed", "an analysis that `as` subsumes"),
        ('"we saw owls on towers" parses 1', "test-failed", '1 with NP "owls on towers" (line 4)'),
    ],
)
def test_a_test_that_names_a_reading_fails(test, code, said):
    (found,) = [each for each in diagnostics(test) if each.severity == "error"]
    assert (found.code, said in found.message) == (code, True), found.message


def test_a_pattern_sees_a_meaning_that_the_chart_leaves_out():
    text = "start S\nrule S[sem=f(?a, ?b)] -> S[sem=?a] *S[sem=?b]\nword a: S[sem=a]"
    assert sound(text).parse("a a a", has='S[sem=f(f(a, a), a)] "a a a"').count == 1


def test_billions_of_analyses_are_told_apart_without_being_listed():
    sentence = "we saw owls" + " on towers" * 20
    whole = sound(OWLS).parse(sentence)
    first = whole.differences()[0]
    assert whole.count == 24_466_267_020
    assert sound(OWLS).parse(sentence, has=first.clause).count == first.count
    assert sound(OWLS).parse(sentence, lacks=first.clause).count == whole.count - first.count


@pytest.mark.parametrize(
    ("sentence", "words", "asked", "code", "said"),
    [
        ("we saw a hill", "a hill", {"rule": "np"}, "built", "in 1 of 1"),
        (
            "we saw a hills",
            "a hills",
            {"rule": "np"},
            "feature-clash",
            '"a" has num=sg (line 8) and "hills" has num=pl (line 10)',
        ),
        ("we saw hill a", "hill a", {"category": "NP"}, "word-order", "not put them in this order"),
        ("we saw a owls", "a owls", {"rule": "np"}, "not-built", 'has Det "a", but finds no N in "owls"'),
        ("we sees owls", "sees owls", {"category": "VP"}, "feature-clash", "built, but no analysis uses it"),
        (
            "we saw owls on towers",
            "we saw owls",
            {"category": "S"},
            "unused",
            "no rule makes a larger phrase",
        ),
        ("we saw owls", "owls", {"category": "NP[num=sg]"}, "feature-clash", "do make NP[num=pl]"),
        ("we saw bats", "saw bats", {"category": "VP"}, "unknown-word", '"bats"'),
    ],
)
def test_why_not(sentence, words, asked, code, said):
    why = sound(OWLS).parse(sentence).why(words, **asked)
    assert (why.code, said in why.message) == (code, True), why.message


def test_why_not_names_the_slot():
    why = (
        sound(OWLS + "empty trace: NP\nword what: Wh sponsors trace")
        .parse("we saw")
        .why("saw", category="VP")
    )
    assert (why.code, "the empty `trace`" in why.message) == ("sponsor-shortfall", True)


def test_the_chart_has_what_prediction_would_skip_even_beside_an_unknown_word():
    chart = sound(OWLS + "rule Title -> *NP P").parse("owls on bats").chart()
    assert [(each.label, each.positions, each.is_used) for each in chart] == [
        *(("NP", [0], False), ("P", [1], False), ("Title", [0, 1], False))
    ]


def test_the_commands(tmp_path):
    old, sentence = write(tmp_path / "old.hcg", OWLS), "we saw owls on towers"
    answer = cli("parse", old, sentence, "--differences", "--chart", "--format=json").json()
    assert [(each["clause"], each["count"]) for each in answer["differences"]] == [
        *(('NP "owls on towers"', 1), ('VP "saw owls"', 1))
    ]
    assert [each["label"] for each in answer["chart"]["phrases"] if not each["used"]] == ["S"]
    assert cli("parse", old, sentence, "--has", 'NP "owls on towers"', "--jobs=2").out.startswith(
        f"{sentence}: 1 a"
    )
    assert cli("parse", old, sentence, "--has", "NP").status == 2
    assert "is built" in cli("why", old, sentence, "--words", "owls", "--category", "NP").out
    new = write(tmp_path / "new.hcg", OWLS.replace("rule attach", "# "))
    assert '  lost: NP over "owls on towers"\n' in cli("compare", old, new, sentence).out


def test_compare_places_a_phrase_with_a_gap_whose_words_occur_twice(tmp_path):
    text = "start S\nstring X, Y: *a, b\nword look: V\nword it: N\nword up: P\nrule S -> *C C\n"
    text += "rule C -> *d:X N yields d.a N d.b\nrule X -> *V P yields V, P\n"
    old, new = (
        write(tmp_path / "old.hcg", text),
        write(tmp_path / "new.hcg", text.replace("X -", "Y -").replace(":X", ":Y")),
    )
    lost = json.loads(cli("compare", old, new, "look it up look it up", "--format=json").out)["lost_phrases"]
    assert [each.partition(" at ")[2] for each in lost] == ["1", "4"]


def test_a_wrong_count_in_a_huge_forest_is_reported_without_discriminants():
    text = f'start S\nrule S -> *S S\nword a: S\ntest "{"a " * 60}" parses 1'
    (failure,) = (each for each in headcorner.loads(text).check().diagnostics if each.code == "test-failed")
    assert failure.message.split("\n")[1] == "`headcorner parse --differences` tells them apart"
