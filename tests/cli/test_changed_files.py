"""`check`, given only the files that a commit changed."""

import pytest

from support import cli, reported, write


@pytest.fixture(autouse=True)
def repository(project):
    """Each grammar has a test that fails, and so shows that it was checked."""
    write(".git/HEAD", "")
    write("lexicon/nouns.hcg", 'include "deep/names.hcg"')
    write("lexicon/deep/names.hcg", "word kim: NP")
    write("lexicon/verbs.fcfg", "VP -> 'sleeps'")
    write("data/good.txt", "kim sleeps")
    base = 'start S\nrule S -> NP *VP\ninclude "../lexicon/nouns.hcg"\ntest "unknown"\n'
    write("one/main.hcg", base + 'include "../lexicon/verbs.fcfg"\ntests "../data/good.txt"')
    write("two/main.hcg", base + "word naps: VP")


def checked(*arguments):
    return [path.partition("/")[0] for path, code in reported(*arguments) if code == "unknown-word"]


@pytest.mark.parametrize("flags", [[], ["--changed"]])
@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        (["lexicon/deep/names.hcg"], ["one", "two"]),
        (["lexicon/verbs.fcfg"], ["one"]),
        (["data/good.txt"], ["one"]),
        (["data/good.txt", "lexicon/nouns.hcg", "one/main.hcg"], ["one", "two"]),
    ],
)
def test_a_part_is_checked_by_the_grammars_that_have_it(paths, expected, flags):
    assert checked(*flags, *paths) == expected


def test_from_the_lexicons_own_folder(monkeypatch):
    monkeypatch.chdir("lexicon")
    assert reported("verbs.fcfg") == [("../one/main.hcg", "unknown-word")]


def test_a_sentence_file_of_an_nltk_grammar():
    write("three/g.cfg", "S -> 'a'\n# tests \"../data/good.txt\"")
    assert checked("data/good.txt") == ["data", "one"]


@pytest.mark.parametrize(
    ("name", "text"), [("base.hcg", "start S\nword a: S"), ("base.cfg", "%start S\nS -> 'a'")]
)
def test_a_changed_grammar_may_break_one_that_extends_it(name, text):
    write(name, text)
    write("three/main.hcg", f'include "../{name}"\ntest "unknown"')
    assert (checked(name), checked("--changed", name)) == ([], ["three"])


@pytest.mark.parametrize("flags", [[], ["--changed"]])
def test_an_excluded_grammar_does_not_come_in_through_its_parts(flags):
    write("headcorner.toml", 'exclude = ["two/", "drafts/"]')
    write("drafts/next.hcg", 'include "../one/main.hcg"\ntest "unknown"')
    assert checked(*flags, "lexicon/nouns.hcg") == checked(*flags, "one/main.hcg") == ["one"]
    assert checked("--changed", "drafts/next.hcg", "one/main.hcg", "two/main.hcg") == ["one"]


@pytest.mark.parametrize(
    ("name", "text", "grammars"),
    [
        ("headcorner.toml", "", ["one", "two"]),
        ("headcorner.toml", 'paths = ["two/main.hcg"]', ["two"]),
        ("one/headcorner.toml", "", ["one"]),
        ("pyproject.toml", '[tool.headcorner]\nexclude = ["one/"]', ["two"]),
        ("pyproject.toml", "[tool.other]", []),
    ],
)
def test_changed_settings_check_the_grammars_under_them(name, text, grammars):
    assert checked("--changed", write(name, text)) == grammars


def test_changed_passes_over_what_is_in_no_grammar():
    write("headcorner.toml", 'exclude = ["two/"]')
    others = [write("requirements.txt", "lark"), write("setup.cfg", "[metadata]"), write("pom.xml", "<a/>")]
    assert cli("check", "--changed", *others, "two/main.hcg", "deleted.hcg") == (0, "", "")
    assert cli("check", "requirements.txt").status == 2
