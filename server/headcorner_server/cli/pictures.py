"""The answers of `parse` as SVG, HTML or LaTeX: one document, however many sentences there are."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from headcorner.drawing.answers import Answer
from headcorner.drawing.latex import PREAMBLE, answer_latex
from headcorner.drawing.page import page_html
from headcorner.drawing.sheet import sheet_svg


def as_document(answers: Iterable[Answer], format_name: str) -> Iterator[str]:
    if format_name == "latex":
        yield PREAMBLE
        for answer in answers:
            yield f"\n{answer_latex(answer)}"
    else:
        yield (sheet_svg if format_name == "svg" else page_html)(list(answers))
