"""`headcorner check`."""

import pytest

from support import CYCLE, ENGLISH, GROWTH, cli, write


def json_errors(run):
    return [each for each in run.json()["diagnostics"] if each["severity"] == "error"]


def test_a_sound_grammar():
    write("g.hcg", 'start S\nword a: S\ntest "a"\ntest "a a" todo')
    assert cli("check", "g.hcg") == (0, "1 grammar: no mistakes; 2 tests: 1 passed, 1 todo\n", "")


def test_text_shows_the_line_with_both_places_marked():
    write("g.hcg", "start S\nword a: S\nrule S -> *S *S")
    run = cli("check", "g.hcg")
    assert (run.status, run.err) == (1, "")
    assert run.out.splitlines()[:5] == [
        "error[multiple-heads]: a rule has one head, and this is a second",
        " --> g.hcg:3:14",
        "3 | rule S -> *S *S",
        "  |              ^^",
        "  |           -- the first head",
    ]


@pytest.mark.parametrize(("form", "cells"), [("猫", 2), ("e\u0301", 1), ("\ta", 5)])
def test_the_mark_stands_under_its_place(form, cells):
    write("g.hcg", f"start S\nword {form}: @no")
    assert f"\n  | {' ' * (cells + 8)}^^\n" in cli("check", "g.hcg").out


def test_json():
    write("g.hcg", 'start S\nword a: S\nword "😀": S & T\ntest "a"\n')
    run = cli("check", "--format", "json", "g.hcg")
    assert (run.status, run.json()["version"]) == (1, 1)
    (error,) = json_errors(run)
    place = {"path": "g.hcg", "line": 3, "column": 15, "end_line": 3, "end_column": 16}
    said = {"code": "inconsistent-value", "message": "cat cannot be both S and T", "related": []}
    assert error.items() >= (place | said).items()
    (test,) = run.json()["tests"]
    result = {"outcome": "passed", "status": "complete", "count": 1}
    assert test.items() >= {"path": "g.hcg", "line": 4, "sentence": "a", **result}.items()


@pytest.mark.parametrize(
    ("text", "expected"), [(CYCLE, ["passed", "infinite", None]), (GROWTH, ["undecided", "limit", 0])]
)
def test_json_of_a_loop(text, expected):
    write("g.hcg", text + 'test "a"')
    (test,) = cli("check", "g.hcg", "--format=json", "--budget=5,000").json()["tests"]
    assert [test[key] for key in ("outcome", "status", "count")] == expected


@pytest.mark.parametrize(
    ("test", "flags", "status"),
    [
        ('*"kim sleeps"', [], 1),
        ('*"kim sleeps"', ["--no-tests"], 0),
        ('"kim sleeps" todo', [], 0),
        ('"kim sleeps" todo', ["--strict"], 1),
    ],
)
def test_flags_and_exit_status(test, flags, status):
    write("g.hcg", f"{ENGLISH}test {test}")
    assert cli("check", *flags, "g.hcg").status == status


@pytest.mark.parametrize("paths", [[], ["."], ["sub"], ["sub/words.hcg"], ["sub/main.hcg", "sub/words.hcg"]])
def test_an_included_file_is_checked_once_as_part_of_its_grammar(paths):
    write("sub/main.hcg", 'start S\ntemplate t = S\ninclude "words.hcg"')
    write("sub/words.hcg", "word a: @t\nword b: @u")
    write("sub/setup.cfg", "[metadata]\nname = x")
    write("sub/.hidden/old.hcg", "nonsense")
    found = json_errors(cli("check", "--format=json", *paths))
    assert [(e["path"], e["line"], e["code"]) for e in found] == [("sub/words.hcg", 2, "undefined-name")]
