"""The error for a test that fails."""

from __future__ import annotations

from headcorner_syntax.spelling import counted

from ..diagnostics import Diagnostic
from ..parsing.parser import Forest, Parser
from .cases import Case
from .unfinished import explain_unfinished


def report_failure(case: Case, forest: Forest, parser: Parser, budget: int) -> Diagnostic:
    if forest.count is None:
        return explain_unfinished(forest, case.span).at(case.span)
    found = counted(forest.count, "analysis", "analyses")
    if case.starred:
        message = f"this sentence is starred, but has {found}"
    elif case.count not in (None, forest.count):
        message = f"this sentence has {found}, not {case.count}"
    else:
        message = (
            "no analysis has all the information after `as`"
            if forest.count
            else "this sentence has no analysis"
        )
    return Diagnostic("test-failed", message, case.span)
