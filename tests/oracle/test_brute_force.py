"""The oracle must give the counts that the conformance cases state before it may judge the parser."""

import pytest

from oracle.brute_force import TooHard, count
from oracle.model import (
    ADJACENT,
    PRECEDES,
    UNION,
    Both,
    Call,
    Choice,
    Compact,
    Daughter,
    Empty,
    Entry,
    Every,
    Grammar,
    Join,
    List,
    Nothing,
    Op,
    Quoted,
    Ref,
    Rule,
    Slot,
    Struct,
    Term,
    Vacant,
    Var,
    cat,
)
from oracle.random_grammars import random_case

x, y, s = Var("x"), Var("y"), Var("s")


def sister(name, **features):
    return Daughter(name, cat(name, **features))


def head(name, **features):
    return Daughter(name, cat(name, **features), head=True)


def beside(*parts):
    """Juxtaposes references written as `d` or `d.field`."""
    last = Ref(*parts[-1].split("."))
    return Join(ADJACENT, beside(*parts[:-1]), last) if parts[:-1] else last


SPONSORS = Grammar(
    starts=[cat("S")],
    rules=[
        Rule(cat("S"), [sister("Subject"), head("VP")]),
        Rule(cat("VP"), [sister("V")]),
        Rule(cat("VP"), [head("VP"), sister("NP")]),
    ],
    empties=[Empty("trace", cat("NP"))],
    entries=[
        Entry("kim", cat("Subject")),
        Entry("who", cat("Subject"), [Slot("trace")]),
        Entry("what", cat("Subject"), [Slot("trace", required=True)]),
        Entry("tea", cat("NP")),
        Entry("slept", cat("V")),
        Entry("ate", cat("V"), [Slot("trace")]),
        Entry("gave", cat("V"), [Slot("trace", count=2)]),
        Entry("read", cat("V", form="plain")),
        Entry("read", cat("V", form="gapped"), [Slot("trace")]),
    ],
)


def wh(form, meaning, **features):
    slot = Slot("trace", Struct({"sem": s, **features}), required=True)
    return Entry(form, cat("Wh", sem=Both(s, meaning)), [slot])


COINDEXING = Grammar(
    starts=[cat("Q")],
    head_features=["sem"],
    rules=[
        Rule(cat("Q"), [sister("Wh"), head("S")]),
        Rule(cat("Q"), [Daughter("a", cat("Wh")), Daughter("b", cat("Wh")), head("S")]),
        Rule(cat("S"), [sister("NP", case="nom", sem=x), head("VP", subj=x)]),
        Rule(cat("VP", subj=x), [head("V", subj=x, obj=y), sister("NP", case="acc", sem=y)]),
        Rule(cat("VP", subj=x), [head("Bridge", subj=x, obj=y), sister("S", sem=y)]),
    ],
    empties=[Empty("trace", cat("NP"))],
    entries=[
        wh("who", "person"),
        wh("what", "thing"),
        wh("whom", "person", case="acc"),
        Entry("kim", cat("NP", sem="kim")),
        Entry("likes", cat("V", subj=x, obj=y, sem=Term("like", (x, y)))),
        Entry("thinks", cat("Bridge", subj=x, obj=y, sem=Term("think", (x, y)))),
    ],
)

FREE_ORDER = Grammar(
    starts=[cat("S")],
    rules=[
        Rule(
            cat("S"),
            [Daughter("s", cat("NP", case="nom")), head("V"), Daughter("o", cat("NP", case="acc"))],
            [Join(UNION, Join(UNION, Ref("s"), Ref("V")), Ref("o"))],
        ),
        Rule(cat("S"), [head("S"), sister("PP")], [Join(UNION, Ref("S"), Ref("PP"))]),
        Rule(cat("NP", case=x), [sister("N", case=x)]),
        Rule(cat("NP", case=x), [sister("A", case=x), head("N", case=x)], [Join(UNION, Ref("A"), Ref("N"))]),
        Rule(
            cat("PP"), [head("P"), sister("NP", case="abl")], [Compact(Join(PRECEDES, Ref("P"), Ref("NP")))]
        ),
    ],
    entries=[
        Entry("puella", cat("N", case="nom")),
        Entry("rosam", cat("N", case="acc")),
        Entry("silva", cat("N", case=Choice(("nom", "abl")))),
        Entry("parva", cat("A", case=Choice(("nom", "abl")))),
        Entry("rubram", cat("A", case="acc")),
        Entry("videt", cat("V")),
        Entry("in", cat("P")),
    ],
)


def copy_rules(digit):
    p, q = Daughter("p", Quoted(digit)), Daughter("q", Quoted(digit))
    return [
        Rule(cat("W"), [Daughter("p", Quoted(digit), head=True), q], [Ref("p"), Ref("q"), Nothing()]),
        Rule(cat("W"), [head("W"), p, q], [beside("W.x", "p"), beside("W.y", "q"), Ref("W", "z")]),
    ]


ABC = [Daughter(letter, Quoted(letter), head=letter == "b") for letter in "abc"]
COPY = Grammar(
    starts=[cat("Copy"), cat("Count")],
    fields=("x", "y", "z"),
    rules=[
        Rule(cat("Copy"), [sister("W")]),
        *copy_rules("0"),
        *copy_rules("1"),
        Rule(cat("Count"), [sister("T")]),
        Rule(cat("T"), ABC, [Ref("a"), Ref("b"), Ref("c")]),
        Rule(cat("T"), [*ABC, sister("T")], [beside("a", "T.x"), beside("b", "T.y"), beside("c", "T.z")]),
    ],
)

BARE_VERB = Join(
    ADJACENT, Join(ADJACENT, Vacant(Ref("VP", "left")), Ref("VP", "head")), Vacant(Ref("VP", "right"))
)
EMPTY_FIELD = Grammar(
    starts=[cat("S")],
    fields=("left", "head", "right"),
    starred=1,
    rules=[
        Rule(cat("VP"), [sister("V")]),
        Rule(cat("VP"), [head("VP"), sister("Adv")]),
        Rule(cat("S"), [sister("NP"), head("VP")]),
        Rule(cat("S"), [head("VP"), sister("NP")], [Nothing(), BARE_VERB, Ref("NP")]),
    ],
    entries=[Entry("kim", cat("NP")), Entry("sings", cat("V")), Entry("well", cat("Adv"))],
)


def takes(name, *arguments):
    return cat(name, subcat=List(arguments))


def op(name, *fields):
    return Op(name, ("h", "a"), [beside(*field.split()) for field in fields])


# The Dutch case without its semantics.
NP = cat("n", subcat=List(), order="left")
DUTCH = Grammar(
    starts=[takes("comp")],
    head_features=["cat"],
    fields=("left", "head", "right"),
    starred=1,
    ops=[
        op("left", "a h.left", "h.head", "h.right"),
        op("right", "h.left", "h.head", "h.right a"),
        op("vr", "h.left a.left", "h.head", "a.head a.right h.right"),
        op("v2", "h", "a.head", "a.left a.right"),
    ],
    rules=[
        Rule(
            Struct({"subcat": y}),
            [
                Daughter("h", Struct({"subcat": List([x], y)}), head=True),
                Daughter("a", Both(x, Struct({"order": Var("op")}))),
            ],
            Call(Var("op"), ("h", "a")),
        )
    ],
    entries=[
        *(Entry(name, NP) for name in ["jan", "piet", "marie"]),
        Entry("slaapt", takes("v", NP)),
        Entry("kussen", takes("inf", NP, NP)),
        Entry("ziet", takes("v", NP, cat("inf", subcat=List([x]), order="vr"), NP)),
        Entry("dat", takes("comp", cat("v", subcat=List(), order="right"))),
    ],
    empties=[Empty("inversion", takes("comp", cat("v", subcat=List(), order="v2")))],
    everies=[Every(cat("v"), [Slot("inversion")])],
)

CASES = [
    (SPONSORS, {"kim slept": 1, "kim ate": 2, "who ate": 3, "who gave": 4, "what slept": 1}),
    (SPONSORS, {"what ate": 2, "kim ate tea": 3, "kim gave tea": 6, "kim read": 3}),
    (COINDEXING, {"what kim likes": 1, "who likes kim": 1, "whom kim thinks kim likes": 1}),
    (COINDEXING, {"who what likes": 2, "whom what likes": 1}),
    (COINDEXING, {"whom likes kim": 0, "what kim likes kim": 0, "what likes": 0}),
    (FREE_ORDER, {"parva rubram puella videt rosam": 1, "rosam in silva puella videt": 1}),
    (FREE_ORDER, {"puella rosam videt in silva parva": 2, "silva rosam videt in silva": 1}),
    (FREE_ORDER, {"in puella silva rosam videt": 0, "puella rosam videt silva in": 0}),
    (FREE_ORDER, {"rubram puella videt": 0}),
    (COPY, {"0 0": 1, "0 1 1 0 1 1": 1, "0 0 0 0 0 0": 1, "a a a b b b c c c": 1}),
    (COPY, {"0 1 1 0": 0, "0 0 0": 0, "a a b b c": 0, "a b c a b c": 0}),
    (EMPTY_FIELD, {"kim sings well": 1, "sings kim": 1, "sings well kim": 0, "sings kim well": 0}),
    (DUTCH, {"dat jan slaapt": 1, "slaapt jan": 1, "dat jan piet marie ziet kussen": 1}),
    (DUTCH, {"ziet jan piet marie kussen": 1, "dat slaapt jan": 0, "jan slaapt": 0}),
    (DUTCH, {"dat jan piet marie kussen ziet": 0, "dat jan piet ziet marie kussen": 0}),
]


@pytest.mark.parametrize(
    ("grammar", "sentence", "expected"),
    [
        pytest.param(grammar, sentence, expected, id=sentence)
        for grammar, counts in CASES
        for sentence, expected in counts.items()
    ],
)
def test_known_counts(grammar, sentence, expected):
    assert count(grammar, sentence) == expected


def one_gap(first, second):
    """Two words, each with the given slots, and room for exactly one empty."""
    return Grammar(
        starts=[cat("S"), Struct({"top": "yes"})],
        rules=[Rule(cat("S"), [head("A"), sister("B"), sister("E")])],
        empties=[Empty("t", cat("E"))],
        entries=[Entry("a", cat("A", f=x, g=y), first), Entry("b", cat("B", f=x), second)],
    )


def slot(required=False, **features):
    return Slot("t", Struct(features), required)


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        pytest.param([slot(f="p")], [slot(f="p")], 1, id="equal features"),
        pytest.param([slot(f="p")], [slot(f="q")], 2, id="different features"),
        pytest.param([slot(f=s)], [slot(f=y)], 1, id="private variables"),
        pytest.param([slot(f=x)], [slot(f=x)], 2, id="shared with two sponsors"),
        pytest.param([slot(f=x), slot(f=x)], [], 1, id="equal slots of one sponsor"),
        pytest.param([slot(f=x, g=s), slot(f=x, g=Var("r"))], [], 1, id="equal but for private variables"),
        pytest.param([slot(f=x), slot(f=y)], [], 2, id="different slots of one sponsor"),
        pytest.param([slot(f="p")], [slot(f="q", required=True)], 1, id="the required slot wins"),
        pytest.param([slot(required=True)], [slot(required=True)], 0, id="one required slot too many"),
    ],
)
def test_which_slots_are_told_apart(first, second, expected):
    assert count(one_gap(first, second), "a b") == expected


def test_a_cycle_fails_even_where_the_mother_cannot_see_it():
    rules = [Rule(cat("S"), [sister("A", f=x, g=x)])]
    entries = [Entry("a", cat("A", f=y, g=Term("not", (y,))))]
    assert count(Grammar([cat("S")], rules, entries), "a") == 0


def test_the_budget_ends_a_search_that_would_not_end():
    grammar = Grammar([cat("S")], [Rule(cat("S"), [sister("S")])], [Entry("a", cat("S"))])
    with pytest.raises(TooHard):
        count(grammar, "a", budget=1000)


def test_a_seed_fixes_its_case():
    assert random_case(7) == random_case(7)
