"""Diagnostics for people: the source line, with the place marked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from headcorner import Diagnostic, Span
from headcorner.drawing.layout import width_of
from headcorner_syntax.spelling import counted

from ..terminal import Style, shown_path, visible
from .outcome import Outcome

_LONGEST_LINE = 140
_MOST_RELATED = 4
_LONGEST_SENTENCE = 70


def place(span: Span) -> str:
    return f"{shown_path(span.path)}:{span.place}"


def _excerpt(span: Span) -> tuple[str, int, int]:
    """The span's first line, cut down if it is long, and the cells before and under the mark."""
    line, start = span.source.line_at(span.start), span.column - 1
    end = min(start + span.end - span.start, len(line))
    before, marked, after = line[:start], line[start:end], line[end:]
    if len(line) > _LONGEST_LINE:
        before = before if len(before) <= 40 else "…" + before[-39:]
        marked, after = (marked, after) if len(marked) <= 80 else (marked[:79] + "…", "")
        after = after if len(after) <= 30 else after[:29] + "…"
    before, marked, after = (visible(part.replace("\t", "    ")) for part in (before, marked, after))
    return (before + marked + after).rstrip(), width_of(before), max(1, width_of(marked))


def diagnostic_text(diagnostic: Diagnostic, style: Style) -> str:
    summary, *detail = diagnostic.message.split("\n")
    main, related = diagnostic.span, diagnostic.related[:_MOST_RELATED]
    gutter = max(len(str(span.line)) for span in [main, *(each.span for each in related)])
    margin = " " * gutter
    lines = [
        style(diagnostic.severity, f"{diagnostic.severity}[{diagnostic.code}]")
        + style("bold", f": {summary}")
    ]
    last = None
    for span, role, mark, label in [
        (main, diagnostic.severity, "^", ""),
        *((s, "margin", "-", m) for s, m in related),
    ]:
        if last is None or (span.source, span.cell) != (last.source, last.cell):
            lines.append(f"{margin}{style('margin', ':::' if last else '-->')} {visible(place(span))}")
        text, before, under = _excerpt(span)
        if not span.source.text:
            break
        if last is None or (span.source, span.line, text) != (last.source, last.line, _excerpt(last)[0]):
            lines.append(f"{style('margin', f'{span.line:>{gutter}} |')} {text}")
        lines.append(
            f"{margin} {style('margin', '|')} {' ' * before}{style(role, f'{mark * under} {label}'.rstrip())}"
        )
        last = span
    for text in detail:
        lines.append(
            f"{margin} {style('margin', ' ' if text.startswith(' ') else '=')} {visible(text)}".rstrip()
        )
    return "\n".join(lines)


def summary_text(report: Outcome, style: Style) -> str:
    severities = Counter(diagnostic.severity for diagnostic in report.diagnostics)
    found = [counted(severities[each], each) for each in ("error", "warning", "note") if severities[each]]
    outcomes = Counter(test.outcome for test in report.tests)
    tests = [
        f"{outcomes[each]:,} {each}" for each in ("passed", "failed", "undecided", "todo") if outcomes[each]
    ]
    role = "error" if severities["error"] else "warning" if severities["warning"] else "good"
    summary = f"{counted(len(report.grammars), 'grammar')}: {style(role, ', '.join(found) or 'no mistakes')}"
    if tests:
        summary += f"; {counted(len(report.tests), 'test')}: {', '.join(tests)}"
    if coverage := report.coverage:
        parts = len(coverage.parts)
        summary += f"; coverage {coverage.percent:g}% ({parts - len(coverage.unused):,} of {parts:,})"
    return summary


def _with_consequences(cause: Diagnostic, consequences: Sequence[Diagnostic], style: Style) -> str:
    """Other places for the same repair are shown whole. What follows from the mistake takes a line each."""
    others = [each for each in consequences if each.code == cause.code == "likely-cause"]
    listed = [each for each in consequences if each not in others]
    if cause.code == "likely-cause":
        cause = replace(
            cause, related=(), message=cause.message.partition("\n")[0] if others else cause.message
        )
    lines = [diagnostic_text(cause, style)]
    margin = " " * len(
        str(max([cause.span.line, *(each.span.line for each in cause.related[:_MOST_RELATED])]))
    )
    # Imported here: a sound grammar should not pay for it at start-up.
    from textwrap import shorten

    lines += [f"{margin} {style('margin', '=')} this accounts for:"] * bool(listed)
    for each in listed:
        summary = each.message.partition("\n")[0]
        subject = f"{shorten(each.span.text, _LONGEST_SENTENCE, placeholder=' …')}: " * (
            each.severity == "error"
        )
        label = style(each.severity, f"{each.severity}[{each.code}]")
        lines.append(f"{margin}   {visible(place(each.span))}: {label}: {visible(subject + summary)}")
    return "\n".join([*lines, *(diagnostic_text(replace(each, related=()), style) for each in others)])


def render(report: Outcome, style: Style) -> str:
    blocks = [
        _with_consequences(cause, consequences, style) if consequences else diagnostic_text(cause, style)
        for cause, consequences in report.by_cause()
    ]
    return "\n\n".join([*blocks, summary_text(report, style)])
