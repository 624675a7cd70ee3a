"""`headcorner compare`."""

import json
import subprocess

import pytest

from support import COMMAND, CYCLE, ENGLISH, GROWTH, cli, write

BRANCHING = "start S\nrule S -> *S S\nword a: S\n"


def compare(old, new, *arguments):
    return cli("compare", write("old.hcg", old), write("new.hcg", new), *arguments)


def changes(old, new, *arguments):
    lines = compare(old, new, "--format=json", *arguments).out.splitlines()
    return {each["sentence"]: each["change"] for each in map(json.loads, lines)}


def test_the_same_grammar_laid_out_anew():
    tests = 'test "kim sleeps"\ntest *"cats sleeps"\n'
    reordered = "\n".join(reversed(ENGLISH.splitlines())) + "\n"
    assert compare(ENGLISH + tests, reordered + tests) == (0, "2 sentences: 2 same\n", "")


def test_the_tests_of_both_grammars_are_the_default():
    old = ENGLISH + 'word naps: VP\ntest "kim naps"\ntest "kim sleeps"'
    new = ENGLISH + 'word sleep: VP[num=pl]\ntest "cats sleep"\ntest "kim sleeps"'
    assert changes(old, new) == {"cats sleep": "gained", "kim sleeps": "same", "kim naps": "lost"}


def test_text_shows_the_analyses_and_why_one_is_lost():
    run = compare(ENGLISH, ENGLISH.replace("sleeps: VP[num=sg]", "sleeps: VP[num=pl]"), "kim sleeps")
    lines = run.out.splitlines()
    assert run.status == 1
    assert lines[:2] == [
        "lost: kim sleeps (1 analysis, now no analysis)",
        "  this sentence would parse but for num",
    ]
    assert lines[-3:] == ["  - (S (NP kim) (VP sleeps)): S[num=sg]", "", "1 sentence: 1 lost"]


@pytest.mark.parametrize(
    ("old", "new", "change"),
    [
        ("word a: S[n=1]", "word a: S[n=2]", "changed"),
        ("word a: A\nrule S -> A", "word a: B\nrule S -> B", "changed"),
        ("word a: A\nrule one: S -> A", "word a: A\nrule other: S -> A", "same"),
        ("word a: S", CYCLE, "gained"),
        (CYCLE, "word a: S", "lost"),
        (CYCLE, CYCLE, "same"),
        ("word a: S", GROWTH, "undecided"),
    ],
)
def test_kinds_of_change(old, new, change):
    tail = '\nstart S\ntest "a"'
    assert changes(old + tail, new + tail, "--budget=5000") == {"a": change}


@pytest.mark.parametrize(
    ("new", "change"),
    [
        (BRANCHING.replace("*S S", "S *S"), "same"),
        (BRANCHING.replace("a: S", "a: A\nrule S -> A"), "changed"),
    ],
)
def test_more_analyses_than_can_be_listed(new, change):
    sentence = " ".join("a" * 20)
    assert changes(BRANCHING, new, sentence) == {sentence: change}


def test_a_test_keeps_its_start():
    test = 'test "kim near cats" from NP'
    without = ENGLISH.replace("rule NP -> *NP PP", "")
    assert changes(ENGLISH + test, without) == {"kim near cats": "lost"}


def test_two_notations():
    write("old.cfg", "S -> NP VP\nNP -> 'kim'\nVP -> 'sleeps'")
    write("new.hcg", cli("convert", "old.cfg").out)
    assert cli("compare", "old.cfg", "new.hcg", "kim sleeps") == (0, "1 sentence: 1 same\n", "")


def test_sentences_come_from_files_arguments_and_standard_input():
    write("some.txt", "# a comment\n*cats sleeps\n1: kim sleeps\n")
    command = [*COMMAND, "compare", "g.hcg", "g.hcg", "some.txt", "--format=json", "kim sleeps", "-"]
    run = subprocess.run(command, input="kim\n", capture_output=True, text=True, check=True)
    sentences = [json.loads(line)["sentence"] for line in run.stdout.splitlines()]
    assert sentences == ["cats sleeps", "kim sleeps", "kim"]


def test_a_grammar_with_an_error_fails_the_run():
    run = compare(ENGLISH, ENGLISH + "word x: @no", "kim sleeps")
    assert (run.status, run.out, "undefined-name" in run.err) == (1, "1 sentence: 1 same\n", True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [([], "no sentence to compare on"), (["gone.txt"], "gone.txt does not exist"), (["kim"], "of one word")],
)
def test_with_nothing_to_compare_on(arguments, words):
    run = compare(ENGLISH, ENGLISH, *arguments)
    assert (run.status, run.out, words in run.err) == (2, "", True)
