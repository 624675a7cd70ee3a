import re
from itertools import islice, product

import pytest

import headcorner
from headcorner.generation.sentences import Generator
from support import CONFORMANCE, CYCLE, DUTCH, ENGLISH, GROWTH, cli, write


def generate(tmp_path, text, *flags, suffix="hcg"):
    return cli("generate", write(tmp_path / f"g.{suffix}", text), *flags)


@pytest.mark.parametrize("path", sorted((CONFORMANCE / "rules").glob("*.hcg")), ids=lambda path: path.stem)
def test_every_sentence_up_to_a_length_and_no_other_shortest_first(path):
    grammar = headcorner.load(path)
    words = list(grammar._compiled.model.vocabulary)
    most = max(length for length in range(1, 9) if len(words) ** length < 2_500)
    strings = (each for length in range(most + 1) for each in product(words, repeat=length))
    expected = {" ".join(each) for each in strings if grammar.parse(each).count != 0}
    found = list(
        Generator(grammar._compiled.parser, grammar._compiled.goals(None), 10**7).shortest_first(most)
    )
    assert sorted(found) == sorted(expected)
    assert found == sorted(found, key=lambda each: len(each.split()))


def test_cross_serial_orders_come_out():
    grammar = headcorner.load(DUTCH)
    found = list(
        islice(
            Generator(grammar._compiled.parser, grammar._compiled.goals(None), 10**7).shortest_first(6), 500
        )
    )
    assert "dat jan piet marie ziet kussen" in found and "dat jan piet marie kussen ziet" not in found


def test_a_subject_agrees_with_its_verb(tmp_path):
    text = "S -> NP[NUM=?n] VP[NUM=?n]\n" + "".join(
        f"NP[NUM={n}] -> '{noun}'\nVP[NUM={n}] -> '{verb}'\n"
        for n, noun, verb in [("sg", "it", "is"), ("pl", "we", "are")]
    )
    assert sorted(generate(tmp_path, text, suffix="fcfg").out.splitlines()) == ["it is", "we are"]


def test_recursion_before_an_empty_starts_short(tmp_path):
    assert generate(tmp_path, "A -> 'x' A |", "--limit", 4, suffix="cfg").out == "\nx\nx x\nx x x\n"


@pytest.mark.parametrize(("text", "sentences"), [(CYCLE, "a\n"), (GROWTH, "a b\n")])
def test_a_loop_does_not_hold_it_up(tmp_path, text, sentences):
    assert generate(tmp_path, text).out == sentences


def test_from_and_max_words(tmp_path):
    run = generate(tmp_path, ENGLISH, "--from", "PP", "--max-words", 2)
    assert (run.status, sorted(run.out.splitlines())) == (0, ["near cats", "near kim", "near sandy"])


def test_a_seed_gives_the_same_sample_of_sentences_that_parse(tmp_path):
    first, again, other = (
        generate(tmp_path, ENGLISH, "--random", "--seed", n, "--limit", 30).out for n in (1, 1, 2)
    )
    assert first == again != other
    assert len(set(first.splitlines())) == 30
    assert all(headcorner.loads(ENGLISH).parse(line).count for line in first.splitlines())


def test_a_sample_of_a_small_language_ends(tmp_path):
    assert generate(tmp_path, "start S\nword a: S", "--random").out == "a\n"


def test_it_says_why_it_printed_nothing(tmp_path):
    none = generate(tmp_path, "start S\nrule S -> *S A\nword a: A")
    assert (none.status, none.out) == (1, "") and "no sentence of up to 12 words" in none.err
    assert re.search(
        r"budget ran out on sentences of \d word", generate(tmp_path, ENGLISH, "--budget", 50).err
    )


# Each phrase remembers its words, so there are 8^n categories of n words.
MANY_CATEGORIES = """start S
rule S -> List[seen=<?x, ..._>] *End[like=?x]
rule List[seen=<?x>] -> W[is=?x]
rule List[seen=<?x, ...?rest>] -> W[is=?x] *List[seen=?rest]
""" + "".join(f"word w{n}: W[is=a{n}]\nword e{n}: End[like=a{n}]\n" for n in range(8))


def test_a_sample_goes_on_where_a_chart_of_all_phrases_would_not_fit(tmp_path):
    run, again = (
        generate(tmp_path, MANY_CATEGORIES, "--seed", 1, "--limit", 30, "--budget", 400_000) for _ in range(2)
    )
    assert run == again and (run.status, run.err) == (0, "")
    sentences = [line.split() for line in set(run.out.splitlines())]
    assert len(sentences) == 30 and all(words[0][1:] == words[-1][1:] for words in sentences)
    assert len({len(words) for words in sentences if len(words) > 5}) >= 3


def test_a_sample_that_the_budget_cuts_short_says_so(tmp_path):
    run = generate(tmp_path, MANY_CATEGORIES, "--seed", 1, "--limit", 0, "--budget", 20_000)
    assert run.out and "the work budget ran out" in run.err
