"""Random .fcfg grammars, and the counts that NLTK's chart parser gives for them.

No phrase can derive itself, and a variable never stands both for a structure and inside one, so no value is
cyclic. Variables are named in order, so no two productions differ only in those names.
"""

import random
import re
from itertools import product

from nltk.grammar import FeatureGrammar
from nltk.parse.featurechart import FeatureChartParser

NAMES = ["S", "A", "B", "C"]
WORDS = ["a", "b"]
SENTENCES = [" ".join(words) for length in (1, 2, 3) for words in product(WORDS, repeat=length)]


class Writer:
    """With `computed`, there are sets and sums too."""

    def __init__(self, seed, computed):
        self._random = random.Random(seed)
        self._pick = self._random.choice
        self._computed = computed
        self._slashes = self._chance(0.5)
        self._atoms = self._pick(
            [["x", "y", "'x'"], ["1", "True", "'1'", "0"], ["x", "None", "'None'", "-1"]]
        )

    def grammar(self):
        lines = [self._entry(name, f"'{self._pick(WORDS)}'") for name in NAMES[1:] * 2]
        lines += [
            self._entry(NAMES[-1], "") for _ in range(self._pick([0, 1] if self._computed else [0, 1, 2]))
        ]
        lines += [self._rule(number) for number in [0, 0, *self._random.choices(range(len(NAMES)), k=3)]]
        return "%start S\n" + "".join(f"{_renamed(line)}\n" for line in lines)

    def _chance(self, share):
        return self._random.random() < share

    def _entry(self, name, word):
        features = [f"T={self._tuple()}", f"U={self._set()}"] if self._computed else []
        return f"{self._category(name, features)} -> {word}"

    def _rule(self, number):
        """A daughter that is no lower than its mother has a word beside it."""
        names = self._random.choices(NAMES[number + 1 :] or NAMES[-1:], k=self._pick([1, 2, 2]))
        if self._chance(0.3):
            names[0] = self._pick(NAMES)
        daughters = [self._category(name, self._parts(n)) for n, name in enumerate(names)]
        if NAMES.index(names[0]) <= number or self._chance(0.15):
            daughters.insert(self._random.randint(0, len(names)), f"'{self._pick(WORDS)}'")
        features = []
        if self._computed:
            sums, unions = (
                [f"?{kind}{n}" for n, each in enumerate(names) if f"?{kind}{n}" in "".join(daughters)]
                for kind in "tu"
            )
            features = [f"T=({'+'.join([*sums, self._tuple()])}+())", f"U={{{'+'.join([*unions, '{/}'])}+x}}"]
        return f"{self._category(NAMES[number], features)} -> {' '.join(daughters)}"

    def _parts(self, number):
        if not self._computed:
            return []
        return [
            f"T={self._tuple() if self._chance(0.15) else f'?t{number}'}",
            f"U={self._set() if self._chance(0.15) else f'?u{number}'}",
        ]

    def _tuple(self):
        return self._pick(["()", "(/)", "(x)", "(y,)", "(x, y)"])

    def _set(self):
        return self._pick(["{/}", "{x}", "{x, y}", "{y, x, y}"])

    def _category(self, name, features):
        features = [*features, *self._flat(0.3)]
        if self._chance(0.3):
            nested = self._nested()
            is_tagged = nested[0] != "?" and self._chance(0.3)
            features += [f"N=(1){nested}", "M->(1)"] if is_tagged else [f"{self._pick('NNM')}={nested}"]
        if self._chance(0.15):
            features.append(f"L=[x, {self._atom()}]")
        text = name + f"[{', '.join(features)}{self._pick(['', '', ','])}]" * bool(features)
        if self._slashes and self._chance(0.2):
            text += "/" + self._pick(["?s", "?s", "A", "B", f"A[F={self._atom()}]"])
        return text

    def _flat(self, share):
        return [
            self._pick("+-") + name if self._chance(0.15) else f"{name}={self._atom()}"
            for name in "FG"
            if self._chance(share)
        ]

    def _atom(self):
        return self._pick(["?p", "?q"] if self._chance(0.5) else self._atoms)

    def _nested(self):
        if self._chance(0.45):
            return self._pick(["?n", "?m"])
        return f"{self._pick(['', '', 'A', 'B'])}[{', '.join(self._flat(0.6))}]"


def _renamed(line):
    names = {}
    return re.sub(r"\?\w+", lambda match: names.setdefault(match[0], f"?v{len(names)}"), line)


def nltk_counts(text, sentences):
    parser = FeatureChartParser(FeatureGrammar.fromstring(text), max_time=None)
    return {sentence: sum(1 for _ in parser.parse(sentence.split())) for sentence in sentences}
