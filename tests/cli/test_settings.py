"""`headcorner.toml` and `[tool.headcorner]` on the command line."""

import pytest

from support import ENGLISH, cli, reported, write

#: It gets `duplicate-entry`, a warning, and `unknown-word`, an error.
FAULTY = 'start S\nword a: S\nword a: S\ntest "b"\n'
BOTH = ["duplicate-entry", "unknown-word"]


def codes(*arguments):
    return [code for _, code in reported(*arguments)]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("headcorner.toml", 'ignore = ["unknown-word"]'),
        ("headcorner.toml", 'ignore = ["unknown-word"]\r\n'.encode("utf-16")),
        ("headcorner.toml", 'select = ["duplicate-entry"]'),
        ("pyproject.toml", '[project]\nname = "x"\n[tool.headcorner]\nignore = ["unknown-word"]'),
        ("pyproject.toml", '[tool."headcorner"]\nignore = ["unknown-word"]'),
        ("pyproject.toml", 'tool.headcorner.ignore = ["unknown-word"]'),
        ("pyproject.toml", '[tool]\nother = 1\nheadcorner = { ignore = ["unknown-word"] }'),
    ],
)
def test_either_file_is_read(name, text):
    write("g.hcg", FAULTY)
    write(name, text)
    assert (codes(), cli("check").status) == (["duplicate-entry"], 0)


@pytest.mark.parametrize("text", ["[not toml", "[tool.headcorner-extras]\nx = 1", 'name = "headcorner"'])
def test_a_pyproject_that_is_not_about_us_is_passed_over(text):
    write("headcorner.toml", 'ignore = ["unknown-word"]')
    write("sub/pyproject.toml", text)
    assert codes(write("sub/h.hcg", FAULTY)) == ["duplicate-entry"]


def test_our_own_file_comes_first():
    write("headcorner.toml", "")
    write("pyproject.toml", '[tool.headcorner]\nignore = ["unknown-word"]')
    assert codes(write("g.hcg", FAULTY)) == BOTH


def test_each_grammar_is_under_the_nearest_file_above_it():
    write("headcorner.toml", 'ignore = ["unknown-word"]')
    write("b/headcorner.toml", 'ignore = ["duplicate-entry"]')
    write("c/.git/HEAD", "")
    for folder in ("a/deep", "b/deep", "c"):
        write(f"{folder}/h.hcg", FAULTY)
    assert reported() == [
        ("a/deep/h.hcg", "duplicate-entry"),
        ("b/deep/h.hcg", "unknown-word"),
        *(("c/h.hcg", code) for code in BOTH),
    ]


def test_a_warning_can_be_raised_to_an_error():
    write("headcorner.toml", 'errors = ["duplicate-entry"]')
    write("g.hcg", FAULTY)
    run = cli("check", "--no-tests")
    assert (run.status, run.out.partition(":")[0]) == (1, "error[duplicate-entry]")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        (["--select", "unknown-word"], ["unknown-word"]),
        (["--select", "unknown-word,duplicate-entry"], BOTH),
        (["--select", "unknown-word", "--select", "duplicate-entry"], BOTH),
        (["--select", "unknown-word", "--ignore", "unknown-word"], []),
        (["--ignore", "duplicate-entry"], ["unknown-word"]),
        (["--ignore", ""], BOTH),
    ],
)
def test_flags_override_the_file(flags, expected):
    write("headcorner.toml", 'ignore = ["unknown-word"]')
    write("g.hcg", FAULTY)
    assert codes(*flags) == expected


@pytest.mark.parametrize(
    ("flag", "words"),
    [("--ignore=unknown-wrd", "did you mean `unknown-word`?"), ("--select=", "expected at least one code")],
)
def test_a_mistaken_flag(flag, words):
    run = cli("check", flag)
    assert (run.status, run.out) == (2, "")
    assert words in run.err


@pytest.mark.parametrize(
    ("name", "text", "place", "words"),
    [
        ("headcorner.toml", "# exclud\nexclud = []", "2:1", "did you mean `exclude`?"),
        ("headcorner.toml", "min_coverage = 5", "1:1", "did you mean `min-coverage`?"),
        ("headcorner.toml", "colour = 5", "1:1", "the settings are paths, exclude"),
        ("headcorner.toml", "[tool.headcorner]\nbudget = 5", "1:2", "under no heading"),
        ("headcorner.toml", 'ignore = ["unknown-wrd"]', "1:12", "did you mean `unknown-word`?"),
        ("headcorner.toml", 'ignore = "unknown-word"', "1:1", "must be a list of codes"),
        ("headcorner.toml", "budget = true", "1:1", "a whole number"),
        ("headcorner.toml", "min-coverage = 101", "1:1", "from 0 to 100"),
        ("headcorner.toml", 'exclude = ["!"]', "1:1", "a list of patterns"),
        ("headcorner.toml", "budget = 1\npaths = [a]", "2:10", "this is not TOML"),
        ("headcorner.toml", b"\0\1\2\0\0", "1:1", "this file"),
        ("pyproject.toml", "[tool.x]\nbudgt = 1\n[tool.headcorner]\nbudgt = 1", "4:1", "mean `budget`?"),
    ],
)
def test_a_mistake_is_shown_in_its_place_and_stops_the_run(name, text, place, words):
    write(name, text)
    for command in (["check"], ["fmt"], ["parse", "g.hcg", "kim sleeps"]):
        run = cli(*command)
        assert (run.status, run.out, run.err.count("error[bad-setting]")) == (2, "", 1)
        assert f"{name}:{place}" in run.err
        assert words in run.err


def test_paths_are_relative_to_their_file(monkeypatch):
    write("headcorner.toml", 'paths = ["a", "b/h.hcg"]')
    for folder in "abc":
        write(f"{folder}/h.hcg", 'start S\nword a: S\ntest "b"')
    monkeypatch.chdir("c")
    assert reported() == [("../a/h.hcg", "unknown-word"), ("../b/h.hcg", "unknown-word")]
    assert reported(".") == [("h.hcg", "unknown-word")]


def test_a_missing_path_is_traced_to_the_settings():
    write("headcorner.toml", 'paths = ["gone"]')
    run = cli("check")
    assert (run.status, "`paths` of the settings" in run.err) == (2, True)


def test_an_excluded_file_is_checked_only_if_it_is_named():
    write("headcorner.toml", 'exclude = ["drafts/", "old-*.hcg", "!old-kept.hcg"]')
    for path in ("sub/drafts/h.hcg", "old-1.hcg", "old-kept.hcg"):
        write(path, FAULTY)
    assert {path for path, _ in reported()} == {"old-kept.hcg"}
    assert codes("old-1.hcg") == BOTH


def test_an_excluded_file_is_quiet_where_it_is_included():
    write("headcorner.toml", 'exclude = ["borrowed/"]')
    write("borrowed/words.hcg", "word a: S\nword a: S")
    write("g.hcg", 'start S\ninclude "borrowed/words.hcg"\ntest "a"')
    assert cli("check").out == "1 grammar: no mistakes; 1 test: 1 passed\n"


def test_excluding_everything_does_not_pass():
    write("headcorner.toml", 'exclude = ["*.hcg"]')
    run = cli("check")
    assert (run.status, "those that the settings exclude" in run.err) == (2, True)


def test_the_budget():
    write("headcorner.toml", "budget = 1")
    write("g.hcg", ENGLISH + 'test "kim sleeps"')
    assert (codes(), codes("--budget=1000")) == (["test-undecided"], [])
    assert "undecided" in cli("parse", "g.hcg", "kim sleeps").out
    assert "1 undecided" in cli("compare", "g.hcg", "g.hcg").out
