"""What the tests of the static checks share."""

import headcorner
from support import marked


def diagnostics(text, notation="hcg"):
    return headcorner.loads(text, notation).check().diagnostics


def found(text, notation="hcg"):
    """The code and the marked text of each diagnostic."""
    return marked(diagnostics(text, notation))


def only(text, code, place, *words, notation="hcg"):
    """The grammar has one diagnostic, which has this code and place and these words in its message."""
    every = diagnostics(text, notation)
    assert marked(every) == [(code, place)], [each.message for each in every]
    assert [each for each in words if each not in every[0].message] == [], every[0].message
    return every[0]


def related(diagnostic):
    return [each.span.text for each in diagnostic.related]


def fixed(text, diagnostic):
    """The text after the diagnostic's first fix."""
    _, span, replacement = diagnostic.fixes[0]
    return text[: span.start] + replacement + text[span.end :]
