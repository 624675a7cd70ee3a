"""The suffix picks the notation."""

from __future__ import annotations

import os
from typing import Protocol

from .source import Source
from .statements import Statement

NOTATIONS = ("hcg", "cfg", "fcfg", "pcfg")


class Reader(Protocol):
    """Reads successive versions of one file."""

    def read(self, source: Source) -> list[Statement]: ...


def notation_of(path: str) -> str | None:
    suffix = os.path.splitext(path)[1][1:].lower()
    return suffix if suffix in NOTATIONS else None


def reader_for(notation: str) -> Reader:
    # Imported here: a grammar in one notation should not pay for the others' start-up.
    if notation == "hcg":
        from .hcg.reader import HcgReader

        return HcgReader()
    from .nltk.reader import NltkReader

    return NltkReader(notation)
