from headcorner_syntax.hcg import automaton


def test_the_kept_automaton_is_the_one_that_lark_builds():
    assert automaton.kept() == automaton.build(), "run `python -m headcorner_syntax.hcg.automaton`"


def test_no_rule_is_empty():
    """`shifting_row` relies on it."""
    assert all(length for _, length, _, _ in automaton.kept()["rules"])
