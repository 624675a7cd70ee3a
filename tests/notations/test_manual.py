"""The grammars and commands in the manual's pages on other notations really run."""

import re
import shlex
from pathlib import Path

import pytest

from support import cli, write

DOCS = Path(__file__).parents[2] / "docs"


@pytest.mark.parametrize("name", ["nltk.md", "prolog.md", "xmg.md"])
def test_the_page_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (DOCS / name).read_text(encoding="utf-8")
    for path, text in re.findall(r"^```\w+ file=(\S+)\n(.*?)^```$", page, re.M | re.S):
        write(path, text)
    runs = [cli(*shlex.split(line)) for line in re.findall(r"^headcorner (.*)", page, re.M)]
    assert [(run.status, run.err) for run in runs] == [(0, "")] * 3
    assert "no mistakes" in runs[0].out
