"""What the tests of the .hcg style share."""

from headcorner_syntax.formatting import format_text
from headcorner_syntax.source import Source


def formatted(text):
    once = format_text(Source("<text>", text), "hcg")
    assert format_text(Source("<text>", once), "hcg") == once
    return once
