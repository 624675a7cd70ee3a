"""Gives formatted text the line ends of the file that it came from, even if they are mixed."""

from __future__ import annotations

import re

_LINE_END = re.compile(r"(\r\n?|\n)")


def with_line_ends_of(original: str, formatted: str) -> str:
    if "\r" not in original:
        return formatted
    parts = _LINE_END.split(original)
    # A last line that had no end takes that of the line above.
    written = zip(parts[::2], [*parts[1::2], parts[-2]], strict=True)
    *lines, rest = formatted.split("\n")
    pieces: list[str] = []
    for line in lines:
        # Formatting drops blank lines, and otherwise keeps the lines one for one.
        end = next(end for old, end in written if old.strip() or not line.strip())
        # A CR and an LF with nothing left between them would be one line end.
        pieces += line, "\r" if not line and end == "\n" and pieces[-1:] == ["\r"] else end
    return "".join(pieces) + rest
