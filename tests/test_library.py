"""The public library."""

import doctest
import gc
from itertools import islice

import pytest

import headcorner
from support import DUTCH, ENGLISH, marked, sound, write


def test_the_public_names_are_all_there():
    promised = {"load", "loads", "Grammar", "GrammarError", "Parse", "Analysis", "Tree", "Report"}
    assert promised | {"Diagnostic", "Span", "TestResult"} <= set(headcorner.__all__)
    assert [name for name in headcorner.__all__ if not hasattr(headcorner, name)] == []


def test_the_example_in_the_docstring_runs():
    failed, tried = doctest.testmod(headcorner)
    assert tried and not failed


@pytest.mark.parametrize("kind", [str, lambda path: path])
def test_load_takes_a_string_or_a_path(tmp_path, kind):
    assert headcorner.load(kind(write(tmp_path / "g.hcg", ENGLISH))).parse("kim sleeps").count == 1


@pytest.mark.parametrize("sentence", ["kim sleeps", " kim\t\u00a0sleeps\n", ["kim", "sleeps"]])
def test_a_sentence_is_text_or_words(sentence):
    parse = sound(ENGLISH).parse(sentence)
    assert (parse.sentence, parse.status, parse.count) == ("kim sleeps", "complete", 1)
    assert parse.explanation is None


@pytest.mark.parametrize(("start", "expected"), [(None, 0), ("NP", 1), ("NP[num=sg]", 0), ("S | NP", 1)])
def test_another_start(start, expected):
    assert sound(ENGLISH).parse("cats", start=start).count == expected


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: headcorner.load("nowhere.hcg"), "nowhere.hcg does not exist"),
        (lambda: headcorner.loads("", "abc"), 'no notation "abc"'),
        (lambda: sound(ENGLISH).parse("kim", start="NP["), "is not a category: expected"),
        (lambda: sound(ENGLISH).parse("kim", start="@np"), "no template named `np`"),
    ],
)
def test_what_cannot_be_done_raises(call, words):
    with pytest.raises(headcorner.GrammarError, match=words):
        call()


def test_a_mistake_is_a_diagnostic_and_the_rest_still_parses():
    grammar = headcorner.loads(ENGLISH + "rule S -> NP NP\n")
    assert marked(grammar.errors) == [("missing-head", "NP NP")]
    assert not grammar.check().ok
    assert [grammar.parse(sentence).count for sentence in ("kim sleeps", "kim kim")] == [1, 0]


def test_check_reports_progress_and_can_skip_tests():
    grammar, told = sound(ENGLISH + 'test "kim sleeps"\ntest *"kim sleeps"'), []
    assert not grammar.check(progress=lambda *numbers: told.append(numbers)).ok
    assert told == [(0, 2), (1, 2)]
    assert grammar.check(tests=False).ok


def test_analyses_are_lazy_distinct_and_in_a_fixed_order():
    parse = sound(ENGLISH).parse("kim" + " near kim" * 20 + " sleeps")
    first, again = ([str(each.tree) for each in islice(parse.analyses(), 5)] for _ in range(2))
    assert parse.count > 10**9
    assert first == again
    assert len(set(first)) == 5


def test_a_tree_tells_its_parts():
    (analysis,) = sound(ENGLISH).parse("kim sees cats").analyses()
    assert str(analysis.tree) == "(S (NP kim) *(VP *(V sees) (NP cats)))"
    assert analysis.category == "S[num=sg]"
    assert [(n.category, n.head, n.words, n.positions, n.span.line) for n in analysis.tree.walk()] == [
        ("S[num=sg]", 1, (), [0, 1, 2], 3),
        ("NP[num=sg]", None, ("kim",), [0], 7),
        ("VP[num=sg]", 0, (), [1, 2], 4),
        ("V[num=sg]", None, ("sees",), [1], 10),
        ("NP[num=pl]", None, ("cats",), [2], 8),
    ]


def test_an_empty_names_its_sponsor():
    (analysis,) = headcorner.load(DUTCH).parse("slaapt jan").analyses()
    empties = [node for node in analysis.tree.walk() if not node.positions]
    assert [(node.name, node.sponsor) for node in empties] == [("inversion", 0)]


def test_the_garbage_collector_is_left_on():
    sound(ENGLISH).parse("kim sleeps")
    assert gc.isenabled()
