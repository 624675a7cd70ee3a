"""`headcorner lexicalize`: the paper's example, the notes on heads, and what it refuses."""

import pytest

import headcorner
from support import ENGLISH, cli, write

PAPER = """\
start S
rule S -> NP *VP
rule VP -> *Adv VP
rule VP -> V
rule NP -> N
word john: N
word left: V
word often: Adv
"""


@pytest.fixture
def lexicalize(tmp_path):
    return lambda text, name="g.hcg": cli("lexicalize", write(tmp_path / name, text))


def test_the_verb_anchors_the_sentence_and_the_adverb_adjoins(lexicalize):
    run = lexicalize(PAPER)
    trees = [line.partition(": ")[2] for line in run.out.split("\n") if line.startswith("tree")]
    assert (run.status, run.err, trees) == (0, "", ["(S NP! (VP V<>))", "(NP N<>)", "(VP Adv<> VP*)"])


def test_a_star_that_cannot_be_honoured_is_named(lexicalize):
    run = lexicalize(PAPER.replace("*Adv VP", "Adv *VP"))
    assert "(VP Adv<> VP*)" in run.out
    assert "VP -> Adv VP (line 3) could not choose the anchor" in run.err
    assert f"# {run.err}" in run.out


def test_tests_are_carried_over_and_pass(lexicalize):
    tests = 'word odd: X\ntest "john often left" parses 1\ntest *"left john"\ntest *"john odd"'
    report = headcorner.loads(lexicalize(PAPER + tests).out).check()
    assert (list(report.diagnostics), len(report.tests)) == ([], 2)


def test_another_notation(lexicalize):
    run = lexicalize("S -> NP 'ran'\nNP -> 'I' | NP 'and' NP", "g.cfg")
    assert headcorner.loads(run.out).parse("I and I ran").count == 1


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("start S\nrule S -> A\nrule A -> S\nword a: A", "derives itself, by"),
        ("start S\nrule S -> *S E\nword a: S\nempty e: E", "beside sisters that can be empty"),
        ("start S\nrule S -> E\nempty e: E", "derives the empty sentence"),
        ("start S\nrule S -> *S A\nword a: A", "has no sentence"),
        (ENGLISH, "this has features"),
        ('start S\ntree t: (S "a")', "already a tree"),
        ("start S\nrule S -> *A B yields B A\nword a: A\nword b: B", "does more than concatenate"),
        ("start S\nrule S -> A B", "mend these errors first"),
    ],
)
def test_refusals(lexicalize, text, why):
    run = lexicalize(text)
    assert (run.status, run.out, why in run.err) == (1, "", True), run.err


def test_too_many_spines(lexicalize):
    rules = [f'rule A{n} -> *A{n + 1} "{word}"' for n in range(30) for word in "xy"]
    run = lexicalize("\n".join(["start A0", *rules, "word a: A30"]))
    assert (run.status, "error[too-large]" in run.err) == (1, True)
