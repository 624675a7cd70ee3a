"""Lays a grammar out in one style. Only white space changes, and no line is broken or joined."""

from __future__ import annotations

from ..source import Source
from .columns import render


def format_text(source: Source, notation: str) -> str | None:
    """The new text, with line feeds as line ends, or None if the notation has no formatter."""
    # Imported here: a grammar in one notation should not pay for the others' start-up.
    if notation == "hcg":
        from .hcg import hcg_lines

        return render(hcg_lines(source.text))
    if notation in ("cfg", "fcfg", "pcfg"):
        from .nltk import nltk_lines

        lines = nltk_lines(source.text, notation)
        # NLTK drops a rule whose `\` ends the file, and would read it if a line end followed.
        dangling = lines[-1].verbatim and lines[-1].code.rstrip()[-1:] in ("\\", "")
        return render(lines).removesuffix("\n" if dangling else "")
    return None
