"""What the .hcg reader makes of sound text."""

import pytest

from headcorner_syntax import statements as s
from headcorner_syntax import values as v
from headcorner_syntax.hcg.reader import HcgReader
from headcorner_syntax.source import Source
from support import count, read


def texts(statement, nodes):
    return [node and statement.span(node).text for node in nodes]


@pytest.mark.parametrize(
    ("text", "kind", "parts", "expected"),
    [
        ('include "a b.hcg"', s.Include, lambda x: [x.file], ['"a b.hcg"']),
        ("start S[+fin]", s.Start, lambda x: [x.category], ["S[+fin]"]),
        ("head cat, sem", s.Heads, lambda x: x.features, ["cat", "sem"]),
        ("string l, *h, r", s.Fields, lambda x: [*x.names, x.names[x.starred[0]]], ["l", "h", "r", "h"]),
        ("feature f: sg|+|-", s.FeatureDeclaration, lambda x: [x.name, *x.atoms], ["f", "sg", "+", "-"]),
        ("template t = N", s.Template, lambda x: [x.name, *x.values()], ["t", "N"]),
        ("template t(?a, ?b) = f(?a)", s.Template, lambda x: x.values(), ["?a", "?b", "f(?a)"]),
        ("op o(h, a) = a h, ()", s.Op, lambda x: [*x.parameters, x.body], ["h", "a", "a h, ()"]),
        ("rule r: S -> A *B", s.RuleStatement, lambda x: [x.name, *x.values()], ["r", "S", "A", "B"]),
        ("rule S -> A | B *C", s.RuleStatement, lambda x: [x.name, *x.sides], [None, "A", "B *C"]),
        (
            'rule S -> (D | E) *h:N o:{A | B} "and"',
            s.RuleStatement,
            lambda x: x.sides[0].items,
            ["(D | E)", "*h:N", "o:{A | B}", '"and"'],
        ),
        ("rule S -> *A\n  yields ?o(A)", s.RuleStatement, lambda x: [x.sides[0].yields], ["?o(A)"]),
        ('word a, "b c": N[]', s.Word, lambda x: [*x.forms, x.category], ["a", '"b c"', "N[]"]),
        ("empty t: NP[+gap]", s.Empty, lambda x: [x.name, x.category], ["t", "NP[+gap]"]),
        ("every V sponsors 2 t[+f]", s.Every, lambda x: [x.category, *x.slots], ["V", "2 t[+f]"]),
        (
            'test "a" todo as [+f] from N parses 12',
            s.TestStatement,
            lambda x: [x.text, x.goal, x.count_place, x.pattern, x.todo],
            ['"a"', "N", "12", "[+f]", "todo"],
        ),
        ('tests *"bad.txt"', s.TestStatement, lambda x: [x.text], ['"bad.txt"']),
    ],
)
def test_a_statement_and_the_spans_of_its_parts(text, kind, parts, expected):
    _, statement = read(f"# 😀\nstart X\n\n{text}  # a remark\n")
    assert type(statement) is kind
    assert (statement.span().text, statement.span().line, statement.span().column) == (text, 4, 1)
    assert texts(statement, parts(statement)) == expected


@pytest.mark.parametrize(
    ("text", "kind", "parts"),
    [
        ("sg", v.Atom, []),
        ('"_"', v.Atom, []),
        ("_", v.Variable, []),
        ("?x", v.Variable, []),
        ("NP[a=b, +c,]", v.Structure, ["NP", "b", "+"]),
        ("kiss(?a, b)", v.Term, ["?a", "b"]),
        ("<>", v.ListValue, []),
        ("<+, ->", v.ListValue, ["+", "-"]),
        ("<a, ...?rest>", v.ListValue, ["a", "?rest"]),
        ("a & b | c", v.Choice, ["a & b", "c"]),
        ("a & (b | c)", v.Conjunction, ["a", "(b | c)"]),
        ("@np(?a, b)", v.TemplateUse, ["?a", "b"]),
    ],
)
def test_a_value(text, kind, parts):
    (statement,) = read(f"template t = {text}")
    assert type(statement.body) is kind
    assert texts(statement, [statement.body, *v.parts_of(statement.body)]) == [text, *parts]


@pytest.mark.parametrize(
    ("text", "operator", "parts"),
    [
        ("a ~ b < c d", s.INTERLEAVE, ["a", "b < c d"]),
        ("a b < c", s.PRECEDE, ["a b", "c"]),
        ("a b.left=() {c}", s.CONCATENATE, ["a", "b.left=()", "{c}"]),
        ("(a ~ b) c", s.CONCATENATE, ["(a ~ b)", "c"]),
        ("{a ~ b}=()", s.VACANT, ["{a ~ b}"]),
    ],
)
def test_how_tightly_string_operators_bind(text, operator, parts):
    (op,) = read(f"op o(a) = {text}")
    (expression,) = op.body.expressions
    assert (expression.operator, texts(op, expression.parts)) == (operator, parts)


def test_slots():
    (word,) = read("word a: V sponsors t, 2 u requires w[f=x]")
    slots = [(slot.empty.text, slot.count, slot.required) for slot in word.slots]
    assert slots == [("t", 1, False), ("u", 2, False), ("w", 1, True)]


@pytest.mark.parametrize(
    ("written", "form"),
    [
        *((name, name) for name in ["V'", "init-subj", "mangé", "3sg", "हिन्दी", "猫"]),
        ("mange\u0301", "mangé"),
        ('"mange\u0301"', "mangé"),
        (r'"a\"b\\"', 'a"b\\'),
        ('"#"', "#"),
        ('":"', ":"),
        ("“ad hoc”", "ad hoc"),
    ],
)
def test_a_name(written, form):
    (word,) = read(f"word {written}: N")
    assert [each.text for each in word.forms] == [form]
    assert texts(word, word.forms) == [written]


@pytest.mark.parametrize("k", ["word", "rule", "start", "head", "test", "sponsors", "from", "as", "todo"])
def test_a_keyword_is_a_name_where_it_cannot_be_a_keyword(k):
    assert count(f"start S\nrule {k}: S -> *{k}[{k}={k}] {k}:{k}\nword {k}: {k}", f"{k} {k}") == 1


@pytest.mark.parametrize(("entry", "sentence"), [("e\u0301", "é"), ("é", "e\u0301")])
def test_words_are_compared_in_nfc(entry, sentence):
    assert count(f"start S\nword {entry}: S", sentence) == 1


def test_a_statement_goes_on_past_comments_and_blank_lines():
    (rule,) = read("rule S ->  # why\n# more\n\n\tA\n  *B")
    assert texts(rule, rule.values()) == ["S", "A", "B"]
    assert (rule.span().end_line, rule.span().end_column) == (5, 5)


def test_an_edit_rereads_only_its_own_statement():
    reader = HcgReader()
    before = reader.read(Source("g", "start S\nword a: S\nword a: S\nword b: S"))
    after = reader.read(Source("g", "start\n  T\nword a: S\nword a: S\nword b: S"))
    assert [statement in before for statement in after] == [False, True, True, True]
    assert [statement.span().line for statement in after] == [1, 3, 4, 5]
