"""`check --coverage` and `--min-coverage`."""

import pytest

from support import cli, reported, write

RULES = """\
start S
rule S -> NP *VP
rule both: VP -> *V (NP)
rule VP -> *VP Adv
word kim, sam: NP
word eats: V sponsors gap
word often: Adv
empty gap: NP
"""
TREES = """\
start S
tree plain: (S NP! (VP V<>))
tree adverb: (VP Adv<> VP*)
tree idiom: (S NP! (VP (V "gives") (P "up")))
word kim: NP
word eats: V anchors plain
word often: Adv anchors adverb
"""
MODULES = """\
start S
disjunctive module verb:
  s: S, subj: NP!, v: V<>, s > subj, s > v, subj < v
module intransitive extends verb
module transitive extends verb:
  obj: NP!, s > obj, v < obj
lexeme eats: []
lexeme sees: []
word kim: NP
"""


def coverage(*arguments):
    return cli("check", "--coverage", "--format=json", *arguments).json()["coverage"]


def unused(text):
    write("g.hcg", text)
    return sorted(each["name"].removeprefix("this entry for ") for each in coverage()["unused"])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (RULES + 'test "kim eats sam"', ['"often"', "VP -> VP Adv", "the empty `gap`"]),
        # One of its two analyses has the empty.
        (RULES + 'test "kim eats often"', ['"sam"']),
        (TREES + 'test "kim eats"', ['"often"', "the tree `adverb`", "the tree `idiom`"]),
        (TREES + 'test "kim often eats"\ntest "kim gives up"', []),
        (MODULES + 'test "kim eats"', ['"sees"', "the module `transitive`"]),
        (MODULES + 'test "kim eats"\ntest "kim sees kim"', []),
    ],
)
def test_what_no_test_uses(text, expected):
    assert unused(text) == expected


def test_another_notation():
    write("h.cfg", "S -> NP VP\nNP -> 'kim'\nNP -> 'sam'\nVP -> 'eats'\n# test \"kim eats\"")
    assert [each["line"] for each in coverage("h.cfg")["unused"]] == [3]


@pytest.mark.parametrize("test", ['*"eats kim sam"', '*"kim eats"', '"kim eats" parses 9', '"kim" todo'])
def test_only_the_analyses_of_a_passing_test_count(test):
    write("g.hcg", f"{RULES}test {test}")
    assert coverage()["percent"] == 0


def test_a_phrase_that_is_in_no_analysis_does_not_count():
    assert unused('start S\nword a: S\nword a: T\nrule S -> *T T\ntest "a"') == ['"a"', "S -> T T"]


def test_notes_do_not_fail_the_run():
    write("g.hcg", RULES + 'test "kim eats often"')
    run = cli("check", "--coverage", "--strict")
    assert run.status == 0
    assert run.out.startswith('note[uncovered]: no passing test uses this entry for "sam"')
    assert run.out.endswith("coverage 87.5% (7 of 8)\n")


def test_an_ignored_or_excluded_part_is_not_counted():
    write("headcorner.toml", 'exclude = ["borrowed.hcg"]')
    write("borrowed.hcg", "word b: S")
    write("g.hcg", 'start S\ninclude "borrowed.hcg"\nword a: S\nword c: S  # hc: ignore[uncovered]\ntest "a"')
    assert coverage() == {"percent": 100, "parts": 1, "unused": []}


@pytest.mark.parametrize("flags", [[], ["--jobs=2"]])
def test_a_shared_lexicon_is_covered_by_all_its_grammars(flags):
    write("words.hcg", "word a, b, c: S")
    write("g.hcg", 'start S\ninclude "words.hcg"\ntest "a"')
    write("sub/h.hcg", 'start S\ninclude "../words.hcg"\ntest "b"')
    assert reported("--coverage", *flags) == [("words.hcg", "uncovered")]
    assert coverage(*flags).items() >= {"percent": 66.6, "parts": 3}.items()


@pytest.mark.parametrize(
    ("settings", "flags", "codes"),
    [
        ("", ["--min-coverage=87.5"], []),
        ("", ["--min-coverage=88%"], ["low-coverage"]),
        ("", ["--min-coverage=88", "--select=bad-tree"], ["low-coverage"]),
        ("", ["--coverage", "--select=bad-tree"], ["uncovered"]),
        ("min-coverage = 88", [], ["low-coverage"]),
        ("min-coverage = 88", ["--min-coverage=0"], []),
        ("min-coverage = 88", ["--no-tests"], []),
        ("coverage = true", [], ["uncovered"]),
    ],
)
def test_the_minimum(settings, flags, codes):
    write("headcorner.toml", settings)
    write("g.hcg", RULES + 'test "kim eats often"')
    assert [code for _, code in reported(*flags)] == codes
    assert cli("check", *flags).status == ("low-coverage" in codes)


@pytest.mark.parametrize(
    "flags", [["--coverage", "--no-tests"], ["--min-coverage=101"], ["--min-coverage=nan"]]
)
def test_flags_that_make_no_sense(flags):
    assert cli("check", *flags)[:2] == (2, "")
