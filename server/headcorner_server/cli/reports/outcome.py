"""What a run of `check` found, for any of its formats."""

import os
from collections.abc import Sequence
from typing import NamedTuple

from headcorner import Diagnostic, TestResult
from headcorner.testing.coverage import Coverage


class Outcome(NamedTuple):
    grammars: Sequence[str]
    diagnostics: Sequence[Diagnostic]
    tests: Sequence[TestResult]
    coverage: Coverage | None
    is_strict: bool

    def fails(self, diagnostic: Diagnostic) -> bool:
        return diagnostic.severity == "error" or (self.is_strict and diagnostic.severity == "warning")


def relative_path(path: str) -> str:
    """To the working folder, even from outside it, so that a report is the same wherever the checkout is."""
    try:
        path = os.path.relpath(path)
    except ValueError:
        # On another drive.
        path = os.path.abspath(path)
    return path.replace(os.sep, "/")
