import asyncio
import os
import signal
import sys
from pathlib import Path

import pytest

from lsp.editor import ONE_SERVER, until
from support import COMMAND, GROWTH

pytestmark = ONE_SERVER
GRAMMAR = "start S\nrule S -> NP *VP\nword kim: NP\nword sleeps: VP\n"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="finds the worker through /proc")
INITIALIZE = b'{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'


def send(server, *bodies):
    for body in bodies:
        server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))


def workers(client):
    pid = client._server.pid
    return [int(each) for each in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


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
    server = await asyncio.create_subprocess_exec(*COMMAND, "server", stdin=pipe, stdout=pipe)
    send(server, INITIALIZE, b'{"jsonrpc":"2.0","method":"initialized","params":{}}')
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


async def test_a_runaway_parse_holds_up_neither_requests_nor_the_next_edit(editor):
    uri = editor.open("g.hcg", GROWTH + 'test "a"\n')
    assert "word a: A[n=0]" in await editor.hover(uri, "word ¦a")
    await until(lambda: any(each.code == "unary-loop" for each in editor.client.diagnostics.get(uri, ())))
    editor.change(uri, GRAMMAR + 'test "kim sleeps"\n')
    assert await editor.lenses(uri) == ["✓ 1 analysis"]
    assert await editor.diagnostics(uri) == []


async def test_the_server_exits_cleanly():
    pipe = asyncio.subprocess.PIPE
    server = await asyncio.create_subprocess_exec(*COMMAND, "server", stdin=pipe, stdout=pipe, stderr=pipe)
    send(
        server,
        INITIALIZE,
        b'{"jsonrpc":"2.0","id":2,"method":"shutdown"}',
        b'{"jsonrpc":"2.0","method":"exit"}',
    )
    _, errors = await server.communicate(b"")
    assert (server.returncode, errors) == (0, b"")
