"""The suffix picks the notation."""

from __future__ import annotations

import os
import re
from typing import Protocol

from .source import Source
from .statements import Statement

NOTATIONS = ("hcg", "cfg", "fcfg", "pcfg", "pl", "xml")

_CLAUSE = r"(?=[\s\S]*?(?:^|\.)[^\S\n]*(?:{})\((?![$@%]))"
_SIGNS = {
    "cfg": (
        # A settings file has a `[section]` before any arrow.
        r"\A(?:(?!\[[^\W\d].*\]\s*$).*\n)*?[^\S\n]*(?:[\w/][^\s=]*[^\S\n]*->|%[^\S\n]*start\b)",
        "it has no production such as `S -> NP VP`",
    ),
    # Any one of these names is common in other programs, so it takes two.
    "pl": (
        r"\A" + "".join(_CLAUSE.format(names) for names in ("rule|top", "rule|string", "top|string|head")),
        "it does not have the clauses of `rule`, `top/1` and `string/2` that a Prolog grammar needs; a DCG "
        "is not read",
    ),
    "xml": (
        r"<(?:mc)?grammar\b[^<>]*>[\s\S]*?<(?:entry|mcset|lemmas|morphs)\b|<(?:lemmas|morphs)>\s*<(?:lemma|morph)\b",
        "it has none of XMG's trees, lemmas or word forms",
    ),
}


class Reader(Protocol):
    """Reads successive versions of one file."""

    def read(self, source: Source) -> list[Statement]: ...


def notation_of(path: str) -> str | None:
    suffix = os.path.splitext(path)[1][1:].lower()
    return suffix if suffix in NOTATIONS else None


def foreignness(text: str, notation: str | None) -> str | None:
    """If the text is of another tool that has the same suffix, what it lacks."""
    pattern, lack = _SIGNS.get(notation or "", ("", ""))
    return None if re.search(pattern, text, re.M) else lack


def reader_for(notation: str) -> Reader:
    # Imported here: a grammar in one notation should not pay for the others' start-up.
    if notation == "hcg":
        from .hcg.reader import HcgReader

        return HcgReader()
    if notation == "pl":
        from .prolog.reader import PrologReader

        return PrologReader()
    if notation == "xml":
        from .xmg.reader import XmgReader

        return XmgReader()
    from .nltk.reader import NltkReader

    return NltkReader(notation)
