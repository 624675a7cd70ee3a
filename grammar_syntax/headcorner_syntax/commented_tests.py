"""Tests in the comments of another notation, so that the file still runs in its home tool."""

import re

from .statements import Statement

_TEST = re.compile(r"""tests?\s+\*?\s*["“„]""")


def commented_test(text: str, start: int) -> Statement | None:
    """The test that begins at `start`, behind the comment's mark."""
    if not _TEST.match(text, start):
        return None
    # Imported here: a file with no test should not pay for the .hcg parser.
    from .hcg.parser import read_statement

    return read_statement(text, start)
