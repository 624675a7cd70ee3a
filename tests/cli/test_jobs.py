"""`--jobs`: the same output as one process gives, whatever becomes of the processes."""

import json
import os
import signal
import sys
from pathlib import Path
from subprocess import PIPE, Popen, run

import pytest

from support import COMMAND, ENGLISH, cli, write

SENTENCES = [f"kim sees {'cats near ' * (n % 5)}{('sandy', 'sleeps', 'dogs')[n % 3]}" for n in range(60)]
PARSE = [*COMMAND, "parse", "g.hcg", "--format", "json", "--jobs", "2"]
needs_proc = pytest.mark.skipif(sys.platform != "linux", reason="finds the workers in /proc")


def output(*arguments):
    done = run([*COMMAND, *arguments], input="\n".join(SENTENCES), capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


def answer(process, sentence):
    print(sentence, file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())["sentence"]


@pytest.fixture
def process():
    """It has given one answer, and waits for more input."""
    with Popen(PARSE, stdin=PIPE, stdout=PIPE, stderr=PIPE, text=True, start_new_session=True) as process:
        assert answer(process, "kim sleeps") == "kim sleeps"
        yield process
        process.kill()


def test_pictures_say_that_they_take_one_process():
    alone, asked = (cli("parse", "g.hcg", "kim sleeps", "--format", "svg", "--jobs", n) for n in "12")
    assert (alone[0], alone[2], asked[1]) == (0, "", alone[1])
    assert "one process" in asked[2]


@pytest.mark.parametrize("form", ["text", "json"])
def test_parse(form):
    alone = output("parse", "g.hcg", "--format", form)
    assert alone[0] == 1
    assert output("parse", "g.hcg", "--format", form, "--jobs", "3") == alone


def test_check_of_several_grammars():
    write("s.txt", "\n".join(SENTENCES))
    for name in "abcdef":
        write(f"{name}.hcg", f'include "g.hcg"\ntests "s.txt"\nrule {name} -> NP[x=?x]\ninclude "lost.hcg"')
    write("z.hcg", f"{ENGLISH}word привет: NP".encode("cp1251"))
    alone = output("check", "--format", "json", "--coverage")
    assert "doubtful-encoding" in alone[1]
    assert output("check", "--format", "json", "--coverage", "--jobs", "2") == alone


def test_each_answer_comes_before_the_next_line_is_typed(process):
    assert [answer(process, sentence) for sentence in SENTENCES[:3]] == SENTENCES[:3]
    assert process.communicate() == ("", "")


# `communicate` returns only when the workers have ended too, since they hold the same pipes.
def test_ctrl_c(process):
    os.killpg(process.pid, signal.SIGINT)
    assert (process.wait(), *process.communicate()) == (130, "", "")


def test_ctrl_c_in_a_finalizer():
    script = (
        "import signal, weakref\nfrom headcorner_server.cli import main\n"
        "main.main = lambda: weakref.finalize(set(), signal.raise_signal, signal.SIGINT) and 0\n"
        "main.program()"
    )
    done = run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")


def test_the_workers_end_if_the_command_is_killed(process):
    process.kill()
    assert process.communicate() == ("", "")


def test_a_closed_pipe(process):
    process.stdout.close()
    assert (process.communicate("kim sleeps\n" * 500)[1], process.returncode) == ("", 141)


@needs_proc
def test_no_sentence_is_lost_with_a_worker(process):
    tasks = Path(f"/proc/{process.pid}/task")
    workers = [int(pid) for each in tasks.glob("*/children") for pid in each.read_text().split()]
    print(*SENTENCES, sep="\n", file=process.stdin, flush=True)
    os.kill(workers[-1], signal.SIGKILL)
    out, err = process.communicate("\n".join(SENTENCES))
    assert ([json.loads(line)["sentence"] for line in out.splitlines()], err) == (SENTENCES * 2, "")


def test_a_mistake_that_a_worker_meets_is_told_once():
    status, out, err = output("parse", "g.hcg", "--from", "[", "--jobs", "2")
    assert (status, out, err.count("is not a category")) == (2, "", 1)


def test_a_cluster_without_dask(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    status, _, err = cli("check", "g.hcg", "--cluster", "127.0.0.1:1")
    assert (status, "needs Dask" in err) == (2, True)
