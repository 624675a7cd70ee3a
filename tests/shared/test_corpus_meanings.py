"""The meanings are those that NLTK gives, up to the names of bound variables."""

import re

from nltk.sem import Expression
from nltk.sem.drt import DrtExpression

import headcorner

FOLDERS = ["semantics"]


def test_meanings(keyed, answers):
    grammar = headcorner.load(keyed)
    # NLTK's equality of expressions renames bound variables.
    kind = DrtExpression if b"DRS(" in keyed.read_bytes() else Expression

    def read(text):
        # NLTK prints an individual that is applied as a function, but will not read it back.
        return kind.fromstring(re.sub(r"\b([a-z]\d*)\(", r"apply(\1,", text))

    for count, sentence, meanings in answers:
        parse = grammar.parse(sentence)
        found = [read(each.meaning) for each in parse.analyses() if each.meaning]
        wanted = list(map(read, meanings))
        assert parse.count == count, sentence
        assert [each for each in found if each not in wanted] == [], sentence
        assert [each for each in wanted if each not in found] == [], sentence
