"""Each grammar of the corpus, converted, gives the counts of its key."""

import headcorner
from support import cli

FOLDERS = ["small", "semantics", "users", "xmg", "large"]
MERGED_BY_NLTK = {"feat0.fcfg", "spanish1.fcfg"}


def test_converted(keyed, answers):
    run = cli("convert", keyed)
    assert (run.status, run.err) == (0, "")
    grammar = headcorner.loads(run.out)
    assert list(grammar.errors) == []
    compared = bool if keyed.name in MERGED_BY_NLTK else int
    for count, sentence, _ in answers:
        parse = grammar.parse(sentence)
        assert (parse.status, compared(parse.count)) == ("complete", compared(count)), sentence
    if keyed.parent.name != "large":
        before, after = (
            {d.code for d in each.check().diagnostics} for each in (headcorner.load(keyed), grammar)
        )
        assert after <= before
