"""Just under each limit everything works, and past it comes a message, within a cap on memory and time."""

import json

import pytest

from support import cli, write

from .capped import capped
from .extremes import ENTITIES, FREE_ORDER, PAST, SHARING, UNDER, branching, hcg


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(files):
    for name, text in files.items():
        write(name, text)
    return next(iter(files))


def works(files, sentence="a"):
    """`check` runs under the caps. It is quicker to run the others, which do less, in this process."""
    grammar = saved(files)
    assert [test["outcome"] for test in capped("check", grammar, "--format", "json").json()["tests"]] == [
        "passed"
    ]
    for form in ("text", "json", "svg", "html", "latex"):
        assert cli("parse", grammar, sentence, "--format", form).status == 0
    assert cli("generate", grammar, "--limit", 1).status == 0
    if not grammar.endswith(".pl"):
        assert cli("fmt", grammar).status == 0
    if not grammar.endswith(".hcg") or "trees.xml" in files:
        write("converted.hcg", cli("convert", grammar).out)
        assert cli("parse", "converted.hcg", sentence, "--max-analyses", 0).status == 0


@pytest.mark.parametrize("name", [*UNDER, *SHARING])
def test_just_under_a_limit(name):
    works((UNDER | SHARING)[name])


@pytest.mark.parametrize("is_left", [True, False], ids=["left", "right"])
@pytest.mark.parametrize("notation", ["hcg", "trees.hcg", "cfg", "pcfg", "fcfg", "pl"])
def test_a_thousand_words(notation, is_left):
    works(*branching(notation, is_left))


def test_a_thousand_words_with_a_meaning():
    files, sentence = branching("sem.hcg", False)
    assert ": 1 analysis" in capped("parse", saved(files), sentence).out


def only_error(files):
    """A long chain may pass a limit in several places."""
    found = capped("check", saved(files), "--format", "json").json()["diagnostics"]
    (error,) = {(each["code"], each["message"]) for each in found}
    return error


@pytest.mark.parametrize("name", PAST)
def test_past_a_limit(name):
    files, limit = PAST[name]
    code, message = only_error(files)
    assert (code, limit in message) == ("too-large", True), message


@pytest.mark.parametrize("name", ["g.hcg", "g.cfg", "g.fcfg", "g.pcfg", "g.pl", "g.xml", "s.txt"])
def test_a_file_past_the_limit(name):
    files = {**(hcg("z", 'tests "s.txt"\n') if name == "s.txt" else {}), name: "\n" * (64 * 2**20 + 1)}
    code, message = only_error(files)
    assert (code, "64 MB" in message) == ("too-large", True)
    write(name, "")


def test_entities_are_never_expanded():
    code, message = only_error(ENTITIES)
    assert (code, "&e30;" in message) == ("unsupported", True)


def test_thirty_words_in_free_order():
    answer = json.loads(capped("parse", write("g.hcg", FREE_ORDER), "a " * 29 + "b", "--format", "json").out)
    assert answer["status"] == "limit"
    assert "`scramble` (line 2); `--budget` raises it" in answer["explanation"]["message"]


def test_the_budget_can_be_raised():
    write("g.hcg", FREE_ORDER + 'test "a a a a a a a a b" parses 40320')
    assert "test-undecided" in capped("check", "g.hcg", "--budget", 1_000).out
    assert capped("check", "g.hcg", "--budget", 100_000).status == 0
