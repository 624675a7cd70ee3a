"""The server reads the settings that the command line reads, and follows their changes."""

import pytest
from lsprotocol import types

from lsp.editor import ONE_SERVER

pytestmark = ONE_SERVER
FAULTY = 'start S\nword a: S\nword a: S\ntest "b"\n'


@pytest.mark.parametrize(
    ("name", "head"), [("headcorner.toml", ""), ("pyproject.toml", "[tool.headcorner]\n")]
)
async def test_settings_come_change_and_go(editor, name, head):
    (editor.folder / "deep").mkdir()
    editor.save("deep/g.hcg", FAULTY)
    uri = editor.open("deep/g.hcg")
    await editor.diagnostics(uri, "duplicate-entry", "unknown-word")
    editor.save(name, head + 'ignore = ["unknown-word"]\nerrors = ["duplicate-entry"]')
    (raised,) = await editor.diagnostics(uri, "duplicate-entry")
    assert raised.severity == types.DiagnosticSeverity.Error
    editor.save(name, head + 'select = ["unknown-word"]')
    await editor.diagnostics(uri, "unknown-word")
    (editor.folder / name).unlink()
    await editor.diagnostics(uri, "duplicate-entry", "unknown-word")


async def test_a_mistake_is_marked_and_the_other_settings_hold(editor):
    settings = editor.save("headcorner.toml", 'ignore = ["unknown-word"]\nbudgt = 5')
    uri = editor.open("g.hcg", FAULTY)
    await editor.diagnostics(uri, "duplicate-entry")
    (mistake,) = await editor.diagnostics(settings, "bad-setting")
    assert editor.marked(settings, mistake.range) == "budgt"
    editor.save("headcorner.toml", "")
    await editor.diagnostics(settings)


async def test_an_excluded_file_is_quiet_even_about_its_syntax(editor):
    uri = editor.open("draft.hcg", FAULTY + "word [")
    await editor.diagnostics(uri, "duplicate-entry", "syntax-error", "unknown-word")
    editor.save("headcorner.toml", 'exclude = ["draft.hcg"]')
    await editor.diagnostics(uri)
    editor.save("headcorner.toml", "")
    await editor.diagnostics(uri, "duplicate-entry", "syntax-error", "unknown-word")


async def test_an_excluded_grammar_has_no_say_about_what_it_includes(editor):
    editor.save("headcorner.toml", 'exclude = ["draft.hcg"]')
    editor.save("draft.hcg", 'include "g.hcg"\nword b: S')
    editor.save("g.hcg", FAULTY)
    await editor.diagnostics(editor.open("g.hcg"), "duplicate-entry", "unknown-word")


async def test_the_budget(editor):
    editor.save("headcorner.toml", "budget = 1")
    uri = editor.open("g.hcg", 'start S\nrule S -> *A A\nword a: A\ntest "a a"')
    await editor.diagnostics(uri, "test-undecided")
    editor.save("headcorner.toml", "budget = 1_000")
    await editor.diagnostics(uri)


async def test_what_no_test_uses_is_dimmed_until_one_does(editor):
    editor.save("headcorner.toml", "coverage = true")
    text = 'start S\nword a, b: S\ntest "a"\n'
    uri = editor.open("g.hcg", text)
    (dimmed,) = await editor.diagnostics(uri, "uncovered")
    assert editor.marked(uri, dimmed.range) == "b"
    assert dimmed.severity == types.DiagnosticSeverity.Hint
    assert list(dimmed.tags) == [types.DiagnosticTag.Unnecessary]
    editor.change(uri, text + 'test "b"')
    await editor.diagnostics(uri)


async def test_a_shared_lexicon_is_covered_by_all_its_grammars(editor):
    editor.save("headcorner.toml", "coverage = true")
    for word in "ab":
        editor.save(f"{word}.hcg", f'start S\ninclude "words.hcg"\ntest "{word}"')
    editor.save("words.hcg", "word a, b, c: S")
    uri = editor.open("words.hcg")
    (dimmed,) = await editor.diagnostics(uri, "uncovered")
    assert editor.marked(uri, dimmed.range) == "c"
