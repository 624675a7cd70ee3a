"""`as` is decided among billions of meanings, whether it holds or not."""

import pytest

from meanings.attachments import BUDGET, HCG, SENTENCE
from support import sound


def outcome(text, test):
    (result,) = sound(f'{text}\ntest "{SENTENCE}" {test}').check(budget=BUDGET).tests
    return result


@pytest.mark.parametrize("style", HCG)
def test_as(style):
    analyses = sound(HCG[style]).parse(SENTENCE).analyses()
    late = [next(analyses) for _ in range(40)][-1].category
    assert outcome(HCG[style], f"as {late}").outcome == "passed"
    failed = outcome(HCG[style], f"as {late.replace('see', 'hear')}")
    assert failed.outcome == "failed"
    assert "but `as` wants" in failed.diagnostic.message
