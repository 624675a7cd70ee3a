"""Twenty prepositional phrases cost about the same with meanings as without."""

import pytest

from support import sound

from .attachments import ANALYSES, BUDGET, HCG, LOGIC, PLAIN, PROLOG, SENTENCE, SUMS

STYLES = {
    **{name: (text, "hcg") for name, text in HCG.items()},
    "logic": ("%start S\n" + LOGIC, "fcfg"),
    "logic in the start": (LOGIC, "fcfg"),
    "sums": (SUMS, "fcfg"),
    "prolog": (PROLOG, "pl"),
}


@pytest.mark.parametrize("style", STYLES)
def test_counting(style):
    parse = sound(*STYLES[style]).parse(SENTENCE, budget=BUDGET)
    assert (parse.status, parse.count) == ("complete", ANALYSES)
    plain = HCG["trees"].replace("near(?x, ?y)", "_") if style == "trees" else PLAIN
    assert parse.stats.steps < 2 * sound(plain.replace("see(?x, ?y)", "_")).parse(SENTENCE).stats.steps
    assert "near" in next(parse.analyses()).category


def test_a_feature_that_turns_out_to_matter_comes_back_alone():
    text = (
        HCG["subcat lists"]
        .replace("sem=kim,", "sem=kim, agr=[num=_],")
        .replace("left]", "left, agr=[num=sg]]")
    )
    parse = sound(text + "head agr").parse(SENTENCE, budget=BUDGET)
    assert (parse.status, parse.count) == ("complete", ANALYSES)


@pytest.mark.parametrize(
    ("sentence", "code"),
    [(SENTENCE.replace("kim", "they"), "feature-clash"), (SENTENCE + " near", "test-failed")],
    ids=["a clash", "a lack"],
)
def test_explanations(sentence, code):
    text = HCG["terms"].replace("-> NP[sem=?a]", "-> NP[sem=?a, num=sg]")
    text += "word they: NP[sem=they, num=pl]\nhead num\n"
    assert sound(text).parse(sentence, budget=BUDGET).explanation.code == code
