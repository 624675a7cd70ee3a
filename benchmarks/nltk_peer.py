"""Counts analyses with NLTK's fastest parser for the grammar: `nltk_peer.py GRAMMAR < SENTENCES`."""

import sys
from importlib import import_module
from pathlib import Path


def main() -> None:
    nltk, path = import_module("nltk"), Path(sys.argv[1])
    text = path.read_text(encoding="latin-1")
    if path.suffix == ".fcfg":
        grammar = nltk.grammar.FeatureGrammar.fromstring(text)
        parser = nltk.parse.featurechart.FeatureBottomUpLeftCornerChartParser(grammar, max_time=None)
    else:
        grammar = nltk.CFG.fromstring(text)
        parser = nltk.parse.chart.LeftCornerChartParser(grammar)
    for words in map(str.split, sys.stdin):
        try:
            grammar.check_coverage(words)
        except ValueError:
            print(0)
        else:
            print(sum(1 for _ in parser.parse(words)))


if __name__ == "__main__":
    main()
