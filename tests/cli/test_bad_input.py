"""Bad input gets one clear message and the stated exit status, never a traceback."""

import os
import signal
import subprocess

import pytest

from support import COMMAND, ENGLISH, GROWTH, cli, write

PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}


@pytest.mark.parametrize("command", [["check"], ["parse", "a"]], ids=["check", "parse"])
@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("x.hcg", None, "does not exist"),
        ("x.hcg", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "is a binary file"),
        ("x.txt", ENGLISH, "has no suffix that names a notation: use .hcg"),
    ],
    ids=["missing", "binary", "suffix"],
)
def test_a_file_that_cannot_be_read(command, name, content, words):
    if content:
        write(name, content)
    run = cli(command[0], name, *command[1:])
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert run.err.startswith(f"headcorner: {name} {words}")


def test_the_other_files_are_still_checked():
    run = cli("check", "x.hcg", "g.hcg")
    assert run.status == 2
    assert "1 grammar" in run.out


def test_an_empty_file():
    write("g.hcg", "")
    check, parse = cli("check", "g.hcg"), cli("parse", "g.hcg", "a")
    assert (check.status, check.out.count("error["), check.err) == (1, 1, "")
    assert check.out.startswith("error[missing-start]: this file has no statements")
    assert (parse.status, parse.out, parse.err.count("\n")) == (2, "", 1)
    assert "has no statements" in parse.err


def test_a_folder_with_no_grammar():
    os.mkdir("empty")
    assert cli("check", "empty") == (2, "", "headcorner: there is no grammar in the folder empty\n")


def test_a_half_typed_statement():
    write("g.hcg", ENGLISH + "word dogs: NP[num=")
    check, parse = cli("check", "g.hcg"), cli("parse", "g.hcg", "kim sleeps", "--format=json")
    for run, text in [(check, check.out), (parse, parse.err)]:
        assert (run.status, text.count("error[")) == (1, 1)
        assert "error[syntax-error]: expected a value" in text
    assert parse.json()["count"] == 1


def test_an_unknown_word():
    run = cli("parse", "g.hcg", "kim slepes")
    assert (run.status, run.err) == (1, "")
    assert run.out.count('no word "slepes"; it has "sleeps"') == 1


@pytest.mark.parametrize(
    "arguments", ["", "pars", "parse", "check --format=xml", "check --fast", "parse g.hcg --max-analyses=-1"]
)
def test_a_wrong_command_line(arguments):
    run = cli(*arguments.split())
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith("usage: headcorner")


def test_a_loop_ends_within_the_default_budget():
    write("g.hcg", GROWTH)
    run = cli("parse", "g.hcg", "a", "--format=json")
    assert (run.status, run.json()["status"]) == (1, "limit")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes")
@pytest.mark.parametrize("arguments", [["check", "g.hcg"], ["parse", "g.hcg", "kim sleeps"]])
def test_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *arguments], stdout=writing, stderr=subprocess.PIPE, timeout=60)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c():
    with subprocess.Popen([*COMMAND, "parse", "g.hcg", "--max-analyses=0"], **PIPES) as process:
        process.stdin.write(b"kim sleeps\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"kim sleeps: 1 analysis\n"
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")
