"""Random .fcfg grammars have NLTK's counts, as they stand and converted. SEEDS=100:2000 tries others."""

import os

import pytest

import headcorner
from support import cli, sound, write

from .converting import counts
from .random_fcfg import SENTENCES, Writer, nltk_counts

SEEDS = range(*map(int, os.environ.get("SEEDS", "0:36").split(":")))


@pytest.mark.parametrize("seed", SEEDS)
def test_counts(seed, tmp_path):
    is_computed = seed % 3 == 0
    text = Writer(seed, is_computed).grammar()
    sentences = [each for each in SENTENCES if all(f"'{word}'" in text for word in each.split())]
    expected = nltk_counts(text, sentences)
    assert counts(sound(text, "fcfg"), sentences) == expected

    run = cli("convert", write(tmp_path / "g.fcfg", text))
    if run.status:
        assert is_computed and "error[unsupported]: this tests" in run.err
    elif "NLTK merges" in run.out:
        found = counts(sound(run.out), sentences)
        assert all(found[s] >= n and bool(found[s]) == bool(n) for s, n in expected.items())
    else:
        assert counts(sound(run.out), sentences) == expected


def test_the_grammars_have_sentences():
    grammars = [headcorner.loads(Writer(seed, False).grammar(), "fcfg") for seed in range(20)]
    assert sum(any(counts(grammar, SENTENCES).values()) for grammar in grammars) >= 15
