"""The inputs on which fuzzing found a fault; and its seeds, so that its targets keep working."""

import pytest

from support import ENGLISH, cli, write

from .targets import TARGETS


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", TARGETS)
def test_a_seed(name):
    TARGETS[name].run(min(TARGETS[name].seeds, key=len).encode())


def test_an_exclude_pattern_with_a_backward_range():
    write("g.hcg", ENGLISH)
    write("headcorner.toml", 'exclude = ["a[b-#]*.hcg"]')
    status, _, err = cli("check", "g.hcg")
    assert (status, "`exclude` must be a list of patterns" in err) == (2, True)
