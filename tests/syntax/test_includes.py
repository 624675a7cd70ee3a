"""A grammar in several files."""

from pathlib import Path

import pytest

import headcorner
from support import errors_in, marked, write


@pytest.fixture
def load(tmp_path):
    def load(main, others):
        for name, content in others.items():
            write(tmp_path / name, content)
        return headcorner.load(write(tmp_path / "main.hcg", main))

    return load


@pytest.mark.parametrize(
    ("main", "others"),
    [
        ('start S\ninclude "x.hcg"\ninclude "./x.hcg"', {"x.hcg": "word a: S"}),
        ('start S\ninclude "d/x.hcg"', {"d/x.hcg": 'include "y.hcg"', "d/y.hcg": "word a: S"}),
        ('word a: S\ninclude "x.hcg"', {"x.hcg": 'start S\ninclude "main.hcg"'}),
        ('start S\nword a: S\ninclude "main.hcg"', {}),
        ('include "x.cfg"', {"x.cfg": "S -> 'a'"}),
    ],
    ids=["twice", "relative", "circular", "itself", "another notation"],
)
def test_a_file_is_added_once(load, main, others):
    grammar = load(main, others)
    assert (marked(grammar.errors), grammar.parse("a").count) == ([], 1)


@pytest.mark.parametrize(
    ("name", "code", "words"),
    [
        ("lexcon.hcg", "undefined-name", 'does not exist; did you mean "lexicon.hcg"?'),
        ("folder", "undefined-name", "is a folder"),
        ("notes.txt", "unsupported", "no suffix that names a notation"),
        ("binary.hcg", "syntax-error", "binary"),
    ],
)
def test_an_unreadable_file_is_one_error_and_what_it_may_hold_is_not_missed(load, name, code, words):
    others = {"lexicon.hcg": "", "folder/x": "", "notes.txt": "", "binary.hcg": bytes(9)}
    found = errors_in(load(f'start S\ninclude "{name}"\nword a: @there\ntest "b"', others).check())
    assert marked(found) == [(code, f'"{name}"')]
    assert words in found[0].message


def test_a_mistake_is_shown_in_its_own_file(load):
    (error,) = load('start S\ninclude "x.hcg"', {"x.hcg": "\n\nword a S"}).errors
    assert (Path(error.span.path).name, error.span.line, error.span.column) == ("x.hcg", 3, 8)


def test_the_limit_on_depth(load):
    chain = {f"{number}.hcg": f'include "{number + 1}.hcg"' for number in range(1, 210)}
    assert marked(load('start S\ninclude "1.hcg"', chain).errors) == [("too-large", '"201.hcg"')]
