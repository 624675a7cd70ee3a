"""Finds each template's own mistakes, so that they are reported once and not at every use."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from headcorner_syntax import statements as s

from ..diagnostics import StatementError
from .copies import Picks, Sizer, multiply
from .declarations import Declarations, require_distinct
from .evaluation import Evaluator

# A larger one is tried where it is used, so that a long chain of them is not expanded over and over.
_MOST_PARTS = 10_000


def try_templates(declarations: Declarations) -> None:
    for name, template in declarations.templates.items():
        if ("template", name) not in declarations.spoilt:
            with suppress(StatementError):
                Sizer(declarations, template).template_size(template)
    for (name, _), (copies, parts) in list(declarations.template_sizes.items()):
        try:
            _try(declarations.templates[name], declarations, copies * parts <= _MOST_PARTS)
        except StatementError as error:
            declarations.spoil("template", name, error)


def _try(template: s.Template, declarations: Declarations, is_small: bool) -> None:
    def evaluate(is_category: bool, picks: Picks) -> None:
        Evaluator(declarations, template, picks).value(template.body, is_category)

    require_distinct("parameter", template, template.parameters)
    Sizer(declarations, template).require_within_limits([template.body], is_category=False)
    if is_small:
        try:
            multiply(partial(evaluate, False))
        except StatementError:
            # `NP & [case=acc]` is sound only where a category is expected.
            multiply(partial(evaluate, True))
