"""The rules that Prolog clauses unfold to, in .hcg notation."""

from headcorner_syntax import statements as s
from headcorner_syntax.hcg.lexer import quote
from headcorner_syntax.values import Atom

from .values import ValueWriter

_WIDEST = 100


def rule_text(rule: s.UnfoldedRule, writer: ValueWriter) -> str:
    (side,) = rule.sides
    assert isinstance(side.yields, s.FieldList)
    fields = list(map(_expression, side.yields.expressions))
    is_plain = len(fields) == 1 and "=" not in fields[0]
    daughters = [
        "*" * bool(each.star and len(side.items) > 1)
        + (f"{each.label.text}:" if each.label and not is_plain else "")
        + (quote(each.category.text) if isinstance(each.category, Atom) else writer.category(each.category))
        for each in side.daughters()
    ]
    parts = [
        f"rule {writer.category(rule.mother)} ->",
        " ".join(daughters),
        *[f"yields {', '.join(fields)}"] * (not is_plain),
    ]
    return (" " if len(" ".join(parts)) <= _WIDEST else "\n  ").join(parts)


def _expression(expression: s.StringExpression) -> str:
    if isinstance(expression, s.FieldUse):
        return expression.daughter.text + (f".{expression.field.text}" if expression.field else "")
    return " ".join(map(_expression, expression.parts)) + "=()" * (expression.operator == s.VACANT) or "()"
