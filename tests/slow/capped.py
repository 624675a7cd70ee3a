"""The command line in a process of its own, which the system ends if it takes too much memory or time."""

import resource
import subprocess

from support import COMMAND, Run

_BYTES, _CPU_SECONDS = 1 << 30, 40


def capped(*arguments, text=""):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (_BYTES, _BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (_CPU_SECONDS, _CPU_SECONDS))

    done = subprocess.run(
        [*COMMAND, *map(str, arguments)], input=text, capture_output=True, text=True, preexec_fn=cap
    )
    assert done.returncode in (0, 1, 2), f"ended with {done.returncode}"
    assert "Traceback" not in done.stderr and "out of memory" not in done.stderr, done.stderr[-2_000:]
    return Run(done.returncode, done.stdout, done.stderr)
