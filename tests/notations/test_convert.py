"""`headcorner convert`, and `fmt` on what it cannot format."""

import pytest

import headcorner
from support import CONFORMANCE, cli, write

from .converting import converted, counts
from .xmg_files import save, texts

NAMES = ["yields", "anchors", "sponsors", "requires", "start", "rule", "from", "or", "_", "3", "a-"]


@pytest.mark.parametrize("name", ["dutch.pl", "quirks.fcfg"])
def test_comments_and_tests_are_kept(name):
    path = CONFORMANCE / "notations" / name
    lines = converted(path).splitlines()
    comments = [line[2:] for line in path.read_text("utf-8").splitlines()[1:] if line[:2] in ("% ", "# ")]
    assert len(comments) > 10
    lost = [each for each in comments if f"# {each}" not in lines and each not in lines]
    assert lost == []


@pytest.mark.parametrize("suffix", ["cfg", "fcfg"])
@pytest.mark.parametrize("name", NAMES)
def test_a_name_that_would_clash(tmp_path, name, suffix):
    text = f"S -> {name} {name} | {name} '{name}' S\n{name} -> '{name}' | '#' | '\"' | '\\' | 'x' {name}\n"
    sentences = [f"{name} {name}", '# "', f"x \\ {name} # #"]
    path = write(tmp_path / f"g.{suffix}", text)
    assert counts(headcorner.loads(converted(path)), sentences) == dict.fromkeys(sentences, 1)


def test_prolog_names_that_would_clash(tmp_path):
    text = """\
top(yields(s, _)).
string(yields(_, P), W) :- copy_term(P, W-[]).
rule(yields(a/'B c', B-C), yields(s, A-C), [yields([+, -1, '1'|_Rest], A-B)]).
rule(yields(a/'B c', [word|T]-T)).
rule(yields([+, -1, '1'], ['a,b'|T]-T)).
rule(yields([+, -1, '1', {x}], X-X)).
% test "a,b word" parses 1
% test "word" parses 1
"""
    assert "empty " in converted(write(tmp_path / "g.pl", text))


def test_heads_are_marked(tmp_path):
    text = "S -> NP VP\nNP -> 'kim' | 'sandy'\nVP -> 'sleeps'\n"
    expected = "start S\nrule S -> NP *VP\nword kim, sandy: NP\nword sleeps: VP\n"
    assert converted(write(tmp_path / "g.cfg", text)) == expected


def test_an_ignore_holds_for_all_that_a_line_becomes(tmp_path):
    text = "S -> 'a'\n# hc: ignore[unusable-entry, unreachable-rule]\nQ -> 'q' | 'r' 's' |\n"
    assert converted(write(tmp_path / "g.cfg", text)).count("ignore[unusable-entry, unreachable-rule]") == 3


def test_a_comment_marks_what_nltk_merges(tmp_path):
    text = "P[N=?n] -> A[N=?n]\nP[N=pl] -> A[N=pl]\nA[N=pl] -> 'a'\n"
    result = converted(write(tmp_path / "g.fcfg", text))
    assert "# NLTK merges this with the production on line 1" in result
    assert headcorner.loads(result).parse("a").count == 2


@pytest.mark.parametrize("value", ["{a, b}", "(?x + b)", "<p(?x)>"])
@pytest.mark.parametrize(
    ("rule", "is_tested"),
    [
        ("S[V=?v] -> A[V=?v] | B[V=?v]", False),
        ("S -> A[V=?v] B[V=?v]", True),
        ("S -> A[V=(a, b)]", True),
        ("S -> C[W=?w] C[W=?w]\nC[W=?v] -> A[V=?v]", True),
        ("S -> C[W=[?w]] C[W=[?w]]\nC[W=[?v]] -> A[V=?v]", True),
    ],
)
def test_a_computed_value_may_be_carried_but_not_tested(tmp_path, value, rule, is_tested):
    run = cli("convert", write(tmp_path / "g.fcfg", f"{rule}\nA[X=?x, V={value}] -> 'a'\nB -> 'b'\n"))
    assert (run.status, "error[unsupported]: this tests" in run.err) == (is_tested, is_tested)


def test_what_has_an_error_becomes_a_comment(tmp_path):
    run = cli("convert", write(tmp_path / "g.cfg", "S -> 'a'\nS => 'b'\n# test \"a\" parses\n"))
    assert (run.status, run.err.count("error[syntax-error]")) == (1, 2)
    assert [run.out.count(each) for each in ("# S => 'b'", '# test "a" parses')] == [1, 1]
    assert list(headcorner.loads(run.out).errors) == []


def test_sentence_files_are_named_from_the_first_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("sub/s.txt", "a\n")
    write("sub/g.cfg", "S -> 'a'\n# tests \"s.txt\"\n")
    write("sub/more.hcg", 'include "g.cfg"\ntests "s.txt"\n')
    assert converted(write("g.hcg", 'include "sub/more.hcg"\n')).count('tests "sub/s.txt"') == 2


def test_head_features_would_change_what_productions_mean(tmp_path):
    write(tmp_path / "g.fcfg", "S[N=sg] -> A[N=pl]\nA[N=pl] -> 'a'\n")
    run = cli("convert", write(tmp_path / "g.hcg", 'include "g.fcfg"\nhead N\n'))
    assert (run.status, "does not hold for NLTK's productions" in run.err) == (1, True)


def test_an_hcg_file_is_refused(tmp_path):
    run = cli("convert", write(tmp_path / "g.hcg", "start S\nword a: S\n"))
    assert (run.status, run.out, ".hcg already" in run.err) == (2, "", True)


def test_fmt_leaves_prolog_and_xml_alone(tmp_path):
    save(tmp_path, texts())
    for path in (
        write(tmp_path / "g.pl", (CONFORMANCE / "notations/dutch.pl").read_bytes()),
        tmp_path / "trees.xml",
    ):
        before = path.read_bytes()
        assert "is left as it is" in cli("fmt", path).err
        assert path.read_bytes() == before
