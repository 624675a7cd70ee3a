"""What trees cost a sentence that does not select them. Run `python benchmarks/trees.py`."""

from pathlib import Path
from statistics import median
from time import process_time
from typing import NamedTuple

import headcorner

GRAMMAR = Path(__file__).parents[1] / "examples" / "english-ltag.hcg"
SENTENCE = "what do you think the old owl often said kim never said owls eat"
UNSELECTED = 1_000


class Figures(NamedTuple):
    """CPU seconds for one parse. `ratio` is the median over pairs of runs, to even out a busy machine."""

    plain: float
    padded: float
    ratio: float
    plain_steps: int
    padded_steps: int


def unselected_trees(number: int) -> str:
    """Initial and auxiliary trees of the sentence's own categories, each with a word of its own."""
    shapes = [
        '(S NP[num=?n]! (VP V[num=?n]<> (PP (P "p{n}") NP!)))',
        "(NP[kind=k{n}] Det! (N V<> N!))",
        "(VP VP* (PP[kind=k{n}] V<> NP!))",
        "(S[kind=k{n}] V<> S*)",
    ]
    return "".join(
        f"tree extra{n}: {shapes[n % len(shapes)].format(n=n)}\nword w{n}: V anchors extra{n}\n"
        for n in range(number)
    )


def _seconds(grammar: headcorner.Grammar, times: int = 10) -> float:
    start = process_time()
    for _ in range(times):
        grammar.parse(SENTENCE)
    return (process_time() - start) / times


def measure(rounds: int = 40) -> Figures:
    text = GRAMMAR.read_text(encoding="utf-8")
    plain, padded = headcorner.loads(text), headcorner.loads(text + unselected_trees(UNSELECTED))
    before, after = plain.parse(SENTENCE), padded.parse(SENTENCE)
    assert before.count == after.count == 1
    assert after.stats.trees == before.stats.trees + UNSELECTED
    pairs = [(_seconds(plain), _seconds(padded)) for _ in range(rounds)]
    return Figures(
        median(a for a, _ in pairs),
        median(b for _, b in pairs),
        median(b / a for a, b in pairs),
        before.stats.steps,
        after.stats.steps,
    )


def main() -> None:
    figures = measure()
    print(f"{GRAMMAR.name}: {figures.plain * 1000:.2f} ms, {figures.plain_steps:,} steps")
    print(f"with {UNSELECTED:,} more trees: {figures.padded * 1000:.2f} ms, {figures.padded_steps:,} steps")
    print(f"ratio: {figures.ratio:.2f} (target: at most 1.10)")


if __name__ == "__main__":
    main()
