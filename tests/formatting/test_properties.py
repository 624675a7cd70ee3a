"""Grammars with their white space scrambled and comments thrown in keep their meaning and comments."""

import random
import re
from collections.abc import Sequence
from dataclasses import fields, is_dataclass

import pytest

from headcorner.project.ignore_comments import Ignores
from headcorner_syntax.hcg import HCG
from headcorner_syntax.hcg.lexer import tokens
from headcorner_syntax.source import Source
from headcorner_syntax.statements import Broken
from headcorner_syntax.values import Atom
from support import CONFORMANCE, format_text, read

GRAMMARS = sorted(CONFORMANCE.rglob("*.hcg"))
SPACES = ["", " ", " ", "  ", "     ", "\t", "\u00a0"]
BREAKS = ["\n ", "\n\t", " \n\n\n      ", " # a\n  ", "     # b \n    # c\n# d\n         "]
ENDS = [
    "\n",
    "\n",
    " \n\n\n",
    "# e\n",
    "\n# hc: ignore[x]\n",
    "\n# hc: ignore[x]\n\n\n",
    " # hc: ignore[x]\n",
]


def scrambled(text, chance, breaks=BREAKS):
    """Now and then this joins two names or moves a bracket, which makes mistakes to leave alone."""
    pieces, end = [], 0
    for token in tokens(text):
        gap, written = text[end : token.start], text[token.start : token.end]
        if "\n" in gap:
            gap = chance.choice(ENDS) + gap.rpartition("\n")[2]
        elif end and chance.random() < (0.02 if written in ("[", "(") else 0.4):
            gap = chance.choice(breaks) if breaks and chance.random() < 0.15 else gap + chance.choice(SPACES)
        elif chance.random() < 0.02 or (text[end - 1 : end] in tuple(",:=>|&") and chance.random() < 0.5):
            gap = ""
        pieces += gap, written
        end = token.end
    return "".join(pieces)


def meaning(value):
    if isinstance(value, Broken):
        return value.span().text
    if isinstance(value, Atom):
        return value.text, value.quoted
    if is_dataclass(value):
        names = [each.name for each in fields(value) if each.name not in ("start", "end", "source", "offset")]
        return type(value), [meaning(getattr(value, name)) for name in names]
    return list(map(meaning, value)) if isinstance(value, Sequence) and not isinstance(value, str) else value


def silenced(statements):
    ignores = Ignores(statements[0].source, HCG.comments, statements)
    return [ignores.silences("x", each.span()) for each in statements]


def visible_lines(text):
    return ["".join(line.split()) for line in text.split("\n") if line.strip()]


def comments(text):
    return [token.text.rstrip() for token in tokens(text) if token.type == "COMMENT"]


@pytest.mark.parametrize("path", GRAMMARS, ids=lambda path: path.name)
def test_only_the_layout_changes(path):
    text = scrambled(path.read_text(encoding="utf-8"), random.Random(path.name))
    once = format_text(Source("<text>", text), "hcg")
    before, after = read(text), read(once)
    assert once != text
    assert meaning(after) == meaning(before)
    assert silenced(after) == silenced(before)
    assert comments(once) == comments(text)
    assert visible_lines(once) == visible_lines(text)
    assert format_text(Source("<text>", once), "hcg") == once


@pytest.mark.parametrize("path", sorted(CONFORMANCE.glob("rules/*.hcg")), ids=lambda path: path.name)
def test_wider_spaces_are_undone(path):
    chance = random.Random(path.name)
    for statement in read(path.read_text(encoding="utf-8")):
        text = re.sub(r"\s+", " ", statement.span().text)
        wide = re.sub(r'"[^"]*"| |[,=:|]', lambda found: found[0] + chance.choice(SPACES), text)
        assert format_text(Source("<text>", wide), "hcg") == text + "\n"
