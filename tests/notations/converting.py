"""`headcorner convert`, held to what it promises of any grammar."""

from collections import Counter

import headcorner
from support import cli


def converted(path):
    """The text. It has no errors, and no warnings that the original lacks."""
    run = cli("convert", path)
    assert (run.status, run.err) == (0, "")
    before, after = headcorner.load(path).check(), headcorner.loads(run.out).check()
    assert {d.code for d in after.diagnostics} <= {d.code for d in before.diagnostics}
    assert [d.message for d in after.diagnostics if d.severity == "error"] == []
    assert Counter(t.outcome for t in after.tests) == Counter(t.outcome for t in before.tests)
    return run.out


def counts(grammar, sentences):
    return {sentence: grammar.parse(sentence).count for sentence in sentences}
