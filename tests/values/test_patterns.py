"""The shortcuts on frozen graphs give exactly what unification gives."""

from collections import Counter
from random import Random

from headcorner.values.graphs import freeze
from headcorner.values.nodes import choice, structure, term, variable
from headcorner.values.patterns import UNDECIDED, plain_pattern, shared_cells
from headcorner.values.substitution import merged
from headcorner.values.unification import unify_all


def random_value(choose, made, is_plain, depth=0):
    """`made` has the nodes so far, which it sometimes shares."""
    roll = choose.random() if depth else 0
    if roll < 0.25 and depth < 3:
        keys = choose.sample("abcd", choose.randint(0, 3))
        value = structure({key: random_value(choose, made, is_plain, depth + 1) for key in keys})
    elif roll < 0.55:
        return choose.choice("ppq")
    elif roll < 0.65 and made:
        return choose.choice(made)
    elif roll < 0.85 or is_plain:
        value = variable()
    elif roll < 0.9:
        value = choice("pq")
    else:
        value = term("f", [random_value(choose, made, is_plain, depth + 1)])
    made.append(value)
    return value


def random_pattern(choose):
    made = []
    top = random_value(choose, made, True)
    variables = [each for each in made if each.kind == variable().kind and choose.random() < 0.8]
    return freeze([top, *variables])


def test_a_match_gives_the_values_that_unification_gives():
    choose, tally = Random(21), Counter()
    for _ in range(8_000):
        pattern, category = random_pattern(choose), freeze([random_value(choose, [], False)])
        found = plain_pattern(pattern).match(category, shared_cells(category))
        if found is not UNDECIDED:
            daughter, *variables = pattern.thaw()
            assert found == (freeze(variables) if unify_all([(daughter, category.thaw()[0])]) else None)
        tally["undecided" if found is UNDECIDED else "clash" if found is None else bool(found.cells)] += 1
    assert len(tally) == 4 and min(tally.values()) > 300, tally


def test_filling_in_gives_the_graph_that_unification_gives():
    choose = Random(21)
    for _ in range(4_000):
        pattern, made = random_pattern(choose), []
        values = freeze([random_value(choose, made, False, 1) for _ in range(4)])
        places = tuple(choose.randrange(-1, 4) for _ in pattern.roots[1:])
        (top, *variables), live = pattern.thaw(), values.thaw()
        assert unify_all([(x, live[n]) for x, n in zip(variables, places, strict=True) if n >= 0])
        assert plain_pattern(pattern).fill(values, places) == freeze([top])


def test_a_pattern_with_a_term_or_a_constrained_variable_is_not_plain():
    inner = structure({})
    assert plain_pattern(freeze([structure({"a": inner}), inner])) is None
    assert plain_pattern(freeze([structure({"a": term("f", [variable()])})])) is None


def test_merging_by_substitution_gives_the_graphs_that_unification_gives():
    choose, tally = Random(21), Counter()
    for _ in range(12_000):
        old, new = (freeze([random_value(choose, made, True, 1) for _ in range(4)]) for made in ([], []))
        places = tuple(choose.randrange(-3, 4) for _ in range(4))
        keeps = [tuple(choose.sample(range(8), 4)) for _ in range(2)]
        values, added = old.thaw(), new.thaw()
        fits = unify_all([(values[n], each) for each, n in zip(added, places, strict=True) if n >= 0])
        if (graphs := merged(old, new, places, keeps)) is not None:
            assert fits and graphs == [freeze([(values + added)[n] for n in keep]) for keep in keeps]
        tally[fits, graphs is not None] += 1
    assert len(tally) == 3 and min(tally.values()) > 300, tally


def test_a_value_that_would_contain_itself_is_not_merged():
    x, y = variable(), variable()
    old, new = freeze([x, structure({"a": x})]), freeze([y, y])
    assert merged(old, new, (0, 1), [()]) is None
