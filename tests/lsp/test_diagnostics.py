import asyncio
import os
import signal
import sys
from pathlib import Path

import pytest

import headcorner
from lsp.editor import ONE_SERVER, until

pytestmark = ONE_SERVER
GRAMMAR = "start S\nrule S -> NP *VP\nword kim, 𝒜𝓃𝓃: NP\nword sleeps: VP\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds the worker through /proc")


def workers(client):
    pid = client._server.pid
    return [int(each) for each in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


async def test_unsaved_text_gets_what_check_gives_at_utf16_columns(editor):
    text = GRAMMAR + 'test "𝒜𝓃𝓃 slepes"\nword 𝒷: NP & @nmae\nword 𝒸: NP[\ntest *"kim sleeps"\n'
    expected = headcorner.loads(text).check().diagnostics
    uri = editor.open("g.hcg", text)
    found = await editor.diagnostics(uri, *(each.code for each in expected))
    assert [editor.marked(uri, each.range) for each in found] == ["slepes", "nmae", "[", '"kim sleeps"']
    assert [each.message for each in found] == [each.message for each in expected]
    editor.change(uri, GRAMMAR)
    await editor.diagnostics(uri)


async def test_only_line_feeds_and_returns_end_a_line(editor):
    uri = editor.open("g.hcg", "\ufeffstart @s # \x0c\u2028\r\nword a: S\rword b: @t\r\n")
    found = await editor.diagnostics(uri, "undefined-name", "undefined-name")
    assert [(editor.marked(uri, each.range), each.range.start.line) for each in found] == [("s", 0), ("t", 2)]


async def test_an_included_file_is_checked_by_its_grammar_open_or_not(editor):
    main = editor.save("main.hcg", 'start S\ninclude "my léxicon.hcg"\nrule S -> NP *VP\ntest "kim sleeps"\n')
    editor.save("my léxicon.hcg", "word kim: NP\nword sleeps: VP\n")
    lexicon = editor.open("my léxicon.hcg")
    await editor.diagnostics(lexicon)
    editor.change(lexicon, "word lee: NP\nword sleeps: VP\n")
    await editor.diagnostics(main, "unknown-word")
    editor.close(lexicon)
    await editor.diagnostics(main)


async def test_a_change_on_disk_is_seen_without_being_told(editor):
    main = editor.open("main.hcg", 'start S\ninclude "words.hcg"\ntests "good.txt"\n')
    await editor.diagnostics(main, "undefined-name", "undefined-name")
    editor.save("words.hcg", "word rains: S\n")
    sentences = editor.save("good.txt", "rains\npours\n")
    await editor.diagnostics(main)
    (found,) = await editor.diagnostics(sentences, "unknown-word")
    assert editor.marked(sentences, found.range) == "pours"
    editor.save("words.hcg", "word rains, pours: S\n")
    await editor.diagnostics(sentences)


@pytest.mark.parametrize(
    ("uri", "language", "text"),
    [
        ("untitled:Untitled-1", "hcg", GRAMMAR + 'test "lee sleeps"'),
        ("untitled:Untitled-2", "nltk-fcfg", "S -> 'a'\n# test \"b\""),
        ("file:///c%3A/My%20Grammars/fran%C3%A7ais.hcg", "hcg", GRAMMAR + 'test "lee sleeps"'),
    ],
)
async def test_buffers_that_are_not_on_this_disk(editor, uri, language, text):
    editor.open(uri, text, language)
    assert await editor.diagnostics(uri, "unknown-word")


async def test_a_syntax_error_comes_at_once_and_older_results_stay_in_place(editor):
    text = GRAMMAR + 'test "lee sleeps"\n'
    uri = editor.open("g.hcg", text)
    await editor.diagnostics(uri, "unknown-word")
    editor.change(uri, "feature\n" + text)
    await editor.client.wait_for_notification("textDocument/publishDiagnostics")
    assert [editor.marked(uri, each.range) for each in editor.client.diagnostics[uri]] == ["feature", "lee"]


@on_linux
@pytest.mark.parametrize("blow", ["SIGKILL", "SIGSTOP"])
async def test_a_worker_that_dies_or_hangs_is_replaced(editor, blow):
    uri = editor.open("g.hcg", GRAMMAR)
    await editor.diagnostics(uri)
    (worker,) = workers(editor.client)
    os.kill(worker, getattr(signal, blow))
    editor.change(uri, GRAMMAR + 'test "lee sleeps"')
    await editor.diagnostics(uri, "unknown-word")
    assert worker not in workers(editor.client)


@on_linux
async def test_the_worker_ends_with_a_server_that_is_killed():
    pipe = asyncio.subprocess.PIPE
    server = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "headcorner_server", "server", stdin=pipe, stdout=pipe
    )
    for body in (
        b'{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}',
        b'{"jsonrpc":"2.0","method":"initialized","params":{}}',
    ):
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    children = Path(f"/proc/{server.pid}/task/{server.pid}/children")
    worker = Path("/proc", await until(lambda: children.read_text().strip()), "stat")
    server.kill()
    await server.wait()

    def has_ended():
        try:
            return ") Z " in worker.read_text()
        except OSError:
            return True

    assert await until(has_ended)
