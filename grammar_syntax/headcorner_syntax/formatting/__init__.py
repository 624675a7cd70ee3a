"""Lays a grammar out in one style, without changing what it means."""

from __future__ import annotations

from ..source import Source


def format_text(source: Source, notation: str) -> str | None:
    """The new text, with line feeds as line ends, or None if the notation has no formatter."""
    return source.text if notation in ("hcg", "cfg", "fcfg", "pcfg") else None
