"""The Dutch grammar has the counts that van Noord's own parser gives it, under SWI-Prolog."""

import subprocess
from itertools import permutations

import headcorner


def test_every_order_of_six_words(shared):
    path = shared / "conformance" / "notations" / "dutch.pl"
    sentences = list(map(" ".join, permutations(["dat", "jan", "piet", "marie", "ziet", "kussen"])))
    command = ["swipl", "-q", "-g", "main", "-t", "halt", shared / "baseline" / "head_corner.pl", path]
    done = subprocess.run(
        command, input="\n".join(sentences) + "\n", capture_output=True, text=True, check=True
    )
    rows = [line.split("\t") for line in done.stdout.splitlines()]
    wanted = {sentence: int(count) for count, _, sentence in rows}
    grammar = headcorner.load(path)
    assert {sentence: grammar.parse(sentence).count for sentence in sentences} == wanted
    assert (len(wanted), sum(wanted.values())) == (720, 6)
