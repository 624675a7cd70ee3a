"""`headcorner parse`."""

import json
import re

import pytest

from support import CYCLE, ENGLISH, GROWTH, cli, write

FOURTEEN = "kim" + " near kim" * 4 + " sleeps"


def test_text_has_the_count_the_category_and_the_tree():
    run = cli("parse", "g.hcg", "kim sleeps")
    assert (run.status, run.err) == (0, "")
    lines = run.out.splitlines()
    assert lines[:3] == ["kim sleeps: 1 analysis", "", "S[num=sg]"]
    assert lines[-1].split() == ["kim", "sleeps"]


def test_one_sentence_with_no_analysis_sets_the_status():
    run = cli("parse", "g.hcg", "cats sleeps", "--max-analyses", "0", "kim sleeps")
    assert run.status == 1
    assert run.out.splitlines() == ["cats sleeps: no analysis", "kim sleeps: 1 analysis"]


def test_json_has_a_line_for_each_sentence():
    run = cli("parse", "g.hcg", "--format", "json", "kim sleeps", "kim zzz")
    good, bad = map(json.loads, run.out.splitlines())
    assert (good["sentence"], good["status"], good["count"]) == ("kim sleeps", "complete", 1)
    (analysis,) = good["analyses"]
    tree = analysis["tree"]
    assert (analysis["category"], tree["label"], tree["head"]) == ("S[num=sg]", "S", 1)
    children = [(child["label"], child["words"], child["positions"]) for child in tree["children"]]
    assert children == [("NP", ["kim"], [0]), ("VP", ["sleeps"], [1])]
    assert (bad["status"], bad["count"], bad["analyses"]) == ("complete", 0, [])
    assert (run.status, bad["unknown_words"]) == (1, ["zzz"])


@pytest.mark.parametrize(
    ("flags", "shown"), [([], 10), (["--max-analyses=0"], 0), (["--max-analyses=99"], 14)]
)
def test_max_analyses(flags, shown):
    answer = cli("parse", "g.hcg", FOURTEEN, "--format=json", *flags).json()
    assert (answer["count"], len(answer["analyses"])) == (14, shown)
    text = cli("parse", "g.hcg", FOURTEEN, *flags).out
    assert text.count("S[num=sg]") == shown
    assert ("4 more" in text) == (shown == 10)


def test_stats_are_the_same_in_both_formats():
    arguments = ["parse", "g.hcg", "kim sleeps"]
    stats = cli(*arguments, "--stats", "--format=json").json()["stats"]
    line = re.search(
        r"entries selected: (\d+); items: (\d+); unifications: (\d+)", cli(*arguments, "--stats").out
    )
    assert list(map(int, line.groups())) == [stats["entries"], stats["items"], stats["unifications"]]
    assert stats["entries"] == 2 < stats["items"]
    assert "items" not in cli(*arguments).out


def test_from():
    assert [cli("parse", "g.hcg", "cats", "--from", start).status for start in ("NP", "VP", "[")] == [0, 1, 2]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_standard_input(monkeypatch, encoding):
    write("g.hcg", ENGLISH + "word zoë: NP")
    with write("in.txt", "zoë sleeps\r\n\r\nkim sleeps".encode(encoding)).open() as stdin:
        monkeypatch.setattr("sys.stdin", stdin)
        run = cli("parse", "g.hcg", "--max-analyses=0")
    assert run == (0, "zoë sleeps: 1 analysis\nkim sleeps: 1 analysis\n", "")


@pytest.mark.parametrize(
    ("text", "words", "status", "count"),
    [(CYCLE, "infinitely many", "infinite", None), (GROWTH, "undecided", "limit", 0)],
)
def test_a_loop_is_never_no_analysis(text, words, status, count):
    write("g.hcg", text)
    run = cli("parse", "g.hcg", "a", "--budget=5000")
    assert run.status == 1
    assert run.out.startswith(f"a: {words}")
    assert "(line 2)" in run.out
    answer = cli("parse", "g.hcg", "a", "--budget=5000", "--format=json").json()
    assert (answer["status"], answer["count"]) == (status, count)
