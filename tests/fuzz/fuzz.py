"""Fuzzes one reader through `check`, or the formatter. It needs `pip install atheris`, and is not part of CI.

    python tests/fuzz/fuzz.py hcg /tmp/fuzzing -max_total_time=300

The folder gets the corpus, and in `faults/` the shortest input for each place that failed, with its
traceback. The run goes on after a fault. Each one that is mended becomes a case in test_findings.py.
"""

import os
import re
import resource
import signal
import sys
import traceback
from pathlib import Path
from random import Random

import atheris

TESTS = Path(__file__).resolve().parent.parent
sys.path[0] = str(TESTS)
# With the hook left in place, the modules that a command imports late are instrumented too.
atheris.instrument_imports(include=["headcorner", "headcorner_syntax", "headcorner_server"]).__enter__()

from fuzz.targets import TARGETS  # noqa: E402

_CPU_SECONDS, _BYTES = 20, 4 << 30
_TOKEN = re.compile(rb'"[^"\n]*"|[?@]?[\w\x80-\xff]+|->|\s+|.', re.S)
_FRESH = rb"""() <> [] _ ?x * | & ... {NA} {OA} 0 99999999999999999999 "" '' \ ! <x> (1) ->(1) / [0.0] ; :-"""


class Hang(BaseException):
    pass


def _hang(*_):
    raise Hang


def _mutated(data, most, seed):
    """Changes of single bytes seldom get past the syntax, so most changes are of tokens and lines."""
    choose = Random(seed)
    if choose.random() < 0.2 or not data:
        return atheris.Mutate(data, most)
    parts = data.splitlines(keepends=True) if choose.random() < 0.25 else _TOKEN.findall(data)
    at, other = choose.randrange(len(parts)), choose.randrange(len(parts))
    alike = [part for part in parts if re.sub(rb"\w+", b"", part) == re.sub(rb"\w+", b"", parts[at])]
    stretch = parts[other : other + choose.randint(1, 8)]
    parts[at : at + 1] = choose.choice(
        [[], [choose.choice(_FRESH.split())], [parts[at], *stretch], stretch, *[[choose.choice(alike)]] * 6]
    )
    return b"".join(parts)[:most]


def _keep(name, data, error):
    frames = traceback.extract_tb(error.__traceback__)
    place = "" if isinstance(error, Hang) else f"{Path(frames[-1].filename).stem}-{frames[-1].name}"
    path = Path("../faults", f"{name}-{type(error).__name__}-{place}")
    if not path.exists() or len(data) < path.stat().st_size:
        path.write_bytes(data)
        Path(f"{path}.traceback").write_text("".join(traceback.format_exception(error, limit=-25)))


def main(name, folder, *flags):
    target = TARGETS[name]
    corpus, work = Path(folder, "corpus", name).resolve(), Path(folder, name)
    for each in (corpus, work / ".git", Path(folder, "faults")):
        each.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(target.seeds):
        (corpus / f"seed-{number}").write_text(seed)
    os.chdir(work)
    resource.setrlimit(resource.RLIMIT_AS, (_BYTES, _BYTES))
    signal.signal(signal.SIGVTALRM, _hang)

    def run(data):
        signal.setitimer(signal.ITIMER_VIRTUAL, _CPU_SECONDS)
        try:
            target.run(data)
        except (Exception, Hang) as error:
            _keep(name, data, error)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)

    atheris.Setup([sys.argv[0], str(corpus), "-print_final_stats=1", *flags], run, custom_mutator=_mutated)
    atheris.Fuzz()


if __name__ == "__main__":
    if len(sys.argv) < 3 or sys.argv[1] not in TARGETS:
        sys.exit(f"usage: fuzz.py {{{','.join(TARGETS)}}} FOLDER [libFuzzer's flags]")
    main(*sys.argv[1:])
