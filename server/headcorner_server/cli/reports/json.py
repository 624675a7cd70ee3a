"""The report as one JSON object. Lines and columns count from 1, columns in code points."""

from __future__ import annotations

import json
from collections.abc import Sequence

from headcorner import Diagnostic, Report, Span
from headcorner.diagnostics import Related

from ..terminal import Style, shown_path


def span_json(span: Span) -> dict[str, object]:
    return {
        "path": shown_path(span.path),
        "line": span.line,
        "column": span.column,
        "end_line": span.end_line,
        "end_column": span.end_column,
    }


def related_json(related: Sequence[Related]) -> list[dict[str, object]]:
    return [{"message": message, **span_json(span)} for span, message in related]


def _diagnostic(diagnostic: Diagnostic) -> dict[str, object]:
    return {
        "code": diagnostic.code,
        "severity": diagnostic.severity,
        "message": diagnostic.message,
        **span_json(diagnostic.span),
        "related": related_json(diagnostic.related),
    }


def render(report: Report, _grammars: Sequence[str], _style: Style) -> str:
    tests = [
        {
            "path": shown_path(test.span.path),
            "line": test.span.line,
            "sentence": test.sentence,
            "outcome": test.outcome,
            "status": test.status,
            "count": test.count,
        }
        for test in report.tests
    ]
    return json.dumps(
        {"version": 1, "diagnostics": list(map(_diagnostic, report.diagnostics)), "tests": tests}
    )
