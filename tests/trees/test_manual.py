"""The grammars and commands in the manual's pages on trees and modules really run."""

import re
import shlex
from pathlib import Path

import pytest

from linting import found
from support import cli

ROOT = Path(__file__).parents[2]


def fences(kind):
    pages = [(ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("trees.md", "modules.md")]
    return [text for page in pages for text in re.findall(rf"^```{kind}\n(.*?)^```$", page, re.M | re.S)]


def test_the_grammars_are_clean():
    assert list(map(found, fences("hcg"))) == [[]] * 4


@pytest.mark.parametrize("command", "".join(fences("sh")).splitlines())
def test_the_commands_run(command, monkeypatch):
    monkeypatch.chdir(ROOT)
    run = cli(*shlex.split(command)[1:])
    assert (run.status, run.err, bool(run.out)) == (0, "", True)
